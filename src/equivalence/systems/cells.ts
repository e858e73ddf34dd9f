import { type Config, variablesOf } from "../../machine/config";
import type { Machine } from "../../machine/machine";
import { cellNames } from "../../machine/memory";
import { EXACT } from "../../maxplus/domain";
import { Value } from "../../numbers/value";
import { range } from "../../util/lists";
import type { Question, Side } from "../question";

/** The discrete part of a configuration. */
export type Control = Pick<Config, "mode" | "choice">;

export interface Controls {
  readonly own: Control;
  readonly other: Control;
}

/** A configuration of the smaller side, and one of the larger unless that has stopped following. */
export interface Pair<T = Value> {
  readonly own: Config<T>;
  readonly other?: Config<T>;
}

/** `config`, with every variable of an automaton in its state. */
export const dense = (config: Config, { variables }: Machine): Config =>
  config.support ? { ...config, state: variablesOf(config, variables.length, EXACT), support: undefined } : config;

const widthOf = ({ machine }: Side): number => machine.memory.width + machine.controlled.length;

const namesOf = ({ machine }: Side): string[] =>
  cellNames(machine).concat(machine.controlled.map((input) => machine.inputs[input].name));

function configOf({ machine }: Side, { mode, choice }: Control, cells: readonly Value[]): Config {
  const { width } = machine.memory;
  if (!machine.automaton) return { mode, choice, state: cells.slice(0, width), held: cells.slice(width) };
  const support = range(width).filter((state) => !cells[state].isEpsilon);
  return { mode, choice, state: support.map((state) => cells[state]), support, held: [] };
}

/**
 * The numbers of a pair as one vector. Cell 0 is always 0, so that a constant is a difference like any other. Then
 * come the memory and the controlled inputs of the smaller side, and those of the larger, which are ε without it.
 */
export class Cells {
  /** The first cell of the larger side. */
  readonly border: number;
  readonly count: number;
  #names: readonly string[] | undefined;

  constructor(readonly question: Question) {
    this.border = 1 + widthOf(question.smaller);
    this.count = this.border + widthOf(question.larger);
  }

  /** By cell, as its own model calls it. */
  get names(): readonly string[] {
    this.#names ??= ["0"].concat(namesOf(this.question.smaller), namesOf(this.question.larger));
    return this.#names;
  }

  sideOf(cell: number): Side {
    return cell < this.border ? this.question.smaller : this.question.larger;
  }

  /** The configurations must be dense. */
  join<T>({ own, other }: Pair<T>, constant: (value: Value) => T): T[] {
    const rest = other
      ? other.state.concat(other.held)
      : new Array<T>(this.count - this.border).fill(constant(Value.EPSILON));
    return [constant(Value.ZERO)].concat(own.state, own.held, rest);
  }

  of({ own, other }: Pair): Value[] {
    const { smaller, larger } = this.question;
    return this.join(
      { own: dense(own, smaller.machine), other: other && dense(other, larger.machine) },
      EXACT.constant,
    );
  }

  /** The dense pair with these cells. */
  split<T>(cells: readonly T[], own: Control, other?: Control): Pair<T> {
    const config = ({ machine }: Side, { mode, choice }: Control, start: number, end: number) => {
      const middle = start + machine.memory.width;
      return { mode, choice, state: cells.slice(start, middle), held: cells.slice(middle, end) };
    };
    const { smaller, larger } = this.question;
    return {
      own: config(smaller, own, 1, this.border),
      other: other && config(larger, other, this.border, this.count),
    };
  }

  /** The pair with these cells, in the form that a `Runner` steps. */
  pair(cells: readonly Value[], own: Control, other?: Control): Pair {
    const { smaller, larger } = this.question;
    return {
      own: configOf(smaller, own, cells.slice(1, this.border)),
      other: other && configOf(larger, other, cells.slice(this.border)),
    };
  }

  /** By cell of the smaller side: the cell of the larger with the same name, or −1. Entry 0 is −1. */
  namesakes(): number[] {
    const { names, border } = this;
    const theirs = new Map(range(this.count - border).map((i) => [names[border + i], border + i]));
    return range(border).map((cell) => (cell === 0 ? -1 : (theirs.get(names[cell]) ?? -1)));
  }
}
