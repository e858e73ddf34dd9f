import type { Planner } from "../control/planner";
import type { Config, Step } from "../machine/config";
import type { Machine } from "../machine/machine";
import { EXACT, type Numbers } from "../maxplus/domain";
import { Doubles, OutOfRange } from "../maxplus/doubles";
import { abs, type Value } from "../numbers/value";
import { LimitError } from "../util/errors";
import { grouped, LIMITS } from "../util/limits";
import { range } from "../util/lists";
import { Random } from "../util/random";
import { whyBlocked } from "./blocked";
import { atStep, type Script } from "./script";
import { isAccepting, type Row, ScriptStepper } from "./script-stepper";

export interface RunOptions {
  /** Picks among possible steps at random, and draws the letters if the script has none. */
  readonly seed?: number;
  /** Goes on in fractions, not in floating point, once doubles cannot hold the numbers exactly. */
  readonly exact?: boolean;
  readonly planner?: Planner;
}

export interface Outcome {
  readonly status: "accepted" | "rejected" | "blocked";
  readonly blockedAt?: number;
  /** Why it is blocked. */
  readonly reason?: string;
  /** The first step that was computed in floating point. */
  readonly inexactFrom?: number;
  /** The first step at which there was more than one way to go on. */
  readonly branchedAt?: number;
  /** Whether some step was one of several, even if they all end alike. */
  readonly hadAlternatives?: boolean;
}

/** Up to this many states, an automaton steps faster as a matrix for each letter than as a table. */
const FEW_STATES = 512;
const DENSITY = 16;

function forSpeed(machine: Machine): Machine {
  if (!machine.automaton) return machine;
  const { stateCount, letterCount, target } = machine.automaton;
  const asMatrices = stateCount <= FEW_STATES || target.length * DENSITY >= letterCount * stateCount ** 2;
  return asMatrices ? { ...machine, automaton: undefined } : machine;
}

function differ<T>(a: Config<T>, b: Config<T>, { machine, numbers }: ScriptStepper<T>): boolean {
  return (
    a.mode !== b.mode ||
    machine.variables.some((_, i) => numbers.compare(a.state[i], b.state[i]) !== 0) ||
    a.held.some((value, i) => numbers.compare(value, b.held[i]) !== 0)
  );
}

let tooLong: bigint | undefined;

/** Scaling can add digits at every step, without end. */
export function checkDigits(k: number, values: readonly Value[]): void {
  tooLong ??= 10n ** BigInt(LIMITS.digits + LIMITS.exponent);
  for (const { num, den } of values) {
    if (abs(num) < tooLong && den < tooLong) continue;
    throw new LimitError(`at step ${k} a number grows past the limit of ${grouped(LIMITS.digits)} digits`);
  }
}

/** One run. It starts in doubles at scale 1, and repeats a step in a wider domain whenever that step needs one. */
export class Run {
  readonly machine: Machine;
  #numbers: typeof EXACT | Doubles;
  #current: ScriptStepper<unknown> | undefined;
  readonly #random: Random | undefined;
  /** The step that `next` was last asked for. */
  #k = -1;
  #blocked: Pick<Outcome, "blockedAt" | "reason"> | undefined;
  /** The last row; undefined before step 1. */
  #row: Row | undefined;
  /** The initial pair that step 1 started from. */
  #origin = 0;
  #inexactFrom: number | undefined;
  #branchedAt: number | undefined;
  #hadAlternatives = false;

  constructor(
    machine: Machine,
    readonly script: Script,
    readonly options: RunOptions,
  ) {
    this.machine = forSpeed(machine);
    this.#random = options.seed === undefined ? undefined : new Random(options.seed);
    this.#numbers = options.planner ? EXACT : new Doubles(1n);
  }

