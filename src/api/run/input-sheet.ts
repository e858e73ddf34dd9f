import { type NameCheck, readInputTable } from "../../formats/csv/inputs";
import type { Machine } from "../../machine/machine";
import { isSystem } from "../../model/model";
import type { Signal } from "../../simulate/script";
import { rangeFault } from "../../simulate/signals";
import { type Diagnostic, SourceError } from "../../util/diagnostic";
import { withoutIndices } from "../../util/names";
import type { Source } from "../../util/source";
import { indexByName, quoted, suggestion } from "../../util/text";

/** What a spreadsheet gives a run: a step to a row. */
export interface SheetScript {
  readonly letters?: Int32Array;
  readonly modes?: Int32Array;
  readonly choices?: Int32Array;
  readonly signals: ReadonlyMap<string, Signal>;
  readonly diagnostics: readonly Diagnostic[];
}

const MOST_ERRORS = 1000;

/** Reads the spreadsheet of `inputs`, or throws a `SourceError`. An empty `mode` or `choice` cell leaves that open. */
export function readSheetScript(source: Source, machine: Machine, round?: number): SheetScript {
  const free = machine.free.map((input) => machine.inputs[input]);
  const picks = [...(isSystem(machine.model) ? ["mode"] : []), ...(machine.choices.length > 0 ? ["choice"] : [])];
  const names = { letter: machine.letters, mode: machine.modes, choice: machine.choices };
  const indices = new Map(Object.entries(names).map(([noun, list]) => [noun, indexByName(list)]));
  const positionOf = (noun: string, cell: string) =>
    indices.get(noun)?.get(cell) ?? indices.get(noun)?.get(withoutIndices(cell)) ?? -1;
  const check: NameCheck = (noun, cell) => {
    if (positionOf(noun, cell) >= 0 || (cell === "" && noun !== "letter")) return undefined;
    const message = cell === "" ? "this step has no letter" : `unknown ${noun} ${quoted(cell)}`;
    return { message, hint: suggestion(cell, names[noun as keyof typeof names], `${noun}s`) };
  };
  const table = readInputTable(source, [...free.map(({ name }) => name), "letter", ...picks], round, check);
  const positions = (noun: string) => {
    const cells = table.names.get(noun);
    return cells && Int32Array.from(cells, (cell) => positionOf(noun, cell));
  };
  const errors: Diagnostic[] = [];
  const signals = new Map<string, Signal>();
  for (const input of free) {
    const values = table.numbers.get(input.name);
    if (!values) continue;
    signals.set(input.name, { kind: "list", values });
    for (let row = 0; row < table.rows && errors.length < MOST_ERRORS; row++) {
      const message = rangeFault(input, values.at(row), row + 1);
      if (message) errors.push({ severity: "error", code: "RANGE", message, place: table.placeOf(input.name, row) });
    }
  }
  const [letters, modes, choices] = Object.keys(names).map(positions);
  if (errors.length > 0) throw new SourceError(source, [...table.diagnostics, ...errors]);
  return { letters, modes, choices, signals, diagnostics: table.diagnostics };
}
