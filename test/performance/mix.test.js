import { expect, test } from "vitest";
import { Random, randomMaha, randomMpa, randomNfa, randomSmpl, someFeatures } from "../support/generate.js";
import { maha, mahaProcess, scratch } from "../support/maha.js";
import { asJson, compareTexts, oracle } from "../support/oracle.js";
import { analyze } from "./checks.js";

const SEEDS = Number(process.env.MAHA_SEEDS ?? 36);

/** Each order of `letters`, once. */
const ordersOf = (letters) =>
  letters.length === 0
    ? [[]]
    : [...new Set(letters)].flatMap((first) =>
        ordersOf(letters.toSpliced(letters.indexOf(first), 1)).map((rest) => [first, ...rest]),
      );

const mixText = (letters) =>
  [...new Set(letters)].map((own) => `${JSON.stringify(own)}=${letters.filter((each) => each === own).length}`).join();

/** A model of any timed kind, and for a third of the seeds under a supervisor. */
async function randomCase(seed, most) {
  const random = new Random(seed);
  const generate = random.pick([randomMpa, randomSmpl, randomSmpl, randomMaha]);
  const features = someFeatures(random, random.pick([0, 0.15, 0.4]));
  let model = generate(random, { ...features, ranges: false, letters: [2, 4] });
  const letters = Array.from({ length: random.int(1, most) }, () => random.pick(model.alphabet));
  const inputs = Object.fromEntries(oracle(model).freeInputs.map((name) => [name, random.int(0, 9)]));
  if (seed % 3 === 0) {
    const supervisor = scratch().file("nfa.json", randomNfa(random, { alphabet: random.some(model.alphabet) }));
    model = (await maha(["compose", "-", supervisor, "--format", "json"], model)).stdout;
  }
  const flags = Object.entries(inputs).flatMap(([name, value]) => ["--input", `${name}=${value}`]);
  return { model, letters, inputs, flags };
}

test("the makespans of a mix are those of a list of all its orders", async () => {
  for (let seed = 0; seed < SEEDS; seed++) {
    const { model, letters, inputs, flags } = await randomCase(seed, 5);
    const { json } = await analyze(model, "--mix", mixText(letters), ...flags);
    const runs = oracle(model);
    const accepted = ordersOf(letters).filter((word) => runs.accepts(word, inputs));
    const weights = accepted.map((word) => runs.weight(word, inputs)).sort(compareTexts);
    for (const [name, weight = "eps"] of Object.entries({ best: weights[0], worst: weights.at(-1) })) {
      const { lower, upper, word } = json[name];
      expect([lower, upper], `${name}, seed ${seed}`).toEqual([asJson(weight), asJson(weight)]);
      if (weight === "eps") continue;
      expect([word.toSorted(), runs.weight(word, inputs)], `seed ${seed}`).toEqual([letters.toSorted(), weight]);
    }
  }
});

test("the cycle times of a mix are those of its orders, each repeated", async () => {
  let compared = 0;
  for (let seed = 0; seed < SEEDS; seed++) {
    const { model, letters, flags } = await randomCase(seed, 4);
    const rates = new Map();
    for (const word of ordersOf(letters)) {
      const { periodic } = (await analyze(model, "--only", "periodic", "--cycle", JSON.stringify(word), ...flags)).json;
      rates.set(`${word}`, periodic.lower === periodic.upper ? Number(periodic.lower) : undefined);
      if (rates.get(`${word}`) === undefined) break;
    }
    if ([...rates.values()].includes(undefined)) continue;
    compared++;
    const { json } = await analyze(model, "--mix", mixText(letters), "--cyclic", ...flags);
    const sorted = [...rates.values()].filter((rate) => rate > -Infinity).sort((a, b) => a - b || 0);
    for (const [name, rate = -Infinity] of Object.entries({ best: sorted[0], worst: sorted.at(-1) })) {
      const { lower, upper, cycle } = json[name];
      const attained = cycle ? rates.get(`${cycle}`) : -Infinity;
      expect([lower, upper, attained].map(Number), `${name}, seed ${seed}`).toEqual([rate, rate, rate]);
    }
  }
  expect(compared).toBeGreaterThan(SEEDS / 2);
});

function flowShop(random, jobs, machines, hold) {
  const times = Array.from({ length: jobs }, () => Array.from({ length: machines }, () => random.int(1, 99)));
  const tasks = (own) => own.map((time, i) => ({ name: `op${i}`, on: `m${i}`, time, hold }));
  const modes = Object.fromEntries(times.map((own, job) => [job, { tasks: tasks(own) }]));
  return { times, model: { kind: "smpl", resources: times[0].map((_, i) => `m${i}`), modes } };
}

/** When the last job leaves a flow shop, which has no buffers if machines `hold` their jobs. */
function makespanOf(times, word, hold) {
  const free = times[0].map(() => 0);
  for (const job of word) {
    let time = 0;
    for (const [i, duration] of times[job].entries()) {
      time = Math.max(time, free[i]);
      if (hold && i > 0) free[i - 1] = time;
      free[i] = time += duration;
    }
  }
  return free.at(-1);
}

