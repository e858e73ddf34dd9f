/** Which numbers of a run are shown, and under which titles. */

import type { Machine } from "../../machine/machine";
import { plantOf } from "../../model/jobs";
import { isSystem, type Model } from "../../model/model";
import { networkOf } from "../../model/timetable";
import { OptionError, option } from "../../util/errors";
import { cached, range } from "../../util/lists";
import { suggestion } from "../../util/text";
import { parseWord } from "../../util/word";
import { reading } from "./reading";
import type { RunColumn, RunLayout } from "./result";

/** Positions in the machine's lists; absent for all of one. */
export type Selection = { readonly [Key in "inputs" | "state" | "output"]?: readonly number[] };

/** A column, and the position of its name in the machine's list. */
type Candidate = RunColumn & { readonly index?: number };

/** These say which step a row is, and always stay. */
const LABELS = ["k", "letter", "mode", "choice"];

const outputsRepeatState = (model: Model): boolean =>
  isSystem(model) &&
  model.modes.every(({ output }) => output.form === "state") &&
  model.outputs.every((name, i) => name === model.states[i]);

function candidatesOf(machine: Machine, due: Iterable<string>): Candidate[] {
  const inputs = machine.inputs.map(({ name }) => name);
  const taken = new Set([...inputs, ...machine.variables]);
  const listed = (key: keyof Selection, names: readonly string[]) =>
    names.map((name, index) => {
      const title = key === "output" && taken.has(name) ? `output ${name}` : name;
      return { name, title, key, at: key === "inputs" ? name : index, index };
    });
  const titles =
    plantOf(machine.model)?.resources.map(({ name }, i) =>
      name === machine.variables[i] || !taken.has(name) ? name : `resource ${name}`,
    ) ?? [];
  const alone = (name: string, key: RunColumn["key"], at?: string) => ({ name, title: name, key, at });
  return [
    ...listed("inputs", inputs),
    ...listed("state", networkOf(machine.model).states).map((column, i) => ({
      ...column,
      title: titles[i] ?? column.title,
    })),
    ...listed("output", machine.outputs),
    ...Array.from(due, (output) => alone(`lateness ${output}`, "lateness", output)),
    ...(machine.planning?.type === "mpc" ? [alone("cost", "cost")] : []),
  ];
}

/** The candidates that `show` names, by name or by title, in its order. */
function chosen(candidates: readonly Candidate[], show: readonly string[]): Candidate[] {
  const byName = new Map<string, Candidate[]>();
  for (const each of candidates) for (const name of [each.name, each.title]) cached(byName, name, () => []).push(each);
  const names = [...new Set([...byName.keys(), ...LABELS])];
  const asked = show.flatMap((text) => [...reading(option("show"), () => parseWord(text, names, "column"))]);
  if (asked.length === 0) throw new OptionError(`${option("show")} names no column`, suggestion("", names, "columns"));
  return [...new Set(asked.flatMap((position) => byName.get(names[position]) ?? []))];
}

/** The layout of runs of `machine` with at most `rows` steps shown, and the numbers that `show` leaves in a step. */
export function layoutOf(
  machine: Machine,
  rows: number,
  show?: readonly string[],
  hasDelays = false,
): [RunLayout, Selection] {
  const { model, letters, choices, inputs, outputs, variables, planning } = machine;
  const due = new Map(Array.from(planning?.due ?? [], ([output, input]) => [outputs[output], inputs[input].name]));
  const selection: { -readonly [Key in keyof Selection]: number[] } = show ? { inputs: [], state: [], output: [] } : {};
  const network = networkOf(model);
  if (network !== model) selection.state ??= range(network.states.length);
  const candidates = candidatesOf(machine, due.keys());
  const declared = plantOf(model)?.declared ?? Infinity;
  let columns: readonly RunColumn[] = candidates.filter(({ key, index = 0 }) => key !== "state" || index < declared);
  if (show) {
    columns = chosen(candidates, show).map(({ index, ...column }) => {
      const position = index === undefined ? 0 : (selection[column.key as keyof Selection] as number[]).push(index) - 1;
      return typeof column.at === "number" ? { ...column, at: position } : column;
    });
  }
  // Its one output says whether a final state is reached.
  if (model.kind === "nfa") selection.output = undefined;
  if (outputsRepeatState(network)) {
    const states = new Set(columns.filter(({ key }) => key === "state").map(({ name }) => name));
    columns = columns.filter(({ key, name }) => key !== "output" || !states.has(name));
  }
  const delayed = columns.filter(({ key }) => hasDelays && key === "state");
  columns = [
    ...columns,
    ...delayed.map(({ name, title, at }) => ({ name, title: `delay ${title}`, key: "delays" as const, at })),
  ];
  const layout = {
    states: selection.state?.map((index) => variables[index]) ?? variables,
    outputs: selection.output?.map((index) => outputs[index]) ?? outputs,
    kind: model.kind,
    name: model.name,
    rows,
    letters,
    modes: isSystem(model) ? machine.modes : undefined,
    choices,
    lettersNameModes: model.kind === "smpl" && !model.switching,
    columns,
    due,
  };
  return [layout, selection];
}
