import { LIMITS } from "../../../util/limits";
import { quoted } from "../../../util/text";
import { type Problems, refuse } from "../../common/problems";
import { type Document, LIST, MAP, Node, PLAIN } from "./document";
import { parseFullYaml } from "./full-yaml";
import { checkNesting } from "./growth";
import { withPastesMended } from "./pasted";
import { ScanFailure } from "./scalars";
import { scan } from "./scan";
import { NO_BREAK_SPACE } from "./syntax-errors";

/** The `yaml` package takes several hundred bytes for each one of a file, so it cannot explain a large one. */
function refuseLargeFile(text: string, offset: number): never {
  if (text[offset] === "\t") refuse(offset, "SYNTAX", "a tab stands where YAML needs spaces", "replace it");
  const limit = `past the limit of ${LIMITS.fullYamlBytes / 2 ** 20} MB, rare forms of YAML such as ? keys are not read`;
  const message = offset < text.length ? "the syntax is broken at or just before this place" : "the file is cut off";
  return refuse(offset, "SYNTAX", message, `check the brackets, commas, quotes and indentation; ${limit}`);
}

function scanned(text: string): Document | ScanFailure {
  try {
    return scan(text);
  } catch (error) {
    if (error instanceof ScanFailure) return error;
    throw error;
  }
}

function parse(text: string, problems: Problems): Document {
  const result = scanned(text);
  if (!(result instanceof ScanFailure)) return result;
  const mended = withPastesMended(text);
  const retried = mended === text ? result : scanned(mended);
  if (!(retried instanceof ScanFailure)) return retried;
  if (text.length > LIMITS.fullYamlBytes) refuseLargeFile(text, result.offset);
  return parseFullYaml(text, result.offset, problems);
}

const openBrackets = (text: string) => text.split("(").length - text.split(")").length;

/** The places of the calls in `collection` that YAML has split: of `{x: max(a, b)}` it makes `x: max(a` and `b)`. */
function splitCalls(collection: Node): (readonly [start: number, end: number])[] {
  const calls: [number, number][] = [];
  let [start, open] = [-1, 0];
  collection.each((part) => {
    if (part.style !== PLAIN || (start < 0 && !/\b(?:max|min|lag)\s*\(/.test(part.text))) return;
    open += openBrackets(part.text);
    if (start < 0 && open > 0) start = part.start;
    if (open > 0) return;
    if (start >= 0 && part.end > start) calls.push([start, part.end]);
    [start, open] = [-1, 0];
  });
  return calls;
}

/**
 * Reports the split calls, and gives the text with full-width commas in them, which expressions take and YAML does
 * not. Parsed again, it shows the file's other errors at their true places.
 */
function withCallsJoined(document: Document, problems: Problems): string {
  const { text } = document;
  const calls = new Map<number, number>();
  for (let id = 0; id < document.size; id++) {
    const node = new Node(document, id);
    // In MATLAB's `[max(a, b) 1; 2 3]` the commas are read from the text, and do no harm.
    if (!node.isBracketed || (node.isList && node.items.some((item) => item.text.includes(";")))) continue;
    for (const [start, end] of splitCalls(node)) {
      const hint = `put it in quotes: ${quoted(text.slice(start, end))}`;
      problems.error(start, "SPLIT_EXPRESSION", "inside { } or [ ], YAML splits this expression at its comma", hint);
      calls.set(start, end);
    }
  }
  let joined = text;
  for (const [start, end] of calls) {
    joined = joined.slice(0, start) + text.slice(start, end).replaceAll(",", "，") + joined.slice(end);
  }
  return joined;
}

function checkKeys(map: Node, problems: Problems): void {
  const seen = new Set<string>();
  map.eachEntry((key) => {
    const { text } = key;
    if (!key.isScalar || key.isEmpty) {
      refuse(key, "SYNTAX", "a key must be a name", "put a name that holds brackets in quotes");
    } else if (text === "<<" && key.style === PLAIN) {
      const hint = "dynamics at top level are defaults for every mode, and an alias may stand for a whole value";
      refuse(key, "SYNTAX", "YAML's merge key << is not supported", hint);
    } else if (key.style === PLAIN && text.startsWith("\u00a0")) {
      refuse(key, "SYNTAX", ...NO_BREAK_SPACE);
    } else if (seen.has(text)) {
      problems.error(key, "DUPLICATE_KEY", `the key ${quoted(text)} is given twice`, "remove or rename one of them");
    }
    seen.add(text);
  });
}

/** The tree of a YAML or JSON text, with its faults of syntax reported. */
export function parseDocument(text: string, problems: Problems): Node {
  let document = parse(text, problems);
  const joined = text.includes("(") ? withCallsJoined(document, problems) : text;
  if (joined !== text) document = parse(joined, problems);
  // Aliases can nest deeper than the text does.
  const openUntil: number[] = [];
  for (let id = 0; id < document.size; id++) {
    if (document.styleOf(id) < LIST) continue;
    while (openUntil.length > 0 && openUntil[openUntil.length - 1] <= id) openUntil.pop();
    checkNesting(openUntil.push(document.after(id)), document.starts[id]);
    if (document.styleOf(id) === MAP) checkKeys(new Node(document, id), problems);
  }
  return document.root;
}
