import { LIMITS } from "../../../base/limits";
import { quoted } from "../../../base/text";
import { type Problems, refuse } from "../problems";
import { type Document, LIST, MAP, Node, PLAIN } from "./document";
import { parseFullYaml } from "./full-yaml";
import { checkNesting } from "./growth";
import { Unsure } from "./scalars";
import { scan } from "./scan";

function parse(text: string, problems: Problems): Document {
  try {
    return scan(text);
  } catch (error) {
    if (!(error instanceof Unsure)) throw error;
    if (text.length > LIMITS.fullYamlBytes) {
      const limit = `the limit of ${LIMITS.fullYamlBytes / 2 ** 20} MB`;
      const hint = `past ${limit}, a file may not use tags, directives, ? keys or YAML's own escapes`;
      refuse(
        error.offset,
        "SYNTAX",
        "the syntax is broken, or is a rare form of YAML, at or just before this place",
        hint,
      );
    }
    return parseFullYaml(text, error.offset, problems);
  }
}

const openBrackets = (text: string) => text.split("(").length - text.split(")").length;

/** Reports `{x: max(a, b)}`, of which YAML makes `x: max(a` and `b)`. */
function checkSplitCalls(collection: Node, problems: Problems): void {
  const { text } = collection.document;
  let start = -1;
  let open = 0;
  collection.each((part) => {
    if (part.style !== PLAIN || (start < 0 && !/\b(?:max|min|lag)\s*\(/.test(part.text))) return;
    open += openBrackets(part.text);
    if (start < 0 && open > 0) start = part.start;
    if (open > 0) return;
    if (start >= 0) {
      const hint = `put it in quotes: ${quoted(text.slice(start, part.end))}`;
      problems.error(start, "SPLIT_EXPRESSION", "inside { } or [ ], YAML splits this expression at its comma", hint);
      problems.mute(collection.start, part.end + 1);
    }
    [start, open] = [-1, 0];
  });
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
    } else if (seen.has(text)) {
      problems.error(key, "DUPLICATE_KEY", `the key ${quoted(text)} is given twice`, "remove or rename one of them");
    }
    seen.add(text);
  });
}

/** The tree of a YAML or JSON text, with its faults of syntax reported. */
export function parseDocument(text: string, problems: Problems): Node {
  const document = parse(text, problems);
  const hasCalls = text.includes("(");
  // Aliases can nest deeper than the text does.
  const openUntil: number[] = [];
  for (let id = 0; id < document.size; id++) {
    if (document.styleOf(id) < LIST) continue;
    while (openUntil.length > 0 && openUntil[openUntil.length - 1] <= id) openUntil.pop();
    checkNesting(openUntil.push(document.after(id)), document.starts[id]);
    const node = new Node(document, id);
    if (hasCalls && node.isBracketed) checkSplitCalls(node, problems);
    if (node.style === MAP) checkKeys(node, problems);
  }
  return document.root;
}
