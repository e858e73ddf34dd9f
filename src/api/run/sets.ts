/** The options that pick one start, and one value at each reset to an interval; and what is said of the run. */
import type { Budget } from "../../budget/budget";
import type { Machine } from "../../machine/machine";
import { byNamesMeant } from "../../model/indexed-names";
import { declaredNames } from "../../model/jobs";
import { isSystem } from "../../model/model";
import { hasStartSet } from "../../model/sets";
import type { Value } from "../../numbers/value";
import type { Script, Signal } from "../../simulate/script";
import { parseSignal } from "../../simulate/signals";
import { chooseStarts } from "../../simulate/start";
import { OptionError, option } from "../../util/errors";
import { counted, listed, quoted, suggestion } from "../../util/text";
import type { Call } from "../call";
import { type Check, type Checked, flag, listOf, type Numeric, named, numericText, text, whole } from "../checks";
import { reading, signalText } from "./reading";
import type { RunObserver } from "./steps";

export interface SetOptions {
  /** The start: a value for each variable, or for some by name. The text "0,2" or "cut=0,paint=2" does as well. */
  readonly initial?: string | ArrayLike<Numeric> | Readonly<Record<string, Numeric>>;
  /** The mode to start in. */
  readonly initialMode?: string;
  /** Takes `initial` even if it is outside the model's set of starts. */
  readonly anyStart?: boolean;
  /** By variable: the value that each step takes at a reset to an interval, given as for an input; ε leaves it open. */
  readonly reset?: Readonly<Record<string, Numeric | ArrayLike<Numeric>>>;
  /** The edge that each step takes, counted from 1; 0 for none. */
  readonly edges?: string | readonly number[];
}

/** A comma that is followed by `NAME=`. */
const BEFORE_NAME = /,(?=[^,=()]*=)/;

function namedTexts(given: string, name: string): Map<string, string> {
  const texts = new Map<string, string>();
  for (const part of given.split(BEFORE_NAME)) {
    const [, variable, value] = /^\s*([^,=]*?)\s*=(.*)$/s.exec(part) ?? [];
    if (!variable) throw new OptionError(`${option(name)}: ${quoted(part)} has no name`, "name every value, or none");
    if (texts.has(variable)) throw new OptionError(`${option(name)} gives ${quoted(variable)} twice`);
    texts.set(variable, value);
  }
  return texts;
}

const startTexts: Check<string | string[] | Map<string, string>> = (given, name) => {
  if (typeof given === "string" && given.includes("=")) return namedTexts(given, name);
  const isRecord = typeof given === "object" && !Array.isArray(given) && !ArrayBuffer.isView(given);
  return isRecord ? named(numericText)(given, name) : signalText(given, name);
};

const edgeNumbers: Check<number[]> = (given, name) => {
  const items = typeof given === "string" ? given.split(",") : given;
  return listOf((item) => whole()(typeof item === "string" && /^\s*\d+\s*$/.test(item) ? Number(item) : item, name))(
    items,
    name,
  );
};

export const SETS = {
  initial: startTexts,
  initialMode: text,
  anyStart: flag,
  reset: named(signalText),
  edges: edgeNumbers,
};

type SetCall = Pick<Call, "note" | "warn"> & { readonly options: Checked<typeof SETS> & { readonly round?: number } };

function positionIn(names: readonly string[], name: string, noun: string, key: string): number {
  if (names.includes(name)) return names.indexOf(name);
  throw new OptionError(`${option(key)}: there is no ${noun} ${quoted(name)}`, suggestion(name, names, `${noun}s`));
}

function startValues({ options: { initial, round } }: SetCall, machine: Machine): Map<number, Value> {
  if (initial === undefined) return new Map();
  const { variables, model } = machine;
  const constants = (given: string | readonly string[]) => {
    const list = typeof given === "string" && !/^\[.*\]$/s.test(given) ? `[${given}]` : given;
    const hint = "write values such as 0,2.5,1/3, or name them, as in x1=0,x2=2";
    const signal = reading(option("initial"), () => parseSignal(list, machine, round), hint);
    return (signal as Extract<Signal, { kind: "list" }>).values.toArray();
  };
  const declared = declaredNames(model);
  if (initial instanceof Map) {
    const variableOf = (name: string) =>
      variables.includes(name) ? name : (variables[declared.indexOf(name)] ?? name);
    const own = Array.from(initial, ([name, value]) => [variableOf(name), value] as const);
    const texts = byNamesMeant(option("initial"), own, model);
    const values = constants([...texts.values()]);
    const positionOf = (name: string) =>
      variables.includes(name) ? variables.indexOf(name) : positionIn(declared, name, "variable", "initial");
    return new Map([...texts.keys()].map((name, i) => [positionOf(name), values[i]]));
  }
  const values = constants(initial);
  if (values.length === variables.length || values.length === declared.length) return new Map(values.entries());
  throw new OptionError(
    `${option("initial")} has ${counted(values.length, "value")}, but the model has ${counted(declared.length, "variable")}`,
    `give one for each of ${listed(declared)}, or name them, as in ${variables[0]}=0`,
  );
}

