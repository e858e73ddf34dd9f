/** Finds the matrix in a piece of an interactive session, among its prompts and commands. */
import { looksLikeNumber } from "../common/number";
import { refuse } from "../common/problems";
import { blanked, type InFile, overwritten } from "./cells";

/** Those of Python, IPython, MATLAB, Octave, Scilab, Julia, Sage, Mathematica and R. */
export const PROMPT = /^[ \t]*(?:>>>?|-->|julia>|octave:\d+>|sage:|In ?\[\d+\]:=?|>(?= [A-Za-z]| *$))/m;
/** IPython's `Out[3]:`, and Mathematica's `Out[3]=` and `Out[3]//MatrixForm=`. */
export const RESULT_MARK = /^[ \t]*Out\[\d+\](?::|(?:\/\/\w+)?=)/m;
const CONTINUED = /(?<=\n)[ \t]*(?:\.\.\.+:?|[+>])(?= )/g;
/** A command that only shows a variable, or does nothing. */
const IDLE = /^\s*(?:[A-Za-z_][\w.]*|\w+\(\w+\))?[\s;]*$/;
/** Such a line cannot change a matrix. */
export const IMPORT = /^[ \t]*(?:import \w|from [\w.]+ import |using [A-Z]|library\().*/m;

/** Two operands with no operator between them. */
const SIDE_BY_SIDE = /[\w.ε∞⊤](?:\s+|\s*,\s*)[-+−]?[\w.ε∞⊤]/;

interface Span {
  readonly start: number;
  readonly end: number;
}

/** A command ends with the line on which its brackets are closed. */
function commandEnd(text: string, start: number): number {
  let [at, open] = [start, 0];
  for (; at < text.length && (open > 0 || text[at] !== "\n"); at++) {
    if ("([{".includes(text[at])) open++;
    else if (")]}".includes(text[at])) open--;
  }
  return at;
}

const valuesIn = (text: string): string[] => text.match(/[^\s,;[\]]+/g) ?? [];

/** Whether `command` is the first row of a matrix that goes on `below` it, as in `>> A = 1 2`. */
function isFirstRow(command: string, below: string): boolean {
  const [, assigned, row] = /^(\s*[A-Za-z_]\w*\s*=)?([^%#]*)/.exec(command) as RegExpExecArray;
  if (/^[^%#\n]*=/m.test(below) || row.includes("=")) return false;
  const cells = row.replace(/\([^()]*\)/g, "0");
  const values = valuesIn(cells);
  if (row.includes("[")) {
    const isEcho = valuesIn(below).join() === values.join();
    const goesOn = /^\s*\[[^[;\n]*\][\s,;]*$/.test(row) && /^\s*\[/.test(below);
    return goesOn && (assigned !== undefined || (values.every(looksLikeNumber) && !isEcho));
  }
  if (values.every(looksLikeNumber)) return values.length > (assigned ? 0 : 1);
  return SIDE_BY_SIDE.test(cells) && (assigned !== undefined || values.some(looksLikeNumber));
}

function commandsAndResults(text: string): [Span[], Span[]] {
  const [commands, results]: Span[][] = [[], []];
  const prompt = new RegExp(PROMPT, "gm");
  let start = 0;
  for (let match = prompt.exec(text); match; match = prompt.exec(text)) {
    results.push({ start, end: match.index });
    start = commandEnd(text, prompt.lastIndex);
    const rest = text.slice(start);
    const below = rest.slice(0, PROMPT.exec(rest)?.index);
    if (match[0].includes(">>") && isFirstRow(text.slice(prompt.lastIndex, start), below)) start += below.length;
    commands.push({ start: prompt.lastIndex, end: start });
    prompt.lastIndex = start;
  }
  return [commands, [...results, { start, end: text.length }]];
}

/** `text` with all but the matrix blanked. That is the one result, or else the one command that does something. */
export function withoutSession(session: string, inFile: InFile): string {
  if (!/>|\bOut\[|\bIn ?\[|sage:/.test(session)) return session;
  const text = overwritten(session, new RegExp(RESULT_MARK, "gm"));
  if (!PROMPT.test(text)) return text;
  const textOf = ({ start, end }: Span) => text.slice(start, end);
  const [commands, results] = commandsAndResults(text);
  const printed = results.filter((span) => /^[ \t]*[^\s#%]/m.test(textOf(span)));
  const typed = commands.filter((span) => !IDLE.test(textOf(span)) && !IMPORT.test(textOf(span)));
  const [matrix = { start: 0, end: 0 }, ...others] = printed.length > 0 ? printed : typed;
  const other = others.find((span) => textOf(span).trim() !== textOf(matrix).trim());
  if (other) {
    const what = printed.length > 0 ? "result" : "statement";
    const at = inFile(other.start + textOf(other).search(/\S/));
    refuse(at, "MATRIX_TEXT", `a second ${what} stands here, and scripts are not read`, "keep only the matrix");
  }
  const kept = printed.length > 0 ? textOf(matrix) : overwritten(textOf(matrix), CONTINUED);
  return blanked(text.slice(0, matrix.start)) + kept;
}
