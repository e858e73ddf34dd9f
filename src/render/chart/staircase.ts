import type { TopLevelSpec } from "vega-lite";
import type { BuffersReport } from "../../api/buffers";
import { spell } from "../../numbers/spelling";
import { WIDTH } from "./marks";
import { renderSpec, titleOf } from "./vega";

const COLOUR = "#0072b2";
/** With more points than this, they carry no periods. */
const MOST_LABELS = 16;

/** The period against the total capacity as SVG, with a dashed line at the period that nothing improves on. */
export function renderStaircase({ buffers, name, least }: BuffersReport): Promise<string> {
  const values = buffers.points.map(({ size, period }) => ({ size, period: period.toNumber(), text: spell(period) }));
  const isSparse = values.length <= MOST_LABELS;
  const span = values.length > 1 ? values[values.length - 1].size - values[0].size : 0;
  const domain = values.length === 1 ? [values[0].size - 1, values[0].size + 1] : undefined;
  const x = {
    field: "size",
    type: "quantitative",
    title: "size, in tokens",
    scale: { zero: false, nice: false, padding: 24, domain },
    axis: { format: "d", tickCount: Math.min(span || 2, 10), grid: false },
  };
  const y = { field: "period", type: "quantitative", scale: { zero: values.length <= 1, padding: 20, nice: false } };
  const remarks = [
    least ? `more memory gives no period below ${spell(least)}` : "",
    buffers.complete ? "" : "incomplete",
  ];
  return renderSpec({
    title: titleOf(name ?? "Buffer sizes", remarks.filter(Boolean)),
    width: WIDTH,
    height: 300,
    data: { values },
    layer: [
      {
        data: { values: least ? [{ period: least.toNumber() }] : [] },
        mark: { type: "rule", color: "#999999", strokeDash: [4, 4] },
        encoding: { y },
      },
      { mark: { type: "line", interpolate: "step-after", color: COLOUR }, encoding: { x, y } },
      {
        mark: { type: "point", filled: true, opacity: 1, color: COLOUR, size: isSparse ? 60 : 12 },
        encoding: { x, y },
      },
      {
        data: { values: isSparse ? values : [] },
        mark: { type: "text", align: "left", dx: 6, dy: -9, fontSize: 10, color: "#444444" },
        encoding: { x, y, text: { field: "text" } },
      },
    ],
  } as TopLevelSpec);
}
