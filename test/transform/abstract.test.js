import { expect, test } from "vitest";
import { range } from "../../src/util/lists";
import { seeds } from "../support/automata";
import { Random, randomInputs, randomMaha, randomSmpl, someFeatures } from "../support/generate";
import { maha } from "../support/maha";
import { oracle, wordsUpTo } from "../support/oracle";

const abstract = (model, ...flags) => maha(["abstract", ...flags, "--format", "json"], model);
const arcsOf = ({ json }) => json.transitions.map((transition) => transition.join(" "));

function randomSystem(seed, options) {
  const random = new Random(seed);
  const features = { ...someFeatures(random), letters: [1, 2], states: [1, 3], ...options };
  const document = (seed % 2 ? randomSmpl : randomMaha)(random, features);
  const model = oracle(document);
  const accepts = (word) => model.accepts(word, randomInputs(random, document, word.length));
  return { document, accepts, words: wordsUpTo(model.alphabet, 4) };
}

test("the support form has the system's words, and no others unless it says so", async () => {
  for (const seed of seeds(24)) {
    const { document, accepts, words } = randomSystem(seed);
    const { stdout, stderr } = await abstract(document, "--form", "support");
    const [automaton, superset] = [oracle(stdout), stderr.includes("superset")];
    const wrong = words.filter((word) => (automaton.accepts(word) ? !superset && !accepts(word) : accepts(word)));
    expect(wrong, `seed ${seed}`).toEqual([]);
    expect((await maha(["validate", "-"], stdout)).code).toBe(0);
  }
});

test("the fused form has the system's words, and for plain linear modes no others", async () => {
  const plain = {
    min: false,
    top: false,
    guards: false,
    finite: false,
    alive: false,
    feedback: false,
    invariants: false,
    stay: false,
    admissible: false,
  };
  for (const seed of seeds(24)) {
    const exact = seed % 4 < 2;
    const { document, accepts, words } = randomSystem(seed, { scaling: false, resets: false, ...(exact && plain) });
    const automaton = oracle((await abstract(document)).stdout);
    const wrong = words.slice(1).filter((word) => (automaton.accepts(word) ? exact && !accepts(word) : accepts(word)));
    expect(wrong, `seed ${seed}`).toEqual([]);
  }
});

const fed = {
  kind: "maha",
  states: ["x", "z"],
  inputs: ["u"],
  alphabet: ["go", "wait"],
  initial: { mode: "p", state: { z: 0 } },
  output: { y: "x" },
  modes: {
    p: { next: { x: "u", z: "z" }, stay: "letter == wait" },
    q: { next: { x: "z + 1", z: "eps" }, stay: false },
  },
  edges: [{ from: "p", to: "q", letter: "go", guard: "x > z" }],
};

test("the fused form steps in the target mode, and keeps the inputs", async () => {
  const result = await abstract(fed);
  expect(result.json).toMatchObject({ initial: ["p.z", "p.u"], final: ["p.x", "q.x"] });
  expect(arcsOf(result)).toEqual(["p.z go q.x", "p.z wait p.z", "p.u go q.u", "p.u wait p.x", "p.u wait p.u"]);
});

test("the stepwise form parts steps from switches", async () => {
  const result = await abstract(fed, "--form", "stepwise", "--step-label", "t");
  expect(result.json).toMatchObject({ alphabet: ["go", "wait", "t"], initial: ["p.z", "p.u"] });
  const [switches, steps] = [
    ["p.x go q.x", "p.x wait p.x", "p.z go q.z", "p.z wait p.z"],
    ["p.z t p.z", "p.u t p.x", "q.z t q.x"],
  ];
  expect(arcsOf(result)).toEqual([...switches, ...steps]);
});

const graphOf = async (next) =>
  arcsOf(await abstract({ kind: "smpl", next, output: { y: "eps" } }, "--graph")).map((arc) =>
    arc.replaceAll("step.", ""),
  );

test.each([
  ["absorbed operands", { a: "min(a, max(a, b))", b: "eps" }, ["a F a"]],
  ["absorption through a primed variable", { a: "max(a, b)", b: "min(a, a')" }, ["a F a", "a F b", "b F a"]],
  ["weights that keep an operand", { a: "min(a + 1, max(a, b))", b: "eps" }, ["a F a", "b F a"]],
  ["weights that are not finite", { a: "max(a + eps, b + top)", b: "max(a', a)" }, ["a F b"]],
  ["lags", { a: "lag(a, 3)" }, ["a F lag(a, 2)", "lag(a, 2) F lag(a, 3)", "lag(a, 3) F a"]],
])("the one-step graph sees %s", async (_, next, arcs) => {
  expect(await graphOf(next)).toEqual(arcs);
});

test("a chain of minima has its graph, though its conjunctive form is exponential", async () => {
  const rows = range(25).flatMap((i) => [
    [`a${i}`, `max(${i > 0 ? `a${i - 1}' + 1` : "eps"}, min(a${i}, b${i}))`],
    [`b${i}`, "eps"],
  ]);
  const expected = range(25).flatMap((i) =>
    ["a", "b"].flatMap((x) => range(25 - i).map((j) => `${x}${i} F a${i + j}`)),
  );
  expect(await graphOf(Object.fromEntries(rows))).toEqual(expected);
});

test("a long chain in A0 costs no more than its graph", async () => {
  const states = range(20_000).map((i) => `x${i}`);
  const A0 = { arcs: states.slice(1).map((x, i) => [states[i], x, 1]) };
  const model = { kind: "smpl", states, A0, A: { arcs: [[states.at(-1), "x0", 1]] }, output: { y: "x0" } };
  expect((await abstract(model)).json.transitions).toHaveLength(20_000);
});

test("states that would share a name are told apart", async () => {
  // y(0) reads u as ε, so the initial state is not final, and is another than the same support later.
  const model = { kind: "smpl", inputs: ["u"], next: { x: "x" }, output: { y: "u" } };
  expect((await abstract(model, "--form", "support")).json).toMatchObject({
    states: ["step.{x}", "step.{x}_2"],
    final: ["step.{x}_2"],
  });
});

test("an automaton keeps its states and loses its weights", async () => {
  const { json } = await abstract({
    kind: "mpa",
    initial: { p: 1 },
    final: { q: 2 },
    transitions: [
      ["p", "a", "q", 3],
      ["q", "a", "p", "eps"],
    ],
  });
  expect(json).toMatchObject({
    kind: "nfa",
    states: ["p", "q"],
    initial: ["p"],
    final: ["q"],
    transitions: [["p", "a", "q"]],
  });
});

test("the graphs are drawn with a frame for each mode", async () => {
  const { stdout } = await maha(["abstract", "models/production-line.yaml", "--graph", "--format", "dot"]);
  expect(stdout.match(/subgraph/g)).toHaveLength(2);
  expect(stdout.match(/dashed/g)).toHaveLength(2);
});

test.each([
  [["models/timetable.yaml"], /`a: max\(a \+ 13 \+ p.*--form support/s],
  [["models/maintenance.yaml", "--form", "stepwise"], /`serviced: busy`.*--form support/s],
  [["models/predictive.yaml"], /--open-loop/],
  [["models/toggle.yaml", "--form", "stepwise", "--step-label", "flip"], /also a letter/],
  [["models/toggle.yaml", "--step-label", "t"], /--form stepwise/],
])("%j is refused", async (args, message) => {
  const { code, stderr } = await maha(["abstract", ...args]);
  expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
});
