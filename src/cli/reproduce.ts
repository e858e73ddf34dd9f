/** Shell commands with which a user sees a counterexample for themselves. */

import { formatWord, jsonString, type Value, withoutIndices } from "../api/basics";
import type { Counterexample, Role } from "../api/verdict";
import { LONG_WORD, piecesOf } from "../render/long-word";
import { namesStream } from "./files";
import { assignments, type ModelOptions } from "./options";
import { shellCommand } from "./shell";

/** How a model was named on the command line. */
export interface Argument {
  /** Absent if it came through a pipe. */
  readonly path?: string;
  /** The options with which `simulate` reads the same model, such as `--set`. */
  readonly flags: readonly string[];
}

/** For the model at this `position` of a command. `simulate` would refuse a `--set` or `--buffer` of a name that it lacks. */
export function argumentOf(
  path: string | undefined,
  position: number,
  { parameters, channels = [] }: { readonly parameters: readonly string[]; readonly channels?: readonly string[] },
  options: ModelOptions,
): Argument {
  const own = (flag: string, given: readonly string[] | undefined, names: readonly string[]) =>
    Object.entries(assignments(flag, given)).flatMap(([name, value]) =>
      names.includes(flag === "--set" ? withoutIndices(name) : name) ? [flag, `${name}=${value}`] : [],
    );
  const symbols = options.symbols?.[position] ?? options.symbols?.[0];
  const valued = {
    "--round": options.round,
    "--from": options.from,
    "--symbols": symbols,
    "--timetable": options.timetable,
    "--period": options.period,
  };
  const flags = [
    ...own("--set", options.set, parameters),
    ...own("--buffer", options.buffer, channels),
    ...Object.entries(valued).flatMap(([flag, value]) => (value === undefined ? [] : [flag, String(value)])),
    ...(options.openLoop ? ["--open-loop"] : []),
  ];
  // A stream cannot be read again.
  return { path: path === undefined || path === "-" || namesStream(path) ? undefined : path, flags };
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
export function inputList(values: readonly Value[], { flags }: Argument): string {
  const distinct = values.every((value) => value.equals(values[0])) ? values.slice(0, 1) : values;
  return distinct.map((value) => (flags.includes("--round") ? value.toFraction() : value.toString())).join(",");
}

const modelWords = ({ path, flags }: Argument) => [path?.startsWith("-") ? `./${path}` : (path ?? "-"), ...flags];

/** The `maha simulate` command for `word`. Of a long one it shows just the last step, if that `isEnough`. */
export function simulateCommand(
  argument: Argument,
  word: readonly string[],
  letters: readonly string[],
  flags: readonly string[],
  isEnough = true,
): string {
  const simulate = ["maha", "simulate", ...modelWords(argument)];
  if (word.length <= LONG_WORD) return shellCommand([...simulate, "--word", formatWord(word, letters), ...flags]);
  const fromFile = shellCommand([...simulate, ...flags, ...(isEnough ? ["--last"] : []), "--word-file"]);
  return argument.path === undefined ? `${fromFile} <(${printer(word)})` : `${printer(word)} | ${fromFile} -`;
}

/**
 * The `maha simulate` command for one side, on as much of the word as that takes. A side that chooses its own
 * inputs gets `maha language --accepts`, or `maha info` if it lacks a letter.
 */
export function commandFor(found: Counterexample<Value>, role: Role, argument: Argument): string {
  const { steps, letters, freeInputs, forAllInputs, lacksLetter, severalRuns, needsExact } = found.outcomes[role];
  const model = modelWords(argument);
  if (forAllInputs) {
    if (lacksLetter !== undefined) return shellCommand(["maha", "info", ...model]);
    return shellCommand(["maha", "language", ...model, "--accepts", formatWord(found.word, letters)]);
  }
  const flags = [...found.inputs]
    .filter(([name]) => steps > 0 && freeInputs.includes(name))
    .flatMap(([name, values]) => ["--input", `${name}=${inputList(values.slice(0, steps), argument)}`]);
  if (severalRuns) flags.push("--all-runs");
  if (needsExact) flags.push("--exact");
  return simulateCommand(argument, found.word.slice(0, steps), letters, flags, found.step >= steps);
}
