import type { SharedMatrix, SlackReport } from "../../api/slack";
import { renderHeatMap } from "../chart/heat-map";

/** The recovery times as SVG: the darker a cell, the smaller a delay that spreads. */
export function renderRecovery(
  { slack: { states }, name }: SlackReport,
  { size, values, cells }: SharedMatrix,
): Promise<string> {
  const numbers = values.map((value) => (value?.isFinite ? value.toNumber() : Number.NaN));
  return renderHeatMap({
    title: name ?? "Recovery times",
    remarks: ["the largest delay that does not spread; blank where none ever does"],
    legend: "recovery time",
    rows: { title: "affected event", names: states },
    columns: { title: "delayed event", names: states },
    at: (row, column) => numbers[cells[row * size + column]],
    worst: "least",
  });
}
