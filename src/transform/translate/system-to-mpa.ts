import { type Budget, BudgetExceeded } from "../../budget/budget";
import { expressionsOf, referencesOf } from "../../expression/walk";
import { compile } from "../../machine/compile";
import { whyNotShiftInvariant } from "../../machine/violations";
import type { Model, System } from "../../model/model";
import { parametersBehind, withoutParameters } from "../../model/parameters";
import { placedConditions } from "../../model/places";
import { whyHasSets } from "../../model/sets";
import { LimitError } from "../../util/errors";
import { counted, listed, quoted } from "../../util/text";
import { withoutCounters } from "../counters/as-modes";
import { linearTable, type Table } from "./linear-to-mpa";
import { noAutomaton } from "./no-automaton";
import { shiftTable } from "./shift-to-mpa";

export interface Translation {
  readonly model: Model;
  /** Parameters that the result does not have, because it holds for their current values only; and why that is. */
  readonly dropped?: { readonly names: readonly string[]; readonly reason: string };
}

function checkInterface(system: System): void {
  const { planning, free, inputs, outputs } = compile(system);
  const set = whyHasSets(system);
  if (set) throw noAutomaton(set, "an automaton gives each word one value; write one value in the model");
  if (planning) {
    throw noAutomaton(`its controller plans (${planning.type})`, "an automaton has no controller and no inputs");
  }
  if (free.length > 0) {
    throw noAutomaton(
      `the input ${quoted(inputs[free[0]].name)} is free`,
      "an automaton reads only letters; make the input a parameter, or let a feedback controller set it",
    );
  }
  if (outputs.length !== 1) {
    throw noAutomaton(
      `it has ${counted(outputs.length, "output")} (${listed(outputs)}), and an automaton has one`,
      `give it one output, such as output: {y: "max(${listed(system.states, 4)})"}`,
    );
  }
}

function parametersInConditions(system: System): string[] {
  const conditions = Array.from(placedConditions(system), ([, condition]) => condition);
  const references = conditions.flatMap(expressionsOf).flatMap((expr) => referencesOf(expr));
  return parametersBehind(
    system.parameters,
    references.map(({ name }) => name),
  );
}

function translation(system: System, table: Table, names: readonly string[], reason: string): Translation {
  const { name, description, parameters, rewards, alphabet } = system;
  const model = withoutParameters({ kind: "mpa", name, description, parameters, rewards, alphabet, ...table }, names);
  return names.length === 0 ? { model } : { model, dropped: { names, reason } };
}

function tableUpToShift(system: System, notLinear: string, budget: Budget): Table {
  const notInvariant = whyNotShiftInvariant(system);
  if (notInvariant) {
    throw noAutomaton(
      `${notLinear}, and ${notInvariant}`,
      "it needs linear modes with switching that ignores numbers, or equations and conditions that commute with a shift",
    );
  }
  budget.task = "listing the states up to a shift in time";
  try {
    return shiftTable(system, budget);
  } catch (error) {
    if (!(error instanceof BudgetExceeded)) throw error;
    const cause = `they are needed because ${notLinear}, and there is no end to them if variables drift apart`;
    throw new LimitError(error.message, error.hint ? `${cause}; otherwise ${error.hint}` : cause);
  }
}

/** For a system whose counters are in its modes. Undefined if they were not all that stood in the way. */
function tableWithCounters(system: System, budget: Budget): Table | undefined {
  const linear = linearTable(system, budget);
  if (!("obstacle" in linear)) return linear.table;
  return whyNotShiftInvariant(system) ? undefined : tableUpToShift(system, linear.obstacle, budget);
}

/**
 * A max-plus automaton that gives every word the output of `system`, for a linear system whose switching ignores
 * numbers, or a shift-invariant one with finitely many states up to a shift. Else it throws, with the reason.
 */
export function systemToMpa(system: System, budget: Budget): Translation {
  checkInterface(system);
  const all = system.parameters.map(({ name }) => name);
  const linear = linearTable(system, budget);
  if ("obstacle" in linear) {
    const counted = whyNotShiftInvariant(system) ? withoutCounters(system, budget) : undefined;
    const byCounters = counted && tableWithCounters(counted.system, budget);
    if (byCounters) return translation(system, byCounters, all, "its states hold the values of the counters");
    const table = tableUpToShift(system, linear.obstacle, budget);
    return translation(system, table, all, "its states are the distances between the variables");
  }
  return linear.byValues
    ? translation(system, linear.table, all, "its states say which variables are finite")
    : translation(
        system,
        linear.table,
        parametersInConditions(system),
        "conditions on parameters are decided in the translation",
      );
}
