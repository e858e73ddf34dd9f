/** A machine that takes one of finitely many cases of its inputs at each step, as a machine whose inputs are all held. */

import type { Term } from "../../expression/term";
import type { ControlRule, Fn, Machine, Move, Parts, Test } from "../../machine/machine";
import { isPossible } from "../../machine/moves";
import { compileTest, termsOf } from "../../machine/test";
import { EXACT } from "../../maxplus/domain";
import { cached, range } from "../../util/lists";
import { ClosedSystem } from "../closed-system";
import { inputsOf, leavesOf, readsNoState } from "../terms";
import type { InputCase } from "./cases";

/** Whether `test` is a comparison, or a test of finiteness, that the values of the free inputs decide. */
const isDecided = (test: Test, machine: Machine) =>
  (test.op === "compare" || test.op === "finite") && termsOf(test).every((term) => readsNoState(term, machine));

/** The parts of a machine in one case: they read that case's own copies of the inputs, and lack the tests that it decides. */
class Specialiser {
  readonly #functions = new Map<Fn, Fn>();
  readonly #moves = new Map<Move, Move>();
  readonly #rules = new Map<readonly ControlRule[], ControlRule[]>();

  constructor(
    readonly machine: Machine,
    readonly own: InputCase,
    readonly copyOf: (input: number) => number,
    readonly firstMode: number,
  ) {}

  term(term: Term): Term {
    if ("args" in term) return { ...term, args: term.args.map((arg) => this.term(arg)) };
    if ("arg" in term) return { ...term, arg: this.term(term.arg) };
    return term.op === "input" ? { ...term, index: this.copyOf(term.index) } : term;
  }

  fn<F extends Fn>(original: F): F {
    return cached(this.#functions, original, (fn): Fn => {
      if (inputsOf(fn).every((input) => this.copyOf(input) === input)) return fn;
      if (fn.kind === "program") return { ...fn, terms: fn.terms.map((term) => this.term(term)) };
      const terms = fn.terms.map(({ state, input }) => ({
        state,
        input: { ...input, from: input.from.map(this.copyOf) },
      }));
      return { ...fn, terms };
    }) as F;
  }

  test(test: Test): Test {
    if (isDecided(test, this.machine)) {
      return { op: "bool", value: compileTest(test, EXACT)({ state: [], next: [], input: this.own.inside }) };
    }
    if (test.op === "compare") return { ...test, left: this.term(test.left), right: this.term(test.right) };
    if (test.op === "finite") return { ...test, arg: this.term(test.arg) };
    if (test.op === "not") {
      const arg = this.test(test.arg);
      return arg.op === "bool" ? { op: "bool", value: !arg.value } : { op: "not", arg };
    }
    if (!("args" in test)) return test;
    const neutral = test.op === "and";
    const args = test.args.map((arg) => this.test(arg)).filter((arg) => arg.op !== "bool" || arg.value !== neutral);
    return args.length === 0
      ? { op: "bool", value: neutral }
      : (args.find(({ op }) => op === "bool") ?? { ...test, args });
  }

  moves(moves: readonly Move[]): Move[] {
    const special = (move: Move): Move => ({
      ...move,
      to: this.firstMode + move.to,
      admissible: this.test(move.admissible),
      guard: this.test(move.guard),
      invariant: this.test(move.invariant),
      reset: move.reset && this.fn(move.reset),
      update: this.fn(move.update),
      unless: this.moves(move.unless),
    });
    return moves.map((move) => cached(this.#moves, move, special)).filter(isPossible);
  }

  rules(rules: readonly ControlRule[]): ControlRule[] {
    return cached(this.#rules, rules, () => {
      const possible = rules
        .map((rule) => ({ ...rule, when: this.test(rule.when), set: rule.set.map((term) => this.term(term)) }))
        .filter(({ when }) => when.op !== "bool" || when.value);
      return possible.slice(0, possible.findIndex(({ when }) => when.op === "bool") + 1 || undefined);
    });
  }

  parts(): Parts {
    const { updates, outputs, resets, tests, settings } = this.machine.parts();
    return {
      updates: updates.map((fn) => this.fn(fn)),
      outputs: outputs.map((fn) => this.fn(fn)),
      resets: resets.map((fn) => this.fn(fn)),
      tests: tests.map((test) => this.test(test)).filter(({ op }) => op !== "bool"),
      settings: settings.map((term) => this.term(term)),
    };
  }
}

