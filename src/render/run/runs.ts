import type { Machine } from "../../machine/machine";
import { counted } from "../../util/text";
import type { Write } from "../../util/write";
import type { Style } from "../style";
import type { RunWriter } from "./cells";
import { csvRuns } from "./csv";
import { jsonRun } from "./json";
import { tableRun } from "./table";

export const RUN_FORMATS = ["table", "json", "csv"] as const;

/** Where and how runs are written. */
export interface RunTarget {
  readonly machine: Machine;
  readonly format: (typeof RUN_FORMATS)[number];
  readonly write: Write;
  readonly style: Style;
  /** The most rows of one run. */
  readonly rows: number;
}

/** Hands its rows and its summary to a writer, which it opens only once it has a row. */
export type Playback = (open: () => RunWriter) => void;

export function writeRun({ machine, format, write, style, rows }: RunTarget, play: Playback): void {
  if (format === "table") play(() => tableRun(machine, write, style, rows));
  else play(() => (format === "csv" ? csvRuns(machine, write, false)(1) : jsonRun(machine, write)));
}

export function writeAllRuns({ machine, format, write, style, rows }: RunTarget, runs: readonly Playback[]): void {
  if (format === "csv") {
    const writerFor = csvRuns(machine, write, true);
    for (const [i, play] of runs.entries()) play(() => writerFor(i + 1));
  } else if (format === "json") {
    write('{\n  "runs": [');
    for (const [i, play] of runs.entries()) {
      write(`${i > 0 ? "," : ""}\n    `);
      play(() => jsonRun(machine, write, "    "));
    }
    write(`${runs.length > 0 ? "\n  " : ""}]\n}\n`);
  } else {
    for (const [i, play] of runs.entries()) {
      write(`${style.strong(`run ${i + 1}`)}\n`);
      play(() => tableRun(machine, write, style, rows));
      write("\n");
    }
    write(
      `${runs.length === 0 ? "no run" : counted(runs.length, "run")} ${runs.length > 1 ? "read" : "reads"} the whole word\n`,
    );
  }
}
