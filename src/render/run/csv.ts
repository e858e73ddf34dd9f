import type { Machine } from "../../machine/machine";
import { isSystem } from "../../model/model";
import { IN_CSV } from "../../numbers/spelling";
import type { Write } from "../../util/write";
import { csvRow, csvText } from "../csv";
import { numberCells, numberTitles, type RunWriter } from "./cells";

/** Writes the header, and gives a writer for each run. With `numbered`, the first column counts the runs. */
export function csvRuns(machine: Machine, write: Write, numbered: boolean): (run: number) => RunWriter {
  const [hasModes, hasChoices] = [isSystem(machine.model), machine.choices.length > 0];
  const names = ["k", "letter", ...(hasModes ? ["mode"] : []), ...(hasChoices ? ["choice"] : [])];
  write(csvRow([...(numbered ? ["run"] : []), ...names, ...numberTitles(machine)]));
  const [letters, modes, choices] = [machine.letters, machine.modes, machine.choices].map((list) => list.map(csvText));
  const cellsOf = numberCells(machine, IN_CSV);
  return (run) => ({
    row(row, punctuality) {
      let line = `${numbered ? `${run},` : ""}${row.k},${row.k > 0 ? letters[row.letter] : ""}`;
      if (hasModes) line += `,${modes[row.config.mode]}`;
      if (hasChoices) line += `,${row.k > 0 ? choices[row.choice] : ""}`;
      for (const cell of cellsOf(row, punctuality)) line += `,${cell}`;
      write(`${line}\n`);
    },
    end() {},
  });
}
