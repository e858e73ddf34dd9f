import { expect, test } from "vitest";
import { FULL_DETAIL, reportOf } from "../../src/api/analyze/report";
import { asTheyAre, sparseEquations } from "../../src/api/analyze/tokens";
import { analyze, checkEquiv, convert, load, simulate, validate } from "../../src/api/index";
import { plain } from "../../src/api/result";
import { Budget } from "../../src/budget/budget";
import { dataflowOf } from "../../src/dataflow/registry";
import { compile } from "../../src/machine/compile";
import { analyze as findFigures } from "../../src/performance/analyze";
import { Random } from "../../src/util/random";
import { SCENARIOS, sdfXml } from "../formats/samples.js";
import {
  dataflowXml,
  fractionOf,
  randomCapacities,
  randomDataflow,
  simulatedPeriods,
  slowest,
  tokenByToken,
} from "../support/dataflow.js";
import { maha, modelOf } from "../support/maha.js";

const serial = (...actors) => actors.map((actor) => [actor + actor, actor, 1, actor, 1, 1]);
const PAIR = sdfXml({ a: 3, b: 2 }, [["ab", "a", 2, "b", 3], ...serial("a", "b")]);
/** An iteration has 3·10⁸ firings. */
const PRIMES = sdfXml({ a: 3, b: 2, c: 4 }, [
  ["ab", "a", 10007, "b", 10009],
  ["bc", "b", 9973, "c", 9967],
  ...serial("a", "b", "c"),
]);

test("a graph and its equations have the period of a token-by-token simulation", async () => {
  const random = new Random(6);
  let live = 0;
  for (let run = 0; run < 60; run++) {
    const graph = randomDataflow(random, { initial: run % 2 });
    const buffer = randomCapacities(random, graph);
    const periods = simulatedPeriods(graph, buffer);
    if (!periods) continue;
    const model = load(dataflowXml(graph), { buffer });
    for (const given of [model, await convert(model)]) {
      expect((await analyze(given)).worst.fraction, dataflowXml(graph)).toBe(fractionOf(slowest(periods)));
    }
    live++;
  }
  expect(live).toBeGreaterThan(15);
});

test("the graph of tokens and firings gives what the matrix between the tokens does", async () => {
  const random = new Random(7);
  const request = { figures: ["worst", "periodic"], inputs: new Map(), over: [], seed: 1, effort: 1 };
  const resultOf = ({ model, project }) =>
    plain(reportOf(project(findFigures(compile(model), request, new Budget())), FULL_DETAIL).analysis);
  let live = 0;
  for (let run = 0; run < 60; run++) {
    const graph = randomDataflow(random, { phases: 1 });
    if (!tokenByToken(graph, 1)) continue;
    const model = await modelOf(dataflowXml(graph), {}, "g.xml");
    const [sparse, dense] = [sparseEquations(dataflowOf(model)), asTheyAre(model)].map(resultOf);
    const facts = ({ states, periodic: { fraction, critical, perState, eigenvalue, cyclicity } }) => ({
      states,
      fraction,
      critical,
      perState,
      eigenvalue,
      cyclicity,
    });
    expect(facts(sparse), dataflowXml(graph)).toEqual(facts(dense));
    const arcs = (await convert(dataflowXml(graph))).A.arcs.map((arc) =>
      Array.isArray(arc) ? { from: arc[0], to: arc[1], value: arc[2] } : arc,
    );
    const { eigenvector, eigenvalue, circuit } = sparse.periodic;
    for (const { from, to, weight } of circuit)
      expect(arcs).toContainEqual(expect.objectContaining({ from, to, value: weight }));
    const entry = (name) => Number(eigenvector[sparse.states.indexOf(name)]);
    for (const name of sparse.states) {
      const next = Math.max(...arcs.filter(({ to }) => to === name).map(({ from, value }) => entry(from) + value));
      expect(next).toBeCloseTo(entry(name) + eigenvalue);
    }
    live++;
  }
  expect(live).toBeGreaterThan(20);
});

test("the bottleneck names actors, channels and full buffers", async () => {
  expect((await analyze(PAIR)).worst).toMatchObject({
    fraction: "9",
    critical: ["aa"],
    actors: ["a"],
    channels: ["aa"],
    buffers: [],
  });
  expect((await analyze(PAIR, { buffer: { ab: 4 } })).worst).toMatchObject({
    fraction: "13",
    actors: ["a", "b"],
    buffers: ["ab"],
  });
});

test("tokens and free places may be more than there is memory for", async () => {
  expect((await analyze(PAIR, { buffer: { ab: 1e15 } })).worst.fraction).toBe("9");
  const ring = sdfXml({ a: 3, b: 4 }, [
    ["ab", "a", 1, "b", 1],
    ["ba", "b", 1, "a", 1, 1e12],
  ]);
  expect((await analyze(ring)).worst.fraction).toBe("7/1000000000000");
});

