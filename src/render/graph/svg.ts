import type { Picture } from "../../api/draw";
import { LimitError, option } from "../../util/errors";
import { host } from "../../util/host";
import { grouped, LIMITS } from "../../util/limits";
import { startWebAssembly } from "../../util/webassembly";
import { writeDot } from "./dot";

const HINT = `write ${option("format", "dot")}, and lay it out with Graphviz's own sfdp or dot`;
/** Laying out in ranks can take minutes once there are this many more arrows than nodes; springs take seconds. */
const MOST_TANGLED = 100;
const RANKS = { engine: "dot" };
const SPRINGS = { engine: "neato", graphAttributes: { maxiter: 200 }, edgeAttributes: { len: 2.5 } };
/** Graphviz measures with the fonts on the left; few machines have them, and any of those on the right fits. */
const FONTS = [
  [/(<text [^>]*font-family=")Courier[^"]*/g, "$1Menlo,Consolas,DejaVu Sans Mono,monospace"],
  [/(<text [^>]*font-family=")Helvetica[^"]*/g, "$1Helvetica,Arial,Liberation Sans,sans-serif"],
] as const;

function atMost<T>(items: Iterable<T>, most: number, what: string): T[] {
  const list: T[] = [];
  for (const item of items) {
    if (list.push(item) > most) throw new LimitError(`an SVG drawing is limited to ${grouped(most)} ${what}`, HINT);
  }
  return list;
}

function withinSeconds<T>(seconds: number, work: () => T): T {
  const result = host.withinSeconds ? host.withinSeconds(seconds, work) : work();
  if (result !== undefined) return result;
  const message = `stopped at the time-out of ${seconds} s while laying out the drawing`;
  throw new LimitError(message, `raise ${option("timeout")}, or ${HINT}`, "TIMEOUT");
}

/** `picture` laid out by Graphviz. Throws a `LimitError` if it is too large, or takes more than `seconds`. */
export async function renderSvg(picture: Picture, seconds: number): Promise<string> {
  const nodes = atMost(picture.nodes, LIMITS.drawnNodes, "nodes");
  const edges = atMost(picture.edges, LIMITS.drawnEdges, "arrows");
  const pieces: string[] = [];
  writeDot({ ...picture, nodes, edges }, (text) => pieces.push(text));
  const graphviz = await startWebAssembly("laying out an SVG drawing", async () =>
    (await import("@viz-js/viz")).instance(),
  );
  const layout = (edges.length - nodes.length) / (picture.clusters?.length || 1) > MOST_TANGLED ? SPRINGS : RANKS;
  const result = withinSeconds(seconds, () => graphviz.render(pieces.join(""), { format: "svg", ...layout }));
  if (result.status === "success")
    return FONTS.reduce((svg, [measured, shown]) => svg.replace(measured, shown), result.output);
  throw new LimitError(`Graphviz could not lay out the drawing: ${result.errors[0]?.message}`, HINT);
}
