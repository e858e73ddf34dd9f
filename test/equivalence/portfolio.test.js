import { expect, test } from "vitest";
import { Budget } from "../../src/budget/budget";
import { questionsOf } from "../../src/equivalence/matching";
import { decide } from "../../src/equivalence/portfolio";
import { compile } from "../../src/machine/compile";
import { Random, randomMpa } from "../support/generate.js";
import { maha, modelOf, scratch } from "../support/maha.js";
import { translated } from "../support/translations.js";

const loop = async (a) => {
  const transitions = [
    [0, "a", 0, a],
    [0, "b", 0, 0],
  ];
  return compile(await modelOf({ kind: "mpa", initial: "all", final: "all", transitions }));
};
const [ONE, TWO] = [await loop(1), await loop(2)];

const method = (name, attempt) => ({ name, applies: () => true, attempt });
const endless = method("endless", (_, budget) => {
  for (;;) budget.spend(1000);
});
const claiming = (word) => method("claiming", () => ({ kind: "fails", trial: { word, inputs: [] } }));
const verdictOf = (methods, budget = new Budget()) =>
  decide(questionsOf(ONE, TWO, { relation: "behaviour" }), methods, budget);

test("neither an endless method nor an endless direction starves the one that decides", () => {
  const late = method("late", (question, budget) => {
    if (question.smaller.role === "left") endless.attempt(question, budget);
    budget.spend(5e6);
    return { kind: "fails", trial: { word: [0], inputs: [] } };
  });
  expect(verdictOf([endless, late])).toMatchObject({ kind: "fails", method: "late" });
});

test("a trial that does not replay is no verdict", () => {
  expect(verdictOf([claiming([1, 1])]).kind).toBe("unknown");
  expect(verdictOf([claiming([1, 1]), claiming([1, 0])]).found.trial.word).toEqual([0]);
});

test("one direction is not an equivalence, and the length checked is that of the other", () => {
  const half = method("half", (question, _, agreeUpTo) => {
    agreeUpTo(7);
    return { kind: question.smaller.role === "left" ? "holds" : "open" };
  });
  expect(verdictOf([half])).toMatchObject({ kind: "unknown", checkedUpTo: 7 });
});

test("a method that meets the limit on states is dropped, and the others go on", () => {
  const greedy = method("greedy", (_, budget) => budget.hold(11));
  expect(verdictOf([greedy], new Budget({ maxStates: 10 })).stop.message).toContain("10 states");
  expect(verdictOf([greedy, claiming([0])], new Budget({ maxStates: 10 })).kind).toBe("fails");
});

test("a random automaton has the behaviour of its system and of its hybrid automaton", async () => {
  const { file } = scratch();
  for (let seed = 0; seed < 15; seed++) {
    const automaton = randomMpa(new Random(seed), { states: [2, 7], negatives: true, fractions: seed % 2 === 0 });
    const left = file("left.json", automaton);
    for (const [route, ...flags] of [["mpa2smpl"], ["mpa2smpl", "--strict", "--included"], ["mpa2maha"]]) {
      const { stdout } = await maha(["check-equiv", left, "-", ...flags], await translated(route, automaton));
      expect(stdout, `seed ${seed}, ${route}`).toMatch(/^holds/);
    }
  }
});
