import type { TopLevelSpec } from "vega-lite";
import { range } from "../../util/lists";
import { shortened } from "../../util/text";
import { xmlSafe } from "../xml";
import { renderSpec, titleOf } from "./vega";

export interface HeatAxis {
  readonly title: string;
  readonly names: readonly string[];
}

export interface HeatMap {
  readonly title: string;
  readonly remarks: readonly string[];
  /** What the numbers are. */
  readonly legend: string;
  readonly rows: HeatAxis;
  readonly columns: HeatAxis;
  /** The cell stays blank where this is not finite. */
  at(row: number, column: number): number;
  /** The cells that get a frame. A block gets one if all its cells do. */
  isFramed?(row: number, column: number): boolean;
  /** Which numbers are the dark ones, and stand for a block of cells. */
  readonly worst: "least" | "largest";
}

const MOST_BLOCKS = 100;
/** With more rows or columns than this, the cells carry no numbers. */
const MOST_NUMBERED = 24;
const LONGEST_NAME = 24;
const FRAME = { type: "rect", filled: false, stroke: "#0072b2", strokeWidth: 1.5 };

function axisOf({ title, names }: HeatAxis, field: "row" | "column") {
  const block = Math.ceil(names.length / MOST_BLOCKS) || 1;
  const firsts = names.filter((_, i) => i % block === 0).map((name) => xmlSafe(shortened(name, LONGEST_NAME)));
  const every = Math.ceil(firsts.length / 50);
  const isShort = firsts.every(({ length }) => length <= 3) && firsts.length <= MOST_NUMBERED;
  const axis = {
    labelExpr: `${field}s[datum.value]`,
    values: range(firsts.length).filter((i) => i % every === 0),
    labelAngle: field === "row" || isShort ? 0 : -90,
    ticks: false,
    domain: false,
    labelPadding: 4,
  };
  return {
    block,
    count: firsts.length,
    step: Math.max(7, Math.min(field === "row" ? 26 : 36, Math.floor(760 / firsts.length))),
    param: { name: `${field}s`, value: firsts },
    encoding: { field, type: "ordinal", title, scale: { domain: range(firsts.length) }, axis },
  };
}

/** A matrix as SVG. A large one is drawn in blocks, each with the worst of its numbers. */
export function renderHeatMap(map: HeatMap): Promise<string> {
  const [y, x] = [axisOf(map.rows, "row"), axisOf(map.columns, "column")];
  const sign = map.worst === "least" ? -1 : 1;
  const blocks = new Float64Array(y.count * x.count).fill(-Infinity);
  const framed = new Uint8Array(blocks.length).fill(1);
  for (let row = 0; row < map.rows.names.length; row++) {
    for (let column = 0; column < map.columns.names.length; column++) {
      const number = sign * map.at(row, column);
      const block = Math.floor(row / y.block) * x.count + Math.floor(column / x.block);
      if (Number.isFinite(number) && number > blocks[block]) blocks[block] = number;
      if (!map.isFramed?.(row, column)) framed[block] = 0;
    }
  }
  const filled = range(blocks.length).filter((block) => blocks[block] > -Infinity);
  const [low, high] = [Math.min, Math.max].map((pick) => pick(...filled.map((block) => blocks[block])));
  const values = filled.map((block) => ({
    row: Math.floor(block / x.count),
    column: block % x.count,
    value: sign * blocks[block],
    text: `${Number((sign * blocks[block]).toPrecision(4))}`,
    ink: blocks[block] - low > 0.6 * (high - low) || high === low ? "white" : "#222222",
  }));
  const frames = values.filter((_, i) => framed[filled[i]]);
  const inBlocks = y.block * x.block > 1 ? [`each cell has the ${map.worst} of ${y.block} × ${x.block}`] : [];
  const scale = {
    range: sign > 0 ? ["#fff1e0", "#f08a3c", "#8c1010"] : ["#8c1010", "#f08a3c", "#fff1e0"],
    interpolate: "rgb",
  };
  return renderSpec({
    title: titleOf(map.title, [...map.remarks, ...inBlocks]),
    params: [y.param, x.param],
    width: { step: x.step },
    height: { step: y.step },
    view: { stroke: "#dddddd" },
    encoding: { x: x.encoding, y: y.encoding },
    layer: [
      {
        data: { values },
        mark: "rect",
        encoding: { color: { field: "value", type: "quantitative", title: map.legend, scale } },
      },
      ...(frames.length > 0 ? [{ data: { values: frames }, mark: FRAME }] : []),
      {
        data: { values: Math.max(x.count, y.count) <= MOST_NUMBERED ? values : [] },
        mark: { type: "text", fontSize: 10, color: { expr: "datum.ink" } },
        encoding: { text: { field: "text" } },
      },
    ],
  } as TopLevelSpec);
}
