/** The period of a dataflow graph: the time of an iteration in the long run, when each firing starts as soon as it can. */
import type { Budget } from "../budget/budget";
import { Value } from "../numbers/value";
import { LimitError } from "../util/errors";
import type { Circuit } from "./circuit";
import { type Components, carriesTokens, type Part } from "./components";
import type { Dataflow } from "./graph";
import { Refinement, timeOfCycle } from "./refinement";

export interface PeriodBounds {
  readonly lower: Value;
  readonly upper: Value;
}

/** The time of one firing after another, which a live graph never exceeds. */
const sequentialTime = ({ graph, iterations }: Part): Value =>
  graph.actors.reduce(
    (sum, actor, i) => sum.plus(timeOfCycle(actor).times(Value.of(graph.repetitions[i] * iterations))),
    Value.ZERO,
  );

export class Periods {
  /** The limit that kept some bounds apart, if one did. */
  stopped: LimitError | undefined;
  readonly #refinements: Refinement[];

  /** `graph` has no initial phases. With `isLive`, it is known to have no deadlock. */
  constructor(
    readonly graph: Dataflow,
    readonly components: Components,
    isLive: boolean,
  ) {
    this.#refinements = components.parts.map((part) => new Refinement(part));
    for (const each of this.#refinements) if (isLive && !each.isExact) each.upper = sequentialTime(each.part);
  }

  /** The slowest circuit so far. */
  get circuit(): Circuit {
    return this.#refinements.map(({ circuit }) => circuit).reduce((a, b) => (b.ratio.compare(a.ratio) > 0 ? b : a));
  }

  get bounds(): PeriodBounds {
    const upper = this.#refinements.reduce((most, each) => most.max(each.upper), Value.ZERO);
    return { lower: this.circuit.ratio, upper };
  }

  /** Narrows the bounds until they meet, or a limit is met. With `everyActor`, also those of the faster parts. */
  narrow(budget: Budget, everyActor = false): this {
    let lower = this.circuit.ratio;
    const isOpen = (each: Refinement) => !each.isExact && (everyActor || each.upper.compare(lower) > 0);
    for (let open = this.#refinements.filter(isOpen); open.length > 0; open = open.filter(isOpen)) {
      open = open
        .sort((a, b) => b.upper.compare(a.upper))
        .filter((each) => {
          const goesOn = isOpen(each) && this.#step(each, budget);
          lower = lower.max(each.circuit.ratio);
          return goesOn;
        });
    }
    return this;
  }

  /** By actor: the period of its firings, which is that of the slowest part that it waits for. */
  byActor(): PeriodBounds[] {
    const { component } = this.components;
    const bounds = this.#refinements.map(({ circuit, upper }) => ({ lower: circuit.ratio, upper }));
    const channels = this.graph.channels
      .filter(carriesTokens)
      .sort((a, b) => component[a.source] - component[b.source]);
    for (const { source, target } of channels) {
      const [before, after] = [bounds[component[source]], bounds[component[target]]];
      after.lower = after.lower.max(before.lower);
      after.upper = after.upper.max(before.upper);
    }
    return Array.from(component, (part) => bounds[part]);
  }

  /** False if a limit was met. */
  #step(refinement: Refinement, budget: Budget): boolean {
    try {
      refinement.step(budget);
      return true;
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      this.stopped = error;
      return false;
    }
  }
}
