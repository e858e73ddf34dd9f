import { expect, test } from "vitest";
import { analyze, compose } from "../../src/api";
import { range } from "../../src/util/lists";
import { Random } from "../../src/util/random";
import { maha } from "../support/maha.js";
import { deadlocks, randomShop, runShop } from "../support/shop.js";

const shops = (seed, count) => {
  const random = new Random(seed);
  return range(count)
    .map(() => randomShop(random, { inputs: false }))
    .filter((shop) => !deadlocks(shop));
};

const worstOf = async (shop, options) => (await analyze(shop, { only: ["worst"], ...options })).worst;

/** `shop` with a little more time for each task called `name`. */
const slower = (shop, name) => ({
  ...shop,
  modes: Object.fromEntries(
    Object.entries(shop.modes).map(([mode, { tasks }]) => [
      mode,
      { tasks: tasks.map((task) => (task.name === name ? { ...task, time: `${task.time} + 0.0001` } : task)) },
    ]),
  ),
});

test("the circuit is a closed chain of tasks that has the cycle time, which a long run shows too", async () => {
  for (const shop of shops(1, 120)) {
    const { upper, cycle, circuit, critical } = await worstOf(shop);
    if (upper === 0) continue;
    const [time, steps] = ["weight", "lag"].map((key) => circuit.reduce((sum, arc) => sum + arc[key], 0));
    expect(time / steps, JSON.stringify(shop)).toBeCloseTo(upper, 12);
    for (const [i, { from, to, mode, label, weight }] of circuit.entries()) {
      expect(from).toBe(circuit.at(i - 1).to);
      expect(weight).toBeGreaterThanOrEqual(0);
      const task = shop.modes[mode].tasks.find(({ name }) => name === to);
      if (label) expect([task.on].flat()).toContain(label);
      expect(critical).toEqual(expect.arrayContaining([to, label ?? to]));
    }
    expect(critical.filter((name) => !(name in shop.resources) && !name.startsWith("task"))).toEqual([]);
    if (Object.keys(shop.modes).length > 1) continue;
    const ends = runShop(shop, Array(36).fill(cycle[0])).map((job) => Math.max(...job.map(({ end }) => end)));
    expect(Math.abs((ends[35] - ends[11]) / 24 - upper)).toBeLessThan(0.5);
  }
});

test("every task whose time sets the cycle time is called critical, and no task of a slack branch", async () => {
  let slack = 0;
  for (const shop of shops(2, 40)) {
    const { upper, critical } = await worstOf(shop);
    const all = Object.values(shop.modes).flatMap(({ tasks }) => tasks);
    for (const name of upper > 0 ? new Set(all.map((task) => task.name)) : []) {
      const matters = (await worstOf(slower(shop, name))).upper > upper;
      // A start can be critical without its task's time, if another task holds a resource until then.
      if (matters && all.every(({ time }) => time !== 0)) expect(critical, JSON.stringify(shop)).toContain(name);
      if (matters || all.some(({ hold }) => hold)) continue;
      expect(critical, JSON.stringify(shop)).not.toContain(name);
      slack++;
    }
  }
  expect(slack).toBeGreaterThan(5);
});

const BLOCKING = `kind: smpl
resources: {pallet: 2, saw: 1, oven: 3}
inputs: {p: {range: [0, 2]}}
modes:
  frame:
    tasks:
      - {name: load, on: pallet, time: 1, hold: true}
      - {name: cut, on: saw, time: 2 + p}
      - {name: bake, on: oven, time: 6}
      - {name: unload, time: 0.5, after: [load, bake]}
  idle:
`;

test("a held resource makes a circuit through all the tasks until its release, at their longest times", async () => {
  const { upper, critical, circuit } = await worstOf(BLOCKING);
  expect([upper, critical]).toEqual([5.5, ["pallet", "load", "cut", "bake"]]);
  const rows = circuit.map(({ from, to, weight, lag, label }) => [from, to, weight, lag, label]);
  expect(rows).toHaveLength(3);
  expect(rows).toEqual(
    expect.arrayContaining([
      ["load", "cut", 1, 0, undefined],
      ["cut", "bake", 4, 0, undefined],
      ["bake", "load", 6, 2, "pallet"],
    ]),
  );
});

test("no generated variable shows, in any format, nor after a supervisor", async () => {
  const supervised = await compose(BLOCKING, {
    kind: "nfa",
    initial: [0],
    final: "all",
    transitions: [
      [0, "frame", 1],
      [1, "frame", 0],
      [1, "idle", 0],
    ],
  });
  for (const [model, format] of [BLOCKING, supervised].flatMap((model) =>
    ["table", "json", "csv", "dot"].map((format) => [model, format]),
  )) {
    const { stdout } = await maha(["analyze", "--cycle", "frame", "--format", format], model);
    expect(stdout).toContain("pallet");
    expect(stdout).not.toMatch(/_back|event\d|latest|origin/);
  }
});

test("rewards count per part, and a clock of the file's own can be the bottleneck", async () => {
  const text =
    "kind: smpl\nparameters: {gap: 1}\nresources: [m]\nrewards: {step: 2}\nnext: {clock: clock + gap}\ntasks: [{name: a, on: m, time: 3, ready: clock}]";
  expect(await worstOf(text)).toMatchObject({ upper: 1.5, critical: ["m", "a"] });
  expect(await worstOf(text, { set: { gap: 8 } })).toMatchObject({ upper: 4, critical: ["clock"] });
});

test("among many products, the worst word may need two that are slow only together", async () => {
  const modes = Object.fromEntries(
    range(20).map((i) => [`p${i}`, { tasks: [{ name: "x", on: "a", time: 1 + i / 10 }] }]),
  );
  modes.forth = {
    tasks: [
      { name: "x", on: "a", time: 2 },
      { name: "y", on: "b", time: 2 },
    ],
  };
  modes.back = {
    tasks: [
      { name: "x", on: "b", time: 2 },
      { name: "y", on: "a", time: 2 },
    ],
  };
  const { upper, cycle, critical } = await worstOf({ kind: "smpl", resources: ["a", "b"], modes });
  expect([upper, cycle.toSorted(), critical]).toEqual([4, ["back", "forth"], ["a", "b", "x", "y"]]);
});
