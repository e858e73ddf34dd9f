import { describe, expect, test } from "vitest";
import { Budget } from "../../src/budget/budget";
import { questionsOf } from "../../src/equivalence/matching";
import { completeMethod, METHODS } from "../../src/equivalence/methods";
import { decide } from "../../src/equivalence/portfolio";
import { forRelations, WEIGHTED_METHODS } from "../../src/equivalence/weighted/methods";
import { compile } from "../../src/machine/compile";
import { Value } from "../../src/numbers/value";
import { range } from "../../src/util/lists";
import { Random, randomInputs } from "../support/generate.js";
import { automatonPair, oracleOf, systemPair } from "../support/linear-pairs.js";
import { modelOf } from "../support/maha.js";
import { oracle, wordsUpTo } from "../support/oracle.js";

const REQUESTS = [
  { relation: "behaviour", included: true },
  { relation: "strict", included: true },
  { relation: "at-most" },
  { relation: "behaviour" },
  { relation: "strict" },
  { relation: "behaviour", tolerance: 1 },
  { relation: "at-most", tolerance: 1 },
];

const RELATIONS = [
  { relation: "simulation", included: true },
  { relation: "simulation" },
  { relation: "bisimulation" },
];

const machinesOf = (documents) => Promise.all(documents.map(async (document) => compile(await modelOf(document))));

/** A pair, a request, and the length of the shortest word that the oracle finds to refute it. */
async function caseOf(documents, seed, longest, requests = REQUESTS) {
  const request = requests[seed % requests.length];
  const refutes = oracleOf(documents);
  const { alphabet } = oracle(documents[0]);
  const inputs = randomInputs(new Random(seed), documents[0], longest);
  const directions = request.included || request.relation === "at-most" ? [false] : [false, true];
  const shortest = wordsUpTo(alphabet, longest).find((word) =>
    directions.some((swapped) => refutes(request, word, inputs, swapped)),
  );
  const hasRanges = JSON.stringify(documents[0].inputs ?? []).includes("range");
  return { seed, request, refutes, hasRanges, machines: await machinesOf(documents), shortest: shortest?.length };
}

/** What `method` alone says, checked against the oracle: "holds", "fails" or "open". */
function checkedFinding(method, { seed, request, refutes, hasRanges, machines, shortest = Infinity }) {
  const tolerance = request.tolerance && Value.of(request.tolerance);
  const agreed = [];
  const kinds = questionsOf(...machines, { ...request, tolerance }).map((question, i) => {
    agreed[i] = -1;
    const agreeUpTo = (length) => (agreed[i] = Math.max(agreed[i], length));
    const finding = new Budget().within(100_000, (share) => method.attempt(question, share, agreeUpTo));
    if (finding?.kind === "holds") agreed[i] = Infinity;
    if (finding?.kind === "fails" && finding.trial.word.length < 50 && !hasRanges) {
      const word = finding.trial.word.map((letter) => question.letters[letter]);
      const columns = question.inputs.map((name, j) => [name, finding.trial.inputs.map((row) => String(row[j]))]);
      const directions = request.relation === "bisimulation" ? [false, true] : [i === 1];
      const isRefuted = directions.some((swapped) => refutes(request, word, Object.fromEntries(columns), swapped));
      expect(isRefuted, `the trial for seed ${seed}`).toBe(true);
    }
    return finding?.kind ?? "open";
  });
  if (shortest < Infinity) expect(Math.min(...agreed), `the proof for seed ${seed}`).toBeLessThan(shortest);
  return kinds.includes("fails") ? "fails" : kinds.includes("open") ? "open" : "holds";
}

/** Set `MAHA_CASES` for a longer run. */
const COUNT = Number(process.env.MAHA_CASES ?? 70);
const automata = await Promise.all(range(COUNT).map((seed) => caseOf(automatonPair(seed), seed, 4)));
const systems = await Promise.all(range(COUNT).map((seed) => caseOf(systemPair(seed), seed, 3)));

const related = await Promise.all(
  range(2 * COUNT).map((seed) => caseOf((seed % 2 ? automatonPair : systemPair)(seed), seed, 3, RELATIONS)),
);

describe.each(WEIGHTED_METHODS)("$name, alone", (method) => {
  test.each([
    ["automata", automata, method],
    ["linear systems", systems, method],
    ["simulation and bisimulation", related, forRelations(method)],
  ])("agrees with trying every short word on %s", (_, cases, variant) => {
    const decided = cases.map((each) => checkedFinding(variant, each)).filter((kind) => kind !== "open");
    expect(decided.length).toBeGreaterThan(4);
  });
});

test("where a method is said to be complete, it decides", () => {
  let claimed = 0;
  for (const each of [...automata, ...systems, ...related]) {
    for (const method of [...WEIGHTED_METHODS, ...WEIGHTED_METHODS.map(forRelations)]) {
      if (!each.machines.every((machine) => method.complete?.(machine, each.request.relation, new Budget()))) continue;
      claimed++;
      expect(checkedFinding(method, each), `${method.name} on seed ${each.seed}`).not.toBe("open");
    }
  }
  expect(claimed).toBeGreaterThan(30);
});

test("no method is said to be complete for the behaviour of an ambiguous automaton of two letters", async () => {
  const transitions = [
    ["p", "a", "p", 1],
    ["p", "b", "p", 0],
    ["q", "a", "q", 0],
    ["q", "b", "q", 1],
  ];
  const [both, one] = await machinesOf(
    ["all", { p: 0 }].map((initial) => ({ kind: "mpa", initial, final: "all", transitions })),
  );
  expect(completeMethod(both, "behaviour", new Budget())).toBeUndefined();
  expect(completeMethod(one, "behaviour", new Budget())).toBe("longest paths in the product");
});

test("equal runs prove no bisimulation of a system that branches", async () => {
  const system = (modes) => ({
    kind: "smpl",
    alphabet: ["a"],
    initial: { mode: modes, state: ["eps"] },
    modes: { careful: { A: [[1]] }, bold: { A: [[1]] } },
    switching: [
      { from: "careful", when: "alive", to: "bold" },
      { from: "bold", to: "bold" },
    ],
  });
  const machines = await machinesOf([system(["careful", "bold"]), system(["bold"])]);
  const verdict = (relation, methods) => decide(questionsOf(...machines, { relation }), methods, new Budget()).kind;
  expect(verdict("strict", WEIGHTED_METHODS)).toBe("holds");
  expect(verdict("bisimulation", WEIGHTED_METHODS.map(forRelations))).toBe("unknown");
  expect(verdict("bisimulation", METHODS)).toBe("unmatched");
});

test("a counterexample that is too long to replay is no verdict", async () => {
  const loop = (start, weight) => ({ kind: "mpa", initial: [start], final: "all", matrices: { a: [[weight]] } });
  const questions = questionsOf(...(await machinesOf([loop(0, "1e-9"), loop(1, 0)])), { relation: "at-most" });
  const deciders = WEIGHTED_METHODS.filter(({ complete }) => complete);
  expect(decide(questions, deciders, new Budget())).toMatchObject({
    kind: "unknown",
    notes: [expect.stringContaining("1,000,000,001 letters")],
  });
});
