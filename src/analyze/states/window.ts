import { Value } from "../../algebra/value";
import { latestTime } from "../../machine/config";
import { nodesBefore } from "../paths";
import type { Study } from "../study";
import { type Frontier, mapTimes } from "./frontier";

/** Windows that are wider than 2 to this power times the largest weight are not tried. */
const MOST_DOUBLINGS = 12;

/**
 * Makes the states of a monotone machine finitely many, by changing each time that is more than `size` before the
 * latest. Moved up to that edge, it gives upper bounds on all outputs. Taken as endlessly long ago, though still not
 * ε, it gives lower bounds. Which words are accepted stays the same.
 */
export class Window {
  /** Stands for "endlessly long ago". Whatever comes of it in one step is before `#earliest`, and nothing else is. */
  readonly #longAgo: Value;
  readonly #earliest: Value;
  readonly #edge: Value;

  /** `unseen` marks the variables that reach no output. They would only drag the window along. */
  constructor(
    readonly side: "lower" | "upper",
    size: Value,
    reach: Value,
    readonly unseen: Uint8Array,
  ) {
    this.#edge = size.negated();
    this.#earliest = size.plus(reach).negated();
    this.#longAgo = this.#earliest.times(Value.of(3));
  }

  /** Finite times at step 0 change later ones by a bounded amount, and so no rate. */
  start(frontier: Frontier): Frontier {
    return frontier.map((config) => mapTimes(config, (time) => (time.isFinite ? Value.ZERO : time)));
  }

  settle(frontier: Frontier): { frontier: Frontier; shift: Value } {
    const seen = frontier.map((config) =>
      mapTimes(config, (time, i) => (time.isFinite && this.unseen[config.support?.[i] ?? i] ? this.#longAgo : time)),
    );
    const latest = seen.reduce((sofar, config) => sofar.max(latestTime(config)), Value.EPSILON);
    const shift = latest.isEpsilon || this.isLost(latest) ? Value.ZERO : latest;
    return { frontier: seen.map((config) => mapTimes(config, (time) => this.#framed(time, shift))), shift };
  }

  /** Whether `time`, in or just after a settled frontier, comes from a time that was taken as endlessly long ago. */
  isLost(time: Value): boolean {
    return time.isFinite && time.compare(this.#earliest) < 0;
  }

  #framed(time: Value, shift: Value): Value {
    if (this.isLost(time)) return this.#longAgo;
    const relative = time.minus(shift);
    if (!relative.isFinite || relative.compare(this.#edge) >= 0) return relative;
    return this.side === "upper" ? this.#edge : this.#longAgo;
  }
}

/** Pairs of ever wider windows; none unless the machine is monotone and commutes with shifts in time. */
export function* windowsOf(study: Study): Generator<Record<Window["side"], Window>> {
  const { graph, outputs, control } = study.sharpest;
  if (!study.isMonotone || graph.hasConstants || !study.subject.degree?.equals(Value.ONE)) return;
  const seen = nodesBefore(graph, outputs);
  const unseen = Uint8Array.from(study.subject.machine.variables, (_, variable) =>
    control.states.some((_, state) => seen[graph.layout.cell(state, variable)]) ? 0 : 1,
  );
  for (let doublings = 0; doublings <= MOST_DOUBLINGS; doublings++) {
    const size = study.heaviest.times(Value.of(2 ** doublings));
    const [lower, upper] = (["lower", "upper"] as const).map((side) => new Window(side, size, study.reach, unseen));
    yield { lower, upper };
  }
}
