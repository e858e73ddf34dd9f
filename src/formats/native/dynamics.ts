/** The dynamics of each mode, with what it inherits. */
import { type Arcs, filterArcs, joinArcs } from "../../algebra/arcs";
import { findCircuit, graphOf } from "../../algebra/graph";
import { findPositiveCircuit } from "../../algebra/star";
import { cached, IntList } from "../../base/lists";
import { listed, quoted, shortened } from "../../base/text";
import { type Expr, named } from "../../expression/ast";
import { referencesOf } from "../../expression/walk";
import type { Matrix, MatrixUpdate, Mode, Output, Update } from "../../model/model";
import { AXES } from "./declarations";
import { type Formulas, IN_NEXT, IN_OUTPUT } from "./formulas";
import { allMatrices, type Layer, type Layers, type Matrices, type MatrixKey, type ModeLayer } from "./layers";
import { ArcReader, type Written } from "./matrix";
import type { Names } from "./names";
import { abandon, type Problems, refuse } from "./problems";
import type { Node } from "./syntax/document";

/** `expr` is undefined if it was refused. */
interface Equation {
  readonly key: Node;
  readonly expr: Expr | undefined;
}

type EquationKey = "next" | "output";

const arcsOf = ({ from, to, weight, lag }: Matrix): Arcs => ({ from, to, lag, weight: weight.values });

function circuitText(circuit: readonly number[], { list }: Names, mark = ""): string {
  const steps = [...circuit.slice(0, 12), circuit[0]].map((variable) => shortened(list[variable], 40) + mark);
  if (circuit.length > 12) steps.splice(-1, 0, "…");
  return steps.join(" → ");
}

