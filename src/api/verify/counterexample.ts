/** A run that breaks a requirement, taken once more by the stepper that `simulate` uses, and put in the user's names. */
import { Budget } from "../../budget/budget";
import type { Expr, Temporal } from "../../expression/ast";
import { temporalAtoms } from "../../expression/temporal";
import { expressionsOf, referencesOf } from "../../expression/walk";
import { compile } from "../../machine/compile";
import { type Config, type Step, variablesOf } from "../../machine/config";
import type { Machine, Move } from "../../machine/machine";
import { Stepper } from "../../machine/stepper";
import { EXACT } from "../../maxplus/domain";
import { declaredNames } from "../../model/jobs";
import type { Model } from "../../model/model";
import { firstStepOf } from "../../model/requirements";
import { commonDenominator, Value } from "../../numbers/value";
import { runOptions } from "../../simulate/replay";
import { Monitor } from "../../verify/monitor";
import { type Run, replay, runUpTo } from "../../verify/run";
import type { Position } from "../../verify/steps";
import type { Request } from "./request";
import type { Loop, Trace, Violation } from "./result";

const MOST_TRACED_STEPS = 12;
const MOST_TRACED_EXPRESSIONS = 10;

/** The names that `formula` reads, and then the longer expressions that it compares. */
function expressionsIn(formula: Temporal, { scope }: Request): Map<string, Expr> {
  const namesIn = (expr: Expr) => referencesOf(expr).filter((each) => "lag" in scope.signalOf(each));
  const sides = temporalAtoms(formula)
    .flatMap(expressionsOf)
    .filter((expr) => namesIn(expr).length > 0);
  const names = sides.flatMap(namesIn);
  const shown = names.length + sides.length > 2 * MOST_TRACED_EXPRESSIONS ? sides : [...names, ...sides];
  return new Map(
    [...new Map(shown.map((expr) => [scope.printExpression(expr), expr]))].slice(0, MOST_TRACED_EXPRESSIONS),
  );
}

/** The steps of `positions` by `machine` itself, which must agree with them. */
function stepsOf(machine: Machine, monitor: Monitor, positions: readonly Position[]): [Config, Step[]] {
  const stepper = new Stepper(machine, EXACT);
  const { length } = machine.variables;
  const start = machine.automaton
    ? stepper.initial[0]
    : stepper.at(positions[0].mode, positions[0].state().cells.slice(0, length));
  const steps: Step[] = [];
  for (const position of positions.slice(1)) {
    const { letter, inputs, move } = position;
    const config = steps.at(-1)?.config ?? start;
    const own = machine.moves(config.mode, letter)[monitor.machine.moves(config.mode, letter).indexOf(move as Move)];
    const step = stepper.steps(config, letter, inputs).find((each) => each.move === own);
    const isSame = step && variablesOf(step.config, length, EXACT).every((x, i) => x.equals(position.state().cells[i]));
    if (!step || !isSame) throw new Error("a counterexample does not replay");
    steps.push(step);
  }
  return [start, steps];
}

function traceOf(expressions: Map<string, Expr>, monitor: Monitor, positions: readonly Position[]): Trace<Value> {
  const { letters, modes, choices, model } = monitor.machine;
  const shown = [...expressions.values()].map((arg) => ({ arg, first: firstStepOf({ op: "finite", arg }, model) }));
  const skipped = Math.max(positions.length - MOST_TRACED_STEPS, 0);
  const steps = positions.slice(skipped).map(({ letter, mode, move, value }, i) => ({
    k: skipped + i,
    letter: letters.length > 1 ? letters[letter] : undefined,
    mode: modes.length > 1 ? modes[mode] : undefined,
    choice: choices[move?.choice ?? -1],
    values: shown.map(({ arg, first }) => (skipped + i < first ? null : value(monitor.term(arg, mode)))),
  }));
  return { expressions: [...expressions.keys()], steps };
}

/** Whether doubles could lose digits of `values` on a common scale. */
function needsExact(values: readonly Value[]): boolean {
  const scale = commonDenominator(values);
  return scale > 2n ** 50n || values.some((value) => value.isFinite && Math.abs(Number(value.scaled(scale))) > 2 ** 50);
}

/** `written` is the model as its file has it, which is how `simulate` will read it. */
export function violationOf(
  run: Run,
  shortest: boolean,
  formula: Temporal,
  request: Request,
  written: Model,
): Violation<Value> {
  const { machine, fixed } = request.setting;
  const expressions = expressionsIn(formula, request);
  const monitor = new Monitor(machine, fixed);
  for (const arg of expressions.values()) monitor.formula({ op: "finite", arg }, 0);
  const { length } = run.steps;
  const period = run.loop?.drift.length ?? 0;
  const longer = replay(monitor, runUpTo(run, length + period), new Budget());
  const positions = longer.slice(0, length + 1);
  const byInput = (steps: readonly number[], value: (step: number, input: number) => Value) =>
    new Map(machine.free.map((input) => [machine.inputs[input].name, steps.map((step) => value(step, input))]));
  const numbers = run.steps.map((_, i) => i + 1);
  const gain = (step: number, input: number) => {
    const now = longer[step].inputs[input];
    return now.isFinite ? longer[step + period].inputs[input].minus(now) : Value.ZERO;
  };
  const loop: Loop<Value> | undefined = run.loop && {
    from: run.loop.from + 1,
    to: length,
    increments: byInput(numbers.slice(run.loop.from), gain),
  };
  const [start, steps] = stepsOf(machine, monitor, positions);
  const word = run.steps.map(({ letter }) => letter);
  const declared = declaredNames(written).length;
  const isExact = needsExact(positions.flatMap((position) => [...position.state().cells, ...position.inputs]));
  return {
    initial: positions[0].state().cells.slice(0, declared),
    word: word.map((letter) => machine.letters[letter]),
    inputs: byInput(numbers, (step, input) => positions[step].inputs[input]),
    ...(loop ? { loop } : { step: length, shortest }),
    trace: traceOf(expressions, monitor, positions),
    simulate: { ...runOptions(compile(written), start, steps, word), exact: isExact || undefined },
  };
}
