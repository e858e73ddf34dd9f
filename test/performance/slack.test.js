// Each figure is checked by its definition: the arc is changed, and the model is analysed or simulated again.
import { describe, expect, test } from "vitest";
import { analyze, simulate, slack, validate } from "../../src/api";
import { range } from "../../src/util/lists";
import { Random } from "../../src/util/random";
import { maha } from "../support/maha.js";

const exact = (holder, key) => holder.fractions?.[key] ?? `${holder[key]}`;
const TINY = "1/1000";

/** Arcs without a lag that go backwards weigh so little that no circuit within a step gains time. */
function randomArcs(random, size, scale = "") {
  return range(random.between(size, 2 * size + 1)).map(() => {
    const [from, to, lag] = [random.below(size), random.below(size), random.below(3)];
    const weight = lag === 0 && from >= to ? -9 * size : random.below(10);
    return [`e${from}`, `e${to}`, `${weight}${scale}`, lag];
  });
}

function randomModel(seed, names) {
  const random = new Random(seed);
  const states = range(random.between(1, 5)).map((i) => `e${i}`);
  const scale = seed % 7 === 0 ? "e20/7" : "";
  const modes = Object.fromEntries(
    names.map((name) => [name, { A: { arcs: randomArcs(random, states.length, scale) } }]),
  );
  const initial = { state: states.map((_, i) => (i === 0 || random.chance(0.5) ? 0 : "eps")) };
  return { kind: "smpl", states, modes, ...(seed % 3 === 0 && { outputs: [states.at(-1)], initial }) };
}

/** `model` with each arc replaced by what `change` gives for it and its position among those of all modes. */
function changed(model, change) {
  let position = 0;
  const modes = Object.entries(model.modes).map(([name, { A }]) => [
    name,
    { A: { arcs: A.arcs.flatMap((arc) => change(arc, position++)) } },
  ]);
  return { ...model, modes: Object.fromEntries(modes) };
}

const grown = ([from, to, weight, lag], amount) => [[from, to, `${weight} + (${amount})`, lag]];

async function meets(model, cycle, limit) {
  const rate = await rateOf(model, cycle);
  if (rate === "Infinity" || rate === "-Infinity") return rate === "-Infinity";
  const [[a, b = 1n], [c, d = 1n]] = [rate, limit].map((text) => text.split("/").map(BigInt));
  return a * d <= c * b;
}

async function rateOf(model, cycle) {
  try {
    const { periodic } = await analyze(model, { only: "periodic", cycle });
    return periodic.fraction ?? periodic.upper;
  } catch (error) {
    if (error.diagnostics?.[0]?.code === "POSITIVE_CIRCUIT") return "Infinity";
    throw error;
  }
}

const asFraction = (text) => (/^-?[\d.]+(e\+\d+)?$/.test(text) ? Number(text) : text);

describe.each([
  ["one letter", ["a"], "a", 60],
  ["a word in which a letter repeats", ["a", "b"], "aab", 24],
])("%s", (_, modes, cycle, count) => {
  test.each(range(count))("model %i", async (seed) => {
    const model = randomModel(seed, modes);
    const limit = seed % 7 === 0 ? `${5n * 10n ** 20n}/7` : `${3 + (seed % 8)}`;
    const result = await slack(model, { cycle, period: limit });
    const isSame = async (other, holder, key) => {
      const [rate, figure] = [await rateOf(other, cycle), exact(holder, key)];
      const [top, bottom = 1] = rate.split("/");
      expect(typeof asFraction(figure) === "number" ? top / bottom : rate).toBe(asFraction(figure));
    };
    const isLargest = async (amount, which) => {
      const by = (more) => changed(model, (arc, i) => (which(i) ? grown(arc, more) : [arc]));
      expect(await meets(by(amount), cycle, limit)).toBe(true);
      expect(await meets(by(`${amount} + ${TINY}`), cycle, limit)).toBe(false);
    };
    await isSame(model, result, "cycleTime");
    if (result.marginPerArc !== "Infinity" && !model.outputs)
      await isLargest(exact(result, "marginPerArc"), () => true);
    for (const [i, arc] of result.arcs.entries()) {
      const only = (amount) => changed(model, (each, j) => (j === i ? grown(each, amount) : [each]));
      if (arc.without !== undefined)
        await isSame(
          changed(model, (each, j) => (j === i ? [] : [each])),
          arc,
          "without",
        );
      if (arc.slack === "-Infinity") expect(await meets(only("-1e30"), cycle, limit)).toBe(false);
      // A circuit within a step that no output sees still may not gain time.
      else if (model.outputs || (modes.length > 1 && arc.slack !== 0)) {
        const bounded = await rateOf(only(arc.slack === "Infinity" ? "1e30" : exact(arc, "slack")), cycle);
        if (bounded === "Infinity") continue;
      }
      if (arc.slack === "Infinity") expect(await rateOf(only("1e30"), cycle)).toBe(await rateOf(model, cycle));
      else if (arc.slack !== "-Infinity") await isLargest(exact(arc, "slack"), (j) => j === i);
    }
  });
});

