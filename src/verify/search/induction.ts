/** A problem as a transition system whose unsafe steps are those that reach the goal, for a proof by k-induction. */

import type { Budget } from "../../budget/budget";
import { Induction, type State, type SymbolicSteps, type TransitionSystem } from "../../invariant/k-induction";
import { Value } from "../../numbers/value";
import { disjunction } from "../../semantics/formula";
import { NEVER } from "../../solver/smt/formulas";
import type { Solver } from "../../solver/smt/solver";
import type { Sym } from "../../solver/smt/symbols";
import { Variants } from "../../transform/copies";
import { cached } from "../../util/lists";
import { Random } from "../../util/random";
import { isCoSafe } from "../logic/ltl";
import type { TableauNode } from "../logic/tableau";
import type { Problem } from "../problem";
import type { Place } from "../proof";
import { controlKey, type Position } from "../steps";
import { SolverStepper } from "../symbolic";
import type { Search } from "./search";
import { Simulation } from "./simulation";

const MOST_DEPTH = 6;
const MOST_CELLS = 40;
/** The location before step 0, whose steps are the starts. */
const BEFORE = -1;

class Product implements TransitionSystem {
  readonly starts: readonly State[];
  readonly terms = [];
  /** By location. */
  readonly places = new Variants<Place>(({ control, node }) => `${controlKey(control)};${node.id}`);
  readonly #random = new Random(1);
  readonly #simulations = new WeakMap<Budget, Simulation>();
  readonly #symbolic = new WeakMap<Solver, { stepper: SolverStepper; open: Map<number, Sym[]> }>();

  constructor(readonly problem: Problem) {
    this.starts = [{ location: BEFORE, cells: new Array<Value>(problem.monitor.width + 1).fill(Value.ZERO) }];
  }

  sample({ location, cells }: State, budget: Budget): State | undefined {
    const { problem } = this;
    const simulation = cached(
      this.#simulations,
      budget,
      () => new Simulation(problem, problem.tableau, this.#random, budget),
    );
    const { control, node = problem.tableau.initial } = this.places.list[location] ?? {};
    const edges = problem.tableau.edges(node, budget).filter(({ to }) => !to.isReached);
    const allowed = disjunction(edges.map(({ condition }) => condition));
    const position = control
      ? simulation.anyStep({ control, cells: cells.slice(1) }, allowed)
      : simulation.start()?.positions[0];
    const taken = edges.filter(({ condition }) => position?.holds(condition) === true);
    return position && taken.length > 0 ? this.#stateOf(position, this.#random.pick(taken).to, Value.ZERO) : undefined;
  }

  steps({ location, cells }: State<Sym>, time: number, solver: Solver): SymbolicSteps {
    const { monitor, tableau } = this.problem;
    const { stepper, open } = cached(this.#symbolic, solver, () => ({
      stepper: new SolverStepper(monitor, solver.budget, solver),
      open: new Map<number, Sym[]>(),
    }));
    const { control, node = tableau.initial } = this.places.list[location] ?? {};
    const inputs = cached(open, time, () => stepper.unknowns(monitor.open));
    const positions = control
      ? monitor.machine.letters.flatMap((_, letter) =>
          stepper.steps({ control, cells: cells.slice(1) }, letter, inputs),
        )
      : monitor.machine.starts.map(({ free }, start) => stepper.start(start, stepper.unknowns(free)));
    const ways = positions
      .flatMap((position) =>
        tableau.edges(node, solver.budget).map(({ condition, to }) => {
          const parts = [position.when, stepper.inRange(inputs), position.holds(condition)];
          return { position, to, when: solver.all(parts.map(stepper.formula)) };
        }),
      )
      .filter(({ when }) => when !== NEVER);
    return {
      steps: ways.flatMap(({ position, to, when }) =>
        to.isReached ? [] : { when, ...this.#stateOf(position, to, cells[0]) },
      ),
      unsafe: solver.any(ways.flatMap(({ to, when }) => (to.isReached ? when : []))),
    };
  }

  #stateOf<T>(position: Position<T, unknown>, node: TableauNode, zero: T): State<T> {
    const { control, cells } = position.state();
    return { location: this.places.numberOf({ control, node }), cells: [zero, ...cells] };
  }
}

/** Each call goes on where the last one stopped. */
export function inductionSearch(search: Search): (budget: Budget) => boolean {
  const { problem } = search;
  if (problem.monitor.width > MOST_CELLS || !isCoSafe(problem.goal)) return () => true;
  const system = new Product(problem);
  let induction = new Induction(system, 1);
  return (budget) => {
    for (; induction.depth <= MOST_DEPTH; induction = new Induction(system, induction.depth + 1)) {
      const proof = induction.prove(budget);
      if (proof) {
        if (proof !== "unsafe")
          search.proof = { method: "induction", evidence: () => ({ ...proof, places: system.places.list }) };
        break;
      }
    }
    return true;
  };
}
