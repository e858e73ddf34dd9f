import { expect, test } from "vitest";
import { RUN_SEARCH } from "../../../src/equivalence/counterexample/methods";
import { BOUNDED } from "../../../src/equivalence/systems/bounded";
import { GAME } from "../../../src/equivalence/systems/game";
import { hasMatrixProof, SAME_MATRICES } from "../../../src/equivalence/systems/same-matrices";
import { SHIFT_SEARCH } from "../../../src/equivalence/systems/shift-search";
import { STEP_FOR_STEP } from "../../../src/equivalence/systems/step-for-step";
import { maha, modelOf, scratch } from "../../support/maha";
import { attemptAlone, audit, nearPair, questionOn } from "../../support/system-pairs";

const LINEAR = { min: false, scaling: false, feedback: false, resets: false };

test.each(
  [
    [STEP_FOR_STEP, { eps: true, top: true }, ["holds", "open"], 30],
    [{ ...SAME_MATRICES, applies: hasMatrixProof }, LINEAR, ["holds", "open"], 30],
    [SHIFT_SEARCH, { inputs: false }, ["holds", "fails"], 40],
    [GAME, { inputs: false, nondeterministic: true }, ["holds", "fails"], 50],
    [BOUNDED, { inputs: true }, ["unfinished", "fails"], 25],
    [RUN_SEARCH, {}, ["unfinished", "fails"], 20],
  ].map((row) => [row[0].name, ...row]),
)("%s, alone, agrees with the oracle on nearly equal models", async (_, method, features, outcomes, count) => {
  const kinds = new Set();
  for (let seed = 0; seed < count; seed++) {
    const pair = await nearPair(seed, modelOf, { states: [1, 2], modes: [1, 2], ...features });
    if (!pair || !method.applies(pair.question)) continue;
    const { kind, complaints } = audit(method, pair, method === STEP_FOR_STEP ? 1_000_000 : 100_000, 1);
    expect(complaints, `seed ${seed}`).toEqual([]);
    kinds.add(kind);
  }
  expect([...kinds]).toEqual(expect.arrayContaining(outcomes));
});

async function check(left, right, ...flags) {
  const { file } = scratch();
  return maha(["check-equiv", file("left.yaml", left), file("right.yaml", right), ...flags]);
}

const branching = (...rules) => ({
  kind: "smpl",
  alphabet: ["a", "b", "c"],
  initial: { mode: "start" },
  A: [[1]],
  modes: Object.fromEntries(
    rules.flatMap((rule) => [rule.split(" ")[0], rule.split(" ")[2]]).map((mode) => [mode, {}]),
  ),
  switching: rules.map((rule) => rule.split(" ")).map(([from, letter, to]) => ({ from, letter, to })),
});

test("where only the branching differs, it names the move without an answer", async () => {
  const late = branching("start a open", "open b end", "open c end");
  const early = branching("start a one", "start a two", "one b end", "two c end");
  expect((await check(late, early)).code).toBe(0);
  expect((await check(early, late, "--relation", "simulation", "--included")).code).toBe(0);
  const { code, json } = await check(late, early, "--relation", "simulation", "--included", "--format", "json");
  expect([code, json.mismatch.word, json.mismatch.side]).toEqual([1, ["a"], "left"]);
  expect(json.mismatch.explanation.slice(1)).toEqual([
    expect.stringMatching(/^on "a", the left model goes to mode "open" .* the best of its 2 answers$/),
    expect.stringMatching(/^on "[bc]", the left model goes to mode "end" .* the right one is blocked$/),
  ]);
});

const summing = (limit) => ({
  kind: "smpl",
  inputs: { u: { range: [0, 1] } },
  next: { x: "x + u" },
  output: { y: limit ? `min(x, ${limit})` : "x" },
});

test("--up-to proves every input up to that length, and no further", async () => {
  const upTo = async (length) =>
    (await check(summing(), summing(4.999), "--up-to", `${length}`, "--format", "json")).json;
  expect((await upTo(4)).verdict).toBe("holds-up-to");
  const { verdict, counterexample } = await upTo(5);
  expect([verdict, counterexample.inputs.u]).toEqual(["fails", [1, 1, 1, 1, 1]]);
});

test("the search up to a shift is not fooled by a guard on absolute time", async () => {
  const clock = (when) => ({ kind: "smpl", A: [[1]], switching: [{ when, to: "step" }] });
  const { kind, trial } = attemptAlone(SHIFT_SEARCH, await questionOn(modelOf, clock("true"), clock("x1 < 40")), 1e6);
  expect([kind, trial.word.length]).toEqual(["fails", 41]);
});

function ring(size, order, changed = -1) {
  const arcs = order.map((i) => [`x${i}`, `x${(i + 1) % size}`, i === changed ? 1.5 : 1]);
  return {
    kind: "smpl",
    states: order.map((i) => `x${i}`),
    inputs: ["u"],
    A: { arcs },
    output: { y: "x0" },
    alphabet: ["a"],
    modes: { fed: { B: { arcs: [["u", "x3", 0]] } }, idle: {} },
    switching: [
      { when: order[0] === 0 ? "x1' > x2 and alive" : "alive and not (x2 >= x1')", to: "fed" },
      { when: "otherwise", to: "idle" },
    ],
  };
}

test("large models are compared as matrices, whatever the order of their variables", async () => {
  const order = Array.from({ length: 3000 }, (_, i) => i);
  const against = async (changed) => {
    const question = await questionOn(
      modelOf,
      ring(3000, order),
      ring(3000, order.toReversed(), changed),
      "bisimulation",
    );
    return attemptAlone(SAME_MATRICES, question, 1e6).kind;
  };
  expect([await against(), await against(1234)]).toEqual(["holds", "open"]);
});

test.each(["behaviour", "at-most"])("%s holds between an automaton and a system with a minimum", async (relation) => {
  const next = { x: "y + 1", y: "min(x + 1, x + 2)" };
  const system = { kind: "smpl", initial: { state: [0, "eps"] }, output: { o: "x" }, next };
  const transitions = [
    ["p", "step", "q", 1],
    ["q", "step", "p", 1],
  ];
  const automaton = { kind: "mpa", initial: { p: 0 }, final: { p: 0 }, transitions };
  expect((await check(system, automaton, "--relation", relation)).code).toBe(0);
  expect((await check(automaton, system, "--relation", relation)).code).toBe(0);
});