test("a run does not remember free places that it never reaches", async () => {
  const ends = async (places) =>
    (await simulate(PAIR, { steps: 5, buffer: { ab: places } })).steps.map(({ state }) => state);
  expect(await ends(1e15)).toEqual(await ends(100));
  const slow = sdfXml({ a: 1, b: 1000 }, [
    ["ab", "a", 1, "b", 1],
    ["aa", "a", 1, "a", 1, 1],
  ]);
  for (const [steps, end] of [
    [200, 200],
    [201, 1002],
  ]) {
    const run = await simulate(slow, { steps, buffer: { ab: 200 }, show: ["a"], last: true });
    expect(run.steps[0].state).toEqual([end]);
  }
});

test("the worst case names tokens, however many there are", async () => {
  const xml = sdfXml({ a: 3, b: 4 }, [
    ["ab", "a", 1, "b", 100],
    ["ba", "b", 100, "a", 1, 900_000],
    ["aa", "a", 1, "a", 1, 1],
  ]);
  expect((await analyze(xml, { only: "worst" })).worst).toMatchObject({
    fraction: "300",
    critical: ["aa"],
    actors: ["a"],
  });
  const ring = sdfXml({ a: 60_000 }, [["aa", "a", 1, "a", 1, 60_000]]);
  const { fraction, critical } = (await analyze(ring, { only: "worst" })).worst;
  expect([fraction, critical.length, critical[0]]).toEqual(["1", 60_000, "aa_1"]);
}, 60_000);

test("the capacities that a deadlock's hint gives are enough", async () => {
  const random = new Random(7);
  let hints = 0;
  for (let run = 0; run < 60; run++) {
    const graph = randomDataflow(random, { initial: run % 2 });
    if (!tokenByToken(graph, 2)) continue;
    const buffer = Object.fromEntries(graph.channels.map(({ name, tokens }) => [name, tokens + 1]).slice(0, 3));
    const flags = Object.entries(buffer).flatMap(([name, capacity]) => ["--buffer", `${name}=${capacity}`]);
    const { stderr } = await maha(["validate", ...flags], dataflowXml(graph));
    if (stderr.includes("hint: raise")) hints++;
    for (const [, name, capacity] of stderr.matchAll(/(c\d+) to (\d+)/g)) buffer[name] = Number(capacity);
    expect(tokenByToken(graph, 2, buffer), `${dataflowXml(graph)} ${stderr}`).toBeDefined();
  }
  expect(hints).toBeGreaterThan(10);
});

test("an iteration that is too large to unfold is analysed, though it has no equations", async () => {
  const model = load(PRIMES, { buffer: { ab: 1e6, bc: 1e6 } });
  expect((await validate(model)).valid).toBe(true);
  expect((await analyze(model)).worst.fraction).toBe(`${4 * 10007 * 9973}`);
  await expect(simulate(model, { steps: 1 })).rejects.toThrow(/past the limit/);
});

test("a limit leaves bounds, and exit 3", async () => {
  const { code, stdout } = await maha(["analyze", "--buffer", "ab=4", "--max-states", "3", "--format", "json"], PAIR);
  const { worst, stopped } = JSON.parse(stdout);
  expect([code, stopped, worst.lower < 13, worst.upper >= 13]).toEqual([
    3,
    expect.stringMatching(/3 states/),
    true,
    true,
  ]);
});

test.each([
  ["ab=3", /deadlock with the capacity ab=3.*hint: raise ab to 4/s],
  ["aa=0", /"aa" starts with 1 token/],
  ["ba=4", /--buffer: there is no channel "ba"/],
  ["ab=1.5", /--buffer must be a whole number/],
])("validate refuses --buffer %s", async (buffer, cause) => {
  expect(await maha(["validate", "--buffer", buffer], PAIR)).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(cause),
  });
});

test("a buffer in a graph with scenarios is a channel back", async () => {
  const worstWith = async (pc) => (await analyze(SCENARIOS, { buffer: pc && { pc } })).worst.fraction;
  expect(await worstWith(1000)).toBe(await worstWith());
  const { steps } = await simulate(SCENARIOS, { buffer: { pc: 1 }, word: "fill,slow,fill" });
  // The slow consumer frees the one place at 9, and the producer then takes 2.
  expect(steps[3].state[0]).toBe(11);
});

test("a bounded graph is equivalent to its equations, and a Gantt chart has its firings", async () => {
  const model = load(PAIR, { buffer: { ab: 4 } });
  expect((await checkEquiv(model, await convert(model))).verdict).toBe("holds");
  const { steps } = await simulate(model, { steps: 1, gantt: true });
  expect(steps[1].tasks.map(({ name, start, end }) => `${name} ${start}-${end}`)).toEqual([
    "a 0-3",
    "a 3-6",
    "a 8-11",
    "b 6-8",
    "b 11-13",
  ]);
});
