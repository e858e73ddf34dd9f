/** What all charts share: their look, their titles, and the way to SVG. */
import type { TopLevelSpec } from "vega-lite";
import { shortened } from "../../util/text";
import { xmlSafe } from "../xml";

const LONGEST_TITLE = 90;

const CONFIG = {
  font: "Helvetica, Arial, sans-serif",
  aria: false,
  view: { stroke: null },
  axis: { labelFontSize: 11, titleFontSize: 12, titleFontWeight: "normal", gridColor: "#e5e5e5" },
  legend: { labelFontSize: 11, titleFontSize: 12, titleFontWeight: "normal", symbolOpacity: 1 },
  title: { fontSize: 14, subtitleFontSize: 11, subtitleColor: "#555555", anchor: "start", offset: 14 },
};

export const titleOf = (text: string, remarks: readonly string[]) => ({
  text: xmlSafe(shortened(text, LONGEST_TITLE)),
  subtitle: shortened(remarks.join("; "), 2 * LONGEST_TITLE),
});

export async function renderSpec(chart: TopLevelSpec): Promise<string> {
  const { compile, parse, View } = await import("#vega");
  const { spec } = compile({ config: CONFIG, background: "white", padding: 10, ...chart } as TopLevelSpec);
  return `${await new View(parse(spec), { renderer: "none" }).toSVG()}\n`;
}
