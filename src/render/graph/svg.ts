import { runInNewContext } from "node:vm";
import { LimitError } from "../../base/errors";
import { grouped, LIMITS } from "../../base/limits";
import { writeDot } from "./dot";
import type { Picture } from "./picture";

const HINT = "write --format dot, and lay it out with Graphviz's own sfdp or dot";
const LONGEST_TIMER_MS = 2 ** 31 - 1;

function* atMost<T>(items: Iterable<T>, most: number, what: string): Iterable<T> {
  let count = 0;
  for (const item of items) {
    if (++count > most) throw new LimitError(`an SVG drawing is limited to ${grouped(most)} ${what}`, HINT);
    yield item;
  }
}

/** Graphviz cannot be asked to stop, but V8 can end a script that runs too long, even inside WebAssembly. */
function withinSeconds<T>(seconds: number, work: () => T): T {
  try {
    return runInNewContext("work()", { work }, { timeout: Math.min(Math.ceil(seconds * 1000), LONGEST_TIMER_MS) });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
    throw new LimitError(
      `stopped at the time-out of ${seconds} s while laying out the drawing`,
      `raise --timeout, or ${HINT}`,
    );
  }
}

/** `picture` laid out by Graphviz. Throws a `LimitError` if it is too large, or takes more than `seconds`. */
export async function renderSvg(picture: Picture, seconds: number): Promise<string> {
  const nodes = atMost(picture.nodes, LIMITS.drawnNodes, "nodes");
  const edges = atMost(picture.edges, LIMITS.drawnEdges, "arrows");
  const pieces: string[] = [];
  writeDot({ ...picture, nodes, edges }, (text) => pieces.push(text));
  const graphviz = await (await import("@viz-js/viz")).instance();
  const result = withinSeconds(seconds, () => graphviz.render(pieces.join(""), { format: "svg" }));
  if (result.status === "success") return result.output;
  throw new LimitError(`Graphviz could not lay out the drawing: ${result.errors[0]?.message}`, HINT);
}
