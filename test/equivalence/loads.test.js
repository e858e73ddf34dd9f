import { describe, expect, test } from "vitest";
import { checkEquiv } from "../../src/api/check-equiv";
import { LOADS } from "../../src/equivalence/weighted/loads";
import { range } from "../../src/util/lists";
import { Random } from "../../src/util/random";
import { seeds } from "../support/automata.js";

import { modelOf } from "../support/maha.js";
import { wordsUpTo } from "../support/oracle.js";
import { attemptAlone, questionOn, spelled } from "../support/system-pairs.js";

const LETTERS = ["a", "b", "c"];
const mpa = (initial, final, transitions) => ({ kind: "mpa", alphabet: LETTERS, initial, final, transitions });
const loops = (state, weights) => weights.map((weight, i) => [state, LETTERS[i], state, weight]);
const steady = (rate) => mpa({ s: 0 }, { s: 0 }, loops("s", [rate, rate, rate]));

function weightOf({ initial, final, transitions }, word) {
  let weights = initial;
  for (const letter of word) {
    const next = {};
    for (const [from, on, to, weight] of transitions) {
      if (on === letter && from in weights) next[to] = Math.max(next[to] ?? -Infinity, weights[from] + weight);
    }
    weights = next;
  }
  return Math.max(...Object.entries(weights).map(([state, weight]) => weight + (final[state] ?? -Infinity)));
}

async function alone(left, right) {
  const question = await questionOn(modelOf, left, right, "at-most");
  const { kind, trial } = attemptAlone(LOADS, question, 1e7);
  return { kind, word: trial && spelled(question, trial)[0] };
}

describe("an average of loads", () => {
  const machines = mpa({ p: 0, q: 0, r: 0 }, { p: 0, q: 0, r: 0 }, [
    ...loops("p", [7, 0, 0]),
    ...loops("q", [0, 11, 0]),
    ...loops("r", [0, 0, 13]),
  ]);

  test("may have any weights: machines of 7, 11 and 13 end 311 jobs in 1001", async () => {
    expect((await alone(steady("1001/311"), machines)).kind).toBe("holds");
    expect((await alone(steady("1001000000001/311000000001"), machines)).kind).toBe("holds");
    const { word } = await alone(steady(3.21875), machines);
    expect(3.21875 * word.length).toBeGreaterThan(weightOf(machines, word));
  });

  test("takes in a machine that is neither initial nor final", async () => {
    const times = [
      [4, 1, 1],
      [1, 4, 1],
      [1, 1, 5],
    ];
    const transitions = LETTERS.flatMap((letter, job) =>
      range(3).flatMap((to) =>
        range(to + 1).map((from) => [
          `m${from}`,
          letter,
          `m${to}`,
          times[job].slice(from, to + 1).reduce((a, b) => a + b),
        ]),
      ),
    );
    const line = mpa({ m0: 0 }, { m2: 0 }, transitions);
    const rate = "23/11";
    const jobs = mpa({ start: 0 }, { s: 0 }, [
      ...loops("s", [rate, rate, rate]),
      ...LETTERS.map((on) => ["start", on, "s", rate]),
    ]);
    expect((await alone(jobs, line)).kind).toBe("holds");
  });

  test("agrees with trying every short word", async () => {
    const kinds = new Set();
    for (const seed of seeds(80)) {
      const random = new Random(seed);
      const draw = (states, { least, most }, ends) => {
        const some = () =>
          Object.fromEntries(
            states
              .filter((_, i) => i === 0 || random.between(0, 3) > 0)
              .map((state) => [state, random.between(...ends)]),
          );
        const weight = () => random.between(least, most);
        const others = range(3).map(() => [random.pick(states), random.pick(LETTERS), random.pick(states), weight()]);
        return mpa(some(), some(), [...states.flatMap((state) => loops(state, LETTERS.map(weight))), ...others]);
      };
      const [left, right] = [
        draw(["s", "t"], { least: 1, most: 3 }, [-2, 0]),
        draw(["p", "q", "r"], { least: 0, most: 7 }, [-1, 2]),
      ];
      const { kind, word } = await alone(left, right);
      const refutes = (letters) => weightOf(left, letters) > weightOf(right, letters);
      kinds.add(kind);
      if (kind === "holds") expect([[], ...wordsUpTo(LETTERS, 5)].filter(refutes), `seed ${seed}`).toEqual([]);
      if (kind === "fails") expect(refutes(word), `seed ${seed}`).toBe(true);
    }
    expect([...kinds].sort()).toEqual(["fails", "holds", "open"]);
  });
});

describe("the first free of three equal machines", () => {
  const pool = ["m1", "m2", "m3"];
  const inputs = { gap: { range: [0, "top"] } };
  const firstFree = {
    kind: "smpl",
    inputs,
    states: ["arrival", "done", ...pool],
    outputs: ["done"],
    next: { arrival: "arrival + gap", m1: "m1", m2: "m2", m3: "m3" },
    modes: Object.fromEntries(pool.map((m) => [m, { next: { [m]: `max(${m}, arrival') + 7`, done: `${m}'` } }])),
    switching: pool.map((m) => ({ when: `${m} <= min(${pool})`, to: m })),
  };
  const inTurn = (lag) => ({
    kind: "smpl",
    inputs,
    outputs: ["done"],
    next: { arrival: "arrival + gap", done: `max(lag(done, ${lag}), arrival') + 7` },
  });

  test.each([
    [3, "holds"],
    [4, "fails"],
  ])("against %i in turn, with ties broken in any way: %s", async (lag, verdict) => {
    const sides = [firstFree, inTurn(lag)].map((model) => JSON.stringify(model));
    expect(await checkEquiv(...sides)).toMatchObject({ verdict });
  });
});
