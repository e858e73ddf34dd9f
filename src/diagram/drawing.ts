/** A picture as the data that `draw` gives. */
import type { Arrow, Label, Picture, PictureNode } from "./picture";

export interface DrawnArrow {
  /** The lines of its label. */
  readonly label: readonly string[];
  readonly highlight?: true;
}

export interface DrawnNode {
  readonly name: string;
  /** `double` marks a final state. */
  readonly shape: "round" | "double" | "box";
  readonly details?: readonly string[];
  readonly initial?: DrawnArrow;
  readonly final?: DrawnArrow;
  readonly highlight?: true;
  /** A position in `clusters`. */
  readonly cluster?: number;
}

/** `from` and `to` are positions in `nodes`. */
export interface DrawnEdge extends DrawnArrow {
  readonly from: number;
  readonly to: number;
  readonly dashed?: true;
}

export interface Drawing<Nodes = readonly DrawnNode[], Edges = readonly DrawnEdge[]> {
  readonly title: readonly string[];
  readonly clusters: readonly string[];
  readonly notes: readonly { readonly name: string; readonly details: readonly string[] }[];
  readonly nodes: Nodes;
  readonly edges: Edges;
}

/** Nodes and then edges are read once, so that millions of them can be streamed. */
export type StreamedDrawing = Drawing<Iterable<DrawnNode>, Iterable<DrawnEdge>>;

const drawnArrow = ({ label, highlight }: Arrow): DrawnArrow => ({
  label: lines(label),
  highlight: highlight || undefined,
});

const lines = (label: Label = []) => [label].flat();

function* drawnNodes(nodes: Iterable<PictureNode>): Iterable<DrawnNode> {
  for (const { name, shape, details, initial, final, highlight, cluster } of nodes) {
    yield {
      name,
      shape: shape ?? (details ? "box" : "round"),
      details: details?.flat(),
      initial: initial && drawnArrow(initial),
      final: final && drawnArrow(final),
      highlight: highlight || undefined,
      cluster,
    };
  }
}

function* drawnEdges(edges: Picture["edges"]): Iterable<DrawnEdge> {
  for (const edge of edges)
    yield { from: edge.from, to: edge.to, ...drawnArrow(edge), dashed: edge.dashed || undefined };
}

export const drawingOf = ({ title, notes = [], clusters = [], nodes, edges }: Picture): StreamedDrawing => ({
  title: lines(title),
  clusters,
  notes: notes.map(({ name, details }) => ({ name, details: details.flat() })),
  nodes: drawnNodes(nodes),
  edges: drawnEdges(edges),
});
