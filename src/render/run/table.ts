import type { Machine } from "../../machine/machine";
import { isSystem } from "../../model/model";
import { IN_TABLES, spell } from "../../numbers/spelling";
import type { Row } from "../../simulate/script-stepper";
import { printable } from "../../util/text";
import type { Write } from "../../util/write";
import type { Style } from "../style";
import { type TableColumn, TableWriter } from "../table";
import { numberCells, numberTitles, type RunWriter, type Summary, spellIn, stateOf } from "./cells";

const MOST_IN_SUMMARY = 6;

/** The columns of names that say something about this model. */
function nameColumns(machine: Machine): { title: string; cell(row: Row): string }[] {
  const { model, letters, modes, choices, variables } = machine;
  const lettersNameModes = model.kind === "smpl" && !model.switching;
  const reached = (row: Row) => {
    const state = stateOf(row, machine);
    return variables.filter((_, s) => !row.numbers.isEpsilon(state[s])).join(", ");
  };
  return [
    (!isSystem(model) || letters.length > 1) && {
      title: "letter",
      names: letters,
      cell: (row: Row) => letters[row.letter] ?? "",
    },
    choices.length > 0 && { title: "choice", cell: (row: Row) => choices[row.choice] ?? "" },
    modes.length > 1 && !lettersNameModes && { title: "mode", cell: (row: Row) => modes[row.config.mode] },
    model.kind === "nfa" && { title: "states", cell: reached },
    model.kind === "nfa" && {
      title: "final",
      cell: (row: Row) => (row.numbers.isFinite(row.output[0]) ? "yes" : "no"),
    },
  ].filter((column) => column !== false);
}

function verdictLine({ status, blockedAt, reason, last }: Summary, { model, outputs }: Machine, style: Style): string {
  if (status === "blocked") return `${style.bad(`blocked at step ${blockedAt}`)}: ${printable(reason ?? "")}`;
  if (status === "stopped") return style.bad(`stopped after step ${last?.k}`);
  if (status === "rejected") {
    const why = model.kind === "nfa" ? "no final state is reached" : "the last output has no finite entry";
    return `${style.caution("rejected")}: ${why}`;
  }
  if (!last || model.kind === "nfa" || outputs.length > MOST_IN_SUMMARY) return style.good("accepted");
  const values = outputs.map((name, i) => `${printable(name)} = ${spellIn(last.numbers, last.output[i], IN_TABLES)}`);
  return `${style.good("accepted")}: ${values.join(", ")}`;
}

/** One run of at most `rows` rows as a table, and below it how the run ended. */
export function tableRun(machine: Machine, write: Write, style: Style, rows: number): RunWriter {
  const names = nameColumns(machine);
  const hasNumbers = machine.model.kind !== "nfa";
  const right = (title: string): TableColumn => ({ title, align: "right" });
  const columns = [right("k"), ...names, ...(hasNumbers ? numberTitles(machine).map(right) : [])];
  const table = new TableWriter(columns, write, style, rows);
  const cellsOf = numberCells(machine, IN_TABLES);
  return {
    row(row, punctuality) {
      const cells = [String(row.k), ...names.map(({ cell }) => cell(row))];
      table.row(hasNumbers ? cells.concat(cellsOf(row, punctuality)) : cells);
    },
    end(summary) {
      table.end();
      const { path, totalLateness, totalCost, inexactFrom } = summary;
      write(`${verdictLine(summary, machine, style)}\n`);
      if (inexactFrom !== undefined) write(`${style.caution("rounded")} from step ${inexactFrom} on\n`);
      if (path !== undefined) write(`heaviest path: ${path ? printable(path.join(" → ")) : "none"}\n`);
      if (totalLateness) write(`total lateness: ${spell(totalLateness)}\n`);
      if (totalCost) write(`total cost: ${spell(totalCost)}\n`);
    },
  };
}
