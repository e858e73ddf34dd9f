import type { Budget } from "../budget/budget";
import { printExpression } from "../expression/print";
import { type Constants, ConstantsBuilder, exprOf } from "../model/constants";
import type { Matrix, Output, System, Update } from "../model/model";
import { modePlace } from "../model/places";
import { addEntry, addRow, MatrixBuilder, type Row, stagesOf } from "../model/rows";
import { onlyResets, onlyState } from "../model/sets";
import { Value } from "../numbers/value";
import { cached } from "../util/lists";
import type { ControlArc } from "./control-graph";
import { type Cells, LinearReader } from "./linear-rows";

type StepOf = Pick<ControlArc, "move" | "rule">;

/** The same for two lists exactly if they have the same numbers and formulas. */
export function constantsKey({ values, formulas }: Constants): string {
  const written = [...formulas].map(([i, formula]) => `${i}:${printExpression(formula)}`);
  return `${values.mantissa};${values.places};${[...values.rest.values()]};${written}`;
}

/** The linear dynamics of a system, as matrices from the cells before a step to those after it. */
export class LinearSteps {
  readonly cells: Cells;
  /** By entry of the system's `initial`: the variables and the controlled inputs, by cell. */
  readonly initial: readonly Constants[];
  /** By mode. Modes with the same output equations share the object. */
  readonly outputs: readonly Matrix[];
  /** Whether the cell that holds 0 is read. */
  readonly hasConstants: boolean;
  /** The first place that holds ⊤, if one does. */
  readonly top: string | undefined;
  readonly #updates: readonly Matrix[];
  readonly #resets: readonly Matrix[];
  readonly #settings: readonly Matrix[];
  readonly #steps = new Map<string, Matrix>();