  /** Making a stepper converts constants, so this too can throw `OutOfRange`. */
  get #stepper(): ScriptStepper<unknown> {
    this.#current ??= this.#stepperIn(this.#numbers);
    return this.#current;
  }

  /** The next row, from step 0 on; undefined once the run has ended. Memory does not grow with the steps. */
  next(): Row | undefined {
    if (this.#k < 0) return this.#start();
    if (this.#k++ > 0 && !this.#blocked) this.#advance(this.#k);
    return this.#row?.k === this.#k ? this.#row : undefined;
  }

  /** How the run has gone, once it has ended. */
  get outcome(): Outcome {
    const last = this.#row ?? (this.machine.starts.length > 0 ? this.#firstRow() : undefined);
    const status = this.#blocked ? "blocked" : last && isAccepting(last) ? "accepted" : "rejected";
    return {
      status,
      ...this.#blocked,
      inexactFrom: this.#inexactFrom,
      branchedAt: this.#branchedAt,
      hadAlternatives: this.#hadAlternatives,
    };
  }

  /** Step 1 is taken first, since it settles which initial pair the run starts from. */
  #start(): Row | undefined {
    this.#k = 0;
    if (this.machine.starts.length > 0) {
      this.#advance(1);
      return this.#firstRow();
    }
    if (this.script.length > 0) this.#blocked = { blockedAt: 1, reason: "there is no initial mode" };
    return undefined;
  }

  #advance(k: number): void {
    const { length, letters } = this.script;
    if (k > length) return;
    // Drawn once, so that a repeated step draws the same.
    const [forLetter, forStep] = this.#random ? [this.#random.next(), this.#random.next()] : [0, 0];
    const letter = letters ? atStep(letters, k) : this.#widening(() => this.#drawLetter(k, forLetter));
    const row = letter < 0 ? undefined : this.#widening(() => this.#step(k, letter, forStep));
    if (!(this.#numbers instanceof Doubles)) checkDigits(k, (row?.config.state ?? []) as Value[]);
    else if (!this.#numbers.scale) this.#inexactFrom ??= k;
    if (row) {
      this.#row = row;
    } else {
      const reason = this.#widening(() => whyBlocked(this.#stepper, k, this.#sources()[0], letter));
      this.#blocked = { blockedAt: k, reason };
    }
  }

  #stepperIn(numbers: typeof EXACT | Doubles): ScriptStepper<unknown> {
    return new ScriptStepper(this.machine, this.script, numbers as Numbers<unknown>, this.options.planner);
  }

  /** The result of `attempt`, at a finer scale if need be, else in floating point, else in fractions. */
  #widening<Result>(attempt: () => Result): Result {
    for (;;) {
      try {
        return attempt();
      } catch (error) {
        if (!(error instanceof OutOfRange)) throw error;
        const numbers = this.#numbers as Doubles;
        const wider = numbers.after(error) ?? (numbers.scale && !this.options.exact ? new Doubles() : undefined);
        this.#numbers = wider ?? EXACT;
        this.#current = undefined;
      }
    }
  }

  #firstRow(): Row {
    const rowOf = (scripted: ScriptStepper<unknown>) => scripted.firstRow(scripted.initial[this.#origin]);
    try {
      if (this.#inexactFrom === undefined) return rowOf(this.#stepper);
    } catch (error) {
      if (!(error instanceof OutOfRange)) throw error;
    }
    return rowOf(this.#stepperIn(EXACT));
  }

  #sources(): readonly Config<unknown>[] {
    return this.#row ? [this.#stepper.adopt(this.#row)] : this.#stepper.initial;
  }

  /** Uniform over the possible letters, from the uniform `chance`; −1 if there are none. */
  #drawLetter(k: number, chance: number): number {
    const count = this.machine.letters.length;
    const sources = this.#sources();
    const isPossible = (letter: number) => sources.some((from) => this.#stepper.steps(k, from, letter, 1).length > 0);
    const first = Math.floor(chance * count);
    if (count > 0 && isPossible(first)) return first;
    const possible = range(count).filter(isPossible);
    return possible[Math.floor((chance * count - first) * possible.length)] ?? -1;
  }

  #step(k: number, letter: number, chance: number): Row | undefined {
    const scripted = this.#stepper;
    const most = this.#random || this.#branchedAt === undefined ? Infinity : 1;
    const byOrigin = this.#row ? undefined : scripted.initial.map((from) => scripted.steps(k, from, letter));
    const steps: Step<unknown>[] =
      byOrigin?.flat() ?? scripted.steps(k, scripted.adopt(this.#row as Row), letter, most);
    if (steps.length === 0) return undefined;
    const step = steps[Math.floor(chance * steps.length)];
    if (steps.length > 1 && this.#branchedAt === undefined) {
      this.#hadAlternatives = true;
      if (steps.some((other) => differ(step.config, other.config, scripted))) this.#branchedAt = k;
    }
    if (byOrigin) this.#origin = byOrigin.findIndex((own) => own.includes(step));
    return scripted.row(k, letter, step);
  }
}

/** Follows `script` on one run, and hands each row to `visit` as it comes. */
export function simulate(machine: Machine, script: Script, options: RunOptions, visit: (row: Row) => void): Outcome {
  const run = new Run(machine, script, options);
  for (let row = run.next(); row; row = run.next()) visit(row);
  return run.outcome;
}

/** `script` with its letters drawn, for callers that must know them all. It ends where no letter is possible. */
export function withLetters(machine: Machine, script: Script, seed: number): Script {
  if (script.letters) return script;
  const random = new Random(seed);
  // A planner looks ahead, so its letters cannot wait for the run.
  if (machine.planning)
    return { ...script, letters: range(script.length).map(() => random.below(machine.letters.length)) };
  const letters: number[] = [];
  simulate(machine, script, { seed }, ({ k, letter }) => k > 0 && letters.push(letter));
  return { ...script, letters, length: letters.length };
}
