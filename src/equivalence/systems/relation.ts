import type { Budget } from "../../budget/budget";
import { Equalities, kindOf } from "../../invariant/equalities";
import { Invariant, type Vocabulary } from "../../invariant/invariant";
import type { Value } from "../../numbers/value";
import { type Formula, NEVER } from "../../solver/smt/formulas";
import type { Solver } from "../../solver/smt/solver";
import type { Sym } from "../../solver/smt/symbols";
import { cached } from "../../util/lists";
import type { Cells, Control, Pair } from "./cells";

/** The pairs of configurations with certain modes whose cells satisfy an invariant. */
export interface Place {
  readonly own: Control;
  /** Absent where the larger side has stopped following, because the smaller one needs it no more. */
  readonly other?: Control;
  /** Whether it holds just one initial pair. */
  readonly isStart: boolean;
  readonly invariant: Invariant;
}

/** The form of the relations that one attempt at a proof tries. */
export interface Form extends Vocabulary {
  /** Equalities that every place must keep, instead of learning its own. */
  readonly template?: Equalities;
  /** Whether pairs of modes are split by which cells are ε, finite and ⊤, and the first steps are kept apart. */
  readonly split?: boolean;
}

/** With `split`, this many steps from the start have places of their own. */
const EARLY_STEPS = 2;
const MOST_SPLITS = 24;

export const controlKey = ({ own, other }: { own: Control; other?: Control }): string =>
  `${own.mode},${own.choice};${other ? `${other.mode},${other.choice}` : ""}`;

const controlOf = ({ mode, choice }: Control): Control => ({ mode, choice });

/** A set of pairs of configurations, as a union of places. It only ever grows by the pairs that it is shown. */
export class Relation {
  readonly places: Place[] = [];
  /** By the key of their modes: the places that steps may lead to, each under the name of its split. */
  readonly #targets = new Map<string, Map<string, Place>>();

  constructor(
    readonly cells: Cells,
    readonly form: Form,
    readonly budget: Budget,
  ) {}

  has(pair: Pair): boolean {
    return this.#targets.has(controlKey(pair));
  }

  /** The place, other than a start, that holds `pair`. */
  find(pair: Pair, cells: readonly Value[]): Place | undefined {
    return [...(this.#targets.get(controlKey(pair))?.values() ?? [])].find(({ invariant }) => invariant.admits(cells));
  }

  addStart(pair: Pair): Place {
    const place = this.#create(pair, true);
    place.invariant.add(this.cells.of(pair));
    return place;
  }

  /** The place for a pair that was met after `steps` steps. */
  placeFor(pair: Pair, cells: readonly Value[], steps: number): Place {
    const splits = cached(this.#targets, controlKey(pair), () => new Map<string, Place>());
    const wanted = this.form.split ? `${Math.min(steps, EARLY_STEPS + 1)};${cells.map(kindOf).join("")}` : "";
    const name = splits.has(wanted) || splits.size < MOST_SPLITS ? wanted : "";
    return cached(splits, name, () => this.#create(pair, false));
  }

  /** When `pair` is in a place that is no start. */
  formula(pair: Pair<Sym>, solver: Solver): Formula {
    const splits = this.#targets.get(controlKey(pair));
    if (!splits) return NEVER;
    const cells = this.cells.join(pair, solver.symbols.domain.constant);
    return solver.any(Array.from(splits.values(), ({ invariant }) => invariant.formula(cells, solver)));
  }

  #create({ own, other }: Pair, isStart: boolean): Place {
    const { template } = this.form;
    const equalities = template && other && !isStart ? template.copy() : Equalities.none(this.cells.count);
    const invariant = new Invariant(equalities, isStart ? {} : this.form, this.budget);
    const place = { own: controlOf(own), other: other && controlOf(other), isStart, invariant };
    this.budget.hold(this.places.push(place));
    return place;
  }
}
