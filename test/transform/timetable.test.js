import { expect, test } from "vitest";
import { analyze, checkEquiv, convert, info, simulate, slack, verify } from "../../src/api";
import { range } from "../../src/util/lists";
import { Random } from "../../src/util/random";
import { maha, scratch } from "../support/maha.js";

const STATES = ["a", "b", "c", "timetable"];

/** The same network as arcs or as equations. Arcs without a lag go forwards. */
function randomCase(seed) {
  const random = new Random(seed);
  const arcs = range(8).map((i) => {
    const [from, to] = [random.below(4), i % 4];
    return [from, to, random.below(30), random.between(from < to ? 0 : 1, 4)];
  });
  const times = STATES.map(() => (random.chance(0.8) ? random.between(-5, 20) : undefined));
  const read = (from, lag) => (lag === 0 ? `${STATES[from]}'` : `lag(${STATES[from]}, ${lag})`);
  const equationOf = (event) =>
    `max(${arcs
      .filter(([, to]) => to === event)
      .map(([from, , time, lag]) => `${read(from, lag)} + ${time}`)
      .join(", ")})`;
  const dynamics =
    seed % 2
      ? { A: { arcs: arcs.map(([from, to, ...rest]) => [STATES[from], STATES[to], ...rest]) } }
      : { next: Object.fromEntries(STATES.map((name, i) => [name, equationOf(i)])) };
  const listed = Object.fromEntries(STATES.flatMap((name, i) => (times[i] === undefined ? [] : [[name, times[i]]])));
  const network = { kind: "smpl", states: STATES, parameters: { T: 3 }, ...dynamics };
  const delays = range(3).map(() => [random.below(4), random.between(1, 2), random.between(1, 15)]);
  return { arcs, times, delays, network, model: { ...network, timetable: { period: "2*T", times: listed } } };
}

/** The run by the definition, at the period 12. */
function byDefinition({ arcs, times }, steps, delays = []) {
  const timeOf = (event, k) => {
    const scheduled = times[event] === undefined ? undefined : times[event] + 12 * k;
    if (k <= 0) return scheduled ?? 0;
    const waits = arcs
      .filter(([, to]) => to === event)
      .map(([from, , time, lag]) => (k - lag > 0 ? rows[k - lag][from] : timeOf(from, k - lag)) + time);
    return delays.reduce(
      (sum, [which, step, by]) => sum + (which === event && step === k ? by : 0),
      Math.max(scheduled ?? -Infinity, ...waits),
    );
  };
  const rows = range(steps + 1).map(() => []);
  for (const [k, row] of rows.entries()) for (const event of range(4)) row.push(timeOf(event, k));
  return rows;
}

test.each(range(30))("a run starts on time, keeps the timetable and passes delays on, model %i", async (seed) => {
  const sample = randomCase(seed);
  const delay = sample.delays.map(([event, k, by]) => `${STATES[event]}@${k}=${by}`);
  const run = await simulate(sample.model, { steps: 12, set: { T: 6 }, delay });
  const [usual, late] = [byDefinition(sample, 12), byDefinition(sample, 12, sample.delays)];
  const delays = late.map((row, k) => row.map((time, i) => time - usual[k][i]));
  const settledAt = delays.findLastIndex((row) => row.some(Boolean)) + 1;
  expect(run.states).toEqual(STATES);
  expect(run.steps.map(({ state }) => state)).toEqual(late);
  expect(run.steps.map((step) => step.delays)).toEqual(delays);
  expect(run.settledAt).toBe(settledAt <= 12 ? settledAt : undefined);
});

test.each(range(12))(
  "analyze gives the larger of period and cycle time, in the model's own names, model %i",
  async (seed) => {
    const { model, network } = randomCase(seed);
    const [timed, own] = [await analyze(model, { period: 9 }), await analyze(network)];
    expect(timed.worst.upper).toBe(Math.max(9, own.worst.upper));
    expect(timed.states).toEqual(STATES);
    expect((await info(model)).names.states).toEqual(STATES);
    expect(timed.worst.critical).toEqual(own.worst.upper < 9 ? [] : own.worst.critical);
    const sum = (key) => (timed.worst.circuit ?? []).reduce((total, arc) => total + arc[key], 0);
    expect(sum("weight")).toBeCloseTo(sum("lag") * own.worst.upper, 9);
  },
);

test("convert keeps the timetable, or writes out equations that behave alike", async () => {
  const { model } = randomCase(1);
  expect((await convert(model)).timetable).toEqual(model.timetable);
  const expanded = await convert(model, { expand: true });
  expect(expanded.timetable).toBeUndefined();
  expect((await checkEquiv(model, expanded)).verdict).toBe("holds");
});

