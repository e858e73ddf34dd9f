import type { Value } from "../../numbers/value";
import { lowerBound } from "../../util/lists";
import { Howard } from "./howard";
import { type Meter, Network } from "./network";
import type { CycleRatios } from "./ratios";

/**
 * The largest cycle ratio of one component without one arc, for many arcs in turn. An arc is made very light in place
 * of being removed, so that each search can go on from the policy of the last. Neighbouring arcs then cost a round or two.
 */
export class ArcRemoval {
  readonly #howard: Howard;
  readonly #members: Int32Array;
  readonly #light: number;

  /** `component` must have a finite ratio. */
  constructor(
    readonly ratios: CycleRatios,
    component: number,
    meter: Meter,
  ) {
    const network = new Network(ratios.graph, ratios.sorted, ratios.component);
    this.#howard = new Howard(network, meter);
    this.#members = ratios.membersOf(component);
    this.#light = -(network.weightBound + 1) * (this.#members.length + 1);
  }

  /** The best circuit of the component that does not pass `arc`. Undefined if this way does not tell. */
  without(arc: number): { ratio: Value; circuit: Int32Array } | undefined {
    if (!Number.isSafeInteger(this.#light)) return undefined;
    const { network, policy } = this.#howard;
    const [from, to] = [network.graph.from[arc], network.graph.to[arc]];
    const place = lowerBound(network.origin, arc, network.offset[from], network.offset[from + 1]);
    const weigh = (weight: number) => {
      network.reweigh(place, weight);
      if (policy.arc[to] === place && policy.parent[to] === from) policy.choose(to, place, from);
    };
    const own = network.weight[place];
    weigh(this.#light);
    const root = this.#howard.solve(this.#members);
    const found = { ratio: this.#howard.ratio(root), circuit: policy.circuit(root) };
    weigh(own);
    return found.circuit.includes(arc) ? undefined : found;
  }
}
