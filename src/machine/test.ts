import { relationHolds } from "../expression/ast";
import { compileTerm, type Frame, type Term, visitTerm } from "../expression/term";
import type { Numbers } from "../maxplus/domain";
import type { Test } from "./machine";

/** The terms that `test` compares or looks at. */
export function termsOf(test: Test): Term[] {
  if ("args" in test) return test.args.flatMap(termsOf);
  if (test.op === "not") return termsOf(test.arg);
  return test.op === "compare" ? [test.left, test.right] : test.op === "finite" ? [test.arg] : [];
}

/** Whether `test` needs the variables after the step. */
export function readsNext(test: Test): boolean {
  if ("args" in test) return test.args.some(readsNext);
  if (test.op === "not") return readsNext(test.arg);
  let found = test.op === "alive";
  for (const term of termsOf(test)) visitTerm(term, ({ op }) => (found ||= op === "next"));
  return found;
}

/** `test` as a function over `numbers`. */
export function compileTest<T>(test: Test, numbers: Numbers<T>): (frame: Frame<T>) => boolean {
  switch (test.op) {
    case "bool":
      return () => test.value;
    case "alive":
      return ({ next }) => next.some((value) => numbers.isFinite(value));
    case "finite": {
      const arg = compileTerm(test.arg, numbers);
      return (frame) => numbers.isFinite(arg(frame));
    }
    case "compare": {
      const [left, right] = [compileTerm(test.left, numbers), compileTerm(test.right, numbers)];
      return (frame) => relationHolds(test.relation, numbers.compare(left(frame), right(frame)));
    }
    case "not": {
      const arg = compileTest(test.arg, numbers);
      return (frame) => !arg(frame);
    }
    default: {
      const args = test.args.map((arg) => compileTest(arg, numbers));
      return test.op === "and" ? (frame) => args.every((arg) => arg(frame)) : (frame) => args.some((arg) => arg(frame));
    }
  }
}
