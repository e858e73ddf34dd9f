/** OpenFst's text format, as `fstcompile` reads it without options: numbers as labels, and costs as weights. */

import type { WeightedAutomaton } from "../../automata/automaton";
import { weightedOf } from "../../model/automaton";
import { isSystem } from "../../model/model";
import { Value } from "../../numbers/value";
import { option, UserError } from "../../util/errors";
import { printable, quoted } from "../../util/text";
import type { Write } from "../../util/write";
import { type Exporter, rewardsNote } from "../exporter";

/** OpenFst keeps states and labels in 32 bits. */
const isShortNumber = (name: string) => /^(?:0|[1-9]\d{0,9})$/.test(name) && Number(name) < 2 ** 31 - 1;

function symbolTable(alphabet: readonly string[], labels: readonly string[]): string {
  const unfit = alphabet.find((letter) => letter === "" || /[ \t]/.test(letter) || printable(letter) !== letter);
  if (unfit !== undefined) {
    throw new UserError(`a symbol table cannot hold the letter ${quoted(unfit)}`, "rename it: a symbol is one word");
  }
  let empty = "<eps>";
  while (alphabet.includes(empty)) empty = `<${empty}>`;
  return `${empty}\t0\n${alphabet.map((letter, i) => `${letter}\t${labels[i]}\n`).join("")}`;
}

/** Refuses a weight such as 1/3 before anything is written. */
function requireDecimals({ weight, initialWeight, finalWeight }: WeightedAutomaton): void {
  for (const { rest } of [weight, initialWeight, finalWeight]) {
    for (const value of rest.values()) {
      if (value.toDecimal() !== undefined) continue;
      throw new UserError(
        `OpenFst has no fractions, and the weight ${value} is no decimal`,
        `add ${option("round", 7)} to round it`,
      );
    }
  }
}

const LARGEST_FLOAT = 3.4e38;

/** Only the weights in a column's `rest` can be so large. */
const overflows = ({ weight, initialWeight, finalWeight }: WeightedAutomaton): boolean =>
  [weight, initialWeight, finalWeight].some(({ rest }) =>
    [...rest.values()].some((value) => Math.abs(value.toNumber()) > LARGEST_FLOAT),
  );

class AttWriter {
  constructor(
    readonly automaton: WeightedAutomaton,
    readonly states: readonly number[],
    readonly labels: readonly string[],
    readonly round: number | undefined,
  ) {}

  /** The format has one start, which has no weight and is the source on the first line. */
  write(write: Write): void {
    const { initial, initialWeight, final, stateCount, target } = this.automaton;
    const start = initial.length === 1 && initialWeight.at(initial[0]).sign === 0 ? initial[0] : -1;
    const fresh = this.states.reduce((most, state) => Math.max(most, state), -1) + 1;
    const name = start < 0 ? fresh : this.states[start];
    const entered = Array.from(initial, (state) => [state, initialWeight.at(state)] as const);
    // Arcs alone, or final states alone, could be taken for the rows of a matrix.
    if (!this.#writeState(name, entered, write) || !final.includes(1)) write(`${name}\tInfinity\n`);
    if (target.length === 0) return;
    for (let state = 0; state < stateCount; state++) {
      if (state !== start) this.#writeState(this.states[state], [[state, Value.ZERO]], write);
    }
  }

  /** Writes a state that goes on as all of `sources` do, each after its delay. False if that takes no line. */
  #writeState(name: number, sources: readonly (readonly [number, Value])[], write: Write): boolean {
    const { offset, letter, target, weight, finalWeight } = this.automaton;
    let final = Value.EPSILON;
    for (const [state, delay] of sources) {
      for (let t = offset[state]; t < offset[state + 1]; t++) {
        const label = this.labels[letter[t]];
        write(`${name}\t${this.states[target[t]]}\t${label}\t${label}\t${this.#cost(weight.at(t).plus(delay))}\n`);
      }
      final = final.max(finalWeight.at(state).plus(delay));
    }
    if (final.isFinite) write(final.sign === 0 ? `${name}\n` : `${name}\t${this.#cost(final)}\n`);
    return final.isFinite || sources.some(([state]) => offset[state] < offset[state + 1]);
  }

  #cost(weight: Value): string {
    return (this.round === undefined ? weight : weight.rounded(this.round)).negated().toString();
  }
}

export const exportAtt: Exporter = (model, { round, savesSymbols }) => {
  if (isSystem(model)) {
    const hint = `try maha translate ${model.kind}2mpa first, or maha abstract for its language`;
    throw new UserError(
      `OpenFst's format holds automata, and this model is ${model.kind === "smpl" ? "an smpl" : "a maha"}`,
      hint,
    );
  }
  const { alphabet } = model;
  const automaton = weightedOf(model);
  if (round === undefined) requireDecimals(automaton);
  const keepsLetters = alphabet.every((letter) => letter !== "0" && isShortNumber(letter));
  const labels = keepsLetters ? alphabet : alphabet.map((_, i) => `${i + 1}`);
  const states = model.states.every(isShortNumber) ? model.states.map(Number) : model.states.map((_, i) => i);
  return {
    write: (write) => new AttWriter(automaton, states, labels, round).write(write),
    symbols: () => symbolTable(alphabet, labels),
    notes: [
      ...(model.kind === "mpa" ? ["OpenFst's weights are costs, so they are negated"] : []),
      ...(keepsLetters || savesSymbols
        ? []
        : [`the letters are numbered from 1; ${option("writeSymbols")} saves their names`]),
      ...(overflows(automaton) ? ["OpenFst will read the weights past ±3.4e38 as infinite"] : []),
      ...rewardsNote(model),
    ],
  };
};
