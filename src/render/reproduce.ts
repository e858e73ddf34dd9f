/** Shell commands with which a user sees a counterexample for themselves. */
import type { Value } from "../algebra/value";
import { jsonString } from "../base/json";
import type { Question, Side } from "../compare/question";
import type { Counterexample, ShownRun } from "../compare/replay";
import { formatWord } from "../formats/word";
import { shellCommand } from "./shell";

/** How a model was named on the command line. */
export interface Argument {
  /** Absent for standard input. */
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

/** An input's values as `--input` takes them; one value stands for all steps. */
function inputList(values: readonly Value[]): string {
  return (values.every((value) => value.equals(values[0])) ? values.slice(0, 1) : values).join(",");
}

export interface Reproduction {
  readonly question: Question;
  readonly found: Counterexample;
  readonly side: Side;
  readonly run: ShownRun;
  readonly argument: Argument;
  /** Whether a simulation in doubles might round. */
  readonly exact: boolean;
}

/**
 * The `maha simulate` command for one side. It would refuse a letter that the side lacks, or an input outside its
 * range, so the word then ends before that step. A side that chooses its own inputs gets `maha language --accepts`.
 */
export function commandFor({ question, found, side, run, argument, exact }: Reproduction): string {
  const { trial, step } = found;
  const refusedAt = trial.word.findIndex((letter, k) => {
    return side.letter[letter] < 0 || (run.outOfRange !== undefined && k + 1 === run.blockedAt);
  });
  const word = trial.word.slice(0, refusedAt < 0 ? undefined : refusedAt).map((letter) => question.letters[letter]);
  const { path } = argument;
  const model = [path?.startsWith("-") ? `./${path}` : (path ?? "-"), ...argument.flags];
  if (run.outputs.length === 0) {
    const whole = trial.word.map((letter) => question.letters[letter]);
    return shellCommand(["maha", "language", ...model, "--accepts", formatWord(whole, side.machine.letters)]);
  }
  const flags = question.inputs.flatMap((name, i) => {
    if (side.input[i] < 0 || word.length === 0) return [];
    return ["--input", `${name}=${inputList(trial.inputs.slice(0, word.length).map((values) => values[i]))}`];
  });
  if (run.runs > 1) flags.push("--all-runs");
  if (exact) flags.push("--exact");
  const simulate = (...source: string[]) => shellCommand(["maha", "simulate", ...model, ...flags, ...source]);
  if (word.length <= LONG_WORD) {
    return shellCommand(["maha", "simulate", ...model, "--word", formatWord(word, side.machine.letters), ...flags]);
  }
  if (step >= word.length) flags.push("--last");
  return path === undefined
    ? `${simulate("--word-file")} <(${printer(word)})`
    : `${printer(word)} | ${simulate("--word-file", "-")}`;
}
