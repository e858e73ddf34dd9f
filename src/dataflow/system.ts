import { Budget } from "../budget/budget";
import { Constants } from "../model/constants";
import { grouped, LIMITS } from "../util/limits";
import { type Components, componentsOf } from "./components";
import { firingEquations, type LinearSystem } from "./equations";
import { bounded, type Dataflow, flowOf, hasPhases, holdsFreePlaces } from "./graph";
import {
  afterPrologue,
  failAtDeadlock,
  failWithoutTokens,
  findDeadlock,
  isDeadlock,
  liveCapacities,
  type Steady,
} from "./liveness";
import { Periods } from "./period";
import { checkBalance } from "./repetitions";
import { iterationMatrix, leastMatrixWork } from "./token-matrix";
import { Tokens } from "./tokens";

/** A lag, in iterations, that is worth sparing a run. */
const LONG_LAG = 100;

/** A dataflow graph with the capacities of its buffers, checked for deadlock. */
export class DataflowSystem {
  /** With a channel for the free places of each buffer. */
  readonly graph: Dataflow;
  readonly steady: Steady;
  readonly components: Components;
  /** False if the check for deadlock was given up. */
  readonly isLive: boolean;
  #tokenEquations: LinearSystem | undefined;

  /** `capacities` may name other channels too. Fails at a deadlock. */
  constructor(
    readonly unbounded: Dataflow,
    readonly capacities: ReadonlyMap<string, number>,
  ) {
    const graph = bounded(unbounded, capacities);
    if (capacities.size > 0) checkBalance(graph);
    const steady =
      new Budget().within(LIMITS.deadlockWork, (budget) => afterPrologue(graph, budget)) ??
      graph.origin.fail("LIMIT", `the initial phases are past the limit of ${grouped(LIMITS.deadlockWork)} steps`);
    if (isDeadlock(steady)) failAtDeadlock(graph, steady, liveCapacities(unbounded, capacities));
    const components = componentsOf(steady.graph);
    const deadlock = new Budget().within(
      LIMITS.deadlockWork,
      (budget) => findDeadlock(components.parts, budget) ?? false,
    );
    if (deadlock) failAtDeadlock(graph, deadlock, liveCapacities(unbounded, capacities));
    this.graph = graph;
    this.steady = steady;
    this.components = components;
    this.isLive = deadlock === false;
  }

  /** Fails if there is neither a token nor a circuit. Such a graph serves only to have its buffers sized. */
  requireTokens(): void {
    const { channels, origin } = this.graph;
    const hasCircuit = this.components.parts.some(({ graph }) => graph.channels.length > 0);
    if (!hasCircuit && channels.every(({ tokens }) => tokens === 0)) failWithoutTokens(origin);
  }

  /** Bounds on the period, which meet unless a limit is met. Fails at a deadlock that the first check left open. */
  periods(budget: Budget): Periods {
    budget.task = "refining a periodic schedule";
    const periods = new Periods(this.steady.graph, this.components, this.isLive).narrow(budget);
    const { circuit } = periods;
    return circuit.ratio.isTop ? failAtDeadlock(this.graph, { waits: circuit.waits() }) : periods;
  }

  /** The number of tokens, if the graph is one whose variables are its tokens: it has no phases and no capacities. */
  get tokenCount(): number | undefined {
    const { graph } = this;
    if (hasPhases(graph) || graph.channels.some(holdsFreePlaces) || !this.isLive) return undefined;
    const count = graph.channels.reduce((sum, { tokens }) => sum + tokens, 0);
    return count <= LIMITS.dataflowParts ? count : undefined;
  }

  /** Whether the variables are firings, and some read values from many iterations before. */
  get hasLongLags(): boolean {
    const { graph } = this;
    return (
      graph.channels.some((channel) => channel.tokens > LONG_LAG * flowOf(graph, channel)) && !this.tokenEquations()
    );
  }

  /**
   * The graph with about `most` tokens on each channel that has many more, if that changes no critical circuit. It
   * does not if the period stays the same even with an iteration's tokens less.
   */
  withFewerTokens(most: number, budget: Budget): DataflowSystem {
    const { graph } = this;
    const keeping = (more: number) => {
      const channels = graph.channels.map((channel) => {
        const flow = Math.max(flowOf(graph, channel), 1);
        const spare = Math.floor((channel.tokens - most) / flow) - 1;
        return spare > 1 ? { ...channel, tokens: channel.tokens - (spare - more) * flow } : channel;
      });
      return new DataflowSystem({ ...graph, channels }, new Map());
    };
    const { lower } = this.periods(budget).bounds;
    return lower.sign > 0 && keeping(0).periods(budget).bounds.upper.equals(lower) ? keeping(1) : this;
  }

  /** The matrix between the tokens, if they are the variables and it takes no more than `work`. */
  tokenEquations(work: number = LIMITS.derivedArcs): LinearSystem | undefined {
    if ((this.tokenCount ?? Infinity) > work || leastMatrixWork(this.graph) > work) return undefined;
    this.#tokenEquations ??= new Budget().within(work, (budget) => {
      const tokens = new Tokens(false);
      const { before, after } = tokens.around(this.graph);
      const A = iterationMatrix(this.graph, before, after, budget);
      const { states } = tokens;
      return { states, A, start: Constants.filled(states.length, 0) };
    });
    return this.#tokenEquations;
  }

  /** Between the tokens where that is possible, and else between the firings, for the first `steps` steps. */
  equations(steps = Infinity): LinearSystem {
    this.requireTokens();
    return this.tokenEquations() ?? firingEquations(this.graph, this.steady, steps);
  }
}
