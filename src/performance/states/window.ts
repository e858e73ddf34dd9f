import type { Budget } from "../../budget/budget";
import { EXACT } from "../../maxplus/domain";
import { Value } from "../../numbers/value";
import { latestTime } from "../../semantics/shift";
import { nodesBefore } from "../paths";
import type { Problem } from "../problem";
import { type Frontier, mapTimes } from "./frontier";

/** Windows that are wider than 2 to this power times the largest weight are not tried. */
const MOST_DOUBLINGS = 12;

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

  /** `unseen` marks the variables that reach no output. They would only drag the window along. */
  constructor(
    readonly side: "lower" | "upper",
    size: Value,
    reach: Value,
    readonly unseen: Uint8Array,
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
    const seen = frontier.map((config) =>
      mapTimes(config, (time, i) => (time.isFinite && this.unseen[config.support?.[i] ?? i] ? LONG_AGO : time)),
    );
    const latest = latestTime(seen, EXACT);
    const shift = latest.isEpsilon || this.isLost(latest) ? Value.ZERO : latest.minus(this.#now);
    return { frontier: seen.map((config) => mapTimes(config, (time) => this.#framed(time, shift))), shift };
  }

  /** Whether `time`, in or just after a settled frontier, comes from a time that was taken as endlessly long ago. */
  isLost(time: Value): boolean {
    return time.isFinite && time.compare(this.#earliest) < 0;
  }

  #framed(time: Value, shift: Value): Value {
    if (this.isLost(time)) return LONG_AGO;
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
  for (let doublings = 0; doublings <= MOST_DOUBLINGS; doublings++) {
    const size = problem.heaviest.times(Value.of(2 ** doublings));
    const [lower, upper] = (["lower", "upper"] as const).map((side) => new Window(side, size, problem.reach, unseen));
    yield { lower, upper: graph.hasConstants ? undefined : upper };
  }
}
