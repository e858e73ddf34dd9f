import type { Arrow, Card, Picture, PictureNode } from "../../api/draw";
import type { Write } from "../../util/write";
import { htmlLines, linesOf, quotedLabel } from "./labels";

/** A longer name gets an ellipse, since a circle around it would be huge. */
const LONGEST_IN_CIRCLE = 3;

const ACCENT = '"#c2410c"';
const TINT = '"#ffedd5"';
const HIGHLIGHT = `color=${ACCENT}, penwidth=2`;
const PREAMBLE = `digraph {
  graph [rankdir=LR, fontname=Helvetica, fontsize=13, labelloc=t, nodesep=0.35, ranksep=0.45, pad=0.15];
  node [fontname=Helvetica, fontsize=12, shape=circle, margin=0.04, width=0.45, height=0.45];
  edge [fontname=Helvetica, fontsize=11, arrowsize=0.75];
`;

/** With a fixed width per character, formulas fit their boxes whichever font a viewer has. */
const FORMULA_FONT = { name: "Courier", size: 10 };

const table = (attributes: string, rows: string) => `<TABLE ${attributes} CELLBORDER="0">${rows}</TABLE>`;
const lineBreaks = (lines: readonly string[]) => htmlLines(lines).join("<BR/>") || " ";

function card({ name, details }: Card, frame: string, emphasis: "B" | "I"): string {
  const font = `FACE="${FORMULA_FONT.name}" POINT-SIZE="${FORMULA_FONT.size}"`;
  const block = (lines: readonly string[]) =>
    `<HR/><TR><TD ALIGN="LEFT" BALIGN="LEFT"><FONT ${font}>${lineBreaks(lines)}</FONT></TD></TR>`;
  const heading = `<TR><TD><FONT POINT-SIZE="11"><${emphasis}>${lineBreaks([name])}</${emphasis}></FONT></TD></TR>`;
  const blocks = details.filter((lines) => lines.length > 0).map(block);
  return table(`${frame} CELLSPACING="0" CELLPADDING="7"`, heading + blocks.join(""));
}

/** The title, and the notes under it. */
function caption({ title, notes = [], key = [] }: Picture): string {
  const lines = linesOf(title);
  if (notes.length + key.length === 0) return lines.length > 0 ? `  label=${quotedLabel([...lines, " "])};\n` : "";
  const cells = notes.map((note) => `<TD VALIGN="TOP">${card(note, 'COLOR="gray65" BGCOLOR="gray97"', "I")}</TD>`);
  for (const { colour, text } of key)
    cells.push(`<TD BGCOLOR="${colour}" WIDTH="18"></TD><TD>${lineBreaks([text])}</TD>`);
  const heading = lines.length > 0 ? `<TR><TD>${lineBreaks(lines)}</TD></TR>` : "";
  const row = table('BORDER="0" CELLSPACING="6"', `<TR>${cells.join("")}</TR>`);
  return `  label=<${table('BORDER="0"', `${heading}<TR><TD>${row}</TD></TR>`)}>;\n`;
}

function nodeAttributes({ name, shape, details, highlight }: PictureNode): string {
  if (details) {
    const frame = `STYLE="ROUNDED"${highlight ? ` COLOR=${ACCENT} BGCOLOR=${TINT}` : ""}`;
    return `label=<${card({ name, details }, frame, "B")}>, shape=plain`;
  }
  let attributes = `label=${quotedLabel(name)}`;
  if (shape === "box") attributes += ', shape=box, margin="0.1,0.04", height=0.35';
  else if (name.length > LONGEST_IN_CIRCLE) attributes += ", shape=ellipse";
  if (shape === "double") attributes += ", peripheries=2";
  return highlight ? `${attributes}, ${HIGHLIGHT}, style=filled, fillcolor=${TINT}` : attributes;
}

function arrow(from: string, to: string, { label, highlight, colour }: Arrow, dashed = false): string {
  const attributes = [];
  if (label?.length) attributes.push(`label=${quotedLabel(label)}`);
  if (dashed) attributes.push("style=dashed");
  if (colour) attributes.push(`color="${colour}", fontcolor="${colour}", penwidth=${highlight ? 2.5 : 1.3}`);
  else if (highlight) attributes.push(`${HIGHLIGHT}, fontcolor=${ACCENT}`);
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
export function writeDot(picture: Picture, write: Write): void {
  const { clusters = [], nodes, edges } = picture;
  write(PREAMBLE + caption(picture));
  if (picture.hasFormulas) write(`  edge [fontname=${FORMULA_FONT.name}, fontsize=${FORMULA_FONT.size}];\n`);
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
  for (const [left, right] of picture.leftToRight ?? []) write(`  n${left} -> n${right} [style=invis];\n`);
  write("}\n");
}
