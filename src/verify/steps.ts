/** The steps of a monitored machine, in any domain: numbers, the solver's expressions, circuits or rays. */

import type { Budget } from "../budget/budget";
import { relationHolds } from "../expression/ast";
import type { Frame, Term } from "../expression/term";
import { Evaluator } from "../machine/evaluate";
import type { Move } from "../machine/machine";
import { workOf } from "../machine/work";
import { EXACT } from "../maxplus/domain";
import { Value } from "../numbers/value";
import { type AbstractDomain, Brancher, truthOf } from "../semantics/branches";
import { conjunction, disjunction, type Formula, negation } from "../semantics/formula";
import type { StepCondition } from "./logic/ltl";
import type { Monitor, MonitorAtom } from "./monitor";

/** The finite part of a state. `mode` is 0 where no move depends on it, and `phase` is the step, up to `lastPhase`. */
export interface Control {
  readonly mode: number;
  readonly choice: number;
  readonly phase: number;
}

export interface State<T = Value> {
  readonly control: Control;
  /** See `Monitor.extras`. */
  readonly cells: readonly T[];
}

export const controlKey = ({ mode, choice, phase }: Control): string => `${mode},${choice},${phase}`;

/** A step, or the start, with all that formulas can say about it. Nothing is computed before it is read. */
export interface Position<T = Value, Atom = never> {
  /** When it can be taken, given that the open inputs are in range. */
  readonly when: Formula<Atom>;
  /** −1 and undefined at step 0. */
  readonly letter: number;
  readonly move: Move | undefined;
  readonly mode: number;
  /** Every input and pick. */
  readonly inputs: readonly T[];
  /** Where it ends. */
  state(): State<T>;
  holds(condition: StepCondition): Formula<Atom>;
  value(term: Term): T;
}

export const NUMBERS: AbstractDomain<Value, never> = {
  ...EXACT,
  holds: (relation, a, b) => relationHolds(relation, a.compare(b)),
};

/** `stuck` tries each open input at these values, or the nearest in its range. */
const PROBES = [Value.ZERO, Value.of(1e9), Value.of(-1e9)];

type Transition<T, Atom> = Pick<Position<T, Atom>, "when" | "letter" | "move" | "mode" | "inputs">;

export class MonitorStepper<T, Atom> {
  readonly #evaluator: Evaluator<T>;
  readonly #brancher: Brancher<T, Atom>;
  readonly #epsilon: T;

  /** `cost` is the work of one operation in `domain`. */
  constructor(
    readonly monitor: Monitor,
    readonly domain: AbstractDomain<T, Atom>,
    readonly budget: Budget,
    readonly cost = 2,
  ) {
    this.#evaluator = new Evaluator(monitor.machine, domain);
    this.#brancher = new Brancher(monitor.machine, domain);
    this.#epsilon = domain.constant(Value.EPSILON);
  }

