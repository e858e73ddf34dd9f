import type { Analysis, CycleTimes, Makespans } from "../../performance/analyze";
import type { Bounds } from "../../performance/figure";
import { formatWord } from "../../util/word";
import type { Write } from "../../util/write";
import { csvRow } from "../csv";
import { isCertain, type Shown, shown, shownMean } from "./parts";

const BOUNDS = ["lower", "upper", "numerator", "denominator"];

/** A spreadsheet would take the fraction 9/2 for a date, so its parts get a cell each. */
function boundsCells(figure: Bounds & Partial<Shown>) {
  const { lower, upper } = figure;
  return [lower, upper, ...(isCertain(figure) && lower.isFinite ? [lower.num, lower.den] : ["", ""])];
}

function writeCycleTimes({ worst, best, mean, periodic, machine }: CycleTimes, write: Write): void {
  const row = (name: string, variable: string, figure?: Bounds & Partial<Shown>) =>
    figure &&
    write(csvRow([name, variable, ...boundsCells(figure), figure.estimate ?? "", figure.sample?.confidence ?? ""]));
  write(csvRow(["figure", "variable", ...BOUNDS, "estimate", "confidence"]));
  row("worst", "", worst && shown(worst.figure));
  row("best", "", best && shown(best));
  row("mean", "", mean && shownMean(mean));
  row("periodic", "", periodic && shown(periodic.figure));
  for (const [variable, group] of periodic?.perState.group.entries() ?? []) {
    row("perState", machine.variables[variable], periodic?.perState.figure(group));
  }
}

function writeMakespans(analysis: Makespans, write: Write): void {
  const { letters } = analysis.machine;
  write(csvRow(["figure", ...BOUNDS, "word"]));
  for (const name of ["worst", "best"] as const) {
    const schedule = analysis[name];
    const word = schedule?.word?.map((letter) => letters[letter]) ?? [];
    if (schedule) write(csvRow([name, ...boundsCells(schedule), formatWord(word, letters)]));
  }
}

export const writeAnalysisCsv = (analysis: Analysis, write: Write): void =>
  analysis.kind === "makespans" ? writeMakespans(analysis, write) : writeCycleTimes(analysis, write);
