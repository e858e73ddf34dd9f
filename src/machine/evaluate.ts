import { compileTerm, type Frame, type Term } from "../expression/term";
import type { Arcs } from "../graph/arcs";
import { constantsIn, type Domain, type Product } from "../maxplus/domain";
import { productIn, starIn } from "../maxplus/product";
import type { Column } from "../numbers/column";
import { Value } from "../numbers/value";
import { cached } from "../util/lists";
import { asLinear } from "./linear";
import type { Fn, Machine, MatrixFn, Move, ProgramFn } from "./machine";

/** A function of a machine, ready to run. The result may be `state` itself. */
export type Compiled<T> = (state: readonly T[], inputs: readonly T[]) => readonly T[];

/** Computes the functions of a machine in one domain, be it of numbers or symbolic. */
export class Evaluator<T> {
  readonly #functions = new Map<Fn, Compiled<T>>();
  readonly #terms = new Map<Term, (frame: Frame<T>) => T>();
  readonly #products = new Map<Arcs, Product<T>>();
  readonly #epsilon: T;

  constructor(
    readonly machine: Machine,
    readonly domain: Domain<T>,
  ) {
    this.#epsilon = domain.constant(Value.EPSILON);
  }

  /** `state` has the cells of `Machine.memory`, though an output needs only the variables; `inputs` has every input. */
  apply(fn: Fn, state: readonly T[], inputs: readonly T[]): readonly T[] {
    return this.compiled(fn)(state, inputs);
  }

  compiled(fn: Fn): Compiled<T> {
    return cached(this.#functions, fn, () => {
      if (fn.kind === "matrices") return this.#matrices(fn);
      const linear = this.domain.product && asLinear(fn);
      return linear ? this.#matrices(linear) : this.#program(fn);
    });
  }

  term(term: Term): (frame: Frame<T>) => T {
    return cached(this.#terms, term, () => compileTerm(term, this.domain));
  }

  /** All cells at step 0, where every earlier value equals x(0). */
  initialState(variables: Column): T[] {
    return this.withHistory(constantsIn(this.domain, variables));
  }

  /** `initialState`, from variables that are in the domain already. */
  withHistory(variables: ArrayLike<T>): T[] {
    const { width, depth } = this.machine.memory;
    const state = Array.from(variables);
    for (let variable = 0; state.length < width; variable++) {
      for (let lag = 2; lag <= depth[variable]; lag++) state.push(state[variable]);
    }
    return state;
  }

  /** All cells after the reset of `move`; `state` itself if it has none. Without picks, intervals throw a `SetError`. */
  afterReset(move: Move, state: readonly T[], inputs: readonly T[]): readonly T[] {
    const byPicks = inputs.length > this.machine.inputs.length ? move.resetByPicks : undefined;
    const reset = byPicks ?? move.reset;
    if (!reset) return state;
    const compiled = byPicks ? cached(this.#functions, reset, () => this.#program(byPicks)) : this.compiled(reset);
    const variables = compiled(state, inputs);
    return variables.length === state.length ? variables : variables.concat(state.slice(variables.length));
  }

  /** All cells after a step from `state`, as it was before any reset, that gave the variables `next`. */
  advance(state: readonly T[], next: readonly T[]): readonly T[] {
    if (state.length === next.length) return next;
    const { depth } = this.machine.memory;
    const cells = state.slice();
    for (let variable = 0, cell = next.length; variable < next.length; variable++) {
      cells[variable] = next[variable];
      for (let lag = 2; lag <= depth[variable]; lag++, cell++) cells[cell] = state[lag === 2 ? variable : cell - 1];
    }
    return cells;
  }

  #blank(rows: number): T[] {
    return Array.from({ length: rows }, () => this.#epsilon);
  }

  #program({ rows, terms, order }: ProgramFn): Compiled<T> {
    const functions = terms.map((term) => this.term(term));
    const blank = this.#blank(rows);
    return (state, input) => {
      const next = blank.slice();
      const frame = { state, next, input };
      for (let i = 0; i < rows; i++) next[order[i]] = functions[order[i]](frame);
      return next;
    };
  }

  #matrices({ rows, terms, a0, isIdentity }: MatrixFn): Compiled<T> {
    if (isIdentity) return (state) => (state.length === rows ? state : state.slice(0, rows));
    const { machine, domain } = this;
    const products = terms.map(({ state, input }) => ({
      ofState: this.#product(state, rows, machine.variables.length),
      ofInputs: this.#product(input, rows, machine.inputs.length),
    }));
    const close = starIn(domain, a0, rows);
    const blank = this.#blank(rows);
    return (state, inputs) => {
      let result = blank;
      for (const { ofState, ofInputs } of products) {
        const term = blank.slice();
        ofState(state, term);
        ofInputs(inputs, term);
        if (result !== blank) for (let row = 0; row < rows; row++) term[row] = domain.min(result[row], term[row]);
        result = term;
      }
      close(result);
      return result;
    };
  }

  #product(arcs: Arcs, rows: number, columns: number): Product<T> {
    return cached(this.#products, arcs, ({ from, to, weight, lag }) => {
      if (!lag) return productIn(this.domain, arcs, rows, columns);
      const { memory } = this.machine;
      const cells = from.map((variable, arc) => memory.cell(variable, lag[arc]));
      return productIn(this.domain, { from: cells, to, weight }, rows, memory.width);
    });
  }
}
