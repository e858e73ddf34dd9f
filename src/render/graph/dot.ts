import { shortened } from "../../base/text";
import type { Write } from "../../formats/reader";
import { xmlSafe } from "../xml";
import { type Arrow, type Label, linesOf, type Picture, type PictureNode } from "./picture";

/** Graphviz reads no string of more than 16 kB, and a label of that size would show nothing anyway. */
const LONGEST_LINE = 200;
const MOST_LINES = 40;
const LONGEST_LABEL = 3000;
/** A longer name gets an ellipse, since a circle around it would be huge. */
const LONGEST_IN_CIRCLE = 3;

const ACCENT = '"#c2410c"';
const HIGHLIGHT = `color=${ACCENT}, penwidth=2`;
const PREAMBLE = `digraph {
  graph [rankdir=LR, fontname=Helvetica, fontsize=13, labelloc=t, nodesep=0.35, ranksep=0.35, pad=0.15];
  node [fontname=Helvetica, fontsize=12, shape=circle, margin=0.04, width=0.45, height=0.45];
  edge [fontname=Helvetica, fontsize=11, arrowsize=0.75];
`;

const ESCAPES: Readonly<Record<string, string>> = {
  "\\": "\\\\",
  "&": "&amp;",
  '"': "&quot;",
  "<": "&lt;",
  ">": "&gt;",
  "]": "&#93;",
};

/** One line of text for a label of either kind: Graphviz expands both backslashes and entities in both. */
const escaped = (line: string): string =>
  /^[\w .,|+-]{0,200}$/.test(line)
    ? line
    : shortened(xmlSafe(line), LONGEST_LINE).replace(/[\\&"<>\]]|\p{Surrogate}/gu, (c) => ESCAPES[c] ?? "");

/** The escaped lines that fit in one label, and a last one that counts the rest. */
function fitting(lines: readonly string[]): string[] {
  const shown: string[] = [];
  for (let length = 0; shown.length < lines.length; length += (shown.at(-1) as string).length) {
    if (shown.length === MOST_LINES || length > LONGEST_LABEL)
      return [...shown, `… ${lines.length - shown.length} more`];
    shown.push(escaped(lines[shown.length]));
  }
  return shown;
}

const quotedLabel = (label: Label | undefined): string => `"${fitting(linesOf(label)).join("\\n")}"`;

function boxLabel(name: string, details: readonly (readonly string[])[]): string {
  const block = (lines: readonly string[]) =>
    `<HR/><TR><TD ALIGN="LEFT">${fitting(lines).join('<BR ALIGN="LEFT"/>')}<BR ALIGN="LEFT"/></TD></TR>`;
  const blocks = details.filter((lines) => lines.length > 0).map(block);
  const table = 'BORDER="1" STYLE="ROUNDED" CELLBORDER="0" CELLSPACING="0" CELLPADDING="6"';
  return `<<TABLE ${table}><TR><TD><B>${escaped(name) || " "}</B></TD></TR>${blocks.join("")}</TABLE>>`;
}

function nodeAttributes({ name, shape, details, highlight }: PictureNode): string {
  if (details) {
    const colour = highlight ? `, color=${ACCENT}, fontcolor=${ACCENT}` : "";
    return `label=${boxLabel(name, details)}, shape=plain, fontsize=11${colour}`;
  }
  let attributes = `label=${quotedLabel(name)}`;
  if (shape === "box") attributes += ', shape=box, margin="0.1,0.04", height=0.35';
  else if (name.length > LONGEST_IN_CIRCLE) attributes += ", shape=ellipse";
  if (shape === "double") attributes += ", peripheries=2";
  return highlight ? `${attributes}, ${HIGHLIGHT}, style=filled, fillcolor="#ffedd5"` : attributes;
}

function arrow(from: string, to: string, { label, highlight }: Arrow, dashed = false): string {
  const attributes = [];
  if (label?.length) attributes.push(`label=${quotedLabel(label)}`);
  if (dashed) attributes.push("style=dashed");
  if (highlight) attributes.push(`${HIGHLIGHT}, fontcolor=${ACCENT}`);
  return `  ${from} -> ${to}${attributes.length > 0 ? ` [${attributes.join(", ")}]` : ""};\n`;
}

function nodeStatements(node: PictureNode, position: number): string {
  const nowhere = (id: string) => `  ${id} [shape=point, style=invis, width=0.01];\n`;
  let text = `  n${position} [${nodeAttributes(node)}];\n`;
  if (node.initial) text += nowhere(`in${position}`) + arrow(`in${position}`, `n${position}`, node.initial);
  if (node.final) text += nowhere(`out${position}`) + arrow(`n${position}`, `out${position}`, node.final);
  return text;
}

/** Writes `picture` in Graphviz's language, piece by piece. Node i is called `ni`; names occur only in labels. */
export function writeDot({ title, clusters = [], nodes, edges }: Picture, write: Write): void {
  write(PREAMBLE);
  if (title?.length) write(`  label=${quotedLabel(title)};\n`);
  let position = 0;
  let cluster: number | undefined;
  const enter = (next: number | undefined) => {
    if (next === cluster) return;
    if (cluster !== undefined) write("  }\n");
    cluster = next;
    if (next === undefined) return;
    write(`  subgraph cluster${next} {\n  graph [label=${quotedLabel(clusters[next])}, fontsize=12, color=gray65];\n`);
  };
  for (const node of nodes) {
    enter(node.cluster);
    write(nodeStatements(node, position++));
  }
  enter(undefined);
  for (const edge of edges) write(arrow(`n${edge.from}`, `n${edge.to}`, edge, edge.dashed));
  write("}\n");
}
