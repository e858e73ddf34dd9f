/**
 * Just-in-time control by residuation: the greatest u with H ⊗ u ≤ max(r, ŷ), where H maps the inputs of the horizon
 * to its outputs. H is never formed. A forward pass computes ŷ and records each operation; a backward pass takes the
 * residual of each in turn. A plan costs O(horizon × arcs).
 */

import type { Budget } from "../budget/budget";
import type { Frame } from "../expression/term";
import { Evaluator } from "../machine/evaluate";
import type { Machine, Move, Test } from "../machine/machine";
import { compileTest } from "../machine/test";
import { type Domain, EXACT } from "../maxplus/domain";
import type { Planning } from "../model/model";
import { Value } from "../numbers/value";
import { UserError } from "../util/errors";
import { cached } from "../util/lists";
import { quoted } from "../util/text";
import { type Attempt, attempt } from "./attempt";
import { allowedInputs } from "./bounds";
import type { Planner } from "./planner";

/** A quantity of the forward pass: the maximum of its `causes`, plus `delay`. */
interface Time {
  /** With every controlled input at its least. */
  readonly value: Value;
  /** Absent for a constant. */
  readonly causes?: readonly Time[];
  readonly delay: Value;
  /** The most that it may be, as far as the backward pass has come. */
  latest: Value;
}

const unsuited = (reason: string) =>
  new UserError(
    `a residuation controller needs max-plus linear modes that the letters determine, but ${reason}`,
    "use a controller of type mpc",
  );

/** The greatest x with x + `delay` ≤ `bound`. */
const residual = (bound: Value, delay: Value): Value => delay.minus(bound).negated();

class Tape implements Domain<Time> {
  readonly #times: Time[] = [];

  constructor(readonly budget: Budget) {}

  constant(value: Value): Time {
    return { value, delay: Value.ZERO, latest: Value.TOP };
  }

  variable(value: Value, causes: readonly Time[] = [], delay = Value.ZERO): Time {
    const time = { value, causes, delay, latest: Value.TOP };
    this.#times.push(time);
    this.budget.spend();
    return time;
  }

  max(a: Time, b: Time): Time {
    const value = a.value.max(b.value);
    return a.causes || b.causes ? this.variable(value, [a, b]) : this.constant(value);
  }

  min(a: Time, b: Time): Time {
    if (a.causes || b.causes) throw unsuited("the dynamics take a minimum");
    return this.constant(a.value.min(b.value));
  }

  plus(a: Time, b: Time): Time {
    if (a.causes && b.causes) throw unsuited("the dynamics add two variables");
    const [time, delay] = a.causes ? [a, b.value] : [b, a.value];
    const value = time.value.plus(delay);
    return time.causes ? this.variable(value, [time], delay) : this.constant(value);
  }

  times(factor: Value): (a: Time) => Time {
    return (a) => {
      if (a.causes) throw unsuited("the dynamics scale or subtract a variable");
      return this.constant(a.value.times(factor));
    };
  }

  /** The backward pass. It leaves the tape empty. */
  rewind(): void {
    for (let time = this.#times.pop(); time; time = this.#times.pop()) {
      const bound = residual(time.latest, time.delay);
      for (const cause of time.causes ?? []) cause.latest = cause.latest.min(bound);
    }
  }
}

const valuesOf = (times: readonly Time[]) => times.map(({ value }) => value);

function comparesTimes(test: Test): boolean {
  if ("args" in test) return test.args.some(comparesTimes);
  if (test.op === "not") return comparesTimes(test.arg);
  if (test.op !== "compare") return false;
  return [test.left, test.right].every((term) => term.op !== "constant" || term.value.isFinite);
}

function holds(test: Test, { state, next, input }: Frame<Time>): boolean {
  if (test.op === "bool") return test.value;
  if (comparesTimes(test)) throw unsuited("the switching compares numbers");
  return compileTest(test, EXACT)({ state: valuesOf(state), next: valuesOf(next), input: valuesOf(input) });
}

export function residuationPlanner(machine: Machine, planning: Planning, budget: Budget): Planner {
  const tape = new Tape(budget);
  const evaluator = new Evaluator(machine, tape);

  /** The one step that `letter` allows, if any. Whether its inputs are admissible shows when it is taken. */
  function stepOn(mode: number, letter: number, state: readonly Time[], inputs: readonly Time[]) {
    const attempts = new Map<Move, Attempt<Time>>();
    const tried = (move: Move) => cached(attempts, move, () => attempt(evaluator, move, state, inputs));
    const enabled = (move: Move): boolean =>
      holds(move.guard, tried(move).before) && holds(move.invariant, tried(move).after) && !move.unless.some(enabled);
    const [move, ...others] = machine.moves(mode, letter).filter(enabled);
    if (others.some(({ to, reset }) => to !== move.to || reset !== move.reset)) {
      throw unsuited(`${quoted(machine.letters[letter])} allows several steps from ${quoted(machine.modes[mode])}`);
    }
    return move && { ...tried(move), mode: move.to };
  }

  return {
    decide(k, config, coming) {
      const [allowed] = allowedInputs(machine, k, config.held, 1);
      const planned: Time[][] = [];
      let at = { mode: config.mode, state: config.state.map((value) => tape.variable(value)) as readonly Time[] };
      for (const { letter, inputs } of coming) {
        const all = inputs.map((value) => tape.constant(value));
        for (const [i, input] of machine.controlled.entries()) all[input] = tape.variable(allowed[i][0]);
        planned.push(machine.controlled.map((input) => all[input]));
        const step = stepOn(at.mode, letter, at.state, all);
        if (!step) break;
        for (const [y, r] of planning.due) {
          const output = step.output[y];
          output.latest = output.latest.min(inputs[r].max(output.value));
        }
        at = step;
      }
      tape.rewind();
      const held = allowed.map(([least, most], i) => {
        const latest = planned.reduce((bound, inputs) => bound.min(inputs[i].latest), most);
        return latest.isTop ? least : latest;
      });
      return { held, choice: -1 };
    },
  };
}
