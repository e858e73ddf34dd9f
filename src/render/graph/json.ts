import type { StreamedDrawing } from "../../api/draw";
import { printable } from "../../util/text";
import type { Write } from "../../util/write";

const line = (data: unknown) => printable(JSON.stringify(data));

/** Writes a drawing as JSON, a node or an edge to a line, with no label cut short. */
export function writeDrawingJson({ title, clusters, ...lists }: StreamedDrawing, write: Write): void {
  write(`{\n  "title": ${line(title)},\n  "clusters": ${line(clusters)}`);
  for (const [key, items] of Object.entries(lists)) {
    let count = 0;
    write(`,\n  "${key}": [`);
    for (const item of items) write(`${count++ > 0 ? "," : ""}\n    ${line(item)}`);
    write(count > 0 ? "\n  ]" : "]");
  }
  write("\n}\n");
}
