import type { Frame } from "../expression/term";
import type { Numbers } from "../maxplus/domain";
import type { Column } from "../numbers/column";
import { Value } from "../numbers/value";
import { cached } from "../util/lists";
import type { Config, Decision, Step } from "./config";
import { type Delays, delayed } from "./delayed";
import { type Compiled, Evaluator } from "./evaluate";
import type { Machine, Move, Test } from "./machine";
import { TableStepper } from "./table";
import { compileTest, readsNext } from "./test";

/** The test of a move that did not hold. */
export type Obstacle = "admissible" | "guard" | "invariant";

type Check<T> = (frame: Frame<T>) => boolean;

/** The tests of a move, without those that always hold. */
interface Prepared<T> {
  readonly admissible?: Check<T>;
  /** The guard, if it can be tested before the new state is computed. */
  readonly earlyGuard?: Check<T>;
  readonly lateGuard?: Check<T>;
  readonly invariant?: Check<T>;
  readonly update: Compiled<T>;
}

const NONE: readonly never[] = [];
const NO_CONTROLLER: Decision<never> = { held: NONE, choice: -1 };

/** Takes the steps of a machine in one domain of numbers. Every command's runs come from here. */
export class Stepper<T = Value> {
  readonly evaluator: Evaluator<T>;
  /** While this is set, each step that is taken has these delays. */
  delays: Delays | undefined;
  readonly #table: TableStepper<T> | undefined;
  readonly #prepared = new Map<Move, Prepared<T>>();
  readonly #checks = new Map<Test, Check<T>>();
  readonly #outputs: Compiled<T>[] = [];
  #initial: readonly Config<T>[] | undefined;

  constructor(
    readonly machine: Machine,
    readonly numbers: Numbers<T>,
  ) {
    this.evaluator = new Evaluator(machine, numbers);
    this.#table = machine.automaton && new TableStepper(machine.automaton, numbers);
  }

  /** The configurations at step 0, in order of preference. Throws a `SetError` for a set of starts. */
  get initial(): readonly Config<T>[] {
    this.#initial ??= this.#table ? [this.#table.initial()] : this.#initialPairs();
    return this.#initial;
  }

  /** The configuration of a system at step 0 in `mode`, with these values of the variables. */
  at(mode: number, variables: readonly Value[]): Config<T> {
    const { machine, numbers } = this;
    const [state, held] = [variables, machine.initialHeld].map((values) =>
      values.map((each) => numbers.constant(each)),
    );
    return { mode, choice: machine.initialChoice, state: this.evaluator.withHistory(state), held };
  }