function startsOf(call: SetCall, machine: Machine, budget: () => Budget): Script["starts"] {
  const { initial, initialMode, anyStart } = call.options;
  if (anyStart && initial === undefined) throw new OptionError(`${option("anyStart")} needs ${option("initial")}`);
  if (initial === undefined && initialMode === undefined && !hasStartSet(machine.model)) return undefined;
  const mode = initialMode === undefined ? undefined : positionIn(machine.modes, initialMode, "mode", "initialMode");
  return chooseStarts(machine, { values: startValues(call, machine), mode, anyStart }, budget());
}

function picksOf({ options: { reset, round } }: SetCall, machine: Machine, length: number): Script["picks"] {
  if (!reset) return undefined;
  const names = machine.picked.map((variable) => machine.variables[variable]);
  const picks: (Signal | undefined)[] = names.map(() => undefined);
  for (const [name, given] of byNamesMeant(option("reset"), reset, machine.model)) {
    if (!names.includes(name)) {
      const hint = suggestion(name, names, "variables with such a reset");
      throw new OptionError(`${option("reset")}: no edge resets ${quoted(name)} to an interval`, hint);
    }
    const signal = reading(option("reset", name), () => parseSignal(given, machine, round));
    if (signal.kind === "list" && signal.values.length < length) {
      const problem = `${option("reset", name)} has ${counted(signal.values.length, "value")} for ${counted(length, "step")}`;
      throw new OptionError(problem, "give one for each step, with eps where there is no such reset");
    }
    picks[names.indexOf(name)] = signal;
  }
  return picks;
}

function edgesOf({ options: { edges } }: SetCall, { model }: Machine, length: number): Script["edges"] {
  if (!edges) return undefined;
  const count = model.kind === "maha" ? model.edges.length : 0;
  if (count === 0 || edges.some((edge) => edge > count)) {
    throw new OptionError(`${option("edges")}: the model has ${counted(count, "edge")}`);
  }
  if (edges.length >= length) return edges;
  const problem = `${counted(edges.length, "edge is", "edges are")} given for ${counted(length, "step")}`;
  throw new OptionError(problem, "give the edge of each step from step 1, with 0 where it takes none");
}

/** The part of a script of `length` steps that the options of `SETS` give. */
export function setScript(call: SetCall, machine: Machine, length: number, budget: () => Budget): Partial<Script> {
  const { model } = machine;
  const asked = (["initial", "initialMode"] as const).find((key) => call.options[key] !== undefined);
  if (asked && !isSystem(model)) {
    throw new OptionError(`${option(asked)} is for systems, and an ${model.kind} starts in its initial states`);
  }
  return {
    starts: startsOf(call, machine, budget),
    picks: picksOf(call, machine, length),
    edges: edgesOf(call, machine, length),
  };
}

/** Adds the values taken at resets to the steps. Its `remark` then says which of the runs of a set was shown. */
export function setObserver(
  { variables, picked, model }: Machine,
  { starts, picks }: Script,
  call: SetCall,
): RunObserver & { remark(): void } {
  const unused = new Set(picked.filter((_, i) => picks?.[i]));
  let start: string | undefined;
  let firstOpen: string | undefined;
  const step: RunObserver["step"] = ({ k, config, taken, numbers }) => {
    if (k === 0 && starts?.some(({ isOneOfMany }) => isOneOfMany)) {
      const shown = variables.slice(0, declaredNames(model).length);
      start = listed(shown.map((name, i) => `${name}=${numbers.toValue(config.state[i])}`));
    }
    if (!taken?.length) return undefined;
    for (const { variable, isGiven, ...each } of taken) {
      const [low, high, value] = [each.low, each.high, each.value].map((number) => numbers.toValue(number));
      if (isGiven) unused.delete(variable);
      else if (!low.equals(high)) {
        firstOpen ??= `at step ${k}, ${quoted(variables[variable])} may be reset to any value from ${low} to ${high}; this run takes ${value}`;
      }
    }
    return { reset: new Map(taken.map(({ variable, value }) => [variables[variable], numbers.toValue(value)])) };
  };
  const remark = () => {
    if (start)
      call.note(`the model has a set of starts; this run starts at ${start}`, `pick another with ${option("initial")}`);
    if (firstOpen)
      call.note(firstOpen, `a run takes the low end where it can; pick the values with ${option("reset")}`);
    for (const variable of unused) {
      call.warn(`${option("reset", variables[variable])} has no effect, since no step takes its values`);
    }
  };
  return { step: picked.length > 0 || starts ? step : undefined, remark };
}
