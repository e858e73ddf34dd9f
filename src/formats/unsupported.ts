/** Names the text formats that are not read, so that their refusal says what the file is. */
import type { FileKind } from "../util/binary-files";
import { SourceError } from "../util/diagnostic";
import type { Head } from "./head";

const AS_ARCS = "list its arcs in a CSV file with the columns from, to, time and tokens";
const AS_NFA = "write it as a model of kind nfa; maha init nfa prints one to start from";
const AS_CSV = "save the sheet as CSV";

/** Each has its pattern for the file's content, from the first line that is no comment. */
const foreignKinds = (): readonly (readonly [opening: RegExp, what: string, hint: string])[] => [
  [/^(?:strict\s+)?(?:di)?graph\b\s*(?:"[^"]*"|\w+)?\s*\{/i, "a graph in Graphviz's DOT", AS_ARCS],
  [
    /^\{(?=[\s\S]*"nets"\s*:)(?=[\s\S]*"(?:revision|places)"\s*:)/,
    "TimedPetriNetEditor's JSON",
    "export it from the editor as a timed event graph (.teg)",
  ],
  [/^\{(?=[\s\S]*"nodes"\s*:)(?=[\s\S]*"(?:links|edges)"\s*:)/, "a graph in node-link JSON", AS_ARCS],
  [
    /^\{\s*"(?:cells"\s*:\s*\[\s*\{\s*"(?:cell_type|attachments)|nbformat)"/,
    "a Jupyter notebook",
    "copy the matrix into a text file",
  ],
  [/^dataflow\s+graph\b/, "cmlib's dataflow graph", "turn it into SDF3's XML with cmlib's operation converttosdfx"],
  [/^finite\s+state\s+automaton\b/, "cmlib's automaton", AS_NFA],
  [/^markov\s+chain\b/, "cmlib's Markov chain", "maha takes the chances of letters as an option of analyze"],
  [/^HOA:\s*v\d/, "an automaton on infinite words in the format HOA", "maha reads automata on finite words"],
  [/^des\s*\(\s*\d+\s*,/, "a transition system in Aldebaran's format", AS_NFA],
  [/^(?:Creator\s+".*\n)?graph\s*\[/, "a graph in GML", AS_ARCS],
  [/^\*(?:Vertices\s+\d|Network\b)/i, "a graph in Pajek's format", AS_ARCS],
  [/^(?:flowchart|graph)\s+(?:TB|TD|BT|LR|RL)\b|^stateDiagram/, "a Mermaid diagram", AS_ARCS],
  [/^(?:net\s+\S+\n)?(?:tr|pl)\s+\S+.*->/, "a Petri net in Tina's format", AS_ARCS],
  [/^\{\\rtf\d/, "a document in RTF", "save it as plain text"],
  [/^version https:\/\/git-lfs\b/, "a pointer of Git LFS", "fetch the file itself with git lfs pull"],
];

/** By the root element. */
const XML_KINDS: Readonly<Record<string, readonly [what: string, hint: string]>> = {
  pnml: ["a Petri net in PNML", `if it is an event graph, ${AS_ARCS}`],
  graphml: ["a graph in GraphML", AS_ARCS],
  gexf: ["a graph in GEXF", AS_ARCS],
  mxfile: ["a drawing of draw.io's", AS_ARCS],
  structure: ["an automaton of JFLAP's", AS_NFA],
  nta: ["a network of UPPAAL's timed automata", "write its timing as a model of kind smpl or maha"],
  workbook: ["an Excel workbook in XML", AS_CSV],
  "office:document": ["an OpenDocument file in XML", AS_CSV],
  html: ["a web page in HTML", "save the file that it shows, or its table as CSV"],
  svg: ["a picture in SVG", "give the model that it shows"],
};

function kindOf({ text, lines }: Head): FileKind | undefined {
  if (/^%%MatrixMarket/i.test(text)) {
    return { what: "a matrix in Matrix Market's format", hint: `save it as CSV with -inf for ε, or ${AS_ARCS}` };
  }
  if (/^# Created by Octave/.test(text) && /^# type: (?!matrix)|^# name:[\s\S]*^# name:/m.test(text)) {
    return { what: "a workspace that Octave saved", hint: "save only the matrix, by csvwrite" };
  }
  const content = lines.join("\n").replace(/^(?:\/\*[\s\S]*?\*\/\s*)+/, "");
  if (/^\s*["']?kind["']?\s*:|^\{[^{]*"kind"\s*:/m.test(content)) return undefined;
  const root = /^(?:<[?!](?:--[\s\S]*?--|[^>]*)>\s*)*<([\w:]+)/.exec(content)?.[1].toLowerCase() ?? "";
  const found = Object.hasOwn(XML_KINDS, root)
    ? XML_KINDS[root]
    : foreignKinds()
        .find(([opening]) => opening.test(content))
        ?.slice(1);
  return found && { what: found[0] as string, hint: found[1] as string };
}

/** Throws if the file is in a known format that is not read. */
export function refuseForeign(head: Head): void {
  const kind = kindOf(head);
  if (!kind) return;
  const message = `this is ${kind.what}, which maha does not read`;
  throw new SourceError(head.source, [{ severity: "error", code: "OTHER_FORMAT", message, hint: kind.hint }]);
}
