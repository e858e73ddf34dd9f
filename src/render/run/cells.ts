import { variablesOf } from "../../machine/config";
import type { Machine } from "../../machine/machine";
import type { Reading } from "../../maxplus/domain";
import { Doubles } from "../../maxplus/doubles";
import { isSystem } from "../../model/model";
import { type Spelling, spell } from "../../numbers/spelling";
import type { Value } from "../../numbers/value";
import type { Punctuality } from "../../simulate/ledger";
import type { Outcome } from "../../simulate/run";
import type { Row } from "../../simulate/script-stepper";

/** The end of a run, with what the command found out beside it. */
export interface Summary extends Omit<Outcome, "status"> {
  /** `stopped` if an error, which is reported on its own, ended the run. */
  readonly status: Outcome["status"] | "stopped";
  /** The last row that was reached. */
  readonly last?: Row;
  /** With `--path`: its states, or null if no path accepts. */
  readonly path?: readonly string[] | null;
  readonly totalLateness?: Value;
  readonly totalCost?: Value;
}

/** Writes one run as its rows come. */
export interface RunWriter {
  row(row: Row, punctuality?: Punctuality): void;
  end(summary: Summary): void;
}

/** `spell` for a value of any domain. Doubles are printed from their integers, without a fraction being made. */
export function spellIn<T>(numbers: Reading<T>, value: T, spelling: Spelling): string {
  if (!(numbers instanceof Doubles && numbers.isDecimal)) return spell(numbers.toValue(value), spelling);
  if (!Number.isFinite(value)) return value === -Infinity ? spelling.epsilon : spelling.top;
  return numbers.toDecimal(value as number);
}

export const stateOf = <T>({ config, numbers }: Row<T>, { variables }: Machine): readonly T[] =>
  variablesOf(config, variables.length, numbers);

/** The outputs that need a column: none if they would only repeat the state. */
export const shownOutputs = ({ model, outputs, variables }: Machine): readonly string[] =>
  isSystem(model) &&
  model.modes.every(({ output }) => output.form === "state") &&
  outputs.every((name, i) => name === variables[i])
    ? []
    : outputs;

/** The names of the outputs that have a due date. */
export const dueOutputs = ({ planning, outputs }: Machine): string[] =>
  [...(planning?.due.keys() ?? [])].map((output) => outputs[output]);

/** The titles of the columns of numbers in a table or a CSV file. */
export function numberTitles(machine: Machine): string[] {
  const names = [...machine.inputs.map(({ name }) => name), ...machine.variables];
  const outputs = shownOutputs(machine);
  const taken = new Set(outputs.length > 0 ? names : []);
  return [
    ...names,
    ...outputs.map((name) => (taken.has(name) ? `output ${name}` : name)),
    ...dueOutputs(machine).map((name) => `lateness ${name}`),
    ...(machine.planning?.type === "mpc" ? ["cost"] : []),
  ];
}

/** Gives the cells under `numberTitles`; those that a row lacks are empty. */
export function numberCells(machine: Machine, spelling: Spelling): (row: Row, punctuality?: Punctuality) => string[] {
  const width = numberTitles(machine).length;
  const withOutputs = shownOutputs(machine).length > 0;
  return (row, punctuality) => {
    const { numbers } = row;
    const cells: string[] = row.k === 0 ? machine.inputs.map(() => "") : [];
    for (const value of row.inputs) cells.push(spellIn(numbers, value, spelling));
    for (const value of stateOf(row, machine)) cells.push(spellIn(numbers, value, spelling));
    if (withOutputs) for (const value of row.output) cells.push(spellIn(numbers, value, spelling));
    for (const value of punctuality?.lateness ?? []) cells.push(spell(value, spelling));
    if (punctuality?.cost) cells.push(spell(punctuality.cost, spelling));
    while (cells.length < width) cells.push("");
    return cells;
  };
}
