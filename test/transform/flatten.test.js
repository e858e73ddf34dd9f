import { describe, expect, test } from "vitest";
import { compose, convert, simulate, translate, verify } from "../../src/api";
import { compile } from "../../src/machine/compile";
import { asLinear } from "../../src/machine/linear";
import { range } from "../../src/util/lists";
import { Random } from "../../src/util/random";
import { modelOf } from "../support/maha.js";
import { deadlocks, randomOrders, randomShop, runShop } from "../support/shop.js";

const NEVER = "-Infinity";
const latest = (tasks, none) => (tasks.length > 0 ? Math.max(...tasks.map(({ end }) => end)) : none);
const outputsOf = (jobs) => jobs.map((job, k) => [latest(job, NEVER), latest(jobs.slice(0, k + 1).flat(), 0)]);

function optionsOf({ word, inputs }) {
  return { word, input: { release: inputs.map(({ release }) => release), p: inputs.map(({ p }) => p) } };
}

/** Plants that do not come to a standstill, each with orders and what the event simulator makes of them. */
function* cases(seed, count, options) {
  const random = new Random(seed);
  for (let found = 0; found < count; ) {
    const shop = randomShop(random, options);
    if (deadlocks(shop)) continue;
    const orders = randomOrders(random, shop, 9);
    found++;
    yield { shop, options: optionsOf(orders), jobs: runShop(shop, orders.word, orders.inputs) };
  }
}

describe("beside a simulator that goes from event to event", () => {
  test.each([
    [1, 250, 6],
    [2, 15, 40],
  ])("the tasks and outputs of each step are the same (seed %i)", async (seed, count, longest) => {
    for (const { shop, options, jobs } of cases(seed, count, { longest })) {
      const steps = (await simulate(shop, options)).steps.slice(1);
      expect(
        steps.map(({ tasks }) => tasks),
        JSON.stringify(shop),
      ).toEqual(jobs);
      expect(
        steps.map(({ output }) => output),
        JSON.stringify(shop),
      ).toEqual(outputsOf(jobs));
    }
  });

  test("a deadlock is refused exactly where it comes to a standstill", async () => {
    const random = new Random(3);
    const stuck = range(300)
      .map(() => randomShop(random))
      .filter(deadlocks);
    expect(stuck.length).toBeGreaterThan(30);
    for (const shop of stuck)
      await expect(modelOf(shop), JSON.stringify(shop)).rejects.toMatchObject({ diagnostics: [{ code: "DEADLOCK" }] });
  });

  test("the expanded equations give the outputs, and the times that formulas read", async () => {
    for (const { shop, options, jobs } of cases(4, 80)) {
      const names = [...new Set(Object.values(shop.modes).flatMap(({ tasks }) => tasks.map(({ name }) => name)))];
      const require = Object.fromEntries(names.map((name) => [name, `${name}.end >= ${name}.start`]));
      const expanded = await convert({ ...shop, require }, { expand: true });
      expect(JSON.stringify(expanded)).not.toMatch(/"tasks"|"resources"/);
      const { states, steps } = await simulate(expanded, options);
      expect(steps.slice(1).map(({ output }) => output)).toEqual(outputsOf(jobs));
      for (const [name, event] of names.flatMap((name) => [
        [name, "start"],
        [name, "end"],
      ])) {
        const times = steps.slice(1).map(({ state }) => state[states.indexOf(`${name}.${event}`)]);
        expect(times).toEqual(jobs.map((job) => job.find((task) => task.name === name)?.[event] ?? NEVER));
      }
    }
  });

  test("the tasks come through a translation and a supervisor", async () => {
    for (const { shop, options, jobs } of cases(5, 30)) {
      const transitions = Object.keys(shop.modes).flatMap((letter) => [
        ["even", letter, "odd"],
        ["odd", letter, "even"],
      ]);
      const supervisor = { kind: "nfa", initial: ["even"], final: ["odd"], transitions };
      for (const result of [await translate("smpl2maha", shop), await compose(shop, supervisor)]) {
        const steps = (await simulate(result, options)).steps.slice(1);
        expect(
          steps.map(({ tasks }) => tasks),
          JSON.stringify(shop),
        ).toEqual(jobs);
        expect(steps.at(-1).output).toEqual(outputsOf(jobs).at(-1));
      }
    }
  });

  test("the critical path has no gap, and the resources are as busy as their tasks", async () => {
    for (const { shop, options, jobs } of cases(6, 80)) {
      const { criticalPath, resources } = await simulate(shop, { ...options, path: true });
      const path = criticalPath.map(({ k, task }) => jobs[k - 1].find(({ name }) => name === task));
      const makespan = latest(jobs.flat(), 0);
      expect(path.at(-1)?.end ?? 0).toBe(makespan);
      expect(path.slice(1).map(({ start }) => start)).toEqual(path.slice(0, -1).map(({ end }) => end));
      const first =
        criticalPath[0] &&
        shop.modes[options.word[criticalPath[0].k - 1]].tasks.find(({ name }) => name === criticalPath[0].task);
      if (first && first.ready === undefined) expect(path[0].start).toBe(0);
      for (const { name, capacity, busy, held, utilisation } of resources) {
        const claims = jobs.flat().flatMap((task) => task.on.filter((each) => each === name).map(() => task));
        expect(busy).toBe(claims.reduce((sum, { start, end }) => sum + end - start, 0));
        expect(held).toBe(claims.reduce((sum, { end, released }) => sum + released - end, 0));
        expect(utilisation).toBeCloseTo(makespan > 0 ? busy / capacity / makespan : 0, 12);
      }
    }
  });
});

