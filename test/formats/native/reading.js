import { readNative } from "../../../src/formats/native/read";
import { located, SourceError } from "../../../src/util/diagnostic";
import { Source } from "../../../src/util/source";

export const read = (text, options = {}) => readNative(new Source("model.yaml", text), options).model;

/** Each error or warning as `line:column message (hint)`. */
export function findings(text, options = {}) {
  const source = new Source("model.yaml", text);
  let diagnostics;
  try {
    ({ diagnostics } = readNative(source, options));
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
    diagnostics = error.findings;
  }
  return located(source, diagnostics).map(
    ({ line, column, message, hint }) => `${line}:${column} ${message}${hint ? ` (${hint})` : ""}`,
  );
}

export const textsOf = (constants) => constants.values.toArray().map(String);

/** A matrix without parallel arcs as `2 5; 3 eps`. */
export function shown({ from, to, weight }, height, width = height) {
  const rows = Array.from({ length: height }, () => new Array(width).fill("eps"));
  for (const [arc, text] of textsOf(weight).entries()) rows[to[arc]][from[arc]] = text;
  return rows.map((row) => row.join(" ")).join("; ");
}
