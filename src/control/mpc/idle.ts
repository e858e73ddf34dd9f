/**
 * An input is *idle* if it reaches no due output within the horizon and has no other upper bound. The reward for
 * late inputs would send it to infinity, so it is held at its least allowed value. Which inputs are idle can depend
 * on the moves of the plan; where it does, the programme gets indicators that follow the switches.
 */
import { cached } from "../../util/lists";
import { type Alternatives, ON, type Programme, type Switch } from "./programme";

/** A reason for a variable not to be idle: `when` is on, and none of `through` is idle. */
interface Reason {
  readonly when: Switch;
  readonly through: readonly number[];
}

/** The switch of the move that `when` belongs to. */
function moveOf(programme: Programme, when: Switch): Switch {
  const { areMoves, within } = programme.alternatives[when] as Alternatives;
  return areMoves ? when : moveOf(programme, within);
}

function reasonsOf(programme: Programme, lateness: readonly number[]): Reason[][] {
  const { variables, conditions } = programme;
  const reasons = variables.map((): Reason[] => []);
  for (const variable of lateness) reasons[variable].push({ when: ON, through: [] });
  for (const [index, variable] of variables.entries()) {
    for (const { when, parts } of "cases" in variable ? variable.cases : []) {
      const read = new Set(parts.flatMap(({ terms }) => [...terms.keys()]));
      for (const cause of read) reasons[cause].push({ when, through: [index] });
    }
  }
  for (const { sum, when } of conditions) {
    const terms = [...sum.terms];
    const through = terms.filter(([v, factor]) => factor.sign < 0 && "allowed" in variables[v]).map(([v]) => v);
    for (const [v, factor] of terms) if (factor.sign > 0) reasons[v].push({ when: moveOf(programme, when), through });
  }
  return reasons;
}

/** The least set that has each variable for which the switches of its valid reasons `suffice`. */
function leastSet(reasons: readonly Reason[][], suffice: (whens: ReadonlySet<Switch>) => boolean): Set<number> {
  const set = new Set<number>();
  for (let size = -1; size < set.size; ) {
    size = set.size;
    for (let variable = reasons.length - 1; variable >= 0; variable--) {
      if (set.has(variable)) continue;
      const valid = reasons[variable].filter(({ through }) => through.every((other) => set.has(other)));
      if (suffice(new Set(valid.map(({ when }) => when)))) set.add(variable);
    }
  }
  return set;
}

/** Adds the rows that hold idle inputs at one of their lower bounds. `lateness` lists the variables of that name. */
export function holdIdleInputs(programme: Programme, lateness: readonly number[]): void {
  const reasons = reasonsOf(programme, lateness);
  const siblings = (when: Switch) => (programme.alternatives[when] as Alternatives).switches;
  const neverIdle = leastSet(reasons, (whens) => [...whens].some((when) => siblings(when).every((s) => whens.has(s))));
  const sometimesBusy = leastSet(reasons, (whens) => whens.size > 0);

  // Variable → a switch that can be on only if it is not idle. The loop at the end also visits those that it adds.
  const indicators = new Map<number, Switch>();
  const indicatorOf = (variable: number) => cached(indicators, variable, () => programme.indicator());
  const conjunction = ({ when, through }: Reason): Switch => {
    const needs = [when, ...through.filter((v) => !neverIdle.has(v)).map(indicatorOf)].filter((s) => s !== ON);
    if (needs.length <= 1) return needs[0] ?? ON;
    const all = programme.indicator();
    for (const need of needs) programme.implications.push({ left: [all], right: [need] });
    return all;
  };

  const conditions = programme.conditions.slice();
  for (const [input, variable] of programme.variables.entries()) {
    if (!("allowed" in variable) || neverIdle.has(input)) continue;
    const floors = conditions.filter(({ sum }) => sum.terms.get(input)?.sign === -1);
    if (floors.length === 0) continue;
    const ways = programme.choose(floors.length + Number(sometimesBusy.has(input)), ON);
    for (const [i, { sum, when }] of floors.entries()) {
      programme.require(sum.negated(), ways[i]);
      if (when !== ON) programme.implications.push({ left: [ways[i]], right: [when] });
    }
    if (sometimesBusy.has(input)) indicators.set(input, ways[floors.length]);
  }
  for (const [variable, indicator] of indicators) {
    const possible = reasons[variable].filter(({ through }) => through.every((other) => sometimesBusy.has(other)));
    programme.implications.push({ left: [indicator], right: possible.map(conjunction) });
  }
}
