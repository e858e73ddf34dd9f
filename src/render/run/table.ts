import type { RunLayout, RunSummary, Step, Time } from "../../api/run/result";
import { IN_TABLES, spell } from "../../numbers/spelling";
import type { Value } from "../../numbers/value";
import { printable } from "../../util/text";
import type { Write } from "../../util/write";
import type { Style } from "../style";
import { type TableColumn, TableWriter } from "../table";
import { isEpsilon, type RunWriter, spellTime, timeIn } from "./cells";
import { writeResources } from "./resources";

const MOST_IN_SUMMARY = 6;

interface Column extends TableColumn {
  cell(step: Step<Time>): string;
}

/** The columns that say something about this model. */
function columnsOf({ kind, letters, modes, choices, lettersNameModes, states, columns }: RunLayout): Column[] {
  const label = (title: "letter" | "choice" | "mode", names: readonly string[]): Column => ({
    title,
    names,
    cell: (step) => step[title] ?? "",
  });
  const ofNfa: Column[] = [
    { title: "states", cell: ({ state }) => states.filter((_, s) => !isEpsilon(state[s])).join(", ") },
    { title: "final", cell: ({ output }) => (isEpsilon(output[0]) ? "no" : "yes") },
  ];
  const numbers = () =>
    columns.map(
      (column): Column => ({
        title: column.title,
        align: "right",
        cell: (step) => spellTime(timeIn(step, column), IN_TABLES),
      }),
    );
  return [
    { title: "k", align: "right", cell: ({ k }) => `${k}` },
    ...(!modes || letters.length > 1 ? [label("letter", letters)] : []),
    ...(choices.length > 0 ? [label("choice", choices)] : []),
    ...(modes && modes.length > 1 && !lettersNameModes ? [label("mode", modes)] : []),
    ...(kind === "nfa" ? ofNfa : numbers()),
  ];
}

function verdictLine(
  summary: RunSummary<Value>,
  last: Step<Time> | undefined,
  layout: RunLayout,
  style: Style,
): string {
  const { status, blockedAt, reason } = summary;
  const { kind, outputs } = layout;
  if (status === "blocked") return `${style.bad(`blocked at step ${blockedAt}`)}: ${printable(reason ?? "")}`;
  if (status === "stopped") return style.bad(`stopped after step ${last?.k}`);
  if (status === "rejected") {
    const why = kind === "nfa" ? "no final state is reached" : "the last output has no finite entry";
    return `${style.caution("rejected")}: ${why}`;
  }
  if (!last || kind === "nfa" || outputs.length === 0 || outputs.length > MOST_IN_SUMMARY)
    return style.good("accepted");
  const values = outputs.map((name, i) => `${printable(name)} = ${spellTime(last.output[i], IN_TABLES)}`);
  return `${style.good("accepted")}: ${values.join(", ")}`;
}

/** One run as a table, and below it how the run ended. */
export function tableRun(layout: RunLayout, write: Write, style: Style): RunWriter {
  const columns = columnsOf(layout);
  const table = new TableWriter(columns, write, style, layout.rows);
  let last: Step<Time> | undefined;
  return {
    step(step) {
      last = step;
      table.row(columns.map(({ cell }) => cell(step)));
    },
    end(summary) {
      table.end();
      const { path, lateness, cost, inexactFrom } = summary;
      write(`${verdictLine(summary, last, layout, style)}\n`);
      if (inexactFrom !== undefined) write(`${style.caution("rounded")} from step ${inexactFrom} on\n`);
      if (summary.settledAt !== undefined) write(`${style.good("settled")} at step ${summary.settledAt}\n`);
      else if (last?.delays) write(`${style.caution("not settled")} by step ${last.k}\n`);
      if (path !== undefined) write(`heaviest path: ${path ? printable(path.join(" → ")) : "none"}\n`);
      if (lateness) write(`total lateness: ${spell(lateness)}\n`);
      if (cost) write(`total cost: ${spell(cost)}\n`);
      writeResources(summary, write, style);
    },
  };
}
