import { type Arrow, linesOf, type Picture, type PictureEdge, type PictureNode } from "../../diagram/picture";
import { printable } from "../../util/text";
import type { Write } from "../../util/write";

const line = (data: unknown) => printable(JSON.stringify(data));

const arrowData = ({ label, highlight }: Arrow) => ({ label: linesOf(label), highlight: highlight || undefined });

const nodeData = ({ name, shape, details, initial, final, highlight, cluster }: PictureNode) => ({
  name,
  shape: shape ?? (details ? "box" : "round"),
  details: details?.flat(),
  initial: initial && arrowData(initial),
  final: final && arrowData(final),
  highlight: highlight || undefined,
  cluster,
});

const edgeData = (edge: PictureEdge) => ({
  from: edge.from,
  to: edge.to,
  ...arrowData(edge),
  dashed: edge.dashed || undefined,
});

/** Writes `picture` as JSON, a node or an edge to a line, with no label cut short. */
export function writePictureJson({ title, notes = [], clusters = [], nodes, edges }: Picture, write: Write): void {
  const list = <T>(key: string, items: Iterable<T>, dataOf: (item: T) => unknown) => {
    let count = 0;
    write(`,\n  "${key}": [`);
    for (const item of items) write(`${count++ > 0 ? "," : ""}\n    ${line(dataOf(item))}`);
    write(count > 0 ? "\n  ]" : "]");
  };
  write(`{\n  "title": ${line(linesOf(title))},\n  "clusters": ${line(clusters)}`);
  list("notes", notes, ({ name, details }) => ({ name, details: details.flat() }));
  list("nodes", nodes, nodeData);
  list("edges", edges, edgeData);
  write("\n}\n");
}
