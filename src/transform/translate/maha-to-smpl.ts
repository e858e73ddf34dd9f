import type { Budget } from "../../budget/budget";
import { allOf, type Condition, type Expr, type Reference } from "../../expression/ast";
import { printCondition, printExpression } from "../../expression/print";
import { referencesOf, substitute, substituteIn } from "../../expression/walk";
import type { Edge, Maha, Mode, Smpl } from "../../model/model";
import { whyHasIntervals } from "../../model/sets";
import { UserError } from "../../util/errors";
import { cached } from "../../util/lists";
import { type Clause, Clauses, subsumes, wellFormed } from "../clause";
import { ModeCopies, Variants } from "../copies";
import { asEquations, EquationWriter } from "../equations";
import { checkedNesting } from "../nesting";

/** Variable → its value after the reset. */
type Reset = ReadonlyMap<string, Expr>;

/** A rule, and the number of the reset that goes before its target's dynamics; 0 for none. */
type Entry = Clause & { readonly reset: number };

/** Reads each variable after `reset`. Primed variables and lags do not see a reset. */
const after =
  (reset: Reset) =>
  ({ op, name }: Reference) =>
    op === "name" ? reset.get(name) : undefined;

/** For an edge without intervals. */
function resetOf({ reset }: Edge, states: readonly string[]): Reset {
  const changes = [...(reset as ReadonlyMap<number, Expr>)].filter(
    ([variable, expr]) => expr.op !== "name" || expr.name !== states[variable],
  );
  return new Map(changes.sort(([a], [b]) => a - b).map(([variable, expr]) => [states[variable], expr]));
}

/** Splits a list of source modes by their `admissible`. */
function admissibleGroups({ modes }: Maha): (from: Edge["from"]) => [from: Edge["from"], admissible: Condition][] {
  const conditions = new Variants(printCondition);
  const groupOf = modes.map(({ admissible }) => conditions.numberOf(admissible));
  return (from) => {
    if (conditions.list.length === 1) return [[from, conditions.list[0]]];
    const groups = new Map<number, number[]>();
    for (const mode of from ?? modes.keys()) cached(groups, groupOf[mode], (): number[] => []).push(mode);
    return [...groups].map(([group, members]) => [members, conditions.list[group]]);
  };
}

/** A rule for each edge and then for remaining in each mode, which is the automaton's order of preference. */
function entriesOf(maha: Maha, resets: Variants<Reset>, budget: Budget): Entry[] {
  const clauses = new Clauses(maha);
  const groups = admissibleGroups(maha);
  const entering = maha.modes.map((): Entry[] => []);
  const entries: Entry[] = [];
  const rulesFor = (edge: Edge): Entry[] => {
    const reset = resetOf(edge, maha.states);
    const invariant = substituteIn(maha.modes[edge.to].invariant, after(reset));
    return groups(edge.from)
      .flatMap(([from, admissible]) =>
        clauses.tidy({ ...edge, from, when: allOf([admissible, edge.guard, invariant]) }),
      )
      .map((clause) => ({ ...clause, reset: resets.numberOf(reset) }));
  };
  for (const rule of maha.edges.flatMap(rulesFor)) {
    budget.spend(20);
    entries.push(rule);
    entering[rule.to].push(rule);
  }
  for (const [mode, { stay }] of maha.modes.entries()) {
    const from = maha.modes.length > 1 ? [mode] : undefined;
    for (const rule of rulesFor({ from, to: mode, guard: stay, reset: new Map() })) {
      if (!entering[mode].some((edge) => edge.reset === 0 && subsumes(edge, rule))) entries.push(rule);
    }
  }
  return entries;
}

/**
 * A bisimilar switching system. A mode gets a copy for each reset by which it is entered, whose equations read the
 * variables after that reset. Any controller is carried over. `origins` has the mode that each is a copy of.
 */
export function withResetsAsModes(maha: Maha, budget: Budget): { smpl: Smpl; origins: number[] } {
  const interval = whyHasIntervals(maha);
  if (interval) {
    throw new UserError(`an smpl cannot hold this model: ${interval}`, "let an input with a range give the value");
  }
  const resets = new Variants<Reset>((reset) => [...reset].map(([x, expr]) => `${x}:${printExpression(expr)}`).join());
  resets.numberOf(new Map());
  const entries = entriesOf(maha, resets, budget);
  const copies = ModeCopies.ofEveryMode(
    maha,
    entries.map(({ to, reset }) => ({ mode: to, variant: reset })),
    (reset) => (reset === 0 ? undefined : "reset"),
  );
  const writer = new EquationWriter(maha, budget);
  const modes = copies.list.map(({ mode, variant, name }): Mode => {
    const { update, output } = maha.modes[mode];
    if (variant === 0) return { name, update, output };
    const read = after(resets.list[variant]);
    const rewritten = (equation: Expr) => (referencesOf(equation).some(read) ? substitute(equation, read) : equation);
    return { name, update: asEquations(writer.update(update).map(rewritten)), output };
  });
  const rules = entries.map(({ from, letter, choice, to, when, reset }) => ({
    from: copies.from(from),
    letter,
    choice,
    when: copies.condition(when),
    to: copies.numberOf(to, reset),
  }));
  const { edges: _, ...shared } = maha;
  const switching = wellFormed(rules, { modes, alphabet: maha.alphabet });
  const { controller } = copies;
  const smpl: Smpl = checkedNesting(
    copies.withRequirements({ ...shared, kind: "smpl", initial: copies.initial(), controller, modes, switching }),
  );
  return { smpl, origins: copies.list.map(({ mode }) => mode) };
}

export const mahaToSmpl = (maha: Maha, budget: Budget): Smpl => withResetsAsModes(maha, budget).smpl;