export class DynamicsReader {
  readonly #problems: Problems;
  /** Each matrix that was read well enough for further checks. */
  readonly #matrices = new Map<Written | undefined, Matrix>();
  readonly #equations = {
    next: new Map<Layer, Map<number, Equation>>(),
    output: new Map<Layer, Map<number, Equation>>(),
  };
  readonly #numbers = new Map<Matrix, number>();
  readonly #searched = new Set<string>();
  /** The matrices, and the left sides of equations, that no mode has used so far. */
  readonly unused = new Map<Node, string>();

  constructor(
    readonly layers: Layers,
    readonly formulas: Formulas,
  ) {
    this.#problems = formulas.values.problems;
    for (const [key, matrix] of allMatrices(layers)) if (matrix) this.#readMatrix(key, matrix);
    for (const layer of [layers.top, ...layers.modes]) {
      for (const key of ["next", "output"] as const) this.#equationsOf(layer, key);
    }
  }

  mode(layer: ModeLayer): Mode {
    const update = this.#problems.attempt(() => this.#update(layer));
    const output = this.#problems.attempt(() => this.#output(layer));
    return {
      name: layer.name,
      update: update ?? { form: "equations", equations: [] },
      output: output ?? { form: "state" },
    };
  }

  #readMatrix(key: MatrixKey, matrix: Written): void {
    const { names, values } = this.formulas;
    const [from, to] = AXES[key].map((axis) => names[axis]);
    const read = new ArcReader(values).read(matrix, { title: key, from, to, hasLags: key === "A" }).build();
    const fits = read.from.every((i) => i < from.size) && read.to.every((i) => i < to.size);
    if (fits && read.from.length === read.weight.length) this.#matrices.set(matrix, read);
    if (from === names.inputs) for (const input of read.from) this.formulas.readInputs.add(input);
    this.unused.set(matrix.node, `this ${key}`);
  }

  #equationsOf(layer: Layer, key: EquationKey): ReadonlyMap<number, Equation> {
    return cached(this.#equations[key], layer, () => {
      const { names } = this.formulas;
      const [targets, setting] = key === "next" ? [names.states, IN_NEXT] : [names.outputs, IN_OUTPUT];
      const equations = new Map<number, Equation>();
      for (const entry of layer[key] ?? []) {
        const expr = this.#problems.attempt(() => this.formulas.expression(entry.value, setting));
        this.#problems.attempt(() => equations.set(targets.positionOf(entry.key), { key: entry.key, expr }));
        if (layer === this.layers.top) this.unused.set(entry.key, `the equation of ${quoted(entry.key.text)}`);
      }
      return equations;
    });
  }

  #use(matrix: Written | undefined): Matrix {
    if (matrix) this.unused.delete(matrix.node);
    return this.#matrices.get(matrix) ?? abandon();
  }

  /** For each term of `mode` that has one of `keys`, the maps in which to look for its matrices, nearest first. */
  #termSources(mode: Layer, keys: readonly MatrixKey[]): Matrices[][] {
    const { top } = this.layers;
    this.formulas.values.spend(top.terms.length, mode.node);
    const concerns = (matrices: Matrices) => keys.some((key) => matrices.has(key));
    const [own, inherited] = [mode.terms.filter(concerns), top.terms.filter(concerns)];
    if (own.length > 0) return own.map((term) => [term, mode.matrices, top.matrices]);
    if (inherited.length > 0) return inherited.map((term) => [mode.matrices, term, top.matrices]);
    return concerns(mode.matrices) || concerns(top.matrices) ? [[mode.matrices, top.matrices]] : [];
  }

  #pick<Key extends MatrixKey>(sources: readonly Matrices[], keys: readonly Key[]): { [K in Key]?: Matrix } {
    const picked: { [K in Key]?: Matrix } = {};
    for (const key of keys) {
      const source = sources.find((matrices) => matrices.has(key));
      if (source) picked[key] = this.#use(source.get(key));
    }
    return picked;
  }

  #subject(mode: ModeLayer): string {
    return this.layers.top.node.get("modes") ? `the mode ${quoted(mode.name)}` : "the model";
  }

  /** Whether `mode` has equations under `key`, which it must not have beside matrices. */
  #usesEquations(mode: ModeLayer, key: EquationKey, hasMatrices: boolean): boolean {
    const layer = [mode, this.layers.top].find((each) => each[key]);
    if (!layer || !hasMatrices) return layer !== undefined;
    const message = `${this.#subject(mode)} gives its ${key === "next" ? "state" : "output"} both by matrices and by ${key}`;
    const where =
      (layer === mode || this.layers.modes.length === 1 ? layer.node.entry(key)?.key : undefined) ?? mode.key;
    return refuse(
      where,
      `CONFLICT_${key.toUpperCase()}`,
      message,
      "keep one of them; a mode inherits what is at top level",
    );
  }

  /** The equation of each of `targets` in `mode`. `otherwise` may stand in for a missing one. */
  #inherit(
    mode: ModeLayer,
    key: EquationKey,
    targets: Names,
    otherwise?: (name: string) => Expr | undefined,
  ): Equation[] {
    const [own, inherited] = [this.#equationsOf(mode, key), this.#equationsOf(this.layers.top, key)];
    this.formulas.values.spend(targets.size, mode.key);
    const missing: string[] = [];
    const equations = targets.list.map((name, i) => {
      const equation = own.get(i) ?? inherited.get(i) ?? { key: mode.key, expr: otherwise?.(name) };
      if (equation.key === mode.key && !equation.expr) missing.push(name);
      this.unused.delete(equation.key);
      return equation;
    });
    const isMisspelt = own.size < (mode[key]?.length ?? 0) || inherited.size < (this.layers.top[key]?.length ?? 0);
    if (missing.length > 0 && !isMisspelt) {
      const hint =
        key === "next"
          ? `to keep its value, write ${missing[0]}: ${missing[0]} under next`
          : "add it under output, or give C";
      const where = (
        mode.node.entry(key) ?? (this.layers.modes.length > 1 ? undefined : this.layers.top.node.entry(key))
      )?.key;
      refuse(
        where ?? mode.key,
        `NO_${key.toUpperCase()}`,
        `${this.#subject(mode)} has no equation for ${listed(missing)}`,
        hint,
      );
    }
    return equations.every(({ expr }) => expr) ? equations : abandon();
  }

  #update(mode: ModeLayer): Update {
    const { states } = this.formulas.names;
    const sources = this.#termSources(mode, ["A", "B"]);
    const levels = [mode.matrices, this.layers.top.matrices];
    const hasMatrices = sources.length > 0 || levels.some((matrices) => matrices.has("A0"));
    if (this.#usesEquations(mode, "next", hasMatrices)) {
      const equations = this.#inherit(mode, "next", states);
      this.#checkPrimes(equations);
      return { form: "equations", equations: equations.map(({ expr }) => expr as Expr) };
    }
    if (!hasMatrices) {
      if (mode.node.isList) abandon();
      refuse(
        mode.key,
        "NO_DYNAMICS",
        `${this.#subject(mode)} has no dynamics`,
        "give it a matrix A, or equations under next",
      );
    }
    const terms = sources.length > 0 ? sources.map((source) => this.#pick(source, ["A", "B"])) : [{}];
    const update: MatrixUpdate = { form: "matrices", terms, ...this.#pick(levels, ["A0"]) };
    this.#checkCircuits(update, mode);
    return update;
  }

  #output(mode: ModeLayer): Output {
    const { states, outputs } = this.formulas.names;
    const sources = this.#termSources(mode, ["C", "D"]);
    const hasEquations = this.#usesEquations(mode, "output", sources.length > 0);
    if (sources.length > 0) return { form: "matrices", terms: sources.map((source) => this.#pick(source, ["C", "D"])) };
    const isState =
      outputs === states || (outputs.size === states.size && outputs.list.every((name, i) => name === states.list[i]));
    if (isState && !hasEquations) return { form: "state" };
    const selected = (name: string) => (states.find(name) === undefined ? undefined : named(name));
    return {
      form: "equations",
      equations: this.#inherit(mode, "output", outputs, selected).map(({ expr }) => expr as Expr),
    };
  }

  #checkPrimes(equations: readonly Equation[]): void {
    const { states } = this.formulas.names;
    const [from, to] = [new IntList(), new IntList()];
    equations.forEach(({ expr }, variable) => {
      for (const { op, name } of referencesOf(expr as Expr)) {
        if (op !== "primed") continue;
        from.push(variable);
        to.push(states.find(name) as number);
      }
    });
    const circuit = from.length > 0 && findCircuit(graphOf(states.size, from.view(), to.view()));
    if (!circuit) return;
    const message = `primed variables need each other in a circle: ${circuitText(circuit, states, "'")}`;
    refuse(equations[circuit[0]].key, "PRIME_CIRCLE", message, "drop a prime, to read the value before the step");
  }

  #checkCircuits({ A0, terms }: MatrixUpdate, mode: ModeLayer): void {
    const { states } = this.formulas.names;
    const parts = [A0, ...terms.map(({ A }) => (A?.lag ? A : undefined))];
    if (parts.every((part) => !part)) return;
    // Modes that inherit the same matrices need the search only once.
    const key = parts.map((part) => part && cached(this.#numbers, part, () => this.#numbers.size)).join();
    if (this.#searched.has(key)) return;
    this.#searched.add(key);
    const instant = terms.flatMap(({ A }) => (A?.lag ? filterArcs(arcsOf(A), (arc) => A.lag?.[arc] === 0) : []));
    const arcs = joinArcs(A0 ? [arcsOf(A0), ...instant] : instant);
    const circuit = arcs.from.length > 0 && findPositiveCircuit(states.size, arcs);
    if (!circuit) return;
    const culprit = A0 ?? terms.find(({ A }) => A?.lag)?.A;
    const node = [...this.#matrices].find(([, matrix]) => matrix === culprit)?.[0]?.node;
    const what = A0 && instant.length === 0 ? "A0 has" : "the arcs without a lag form";
    const hint = "these events wait for each other within one step, a deadlock; move an arc to A, or give it a lag";
    refuse(
      node ?? mode.key,
      "POSITIVE_CIRCUIT",
      `${what} a circuit of positive weight: ${circuitText(circuit, states)}`,
      hint,
    );
  }
}
