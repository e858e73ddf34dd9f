import type { Plan, Planner } from "../control/planner";
import type { Config, Decision, Step } from "../machine/config";
import type { Machine, Move } from "../machine/machine";
import { Stepper } from "../machine/stepper";
import type { Numbers, Reading } from "../maxplus/domain";
import type { Value } from "../numbers/value";
import { OptionError, option } from "../util/errors";
import { range } from "../util/lists";
import { quoted } from "../util/text";
import { IntervalStep, type Taken } from "./intervals";
import { atStep, edgeNumber, inputsIn, type Script, signalIn } from "./script";

/** One step of a run as it is shown. At step 0 there are no inputs, and the letter and choice are −1. */
export interface Row<T = unknown> {
  readonly k: number;
  readonly letter: number;
  readonly choice: number;
  /** Absent at step 0. */
  readonly move?: Move;
  readonly config: Config<T>;
  readonly inputs: readonly T[];
  readonly output: readonly T[];
  /** The resets to intervals. */
  readonly taken?: readonly Taken<T>[];
  /** The domain of the values, which may change in the course of a run. */
  readonly numbers: Reading<T>;
}

type ScriptedStep<T> = Step<T> & Pick<Row<T>, "taken">;

export const isAccepting = <T>({ output, numbers }: Row<T>): boolean => output.some((y) => numbers.isFinite(y));

/** A machine that follows a script, in one domain of numbers. With a planner, that must be `EXACT`. */
export class ScriptStepper<T> {
  readonly stepper: Stepper<T>;
  readonly inputsAt: (k: number) => readonly T[];
  readonly #picksAt: readonly (((k: number) => T) | undefined)[];
  #initial: readonly Config<T>[] | undefined;

  constructor(
    readonly machine: Machine,
    readonly script: Script,
    readonly numbers: Numbers<T>,
    readonly planner?: Planner,
  ) {
    this.stepper = new Stepper(machine, numbers);
    this.inputsAt = inputsIn(script, numbers);
    this.#picksAt = script.picks?.map((signal) => signal && signalIn(signal, numbers)) ?? [];
  }

  /** The configurations at step 0, in order of preference. */
  get initial(): readonly Config<T>[] {
    const { script, stepper } = this;
    this.#initial ??= this.#lateStarts(
      script.starts?.map(({ mode, state }) => stepper.at(mode, state)) ?? stepper.initial,
    );
    return this.#initial;
  }

  /** No equation holds at step 0, so a delay there moves just its own event. */
  #lateStarts(starts: readonly Config<T>[]): readonly Config<T>[] {
    const [{ numbers }, delays] = [this, this.script.delays?.get(0)];
    if (!delays) return starts;
    const later = (time: T, delay?: Value) => (delay ? numbers.plus(time, numbers.constant(delay)) : time);
    return starts.map((start) => ({ ...start, state: start.state.map((time, cell) => later(time, delays.get(cell))) }));
  }

  /** What the controller settles for step k; undefined if none of its rules matches. */
  decide(k: number, config: Config<T>, letter: number): Decision<T> | undefined {
    if (!this.planner) return this.stepper.decide(config, letter, this.inputsAt(k));
    const { length, letters = [] } = this.script;
    const coming = range(Math.min(this.machine.planning?.horizon ?? 1, length - k + 1)).map((ahead) => ({
      letter: atStep(letters, k + ahead),
      inputs: this.inputsAt(k + ahead) as readonly Value[],
    }));
    return this.planner.decide(k, config as Config, coming) as Decision<unknown> as Decision<T>;
  }

  /** The ways to take step k from `config` that the script allows, in order; at least the first `most` of them. */
  steps(k: number, config: Config<T>, letter: number, most = Infinity): ScriptedStep<T>[] {
    const { modes, choices, edges, delays } = this.script;
    this.stepper.delays = delays?.get(k);
    const inputs = this.inputsAt(k);
    const hasIntervals = this.machine.picked.length > 0;
    if (!modes && !choices && !edges && !hasIntervals && !this.planner)
      return this.stepper.steps(config, letter, inputs, undefined, most);
    const decision = this.decide(k, config, letter);
    if (!decision) return [];
    const planned = this.machine.moves(config.mode, letter)[(decision as Partial<Plan>).move ?? -1];
    const [mode, choice] = [modes ? atStep(modes, k) : -1, choices ? atStep(choices, k) : -1];
    const fits = (move: Move) =>
      (mode < 0 || move.to === mode) &&
      (choice < 0 || move.choice === choice) &&
      (!edges || edgeNumber(move) === atStep(edges, k));
    const allowed = hasIntervals
      ? this.#throughIntervals(k, this.intervalStep(k, config, letter, decision), fits)
      : this.stepper.steps(config, letter, inputs, decision).filter(({ move }) => fits(move));
    // A disturbance that the plan could not see may have disabled its move.
    const asPlanned = allowed.filter(({ move }) => move === planned);
    return asPlanned.length > 0 ? asPlanned : allowed;
  }

  intervalStep(k: number, config: Config<T>, letter: number, decision: Decision<T>): IntervalStep<T> {
    const given = this.#picksAt
      .map((at) => at?.(k))
      .map((value) => (value !== undefined && this.numbers.isFinite(value) ? value : undefined));
    return new IntervalStep(this.stepper, config, letter, this.inputsAt(k), decision, given);
  }

  /** A given value that lies in the interval of no edge that could be taken is an error. */
  #throughIntervals(k: number, attempts: IntervalStep<T>, fits: (move: Move) => boolean): ScriptedStep<T>[] {
    const { numbers, machine } = this;
    const isOutside = ({ isGiven, low, high, value }: Taken<T>) =>
      isGiven && (numbers.compare(value, low) < 0 || numbers.compare(value, high) > 0);
    const steps: ScriptedStep<T>[] = [];
    let outside: Taken<T> | undefined;
    for (const move of machine.moves(attempts.config.mode, attempts.letter).filter(fits)) {
      const step = attempts.by(move);
      const fault = step && attempts.wanted(move).find(isOutside);
      if (step && !fault) steps.push(step);
      outside ??= fault;
    }
    if (!outside || steps.some(({ move }) => move.between)) return steps;
    const [low, high, value] = [outside.low, outside.high, outside.value].map((each) => numbers.toValue(each));
    throw new OptionError(
      `${option("reset")}: at step ${k}, ${quoted(machine.variables[outside.variable])} can be reset to values from ${low} to ${high}, not to ${value}`,
    );
  }

  firstRow(config: Config<T>): Row<T> {
    const output = this.stepper.initialOutput(config);
    return { k: 0, letter: -1, choice: -1, config, inputs: [], output, numbers: this.numbers };
  }

  row(k: number, letter: number, { move, config, inputs, output, taken }: ScriptedStep<T>): Row<T> {
    return { k, letter, choice: move.choice, move, config, inputs, output, taken, numbers: this.numbers };
  }

  /** The configuration of `row`, which may be in another domain, in this one. */
  adopt<S>({ config, numbers }: Row<S>): Config<T> {
    if ((numbers as unknown) === this.numbers) return config as Config<unknown> as Config<T>;
    const convert = (value: S) => this.numbers.constant(numbers.toValue(value));
    return { ...config, state: config.state.map(convert), held: config.held.map(convert) };
  }
}
