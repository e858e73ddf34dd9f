import type { RunLayout } from "../../api/run/result";
import { IN_CSV } from "../../numbers/spelling";
import { cached } from "../../util/lists";
import type { Write } from "../../util/write";
import { csvRow, csvText } from "../csv";
import { type RunWriter, spellTime, timeIn } from "./cells";

/** Writes the header, and gives a writer for each run. With `numbered`, the first column counts the runs. */
export function csvRuns(
  { modes, choices, columns }: RunLayout,
  write: Write,
  numbered: boolean,
): (run: number) => RunWriter {
  const hasChoices = choices.length > 0;
  const labels = [
    ...(numbered ? ["run"] : []),
    "k",
    "letter",
    ...(modes ? ["mode"] : []),
    ...(hasChoices ? ["choice"] : []),
  ];
  write(csvRow([...labels, ...columns.map(({ title }) => title)]));
  const texts = new Map<string, string>();
  const cell = (name = "") => cached(texts, name, csvText);
  return (run) => ({
    step(step) {
      let line = `${numbered ? `${run},` : ""}${step.k},${cell(step.letter)}`;
      if (modes) line += `,${cell(step.mode)}`;
      if (hasChoices) line += `,${cell(step.choice)}`;
      for (let i = 0; i < columns.length; i++) line += `,${spellTime(timeIn(step, columns[i]), IN_CSV)}`;
      write(`${line}\n`);
    },
    end() {},
  });
}