test("a reset does not change what a lag reads, and a minimum is held back too", async () => {
  const timetable = { period: 1, times: { x: 0 } };
  const resetting = {
    kind: "maha",
    next: { x: "lag(x, 2) + 5" },
    modes: { on: { stay: false } },
    edges: [{ to: "on", reset: { x: 100 } }],
    timetable,
  };
  const least = { kind: "smpl", states: ["x"], min: [{ A: [[0]] }, { A: [[7]] }], timetable };
  const runOf = async (model) => (await simulate(model, { steps: 4 })).steps.map(({ state }) => state[0]);
  expect(await runOf(resetting)).toEqual([0, 4, 5, 9, 10]);
  expect(await runOf(least)).toEqual([0, 1, 2, 3, 4]);
});

test("verify starts anywhere, but leaves the timetable where it is", async () => {
  const model = { kind: "smpl", next: { x: "lag(x, 2) + 1" }, timetable: { period: 10, times: { x: 3 } } };
  const check = (formula) => verify({ ...model, require: { it: formula } }, { initial: "any" });
  expect((await check("next always x >= 13")).verdict).toBe("holds");
  expect((await check("x <= 2 -> next x >= 14")).requirements[0].counterexample.initial).toHaveLength(1);
});

const SHEET = "from,to,time,tokens\ndep A,arr B,1:10,\narr B,dep A,35,\narr B,dep A,5,3\n";

test.each([
  "event,time\ndep A,0:05\narr B,0:20\n",
  "Timetable\r\n\r\nTime;Event\r\n5,0;dep_A\r\n20;arr B\r\n",
  "dep A\t5\narr B\t20\n",
])("arcs without tokens get the fewest that fit the timetable %j", async (timetable) => {
  const { arcs } = await slack(SHEET, { timetable, period: "1:00" });
  expect(arcs.map(({ lag, buffer }) => [lag, buffer])).toEqual([
    [1, 5],
    [1, 10],
    [3, 160],
  ]);
});

test.each([
  ["dep A,5\narr C,20\n", "60", 't.csv:2:1: error: the model has no event "arr C"'],
  ["dep A,5\ndep A,20\n", "60", "listed twice"],
  ["dep A,5\narr B,\n", "60", "this event has no time"],
  ["dep A,5\n", "60", 'the timetable has no time for "arr B"'],
  ["dep A,5\narr B,20\n", undefined, "--timetable needs a period"],
])("the timetable %j is refused", async (times, period, message) => {
  const flags = ["--timetable", scratch().file("t.csv", times), ...(period ? ["--period", period] : [])];
  expect(await maha(["analyze", ...flags], SHEET)).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
});

test.each([
  [["analyze", "models/railway.yaml", "--period", "5"], 0, "--period has no effect"],
  [["simulate", "models/two-lines.yaml", "--steps", "2", "--delay", "dep_e@3=1"], 0, "has no effect"],
  [["simulate", "models/two-lines.yaml", "--steps", "2", "--delay", "dep_e@0=1"], 0, "no other event of step 0"],
  [["simulate", "models/two-lines.yaml", "--steps", "2", "--delay", "timetable@1=1"], 2, "no variable"],
  [["simulate", "models/two-lines.yaml", "--steps", "2", "--delay", "dep_e@1=-1"], 2, "at least 0"],
  [["simulate", "models/two-lines.yaml", "--steps", "2", "--delay", "dep_e=1"], 2, "EVENT@STEP=TIME"],
])("%j exits %i", async (args, code, message) => {
  expect(await maha(args)).toMatchObject({ code, stderr: expect.stringContaining(message) });
});

test("analyze says when the period alone sets the cycle time", async () => {
  const table = async (period) => (await maha(["analyze", "models/two-lines.yaml", "--period", period])).stdout;
  expect(await table("30")).toContain("the timetable: no circuit needs all of its period of 30");
  expect(await table("30")).not.toContain("different rates");
  expect(await table("83/3")).toContain("east to west");
});

test("a run that ends while a delay is still on its way says so", async () => {
  const model = "{kind: smpl, next: {a: 'lag(a, 4) + 38'}, timetable: {period: 10, times: {a: 0}}}";
  const run = (steps) => maha(["simulate", "--steps", steps, "--delay", "a@1=3"], model);
  expect((await run("4")).stderr).toContain("a delay may come back");
  expect(await run("10")).toMatchObject({ stderr: "", stdout: expect.stringContaining("settled at step 6") });
});
