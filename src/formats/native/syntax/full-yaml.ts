/** The slow route: all of YAML, and its syntax errors, through the `yaml` package. */
import { CST, isAlias, isMap, isScalar, isSeq, Lexer, type ParsedNode, parseDocument, type Scalar } from "yaml";
import { quoted } from "../../../util/text";
import { abandon, type Problems, refuse } from "../../common/problems";
import { BLOCK, Document, EMPTY, LIST, MAP, PLAIN, QUOTED } from "./document";
import { Anchors, checkNesting } from "./growth";
import { reportSyntaxErrors } from "./syntax-errors";

/** Tags that say no more than the text does. Any other could change what a value means. */
const HARMLESS_TAG = /^tag:yaml\.org,2002:(?:str|int|float|bool|null|seq|map|python\/tuple)$/;

class Converter {
  readonly document: Document;
  readonly #anchors: Anchors;

  constructor(readonly text: string) {
    this.document = new Document(text);
    this.#anchors = new Anchors(this.document);
  }

  /** `near` is the place of a value that was left out. */
  add(node: ParsedNode | null, near: number, depth: number): void {
    if (!node) {
      this.document.add(EMPTY, near);
    } else if (isAlias(node)) {
      if (this.#anchors.copy(node.source, node.range[0])) return;
      const hint = "an anchor must end before its alias; put text that starts with * in quotes";
      refuse(node.range[0], "SYNTAX", `there is no anchor ${quoted(`&${node.source}`)} for this alias`, hint);
    } else if (node.tag && !HARMLESS_TAG.test(node.tag)) {
      const hint = node.tag.includes("python")
        ? "in Python, convert with float() or .tolist() first"
        : "YAML takes a leading ! for a tag; in a condition write not, and put a name in quotes";
      refuse(node.range[0], "SYNTAX", `the tag ${quoted(node.tag)} is not supported`, hint);
    } else if (node.anchor) {
      this.#anchors.define(node.anchor, () => this.#content(node, depth));
    } else {
      this.#content(node, depth);
    }
  }

  #content(node: ParsedNode, depth: number): void {
    if (isScalar(node)) {
      this.#scalar(node);
      return;
    }
    checkNesting(depth + 1, node.range[0]);
    const id = this.document.add(isMap(node) ? MAP : LIST, node.range[0]);
    if (isSeq(node)) for (const item of node.items) this.add(item, node.range[0], depth + 1);
    for (const { key, value } of isMap(node) ? node.items : []) {
      this.add(key, node.range[0], depth + 1);
      this.add(value, key?.range[1] ?? node.range[0], depth + 1);
    }
    this.document.close(id);
  }

  #scalar({ type, range: [start, end], source }: Scalar.Parsed): void {
    const { document } = this;
    let id: number;
    if (type === "QUOTE_DOUBLE" || type === "QUOTE_SINGLE") id = document.add(QUOTED, start + 1, end - 1);
    else if (type === "PLAIN" || !type) id = document.add(source ? PLAIN : EMPTY, start, end);
    else id = document.add(BLOCK, this.text.indexOf("\n", start) + 1 || end, end);
    if (document.textOf(id) !== source) document.rewrite(id, source);
  }
}

/** The package recurses, so deep nesting is refused before it parses. */
function checkDepth(text: string): void {
  let [offset, brackets, markers] = [0, 0, 0];
  for (const token of new Lexer().lex(text)) {
    const type = CST.tokenType(token);
    if (type === "flow-seq-start" || type === "flow-map-start") brackets++;
    else if (type === "flow-seq-end" || type === "flow-map-end") brackets--;
    else if (type === "flow-error-end") brackets = 0;
    else if (type === "newline" || type === "comma") markers = 0;
    else if (type === "seq-item-ind" || type === "explicit-key-ind" || type === "map-value-ind") markers++;
    checkNesting(Math.max(brackets, markers), offset);
    if (type !== "scalar" && type !== "doc-mode" && type !== "flow-error-end") offset += token.length;
  }
}

/** Each fault becomes an `Error`, and the stacks of a million of them would take a gigabyte. */
function parseWithoutStacks(text: string) {
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  try {
    return parseDocument(text, { schema: "failsafe", uniqueKeys: false, prettyErrors: false });
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
}

/** Parses any YAML. `understood` is the offset up to which the fast route found nothing wrong. */
export function parseFullYaml(text: string, understood: number, problems: Problems): Document {
  checkDepth(text);
  const { contents, errors } = parseWithoutStacks(text);
  if (errors.length > 0) {
    reportSyntaxErrors(text, errors, understood, problems);
    abandon();
  }
  const converter = new Converter(text);
  converter.add(contents, 0, 0);
  return converter.document;
}
