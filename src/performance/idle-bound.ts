/**
 * The bound from the loads, with the time that resources have to wait. After some steps of a max-plus linear system
 * the state is in the *cone* that the columns of their matrix span, and from there the next step takes each resource on
 * by a least amount. Cones are narrowed only along the circuits that set the bound.
 */

import type { Budget } from "../budget/budget";
import { solveCircuitGame } from "../maxplus/circuit-game";
import { Value } from "../numbers/value";
import { FINITE } from "../semantics/support";
import { cached, range } from "../util/lists";
import { Effects } from "./effects";
import { graphOfSteps } from "./paths";
import type { Problem } from "./problem";
import { lastingEdges, type Resource, resourcesOf } from "./resources";
import type { ControlEdge } from "./timing/control";

/** The finite times, by cell. */
type Ray = ReadonlyMap<number, Value>;

interface Cone {
  readonly number: number;
  readonly state: number;
  readonly rays: readonly Ray[];
  /** One for each edge out of `state`. */
  readonly steps: Step[];
}

interface Step {
  readonly from: Cone;
  readonly edge: ControlEdge;
  /** By resource. */
  readonly gains: readonly Value[];
  /** The step on the same edge from a wider cone, whose target does for this one too. */
  readonly wider?: Step;
  /** The cone that it leads to exactly, once that has been needed. */
  to?: Cone;
}

/** Each round makes the cones on a circuit remember this many more steps. */
const DEPTH = 2;

class Cones {
  readonly steps: Step[] = [];
  readonly #byKey = new Map<string, Cone>();
  /** By control state: the cone of all times. */
  readonly #whole = new Map<number, Cone>();
  readonly #effects: Effects;

  constructor(
    problem: Problem,
    edges: readonly ControlEdge[],
    readonly resources: readonly Resource[],
    readonly budget: Budget,
  ) {
    this.#effects = new Effects(problem, budget);
    const { states } = problem.tightest.control;
    const out = new Map<number, ControlEdge[]>();
    for (const edge of edges) {
      cached(out, edge.from, (): ControlEdge[] => []).push(edge);
      cached(out, edge.to, (): ControlEdge[] => []);
    }
    for (const [state, own] of out) {
      budget.spend(problem.system.width);
      const cells = range(problem.system.width).filter((cell) => states[state].config?.state[cell] === FINITE);
      const rays = cells.map((cell) => new Map([[cell, Value.ZERO]]));
      this.#whole.set(
        state,
        this.#cone(
          state,
          rays,
          own.map((edge) => ({ edge })),
        ),
      );
    }
  }

  get count(): number {
    return this.#byKey.size;
  }

  targetOf(step: Step): Cone {
    let own = step;
    while (!own.to && own.wider) own = own.wider;
    return own.to ?? (this.#whole.get(step.edge.to) as Cone);
  }

  /** The cone that `step` leads to exactly. */
  narrow(step: Step): Cone {
    step.to ??= this.#cone(
      step.edge.to,
      step.from.rays.map((ray) => this.#image(ray, step.edge)),
      this.targetOf(step).steps.map((wider) => ({ edge: wider.edge, wider })),
    );
    return step.to;
  }

  #cone(state: number, spanning: readonly Ray[], ways: readonly Pick<Step, "edge" | "wider">[]): Cone {
    this.budget.spend(spanning.length * spanning.reduce((sum, { size }) => sum + size, 0));
    const rays = extremeRays(spanning);
    return cached(this.#byKey, `${state}:${rays.map(keyOf).sort().join(";")}`, () => {
      const cone: Cone = { number: this.count, state, rays, steps: [] };
      for (const way of ways) cone.steps.push({ ...way, from: cone, gains: this.#gains(rays, way.edge) });
      this.steps.push(...cone.steps);
      this.budget.hold(this.count);
      return cone;
    });
  }

  /** Some ray gives the resource its time, and the image of that ray is a lower bound on the next. */
  #gains(rays: readonly Ray[], edge: ControlEdge): Value[] {
    const images = rays.map((ray) => this.#image(ray, edge));
    return this.resources.map(({ cellIn }) =>
      rays.reduce((least, ray, i) => {
        const before = ray.get(cellIn(edge.from));
        return before ? least.min((images[i].get(cellIn(edge.to)) as Value).minus(before)) : least;
      }, Value.TOP),
    );
  }

  #image(ray: Ray, edge: ControlEdge): Ray {
    const image = new Map<number, Value>();
    for (const [cell, time] of ray) {
      const { gains } = this.#effects.of(edge, cell);
      this.budget.spend(gains.size);
      for (const [target, gain] of gains) image.set(target, time.plus(gain).max(image.get(target) ?? Value.EPSILON));
    }
    return image;
  }
}

function keyOf(ray: Ray): string {
  const entries = [...ray].sort(([a], [b]) => a - b);
  return entries.map(([cell, time]) => `${cell} ${time.minus(entries[0][1]).toFraction()}`).join();
}

/** Whether `ray` is a maximum of shifts of `others`. */
function isSpanned(ray: Ray, others: readonly Ray[]): boolean {
  const met = new Set<number>();
  for (const other of others) {
    const gaps = Array.from(other, ([cell, time]) => [cell, (ray.get(cell) ?? Value.EPSILON).minus(time)] as const);
    const shift = gaps.reduce((least, [, gap]) => least.min(gap), Value.TOP);
    if (shift.isFinite) for (const [cell, gap] of gaps) if (gap.equals(shift)) met.add(cell);
  }
  return met.size === ray.size;
}

/** The fewest of `rays` that span them all, which are unique up to shifts. */
function extremeRays(rays: readonly Ray[]): Ray[] {
  let kept = [...rays];
  for (const ray of rays) {
    const others = kept.filter((other) => other !== ray);
    if (isSpanned(ray, others)) kept = others;
  }
  return kept;
}

/** Ever larger lower bounds on the best case. */
export function* idleBounds(problem: Problem, budget: Budget): Generator<Value> {
  const { system, tightest } = problem;
  const isLinear = problem.isMonotone && tightest.isLinear && !tightest.graph.hasConstants;
  if (!isLinear || !tightest.control.followsSupports || system.machine.controlled.length > 0) return;
  const edges = lastingEdges(problem);
  const resources = resourcesOf(problem, edges, budget);
  if (resources.length === 0) return;
  const cones = new Cones(problem, edges, resources, budget);
  for (let isNarrower = true; isNarrower; ) {
    const steps = [...cones.steps];
    const arcs = steps.map((step) => ({
      letter: step.edge.letter,
      from: step.from.number,
      to: cones.targetOf(step).number,
    }));
    const graph = graphOfSteps(cones.count, [], arcs, (letter) => system.reward(letter));
    const gains = resources.map((_, i) => steps.map((step) => step.gains[i]));
    const mix = solveCircuitGame(graph, gains, (arc) => system.reward(arcs[arc].letter), budget);
    if (!mix) return;
    yield mix.value;
    const circuits = mix.circuits.map((circuit) => circuit.arcs.map((arc) => steps[arc]));
    isNarrower = circuits.flat().some(({ to }) => !to);
    for (let circuit of circuits) {
      for (let depth = 0; depth < DEPTH; depth++) {
        const targets = circuit.map((step) => cones.narrow(step));
        circuit = circuit.map(({ edge }, i) => targets.at(i - 1)?.steps.find((step) => step.edge === edge) as Step);
      }
    }
  }
}