  /** Step 0 of `Machine.starts[index]`, with these values of its free variables. */
  start(index: number, free: readonly T[]): Position<T, Atom> {
    const { domain, monitor } = this;
    const { machine } = monitor;
    const start = machine.starts[index];
    const variables = start.state.toArray().map((value) => domain.constant(value));
    for (const [i, variable] of start.free.entries()) variables[variable] = free[i];
    const held = machine.initialHeld.map((value) => domain.constant(value));
    const before = new Array<T>(monitor.firstExtra).fill(this.#epsilon);
    for (const { holds } of monitor.extras) {
      before.push(holds.kind === "clock" ? domain.constant(holds.rate.negated()) : this.#epsilon);
    }
    this.budget.spend(20 + this.cost * before.length);
    const when = truthOf(start.where, { state: variables, next: [], input: [] }, domain, this.#evaluator);
    const transition = { when, letter: -1, move: undefined, mode: start.mode, inputs: this.#blankInputs() };
    return this.#position(transition, before, 0, () => [
      machine.initialChoice,
      this.#evaluator.withHistory(variables),
      held,
    ]);
  }

  /** The steps that may follow `state` on `letter`. `open` has a value for each of `Monitor.open`. */
  steps({ control, cells }: State<T>, letter: number, open: readonly T[]): Position<T, Atom>[] {
    const { monitor } = this;
    const { width } = monitor.machine.memory;
    const inputs = this.#blankInputs();
    for (const [i, position] of monitor.open.entries()) inputs[position] = open[i];
    const frame = { state: cells, next: [], input: [] };
    for (const [input, term] of monitor.fixed) inputs[input] = this.#evaluator.term(term)(frame);
    const allowed = this.#inRange(Array.from(monitor.fixed.keys(), (input) => [input, inputs[input]]));
    const config = { ...control, state: cells.slice(0, width), held: cells.slice(width, monitor.firstExtra) };
    this.budget.spend(30 + (cells.length >> 2) + 10 * monitor.machine.moves(control.mode, letter).length);
    return this.#brancher.branches(config, letter, inputs).map((branch) => {
      const { move } = branch;
      const transition = { when: conjunction([allowed, branch.condition]), letter, move, mode: move.to };
      return this.#position({ ...transition, inputs: branch.inputs }, cells, control.phase + 1, () => {
        this.budget.spend(this.cost * (workOf(move.update) + cells.length));
        const { choice, state, held } = branch.end();
        return [choice, state, held];
      });
    });
  }

  /** When the values of the open inputs are in their ranges. */
  inRange(open: readonly T[]): Formula<Atom> {
    return this.#inRange(this.monitor.open.map((position, i) => [position, open[i]]));
  }

  #inRange(values: readonly (readonly [position: number, value: T])[]): Formula<Atom> {
    const { domain } = this;
    return conjunction(
      values.flatMap(([position, value]) => {
        const { low, high } = this.monitor.rangeOf(position);
        return [
          low.isEpsilon || domain.holds("<=", domain.constant(low), value),
          high.isTop || domain.holds("<=", value, domain.constant(high)),
        ];
      }),
    );
  }

  #blankInputs(): T[] {
    const { inputs, picked } = this.monitor.machine;
    return new Array<T>(inputs.length + picked.length).fill(this.#epsilon);
  }

  #position(
    transition: Transition<T, Atom>,
    before: readonly T[],
    step: number,
    finish: () => readonly [choice: number, memory: readonly T[], held: readonly T[]],
  ): Position<T, Atom> {
    const { monitor } = this;
    const { machine } = monitor;
    const evaluator = this.#evaluator;
    const phase = Math.min(step, monitor.lastPhase);
    let end: ReturnType<typeof finish> | undefined;
    let next: readonly T[] | undefined;
    let after: State<T> | undefined;
    const frame: Frame<T> = {
      state: before,
      input: transition.inputs,
      get next() {
        end ??= finish();
        if (next || !monitor.readsOutputs) return next ?? end[1];
        const outputs = evaluator.apply(machine.output(transition.mode), end[1], transition.inputs);
        next = end[1].slice(0, machine.variables.length).concat(outputs);
        return next;
      },
    };
    const value = (term: Term) => evaluator.term(term)(frame);
    const state = () => {
      end ??= finish();
      after ??= {
        control: { mode: machine.ignoresMode ? 0 : transition.mode, choice: end[0], phase },
        cells: end[1].concat(
          end[2],
          monitor.extras.map(({ feed }) => value(feed)),
        ),
      };
      return after;
    };
    const truthOfAtom = (atom: MonitorAtom): Formula<Atom> => {
      this.budget.spend(10 * this.cost);
      if (atom.kind === "test") return truthOf(atom.test, frame, this.domain, evaluator);
      if (atom.kind === "step") return relationHolds(atom.relation, Value.of(phase).compare(atom.bound));
      if (atom.kind === "stuck") return this.#isStuck(state());
      return atom.members.has(atom.subject === "choice" ? (transition.move?.choice ?? -1) : transition[atom.subject]);
    };
    const truths: Formula<Atom>[] = [];
    const holds = (condition: StepCondition): Formula<Atom> => {
      if (typeof condition === "boolean") return condition;
      if (condition.op === "atom") {
        truths[condition.atom] ??= truthOfAtom(monitor.atoms[condition.atom]);
        return truths[condition.atom];
      }
      if (condition.op === "not") return negation(holds(condition.arg));
      return (condition.op === "and" ? conjunction : disjunction)(condition.args.map(holds));
    };
    return { ...transition, state, holds, value };
  }

  /** Exact if no condition depends on an open input, and else only necessary for a dead end. */
  #isStuck(state: State<T>): Formula<Atom> {
    const { monitor, domain } = this;
    const ways = PROBES.slice(0, monitor.open.length > 0 ? undefined : 1).flatMap((probe) => {
      const ranges = monitor.open.map((position) => monitor.rangeOf(position));
      const open = ranges.map(({ low, high }) => domain.constant(probe.max(low).min(high)));
      return monitor.machine.letters.flatMap((_, letter) => this.steps(state, letter, open).map(({ when }) => when));
    });
    return negation(disjunction(ways));
  }
}
