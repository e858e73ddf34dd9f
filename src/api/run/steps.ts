/** Turns the rows that the engine computes into the steps and the summary of a result. */
import { variablesOf } from "../../machine/config";
import type { Machine } from "../../machine/machine";
import { Doubles } from "../../maxplus/doubles";
import { isSystem } from "../../model/model";
import { Value } from "../../numbers/value";
import type { Outcome } from "../../simulate/run";
import type { Row } from "../../simulate/script-stepper";
import { range } from "../../util/lists";
import { exactText, losesDigits, plain, type Quantity, quantityOf, withFractions } from "../result";
import type { Selection } from "./layout";
import type { ExactRun, RunSummary, Step, Time } from "./result";

/** Follows one run, to add keys to its steps and to its summary. Its numbers get their `fractions` here. */
export interface RunObserver {
  /** Sees every row, also those that are not shown. */
  step?(row: Row): Partial<Step<Value>> | undefined;
  /** `outcome` is absent if the run has not come to its end. */
  summary?(outcome?: Outcome): Partial<RunSummary<Value>>;
}

/** The rows of one run, as `Run` gives them. */
export interface Rows {
  next(): Row | undefined;
  readonly outcome: Outcome;
}

function timesOf({ numbers }: Row, all: readonly unknown[], positions?: readonly number[]): readonly Time[] {
  const values = positions?.map((position) => all[position]) ?? all;
  return numbers instanceof Doubles ? numbers.toDecimals(values as number[]) : (values as Value[]);
}

function hasLoss(times: readonly Time[]): boolean {
  for (let i = 0; i < times.length; i++)
    if (typeof times[i] !== "number" && losesDigits(times[i] as Value)) return true;
  return false;
}

const textOf = (time: Time) => exactText(typeof time === "number" ? Value.nearest(time) : time);

/** Where one number of a step needs its exact text, all of them have it. */
function fractionsOf({ inputs, state, output }: Step<Time>): object {
  const texts = inputs?.size ? new Map(Array.from(inputs, ([name, time]) => [name, textOf(time)])) : undefined;
  return { inputs: texts, state: state.map(textOf), output: output.map(textOf) };
}

const NO_INPUTS: ReadonlyMap<string, Time> = new Map();

function stepMaker(machine: Machine, selection: Selection): (row: Row, added?: Partial<Step<Value>>) => Step<Time> {
  const { letters, modes, choices, variables } = machine;
  const names = (selection.inputs ?? range(machine.inputs.length)).map((input) => machine.inputs[input].name);
  const hasModes = isSystem(machine.model);
  const byName = (times: readonly Time[]) => {
    if (times.length === 0) return NO_INPUTS;
    const inputs = new Map<string, Time>();
    for (let i = 0; i < names.length; i++) inputs.set(names[i], times[i]);
    return inputs;
  };
  return (row, added) => {
    const { k, config, numbers } = row;
    const inputs = k > 0 ? timesOf(row, row.inputs, selection.inputs) : [];
    const step = {
      k,
      letter: k > 0 ? letters[row.letter] : undefined,
      mode: hasModes ? modes[config.mode] : undefined,
      inputs: hasModes && k > 0 ? byName(inputs) : undefined,
      choice: row.choice < 0 ? undefined : choices[row.choice],
      state: timesOf(row, variablesOf(config, variables.length, numbers), selection.state),
      output: timesOf(row, row.output, selection.output),
    };
    const losesAny = hasLoss(step.state) || hasLoss(step.output) || hasLoss(inputs);
    if (!losesAny && !added) return step;
    const { fractions, ...more } = withFractions(added ?? {});
    return { ...step, ...more, fractions: losesAny || fractions ? { ...fractionsOf(step), ...fractions } : undefined };
  };
}

export interface Shown {
  readonly machine: Machine;
  readonly selection: Selection;
  /** Only the last step that is reached. */
  readonly last?: boolean;
}

/** `atEnd` is called once the last step has been given. After an error, `last` still gives the last that was reached. */
export function exactRun(
  rows: Rows,
  { machine, selection, last }: Shown,
  observers: readonly RunObserver[],
  atEnd?: (outcome: Outcome) => void,
): ExactRun {
  const stepOf = stepMaker(machine, selection);
  const watching = observers.filter(({ step }) => step);
  let outcome: Outcome | undefined;
  return {
    *steps(see) {
      let latest: Row | undefined;
      let added: Partial<Step<Value>> | undefined;
      try {
        for (let row = rows.next(); row; row = rows.next()) {
          latest = row;
          added = undefined;
          for (let i = 0; i < watching.length; i++) {
            const keys = watching[i].step?.(row);
            if (keys) added = Object.assign(added ?? {}, keys);
          }
          if (last && !see) continue;
          const step = stepOf(row, added);
          see?.(step);
          if (!last) yield step;
        }
      } finally {
        if (last && latest) yield stepOf(latest, added);
      }
      outcome = rows.outcome;
      atEnd?.(outcome);
    },
    summary() {
      const { status = "stopped", blockedAt, reason, inexactFrom } = outcome ?? {};
      const own = { status, blockedAt, reason, exact: inexactFrom === undefined, inexactFrom };
      return withFractions(Object.assign(own, ...observers.map((observer) => observer.summary?.(outcome))));
    },
  };
}

const quantity = (time: Time): Quantity =>
  typeof time !== "number" ? quantityOf(time) : Number.isFinite(time) ? time + 0 : time < 0 ? "-Infinity" : "Infinity";

export function plainStep(step: Step<Time>): Step {
  const inputs = step.inputs && new Map(Array.from(step.inputs, ([name, time]) => [name, quantity(time)]));
  return plain({ ...step, inputs, state: step.state.map(quantity), output: step.output.map(quantity) }) as Step;
}
