/** The finite part of a problem: its locations, and the edges between them with their conditions as difference bounds. */

import type { Budget } from "../../budget/budget";
import type { Value } from "../../numbers/value";
import { conjunction, type Formula } from "../../semantics/formula";
import { cached } from "../../util/lists";
import { type AtMost, CIRCUITS, sources, type Wire } from "../circuit";
import type { TableauEdge, TableauNode } from "../logic/tableau";
import type { Problem } from "../problem";
import { type Control, controlKey, MonitorStepper, type Position } from "../steps";

/** `below` ≤ `above`, or < if it is strict. */
export interface Literal extends AtMost {
  readonly isStrict: boolean;
}

/** All of some literals. */
export type Cube = readonly Literal[];

export interface Location {
  readonly id: number;
  readonly control: Control;
  /** By cell: ε or ⊤ if it is that, and undefined if it is finite. */
  readonly infinite: readonly (Value | undefined)[];
  readonly node: TableauNode;
  /** Of the step into it, where locations are told apart by that. */
  readonly history: string;
}

export interface Edge {
  /** For an edge that is a step 0: its position in `Machine.starts`. */
  readonly start?: number;
  readonly position: Position<Wire, AtMost>;
  readonly tableauEdge: TableauEdge;
  /** Those of the goal come last. */
  readonly cube: Cube;
  readonly to: Location;
}

const MOST_CUBES = 32;

/** `formula` as a union of cubes. Where they would be too many, a part is left out, so that they hold more often. */
export function cubesOf(formula: Formula<AtMost>, isNegated = false): { cubes: Cube[]; isExact: boolean } {
  if (typeof formula === "boolean") return { cubes: formula === isNegated ? [] : [[]], isExact: true };
  if (formula.op === "not") return cubesOf(formula.arg, !isNegated);
  if (formula.op === "atom") {
    const { below, above } = formula.atom;
    const literal = isNegated ? { below: above, above: below, isStrict: true } : { below, above, isStrict: false };
    return { cubes: [[literal]], isExact: true };
  }
  const parts = formula.args.map((arg) => cubesOf(arg, isNegated));
  let isExact = parts.every((part) => part.isExact);
  if ((formula.op === "or") !== isNegated) return { cubes: parts.flatMap((part) => part.cubes), isExact };
  let cubes: Cube[] = [[]];
  for (const part of parts) {
    const isTooMany = cubes.length > 1 && part.cubes.length > 1 && cubes.length * part.cubes.length > MOST_CUBES;
    if (isTooMany) isExact = false;
    else cubes = cubes.flatMap((cube) => part.cubes.map((more) => cube.concat(more)));
  }
  return { cubes, isExact };
}

export interface Refinement {
  /** Lets a step that misses the goal say so, which costs bounds against all that the goal reads. */
  readonly excludesGoal?: boolean;
  /** Tells locations apart by the way in which they were entered. */
  readonly remembersStep?: boolean;
}

export class LocationGraph {
  readonly locations: Location[] = [];
  readonly #stepper: MonitorStepper<Wire, AtMost>;
  readonly #known = new Map<string, Location>();
  readonly #steps = new Map<string, Position<Wire, AtMost>[]>();
  readonly #edges = new Map<Location | undefined, Edge[]>();
  readonly #cells: readonly Wire[];
  readonly #open: readonly Wire[];

  constructor(
    readonly problem: Problem,
    readonly refinement: Refinement,
    readonly budget: Budget,
  ) {
    const { monitor } = problem;
    this.#stepper = new MonitorStepper(monitor, CIRCUITS, budget, 6);
    this.#cells = sources("cell", monitor.width);
    this.#open = sources("open", monitor.open.length);
  }

  /** The steps from `location` on all letters; from nowhere, the starts. */
  steps(location?: Location): Position<Wire, AtMost>[] {
    const { starts, letters } = this.problem.monitor.machine;
    if (!location) return starts.map(({ free }, start) => this.#stepper.start(start, sources("open", free.length)));
    const { control, infinite } = location;
    return cached(this.#steps, `${controlKey(control)};${infinite}`, () => {
      const cells = infinite.map((offset, cell) => (offset ? { offset } : this.#cells[cell]));
      return letters.flatMap((_, letter) => this.#stepper.steps({ control, cells }, letter, this.#open));
    });
  }

  edges(location?: Location): Edge[] {
    const { tableau } = this.problem;
    const { excludesGoal, remembersStep } = this.refinement;
    return cached(this.#edges, location, () =>
      this.steps(location).flatMap((position, index) =>
        tableau.edges(location?.node ?? tableau.initial, this.budget).flatMap((tableauEdge) => {
          const { assumed, goal, otherwise, to } = tableauEdge;
          const parts = [assumed, !excludesGoal || otherwise, goal].map((condition) => position.holds(condition));
          return cubesOf(conjunction([position.when, ...parts])).cubes.map((cube, way): Edge => {
            const history = remembersStep ? `${index},${way}` : "";
            const start = location ? undefined : index;
            return { start, position, tableauEdge, cube, to: this.#locate(position, to, history) };
          });
        }),
      ),
    );
  }

  #locate(position: Position<Wire, AtMost>, node: TableauNode, history: string): Location {
    const { control, cells } = position.state();
    const infinite = cells.map(({ offset }) => (offset.isFinite ? undefined : offset));
    this.budget.spend(100 + 2 * cells.length);
    return cached(this.#known, `${controlKey(control)};${node.id};${history};${infinite}`, () => {
      const location = { id: this.locations.length, control, infinite, node, history };
      this.budget.hold(this.locations.push(location));
      return location;
    });
  }
}
