import type { TopLevelSpec } from "vega-lite";
import type { SweepPiece, SweepPoint, SweepReport } from "../../api/sweep";
import { spell } from "../../numbers/spelling";
import type { Value } from "../../numbers/value";
import { listed, shortened } from "../../util/text";
import { renderHeatMap } from "../chart/heat-map";
import { WIDTH } from "../chart/marks";
import { renderSpec, titleOf } from "../chart/vega";
import { xmlSafe } from "../xml";
import { endsOf, partsOf, rowsOf } from "./table";

const COLOUR = "#0072b2";
const MOST_DOTS = 200;
const MOST_DRAWN = 4000;

const toDouble = (value: Value) => (value.isFinite ? value.toNumber() : Number.NaN);

function pieceLayers(pieces: readonly SweepPiece<Value>[], encoding: object, otherwise: string): object[] {
  const values = pieces.flatMap((piece, i) => {
    const critical = xmlSafe(shortened(listed(piece.critical, 4), 40)) || otherwise || "no circuit";
    const ends = endsOf(piece).map((y, end) => ({
      x: toDouble(end ? piece.to : piece.from),
      y: toDouble(y),
      piece: i,
      critical,
    }));
    return ends.filter(({ y }) => Number.isFinite(y));
  });
  const bends = pieces
    .slice(1)
    .map((piece) => ({ x: toDouble(piece.from), y: toDouble(endsOf(piece)[0]), text: spell(piece.from) }));
  const color = { field: "critical", type: "nominal", sort: null, legend: { labelLimit: 260 } };
  return [
    {
      data: { values },
      mark: { type: "line", strokeWidth: 3 },
      encoding: { ...encoding, color, detail: { field: "piece" } },
    },
    {
      data: { values: bends },
      mark: { type: "point", filled: true, opacity: 1, color: "#333333", size: 45 },
      encoding,
    },
    {
      data: { values: bends },
      mark: { type: "text", dy: -12, dx: -4, fontSize: 11, color: "#333333" },
      encoding: { ...encoding, text: { field: "text" } },
    },
  ];
}

function pointLayers(points: readonly SweepPoint<Value>[], encoding: object): object[] {
  const stride = Math.ceil(points.length / MOST_DRAWN);
  const values = points
    .filter(({ upper }, i) => i % stride === 0 && upper.isFinite)
    .map(({ value, lower, upper }) => ({ x: toDouble(partsOf(value)[0]), y: toDouble(upper), lower: toDouble(lower) }));
  const size = values.length <= MOST_DOTS ? 50 : 8;
  return [
    { data: { values }, mark: { type: "line", color: COLOUR, strokeWidth: 1, opacity: 0.35 }, encoding },
    {
      data: { values: values.filter(({ y, lower }) => lower < y) },
      mark: { type: "rule", color: COLOUR, strokeWidth: 2 },
      encoding: { ...encoding, y2: { field: "lower" } },
    },
    { data: { values }, mark: { type: "point", filled: true, opacity: 1, color: COLOUR, size }, encoding },
  ];
}

/** A line for one parameter, with a colour for each bottleneck if it is exact; a heat map for two. */
export function renderSweep({ sweep, name, per, otherwise }: SweepReport): Promise<string> {
  const { parameters, pieces, points = [], limit, complete } = sweep;
  const [title, figure] = [name ?? "Worst cycle time", per === "step" ? "cycle time" : "cycle time per reward"];
  const infinite = [...points.map(({ upper }) => upper), ...(pieces ?? []).map(({ offset }) => offset)].some(
    (y) => !y.isFinite,
  );
  const remarks = [complete ? [] : "incomplete", infinite ? "ε and ⊤ are left out" : []].flat();
  const titles = parameters.map(xmlSafe);
  if (parameters.length > 1) {
    const rows = rowsOf(points);
    return renderHeatMap({
      title,
      remarks: [...(limit ? [`framed: at most ${spell(limit)}`] : []), ...remarks],
      legend: points.some(({ lower, upper }) => !lower.equals(upper)) ? `${figure}, at most` : figure,
      rows: { title: titles[0], names: rows.map(([{ value }]) => spell(partsOf(value)[0])) },
      columns: { title: titles[1], names: (rows[0] ?? []).map(({ value }) => spell(partsOf(value)[1])) },
      at: (row, column) => (rows[row][column] ? toDouble(rows[row][column].upper) : Number.NaN),
      isFramed: limit && ((row, column) => rows[row][column]?.upper.compare(limit) <= 0),
      worst: "largest",
    });
  }
  const tickMinStep = !pieces && points.every(({ value }) => partsOf(value)[0].isInteger) ? 1 : undefined;
  const x = {
    field: "x",
    type: "quantitative",
    title: titles[0],
    scale: { zero: false, nice: false, padding: 16 },
    axis: { grid: false, tickMinStep },
  };
  const y = { field: "y", type: "quantitative", title: figure, scale: { zero: false, nice: false, padding: 24 } };
  const gate = limit?.isFinite ? [{ y: limit.toNumber() }] : [];
  return renderSpec({
    title: titleOf(title, [...(limit ? [`dashed: the limit of ${spell(limit)}`] : []), ...remarks]),
    width: WIDTH,
    height: 300,
    layer: [
      { data: { values: gate }, mark: { type: "rule", color: "#777777", strokeDash: [4, 4] }, encoding: { y } },
      ...(pieces ? pieceLayers(pieces, { x, y }, otherwise) : pointLayers(points, { x, y })),
    ],
  } as TopLevelSpec);
}
