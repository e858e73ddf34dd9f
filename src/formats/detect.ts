import type { Diagnostic } from "../util/diagnostic";
import type { Source } from "../util/source";
import { looksLikeNumber } from "./common/number";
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
  [/^sep=/i, "csv"],
  [/^(?:[A-Za-z_]\w*\s*=|(?:np\.|numpy\.)?(?:array|matrix)\(|\[|>>)/, "matrix"],
  [/^\d+(?:\s+\d+(?:\s+\S+){1,3}|\s+[^\s,;:]+)?$/, "att"],
];

const HEAD_BYTES = 65536;
const COMMENT = /^(?:#|\/\/|%(?:[\s%]|$)|c(?:\s(?!\s*[:=])|$))/;
/** A YAML or JSON document has a key or a brace near its start. */
const NATIVE = /^(?:\{|---|%YAML)|:(?:\s|$)/;
/** Such as `2 5; 3 3`. */
const ROWS_IN_LINE = /^[^\s;]+ [^;]+;/;
/** The most fields on a line of OpenFst's. */
const WIDEST_ARC = 5;

export interface Detected {
  readonly format: FormatName;
  /** A warning, if the content fits another format nearly as well. */
  readonly doubt?: Diagnostic;
}

const AUTOMATON_OR_MATRIX: Diagnostic = {
  severity: "warning",
  code: "GUESSED_FORMAT",
  message: "the file is read as OpenFst's text, but may be a matrix that lacks a cell or a row",
  hint: "say which with --from att or --from matrix",
};

/** In OpenFst's text, a state is a whole number, and a label is that or a name. */
const fitsOpenFst = ([state, target, label, ...rest]: readonly string[]): boolean =>
  rest.length + 3 <= WIDEST_ARC &&
  /^\d+(?: \d+ (?:\d+|e|eps|top))?$/.test(label ? `${state} ${target} ${label}` : state);

/** Rows of bare numbers are a matrix if they make a square or are not OpenFst's, and doubtful if they nearly do. */
function ofBareNumbers(lines: readonly string[]): Detected | undefined {
  const rows = lines.map((line) => line.split(/\s+/));
  const width = rows.reduce((widest, row) => Math.max(widest, row.length), 0);
  if (width < 2 || !rows.every((row) => row.every((cell) => cell === "e" || looksLikeNumber(cell)))) return undefined;
  const isSquare = width === rows.length && rows.every((row) => row.length === width);
  const isNearlySquare = Math.abs(width - rows.length) <= 1;
  if (isSquare || rows[0].length > WIDEST_ARC || (isNearlySquare && !rows.every(fitsOpenFst))) {
    return { format: lines.some((line) => line.includes("\t")) ? "csv" : "matrix" };
  }
  const lacksLittle = isNearlySquare && rows.length > 1 && rows.every((row) => row.length >= width - 1);
  return lacksLittle ? { format: "att", doubt: AUTOMATON_OR_MATRIX } : undefined;
}

/** The first lines, without blank ones and comments. */
function headOf({ bytes }: Source): string[] {
  const head = new TextDecoder().decode(bytes.subarray(0, HEAD_BYTES));
  const whole = bytes.length > HEAD_BYTES ? head.replace(/\s\S*$/, "") : head;
  const lines = whole.split("\n").map((line) => line.trim());
  return lines.filter((line) => line !== "" && !COMMENT.test(line));
}

/** The format that a file's name shows, or else its first lines. When in doubt, it is maha's own. */
export function detectFormat(source: Source): Detected {
  const named = ENDINGS.find(([ending]) => ending.test(source.name));
  if (named) return { format: named[1] };
  const lines = headOf(source);
  if (lines.length === 0) return { format: "yaml" };
  const bare = ofBareNumbers(lines);
  if (bare) return bare;
  const opened = OPENINGS.find(([opening]) => opening.test(lines[0]));
  if (opened) return { format: opened[1] };
  if (lines.length === 1 && ROWS_IN_LINE.test(lines[0]) && !NATIVE.test(lines[0])) return { format: "matrix" };
  const isSheet = !lines.slice(0, 3).some((line) => NATIVE.test(line)) && lines.some((line) => /[,;\t]/.test(line));
  return { format: isSheet ? "csv" : "yaml" };
}