test.each([false, true])("flow shops of 7 jobs, with hold: %s", async (hold) => {
  for (let seed = 0; seed < 2; seed++) {
    const { times, model } = flowShop(new Random(seed), 7, 3 + 2 * seed, hold);
    const orders = ordersOf([...times.keys()]);
    const figures = async (...flags) => {
      const { best, worst } = (await analyze(model, "--mix", "all", ...flags)).json;
      return [best.lower, best.upper, worst.lower, worst.upper];
    };
    const extremes = (all) => [Math.min, Math.min, Math.max, Math.max].map((extreme) => extreme(...all));
    expect(await figures()).toEqual(extremes(orders.map((word) => makespanOf(times, word, hold))));
    const after = (word, rounds) => makespanOf(times, Array(rounds).fill(word).flat(), hold);
    const rates = orders.filter(([first]) => first === 0).map((word) => (after(word, 312) - after(word, 300)) / 84);
    expect(await figures("--cyclic")).toEqual(extremes(rates));
  }
});

test.each(["mpa", "smpl"])("a flow shop as an %s, in which three jobs must come in order", async (kind) => {
  const { times, model } = flowShop(new Random(5), 7, 3, false);
  const span = (own, from, to) => own.slice(from, to + 1).reduce((a, b) => a + b);
  const arcs = (own, job) =>
    own.flatMap((_, to) => own.slice(0, to + 1).map((_, from) => [from, job, to, span(own, from, to)]));
  const automaton = { kind: "mpa", initial: { 0: 0 }, final: { 2: 0 }, transitions: times.flatMap(arcs) };
  const chain = [5, 0, 3];
  const supervisor = { kind: "nfa", initial: [0], final: [3], transitions: chain.map((job, i) => [i, job, i + 1]) };
  const { stdout } = await maha(
    ["compose", "-", scratch().file("nfa.json", supervisor)],
    kind === "mpa" ? automaton : model,
  );
  const { best, worst } = (await analyze(stdout, "--mix", "all")).json;
  const allowed = ordersOf([...times.keys()]).filter(
    (word) => `${word.filter((job) => chain.includes(job))}` === `${chain}`,
  );
  const makespans = allowed.map((word) => makespanOf(times, word, false));
  expect([best.fraction, worst.fraction].map(Number)).toEqual([Math.min(...makespans), Math.max(...makespans)]);
});

test("a mix of many jobs of two kinds", async () => {
  const { times, model } = flowShop(new Random(2), 2, 4, true);
  const { best, worst } = (await analyze(model, "--mix", "0=6,1=7")).json;
  const makespans = ordersOf([...Array(6).fill(0), ...Array(7).fill(1)]).map((word) => makespanOf(times, word, true));
  expect([best.fraction, worst.fraction].map(Number)).toEqual([Math.min(...makespans), Math.max(...makespans)]);
  const large = (await analyze(model, "--mix", "0=40,1=50", "--only", "best")).json.best;
  expect(large.fraction).toBe(`${makespanOf(times, large.word, true)}`);
});

test("gives a word and a bound for both figures at the time-out", async () => {
  const { times, model } = flowShop(new Random(1), 30, 8, true);
  const { code, json } = await analyze(model, "--mix", "all", "--timeout", "4");
  expect([code, json.stopped]).toEqual([3, expect.stringContaining("time-out")]);
  const heaviest = Math.max(...times[0].map((_, i) => times.reduce((sum, own) => sum + own[i], 0)));
  expect(json.best.lower).toBeGreaterThan(heaviest);
  expect(json.best.upper).toBe(makespanOf(times, json.best.word, true));
  expect(json.worst.lower).toBe(makespanOf(times, json.worst.word, true));
  expect(json.worst.upper).toBeLessThan(times.flat().reduce((a, b) => a + b));
});

test("covers the range of an input, and tells apart times that doubles cannot", async () => {
  const modes = { a: { next: { x: "max(x, 3) + p" } }, b: { next: { x: "x + 1e-20" } } };
  const { json } = await analyze({ kind: "smpl", inputs: { p: { range: [1, 2] } }, modes }, "--mix", "a=2,b=1");
  expect([json.best.fraction, json.best.word[0], json.best.inputs.p[1]]).toEqual(["5", "b", 1]);
  expect(json.worst.fraction).toBe("700000000000000000001/100000000000000000000");
});

test("the gate judges the worst order", () => {
  const gate = (limit) =>
    mahaProcess(["analyze", "models/gaubert.yaml", "--mix", "a=1,b=1", "--cyclic", "--at-most", limit]);
  expect([gate("5").code, gate("4.9").code]).toEqual([0, 1]);
});

test.each([
  [["--mix", "a"], "needs LETTER=N"],
  [["--mix", "a=1.5"], "whole number"],
  [["--mix", "a=1", "--mix", "a=2"], "twice"],
  [["--mix", "a=1e9"], "limit of 10,000"],
  [["--mix", "a=0", "--cyclic"], "at least one letter"],
  [["--mix", "all", "--length", "2"], "does not go with --mix"],
  [["--mix", "all", "--only", "mean"], "does not go with --mix"],
  [["--cyclic"], "needs --mix"],
])("refuses %j", async (flags, message) => {
  const { code, stderr } = await maha(["analyze", "models/gaubert.yaml", ...flags]);
  expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
});
