import type { Budget } from "../../budget/budget";
import type { Machine, Move } from "../../machine/machine";
import { Stepper } from "../../machine/stepper";
import { EXACT } from "../../maxplus/domain";
import type { Planning } from "../../model/model";
import { Value } from "../../numbers/value";
import { type Failure, Solver } from "../../solver/lp/highs";
import { UserError } from "../../util/errors";
import { listed, quoted } from "../../util/text";
import { allowedInputs, infeasiblePlan } from "../bounds";
import { lambdaOf, stepCost } from "../cost";
import type { Coming, Plan, Planner } from "../planner";
import type { Solution } from "./branch";
import { type Encoding, encode, type Task } from "./encode";
import { earliest, optimise, withSwitches } from "./optimise";
import { Scale } from "./scale";

const TEN = Value.of(10);
/** How much finer the margin of strict comparisons is made before a plan is called infeasible. */
const LAST_RESORT = Value.of(1e15);

interface Candidate extends Encoding {
  readonly solution: Solution;
}

/** The steps of `coming` up to the first whose letter no run can read, whatever the numbers are. */
function readable(machine: Machine, mode: number, coming: readonly Coming[]): readonly Coming[] {
  let modes = [mode];
  const blocked = coming.findIndex(({ letter }) => {
    modes = [...new Set(modes.flatMap((from) => machine.moves(from, letter).map(({ to }) => to)))];
    return modes.length === 0;
  });
  return blocked < 0 ? coming : coming.slice(0, blocked);
}

/** Model predictive control: each step solves for the whole horizon, and applies the first move. */
class PredictivePlanner implements Planner {
  readonly #stepper: Stepper;
  readonly #scale: Scale;

  constructor(
    readonly machine: Machine,
    readonly planning: Planning,
    readonly solver: Solver,
  ) {
    this.#stepper = new Stepper(machine, EXACT);
    this.#scale = new Scale(machine);
  }

  decide(k: number, config: Task["config"], ahead: readonly Coming[]): Plan {
    const { machine, planning } = this;
    const coming = readable(machine, config.mode, ahead);
    if (coming.length === 0) return { held: config.held, choice: -1 };
    const task = { machine, planning, config, coming, allowed: allowedInputs(machine, k, config.held, coming.length) };
    const best = this.#best(task);
    if (best === "unbounded") throw this.#unbounded(k);
    if (best === "infeasible") throw this.#infeasible(k, task);
    const [first] = this.#replayed(task, best);
    return {
      held: first.held,
      choice: first.move.choice,
      move: machine.moves(config.mode, coming[0].letter).indexOf(first.move),
    };
  }

  /** Each first move has a programme of its own, so that exact costs decide among them and ties go to the earlier. */
  #best(task: Task, finer = Value.ONE): Candidate | Failure {
    const { solver, machine } = this;
    const { unit, margin } = this.#scale.of(task.coming.flatMap(({ inputs }) => machine.free.map((i) => inputs[i])));
    let best: Candidate | undefined;
    let isStrict = false;
    for (const move of machine.moves(task.config.mode, task.coming[0].letter)) {
      const encoded = (margin: Value) => encode(task, move, margin, solver.budget) as Encoding;
      const usual = encode(task, move, margin, solver.budget);
      if (!usual) continue;
      isStrict ||= usual.programme.safeMargin.isFinite;
      // The switches are chosen at a margin that hides no plan.
      const safe = usual.programme.safeMargin.dividedBy(finer);
      const margins = [margin];
      while (margins[0].compare(safe) > 0) margins.unshift(margins[0].dividedBy(TEN));
      const finest = margins.length === 1 ? usual : encoded(margins[0]);
      const cutoff = best?.solution.cost ?? Value.TOP;
      const solution = optimise(solver, finest.programme, cutoff, { unit, steps: task.coming.length });
      if (solution === "unbounded") return solution;
      if (solution === "infeasible") continue;
      const candidate = this.#widest({ ...finest, solution }, margins.slice(1), encoded);
      if (candidate.solution.cost.compare(cutoff) < 0) best = candidate;
    }
    return best ?? (isStrict && finer === Value.ONE ? this.#best(task, LAST_RESORT) : "infeasible");
  }

  /** The same switches at the widest of the rising `margins` that has room, so that the inputs stay short numbers. */
  #widest(found: Candidate, margins: readonly Value[], encoded: (margin: Value) => Encoding): Candidate {
    for (const margin of margins.toReversed()) {
      const encoding = encoded(margin);
      const solution = withSwitches(this.solver, encoding.programme, found.solution.on);
      if (typeof solution !== "string") return { ...encoding, solution };
    }
    return found;
  }

  /** The steps of a plan, once an exact run of the model has confirmed that they are possible and what they cost. */
  #replayed(task: Task, { programme, steps, solution }: Candidate): { held: Value[]; move: Move }[] {
    const point = earliest(
      this.solver,
      programme,
      solution,
      steps.flatMap(({ held }) => held),
    );
    let [config, cost] = [task.config, Value.ZERO];
    const plan = steps.map((planned, j) => {
      const [, move] = [...planned.moves].find(([when]) => solution.on.has(when)) as [number, Move];
      const decision = { held: planned.held.map((input) => input.at(point)), choice: move.choice };
      const { letter, inputs } = task.coming[j];
      const step = this.#stepper.steps(config, letter, inputs, decision).find((each) => each.move === move);
      if (!step) throw new Error("a planned move is not possible");
      [config, cost] = [step.config, cost.plus(stepCost(this.planning, { ...step, choice: move.choice }))];
      return { held: decision.held, move };
    });
    if (!cost.equals(solution.cost)) throw new Error(`a plan costs ${cost}, not ${solution.cost}`);
    return plan;
  }

  #unbounded(k: number): UserError {
    const names = listed(this.machine.controlled.map((input) => this.machine.inputs[input].name));
    const lambda = lambdaOf(this.planning);
    return new UserError(
      `the plan at step ${k} is unbounded: with lambda = ${lambda}, moving ${names} ever further always lowers the cost`,
      "lower lambda, or bound the inputs by an increment or a range",
    );
  }

  /** Names the first step that no plan gets past. */
  #infeasible(k: number, task: Task): UserError {
    const fails = (planning: Planning, steps: number) =>
      this.#best({ ...task, planning: { ...planning, lambda: undefined }, coming: task.coming.slice(0, steps) }) ===
      "infeasible";
    let steps = 1;
    while (steps < task.coming.length && !fails(this.planning, steps)) steps++;
    const step = `step ${k + steps - 1} (letter ${quoted(this.machine.letters[task.coming[steps - 1].letter])})`;
    if (fails(this.planning, steps) && !fails({ ...this.planning, due: new Map() }, steps)) {
      return infeasiblePlan(
        k,
        `at ${step} an output is infinitely late, whatever the controller does`,
        "look for an output of ⊤ or a due date of ε",
      );
    }
    return infeasiblePlan(
      k,
      `no allowed inputs and choices meet the model's conditions at ${step}`,
      "compare admissible, the guards and the invariants with the increments and ranges",
    );
  }
}

export const predictivePlanner = async (machine: Machine, planning: Planning, budget: Budget): Promise<Planner> =>
  new PredictivePlanner(machine, planning, await Solver.load(budget));
