/** The period of a strongly connected graph, from as few of its firings as will do. */
import type { Budget } from "../budget/budget";
import { largestCycleRatio } from "../graph/cycles/ratios";
import { commonDivisor, Value } from "../numbers/value";
import { LimitError } from "../util/errors";
import { grouped, LIMITS } from "../util/limits";
import { type Circuit, circuitOf, NO_CIRCUIT, serialCircuit } from "./circuit";
import { type Part, partOf } from "./components";
import { type Actor, type Channel, type Dataflow, isSelfLoop, serializes } from "./graph";
import { sweptCycleRatio } from "./sweep";
import { nodesOf, Unfolding, unfoldingSize } from "./unfold";

/** An iteration of up to the first size is unfolded at once, and one of up to the second after a single attempt. */
const [SMALL, MODERATE] = [20_000, 400_000];
/** A larger one is unfolded once refinements have had this part of its size. */
const PATIENCE = 1 / 4;

export const timeOfCycle = ({ times }: Actor): Value => times.reduce((sum, time) => sum.plus(time));

/** The circuit through all firings of the busiest actor that cannot overlap itself. */
function busiestActor({ graph, iterations }: Part): Circuit {
  let best = NO_CIRCUIT;
  for (const channel of graph.channels.filter(serializes)) {
    const actor = graph.actors[channel.source];
    const weight = timeOfCycle(actor).times(Value.of(graph.repetitions[channel.source] * iterations));
    if (best === NO_CIRCUIT || weight.compare(best.ratio) > 0) best = serialCircuit(actor.name, channel, weight);
  }
  return best;
}

/**
 * Starts from the schedules in which each actor repeats one cycle of its phases at even intervals. The best of them
 * bounds the period from above. It is the period if the actors on its critical circuit have all the firings of an
 * iteration of that circuit; otherwise just those actors are given them. Periods are by iteration of the whole graph.
 */
export class Refinement {
  /** The slowest circuit of real firings so far. Its ratio bounds the period from below. */
  circuit: Circuit;
  upper: Value;
  #cycles: readonly number[];
  #work = 0;

  /** With `mayUnfold`, it turns to the whole iteration where that is likely to be quicker. */
  constructor(
    readonly part: Part,
    readonly mayUnfold = true,
  ) {
    this.circuit = busiestActor(part);
    this.upper = part.graph.channels.every(serializes) ? this.circuit.ratio : Value.TOP;
    this.#cycles = part.graph.actors.map(() => 1);
  }

  get isExact(): boolean {
    return this.circuit.ratio.equals(this.upper);
  }

  /** Throws a `LimitError` if the next graph of firings is too large. */
  step(budget: Budget): void {
    const { graph, iterations } = this.part;
    const whole = unfoldingSize(graph, graph.repetitions);
    const fits = this.mayUnfold && whole <= LIMITS.derivedArcs && nodesOf(graph, graph.repetitions) <= budget.maxStates;
    this.#work += unfoldingSize(graph, this.#cycles);
    if (fits && (whole <= SMALL || this.#work >= whole * PATIENCE)) this.#cycles = graph.repetitions;
    const { unfolding, arcs, ratio } = this.#solve(graph, this.#cycles, iterations, budget);
    this.upper = this.upper.min(ratio);
    if (arcs.length === 0) return;
    const members = [...new Set(arcs.map((arc) => unfolding.actorOf(unfolding.from[arc])))];
    const divisor = members.reduce((common, actor) => commonDivisor(common, graph.repetitions[actor]), 0);
    const cycles = [...this.#cycles];
    for (const actor of members) {
      const needed = graph.repetitions[actor] / divisor;
      cycles[actor] *= needed / commonDivisor(needed, cycles[actor]);
    }
    if (members.every((actor) => cycles[actor] === this.#cycles[actor])) {
      this.circuit = circuitOf(unfolding, arcs, ratio, iterations);
      return;
    }
    this.#cycles = fits && whole <= MODERATE ? graph.repetitions : cycles;
    if (this.isExact || this.#cycles !== cycles) return;
    this.#raiseLower(members, new Set(arcs.map((arc) => unfolding.channelOf(arc))), budget);
  }

  /** Finds the period that these `members` and `channels` have by themselves. */
  #raiseLower(members: readonly number[], channels: ReadonlySet<Channel | undefined>, budget: Budget): void {
    const whole = this.part.graph;
    const isMember = new Set(members);
    const kept = whole.channels.filter((each) => channels.has(each) || (isSelfLoop(each) && isMember.has(each.source)));
    const part = partOf(whole, members, kept);
    const iterations = part.iterations * this.part.iterations;
    const { unfolding, arcs, ratio } = this.#solve(part.graph, part.graph.repetitions, iterations, budget);
    if (ratio.compare(this.circuit.ratio) > 0) this.circuit = circuitOf(unfolding, arcs, ratio, iterations);
  }

  /** The largest cycle ratio and its arcs; or, with no arcs, the lower bound if no ratio is above that. */
  #solve(graph: Dataflow, cycles: readonly number[], iterations: number, budget: Budget) {
    if (unfoldingSize(graph, cycles) > LIMITS.derivedArcs) {
      throw new LimitError(`stopped at the limit of ${grouped(LIMITS.derivedArcs)} arcs between firings`);
    }
    budget.hold(nodesOf(graph, cycles));
    const unfolding = new Unfolding(graph, cycles, budget);
    const swept = sweptCycleRatio(unfolding, this.circuit.ratio.times(Value.of(1, iterations)), budget);
    const { ratio, circuit } = swept?.ratio.sign ? swept : largestCycleRatio(unfolding, budget);
    return { unfolding, arcs: circuit, ratio: ratio.times(Value.of(unfolding.scale * BigInt(iterations))) };
  }
}
