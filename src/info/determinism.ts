/** Whether a system has at most one run, and at most one accepting run, for each word and inputs. */

import type { Budget } from "../budget/budget";
import type { Scheduler } from "../budget/scheduler";
import { questionsOf } from "../equivalence/matching";
import { type Branch, SymbolicRunner } from "../equivalence/systems/symbolic";
import type { Machine, MachineInput } from "../machine/machine";
import { Stepper } from "../machine/stepper";
import { EXACT } from "../maxplus/domain";
import { whyHasSets } from "../model/sets";
import { Column } from "../numbers/column";
import { Value } from "../numbers/value";
import { SymbolicStepper } from "../semantics/symbolic";
import { allRuns } from "../simulate/all-runs";
import type { Signal } from "../simulate/script";
import { isAccepting } from "../simulate/script-stepper";
import { Solver } from "../solver/smt/solver";
import { range } from "../util/lists";
import { Random } from "../util/random";

/** Undefined where it is neither proved nor refuted. */
export interface Determinism {
  readonly deterministic?: boolean;
  readonly unambiguous?: boolean;
}

type Refuted = { deterministic?: false; unambiguous?: false };

const PROOF_WORK = 20_000_000;
const SEARCH_WORK = 2_000_000;
const TRIALS = 400;
const LONGEST_TRIAL = 12;

/** The modes that the moves reach, and whether there is never more than one move. */
function surveyMoves(machine: Machine, budget: Budget): { modes: Set<number>; single: boolean } {
  const modes = new Set(machine.initial.map(({ mode }) => mode));
  const seen = new Set<object>();
  let single = true;
  for (const mode of modes) {
    budget.spend(machine.letters.length);
    for (let letter = 0; letter < machine.letters.length; letter++) {
      const moves = machine.moves(mode, letter);
      if (seen.has(moves)) continue;
      seen.add(moves);
      budget.spend(50 * (moves.length + 1));
      single &&= moves.length <= 1;
      for (const { to } of moves) modes.add(to);
    }
  }
  return { modes, single };
}

/** True if no state, reachable or not, has two different steps, and the initial pairs agree on step 1. */
function provesOneRun(machine: Machine, budget: Budget): boolean {
  const { modes, single } = surveyMoves(machine, budget);
  if (single && machine.initial.length <= 1) return true;
  const [first] = machine.initial;
  const sameStart = ({ mode, state }: typeof first) =>
    state === first.state && machine.letters.every((_, l) => machine.moves(mode, l) === machine.moves(first.mode, l));
  if (single && !machine.feedback && machine.initial.every(sameStart)) return true;

  const solver = new Solver(budget);
  const { symbols } = solver;
  const runner = new SymbolicRunner(questionsOf(machine, machine, { relation: "behaviour" })[0].smaller, solver);
  const inputs = machine.free.map(() => symbols.unknown());
  const differ = ({ config: a }: Branch, { config: b }: Branch) => {
    if (a.mode !== b.mode || a.choice !== b.choice) return [];
    const [left, right] = [a, b].map(({ state, held }) => [...state, ...held]);
    return [solver.not(solver.all(left.map((cell, i) => solver.equal(cell, right[i]))))];
  };
  const agree = (branches: readonly Branch[]) =>
    branches.every((a, i) => branches.slice(0, i).every((b) => !solver.solve([a.when, b.when, ...differ(a, b)])));
  const anything = (count: number) => range(count).map(() => symbols.unknown(true, true));
  const [state, held] = [anything(machine.memory.width), anything(machine.controlled.length)];
  const choices = machine.initialChoice < 0 ? [-1] : range(machine.choices.length);
  const starts = new Stepper(machine, EXACT).initial.map((config) => runner.at(config).config);
  const later = single ? [] : [...modes].flatMap((mode) => choices.map((choice) => [{ mode, choice, state, held }]));
  return [starts, ...later].every((configs) =>
    machine.letters.every((_, letter) => agree(configs.flatMap((config) => runner.branches(config, letter, inputs)))),
  );
}

/** Values that grow with the step, as arrival times do, held within the range of the input. */
function randomSignal({ low, high }: MachineInput, length: number, random: Random): Signal {
  const pace = random.between(0, 12);
  const values = range(length).map((k) =>
    Value.of(k * pace + random.between(0, 12))
      .max(low)
      .min(high),
  );
  return { kind: "list", values: Column.of(values) };
}

/** Looks for two runs on short words, with each start, reset and input left to the solver. It only refutes. */
function refuteWithSets(machine: Machine, found: Refuted, random: Random, budget: Budget): void {
  for (let trial = 0; trial < TRIALS && found.unambiguous === undefined; trial++) {
    const solver = new Solver(budget);
    const stepper = new SymbolicStepper(machine, solver);
    let sides = [stepper.starts(), stepper.starts()];
    for (let k = 0; k <= Math.min(trial >> 2, LONGEST_TRIAL) && found.unambiguous === undefined; k++) {
      const [letter, inputs] = [
        random.below(machine.letters.length),
        machine.inputs.map(() => solver.symbols.unknown()),
      ];
      sides = sides.map((runs) => stepper.advance(runs, letter, [...inputs, ...stepper.picks()]));
      for (const a of sides[0]) {
        for (const b of sides[1]) {
          const [left, right] = [a, b].map(({ config }) => [
            ...config.state.slice(0, machine.variables.length),
            ...config.held,
          ]);
          const alike = solver.all(left.map((cell, i) => solver.equal(cell, right[i])));
          const both = [a.when, b.when, ...(a.config.mode === b.config.mode ? [solver.not(alike)] : [])];
          if (!solver.solve(both)) continue;
          found.deterministic = false;
          const accepting = [a, b].map(({ output }) => solver.any(output.map(solver.finite)));
          if (solver.solve([...both, ...accepting])) found.unambiguous = false;
        }
      }
    }
  }
}

/** Proves with the solver of `check-equiv`, and refutes by seeded random words. The controller must not plan. */
export function determinismOf(machine: Machine, scheduler: Scheduler): Determinism {
  const found: Refuted = {};
  const random = new Random(1);
  if (whyHasSets(machine.model)) {
    if (machine.letters.length > 0)
      scheduler.attempt(PROOF_WORK, (share) => refuteWithSets(machine, found, random, share));
    return found;
  }
  if (scheduler.attempt(PROOF_WORK, (share) => provesOneRun(machine, share))) {
    return { deterministic: true, unambiguous: true };
  }
  scheduler.attempt(SEARCH_WORK, (share) => {
    for (let trial = 0; trial < TRIALS && found.unambiguous === undefined; trial++) {
      const length = 1 + random.below(Math.min(1 + (trial >> 4), LONGEST_TRIAL));
      const letters = range(length).map(() => random.below(machine.letters.length));
      const signals = machine.inputs.map((input) => randomSignal(input, length, random));
      const runs = allRuns(machine, { length, letters, signals }, share);
      if (runs.length > 1) found.deterministic = false;
      if (runs.filter(({ last }) => isAccepting(last)).length > 1) found.unambiguous = false;
    }
  });
  return found;
}
