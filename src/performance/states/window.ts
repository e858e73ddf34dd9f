import type { Budget } from "../../budget/budget";
import { EXACT } from "../../maxplus/domain";
import { Value } from "../../numbers/value";
import { latestTime } from "../../semantics/shift";
import { nodesBefore } from "../paths";
import type { Problem } from "../problem";
import { type Frontier, mapTimes } from "./frontier";

/** Windows that are wider than this many times the largest weight are not tried. */
const WIDEST = Value.of(4096);
/** The states grow as a power of the size, so that doubling it would often leave a larger share of work unused. */
const GROWTH = Value.of(3, 2);

/** Stands for "endlessly long ago". The window is so late that the model's constants count as that too. */
const LONG_AGO = Value.ZERO;

/**
 * Makes the states of a monotone machine finitely many, by changing each time that is more than `size` before the
 * latest. Moved up to that edge, it gives upper bounds on all outputs. Taken as endlessly long ago, though still not
 * ε, it gives lower bounds. Which words are accepted stays the same.
 */
export class Window {
  /** The latest time of each settled frontier. */
  readonly #now: Value;
  readonly #edge: Value;
  /** Whatever one step makes of `LONG_AGO` or of a constant is before this, and nothing else is. */
  readonly #earliest: Value;

  /** `unseen` marks the cells that are left out, such as those that reach no output and would only drag the window along. */
  constructor(
    readonly side: "lower" | "upper",
    size: Value,
    reach: Value,
    readonly unseen: Uint8Array,
    /** Whether it starts anew once all that it sees is lost. The shift of that step is ε, since nothing bounds it. */
    readonly restarts = false,
  ) {
    this.#earliest = reach;
    this.#edge = reach.plus(reach);
    this.#now = this.#edge.plus(size);
  }

  /** Finite times at step 0 change later ones by a bounded amount, and so no rate. */
  start(frontier: Frontier): Frontier {
    return frontier.map((config) => mapTimes(config, (time) => (time.isFinite ? this.#now : time)));
  }

  settle(frontier: Frontier): { frontier: Frontier; shift: Value } {
    const isUnseen = ({ support }: Frontier[number], place: number) => this.unseen[support?.[place] ?? place] === 1;
    const seen = frontier.map((config) =>
      mapTimes(config, (time, i) => (time.isFinite && isUnseen(config, i) ? LONG_AGO : time)),
    );
    const latest = latestTime(seen, EXACT);
    if (this.restarts && this.isLost(latest)) {
      const anew = seen.map((config) =>
        mapTimes(config, (time, i) => (time.isFinite && !isUnseen(config, i) ? this.#now : time)),
      );
      return { frontier: anew, shift: Value.EPSILON };
    }
    const shift = latest.isEpsilon || this.isLost(latest) ? Value.ZERO : latest.minus(this.#now);
    return {
      frontier: seen.map((config) => mapTimes(config, (time, i) => this.#framed(time, shift, isUnseen(config, i)))),
      shift,
    };
  }

  /** `frontier` earlier by `shift`, with no time later than the window. Like a `lower` window, this makes nothing later. */
  clamped(frontier: Frontier, shift: Value): Frontier {
    return frontier.map((config) =>
      mapTimes(config, (time) => (time.isFinite ? this.#framed(time, shift, false).min(this.#now) : time)),
    );
  }

  /** Whether `time`, in or just after a settled frontier, comes from a time that was taken as endlessly long ago. */
  isLost(time: Value): boolean {
    return time.isFinite && time.compare(this.#earliest) < 0;
  }

  #framed(time: Value, shift: Value, isUnseen: boolean): Value {
    if (this.isLost(time)) return this.side === "upper" && !isUnseen ? this.#edge : LONG_AGO;
    const moved = time.minus(shift);
    if (!moved.isFinite || moved.compare(this.#edge) >= 0) return moved;
    return this.side === "upper" ? this.#edge : LONG_AGO;
  }
}

/** Ever wider windows; none unless the machine is monotone. Constants leave it without an upper one. */
export function* windowsOf(problem: Problem, budget: Budget): Generator<{ lower: Window; upper?: Window }> {
  const { graph, outputs, control } = problem.tightest;
  if (!problem.isMonotone) return;
  budget.spend(graph.nodes + graph.from.length);
  const seen = nodesBefore(graph, outputs);
  const unseen = Uint8Array.from(problem.system.machine.variables, (_, variable) =>
    control.states.some((_, state) => seen[graph.layout.cell(state, variable)]) ? 0 : 1,
  );
  for (const { lower, upper } of windowsWithout(problem, unseen)) {
    yield { lower, upper: graph.hasConstants ? undefined : upper };
  }
}

/** Ever wider windows on the cells that are not `unseen`. They take constants as endlessly long ago. */
export function* windowsWithout(
  problem: Problem,
  unseen: Uint8Array,
  restarts = false,
): Generator<{ lower: Window; upper: Window }> {
  const { heaviest, reach } = problem;
  const widest = heaviest.times(WIDEST);
  // An edge between the times that the weights can add up to would only make more states.
  const grid = Value.of(1, heaviest.den);
  for (let size = heaviest; size.compare(widest) <= 0; ) {
    yield {
      lower: new Window("lower", size, reach, unseen, restarts),
      upper: new Window("upper", size, reach, unseen),
    };
    size = size.times(GROWTH).dividedBy(grid).rounded(0).times(grid).max(size.plus(grid));
  }
}
