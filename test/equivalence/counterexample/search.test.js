import { expect, test } from "vitest";
import { AUTOMATON_FAMILIES } from "../../../bench/pairs/automata";
import { SYSTEM_FAMILIES } from "../../../bench/pairs/systems";
import { Budget } from "../../../src/budget/budget";
import { PATH_SEARCH, RUN_SEARCH } from "../../../src/equivalence/counterexample/methods";
import { questionsOf } from "../../../src/equivalence/matching";
import { decide } from "../../../src/equivalence/portfolio";
import { compile } from "../../../src/machine/compile";
import { Random } from "../../../src/util/random";
import { modelOf } from "../../support/maha";
import { oracle } from "../../support/oracle";
import { attemptAlone, questionOn, spelled } from "../../support/system-pairs";

/** The oracle's outputs of both documents on the counterexample that `method` finds alone. */
async function outputsOnFind(method, documents) {
  const [left, right] = await Promise.all(documents.map(async (document) => compile(await modelOf(document))));
  const { question, found } = decide(
    questionsOf(left, right, { relation: "behaviour" }),
    [method],
    new Budget({ seconds: 120 }),
  );
  const [word, inputs] = spelled(question, found.trial);
  return documents.map((document) => {
    const model = oracle(document);
    const inputsAt = (k) => Object.fromEntries(Object.entries(inputs).map(([name, values]) => [name, values[k]]));
    return word.reduce(
      (configs, letter, k) => configs.flatMap((config) => model.step(config, letter, inputsAt(k))),
      model.start(),
    )[0]?.output;
  });
}

const differing = (families, method) =>
  families.flatMap(([family]) => (family.equal ? [] : [[family.name, family, method]]));

test.each([...differing(AUTOMATON_FAMILIES, PATH_SEARCH), ...differing(SYSTEM_FAMILIES, RUN_SEARCH)])(
  "a guided search alone finds %s",
  async (_, family, method) => {
    const [ours, theirs] = await outputsOnFind(method, family.make(new Random(3)));
    expect(ours).not.toEqual(theirs);
  },
);

const loops = (slow, head) => ({
  kind: "mpa",
  initial: head ? { p: 0, q: head } : { p: 0 },
  final: "all",
  transitions: [
    ["p", "a", "p", slow],
    ["p", "b", "p", 2],
    ...(head
      ? [
          ["q", "a", "r", 0.5],
          ["r", "b", "q", 2.51],
        ]
      : []),
  ],
});

test("a circuit that starts far behind is pumped just often enough", async () => {
  const { trial } = attemptAlone(PATH_SEARCH, await questionOn(modelOf, loops(1, -50), loops(1), "at-most"), 1e7);
  expect(trial.word.length).toBe(2 * 5001);
});

test("a difference in the seventeenth digit is found, and rounding invents none", async () => {
  const [low, high] = ["0.12345678901234566", "0.12345678901234567"].map((weight) => loops(weight));
  const kinds = await Promise.all(
    [
      [high, low],
      [low, high],
    ].map(async (pair) => attemptAlone(PATH_SEARCH, await questionOn(modelOf, ...pair, "at-most"), 2e5).kind),
  );
  expect(kinds).toEqual(["fails", "unfinished"]);
});
