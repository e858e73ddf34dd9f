/** A file with tasks or repetition as it was written, so that it can be written again in the user's own terms. */

import { FORMAT_VERSION, type Model } from "../../model/model";
import type { MatrixText } from "../matrix/text";
import { Grid, Lines, Numeral, Section, type Node as Written } from "../write/document";
import { cellsOf, rowsOf } from "./grid";
import type { ParameterText } from "./parameters";
import { type Node, PLAIN } from "./syntax/document";

const DECIMAL = /^(?!-0$)-?(?:0|[1-9]\d*)(?:\.\d*[1-9])?$/;
const MATRICES = new Set(["A", "A0", "B", "C", "D"]);

const DOCUMENTS = new WeakMap<Model, () => Section>();

const scalarOf = (text: string) => (DECIMAL.test(text) ? new Numeral(text) : text);

const parameterOf = (text: ParameterText): Written => {
  if (typeof text === "string") return scalarOf(text);
  return text.some((item) => typeof item !== "string") ? Lines.of(text.map(parameterOf)) : text.map(parameterOf);
};

/** `value` gives the value under a key. */
const mapOf = (node: Node, value: (node: Node, key: string) => Written): Map<string, Written> =>
  new (node.isBracketed ? Map : Section)(
    node.entries.map((entry) => [entry.key.text, value(entry.value, entry.key.text)]),
  );

const listOf = (node: Node, item: (node: Node) => Written): Written =>
  node.document.isFlatList(node.id) ? node.items.map(item) : Lines.of(node.items.map(item));

function copyOf(node: Node): Written {
  if (node.isMap) return mapOf(node, copyOf);
  if (node.isList) return listOf(node, copyOf);
  return node.style === PLAIN && /^(?:true|false)$/.test(node.text) ? node.text === "true" : scalarOf(node.text);
}

/** A labelled matrix in one line of LaTeX, whose cells may be any expression. */
function borderedText({ rows, rowNames, columnNames }: MatrixText): string {
  const header = rows[0].items.map((_, j) => columnNames?.[j].text ?? j + 1);
  const body = rows.map((row, i) => [rowNames?.[i].text ?? i + 1, ...row.items.map(({ text }) => text)]);
  return `\\bordermatrix{${[["", ...header], ...body].map((cells) => cells.join(" & ")).join(" \\cr ")}}`;
}

/** Pasted rows mean what they do only as they were typed, so they are written as lists, unless they have labels. */
function matrixOf(node: Node): Written {
  if (node.isMap) return copyOf(node);
  const matrix = rowsOf(node);
  if (matrix.rowNames || matrix.columnNames) return borderedText(matrix);
  return matrix.rows.length > 0 ? new Grid(matrix.rows.map((row) => row.items.map(({ text }) => scalarOf(text)))) : [];
}

function startOf(node: Node): Written {
  if (node.isList) return listOf(node, startOf);
  const isPasted = (state: Node) => !state.isMap && !/^\s*(?:all|any)\s*$/i.test(state.text);
  return mapOf(node, (value, key) => (key === "state" && isPasted(value) ? cellsOf(value).map(copyOf) : copyOf(value)));
}

/** A mode, a term of `min`, or an input. */
const partOf = (node: Node): Written => (node.isNull ? new Map() : mapOf(node, valueUnder));

function valueUnder(node: Node, key: string): Written {
  if (MATRICES.has(key)) return matrixOf(node);
  if (key === "min") return listOf(node, partOf);
  if (key === "initial") return startOf(node);
  if (key === "resources" && node.isMap) return mapOf(node, (capacity) => (capacity.isNull ? 1 : copyOf(capacity)));
  return (key === "modes" || key === "inputs") && node.isMap ? mapOf(node, partOf) : copyOf(node);
}

/** Remembers that `model`, a system, is what `root` says with `parameters` for its own. */
export function keepNotation(model: Model, root: Node, parameters: ReadonlyMap<string, ParameterText>): void {
  DOCUMENTS.set(model, () => {
    const document = new Section([
      ["kind", model.kind],
      ["version", FORMAT_VERSION],
    ]);
    for (const { key, value } of root.entries) {
      if (document.has(key.text) || value.isNull) continue;
      const texts =
        key.text === "parameters" && Array.from(parameters, ([name, text]) => [name, parameterOf(text)] as const);
      document.set(key.text, texts ? new Section(texts) : valueUnder(value, key.text));
    }
    return document;
  });
}

/** The document in the user's own terms, if `model` is just what one with tasks or repetition was read as. */
export const notationOf = (model: Model): Section | undefined => DOCUMENTS.get(model)?.();
