import type { Budget } from "../../budget/budget";
import { graphOf, stronglyConnected } from "../../graph/graph";
import { Value } from "../../numbers/value";
import { FINITE, TOP } from "../../semantics/support";
import type { ClosedSystem } from "../closed-system";
import { type Extreme, lassoInto, type Rates } from "../paths";
import { type Lasso, repeating } from "../words";
import type { Control, ControlEdge } from "./control";
import { type TimingGraph, timingGraph } from "./graph";
import { solveMinima } from "./strategy";

/** The work of setting up a graph, however small. */
const SETUP_WORK = 1500;

/** How fast a machine's values can grow over a set of words: upper bounds always, and the truth if `exact`. */
export class Timing {
  readonly graph: TimingGraph;
  readonly rates: Rates;
  readonly exact: boolean;
  readonly #unbounded: Uint8Array;

  constructor(
    readonly system: ClosedSystem,
    readonly control: Control,
    per: "step" | "reward",
    readonly budget: Budget,
  ) {
    budget.spend(SETUP_WORK);
    this.graph = timingGraph(system, control, per, budget);
    const { rates, unbounded, optimal } = solveMinima(this.graph, budget);
    this.rates = rates;
    this.#unbounded = unbounded;
    this.exact = this.graph.isMaxMinPlus && optimal && this.#pathsAreRuns();
  }

  /** Whether the dynamics are max-plus linear, with constants allowed. */
  get isLinear(): boolean {
    return this.graph.isMaxMinPlus && this.graph.minima.length === 0;
  }

  /** Whether the steps and outputs of a maximum of states are those of its parts, each followed on its own. */
  get isAdditive(): boolean {
    const { edges, followsSupports } = this.control;
    const keepsAlive = this.#pathsKeepAlive();
    const isSure = ({ when }: ControlEdge) => when === "always" || (when === "alive" && keepsAlive);
    return this.isLinear && !followsSupports && edges.every(isSure);
  }

  get method(): "relaxed" | "circuit" | "game" {
    const open = !this.graph.isMaxMinPlus || this.control.edges.some(({ when }) => when === "open");
    return open ? "relaxed" : this.isLinear ? "circuit" : "game";
  }

  /** The nodes of the largest output at the end of a long word. */
  get outputs(): number[] {
    return this.control.ends.map((state) => this.graph.layout.output(state));
  }

  /** The limsup of the largest output. */
  get largest(): Value {
    return this.#toppedEnds().length > 0 ? Value.TOP : this.#rate(this.outputs);
  }

  /** The liminf of the largest output over accepted words, if this is `exact` for one lasso and shows it. */
  get least(): Extreme | undefined {
    if (this.largest.isEpsilon || this.isSteady) return { value: this.largest, lasso: this.lasso() };
    const { followsSupports, states, ends, graph } = this.control;
    if (!followsSupports || !this.isOneRing || !this.#runsKeepInStep()) return undefined;
    const accepted = ends.filter((state) => states[state].outputs?.includes(FINITE));
    if (accepted.length === 0) return { value: Value.EPSILON };
    const rateIn = (state: number) =>
      states[state].outputs?.includes(TOP) ? Value.TOP : this.#rate([this.graph.layout.output(state)]);
    const fastest = accepted.reduce((a, b) => (rateIn(b).compare(rateIn(a)) < 0 ? b : a));
    return { value: rateIn(fastest), lasso: lassoInto(graph, [fastest], this.budget) };
  }

  /** The component that sets the limsup of `variable`: −1 if that is ε, and undefined if it may be ⊤. */
  leaderOf(variable: number): number | undefined {
    const { ends, states } = this.control;
    const { rates } = this;
    let leader = -1;
    for (let i = 0; i < ends.length; i++) {
      const node = this.graph.layout.cell(ends[i], variable);
      if (this.#unbounded[node] || states[ends[i]].config?.state[variable] === TOP) return undefined;
      if (i === 0 || rates.ratios.compare(rates.leaderOf(node), leader) > 0) leader = rates.leaderOf(node);
    }
    return leader;
  }

  /** Whether every step is the same, and the largest output keeps its rate at every length. */
  get isSteady(): boolean {
    const { uniform, layout, initial } = this.graph;
    if (!uniform || !this.exact) return false;
    const { from } = this.rates.graph;
    const leader = this.rates.leader(this.outputs);
    const startsFinite = (arc: number) => from[arc] >= layout.stride || initial[from[arc]] === 1;
    return leader >= 0 && this.rates.ratios.circuit(leader).every(startsFinite);
  }

  /** The words of the path that sets `largest`. They attain it if this is `exact`. */
  lasso(): Lasso | undefined {
    if (this.isSteady) return repeating([this.control.edges[0]]);
    return lassoInto(this.control.graph, this.#toppedEnds(), this.budget) ?? this.rates.lasso(this.outputs);
  }

  #toppedEnds(): number[] {
    return this.control.ends.filter((state) => this.control.states[state].outputs?.includes(TOP));
  }

  #rate(nodes: readonly number[]): Value {
    return nodes.some((node) => this.#unbounded[node]) ? Value.TOP : this.rates.largest(nodes);
  }

  /** Whether all long words end up going round the same circuit of control states. */
  get isOneRing(): boolean {
    const { lasting, graph } = this.control;
    const { component } = stronglyConnected(graphOf(graph.nodes, graph.from, graph.to));
    return this.#hasOnePast() && new Set(component.filter((_, state) => lasting[state])).size === 1;
  }

  /** Whether the runs on a long word, which go round one ring, are all at the same place in it. */
  #runsKeepInStep(): boolean {
    const { graph, initial, lasting } = this.control;
    const { offset, target } = graphOf(graph.nodes, graph.from, graph.to);
    let states = [...new Set(initial)];
    while (states.some((state) => !lasting[state])) {
      const next = states.flatMap((state) => [...target.subarray(offset[state], offset[state + 1])]);
      this.budget.spend(next.length);
      states = [...new Set(next)];
    }
    return states.length === 1;
  }

  #pathsAreRuns(): boolean {
    const { edges, followsSupports } = this.control;
    if (edges.some(({ when }) => when === "open")) return false;
    if (followsSupports) return this.isLinear || this.#hasOnePast();
    return this.isAdditive || this.#staysFinite();
  }

  /** Whether each path passes a variable at every step, so that `alive` holds along it. */
  #pathsKeepAlive(): boolean {
    const { machine, width } = this.system;
    return !this.graph.hasConstants && machine.controlled.length === 0 && width === machine.variables.length;
  }

  /** Whether each lasting state can be entered in only one way in the long run, so that minima meet no choice. */
  #hasOnePast(): boolean {
    const entered = this.graph.distinct.filter(({ from }) => this.control.lasting[from]).map(({ to }) => to);
    return new Set(entered).size === entered.length;
  }

  /** Whether every step is the same and every cell is finite at all times. */
  #staysFinite(): boolean {
    const { uniform, layout, initial, nodes } = this.graph;
    const count = layout.cells + layout.heldCount;
    const fed = new Uint8Array(nodes);
    for (const [arc, node] of this.graph.to.entries()) {
      if (this.graph.lag[arc] > 0 || this.graph.from[arc] >= count) fed[node] = 1;
    }
    const finiteAtStart = this.system.machine.initial.every(({ state }) => !state.hasEpsilon);
    return uniform && finiteAtStart && !initial.subarray(0, count).includes(0) && !fed.subarray(0, count).includes(0);
  }
}
