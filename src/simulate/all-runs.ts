import type { Budget } from "../budget/budget";
import type { Planner } from "../control/planner";
import { comparesNumbers } from "../machine/classify";
import { type Config, configKey } from "../machine/config";
import type { Machine } from "../machine/machine";
import { EXACT } from "../maxplus/domain";
import { MANY_STARTS, manyValues } from "../model/sets";
import type { Value } from "../numbers/value";
import { stepWork } from "../semantics/runs";
import { option, UserError } from "../util/errors";
import { cached } from "../util/lists";
import { checkDigits, type Outcome, type RunOptions, withLetters } from "./run";
import { atStep, edgeNumber, type Script } from "./script";
import { isAccepting, type Row, ScriptStepper } from "./script-stepper";

/** The end of a run so far. */
interface Tip {
  readonly row: Row<Value>;
  readonly before?: Tip;
  /** Equal for the tips of runs that count as the same. */
  readonly trace: number;
}

/** What tells runs apart at one step: not the earlier values that lags read, nor the choice. */
const visibleKey = (config: Config, { variables }: Machine) =>
  configKey({ ...config, choice: -1, state: config.state.slice(0, variables.length) });

const tooManyRuns = (cause: string, key: "initial" | "reset") =>
  new UserError(
    `not every run can be followed, because ${cause}`,
    `give the values with ${option(key)}; verify and language cover all of them`,
  );

/** The ends of the runs that read the whole script, in order of preference. Without `histories`, runs merge. */
function tipsAfter(scripted: ScriptStepper<Value>, budget: Budget, histories: boolean): Tip[] {
  const { machine, script } = scripted;
  budget.task = "following every run";
  if (script.starts?.some(({ isOneOfMany }) => isOneOfMany)) throw tooManyRuns(MANY_STARTS, "initial");
  let tips: Tip[] = scripted.initial.map((config) => ({ row: scripted.firstRow(config), trace: 0 }));
  for (let k = 1; k <= script.length && tips.length > 0; k++) {
    const letter = atStep(script.letters ?? [], k);
    const traces = new Map<string, number>();
    const later = new Map<string, Tip>();
    for (const tip of tips) {
      budget.spend(stepWork(machine, tip.row.config, letter));
      for (const step of scripted.steps(k, tip.row.config, letter)) {
        const open = step.taken?.find(({ isGiven, low, high }) => !isGiven && !low.equals(high));
        if (open) throw tooManyRuns(manyValues(edgeNumber(step.move) - 1, machine.variables[open.variable]), "reset");
        checkDigits(k, step.config.state);
        const trace = histories
          ? cached(traces, `${tip.trace};${visibleKey(step.config, machine)}`, () => traces.size)
          : 0;
        const key = `${trace};${configKey(step.config)}`;
        cached(later, key, () => ({ row: scripted.row(k, letter, step), before: histories ? tip : undefined, trace }));
        budget.spend(key.length);
        budget.hold(later.size);
      }
    }
    tips = [...later.values()];
  }
  return tips;
}

function* rowsUpTo(last: Tip): Generator<Row<Value>, undefined> {
  const rows: Row<Value>[] = [];
  for (let tip: Tip | undefined = last; tip; tip = tip.before) rows.push(tip.row);
  yield* rows.reverse();
}

export interface WholeRun {
  readonly last: Row<Value>;
  rows(): Iterator<Row<Value>, undefined>;
}

/** Each run that reads the whole script, once and exactly. The script must have letters. */
export function allRuns(machine: Machine, script: Script, budget: Budget, planner?: Planner): WholeRun[] {
  const firsts = new Map<number, Tip>();
  for (const tip of tipsAfter(new ScriptStepper(machine, script, EXACT, planner), budget, true)) {
    cached(firsts, tip.trace, () => tip);
  }
  return [...firsts.values()].map((tip) => ({ last: tip.row, rows: () => rowsUpTo(tip) }));
}

/** Whether some run reads the whole script and ends with a finite output, given how one of them went. Exact. */
export function anyRunAccepts(
  machine: Machine,
  script: Script,
  { status, inexactFrom, branchedAt }: Outcome,
  budget: Budget,
  { seed = 0, planner }: RunOptions,
): boolean {
  const trusted = inexactFrom === undefined || !comparesNumbers(machine);
  if (trusted && status === "accepted") return true;
  const hasOneStart = !script.starts && machine.initial.length === 1 && machine.initialChoice < 0;
  if (trusted && branchedAt === undefined && hasOneStart && machine.picked.length === 0) return false;
  if (!script.letters && status === "blocked") return false;
  const scripted = new ScriptStepper(machine, withLetters(machine, script, seed), EXACT, planner);
  return tipsAfter(scripted, budget, false).some(({ row }) => isAccepting(row));
}
