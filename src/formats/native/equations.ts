import { type Expr, named } from "../../expression/ast";
import { referencesOf } from "../../expression/walk";
import { listed, quoted } from "../../util/text";
import { abandon, refuse } from "../common/problems";
import { type Formulas, IN_NEXT, IN_OUTPUT } from "./formulas";
import { type EquationKey, type Layer, type Layers, type ModeLayer, placeOfKey } from "./layers";
import type { Names } from "./names";
import type { Node } from "./syntax/document";

export interface Equation {
  readonly key: Node;
  readonly expr: Expr;
  /** The variables whose new values it reads. */
  readonly primes: readonly number[];
}

/** The equations of one layer, by what they define. One whose expression was refused is undefined. */
interface Written {
  readonly equations: ReadonlyMap<number, Equation | undefined>;
  /** Whether a left side was refused, and so may be meant for a name that seems to have no equation. */
  readonly isMisspelt: boolean;
}

const NO_PRIMES: readonly number[] = [];
const NOTHING: Written = { equations: new Map(), isMisspelt: false };

/** The equations under `next`, or under `output`, of all modes. Each is read once, however many inherit it. */
export class EquationReader {
  readonly #targets: Names;
  readonly #inherited: Written;
  /** Those at top level that no mode has taken so far. */
  readonly #unused: Set<Equation | undefined>;

  constructor(
    readonly key: EquationKey,
    readonly layers: Layers,
    readonly formulas: Formulas,
    /** What a name, at this position, gets where no equation is written for it. */
    readonly implied?: (name: string, position: number) => Expr | undefined,
  ) {
    this.#targets = key === "next" ? formulas.names.states : formulas.names.outputs;
    this.#inherited = this.#read(layers.top);
    this.#unused = new Set(this.#inherited.equations.values());
  }

  /** The left sides of the equations that every mode overrides, with the words for each. */
  unused(): [Node, string][] {
    return [...this.#unused].flatMap((each) => (each ? [[each.key, `the equation of ${quoted(each.key.text)}`]] : []));
  }

  /** Whether `mode` has or inherits equations, which it must not have beside matrices. */
  appliesTo(mode: ModeLayer, hasMatrices: boolean): boolean {
    const { key } = this;
    const applies = mode[key] !== undefined || this.layers.top[key] !== undefined;
    if (!applies || !hasMatrices) return applies;
    const message = `${mode.title} gives its ${key === "next" ? "state" : key} both by matrices and by ${key}`;
    const hint = "keep one of them; a mode inherits what is at top level";
    return refuse(placeOfKey(this.layers, mode, key), `CONFLICT_${key.toUpperCase()}`, message, hint);
  }

  /** An equation for each variable, or output, of `mode`. */
  of(mode: ModeLayer): Equation[] {
    const [own, inherited] = [this.#read(mode), this.#inherited];
    this.formulas.values.spend(this.#targets.size, mode.key);
    const missing: string[] = [];
    const equations = this.#targets.list.map((name, i) => {
      if (own.equations.has(i)) return own.equations.get(i);
      const equation = inherited.equations.get(i) ?? this.#unwritten(name, i, mode);
      if (!equation && !inherited.equations.has(i)) missing.push(name);
      this.#unused.delete(equation);
      return equation;
    });
    if (missing.length > 0 && !own.isMisspelt && !inherited.isMisspelt) this.#refuseMissing(mode, missing);
    return equations.every((equation) => equation !== undefined) ? equations : abandon();
  }

  /** An output that is named after a state variable needs no equation. */
  #unwritten(name: string, position: number, { key }: ModeLayer): Equation | undefined {
    const selects = this.key === "output" && this.formulas.names.states.find(name) !== undefined;
    const expr = this.implied?.(name, position) ?? (selects ? named(name) : undefined);
    return expr && { key, expr, primes: NO_PRIMES };
  }

  #refuseMissing(mode: ModeLayer, missing: readonly string[]): never {
    const { key } = this;
    const keep = `to keep its value, write ${missing[0]}: ${missing[0]} under next`;
    const hint = key === "next" ? keep : "add it under output, or give C";
    const message = `${mode.title} has no equation for ${listed(missing)}`;
    return refuse(placeOfKey(this.layers, mode, key), `NO_${key.toUpperCase()}`, message, hint);
  }

  #read(layer: Layer): Written {
    const entries = layer[this.key];
    if (!entries) return NOTHING;
    const { problems } = this.formulas.values;
    const equations = new Map<number, Equation | undefined>();
    for (const { key, value } of entries) {
      const equation = problems.attempt(() => this.#equation(key, value));
      problems.attempt(() => equations.set(this.#targets.positionOf(key), equation));
    }
    return { equations, isMisspelt: equations.size < entries.length };
  }

  #equation(key: Node, value: Node): Equation {
    const expr = this.formulas.expression(value, this.key === "next" ? IN_NEXT : IN_OUTPUT);
    const primed = referencesOf(expr).filter(({ op }) => op === "primed");
    const primes = primed.map(({ name }) => this.formulas.names.states.find(name) as number);
    return { key, expr, primes: primes.length > 0 ? [...new Set(primes)] : NO_PRIMES };
  }
}
