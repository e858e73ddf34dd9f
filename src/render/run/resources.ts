import type { RunSummary } from "../../api/run/result";
import { spell } from "../../numbers/spelling";
import type { Value } from "../../numbers/value";
import { grouped } from "../../util/limits";
import { printable } from "../../util/text";
import type { Write } from "../../util/write";
import type { Style } from "../style";
import { writeTable } from "../table";

const MOST_ON_PATH = 24;

/** A task of step `k`, as `cut 3` or `op_2 #3`. */
export const taskLabel = (name: string, k: number): string => `${name} ${/\d$/.test(name) ? "#" : ""}${k}`;

const percent = (share: Value) => `${Number((100 * share.toNumber()).toFixed(1))}%`;

/** What ends the table of a plant's run: its critical path, and how much each resource is used. */
export function writeResources({ resources = [], criticalPath }: RunSummary<Value>, write: Write, style: Style): void {
  if (criticalPath) {
    const shown = criticalPath.slice(0, MOST_ON_PATH).map(({ k, task }) => printable(taskLabel(task, k)));
    const more = criticalPath.length > MOST_ON_PATH ? ` → … (${grouped(criticalPath.length)} tasks)` : "";
    write(`critical path: ${shown.join(" → ") || "none"}${more}\n`);
  }
  if (resources.length === 0) return;
  const holds = resources.some(({ held }) => held.sign > 0);
  const titles = ["capacity", "busy", "utilisation", ...(holds ? ["held", "occupancy"] : [])];
  const rows = resources.map(({ name, capacity, busy, utilisation, held, occupancy }) => [
    ...[name, `${capacity}`, spell(busy), percent(utilisation)],
    ...(holds ? [spell(held), percent(occupancy)] : []),
  ]);
  write("\n");
  writeTable(
    [{ title: "resource" }, ...titles.map((title) => ({ title, align: "right" as const }))],
    rows,
    write,
    style,
  );
}
