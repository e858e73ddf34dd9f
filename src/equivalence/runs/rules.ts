/** What each relation asks of the outputs of one step, stated once for numbers and for formulas. */
import type { Numbers } from "../../maxplus/domain";
import type { Value } from "../../numbers/value";
import type { Question } from "../question";

/** Values of type `T`, and truths about them of type `B`. */
export interface Logic<T, B> {
  all(parts: readonly B[]): B;
  any(parts: readonly B[]): B;
  not(part: B): B;
  atMost(a: T, b: T): B;
  equal(a: T, b: T): B;
  finite(a: T): B;
  epsilon(a: T): B;
  shift(a: T, by: Value): T;
}

export const logicOf = <T>(numbers: Numbers<T>): Logic<T, boolean> => ({
  all: (parts) => !parts.includes(false),
  any: (parts) => parts.includes(true),
  not: (part) => !part,
  atMost: (a, b) => numbers.compare(a, b) <= 0,
  equal: (a, b) => numbers.compare(a, b) === 0,
  finite: (a) => numbers.isFinite(a),
  epsilon: (a) => numbers.isEpsilon(a),
  shift: (a, by) => numbers.plus(a, numbers.constant(by)),
});

/** The last output of a run of the larger side, and `when` that run exists and has followed at every step. */
export interface Follower<T, B> {
  readonly when: B;
  readonly output: readonly T[];
}

/** A question holds if every run of the smaller side, of every length, is `met` by the runs that follow it. */
export interface Rules<T, B> {
  /** Whether a step of the larger side with the output `other` follows one of the smaller side with `own`. */
  follows(own: readonly T[], other: readonly T[]): B;
  /** Whether all is well if a run of the smaller side ends with `own`. More followers never do harm. */
  met(own: readonly T[], followers: readonly Follower<T, B>[]): B;
}

/** For `simulation` and `bisimulation` these are the rules for whole runs, which such a relation implies. */
export function rulesOf<T, B>(question: Question, logic: Logic<T, B>): Rules<T, B> {
  const { relation, tolerance, smaller, larger } = question;
  const { all, any, not } = logic;
  const below = (a: T, b: T) => logic.atMost(a, tolerance ? logic.shift(b, tolerance) : b);
  const close = (a: T, b: T) => (tolerance ? all([below(a, b), below(b, a)]) : logic.equal(a, b));
  const same = (own: readonly T[], other: readonly T[]) => all(own.map((value, i) => close(value, other[i])));
  const silent = (output: readonly T[]) => all(output.map(logic.epsilon));
  const accepts = (output: readonly T[]) => any(output.map(logic.finite));
  const some = (followers: readonly Follower<T, B>[], holds?: (output: readonly T[]) => B) =>
    any(followers.map(({ when, output }) => (holds ? all([when, holds(output)]) : when)));
  const always = () => all([]);

  if (relation === "language" || question.abstract) {
    return { follows: always, met: (own, followers) => any([not(accepts(own)), some(followers, accepts)]) };
  }
  switch (relation) {
    case "behaviour":
      return {
        follows: (own, other) => any([silent(own), same(own, other)]),
        met: (own, followers) => any([silent(own), some(followers)]),
      };
    case "strict":
      // The runs of an automaton are its accepted words.
      return {
        follows: same,
        met: (own, followers) => {
          const matched = some(followers, larger.machine.automaton && accepts);
          return smaller.machine.automaton ? any([silent(own), matched]) : matched;
        },
      };
    case "at-most":
      return {
        follows: always,
        met: (own, followers) =>
          all(own.map((value, i) => any([logic.epsilon(value), some(followers, (other) => below(value, other[i]))]))),
      };
    default:
      return { follows: same, met: (_, followers) => some(followers) };
  }
}