/** `machine` with other parts. Its `memory` is left unread, since reading it may throw. */
export const withParts = (machine: Machine, parts: Partial<Machine>): Machine =>
  Object.assign(Object.create(machine), parts);

/** Whether the controller reads one of `covered`. It decides before a move is picked, so the letter must then say the case. */
export function controllerReads(machine: Machine, covered: readonly number[]): boolean {
  const { feedback, modes, letters, choices, initialChoice } = machine;
  if (!feedback) return false;
  const last = initialChoice < 0 ? [-1] : range(choices.length);
  return range(modes.length)
    .flatMap((mode) => letters.flatMap((_, letter) => last.flatMap((choice) => feedback(mode, letter, choice))))
    .flatMap(({ when, set }) => [...termsOf(when), ...set].flatMap(leavesOf))
    .some(({ op, index }) => op === "input" && covered.includes(index));
}

/**
 * `as` says how a step picks its case: there are `letters` for each, under the same names, or a word has `runs` for all.
 * Modes are copied likewise if the outputs read one of `covered`.
 */
export function expanded(
  machine: Machine,
  covered: readonly number[],
  cases: readonly InputCase[],
  as: "letters" | "runs",
): ClosedSystem {
  const isPlain = machine.free.length === 0 || !machine.parts().tests.some((test) => isDecided(test, machine));
  if (cases.length === 1 && isPlain) return new ClosedSystem(machine, cases[0].at, cases);
  const { letters, modes, inputs, feedback } = machine;
  const shows = machine.parts().outputs.some((fn) => inputsOf(fn).some((input) => covered.includes(input)));
  const copies = cases.slice(1).flatMap(({ at }) => covered.map((input) => ({ input, value: at[input] })));
  const specialisers = cases.map((own, i) => {
    const first = inputs.length + (i - 1) * covered.length;
    const copyOf = (input: number) => (i > 0 && covered.includes(input) ? first + covered.indexOf(input) : input);
    return new Specialiser(machine, own, copyOf, shows ? i * modes.length : 0);
  });
  const on = (letter: number) => (as === "runs" ? specialisers : [specialisers[Math.floor(letter / letters.length)]]);
  const known = new Map<readonly Move[], Map<number, Move[]>>();
  let parts: Parts | undefined;
  const allParts = (): Parts => {
    const own = specialisers.map((each) => each.parts());
    const all = <K extends keyof Parts>(key: K) => own.flatMap<unknown>((each) => each[key]) as unknown as Parts[K];
    return {
      updates: all("updates"),
      outputs: all("outputs"),
      resets: all("resets"),
      tests: all("tests"),
      settings: all("settings"),
    };
  };
  const whole = withParts(machine, {
    letters: as === "letters" ? cases.flatMap(() => letters) : letters,
    modes: shows ? cases.flatMap(() => modes) : modes,
    inputs: [...inputs, ...copies.map(({ input }) => inputs[input])],
    free: [...machine.free, ...copies.map((_, i) => inputs.length + i)],
    moves: (mode, letter) => {
      const moves = machine.moves(mode % modes.length, letter % letters.length);
      const byLetter = cached(known, moves, () => new Map<number, Move[]>());
      return cached(byLetter, letter, () => on(letter).flatMap((each) => each.moves(moves)));
    },
    parts: () => (parts ??= allParts()),
    output: (mode) => specialisers[Math.floor(mode / modes.length)].fn(machine.output(mode % modes.length)),
    feedback:
      feedback &&
      ((mode, letter, choice) => on(letter)[0].rules(feedback(mode % modes.length, letter % letters.length, choice))),
  });
  const values = [...cases[0].at, ...copies.map(({ value }) => value)];
  return new ClosedSystem(whole, values, as === "letters" ? cases : undefined);
}
