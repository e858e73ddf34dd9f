/** Replaces parameters by their values, where a translation holds for those values only. */
import type { Value } from "../algebra/value";
import { type Expr, literal } from "../expression/ast";
import { expressionsOf, referencesOf, substitute } from "../expression/walk";
import { Constants } from "../model/constants";
import type { Mpa, System } from "../model/model";
import { placedConditions } from "../model/places";

const namesIn = (expr: Expr): string[] => referencesOf(expr).map(({ name }) => name);

/** The parameters that a condition reads, be it through other parameters. */
export function parametersInConditions(system: System): string[] {
  const conditions = Array.from(placedConditions(system), ([, condition]) => condition);
  const read = new Set(conditions.flatMap(expressionsOf).flatMap(namesIn));
  for (const { name, formula } of system.parameters.toReversed()) {
    if (formula && read.has(name)) for (const earlier of namesIn(formula)) read.add(earlier);
  }
  return system.parameters.map(({ name }) => name).filter((name) => read.has(name));
}

/** `formula` with the values of `fixed`; undefined if no name is left in it. */
function withValues(formula: Expr, fixed: ReadonlyMap<string, Value>): Expr | undefined {
  if (namesIn(formula).every((name) => fixed.has(name))) return undefined;
  return substitute(formula, ({ name }) => (fixed.has(name) ? literal(fixed.get(name) as Value) : undefined));
}

/** `mpa` without the parameters `names`. */
export function withoutParameters(mpa: Mpa, names: readonly string[]): Mpa {
  if (names.length === 0) return mpa;
  const dropped = new Set(names);
  const fixed = new Map(mpa.parameters.filter(({ name }) => dropped.has(name)).map(({ name, value }) => [name, value]));
  const rewritten = ({ values, formulas }: Constants) => {
    const kept = new Map<number, Expr>();
    for (const [i, formula] of formulas) {
      const rest = withValues(formula, fixed);
      if (rest) kept.set(i, rest);
    }
    return new Constants(values, kept);
  };
  return {
    ...mpa,
    parameters: mpa.parameters
      .filter(({ name }) => !dropped.has(name))
      .map(({ name, value, formula }) => ({ name, value, formula: formula && withValues(formula, fixed) })),
    rewards: mpa.rewards && rewritten(mpa.rewards),
    initial: rewritten(mpa.initial),
    final: rewritten(mpa.final),
    transitions: { ...mpa.transitions, weight: rewritten(mpa.transitions.weight) },
  };
}
