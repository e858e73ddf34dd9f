/** Whether a system accepts one word for some values of its free inputs, and for which. */

import type { Budget } from "../budget/budget";
import { type Config, configKey } from "../machine/config";
import type { Machine } from "../machine/machine";
import { Stepper } from "../machine/stepper";
import { workOf } from "../machine/work";
import type { Value } from "../numbers/value";
import { Brancher } from "../semantics/branches";
import type { RunEnd } from "../semantics/runs";
import { FINITE, finiteInputs, initialSupports, SUPPORTS, type Support } from "../semantics/support";
import { SymbolicStepper } from "../semantics/symbolic";
import { ALWAYS } from "../solver/smt/formulas";
import { Solver } from "../solver/smt/solver";
import { solvedValue } from "../solver/smt/symbols";
import { decidingRuns, ExactRuns, isAccepting } from "./runs";

/** By step, then by free input of the machine. */
export type Witness = readonly (readonly Value[])[];

/** By step, then by input of the machine; the picks follow. */
type Inputs = readonly (readonly Value[])[];

/** A search step by step follows this many runs. It plans twice a stride ahead, and takes the first half of the plan. */
const WIDTH = 8;
const STRIDES = [2, 5];

/** False only if `word` is rejected however the comparisons come out. Linear in the word. */
function mayAccept(machine: Machine, word: readonly number[], budget: Budget): boolean {
  const [stepper, brancher] = [new Stepper(machine, SUPPORTS), new Brancher(machine, SUPPORTS)];
  const inputs = finiteInputs(machine);
  let configs: readonly Config<Support>[] = initialSupports(stepper);
  let accepts = configs.some((config) => stepper.initialOutput(config).includes(FINITE));
  for (const letter of word) {
    const next = new Map<string, Config<Support>>();
    accepts = false;
    for (const branch of configs.flatMap((config) => brancher.branches(config, letter, inputs))) {
      budget.spend(50 + workOf(branch.move.update));
      const end = branch.end();
      next.set(configKey(end), end);
      accepts ||= stepper.output(end, branch.inputs).includes(FINITE);
    }
    configs = [...next.values()];
  }
  return accepts;
}

/**
 * Inputs with which a run from one of `starts`, by default from any start of the machine, reads `word`, and if
 * `toAccept` accepts it. Undefined if there are none.
 */
function solve(
  machine: Machine,
  starts: readonly RunEnd[] | undefined,
  word: readonly number[],
  toAccept: boolean,
  budget: Budget,
): Inputs | undefined {
  const solver = new Solver(budget);
  const stepper = new SymbolicStepper(machine, solver);
  const inputs = word.map(() => [...machine.inputs.map(() => solver.symbols.unknown()), ...stepper.picks()]);
  let runs = starts?.map(({ config }) => stepper.at(config)) ?? stepper.starts();
  for (const [k, letter] of word.entries()) runs = stepper.advance(runs, letter, inputs[k]);
  for (const { when, output } of runs) {
    const solution = solver.solve([when, toAccept ? solver.any(output.map(solver.finite)) : ALWAYS]);
    if (solution) return inputs.map((step) => step.map((input) => solvedValue(input, solution)));
  }
  return undefined;
}

/** A few of the runs that go on from `starts` on `word` with these inputs. */
function someRuns(
  runs: ExactRuns,
  starts: readonly RunEnd[],
  word: readonly number[],
  inputs: Inputs,
  budget: Budget,
): readonly RunEnd[] {
  return word.reduce((ends, letter, k) => runs.advance(ends, letter, inputs[k], budget).slice(0, WIDTH), starts);
}

/** The plain inputs, if it is quickly seen that they do what `solve` would be asked for. */
function plainly(
  runs: ExactRuns,
  starts: readonly RunEnd[],
  word: readonly number[],
  toAccept: boolean,
  budget: Budget,
): Inputs | undefined {
  const plain = word.map(() => runs.plainInputs);
  return someRuns(runs, starts, word, plain, budget).some((end) => !toAccept || isAccepting(end)) ? plain : undefined;
}

/** Settles the inputs of a long word a few steps at a time, and never goes back. Finding nothing proves nothing. */
function stepByStep(runs: ExactRuns, word: readonly number[], stride: number, budget: Budget): Inputs | undefined {
  const chosen: (readonly Value[])[] = [];
  for (let ends: readonly RunEnd[] = runs.initial; ; ) {
    const ahead = word.slice(chosen.length, chosen.length + 2 * stride);
    const last = chosen.length + ahead.length === word.length;
    const plan = plainly(runs, ends, ahead, last, budget) ?? solve(runs.machine, ends, ahead, last, budget);
    if (!plan || last) return plan && [...chosen, ...plan];
    chosen.push(...plan.slice(0, stride));
    ends = someRuns(runs, ends, ahead.slice(0, stride), plan, budget);
  }
}

function findInputs(machine: Machine, word: readonly number[], budget: Budget): Inputs | undefined {
  const deciding = decidingRuns(machine);
  const runs = deciding ?? new ExactRuns(machine);
  const plain = plainly(runs, runs.initial, word, true, budget);
  if (plain || !mayAccept(machine, word, budget)) return plain;
  if (word.length === 0) return [];
  if (deciding) {
    const ends = word.reduce((before, letter) => deciding.after(before, letter, budget), deciding.initial);
    return ends.some(isAccepting) ? word.map(() => runs.plainInputs) : undefined;
  }
  for (const stride of STRIDES) {
    const found = word.length > 2 * stride && stepByStep(runs, word, stride, budget);
    if (found) return found;
  }
  return solve(machine, undefined, word, true, budget);
}

/**
 * Free inputs with which a system accepts `word`, for some start and resets if it has sets; undefined if there are none. Exact, and exponential at worst. It tries
 * the defaults first, and asks the solver only if a free input reaches a comparison.
 */
export const witnessFor = (machine: Machine, word: readonly number[], budget: Budget): Witness | undefined =>
  findInputs(machine, word, budget)?.map((step) => machine.free.map((input) => step[input]));
