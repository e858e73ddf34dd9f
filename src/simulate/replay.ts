/** What `simulate` must be told, beside the word and the inputs, to show one particular run. */

import type { Config, Step } from "../machine/config";
import { Evaluator } from "../machine/evaluate";
import type { Machine } from "../machine/machine";
import { EXACT } from "../maxplus/domain";
import { hasStartSet } from "../model/sets";
import { networkOf } from "../model/timetable";
import { satisfiesWhere } from "../semantics/starts";
import { edgeNumber } from "./script";

/** Options of `simulate`, with exact texts for values. Each is absent where the run does not need it. */
export interface ReplayOptions {
  readonly initial?: readonly string[];
  readonly initialMode?: string;
  readonly anyStart?: true;
  readonly modes?: readonly string[];
  readonly choices?: readonly string[];
  readonly edges?: readonly number[];
  readonly reset?: Readonly<Record<string, readonly string[]>>;
}

function startOptions(machine: Machine, { mode, state }: Config): ReplayOptions {
  const { starts, variables, modes, model } = machine;
  if (machine.automaton) return {};
  const values = state.slice(0, variables.length);
  const isOwn = starts.some(
    (start) =>
      start.mode === mode &&
      values.every((value, i) => (start.free.includes(i) ? value.isFinite : value.equals(start.state.at(i)))) &&
      satisfiesWhere(start, values),
  );
  const isOnlyState = isOwn && starts.every((start) => start.free.length === 0 && start.state === starts[0].state);
  return {
    initial: isOnlyState ? undefined : values.slice(0, networkOf(machine.model).states.length).map(String),
    initialMode: starts.some((start) => start.mode !== mode) ? modes[mode] : undefined,
    anyStart: !isOwn && hasStartSet(model) ? true : undefined,
  };
}

/** `machine` is that of the model as `simulate` will read it. `steps` are exact, and their inputs include the picks. */
export function runOptions(
  machine: Machine,
  start: Config,
  steps: readonly Step[],
  word: readonly number[],
): ReplayOptions {
  const before = (k: number) => (k === 0 ? start : steps[k - 1].config);
  const rivals = steps.map((_, k) => machine.moves(before(k).mode, word[k]));
  const differ = (key: (move: Step["move"]) => unknown) =>
    steps.some(({ move }, k) => rivals[k].some((other) => key(other) !== key(move)));
  const hasParallelEdges = steps.some(({ move }, k) =>
    rivals[k].some(
      (other) => other.to === move.to && other.choice === move.choice && edgeNumber(other) !== edgeNumber(move),
    ),
  );
  const evaluator = new Evaluator(machine, EXACT);
  const taken = (variable: number) =>
    steps.map(({ move, inputs }, k) =>
      move.between?.some((each) => each.variable === variable)
        ? String(evaluator.afterReset(move, before(k).state, inputs)[variable])
        : "eps",
    );
  const reset = machine.picked
    .map((variable) => [machine.variables[variable], taken(variable)] as const)
    .filter(([, values]) => values.some((value) => value !== "eps"));
  return {
    ...startOptions(machine, start),
    modes: differ(({ to }) => to) ? steps.map(({ move }) => machine.modes[move.to]) : undefined,
    choices: differ(({ choice }) => choice) ? steps.map(({ move }) => machine.choices[move.choice]) : undefined,
    edges: hasParallelEdges ? steps.map(({ move }) => edgeNumber(move)) : undefined,
    reset: reset.length > 0 ? Object.fromEntries(reset) : undefined,
  };
}
