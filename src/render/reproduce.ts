/** Shell commands with which a user sees a counterexample for themselves. */

import type { Question } from "../equivalence/question";
import type { Counterexample } from "../equivalence/replay";
import { roundsInDoubles, type View } from "../equivalence/views";
import type { Value } from "../numbers/value";
import { jsonString } from "../util/json";
import { formatWord } from "../util/word";
import { shellCommand } from "./shell";

/** How a model was named on the command line. */
export interface Argument {
  /** Absent if it came through a pipe. */
  readonly path?: string;
  /** The options with which `simulate` reads the same model, such as `--set`. */
  readonly flags: readonly string[];
}

/** A longer word is given in pieces, and only its last step is shown. */
export const LONG_WORD = 100;
const LONGEST_CYCLE = 200;

/** `letters`, repeated. */
export interface Piece {
  readonly letters: readonly string[];
  readonly times: number;
}

/** `word` as what comes before its longest repetition, that repetition, and the rest. O(letters · `LONGEST_CYCLE`). */
export function piecesOf(word: readonly string[]): Piece[] {
  let best = { start: 0, period: 0, times: 0 };
  const saving = ({ period, times }: typeof best) => period * (times - 1);
  for (let period = 1; period <= LONGEST_CYCLE && saving(best) < word.length / 2; period++) {
    for (let start = 0, end = period; end < word.length; start = ++end - period) {
      while (end < word.length && word[end] === word[end - period]) end++;
      const times = Math.floor((end - start) / period);
      if (period * (times - 1) > saving(best)) best = { start, period, times };
    }
  }
  const { start, period, times } = best;
  return [
    { letters: word.slice(0, start), times: 1 },
    { letters: word.slice(start, start + period), times },
    { letters: word.slice(start + period * times), times: 1 },
  ].filter(({ letters }) => letters.length > 0);
}

/** A shell command that prints the long `word` as a JSON list. */
function printer(word: readonly string[]): string {
  const print = (text: string) => shellCommand(["printf", "%s", text]);
  const parts = piecesOf(word.slice(0, -1)).map(({ letters, times }) => {
    const text = letters.map((letter) => `${jsonString(letter)},`).join("");
    return times === 1 ? print(text) : `${shellCommand(["yes", text])} | head -n ${times}`;
  });
  return `{ ${[print("["), ...parts, print(`${jsonString(word[word.length - 1])}]`)].join("; ")}; }`;
}

/** An input's values as `--input` takes them. One value stands for all steps, and `--round` spares fractions. */
function inputList(values: readonly Value[], { flags }: Argument): string {
  const distinct = values.every((value) => value.equals(values[0])) ? values.slice(0, 1) : values;
  return distinct.map((value) => (flags.includes("--round") ? value.toFraction() : value.toString())).join(",");
}

/**
 * The `maha simulate` command for one side, on as much of the word as that takes. A side that chooses its own
 * inputs gets `maha language --accepts`, or `maha info` if it lacks a letter.
 */
export function commandFor(question: Question, found: Counterexample, view: View, argument: Argument): string {
  const { trial, step } = found;
  const { side, run, playable } = view;
  const { path } = argument;
  const model = [path?.startsWith("-") ? `./${path}` : (path ?? "-"), ...argument.flags];
  const word = trial.word.slice(0, playable).map((letter) => question.letters[letter]);
  if (run.outputs.length === 0) {
    if (trial.word.some((letter) => side.letter[letter] < 0)) return shellCommand(["maha", "info", ...model]);
    const whole = trial.word.map((letter) => question.letters[letter]);
    return shellCommand(["maha", "language", ...model, "--accepts", formatWord(whole, side.machine.letters)]);
  }
  const flags = question.inputs.flatMap((name, i) => {
    const values = trial.inputs.slice(0, playable).map((inputs) => inputs[i]);
    return side.input[i] < 0 || playable === 0 ? [] : ["--input", `${name}=${inputList(values, argument)}`];
  });
  if (run.runs > 1) flags.push("--all-runs");
  if (roundsInDoubles(trial, view)) flags.push("--exact");
  const simulate = ["maha", "simulate", ...model];
  if (playable <= LONG_WORD)
    return shellCommand([...simulate, "--word", formatWord(word, side.machine.letters), ...flags]);
  const fromFile = shellCommand([...simulate, ...flags, ...(step < playable ? [] : ["--last"]), "--word-file"]);
  return path === undefined ? `${fromFile} <(${printer(word)})` : `${printer(word)} | ${fromFile} -`;
}
