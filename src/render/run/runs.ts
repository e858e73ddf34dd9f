import type { ExactRun, ExactSimulation, Step, Time } from "../../api/run/result";
import { counted } from "../../util/text";
import type { Write } from "../../util/write";
import { jsonKeys } from "../json-line";
import type { Style } from "../style";
import type { RunWriter } from "./cells";
import { csvRuns } from "./csv";
import { jsonRun } from "./json";
import { tableRun } from "./table";

export const RUN_FORMATS = ["table", "json", "csv"] as const;
export type RunFormat = (typeof RUN_FORMATS)[number];

/** Where and how runs are written. */
export interface RunTarget {
  readonly format: RunFormat;
  readonly write: Write;
  readonly style: Style;
  /** Is given every step of a single run as well, also those that are not written. */
  readonly see?: (step: Step<Time>) => void;
}

/** An error before the first step leaves nothing written, and a later one a whole document. */
function writeSteps(run: ExactRun, open: () => RunWriter, see?: RunTarget["see"]): void {
  let writer: RunWriter | undefined;
  try {
    for (const step of run.steps(see)) {
      writer ??= open();
      writer.step(step);
    }
    // A system without an initial mode has no steps.
    writer ??= open();
  } finally {
    writer?.end(run.summary());
  }
}

function writeAllRuns({ layout, runs, someRunAccepts }: ExactSimulation, { format, write, style }: RunTarget): void {
  if (format === "csv") {
    const writerFor = csvRuns(layout, write, true);
    for (const [i, run] of runs.entries()) writeSteps(run, () => writerFor(i + 1));
  } else if (format === "json") {
    write('{\n  "runs": [');
    for (const [i, run] of runs.entries()) {
      write(`${i > 0 ? "," : ""}\n    `);
      writeSteps(run, () => jsonRun(layout, write, "    "));
    }
    write(`${runs.length > 0 ? "\n  " : ""}]${jsonKeys({ someRunAccepts: someRunAccepts() })}\n}\n`);
  } else {
    for (const [i, run] of runs.entries()) {
      write(`${style.strong(`run ${i + 1}`)}\n`);
      writeSteps(run, () => tableRun(layout, write, style));
      write("\n");
    }
    write(
      `${runs.length === 0 ? "no run" : counted(runs.length, "run")} ${runs.length > 1 ? "read" : "reads"} the whole word\n`,
    );
  }
}

export function writeSimulation(simulation: ExactSimulation, target: RunTarget): void {
  const { layout, runs, isAllRuns } = simulation;
  const { format, write, style, see } = target;
  const open = {
    table: () => tableRun(layout, write, style),
    csv: () => csvRuns(layout, write, false)(1),
    json: () => jsonRun(layout, write),
  };
  if (isAllRuns) writeAllRuns(simulation, target);
  else writeSteps(runs[0], open[format], see);
}
