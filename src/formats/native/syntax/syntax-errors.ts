import type { YAMLError } from "yaml";
import { LIMITS } from "../../../util/limits";
import type { Problems } from "../../common/problems";

type Explanation = readonly [message: string, hint?: string];

const INDENT_HINT = "indent the entries of one list or map alike, and those inside them further";

export const NO_BREAK_SPACE: Explanation = [
  "this line has a no-break space, which YAML does not count as a space",
  "it comes from copying out of a web page or PDF; type the spaces again",
];

const BY_CODE: Partial<Record<YAMLError["code"], Explanation>> = {
  TAB_AS_INDENT: ["a tab is used to indent", "YAML indents with spaces only"],
  RESOURCE_EXHAUSTION: [`the file is nested past the limit of ${LIMITS.nesting} levels`],
  MULTIPLE_DOCS: ["a second document starts here", "keep one model in each file"],
  BLOCK_AS_IMPLICIT_KEY: [
    "a key starts inside another value",
    "check the indentation of this line and the next, and put text that holds a colon in quotes",
  ],
  MULTILINE_IMPLICIT_KEY: ["a key runs over several lines", "write key: value, with a space after the colon"],
  BAD_DQ_ESCAPE: ["this is no escape", "inside double quotes, write a backslash as \\\\"],
};

const lineStartOf = (text: string, offset: number) => (offset > 0 ? text.lastIndexOf("\n", offset - 1) + 1 : 0);

/** The innermost bracket that is still open at `offset`, if the package says that one is. */
function openBracket(text: string, { message, pos: [offset] }: YAMLError): number | undefined {
  if (!/^Flow .* end with a/.test(message)) return undefined;
  const open: number[] = [];
  for (const { 0: token, index } of text.slice(0, offset).matchAll(/"[^"\n]*"|\s#.*|[[\]{}]/g)) {
    if (token === "[" || token === "{") open.push(index);
    else if (token === (text[open[open.length - 1]] === "[" ? "]" : "}")) open.pop();
  }
  return open.pop();
}

/** The error in a user's terms, where its line shows a common slip. */
function explain({ code, message }: YAMLError, line: string): Explanation {
  if (/\{.*\b(?:letter|mode|choice)\s+(?:not\s+)?in\s*\[/.test(line)) {
    return ["inside { }, YAML takes the [ of a condition for a list", "put the whole condition in quotes"];
  }
  if (/[{[].*[\p{L}_]\w*\[[^\]]*\]/u.test(line.replace(/"[^"]*"/g, "")) && /^[^#]*(?::|-) +[{[]/.test(line)) {
    return [
      "inside { } or [ ], YAML takes the [ of an index for a list",
      'put the name or formula in quotes, as in "m[i]"',
    ];
  }
  if (/^ *\t/.test(line) && code !== "MISSING_CHAR") return BY_CODE.TAB_AS_INDENT as Explanation;
  if (line.startsWith("```")) return ["a Markdown fence is left in the file", "remove the lines with ```"];
  if (/\]'/.test(line) && !/'.*\]'/.test(line)) return ["a transposition is not read", "paste the transposed matrix"];
  if (/^\s*\/[/*]|\][ ;]*%/.test(line)) return ["this is not how a comment is written", "start it with #"];
  if (/(?:^ *|[:-])\u00a0/.test(line)) return NO_BREAK_SPACE;
  if (/^(?:<{7}|={7}|>{7})/.test(line)) return ["a merge conflict is left in the file", "resolve it"];
  if (/^Unexpected , in flow/.test(message))
    return ["an empty item is ambiguous", "write eps for −∞, or drop the comma"];
  if (/[[,] *- /.test(line))
    return ["a dash stands on its own inside brackets", "write eps for −∞, or join the sign to its number"];
  if (/^Unexpected .* (?:at node end|token in YAML stream)/.test(message)) {
    return [
      "this follows a value that has already ended",
      "check the brackets and indentation, or put the value in quotes",
    ];
  }
  const known = BY_CODE[code];
  if (known) return known;
  const text = message[0].toLowerCase() + message.slice(1);
  if (code === "BAD_INDENT") return [text, INDENT_HINT];
  return [text, /implicit map keys/i.test(message) ? "write key: value, with a space after the colon" : undefined];
}

/**
 * Reports the first of the package's errors on each line. It leaves out those on lines before the offset
 * `understood`, which are about pasted matrices that the fast route takes.
 */
export function reportSyntaxErrors(
  text: string,
  errors: readonly YAMLError[],
  understood: number,
  problems: Problems,
): void {
  const start = lineStartOf(text, understood);
  const later = errors.filter(({ pos }) => pos[1] >= start);
  const lines = new Set<number>();
  for (const error of later.length > 0 ? later : errors) {
    const bracket = lines.size === 0 ? openBracket(text, error) : undefined;
    if (bracket !== undefined) {
      problems.error(bracket, "SYNTAX", `this ${text[bracket]} is not closed`, "add the closing bracket");
      return;
    }
    const offset = Math.min(error.pos[0], text.length);
    const lineStart = lineStartOf(text, offset);
    if (lines.has(lineStart)) continue;
    lines.add(lineStart);
    const line = text.slice(lineStart, lineStart + 500).split("\n")[0];
    const place = offset === lineStart ? offset + line.search(/[^ ]|$/) : offset;
    problems.error(place, "SYNTAX", ...explain(error, line));
  }
}
