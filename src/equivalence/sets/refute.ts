/** Looks for one run of the smaller side that the larger side matches from none of its starts, with no resets. */

import type { Budget } from "../../budget/budget";
import type { Config, Step } from "../../machine/config";
import type { Machine } from "../../machine/machine";
import { EXACT } from "../../maxplus/domain";
import { hasStartSet } from "../../model/sets";
import { Value } from "../../numbers/value";
import { Runs } from "../../semantics/runs";
import { narrowed, someState } from "../../semantics/starts";
import { type SymbolicRun, SymbolicStepper } from "../../semantics/symbolic";
import { Solver } from "../../solver/smt/solver";
import type { Sym } from "../../solver/smt/symbols";
import type { Random } from "../../util/random";
import { listed } from "../../util/text";
import type { Mismatch, Question } from "../question";
import { rulesOf } from "../runs/rules";
import { outOfRange, outputsFor } from "../runs/runner";
import { StepSampler } from "../runs/sampler";

interface ProposedStep {
  /** Of the question, like the inputs. */
  readonly letter: number;
  readonly inputs: readonly Value[];
  readonly picks: readonly Value[];
}

/** How a run of the smaller side should begin. It goes on at random. */
export interface Proposal {
  /** By variable; only the free ones count. */
  readonly start?: readonly Value[];
  readonly steps: readonly ProposedStep[];
}

const SPREADS = [2, 10, 100, 10_000];

/** The runs of the larger side that have followed one run of the smaller side so far. */
class Followers {
  readonly #solver: Solver;
  readonly #stepper: SymbolicStepper;
  #runs: readonly SymbolicRun[];

  constructor(
    readonly question: Question,
    budget: Budget,
  ) {
    this.#solver = new Solver(budget);
    this.#stepper = new SymbolicStepper(question.larger.machine, this.#solver);
    this.#runs = this.#stepper.starts();
  }

  /** Takes a step that gave the smaller side `output`, and says whether all is well if its run ends there. */
  match({ letter, inputs }: ProposedStep, output: readonly Value[]): boolean {
    const { question } = this;
    const { larger, relation } = question;
    const solver = this.#solver;
    const { constant } = solver.symbols.domain;
    const rules = rulesOf(question, solver);
    const given = larger.machine.inputs.map((_, input): Sym => {
      const shared = relation === "language" ? undefined : inputs[larger.input.indexOf(input)];
      return shared ? constant(shared) : solver.symbols.unknown();
    });
    const own = output.map(constant);
    const runs = larger.letter[letter] < 0 ? [] : this.#runs;
    this.#runs = this.#stepper.advance(runs, larger.letter[letter], [...given, ...this.#stepper.picks()]).map((run) => {
      const theirs = outputsFor(larger, run.output);
      return { ...run, output: theirs, when: solver.all([run.when, rules.follows(own, theirs)]) };
    });
    // Under at-most, each output may be matched from a start of its own.
    const alone = (kept: number) => own.map((value, i) => (i === kept ? value : constant(Value.EPSILON)));
    const parts = relation === "at-most" ? own.map((_, i) => alone(i)) : [own];
    return parts.every((part) => solver.solve([rules.met(part, this.#runs)]));
  }
}

const assigned = (names: readonly string[], values: readonly Value[]) =>
  listed(
    names.map((name, i) => `${name}=${values[i]}`),
    Infinity,
  );

export class SetRefuter {
  readonly #machine: Machine;
  readonly #runs: Runs;
  readonly #sampler: StepSampler;

  constructor(
    readonly question: Question,
    readonly random: Random,
    readonly budget: Budget,
  ) {
    this.#machine = question.smaller.machine;
    this.#runs = new Runs(this.#machine, EXACT);
    this.#sampler = new StepSampler(question, random);
  }

  /** Follows one run of at most `length` steps. */
  attempt(proposal: Proposal, length: number): Mismatch | undefined {
    const { question, budget } = this;
    const { smaller } = question;
    const start = this.#start(proposal);
    if (!start || this.#sampler.letters.length === 0) return undefined;
    const followers = new Followers(question, budget);
    const taken: (ProposedStep & { readonly step: Step; readonly before: Config })[] = [];
    for (let before = start; taken.length < Math.min(length, question.upTo); ) {
      const next = proposal.steps[taken.length] ?? this.#randomStep(before);
      const letter = smaller.letter[next.letter] ?? -1;
      if (letter < 0 || next.inputs.length < question.inputs.length || outOfRange(smaller, next.inputs) >= 0) break;
      const inputs = this.#machine.inputs.map((_, input) => next.inputs[smaller.input.indexOf(input)] ?? Value.EPSILON);
      const step: Step | undefined = this.random.pick(
        this.#runs.steps(before, letter, [...inputs, ...next.picks], budget),
      );
      if (!step) break;
      taken.push({ ...next, step, before });
      if (!followers.match(next, outputsFor(smaller, step.output))) {
        const word = taken.map((each) => question.letters[each.letter]);
        return { word, role: smaller.role, explanation: this.#explain(start, taken) };
      }
      before = step.config;
    }
    return undefined;
  }

  #near(value: Value | undefined, spread = this.random.pick(SPREADS)): Value {
    return (value?.isFinite ? value : Value.ZERO).plus(Value.of(this.random.between(-spread, spread)));
  }

  /** Where `where` rules out the wished values, the solver supplies ever more of them. */
  #start({ start: proposed }: Proposal): Config | undefined {
    const { stepper } = this.#runs;
    if (!hasStartSet(this.#machine.model)) return this.random.pick(stepper.initial);
    const start = this.random.pick(this.#machine.starts);
    if (!start) return undefined;
    const spread = this.random.pick(SPREADS);
    const wishes = this.random
      .shuffled(start.free)
      .map((i) => [i, proposed?.[i] ?? this.#near(undefined, spread)] as const);
    for (let kept = wishes.length; ; kept >>= 1) {
      const state = someState(this.#machine, narrowed(start, new Map(wishes.slice(0, kept))), this.budget);
      if (state || kept === 0) return state && stepper.at(start.mode, state);
    }
  }

  #randomStep(config: Config): ProposedStep {
    const picks = this.#machine.picked.map((variable) => this.#near(config.state[variable]));
    return { letter: this.random.pick(this.#sampler.letters), inputs: this.#sampler.inputs(config, EXACT), picks };
  }

  #explain(start: Config, taken: readonly (ProposedStep & { step: Step; before: Config })[]): string[] {
    const { smaller, larger, inputs, relation } = this.question;
    const { variables, outputs, model } = this.#machine;
    const steps = taken.map(({ step, before, inputs: values }, k) => {
      const reset = step.move.between && this.#runs.stepper.evaluator.afterReset(step.move, before.state, step.inputs);
      const parts = [
        ...(inputs.length > 0 ? [`reads ${assigned(inputs, values)}`] : []),
        ...(step.move.between ?? []).map(({ variable }) => `resets ${variables[variable]} to ${reset?.[variable]}`),
        `gives ${assigned(outputs, step.output)}`,
      ];
      return `at step ${k + 1} the ${smaller.role} model ${parts.join(", and ")}`;
    });
    const match =
      relation === "language" ? "accepts the word" : relation === "at-most" ? "gives as much" : "does the same";
    return [
      ...(hasStartSet(model) ? [`the ${smaller.role} model starts at ${assigned(variables, start.state)}`] : []),
      ...steps,
      `no run of the ${larger.role} model ${match}`,
    ];
  }
}
