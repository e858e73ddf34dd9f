import type { Source } from "../base/source";
import type { FormatName } from "./read";

const ENDINGS: readonly (readonly [RegExp, FormatName])[] = [
  [/\.ya?ml$/i, "yaml"],
  [/\.json$/i, "json"],
  [/\.xml$/i, "sdf3"],
  [/\.mpm$/i, "mpm"],
  [/\.teg$/i, "teg"],
  [/\.(?:d|dimacs)$/i, "dimacs"],
  [/\.(?:att|fst\.txt)$/i, "att"],
  [/\.mata$/i, "mata"],
  [/\.(?:timbuk|tmb)$/i, "timbuk"],
  [/\.[ct]sv$/i, "csv"],
];

/** How the first line that is no comment begins. */
const OPENINGS: readonly (readonly [RegExp, FormatName])[] = [
  [/^<[?!\w]/, "sdf3"],
  [/^(?:max-plus\s+model\b|\/\*)/, "mpm"],
  [/^TimedEventGraph\b/, "teg"],
  [/^p\s+\S.*\s\d+\s+\d+$/, "dimacs"],
  [/^@[A-Z]/, "mata"],
  [/^Ops(?:\s|$)/, "timbuk"],
  [/^\d+(?:\s+\d+(?:\s+\S+){1,3}|\s+[^\s,;:]+)?$/, "att"],
];

const NUMBERS = /^(?:[-+−.\deε\s]|eps|inf(?:inity)?)+$/i;
const HEAD_BYTES = 65536;
const COMMENT = /^(?:#|\/\/|c(?:\s(?!\s*:)|$))/;
/** A YAML or JSON document has a key or a bracket near its start. */
const NATIVE = /^(?:[{[]|---|%YAML)|:(?:\s|$)/;

/** Rows of numbers that make a square, or are longer than any line of OpenFst's. An automaton has shorter ones too. */
function isBareMatrix(lines: readonly string[]): boolean {
  const widthOf = (line: string) => line.split(/\s+/).length;
  const width = widthOf(lines[0]);
  const isSquare = width > 1 && width === lines.length && lines.every((line) => widthOf(line) === width);
  return (isSquare || width > 5) && lines.every((line) => NUMBERS.test(line));
}

/** The format that a file's name shows, or else its first lines. When in doubt, it is maha's own. */
export function detectFormat({ name, bytes }: Source): FormatName {
  const named = ENDINGS.find(([ending]) => ending.test(name));
  if (named) return named[1];
  const lines = bytes
    .toString("utf8", 0, HEAD_BYTES)
    .split("\n")
    .map((line) => line.trim())
    .filter((line) => line !== "" && !COMMENT.test(line));
  if (lines.length === 0) return "yaml";
  if (isBareMatrix(lines)) return "csv";
  const opened = OPENINGS.find(([opening]) => opening.test(lines[0]));
  if (opened) return opened[1];
  const isSheet = !lines.slice(0, 3).some((line) => NATIVE.test(line)) && lines.some((line) => /[,;\t]/.test(line));
  return isSheet ? "csv" : "yaml";
}
