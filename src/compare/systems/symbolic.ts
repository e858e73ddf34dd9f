import { Value } from "../../algebra/value";
import type { Relation } from "../../expression/ast";
import type { Frame } from "../../expression/term";
import type { Config, Decision } from "../../machine/config";
import { Evaluator } from "../../machine/evaluate";
import type { Move, Test } from "../../machine/machine";
import type { Side } from "../question";
import { outputsFor } from "../runs/player";
import { ALWAYS, type Formula, NEVER } from "../solver/formulas";
import type { Solver } from "../solver/solver";
import type { Sym } from "../solver/symbols";

/** A step that is possible exactly `when` a formula holds. */
export interface Branch {
  readonly when: Formula;
  readonly config: Config<Sym>;
  /** As in a `Trail`. */
  readonly output: readonly Sym[];
}

const NONE: readonly never[] = [];

/** What a `Player` does with numbers, done with expressions. An automaton's configurations are dense here. */
export class SymbolicPlayer {
  readonly #evaluator: Evaluator<Sym>;

  constructor(
    readonly side: Side,
    readonly solver: Solver,
  ) {
    this.#evaluator = new Evaluator(side.machine, solver.symbols);
  }

  start(): Config<Sym>[] {
    const { initial, initialChoice, initialHeld } = this.side.machine;
    const held = initialHeld.map((value) => this.solver.symbols.constant(value));
    return initial.map(({ mode, state }) => ({
      mode,
      choice: initialChoice,
      state: this.#evaluator.initialState(state),
      held,
    }));
  }

  /** Every step from `config` on a letter of the question. `inputs` are finite, in the order of `side.input`. */
  branches(config: Config<Sym>, letter: number, inputs: readonly Sym[]): Branch[] {
    const { side, solver } = this;
    const { machine } = side;
    const own = side.letter[letter];
    if (own < 0) return [];
    const free = new Array<Sym>(machine.inputs.length).fill(solver.symbols.constant(Value.EPSILON));
    for (const [i, input] of side.input.entries()) if (input >= 0) free[input] = inputs[i];
    const inRange = this.#inRange(free);
    const branches: Branch[] = [];
    for (const [decided, { held, choice }] of this.#decisions(config, own, free)) {
      const input = this.#withHeld(free, held);
      const enabled = new Map<Move, Formula>();
      for (const move of machine.moves(config.mode, own)) {
        if (choice >= 0 && move.choice !== choice) continue;
        const [passes, next] = this.#attempt(move, config.state, input);
        enabled.set(move, passes);
        const overruled = solver.any(move.unless.map((other) => enabled.get(other) ?? NEVER));
        const when = solver.all([inRange, decided, passes, solver.not(overruled)]);
        if (when === NEVER) continue;
        const state = this.#evaluator.advance(config.state, next);
        branches.push({
          when,
          config: { mode: move.to, choice: machine.initialChoice < 0 ? -1 : move.choice, state, held },
          output: outputsFor(side, this.#evaluator.apply(machine.output(move.to), state, input)),
        });
      }
    }
    return branches;
  }

  #inRange(values: readonly Sym[]): Formula {
    const { atMost, all, symbols } = this.solver;
    const { free, inputs } = this.side.machine;
    return all(
      free.flatMap((i) => [
        atMost(symbols.constant(inputs[i].low), values[i]),
        atMost(values[i], symbols.constant(inputs[i].high)),
      ]),
    );
  }

  #withHeld(free: readonly Sym[], held: readonly Sym[]): Sym[] {
    const all = free.slice();
    for (const [i, input] of this.side.machine.controlled.entries()) all[input] = held[i];
    return all;
  }

  /** What the controller may settle, each with the condition under which it does. */
  #decisions(config: Config<Sym>, letter: number, free: readonly Sym[]): [Formula, Decision<Sym>][] {
    const { feedback } = this.side.machine;
    if (!feedback) return [[ALWAYS, { held: NONE, choice: -1 }]];
    const { all, not } = this.solver;
    const frame = { state: config.state, next: NONE, input: this.#withHeld(free, config.held) };
    const passedOver: Formula[] = [];
    return feedback(config.mode, letter, config.choice).map(({ when, set, choice }) => {
      const holds = this.#holds(when, frame);
      const first = all([holds, ...passedOver]);
      passedOver.push(not(holds));
      return [first, { held: set.map((term) => this.#evaluator.term(term)(frame)), choice }];
    });
  }

  /** When the tests of `move` hold, and the variables after it. */
  #attempt(move: Move, state: readonly Sym[], input: readonly Sym[]): [Formula, Sym[]] {
    const reset = this.#evaluator.afterReset(move, state, input);
    const next = this.#evaluator.apply(move.update, reset, input);
    this.solver.budget.spend(50 + 10 * state.length);
    const before = { state, next, input };
    const tests = [this.#holds(move.admissible, before), this.#holds(move.guard, before)];
    return [this.solver.all([...tests, this.#holds(move.invariant, { state: reset, next, input })]), next];
  }

  #holds(test: Test, frame: Frame<Sym>): Formula {
    const { solver } = this;
    switch (test.op) {
      case "bool":
        return test.value ? ALWAYS : NEVER;
      case "alive":
        return solver.any(frame.next.map(solver.finite));
      case "finite":
        return solver.finite(this.#evaluator.term(test.arg)(frame));
      case "compare":
        return this.#compare(
          test.relation,
          this.#evaluator.term(test.left)(frame),
          this.#evaluator.term(test.right)(frame),
        );
      case "not":
        return solver.not(this.#holds(test.arg, frame));
      default:
        return (test.op === "and" ? solver.all : solver.any)(test.args.map((arg) => this.#holds(arg, frame)));
    }
  }

  #compare(relation: Relation, a: Sym, b: Sym): Formula {
    const { atMost, equal, not } = this.solver;
    if (relation === "==" || relation === "!=") return relation === "==" ? equal(a, b) : not(equal(a, b));
    if (relation === "<=" || relation === ">=") return relation === "<=" ? atMost(a, b) : atMost(b, a);
    return not(relation === "<" ? atMost(b, a) : atMost(a, b));
  }
}
