/** The dynamics of each mode, with what it inherits. */
import type { Equations, Matrix, MatrixUpdate, Mode, Output, Update } from "../../model/model";
import { abandon, refuse } from "../common/problems";
import { checkInstantArcs, checkPrimes } from "./circuits";
import { AXES } from "./declarations";
import { type Equation, EquationReader } from "./equations";
import type { Formulas } from "./formulas";
import { allMatrices, type Layers, type Matrices, type MatrixKey, type ModeLayer } from "./layers";
import { ArcReader, type Written } from "./matrix";
import type { Node } from "./syntax/document";

const asEquations = (equations: readonly Equation[]): Equations => ({
  form: "equations",
  equations: equations.map(({ expr }) => expr),
});

/** Stands in for dynamics that were refused. */
const REFUSED = asEquations([]);

export class DynamicsReader {
  /** Each matrix that was read well enough for further checks, and the way back. */
  readonly #matrices = new Map<Written | undefined, Matrix>();
  readonly #nodes = new Map<Matrix, Node>();
  /** Those that no mode has taken so far. */
  readonly #unused = new Map<Written | undefined, MatrixKey>();
  /** The sets of matrices that were searched for circuits, since many modes may inherit the same. */
  readonly #searched = new Set<string>();
  readonly #next: EquationReader;
  readonly #output: EquationReader;

  constructor(
    readonly layers: Layers,
    readonly formulas: Formulas,
  ) {
    for (const [key, matrix] of allMatrices(layers)) if (matrix) this.#read(key, matrix);
    this.#next = new EquationReader("next", layers, formulas);
    this.#output = new EquationReader("output", layers, formulas);
  }

  mode(layer: ModeLayer): Mode {
    const { problems } = this.formulas.values;
    const update = problems.attempt(() => this.#updateOf(layer)) ?? REFUSED;
    const output = problems.attempt(() => this.#outputOf(layer)) ?? REFUSED;
    return { name: layer.name, update, output };
  }

  /** What is overridden wherever it could apply, with the words for it. Ask once all modes are read. */
  unused(): [Node, string][] {
    const matrices = [...this.#unused].map(([matrix, key]): [Node, string] => [
      (matrix as Written).node,
      `this ${key}`,
    ]);
    return [...matrices, ...this.#next.unused(), ...this.#output.unused()];
  }

  #read(key: MatrixKey, written: Written): void {
    const { names, values, readInputs } = this.formulas;
    const [from, to] = AXES[key].map((axis) => names[axis]);
    const matrix = new ArcReader(values).read(written, { title: key, from, to, hasLags: key === "A" }).build();
    if (from === names.inputs) for (const input of matrix.from) readInputs.add(input);
    if (matrix.from.some((i) => i >= from.size) || matrix.to.some((i) => i >= to.size)) return;
    this.#matrices.set(written, matrix);
    this.#nodes.set(matrix, written.node);
    this.#unused.set(written, key);
  }

  /** For each term of `mode` that has one of `keys`, the maps in which to look for its matrices, nearest first. */
  #termSources(mode: ModeLayer, keys: readonly MatrixKey[]): Matrices[][] {
    const { top } = this.layers;
    this.formulas.values.spend(top.terms.length, mode.key);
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
      if (!source) continue;
      picked[key] = this.#matrices.get(source.get(key)) ?? abandon();
      this.#unused.delete(source.get(key));
    }
    return picked;
  }

  #updateOf(mode: ModeLayer): Update {
    const sources = this.#termSources(mode, ["A", "B"]);
    const levels = [mode.matrices, this.layers.top.matrices];
    const hasMatrices = sources.length > 0 || levels.some((matrices) => matrices.has("A0"));
    if (this.#next.appliesTo(mode, hasMatrices)) {
      const equations = this.#next.of(mode);
      checkPrimes(equations, this.formulas.names.states.list);
      return asEquations(equations);
    }
    if (!hasMatrices) {
      const hint = "give it a matrix A, or equations under next";
      return mode.node.isList ? abandon() : refuse(mode.key, "NO_DYNAMICS", `${mode.title} has no dynamics`, hint);
    }
    const terms = sources.length > 0 ? sources.map((source) => this.#pick(source, ["A", "B"])) : [{}];
    const update: MatrixUpdate = { form: "matrices", terms, ...this.#pick(levels, ["A0"]) };
    this.#checkCircuits(update);
    return update;
  }

  #checkCircuits({ A0, terms }: MatrixUpdate): void {
    const lagged = [...new Set(terms.flatMap(({ A }) => (A?.lag ? [A] : [])))];
    const nodes = (A0 ? [A0, ...lagged] : lagged).map((matrix) => this.#nodes.get(matrix) as Node);
    const key = nodes.map(({ id }) => id).join();
    if (nodes.length === 0 || this.#searched.has(key)) return;
    this.#searched.add(key);
    checkInstantArcs(A0, lagged, this.formulas.names.states, nodes[0]);
  }

  #outputOf(mode: ModeLayer): Output {
    const sources = this.#termSources(mode, ["C", "D"]);
    const hasEquations = this.#output.appliesTo(mode, sources.length > 0);
    if (sources.length > 0) return { form: "matrices", terms: sources.map((source) => this.#pick(source, ["C", "D"])) };
    const { states, outputs } = this.formulas.names;
    return !hasEquations && outputs.equals(states) ? { form: "state" } : asEquations(this.#output.of(mode));
  }
}
