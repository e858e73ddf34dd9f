import type { Write } from "../../formats/reader";
import { htmlLines, quotedLabel } from "./labels";
import type { Arrow, Picture, PictureNode } from "./picture";

/** A longer name gets an ellipse, since a circle around it would be huge. */
const LONGEST_IN_CIRCLE = 3;

const ACCENT = '"#c2410c"';
const TINT = '"#ffedd5"';
const HIGHLIGHT = `color=${ACCENT}, penwidth=2`;
const PREAMBLE = `digraph {
  graph [rankdir=LR, fontname=Helvetica, fontsize=13, labelloc=t, nodesep=0.35, ranksep=0.35, pad=0.15];
  node [fontname=Helvetica, fontsize=12, shape=circle, margin=0.04, width=0.45, height=0.45];
  edge [fontname=Helvetica, fontsize=11, arrowsize=0.75];
`;

function boxAttributes({ name, shape, details = [], highlight }: PictureNode): string {
  const block = (lines: readonly string[]) =>
    `<HR/><TR><TD ALIGN="LEFT" BALIGN="LEFT">${htmlLines(lines).join("<BR/>")}</TD></TR>`;
  const blocks = details.filter((lines) => lines.length > 0).map(block);
  const [font, frame] =
    shape === "note"
      ? ["I", 'COLOR="gray65" BGCOLOR="gray97"']
      : ["B", `STYLE="ROUNDED"${highlight ? ` COLOR=${ACCENT} BGCOLOR=${TINT}` : ""}`];
  const heading = `<TR><TD><${font}>${htmlLines([name]).join("<BR/>") || " "}</${font}></TD></TR>`;
  const table = `<TABLE ${frame} CELLBORDER="0" CELLSPACING="0" CELLPADDING="6">${heading}${blocks.join("")}</TABLE>`;
  return `label=<${table}>, shape=plain, fontsize=11`;
}

function nodeAttributes(node: PictureNode): string {
  const { name, shape, details, highlight } = node;
  if (details || shape === "note") return boxAttributes(node);
  let attributes = `label=${quotedLabel(name)}`;
  if (shape === "box") attributes += ', shape=box, margin="0.1,0.04", height=0.35';
  else if (name.length > LONGEST_IN_CIRCLE) attributes += ", shape=ellipse";
  if (shape === "double") attributes += ", peripheries=2";
  return highlight ? `${attributes}, ${HIGHLIGHT}, style=filled, fillcolor=${TINT}` : attributes;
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