describe("the equations", () => {
  const line = (task, resources = '["m[1..30]"]') =>
    `kind: smpl\nresources: ${resources}\nmodes:\n  job:\n    for: j in 1..3\n    tasks: [${task}]`;

  test("are max-plus linear", async () => {
    const random = new Random(7);
    for (const shop of range(100)
      .map(() => randomShop(random, { inputs: false }))
      .filter((shop) => !deadlocks(shop))) {
      const { updates, outputs } = compile(await modelOf(shop)).parts();
      expect([...updates, ...outputs].every(asLinear), JSON.stringify(shop)).toBe(true);
    }
  });

  test.each([false, true])("of a flow shop have one variable for each machine (hold: %s)", async (hold) => {
    const { states } = await modelOf(line(`{name: op, for: i in 1..30, on: "m[i]", time: i + j, hold: ${hold}}`));
    expect(states).toEqual(range(30).map((i) => `m_${i + 1}`));
  });

  test("of a line with buffers have one variable for each resource, whatever its capacity", async () => {
    const station = '{name: op, on: "m[i]", time: j, hold: true}, {name: wait, on: "b[i]", time: 0, hold: true}';
    const tasks = `{for: i in 1..30, tasks: [${station}]}, {name: pack, on: out, time: 1}`;
    expect((await modelOf(line(tasks, '{"m[1..30]": 1, "b[1..30]": 500, out: 1}'))).states).toHaveLength(61);
  });

  test("stay short and shallow where paths fork and join a thousand times", async () => {
    const fork = (name) => `{name: "${name}[i]", time: i, after: ["left[i-1]", "right[i-1]"]}`;
    const text = `kind: smpl\ntasks:\n- {name: left_0, time: 0}\n- {name: right_0, time: 0}\n- {for: i in 1..1000, tasks: [${fork("left")}, ${fork("right")}]}`;
    const expanded = await convert(text, { expand: true });
    expect(JSON.stringify(expanded).length).toBeLessThan(150_000);
    expect((await simulate(expanded, { steps: 1 })).steps[1].output).toEqual([500_500, 500_500]);
  });
});

describe("with the rest of a system", () => {
  const starts = async (text, options) =>
    (await simulate(text, options)).steps.slice(1).map(({ tasks }) => tasks.map(({ start }) => start));

  test("a variable of the file's own releases the jobs, and a resource may start late", async () => {
    const text =
      "kind: smpl\nresources: {m: 2}\nnext: {clock: clock + 5}\ninitial: {state: {m: 7, clock: 0}}\ntasks: [{name: a, on: m, time: 12, ready: clock}]";
    expect(await starts(text, { steps: 5 })).toEqual([[7], [7], [19], [19], [31]]);
  });

  test("a switching rule sends a job to the machine that is free first", async () => {
    const modes = "modes: {l: {tasks: [{name: a, on: left, time: 5}]}, r: {tasks: [{name: a, on: right, time: 2}]}}";
    const text = `kind: smpl\nresources: [left, right]\n${modes}\nswitching: [{when: left <= right, to: l}, {when: otherwise, to: r}]`;
    expect(await starts(text, { steps: 5 })).toEqual([[0], [0], [2], [4], [5]]);
  });

  test("a reset keeps a machine down", async () => {
    const text =
      "kind: maha\nresources: [m]\nalphabet: [go, fail]\ntasks: [{name: a, on: m, time: 2}]\nmodes: {up: {stay: letter == go}}\nedges: [{letter: fail, to: up, reset: {m: m + 10}}]";
    expect(await starts(text, { word: ["go", "fail", "go"] })).toEqual([[0], [12], [14]]);
  });

  test("all places of a resource start alike, in a set of starts too", async () => {
    const text =
      "kind: smpl\nresources: {m: 2}\ninitial: {state: any, where: m >= 3}\nmodes: {a: {tasks: [{name: a, on: m, time: 1}]}, b: }";
    expect((await convert(text, { expand: true })).initial.where).toBe("m >= 3 and m_back1 == m");
    expect((await translate("smpl2maha", text)).initial).toEqual({ state: "any", where: "m >= 3" });
    expect(await starts(text, { word: ["a", "a", "a"], initial: [5] })).toEqual([[5], [5], [6]]);
  });

  test("a negative time in a run is refused", async () => {
    const text = "kind: smpl\ninputs: [p]\ntasks: [{name: a, time: p}]";
    await expect(simulate(text, { input: { p: [1, -2] } })).rejects.toThrow('at step 2 the time of "a" is -2');
  });
});

test("verify bounds a task's wait as the event simulator does, and its counterexample speaks of tasks", async () => {
  const tasks = [
    { name: "cut", on: "saw", time: 2, hold: true },
    { name: "bake", on: "oven", time: 7 },
  ];
  const shop = {
    kind: "smpl",
    resources: { saw: 1, oven: 2 },
    modes: { frame: { tasks }, panel: { tasks: tasks.slice(0, 1) } },
  };
  const words = range(64).map((bits) => range(6).map((i) => ((bits >> i) & 1 ? "panel" : "frame")));
  const waits = words.flatMap((word) =>
    runShop(shop, word).flatMap(([cut, bake]) => (bake ? bake.start - cut.end : [])),
  );
  const longest = Math.max(...waits);
  const require = [longest, longest - 0.5].map((limit) => `bake.start - cut.end <= ${limit}`);
  const { requirements } = await verify({ ...shop, require: { busy: "cut.end - cut.start == 2" } }, { require });
  expect(requirements.map(({ verdict }) => verdict)).toEqual(["holds", "holds", "fails"]);
  const { initial, word, trace } = requirements[2].counterexample;
  const [cut, bake] = runShop(shop, word).at(-1);
  expect([initial, trace.expressions[0], bake.start - cut.end]).toEqual([[0, 0], "bake.start", longest]);
});
