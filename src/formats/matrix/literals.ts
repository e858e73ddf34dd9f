/** Turns the matrix literals of Python, Julia, Scilab, R and Mathematica into plain square brackets. */
import { refuse } from "../common/problems";
import { blanked, type InFile, overwritten } from "./cells";

/** Functions that make a matrix of their first argument. */
export const CONSTRUCTOR =
  /(?:(?:np|numpy|jnp|torch|sp|sympy|pd)\.)?(?:(?:as)?array|[Mm]atrix|tensor|DataFrame|MP|maxplus|#)(?=\(\s*[[({])/;
/** Julia's `Float32[1 2; 3 4]`. */
export const ELEMENT_TYPE = /\b(?:(?:Float|U?Int)\d*|Real|Any|MP|Rational\{\w+\})(?=\[)/;
/** Arguments after the rows that do not change their values. */
const KEYWORD = /,\s*(?:dtype|device|shape)=(?:\([\d, ]*\)|[\w.':"]+)/g;

/** Scilab's constants, where they cannot be the start of a comment of MATLAB's. */
const SCILAB_CONSTANTS: readonly (readonly [RegExp, string])[] = [
  [/(?<=[-+])%inf\b|%inf\b(?! +[a-z]{2})|%top\b(?=[^\n]{0,999}[;\]])/g, "∞"],
  [/(?<![\d.])%0(?=[\s,;\]])(?=[^\n]{0,999}[;\]])/g, "ε"],
  [/(?<![\d.])%1(?=[\s,;\]])(?=[^\n]{0,999}[;\]])/g, "0"],
];

export function withScilabValues(text: string): string {
  let plain = text;
  if (text.includes("%")) for (const [name, value] of SCILAB_CONSTANTS) plain = overwritten(plain, name, value);
  // Older versions print bars beside the rows, a point in every number, and a space after a minus.
  if (text.includes("!")) plain = plain.replace(/^([ \t]*)!(.*)!([ \t]*)$/gm, "$1 $2 $3");
  const isSpaced = plain.includes("- ") && !/(?<![\w.+-])\d+(?![\d.])/.test(plain.replace(/^ *column.*/gm, ""));
  return isSpaced ? plain.replace(/- (?<=^ ?- |\s\s- )(?=Inf|\d+\.)/gm, " -") : plain;
}

export function withMathematicaValues(text: string): string {
  if (!text.includes("Infinity")) return text;
  const signed = overwritten(text, /DirectedInfinity\[-1\]/g, "-∞");
  return overwritten(signed, /\\\[Infinity\]|DirectedInfinity\[1\]/g, "∞");
}

function withoutBraces(text: string): string {
  const bare = overwritten(text, /\(\*[^*]*\*\)|(?<=\n)>(?= )/g);
  const form = /^(\s*(?:MatrixForm|TableForm|Grid)\[)([^\]]*)\]/;
  return bare
    .replace(form, (_, head, rows) => `${blanked(head)}${rows} `)
    .replaceAll("{", "[")
    .replaceAll("}", "]");
}

/** Blanks the brackets of constructors, and makes square those of tuples and of R's `c` and `rbind`. */
function withoutCalls(text: string, inFile: InFile): string {
  const parts: string[] = [];
  /** For each open bracket: its position in `parts`, and its function or else whether it holds a list. */
  const open: { readonly part: number; readonly at: number; kind: "constructor" | "list" | "group" | "other" }[] = [];
  const mark = new RegExp(`(${CONSTRUCTOR.source})\\(|\\b(c|rbind)\\(|[%#].*|[(),[]`, "g");
  let done = 0;
  for (const { 0: found, 1: maker, 2: joiner, index } of text.matchAll(mark)) {
    const inner = open.at(-1);
    if (found === "," && inner?.kind === "group") inner.kind = "list";
    if (found === "[" && inner?.kind === "group") inner.kind = "constructor";
    if (found !== "(" && found !== ")" && !maker && !joiner) continue;
    parts.push(text.slice(done, index), found);
    done = index + found.length;
    if (found !== ")") {
      const kind = maker ? "constructor" : joiner ? "list" : /\w/.test(text[index - 1] ?? "") ? "other" : "group";
      open.push({ part: parts.length - 1, at: index, kind });
    } else if (open.pop() && (inner?.kind === "constructor" || inner?.kind === "list")) {
      const [left, right] = inner.kind === "list" ? "[]" : "  ";
      parts[inner.part] = left.padStart(parts[inner.part].length);
      parts[parts.length - 1] = right;
    }
  }
  const unclosed = open.find(({ kind }) => kind === "constructor");
  if (unclosed) refuse(inFile(unclosed.at), "MATRIX_TEXT", "the ( of this array is not closed");
  return parts.join("") + text.slice(done);
}

export function withSquareBrackets(text: string, inFile: InFile): string {
  const untyped = overwritten(text, new RegExp(ELEMENT_TYPE, "g"));
  const square = untyped.includes("{") ? withoutBraces(untyped) : untyped;
  return square.includes("(") ? withoutCalls(overwritten(square, KEYWORD), inFile) : square;
}
