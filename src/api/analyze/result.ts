/** What `analyze` gives. `docs/commands/analyze.md` explains each key. */
import type { CertificateResult } from "../certificate";
import type { Named, Quantity, WithFractions } from "../result";

/** Proved bounds on a number. */
export interface Figure<N = Quantity> extends WithFractions {
  readonly lower: N;
  readonly upper: N;
  /** The exact value, such as "9/2", if the bounds meet and are finite. */
  readonly fraction?: string;
  /** Only if the bounds do not meet. */
  readonly estimate?: N;
  /** What proved the lower and the upper bound. */
  readonly method?: string;
}

/** `prefix`, then `cycle` any number of times, then `suffix`. */
export interface RepeatedWord<Letter = string> {
  readonly prefix: readonly Letter[];
  readonly cycle: readonly Letter[];
  readonly suffix: readonly Letter[];
}

/** `to` comes at least `weight` after what `from` was `lag` steps before. */
export interface CircuitArc<N = Quantity> extends WithFractions {
  readonly from: string;
  readonly to: string;
  readonly weight: N;
  readonly lag: number;
  readonly letter?: string;
  readonly mode?: string;
  readonly label?: string;
}

export interface Bottleneck<N = Quantity> {
  /** The variables on any circuit that sets the cycle time. */
  readonly critical?: readonly string[];
  /** The first arcs of one such circuit, and the number of all. */
  readonly circuit?: readonly CircuitArc<N>[];
  readonly circuitLength?: number;
  /** For a dataflow graph: the actors and channels on one such circuit, and the channels whose capacity holds it up. */
  readonly actors?: readonly string[];
  readonly channels?: readonly string[];
  readonly buffers?: readonly string[];
}

/** The worst or the best case: a cycle time with its repeated word, or a makespan with its `word`. */
export interface Extreme<N = Quantity> extends Figure<N>, Partial<RepeatedWord>, Bottleneck<N> {
  readonly word?: readonly string[];
  /** By input whose range is covered: its value at each letter of the word, or of prefix, cycle and suffix in a row. */
  readonly inputs?: Named<N, readonly N[]>;
}

/** If there is a `confidence`, then `lower` and `upper` are an interval of that confidence, and `proved` has the bounds. */
export interface Mean<N = Quantity> extends Figure<N> {
  readonly confidence?: number;
  readonly runs?: number;
  readonly steps?: number;
  readonly seed?: number;
  readonly proved?: Figure<N>;
  /** A word that may be drawn, and that blocks every run. */
  readonly blockedOn?: readonly string[];
}

export interface Periodic<N = Quantity> extends Figure<N>, Bottleneck<N> {
  readonly cycle: readonly string[];
  /** In the order of `Analysis.states`. */
  readonly perState: readonly Figure<N>[];
  readonly eigenvalue?: N;
  readonly eigenvector?: readonly N[];
  readonly cyclicity?: N;
  readonly transient?: N;
  /** What exists, but needs more effort. */
  readonly leftOut?: readonly "transient"[];
}

export interface Gate<N = Quantity> extends WithFractions {
  readonly limit: N;
  readonly verdict: "holds" | "fails" | "unknown";
  readonly reason: string;
}

export interface Analysis<N = Quantity> extends WithFractions {
  /** What cycle times are counted per. Absent for makespans. */
  readonly per?: "step" | "reward";
  /** Of the words, if `length` or `mix` was asked for. */
  readonly length?: number;
  /** The variables, if there is a `periodic`. */
  readonly states?: readonly string[];
  readonly worst?: Extreme<N>;
  readonly best?: Extreme<N>;
  readonly mean?: Mean<N>;
  readonly periodic?: Periodic<N>;
  /** If one was asked for. */
  readonly certificate?: CertificateResult;
  /** The value of each free input that is held. */
  readonly inputs?: Named<N>;
  /** The range of each that is covered. */
  readonly over?: Named<N, readonly [low: N, high: N]>;
  readonly atMost?: Gate<N>;
  /** The limit that kept bounds apart. */
  readonly stopped?: string;
}