test.each(range(4))("each arc of a long critical ring gains what a new analysis finds, network %i", async (seed) => {
  const random = new Random(seed);
  const ring = range(30).map((i) => [`e${i}`, `e${(i + 1) % 30}`, 20, 1]);
  const chords = range(60).map(() => [`e${random.below(30)}`, `e${random.below(30)}`, random.below(20), 1]);
  const model = { kind: "smpl", modes: { a: { A: { arcs: [...ring, ...chords] } } } };
  const { arcs } = await slack(model);
  expect(arcs.map(({ without }) => without !== undefined)).toEqual(arcs.map((_, i) => i < 30));
  for (const i of range(30)) {
    expect(arcs[i].without).toBe(
      (
        await analyze(
          changed(model, (arc, j) => (j === i ? [] : [arc])),
          { only: "worst" },
        )
      ).worst.upper,
    );
  }
});

test.each(range(15))("a recovery time is the largest delay that never spreads, timetable %i", async (seed) => {
  const random = new Random(seed);
  const times = range(4).map(() => random.below(3) * 4);
  const rows = range(8).map(() => `e${random.below(4)},e${random.below(4)},${random.below(3) * random.below(12)}`);
  const sheet = ["from,to,time", ...range(4).map((i) => `e${i},e${i},-1`), ...rows].join("\n");
  const options = { from: "arcs", timetable: times.map((time, i) => `e${i},${time}`).join("\n"), period: 10 };
  const { recovery, arcs } = await slack(sheet, { ...options, recovery: true });
  expect(arcs.every(({ buffer, lag }) => buffer >= 0 && (buffer < 10 || lag === 0))).toBe(true);
  const reaches = async (i, j, delay) => {
    const { steps } = await simulate(sheet, { ...options, steps: 14, delay: { [`e${j}@1`]: delay } });
    return steps.slice(i === j ? 2 : 1).some(({ delays }) => delays[i] > 0);
  };
  for (const [i, row] of recovery.entries()) {
    for (const [j, time] of row.entries()) {
      expect(await reaches(i, j, time === "Infinity" ? 1000 : time)).toBe(false);
      if (time !== "Infinity") expect(await reaches(i, j, time + 0.5)).toBe(true);
    }
  }
});

test("equations, held inputs and events outside the timetable", async () => {
  const model = {
    kind: "smpl",
    inputs: { p: { default: 1 } },
    next: { a: "lag(b, 2) + 9", b: "a' + 3 + p", c: "max(b' + 2, 7)" },
    timetable: { period: 10, times: { a: 0, b: 6 } },
  };
  expect(await slack(model, { recovery: true })).toEqual({
    cycleTime: 6.5,
    period: 10,
    margin: 3.5,
    marginPerArc: 3.5,
    states: ["a", "b", "c"],
    arcs: [
      { from: "b", to: "a", weight: 9, lag: 2, slack: 7, without: "-Infinity", buffer: 5 },
      { from: "a", to: "b", weight: 4, lag: 0, slack: 7, without: "-Infinity", buffer: 2 },
      { from: "b", to: "c", weight: 2, lag: 0, slack: "Infinity" },
    ],
    recovery: [
      [7, 5, "Infinity"],
      [2, 7, "Infinity"],
      [2, 0, "Infinity"],
    ],
  });
});

