import { resolve } from "node:path";
import { OptionError } from "../api/basics";
import type { Destination, Session } from "./session";

type Show = Parameters<Session["output"]>[1];

/** Checks `--plot` before the work, and gives the way to write a result together with its chart after it. */
export function withPlot(session: Session, plot: string | undefined, destination: Destination) {
  if (plot !== undefined && resolve(plot) === resolve(destination.output ?? "-")) {
    throw new OptionError("--plot and the result would go to the same place", "give the chart a file of its own");
  }
  return (show: Show, draw: () => Promise<string>): Promise<void> =>
    plot === undefined
      ? session.output(destination, show)
      : session.output({ output: plot, format: "svg" }, async (write) => {
          await session.output(destination, show);
          write(await draw());
        });
}
