/** A model within one script: its parameters, modes, states, starts and outputs. `stepsOf` adds its steps. */

import type { Reference, Subject } from "../expression/ast";
import type { Machine } from "../machine/machine";
import { cellNames, forEachEarlierValue } from "../machine/memory";
import { zeroWhere } from "../model/automaton";
import { Constants } from "../model/constants";
import { isSystem, type Matrix } from "../model/model";
import { startSetOf } from "../model/sets";
import { range } from "../util/lists";
import { indexByName } from "../util/text";
import { Formulas, type Scope } from "./formulas";
import type { Binder, Script } from "./script";
import { all, any, combined, compared, EPSILON, FALSE, finite, number, plus, same, TRUE } from "./terms";

export interface State {
  /** Absent where no step depends on it. */
  readonly mode?: string;
  /** The last choice, if a controller reads it. */
  readonly choice?: string;
  /** Those of `Machine.memory`, and then the controlled inputs. */
  readonly cells: readonly string[];
}

/** A start or a step, which is possible `when` a formula holds. */
export interface Way {
  readonly when: string;
  readonly to: State;
  /** The mode that it ends in, and its choice or −1. */
  readonly mode: number;
  readonly choice: number;
  /** Every input, the controlled ones included. */
  readonly inputs: readonly string[];
  readonly outputs: () => readonly string[];
}

/** What a formula of the model can read. `letter` is a position, and `mode` and `choice` are terms. */
export interface Frame extends State {
  readonly letter?: number;
  readonly inputs: readonly string[];
  readonly next?: (variable: number) => string;
}

export const flat = ({ mode, choice, cells }: State): string[] => [mode ?? [], choice ?? [], cells].flat();

export class ModelText {
  readonly formulas: Formulas;
  /** The symbols of the modes and of the choices. */
  readonly symbols: Readonly<Record<"mode" | "choice", readonly string[]>>;
  readonly #known: ReadonlySet<string>;
  readonly #variables: ReadonlyMap<string, number>;
  readonly #inputs: ReadonlyMap<string, number>;

  /** Each name gets `prefix`, but a parameter only if `other`, the model before it in the script, has one of that name. */
  constructor(
    readonly script: Script,
    readonly machine: Machine,
    readonly prefix = "",
    other?: Machine,
  ) {
    const taken = new Set(other?.model.parameters.map(({ name }) => name));
    const { model } = machine;
    script.comment(`The ${prefix.replace(".", " ")}model${model.name ? `, ${model.name}` : ""}.`);
    this.formulas = new Formulas(script, model, (name) => (taken.has(name) ? prefix + name : name));
    const numbered = (noun: string, names: readonly string[]) =>
      names.map((name, i) => script.define(`${prefix}${noun}.${name}`, "Int", String(i)));
    this.symbols = {
      mode: machine.ignoresMode ? [] : numbered("mode", machine.modes),
      choice: numbered("choice", machine.choices),
    };
    this.#known = new Set([...this.symbols.mode, ...this.symbols.choice]);
    this.#variables = indexByName(machine.variables);
    this.#inputs = indexByName(machine.inputs.map(({ name }) => name));
  }

  /** A state of new symbols, whose names end in `suffix`. */
  state(bind: Binder, suffix = ""): State {
    const { machine, prefix } = this;
    const names = [...cellNames(machine), ...machine.controlled.map((input) => machine.inputs[input].name)];
    return {
      mode: machine.ignoresMode ? undefined : bind(`${prefix}mode${suffix}`, "Int"),
      choice: machine.initialChoice < 0 ? undefined : bind(`${prefix}choice${suffix}`, "Int"),
      cells: names.map((name) => bind(prefix + name + suffix, "Time")),
    };
  }

  stateOf(mode: number, choice: number, cells: readonly string[]): State {
    const { symbols, machine } = this;
    return { mode: symbols.mode[mode], choice: machine.initialChoice < 0 ? undefined : symbols.choice[choice], cells };
  }

  /** That the mode or choice of `state` is at one of these positions. True if the state has none. */
  is(state: State, subject: "mode" | "choice", positions: readonly number[]): string {
    const term = state[subject];
    if (term === undefined) return TRUE;
    const symbols = positions.flatMap((position) => this.symbols[subject][position] ?? []);
    return this.#known.has(term) ? String(symbols.includes(term)) : any(symbols.map((symbol) => same(term, symbol)));
  }

  isAt(state: State, { mode, choice }: { readonly mode: number; readonly choice: number }): string {
    return all([this.is(state, "mode", [mode]), this.is(state, "choice", [choice])]);
  }