test.each([
  [["models/two-lines.yaml", "--period", "83/3"], 0, "too little time"],
  [["models/two-lines.yaml", "--period", "27", "--recovery"], 1, "no recovery times"],
  [["models/two-lines.yaml", "--period", "0"], 2, "--period must be finite and above 0"],
  [["models/gaubert.yaml"], 2, "--cycle W"],
  [["models/gaubert.yaml", "--cycle", "ab", "--recovery"], 2, "--recovery needs a timetable"],
  [["models/timetable.yaml"], 2, "--open-loop"],
  [["models/timetable.yaml", "--open-loop"], 2, "several steps are possible"],
])("slack %j exits %i", async (args, code, message) => {
  expect(await maha(["slack", ...args])).toMatchObject({ code, stderr: expect.stringContaining(message) });
});

test("pictures and CSV keep a label as text", async () => {
  const sheet = 'from,to,time,name\na,b,3,"=<b>&"\nb,a,4,x\n';
  expect((await maha(["slack", "--format", "csv"], sheet)).stdout).toContain("a,b,3,1,'=<b>&,0,-Inf,");
  expect((await maha(["slack", "--format", "svg"], sheet)).stdout).toContain("=&lt;b&gt;&amp;");
  expect((await maha(["slack", "models/two-lines.yaml", "--recovery", "--format", "svg"])).stdout).toContain(">arr_w<");
});

test("a circuit that no output sees is named, and counts on request", async () => {
  const model = { kind: "smpl", next: { a: "a + 2", b: "max(a, b + 7)" }, outputs: ["a"] };
  const { code, stderr } = await maha(["slack", "--period", "5"], JSON.stringify(model));
  expect([code, stderr]).toEqual([0, expect.stringMatching(/^warning: .*"b" and takes 7 per step/)]);
  expect((await slack(model, { period: 8 })).arcs.map((arc) => arc.slack)).toEqual([6, "Infinity", "Infinity"]);
  const all = await slack(model, { period: 8, allCircuits: true });
  expect([all.cycleTime, ...all.arcs.map((arc) => arc.slack)]).toEqual([7, 6, "Infinity", 1]);
});

/** Each task has its own parameter. A line of `next` may lead from a resource back to a `ready`. */
function randomPlant(seed) {
  const random = new Random(seed);
  const parameters = {};
  const resource = () => `r${random.below(3)}`;
  const job = (mode) => {
    const tasks = range(random.between(1, 3)).map((i) => {
      parameters[`${mode}${i}`] = random.below(2) * random.below(9);
      const ready = ["card", "card' + 1", `lag(${resource()}, 2) + 3`][random.below(7)];
      const after = random.chance(0.3) ? [] : undefined;
      return { name: `t${i}`, time: `${mode}${i}`, on: resource(), hold: random.chance(0.3), ready, after };
    });
    return { tasks };
  };
  const resources = { r0: 1, r1: random.between(1, 2), r2: random.between(2, 5) };
  const modes = { a: job("a"), b: job("b") };
  const next = { card: `${resource()} + 2` };
  return JSON.parse(JSON.stringify({ kind: "smpl", parameters, resources, states: ["card"], next, modes }));
}

test("the slack of a task is how much longer it may take", async () => {
  let checked = 0;
  for (const seed of range(40)) {
    const [model, cycle] = [randomPlant(seed), ["a", "ab", "aab", "abba"][seed % 4]];
    if (!(await validate(model)).valid) continue;
    const { cycleTime, arcs, states } = await slack(model, { cycle, period: 30 });
    const rate = async (set) => (await analyze(model, { only: "periodic", cycle, set })).periodic.upper;
    expect(cycleTime).toBe(await rate({}));
    expect(states.filter((name) => !/^t\d\.(start|end)$/.test(name))).toEqual(["card"]);
    for (const arc of arcs.filter(({ label }) => label?.startsWith("t"))) {
      const grownBy = (more) => rate({ [arc.mode + arc.label[1]]: `${arc.weight} + ${more}` });
      checked++;
      if (arc.slack === "Infinity") expect(await grownBy(1000)).toBe(cycleTime);
      else expect(await grownBy(exact(arc, "slack"))).toBe(30);
    }
  }
  expect(checked).toBeGreaterThan(60);
});
