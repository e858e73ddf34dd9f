import type { Expr } from "../expression/ast";
import type { Indices } from "../expression/indices";
import { parseExpressionList } from "../expression/parse";
import { constantTerm, evaluateConstant, resolve } from "../expression/term";
import { ExpressionError } from "../expression/tokens";
import { referencesOf } from "../expression/walk";
import type { Machine, MachineInput } from "../machine/machine";
import { EXACT } from "../maxplus/domain";
import { indicesFor } from "../model/indexed-names";
import { Column } from "../numbers/column";
import { Value } from "../numbers/value";
import { OptionError, option } from "../util/errors";
import { counted, quoted, suggestion } from "../util/text";
import { type Signal, signalIn } from "./script";

const constantSignal = (value: Value): Signal => ({ kind: "term", term: constantTerm(value) });

function formulaSignal(expr: Expr, parameters: ReadonlyMap<string, Value>): Signal {
  try {
    const term = resolve(expr, ({ name }) =>
      name === "k" ? { op: "input", index: 0 } : constantTerm(parameters.get(name) as Value),
    );
    return { kind: "term", term };
  } catch (error) {
    if (!(error instanceof ExpressionError)) throw error;
    // Such as k*k, which is a constant at each step although it is no term.
    return { kind: "function", at: (k) => evaluateConstant(expr, new Map([...parameters, ["k", Value.of(k)]])) };
  }
}

/** One item of a list, which must be one expression. */
function parseItem(text: string, round: number | undefined, indices: Indices): Expr {
  const items = parseExpressionList(text, round, indices);
  if (items.length !== 1) throw new ExpressionError(`${quoted(text)} is not one value`, 0);
  return items[0];
}

/** The signal that `given` spells: a list of constants, or one expression in the parameters and k. */
export function parseSignal(given: string | readonly string[], { model }: Machine, round?: number): Signal {
  const parameters = new Map(model.parameters.map(({ name, value }) => [name, value]));
  const text = typeof given === "string" ? (/^\[(.*)\]$/s.exec(given)?.[1] ?? given) : given;
  const indices = indicesFor(model);
  const items =
    typeof text === "string"
      ? parseExpressionList(text, round, indices)
      : text.map((item) => parseItem(item, round, indices));
  const isList = typeof given !== "string" || text !== given || items.length > 1;
  for (const { op, name, at } of items.flatMap((item) => referencesOf(item))) {
    if (op === "name" && (parameters.has(name) || (name === "k" && !isList))) continue;
    const hint = name === "k" ? "give one expression in k, or a list of constants" : undefined;
    const known = [...parameters.keys(), "k"];
    throw new ExpressionError(`${quoted(name)} cannot be used here`, at ?? 0, hint ?? suggestion(name, known, "names"));
  }
  if (!isList) return formulaSignal(items[0], parameters);
  return { kind: "list", values: Column.of(items.map((item) => evaluateConstant(item, parameters))) };
}

/** What is wrong with `value` as the input of step k, if it is outside the range. */
export const rangeFault = ({ name, low, high }: MachineInput, value: Value, k: number): string | undefined =>
  value.compare(low) >= 0 && value.compare(high) <= 0
    ? undefined
    : `the input ${quoted(name)} is ${value} at step ${k}, outside its range [${low}, ${high}]`;

/** Refuses a signal that is too short for `length` steps, or that leaves the range of `input`. */
function checkSignal(signal: Signal, input: MachineInput, length: number): void {
  const { name, low, high } = input;
  if (signal.kind === "list" && signal.values.length < length) {
    throw new OptionError(
      `the input ${quoted(name)} has ${counted(signal.values.length, "value")}, but the run has ${counted(length, "step")}`,
      `give a value for each step, or an expression such as ${name}=5*k`,
    );
  }
  if (low.isEpsilon && high.isTop && signal.kind !== "function") return;
  const at = signalIn(signal, EXACT);
  const steps = signal.kind === "term" && signal.term.op === "constant" ? Math.min(length, 1) : length;
  for (let k = 1; k <= steps; k++) {
    const fault = rangeFault(input, at(k), k);
    if (fault) throw new OptionError(fault);
  }
}

/** A signal for each input of a run of `length` steps: the one that is `given`, or else its default. */
export function signalsFor(
  machine: Machine,
  given: ReadonlyMap<string, Signal>,
  length: number,
  warn: (message: string, hint: string) => void,
): Signal[] {
  const free = machine.free.map((input) => machine.inputs[input].name);
  for (const name of given.keys()) {
    if (free.includes(name)) continue;
    if (machine.inputs.some((input) => input.name === name)) {
      throw new OptionError(
        `the controller sets the input ${quoted(name)}`,
        `add ${option("openLoop")} to give it yourself`,
      );
    }
    throw new OptionError(`there is no input ${quoted(name)}`, suggestion(name, free, "free inputs"));
  }
  return machine.inputs.map((input, index) => {
    const signal = given.get(input.name);
    const isMissing = !signal && length > 0 && machine.free.includes(index);
    if (signal) checkSignal(signal, input, length);
    if (isMissing && !input.default) {
      const hint = `give ${option("input", `${input.name}=0,2,4`)} or ${option("input", `${input.name}=5*k`)}, or a default in the model`;
      throw new OptionError(`the input ${quoted(input.name)} has no values`, hint);
    }
    const fault = isMissing && input.default && rangeFault(input, input.default, 1);
    if (fault) warn(`${fault}, since it is held at its default`, `give it values with ${option("input")}`);
    return signal ?? constantSignal(input.default ?? Value.EPSILON);
  });
}
