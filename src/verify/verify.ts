/** Checks requirements and finds ranges on the runs of one model. The questions take turns, so that a hard one stops no other. */

import type { Budget } from "../budget/budget";
import { Scheduler } from "../budget/scheduler";
import type { Expr, Temporal } from "../expression/ast";
import { withImpliedAlways } from "../expression/temporal";
import type { Move } from "../machine/machine";
import { firstStepOf } from "../model/requirements";
import { Value } from "../numbers/value";
import type { LimitError } from "../util/errors";
import { range } from "../util/lists";
import { eventually, now, premisesOf } from "./logic/ltl";
import { Portfolio } from "./portfolio";
import { type Problem, problemOf, type Setting, stated } from "./problem";
import type { Proof } from "./proof";
import { Supremum } from "./range";
import type { Run } from "./run";
import type { Witness } from "./search/search";
import { provesExtensible } from "./zones/extensible";
import { LOCATIONS_ONLY, levelsOf } from "./zones/levels";

/** What is known of one requirement. The goal of `problem` is to break it. */
export type Finding = { readonly problem: Problem } & (
  | {
      readonly verdict: "holds";
      readonly proof: Proof;
      /** The left sides of `->` that are proved never to hold where they are asked. */
      readonly idlePremises: readonly { readonly premise: Temporal; readonly isAskedOnce: boolean }[];
    }
  | { readonly verdict: "fails"; readonly witness: Witness; readonly isShortest: boolean }
  | {
      readonly verdict: "unknown";
      readonly checkedUpTo: number;
      readonly stopped?: LimitError;
      /** Some steps break it here, but no way was found to go on from them within the assumptions. */
      readonly doomedAt?: number;
      /** It is proved for all runs that meet the assumptions, but none was found that does. */
      readonly lacksRun?: boolean;
    }
);

export interface Findings {
  /** Whether some run meets the assumptions; undefined if that is not known. If none does, nothing else is given. */
  readonly hasRun: boolean | undefined;
  readonly requirements: readonly Finding[];
  readonly ranges: readonly { readonly least: Supremum; readonly greatest: Supremum }[];
  readonly deadEnd?: Run;
}

const SHARE_TO_EXTEND = 3e7;
/** For the questions that lead only to a warning. */
const SIDE_ROUNDS = 2;

const reachedAtOnce = (setting: Setting) => problemOf(setting, () => now(true));

/** Whether each mode has a step that asks for nothing. */
function isPlainlyTotal({ machine, fixed }: Setting): boolean {
  const isFree = ({ admissible, guard, invariant, unless }: Move) =>
    unless.length === 0 && [admissible, guard, invariant].every((test) => test.op === "bool" && test.value);
  const goesOn = (mode: number) => machine.letters.some((_, letter) => machine.moves(mode, letter).some(isFree));
  return !machine.feedback && fixed.size === 0 && range(machine.ignoresMode ? 1 : machine.modes.length).every(goesOn);
}

const deadEndSearch = (setting: Setting) =>
  new Portfolio(
    problemOf({ ...setting, isExtensible: true }, (monitor) => eventually(now(monitor.atom({ kind: "stuck" })))),
    { needsDeadEnd: true },
  );

/** `given` with what can quickly be proved of its runs, and a search for dead ends if they are not ruled out. */
function studied(given: Setting, budget: Budget): { setting: Setting; deadEnds?: Portfolio } {
  const isUnbound = given.assumptions.length === 0;
  if (!isUnbound) {
    const problem = reachedAtOnce(given);
    const scheduler = new Scheduler(budget);
    const goesOn = [LOCATIONS_ONLY, ...levelsOf(problem.monitor)].some((level) =>
      scheduler.attempt(SHARE_TO_EXTEND, (share) => provesExtensible(problem, level, share)),
    );
    if (goesOn) return { setting: { ...given, isExtensible: true, hasNoDeadEnds: true } };
  }
  if (isPlainlyTotal(given)) return { setting: { ...given, isExtensible: isUnbound, hasNoDeadEnds: true } };
  const deadEnds = deadEndSearch(given);
  if (!isUnbound) deadEnds.rounds(budget, SIDE_ROUNDS);
  return {
    setting: { ...given, isExtensible: isUnbound, hasNoDeadEnds: deadEnds.search.proof !== undefined },
    deadEnds,
  };
}

function* solved(portfolio: Portfolio, budget: Budget): Generator<void> {
  while (!portfolio.rounds(budget, 1).isOver) yield;
}

function idlePremisesOf(formula: Temporal, setting: Setting, budget: Budget) {
  const first = firstStepOf(formula, setting.machine.model);
  return premisesOf(formula).flatMap(({ premise, happens }) => {
    const portfolio = new Portfolio(problemOf(setting, (monitor) => monitor.formula(happens, first)));
    const isAskedOnce = happens === premise && withImpliedAlways(formula) === formula;
    return portfolio.rounds(budget, SIDE_ROUNDS + 1).search.proof ? [{ premise, isAskedOnce }] : [];
  });
}

export function verify(
  given: Setting,
  requirements: readonly Temporal[],
  expressions: readonly Expr[],
  budget: Budget,
): Findings {
  const { setting, deadEnds } = studied(given, budget);
  const anyRun =
    setting.assumptions.length > 0 && !deadEnds?.search.witness ? new Portfolio(reachedAtOnce(setting)) : undefined;
  const solvings = requirements.map(
    (formula) => new Portfolio(problemOf(setting, (monitor) => stated(monitor, formula, true))),
  );
  const ranges = expressions.map((expr) => {
    const [least, greatest] = [-1, 1].map((sign) => new Supremum(setting, expr, Value.of(sign), budget));
    return { least, greatest };
  });
  const extremes = ranges.flatMap(({ least, greatest }) => [greatest, least]);
  const isRunFound = () =>
    !anyRun ||
    [anyRun, ...solvings].some(({ search }) => search.witness) ||
    extremes.some(({ reachedBy }) => reachedBy);
  function* findRun(): Generator<void> {
    while (!isRunFound() && !anyRun?.rounds(budget, 1).isOver) yield;
  }
  function* check(portfolio: Portfolio): Generator<void> {
    yield* solved(portfolio, budget);
    portfolio.shorten(budget);
  }
  const open = new Set([findRun(), ...solvings.map(check), ...extremes.map((extreme) => extreme.narrow())]);
  while (open.size > 0) {
    for (const question of open) {
      if (question.next().done) open.delete(question);
      if (anyRun?.search.proof) return { hasRun: false, requirements: [], ranges: [] };
    }
  }
  if (setting.assumptions.length === 0) deadEnds?.rounds(budget, SIDE_ROUNDS);
  const hasRun = isRunFound() || undefined;
  const findingOf = ({ search, stopped }: Portfolio, i: number): Finding => {
    const { problem, proof, witness, safeUpTo, doomedAt } = search;
    if (witness) return { problem, verdict: "fails", witness, isShortest: search.isShortest };
    if (proof && hasRun)
      return { problem, verdict: "holds", proof, idlePremises: idlePremisesOf(requirements[i], setting, budget) };
    const lacksRun = proof !== undefined;
    return {
      problem,
      verdict: "unknown",
      checkedUpTo: safeUpTo,
      stopped: lacksRun ? anyRun?.stopped : stopped,
      doomedAt,
      lacksRun,
    };
  };
  return { hasRun, requirements: solvings.map(findingOf), ranges, deadEnd: deadEnds?.search.witness?.run };
}
