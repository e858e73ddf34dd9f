/** Mata's `@NFA-explicit` format. */

import { weightedOf } from "../../model/automaton";
import { isSystem } from "../../model/model";
import type { Column } from "../../numbers/column";
import { UserError } from "../../util/errors";
import { printable, quoted } from "../../util/text";
import { type Exporter, rewardsNote } from "../exporter";
import { MATA_EMPTY_LABELS, MATA_SECTION } from "./read";

const hasWeights = ({ mantissa }: Column) => mantissa.some((weight) => weight !== 0 && weight !== -Infinity);

/** Mata knows a state by the `q` before its name, and would take it for a letter of the same name. */
function stateNames(states: readonly string[], alphabet: readonly string[]): readonly string[] {
  const letters = new Set(alphabet);
  const areValid = (names: readonly string[]) => names.every((name) => /^q[\w.]+$/.test(name) && !letters.has(name));
  if (areValid(states)) return states;
  const marked = states.map((name) => `q${name}`);
  if (areValid(marked)) return marked;
  let marker = "q";
  while (alphabet.some((letter) => letter.startsWith(marker))) marker += "_";
  return states.map((_, i) => `${marker}${i}`);
}

function symbolOf(letter: string): string {
  if (MATA_EMPTY_LABELS.includes(letter) || printable(letter) !== letter) {
    throw new UserError(`Mata's format cannot hold the letter ${quoted(letter)}`, "rename it");
  }
  return /^[\p{L}\p{N}_.]+$/u.test(letter) ? letter : `"${letter.replace(/["\\]/g, "\\$&")}"`;
}

export const exportMata: Exporter = (model) => {
  const hint = "maha abstract gives the finite automaton behind a model";
  if (isSystem(model)) throw new UserError("Mata's format holds finite automata, and this model is a system", hint);
  const { stateCount, offset, letter, target, initial, final, weight, initialWeight, finalWeight } = weightedOf(model);
  if ([weight, initialWeight, finalWeight].some(hasWeights)) {
    throw new UserError("Mata's format has no weights, and this automaton has", hint);
  }
  const states = stateNames(model.states, model.alphabet);
  const symbols = model.alphabet.map(symbolOf);
  const starts = Array.from(initial, (state) => states[state]);
  const ends = states.filter((_, state) => final[state]);
  const line = (key: string, names: readonly string[]) => (names.length > 0 ? `${key} ${names.join(" ")}\n` : "");
  return {
    notes: rewardsNote(model),
    write(write) {
      write(`${MATA_SECTION}\n${line("%Alphabet-enum", symbols) || "%Alphabet-auto\n"}`);
      write(line("%Initial", starts) + line("%Final", ends));
      for (let state = 0; state < stateCount; state++) {
        for (let t = offset[state]; t < offset[state + 1]; t++) {
          write(`${states[state]} ${symbols[letter[t]]} ${states[target[t]]}\n`);
        }
      }
    },
  };
};
