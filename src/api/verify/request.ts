/** The options of `verify`, and what they ask of one model. */
import type { Budget } from "../../budget/budget";
import { allOf, type Expr, type Temporal } from "../../expression/ast";
import { parseExpressionList } from "../../expression/parse";
import { printExpression } from "../../expression/print";
import { evaluateConstant } from "../../expression/term";
import { compile } from "../../machine/compile";
import type { Machine } from "../../machine/machine";
import { negativeTimes } from "../../model/durations";
import { byNamesMeant, indicesFor } from "../../model/indexed-names";
import { isSystem, type Model, type Requirement } from "../../model/model";
import { FormulaScope } from "../../model/requirements";
import { hasStartSet, startOf, startSetOf, withAnyStart } from "../../model/sets";
import { Value } from "../../numbers/value";
import { someState } from "../../semantics/starts";
import { parseSignal, rangeFault } from "../../simulate/signals";
import { withTaskTimesIn } from "../../transform/flatten/task-times";
import { OptionError, option, UserError } from "../../util/errors";
import { jsonString } from "../../util/json";
import { quoted, suggestion } from "../../util/text";
import type { Setting } from "../../verify/problem";
import type { CertificateFile } from "../certificate";
import { type Checked, callback, listOf, named, oneOf, text } from "../checks";
import { reading, signalText } from "../run/reading";

export const VERIFY = {
  require: listOf(text),
  assume: listOf(text),
  only: listOf(text),
  range: listOf(text),
  initial: oneOf(["any"]),
  where: text,
  certificate: callback<CertificateFile>(),
  input: named(signalText),
};

type Options = Checked<typeof VERIFY> & { readonly round?: number };

export interface Request {
  readonly setting: Setting;
  readonly scope: FormulaScope;
  readonly requirements: readonly Requirement[];
  readonly assumptions: readonly Requirement[];
  readonly ranges: readonly { readonly text: string; readonly expr: Expr }[];
}

/** A fixed input must be in its range at these steps. Elsewhere, a value outside it blocks the run. */
const TRIED_STEPS = [1, 2, 3, 1e15];

function withStarts(model: Model, { initial, where, round }: Options, budget: Budget): Model {
  if (initial === undefined && where === undefined) return model;
  if (!isSystem(model)) {
    const hint = "translate mpa2smpl makes a system of it";
    throw new OptionError(
      `an automaton has its own initial states, which ${option(initial ? "initial" : "where")} cannot change`,
      hint,
    );
  }
  if (!initial && !hasStartSet(model)) {
    throw new OptionError(
      `${option("where")} narrows a set of starts, and the model has none`,
      `add ${option("initial", "any")}`,
    );
  }
  const system = initial ? withAnyStart(model) : model;
  if (where === undefined) return system;
  const scope = new FormulaScope(FormulaScope.of(system).names, { round });
  const condition = reading(option("where"), () => scope.startCondition(where));
  const narrowed = system.initial.map((start) => {
    const set = startSetOf(start);
    return startOf(start.modes, { ...set, where: allOf([set.where, condition]) });
  });
  const machine = compile({ ...system, initial: narrowed });
  if (machine.starts.some((start) => someState(machine, start, budget))) return machine.model;
  throw new OptionError(`no start satisfies ${option("where")} ${quoted(where)}`);
}

function fixedInput(name: string, given: string | readonly string[], machine: Machine, round?: number): [number, Expr] {
  const free = machine.free.map((input) => machine.inputs[input].name);
  const input = machine.inputs.findIndex((each) => each.name === name);
  if (input < 0) throw new OptionError(`there is no input ${quoted(name)}`, suggestion(name, free, "free inputs"));
  if (!free.includes(name)) {
    throw new OptionError(
      `the controller sets the input ${quoted(name)}`,
      `add ${option("openLoop")} to give it yourself`,
    );
  }
  return reading(`${option("input")} ${quoted(name)}`, () => {
    if (typeof given !== "string" || parseSignal(given, machine, round).kind !== "term") {
      throw new OptionError(
        `${option("input")} must give ${quoted(name)} a value at every step of an endless run`,
        `give a constant, or a max-min-plus-scaling expression in k such as ${name}=5*k`,
      );
    }
    const [expr] = parseExpressionList(given, round, indicesFor(machine.model));
    const parameters = machine.model.parameters.map((each) => [each.name, each.value] as const);
    for (const k of TRIED_STEPS) {
      const value = evaluateConstant(expr, new Map([...parameters, ["k", Value.of(k)]]));
      const fault = rangeFault(machine.inputs[input], value, k);
      if (fault) throw new OptionError(fault);
    }
    return [input, expr];
  });
}

/** The assumptions that no task takes a negative time, for those where the ranges of the inputs do not see to it. */
function timeAssumptions({ model, inputs, modes }: Machine): string[] {
  const ranges = new Map(inputs.map(({ name, low, high }) => [name, [low, high] as const]));
  return negativeTimes(model, ranges).map(({ task, modes: having }) => {
    const premise = having.length < modes.length ? `mode in [${having.map(jsonString).join(", ")}] -> ` : "";
    return `${premise}${printExpression(task.time)} >= 0`;
  });
}

export function requestOf(given: Model, options: Options, budget: Budget): Request {
  const { require = [], assume = [], range = [], only, input = new Map(), round } = options;
  const model = withTaskTimesIn(withStarts(given, options, budget), [...require, ...assume, ...range]);
  const machine = compile(model);
  const scope = new FormulaScope(FormulaScope.of(model).names, { round });
  const added = (name: "require" | "assume", texts: readonly string[]): Requirement[] =>
    [...new Set(texts)].map((text) => {
      const formula: Temporal = reading(`${option(name)} ${quoted(text)}`, () => scope.formula(text));
      return { name: text, text, formula };
    });
  const own = isSystem(model) ? model : undefined;
  const selected = (own?.require ?? []).filter(({ name }) => only?.includes(name) ?? true);
  const assumptions = [...(own?.assume ?? []), ...added("assume", [...assume, ...timeAssumptions(machine)])];
  const fixed = new Map(
    Array.from(byNamesMeant(option("input"), input, model), ([name, value]) => fixedInput(name, value, machine, round)),
  );
  return {
    setting: { machine, fixed, assumptions: assumptions.map(({ formula }) => formula) },
    scope,
    requirements: [...selected, ...added("require", require)],
    assumptions,
    ranges: range.map((text) => ({
      text,
      expr: reading(`${option("range")} ${quoted(text)}`, () => scope.expression(text)),
    })),
  };
}

/** Refuses an `only` that names no requirement, and a call with nothing to check. */
export function checkSelection(
  models: readonly Model[],
  requests: readonly Request[],
  { only = [], require = [] }: Options,
): void {
  const names = models.flatMap((model) => (isSystem(model) ? (model.require ?? []) : []).map(({ name }) => name));
  for (const name of only) {
    if (names.includes(name) || require.includes(name)) continue;
    throw new OptionError(`there is no requirement ${quoted(name)}`, suggestion(name, names, "requirements"));
  }
  if (requests.some(({ requirements, ranges }) => requirements.length + ranges.length > 0)) return;
  const hint = `add require: to the model, or give ${option("require")} or ${option("range")}`;
  throw new UserError("there is no requirement to check", hint);
}
