import { expect, test } from "vitest";
import { Budget } from "../../src/budget/budget";
import { ANTICHAINS, ANTICHAINS_ON_RUNS, SIMULATIONS } from "../../src/equivalence/finite/language";
import { questionsOf } from "../../src/equivalence/matching";
import { compile } from "../../src/machine/compile";
import { seeds } from "../support/automata";
import { Random, randomModel, randomMpa, someFeatures } from "../support/generate";
import { maha, modelOf, scratch } from "../support/maha";
import { oracle, wordsUpTo } from "../support/oracle";

const nfa = (final, ...transitions) => ({
  kind: "nfa",
  initial: ["0"],
  final,
  transitions: transitions.map((each) => each.split(" ")),
});

async function check(left, right, ...flags) {
  const { file } = scratch();
  return maha(["check-equiv", file("left.json", left), file("right.json", right), ...flags, "--format", "json"]);
}

test.each([ANTICHAINS, ANTICHAINS_ON_RUNS, ...SIMULATIONS])(
  "$name, alone, agrees with trying every word",
  async (method) => {
    const kinds = new Set();
    for (const seed of seeds(30)) {
      const random = new Random(seed);
      const options = {
        inputs: false,
        feedback: false,
        states: [1, 3],
        oddNames: false,
        guards: method === ANTICHAINS_ON_RUNS || seed % 3 === 0,
      };
      const documents = [0, 1].map(() =>
        randomModel(random, { ...options, alphabet: random.pick([["a", "b"], ["b", "a"], ["b"]]) }),
      );
      const [left, right] = await Promise.all(documents.map(async (document) => compile(await modelOf(document))));
      const [question] = questionsOf(left, right, { relation: "language", included: true });
      if (!method.applies(question)) continue;
      let agreed = 0;
      const finding = new Budget().within(100_000, (share) =>
        method.attempt(question, share, (n) => (agreed = Math.max(agreed, n))),
      );
      const [smaller, larger] = documents.map((document) => oracle(document));
      const refutes = (word) =>
        (word.length > 0 || question.emptyWord) && smaller.accepts(word) && !larger.accepts(word);
      const shortest = wordsUpTo(question.letters, 4).find(refutes);
      kinds.add(finding?.kind);
      if (shortest?.length > 0) expect(agreed, `seed ${seed}`).toBeLessThan(shortest.length);
      if (finding?.kind === "holds") expect(shortest, `seed ${seed}`).toBeUndefined();
      if (finding?.kind !== "fails") continue;
      const word = finding.trial.word.map((letter) => question.letters[letter]);
      expect([refutes(word), word.length], `seed ${seed}`).toEqual([true, shortest?.length ?? word.length]);
    }
    expect([...kinds]).toEqual(expect.arrayContaining(["holds", SIMULATIONS.includes(method) ? "open" : "fails"]));
  },
);

test("the abstractions of an automaton and of its hybrid automaton are bisimilar", async () => {
  for (const seed of seeds(8)) {
    const mpa = randomMpa(seed, someFeatures(seed));
    const hybrid = (await maha(["translate", "mpa2maha", "--format", "json"], mpa)).stdout;
    const { json } = await check(mpa, hybrid, "--relation", "bisimulation", "--abstract");
    expect(json, `seed ${seed}`).toMatchObject({
      verdict: "holds",
      method: "partition refinement on the fused abstractions",
    });
  }
});

const late = nfa(["2"], "0 a 1", "1 b 2", "1 c 2");
const early = nfa(["3"], "0 a 1", "0 a 2", "1 b 3", "2 c 3");

test("a(b + c) and ab + ac have one language, and the unmatched move is explained", async () => {
  expect((await check(late, early)).code).toBe(0);
  const { code, json } = await check(late, early, "--relation", "simulation");
  expect([code, json.mismatch]).toEqual([
    1,
    {
      word: ["a"],
      side: "left",
      explanation: [
        'left starts in "0"; right starts in "0"',
        'left moves on "a" from "0" to "1"; right follows to "1", the best of its 2 answers',
        'left moves on "c" from "1" to "2"; right has no move on "c" from "1"',
      ],
    },
  ]);
  expect((await check(early, late, "--relation", "simulation")).json.mismatch.side).toBe("right");
  expect((await check(early, late, "--relation", "bisimulation")).code).toBe(1);
});

test("the relation is shown", async () => {
  const { json } = await check(early, late, "--relation", "simulation", "--included", "--show-relation");
  expect(
    JSON.stringify(json)
      .match(/"left":"\d","right":"\d"/g)
      .join()
      .replace(/\D/g, ""),
  ).toBe("00112132");
});

test("a word refutes a simulation where there is one", async () => {
  const { json } = await check(late, nfa(["2"], "0 a 1", "1 b 2"), "--relation", "simulation");
  expect(json.counterexample.word).toEqual(["a", "c"]);
});

test("a system with resets is compared by its support abstraction", async () => {
  const support = await maha(["abstract", "models/maintenance.yaml", "--form", "support"]);
  const { stdout } = await maha(
    ["check-equiv", "-", "models/maintenance.yaml", "--relation", "bisimulation"],
    support.stdout,
  );
  expect(stdout).toMatch(/holds.*partition refinement on the support abstractions/s);
});

test("a superset of the smaller side proves an inclusion, and a witness refutes one", async () => {
  const against = (right) =>
    maha(["check-equiv", "models/maintenance.yaml", "-", "--included", "--format", "json"], right);
  expect((await against(nfa("all", "0 job 0", "0 fault 1", "1 job 0"))).json.verdict).toBe("holds");
  expect((await against(nfa("all", "0 job 0"))).json.counterexample.word).toEqual(["fault"]);
});

test.each([
  [
    "the last letter is kept",
    nfa(["3"], "0 a 1", "1 b 2", "2 c 3"),
    nfa(["4"], "0 a 1", "1 b 2", "2 c 3", "3 d 4"),
    ["a", "b", "c"],
  ],
  ["a letter that one side lacks blocks it", nfa(["1"], "0 a 1"), nfa(["1"], "0 b 1", "0 a 1"), ["b"]],
  ["the empty word counts between automata", nfa(["0"]), nfa([]), []],
])("%s", async (_, left, right, word) => {
  expect((await check(left, right)).json).toMatchObject({ verdict: "fails", counterexample: { word } });
});

test("a bisimulation runs both ways even with --included", async () => {
  const [less, more] = [nfa(["1"], "0 a 1"), nfa(["1"], "0 a 1", "0 b 1")];
  const verdict = async (relation) => (await check(less, more, "--relation", relation, "--included")).json.verdict;
  expect([await verdict("simulation"), await verdict("bisimulation")]).toEqual(["holds", "fails"]);
});