  /** The outputs in `config`, after a step that read `inputs`. */
  output(config: Config<T>, inputs: readonly T[]): readonly T[] {
    if (this.#table) return [this.#table.output(config)];
    this.#outputs[config.mode] ??= this.evaluator.compiled(this.machine.output(config.mode));
    return this.#outputs[config.mode](config.state, inputs);
  }

  /** y(0): with the controlled inputs at u(0), and the others at their default or ε. */
  initialOutput(config: Config<T>): readonly T[] {
    const defaults = this.machine.inputs.map((input) => this.numbers.constant(input.default ?? Value.EPSILON));
    return this.output(config, this.#withHeld(defaults, config.held));
  }

  /**
   * The steps from `config` on `letter` in order of preference, up to `most` of them; none where the run is blocked.
   * `inputs` has an entry for every input, of which the controlled ones are passed over, and then one for each
   * of `Machine.picked`. A feedback controller makes its own `decision`; one that plans must have it given. Two moves
   * may give the same step.
   */
  steps(config: Config<T>, letter: number, inputs: readonly T[], decision?: Decision<T>, most = Infinity): Step<T>[] {
    const { machine } = this;
    const moves = machine.moves(config.mode, letter);
    if (this.#table) {
      const after = this.#table.after(config, letter);
      return after ? [{ move: moves[0], config: after, inputs, output: this.output(after, inputs) }] : [];
    }
    const decided = decision ?? this.decide(config, letter, inputs);
    if (!decided) return [];
    const { held, choice } = decided;
    const all = this.#withHeld(inputs, held);
    const steps: Step<T>[] = [];
    for (let i = 0; i < moves.length && steps.length < most; i++) {
      const move = moves[i];
      if (choice >= 0 && move.choice !== choice) continue;
      // The moves in `unless` come earlier, so they have been tried.
      if (move.unless.length > 0 && steps.some((step) => move.unless.includes(step.move))) continue;
      const next = this.#attempt(move, config.state, all);
      if (typeof next === "string") continue;
      const state = this.evaluator.advance(config.state, next);
      const after = { mode: move.to, choice: machine.initialChoice < 0 ? -1 : move.choice, state, held };
      steps.push({ move, config: after, inputs: all, output: this.output(after, all) });
    }
    return steps;
  }

  /** What the feedback controller, if any, settles for this step; undefined if none of its rules matches. */
  decide(config: Config<T>, letter: number, inputs: readonly T[]): Decision<T> | undefined {
    const { feedback, planning } = this.machine;
    if (planning) throw new Error("a controller that plans must be given its decision");
    if (!feedback) return NO_CONTROLLER;
    const frame = { state: config.state, next: NONE, input: this.#withHeld(inputs, config.held) };
    const rule = feedback(config.mode, letter, config.choice).find(({ when }) => this.#check(when)?.(frame) ?? true);
    return rule && { held: rule.set.map((term) => this.evaluator.term(term)(frame)), choice: rule.choice };
  }

  /** The first test of `move` that fails in a system's `config`, if one does. */
  obstacle(move: Move, config: Config<T>, inputs: readonly T[], { held }: Decision<T>): Obstacle | undefined {
    const result = this.#attempt(move, config.state, this.#withHeld(inputs, held));
    return typeof result === "string" ? result : undefined;
  }

  #initialPairs(): Config<T>[] {
    const { machine, numbers } = this;
    const held = machine.initialHeld.map((value) => numbers.constant(value));
    const states = new Map<Column, T[]>();
    return machine.initial.map(({ mode, state }) => ({
      mode,
      choice: machine.initialChoice,
      state: cached(states, state, () => this.evaluator.initialState(state)),
      held,
    }));
  }

  #withHeld(inputs: readonly T[], held: readonly T[]): readonly T[] {
    if (held.length === 0) return inputs;
    const all = inputs.slice();
    for (let i = 0; i < held.length; i++) all[this.machine.controlled[i]] = held[i];
    return all;
  }

  /** The variables after `move`, or what stands in its way. */
  #attempt(move: Move, state: readonly T[], input: readonly T[]): readonly T[] | Obstacle {
    const { admissible, earlyGuard, lateGuard, invariant, update } = this.#prepared.get(move) ?? this.#prepare(move);
    if (admissible && !admissible({ state, next: NONE, input })) return "admissible";
    if (earlyGuard && !earlyGuard({ state, next: NONE, input })) return "guard";
    const reset = this.evaluator.afterReset(move, state, input);
    const next = (this.delays ? delayed(this.evaluator, move.update, this.delays) : update)(reset, input);
    if (lateGuard && !lateGuard({ state, next, input })) return "guard";
    return invariant && !invariant({ state: reset, next, input }) ? "invariant" : next;
  }

  #prepare(move: Move): Prepared<T> {
    const [guard, late] = [this.#check(move.guard), readsNext(move.guard)];
    const prepared = {
      admissible: this.#check(move.admissible),
      earlyGuard: late ? undefined : guard,
      lateGuard: late ? guard : undefined,
      invariant: this.#check(move.invariant),
      update: this.evaluator.compiled(move.update),
    };
    this.#prepared.set(move, prepared);
    return prepared;
  }

  #check(test: Test): Check<T> | undefined {
    if (test.op === "bool" && test.value) return undefined;
    return cached(this.#checks, test, () => compileTest(test, this.numbers));
  }
}