  /** Reads every mode, reset and controller rule. Throws `NotLinear`. */
  constructor(
    readonly system: System,
    formulas: boolean,
    readonly budget: Budget,
  ) {
    const { modes, states, outputs, controller } = system;
    const reader = new LinearReader(system, formulas, budget);
    const known = new Map<Update | Output, Matrix>();
    const read = (given: Update | Output, names: readonly string[], mode: number) =>
      cached(known, given, () => reader.dynamics(given, names, modePlace(system, mode)));
    this.cells = reader.cells;
    this.#updates = modes.map(({ update }, mode) => read(update, states, mode));
    this.outputs = shared(modes.map(({ output }, mode) => read(output, outputs, mode)));
    this.#resets = (system.kind === "maha" ? system.edges : []).map((edge, i) =>
      reader.equations(onlyResets(edge, i, states), states, `the reset of edge ${i + 1}`),
    );
    const controlled = controller?.sets.map((input) => system.inputs[input].name) ?? [];
    this.#settings = (controller?.type === "feedback" ? controller.rules : []).map(({ set }, i) =>
      reader.equations(set.entries(), controlled, `rule ${i + 1} of the controller`),
    );
    this.initial = system.initial.map((start) =>
      reader.constants(this.#withInputs(onlyState(start)), "the initial state"),
    );
    const all = [...known.values(), ...this.#resets, ...this.#settings];
    this.hasConstants = all.some(({ from }) => from.includes(this.cells.zero));
    this.top = reader.top;
  }

  /** The same for two steps that compute the same in the same mode. */
  keyOf({ move: { to, reset, origin }, rule }: StepOf): string {
    return `${to};${reset && origin.kind === "edge" ? origin.index : ""};${rule?.set.length ? rule.index : ""}`;
  }

  /** Gives the variables and the controlled inputs after a step. A free input's cell is read as it is in that step. */
  matrixOf(step: StepOf): Matrix {
    return cached(this.#steps, this.keyOf(step), () => {
      const update = this.#updates[step.move.to];
      const held = this.#held(step);
      const given = new Map([...held, ...this.#reset(step, held)]);
      if (given.size === 0 && update.from.every((column) => column >= 0)) return update;
      const builder = new MatrixBuilder();
      for (const [variable, row] of this.#solved(update, given)) builder.addRow(variable, row);
      for (const [cell, row] of held) builder.addRow(cell, row);
      return builder.build();
    });
  }

  /** Whether two steps into one mode compute the same, although they may get there by different resets or rules. */
  agree(a: StepOf, b: StepOf): boolean {
    const entries = (step: StepOf) => {
      const rows = this.#rows(this.matrixOf(step), new Map());
      const texts = [...rows].flatMap(([to, row]) =>
        Array.from(row, ([from, weight]) => `${from};${to};${printExpression(exprOf(weight))}`),
      );
      return texts.sort().join();
    };
    return this.keyOf(a) === this.keyOf(b) || (a.move.to === b.move.to && entries(a) === entries(b));
  }

  /** The row of each controlled input, by its cell. */
  #held({ rule }: StepOf): Map<number, Row> {
    if (!rule) return new Map();
    const rows = this.#rows(this.#settings[rule.index], new Map());
    const controlled = this.system.controller?.sets ?? [];
    return new Map(controlled.map((input, i) => [this.cells.ofInput(input), rows.get(i) ?? new Map()]));
  }

  /** The row of each variable that the step resets. */
  #reset({ move: { origin } }: StepOf, held: ReadonlyMap<number, Row>): [variable: number, row: Row][] {
    if (origin.kind !== "edge" || this.system.kind !== "maha") return [];
    const rows = this.#rows(this.#resets[origin.index], held);
    const variables = this.system.edges[origin.index].reset.keys();
    return Array.from(variables, (variable) => [variable, rows.get(variable) ?? new Map()]);
  }

  #withInputs(state: Constants): Constants {
    const { inputs, controller } = this.system;
    if (inputs.length === 0) return state;
    const builder = new ConstantsBuilder();
    for (let variable = 0; variable < state.length; variable++) builder.pushFrom(state, variable);
    for (const input of inputs.keys()) {
      builder.push(controller?.initial[controller.sets.indexOf(input)] ?? { value: Value.EPSILON });
    }
    return builder.build();
  }

  /** The rows of `matrix` without its primed columns, and with each column that `given` has replaced by that row. */
  #rows({ from, to, weight }: Matrix, given: ReadonlyMap<number, Row>): Map<number, Row> {
    const rows = new Map<number, Row>();
    for (let arc = 0; arc < from.length; arc++) {
      if (from[arc] < 0) continue;
      const [row, source] = [cached(rows, to[arc], (): Row => new Map()), given.get(from[arc])];
      if (source) addRow(row, weight.at(arc), source, this.budget);
      else addEntry(row, from[arc], weight.at(arc), this.budget);
    }
    return rows;
  }

  /** `#rows`, with the primed columns solved for: A0* times the rest. */
  #solved(update: Matrix, given: ReadonlyMap<number, Row>): Map<number, Row> {
    const rows = this.#rows(update, given);
    const a0 = new MatrixBuilder();
    a0.addArcs(update, (arc) => (update.from[arc] < 0 ? ~update.from[arc] : undefined));
    const plus = (row: Row | undefined, weights: Row): Row => {
      const sum: Row = new Map(row);
      for (const [variable, weight] of weights) addRow(sum, weight, rows.get(variable) ?? new Map(), this.budget);
      return sum;
    };
    for (const stage of stagesOf(this.cells.variableCount, a0.build(), this.budget)) {
      for (const { index, earlier } of stage) rows.set(index, plus(rows.get(index), earlier));
      if (stage.length === 1) continue;
      const closed = stage.map(({ index, within }) => [index, plus(rows.get(index), within)] as const);
      for (const [index, row] of closed) rows.set(index, row);
    }
    return rows;
  }
}

/** `matrices`, with one object for those that are equal. */
function shared(matrices: readonly Matrix[]): readonly Matrix[] {
  const distinct = new Set(matrices);
  if (distinct.size === 1) return matrices;
  const byKey = new Map<string, Matrix>();
  const first = new Map<Matrix, Matrix>();
  for (const matrix of distinct) {
    first.set(
      matrix,
      cached(byKey, `${matrix.from};${matrix.to};${constantsKey(matrix.weight)}`, () => matrix),
    );
  }
  return matrices.map((matrix) => first.get(matrix) as Matrix);
}
