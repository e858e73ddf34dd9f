import { Budget } from "../budget/budget";
import { Constants } from "../model/constants";
import { grouped, LIMITS } from "../util/limits";
import { type Components, componentsOf } from "./components";
import { firingEquations, type LinearSystem } from "./equations";
import { bounded, type Dataflow, hasPhases, holdsFreePlaces } from "./graph";
import { afterPrologue, failAtDeadlock, failWithoutTokens, findDeadlock, isDeadlock, type Steady } from "./liveness";
import { Periods } from "./period";
import { checkBalance } from "./repetitions";
import { iterationMatrix, leastMatrixWork } from "./token-matrix";
import { Tokens } from "./tokens";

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
    if (isDeadlock(steady)) failAtDeadlock(graph, steady);
    const components = componentsOf(steady.graph);
    const deadlock = new Budget().within(
      LIMITS.deadlockWork,
      (budget) => findDeadlock(components.parts, budget) ?? false,
    );
    if (deadlock) failAtDeadlock(graph, deadlock);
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

  /** Between the tokens where that is possible, and else between the firings. */
  equations(): LinearSystem {
    this.requireTokens();
    return this.tokenEquations() ?? firingEquations(this.graph, this.steady);
  }
}
