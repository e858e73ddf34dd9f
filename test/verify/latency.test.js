import { expect, test } from "vitest";
import { verify } from "../../src/api/verify";
import { Random } from "../support/generate.js";

const [FIRST, SEEDS] = [process.env.MAHA_FIRST_SEED ?? 0, process.env.MAHA_SEEDS ?? 6].map(Number);
const LONGEST_WORD = 9;

/** A line with buffers of one, on which two parts may come `gap` apart, but three take at least `window`. */
function someLine(random) {
  const stations = random.int(1, 3);
  const times = ["a", "b"].map(() => Array.from({ length: stations }, () => random.int(1, 5)));
  return { times, gap: random.int(0, 6), window: random.int(11, 14) };
}

function documentOf({ times, gap, window }) {
  const equation = (time, i, { length }) => {
    const done = `max(m${i}, ${i === 0 ? "u" : `m${i - 1}'`}) + ${time}`;
    return [`m${i}`, i + 1 < length ? `max(${done}, lag(m${i + 1}, 2))` : done];
  };
  const modes = times.map((row, product) => [`p${product}`, { next: Object.fromEntries(row.map(equation)) }]);
  const assume = { opens: "u >= 0", gap: `u - lag(u, 1) >= ${gap}`, window: `u - lag(u, 2) >= ${window}` };
  return { kind: "smpl", inputs: ["u"], modes: Object.fromEntries(modes), assume };
}

/** Over all words, with each part as early as it may come. */
function worstLatency({ times, gap, window }, arrivals = [], ends = [times[0].map(() => 0)]) {
  if (arrivals.length === LONGEST_WORD) return 0;
  const u = Math.max(0, (arrivals[0] ?? -Infinity) + gap, (arrivals[1] ?? -Infinity) + window);
  const latencies = times.map((row) => {
    const left = [];
    for (const [i, time] of row.entries()) {
      left.push(Math.max(Math.max(ends[0][i], left[i - 1] ?? u) + time, (ends[1] ?? ends[0])[i + 1] ?? 0));
    }
    return Math.max(left.at(-1) - u, worstLatency({ times, gap, window }, [u, ...arrivals], [left, ...ends]));
  });
  return Math.max(...latencies);
}

test("the worst latency under bursts is that of the worst word, and is just the least bound that holds", async () => {
  for (let seed = FIRST; seed < FIRST + SEEDS; seed++) {
    const line = someLine(new Random(seed));
    const [latency, worst] = [`m${line.times[0].length - 1} - u`, worstLatency(line)];
    const require = [`${latency} <= ${worst}`, `${latency} < ${worst}`];
    const { requirements, ranges } = await verify(documentOf(line), { require, range: latency });
    const found = [ranges[0].greatest.fraction, ...requirements.map(({ verdict }) => verdict)];
    expect(found, `seed ${seed}`).toEqual([`${worst}`, "holds", "fails"]);
  }
});

/** Over all states of a line that takes each part as soon as it can, or after a pause that empties it. */
function worstBlockedLatency(times, hasArrivals) {
  const empty = [times[0].map(() => 0), times[0].map(() => 0)];
  const states = new Map([[`${empty}`, empty]]);
  let worst = 0;
  for (const [last, before] of states.values()) {
    for (const row of times) {
      const left = [];
      for (const [i, time] of row.entries())
        left.push(Math.max(Math.max(last[i], left[i - 1] ?? 0) + time, before[i + 1] ?? 0));
      worst = Math.max(worst, left.at(-1) - (hasArrivals ? 0 : left[0]));
      const state = [left, last].map((ends) => ends.map((end) => Math.max(end - left[0], 0)));
      states.set(`${state}`, state);
    }
  }
  return worst;
}

const SOURCES = [
  ["u == lag(m0, 1)", "m0"],
  ["u >= lag(m0, 1)", "u"],
];

test.each([
  [2, 4],
  [1, 20],
])("the worst latency that only blocking bounds is exact, for %i products on %i stations", async (products, length) => {
  for (let seed = FIRST; seed < FIRST + SEEDS / 2; seed++) {
    const random = new Random(seed);
    const times = Array.from({ length: products }, () => Array.from({ length }, () => random.int(1, 9)));
    const [assumption, entry] = SOURCES[(seed + 1) % 2];
    const document = { ...documentOf({ times }), assume: { assumption } };
    const [latency, worst] = [`m${length - 1} - ${entry}`, worstBlockedLatency(times, entry === "u")];
    const require = [`${latency} <= ${worst}`, `${latency} < ${worst}`];
    const { requirements, ranges } = await verify(document, { require, range: latency });
    const found = [ranges[0].greatest.fraction, ...requirements.map(({ verdict }) => verdict)];
    expect(found, `seed ${seed}`).toEqual([`${worst}`, "holds", "fails"]);
  }
});
