import type { Report } from "../../api/analyze/report";
import type { Figure, Mean } from "../../api/analyze/result";
import type { Value } from "../../numbers/value";
import { formatWord } from "../../util/word";
import type { Write } from "../../util/write";
import { csvRow } from "../csv";

const BOUNDS = ["lower", "upper", "numerator", "denominator"];

/** A spreadsheet would take the fraction 9/2 for a date, so its parts get a cell each. */
function boundsCells({ lower, upper, fraction }: Figure<Value>) {
  return [lower, upper, ...(fraction ? [lower.num, lower.den] : ["", ""])];
}

function writeCycleTimes({ analysis }: Report, write: Write): void {
  const row = (name: string, variable: string, figure?: Mean<Value>) =>
    figure && write(csvRow([name, variable, ...boundsCells(figure), figure.estimate ?? "", figure.confidence ?? ""]));
  write(csvRow(["figure", "variable", ...BOUNDS, "estimate", "confidence"]));
  for (const name of ["worst", "best", "mean", "periodic"] as const) row(name, "", analysis[name]);
  for (const [i, variable] of analysis.states?.entries() ?? [])
    row("perState", variable, analysis.periodic?.perState[i]);
}

function writeMakespans({ analysis, alphabet }: Report, write: Write): void {
  write(csvRow(["figure", ...BOUNDS, "word"]));
  for (const name of ["worst", "best"] as const) {
    const makespan = analysis[name];
    if (makespan)
      write(csvRow([name, ...boundsCells(makespan), formatWord(makespan.word ?? makespan.cycle ?? [], alphabet)]));
  }
}

export const writeAnalysisCsv = (report: Report, write: Write): void =>
  report.analysis.length === undefined ? writeCycleTimes(report, write) : writeMakespans(report, write);