  scope(frame: Frame): Scope {
    const { machine } = this;
    const next = frame.next ?? (() => EPSILON);
    const value = (reference: Reference) => {
      const input = this.#inputs.get(reference.name);
      if (input !== undefined) return frame.inputs[input];
      const variable = this.#variables.get(reference.name) as number;
      if (reference.op === "primed") return next(variable);
      return frame.cells["lag" in reference ? machine.memory.cell(variable, reference.lag) : variable];
    };
    const among = (subject: Subject, names: readonly string[]) => {
      if (subject === "letter") return String(names.includes(machine.letters[frame.letter ?? -1]));
      const known = subject === "mode" ? machine.modes : machine.choices;
      return frame[subject]
        ? this.is(
            frame,
            subject,
            names.map((name) => known.indexOf(name)),
          )
        : FALSE;
    };
    return { value, among, alive: () => any(machine.variables.map((_, variable) => finite(next(variable)))) };
  }

  /** That `value` is in the range of `input`. */
  inRange(input: number, value: string): string {
    const { model } = this.machine;
    const ends = isSystem(model) ? model.inputs[input].range?.map(this.formulas.constant) : undefined;
    return ends ? all([compared(ends[0], "<=", value), compared(value, "<=", ends[1])]) : TRUE;
  }

  /** Adds to each of `rows` the terms that `matrix` gives it. `read` gives what an arc reads, or leaves the arc out. */
  addProduct(
    rows: string[][],
    matrix: Matrix | undefined,
    read: (column: number, arc: number) => string | undefined,
  ): void {
    for (const [arc, row] of matrix?.to.entries() ?? []) {
      const { from, weight } = matrix as Matrix;
      const value = weight.values.isEpsilon(arc) ? undefined : read(from[arc], arc);
      if (value) rows[row].push(plus(value, this.formulas.constant(weight.at(arc))));
    }
  }

  /** The outputs in `mode`, named with `suffix`, and defined when they are first asked for. */
  outputs(mode: number, cells: readonly string[], inputs: readonly string[], suffix: string): () => readonly string[] {
    const { machine, script, prefix } = this;
    let known: readonly string[] | undefined;
    const named = (body: string, i: number) =>
      script.define(`${prefix}output.${machine.outputs[i]}${suffix}`, "Time", body);
    return () => (known ??= this.#outputs(mode, cells, inputs).map(named));
  }

  /** The starts. `free` gives the finite value of a variable that a set leaves open. */
  starts(free = (variable: number) => this.unknown(`${this.machine.variables[variable]}@0`)): Way[] {
    const { machine, formulas } = this;
    const { model } = machine;
    const inputs = machine.inputs.map(() => EPSILON);
    const defined = (value: (variable: number) => string) =>
      machine.variables.map((name, i) => this.script.define(`${this.prefix}${name}@start`, "Time", value(i)));
    const way = (mode: number, cells: readonly string[], when = TRUE): Way => {
      const to = this.stateOf(mode, machine.initialChoice, cells);
      return { when, to, mode, choice: -1, inputs, outputs: this.outputs(mode, cells, inputs, "@start") };
    };
    if (!isSystem(model)) {
      const weights = model.kind === "mpa" ? model.initial : new Constants(zeroWhere(model.initial));
      return [
        way(
          0,
          defined((state) => formulas.constant(weights.at(state))),
        ),
      ];
    }
    const held = machine.controlled
      .map((_, i) => model.controller?.initial[i])
      .map((given) => (given ? formulas.constant(given) : EPSILON));
    return model.initial.flatMap((start) => {
      const set = startSetOf(start);
      const cells = defined((i) => (set.free.includes(i) ? free(i) : formulas.constant(set.fixed.at(i))));
      forEachEarlierValue(machine.memory, (_cell, _newer, variable) => cells.push(cells[variable]));
      return start.modes.map((mode) => {
        const among = (_: Subject, names: readonly string[]) => String(names.includes(machine.modes[mode]));
        return way(
          mode,
          [...cells, ...held],
          formulas.condition(set.where, { ...this.scope({ cells, inputs }), among }),
        );
      });
    });
  }

  /** Any finite value. */
  unknown(name: string): string {
    return number(this.script.declare(this.prefix + name, "Real"));
  }

  #outputs(mode: number, cells: readonly string[], inputs: readonly string[]): readonly string[] {
    const { model, variables, outputs } = this.machine;
    if (!isSystem(model)) {
      const weights = model.kind === "mpa" ? model.final : new Constants(zeroWhere(model.final));
      const final = range(variables.length).filter((state) => !weights.values.isEpsilon(state));
      return [
        combined(
          "max",
          final.map((state) => plus(cells[state], this.formulas.constant(weights.at(state)))),
        ),
      ];
    }
    const { output } = model.modes[mode];
    if (output.form === "state") return cells.slice(0, outputs.length);
    if (output.form === "equations") {
      const scope = this.scope({ cells, inputs });
      return output.equations.map((equation) => this.formulas.expression(equation, scope));
    }
    const terms = output.terms.map(({ C, D }) => {
      const rows = outputs.map((): string[] => []);
      this.addProduct(rows, C, (variable) => cells[variable]);
      this.addProduct(rows, D, (input) => inputs[input]);
      return rows;
    });
    return outputs.map((_, row) =>
      combined(
        "min",
        terms.map((rows) => combined("max", rows[row])),
      ),
    );
  }
}
