import { type Diagnostic, SourceError } from "../base/diagnostic";
import type { Source } from "../base/source";
import { indexByName, quoted, suggestion } from "../base/text";
import { readInputTable } from "../formats/inputs";
import type { Machine } from "../machine/machine";
import { isSystem } from "../model/model";
import { rangeFault } from "./feeds";
import type { Feed } from "./script";

/** What a spreadsheet gives a run: a step to a row. */
export interface SheetScript {
  readonly rows: number;
  readonly letters?: Int32Array;
  readonly modes?: Int32Array;
  readonly choices?: Int32Array;
  readonly feeds: ReadonlyMap<string, Feed>;
  readonly diagnostics: readonly Diagnostic[];
}

const MOST_ERRORS = 1000;

/** Reads the file of `--inputs`, or throws a `SourceError`. An empty `mode` or `choice` cell leaves that open. */
export function readSheetScript(source: Source, machine: Machine, round?: number): SheetScript {
  const free = machine.free.map((input) => machine.inputs[input]);
  const picks = [...(isSystem(machine.model) ? ["mode"] : []), ...(machine.choices.length > 0 ? ["choice"] : [])];
  const table = readInputTable(source, [...free.map(({ name }) => name), "letter", ...picks], round);
  const errors: Diagnostic[] = [];
  const refuse = (code: string, column: string, row: number, message: string, hint?: () => string) => {
    if (errors.length >= MOST_ERRORS) return;
    errors.push({ severity: "error", code, message, hint: hint?.(), place: table.placeOf(column, row) });
  };
  const positions = (noun: string, names: readonly string[]) => {
    const [cells, index] = [table.names.get(noun), indexByName(names)];
    if (!cells) return undefined;
    return Int32Array.from(cells, (cell, row) => {
      const position = index.get(cell) ?? -1;
      if (position >= 0 || (cell === "" && noun !== "letter")) return position;
      const message = cell === "" ? "this step has no letter" : `unknown ${noun} ${quoted(cell)}`;
      refuse("UNKNOWN_NAME", noun, row, message, () => suggestion(cell, names, `${noun}s`));
      return -1;
    });
  };
  const feeds = new Map<string, Feed>();
  for (const input of free) {
    const values = table.numbers.get(input.name);
    if (!values) continue;
    feeds.set(input.name, { kind: "list", values });
    for (let row = 0; row < table.rows; row++) {
      const fault = rangeFault(input, values.at(row), row + 1);
      if (fault) refuse("RANGE", input.name, row, fault);
    }
  }
  const letters = positions("letter", machine.letters);
  const [modes, choices] = [positions("mode", machine.modes), positions("choice", machine.choices)];
  if (errors.length > 0) throw new SourceError(source, [...table.diagnostics, ...errors]);
  return { rows: table.rows, letters, modes, choices, feeds, diagnostics: table.diagnostics };
}
