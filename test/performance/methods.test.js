import { describe, expect, test } from "vitest";
import { Budget } from "../../src/budget/budget";
import { compile } from "../../src/machine/compile";
import { Value } from "../../src/numbers/value";
import { ClosedSystem } from "../../src/performance/closed-system";
import { idleBounds } from "../../src/performance/idle-bound";
import { Effort, Problem } from "../../src/performance/problem";
import { isNeverFaster } from "../../src/performance/states/antichain";
import { Random } from "../support/generate.js";
import { maha, modelOf, scratch } from "../support/maha.js";
import { wordsUpTo } from "../support/oracle.js";
import { analyze, cycleTimeFaults, Runs } from "./checks.js";
import { flowShop, heap, jobShop, pool, rush } from "./shops.js";

const figure = async (name, model, ...flags) => (await analyze(model, "--only", name, ...flags)).json[name];
const mean = (model, chances = "j0=1/2,j1=1/2") => figure("mean", model, "--probabilities", chances);

/** The cycle time of 3 × 3 `matrices` repeated in turn: the heaviest circuit of their product, per step. */
function rateOf(matrices) {
  const times = (a, b) => a.map((row) => row.map((_, j) => Math.max(...row.map((entry, k) => entry + b[k][j]))));
  const once = matrices
    .map((rows) => rows.map((row) => row.map((entry) => (entry === "eps" ? -Infinity : entry))))
    .reduce((product, matrix) => times(matrix, product));
  const powers = [once, times(once, once), times(once, times(once, once))];
  return Math.max(...powers.flatMap((power, n) => power.map((row, i) => row[i] / (n + 1)))) / matrices.length;
}

describe("the worst case under guards", () => {
  test.each([
    // Each machine ends at most one job in its longest time.
    [
      "equal machines share the longest job",
      pool([
        [4, 7],
        [4, 7],
        [4, 7],
      ]),
      "7/3",
    ],
    [
      "each of unequal machines gets its longest job",
      pool([
        [3, 5],
        [7, 4],
      ]),
      "35/12",
    ],
    ["a backlog that only grows makes the rush last", rush([2, 3], 5, 4, 1000), "4"],
    ["a backlog that comes and goes follows the arrivals", rush([2, 4.5], 5, 4, 20), "9/2"],
  ])("%s", async (_, model, fraction) => {
    expect(await figure("worst", model)).toMatchObject({ fraction, method: expect.stringContaining("potential") });
  });

  test("a rule without a potential is followed through its states, with the arrivals far behind", async () => {
    const model = pool(
      [
        [3, 5],
        [7, 4],
      ],
      { finish: true },
    );
    // Without the arrivals, the states are finitely many.
    const saturated = JSON.parse(JSON.stringify(model).replaceAll(/max\((m\d), arrival'\)/g, "$1"));
    const { arrival: _, ...next } = saturated.next;
    const [worst, truth] = [await figure("worst", model), await figure("worst", { ...saturated, next })];
    expect([worst.fraction, truth.method]).toEqual([truth.fraction, "finitely many states up to a shift"]);
  });

  test("a slow phase that no short word reaches is not proved away", async () => {
    const model = rush([2, 3], 4, 9, "1e30");
    expect((await figure("worst", model)).upper).toBe(9);
  });

  test("a counter is taken into the mode, under the model's own names", async () => {
    const modes = { work: { next: { t: "t + 5", n: "n + 1" } }, service: { next: { t: "t + 11", n: 0 } } };
    const switching = ["a", "b"].flatMap((letter) => [
      { letter, when: "n < 7", to: "work" },
      { letter, when: "n >= 7", to: "service" },
    ]);
    const worst = await figure("worst", { kind: "smpl", output: { t: "t" }, modes, switching });
    expect([worst.fraction, [...new Set(worst.circuit.map(({ mode }) => mode))].sort()]).toEqual([
      "23/4",
      ["service", "work"],
    ]);
  });

  test("a negative factor keeps the gains of one step from bounding the rate", async () => {
    // x − y doubles at each step, so no gain so far bounds the next.
    const growing = { kind: "smpl", next: { x: "2*x - y + 2", y: "y + 1" }, outputs: ["x"] };
    expect((await figure("worst", growing)).upper).toBe("Infinity");
  });
});

describe("the best case", () => {
  const JOBS = [
    [4, 1, 1],
    [1, 4, 1],
    [1, 1, 5],
  ];

  test.each([false, true])("of a flow shop balances the loads; a step between machines: %s", async (late) => {
    // Each job adds 23 to 4·m0 + 4·m1 + 3·m2.
    const best = await figure("best", flowShop(JOBS, late));
    expect([best.fraction, best.cycle.length]).toEqual(["23/11", 11]);
  });

  test("of presses in parallel is a long word that leaves none idle", async () => {
    const presses = heap(Object.fromEntries([3, 5, 7, 11].map((time) => [`p${time}`, [["feed", `r${time}`], time]])));
    const best = await figure("best", presses);
    expect([best.fraction, best.cycle.length]).toEqual(["1155/886", 886]);
  });

  test("of a job shop follows each machine through the supervisor's states", async () => {
    const [pieces, order] = jobShop([
      [
        [1, 2],
        [3, 3],
        [2, 1],
      ],
      [
        [1, 3],
        [3, 1],
        [2, 2],
      ],
      [
        [2, 3],
        [1, 1],
        [3, 2],
      ],
    ]);
    const { stdout } = await maha(["compose", "-", scratch().file("order.json", order), "--format", "json"], pieces);
    // Each job has 3 operations and 6 of work, which 3 machines share.
    expect((await figure("best", stdout)).fraction).toBe("2/3");
  });

  test("is proved by an antichain at its true value, and not above", async () => {
    // A job of either type takes 5 for its two letters. Together they need the second machine for 6, and take no longer.
    const [pieces, order] = jobShop([
      [
        [1, 3],
        [2, 2],
      ],
      [
        [2, 4],
        [1, 1],
      ],
    ]);
    const { stdout } = await maha(["compose", "-", scratch().file("order.json", order), "--format", "json"], pieces);
    const budget = new Budget();
    const problem = new Problem(new ClosedSystem(compile(await modelOf(stdout)), []), new Effort(budget, 1));
    expect([Value.of(3, 2), Value.of(8, 5)].map((rate) => isNeverFaster(problem, rate, budget))).toEqual([true, false]);
  });

  test("is never bounded above a repeated word, by idle times or by an antichain", async () => {
    const counts = { raised: 0, proved: 0 };
    for (let seed = 0; seed < 30; seed++) {
      const random = new Random(seed);
      const matrix = () =>
        [0, 1, 2].map((row) =>
          [0, 1, 2].map((column) =>
            row === column ? random.pick([0, 1, 2, 3]) : random.pick(["eps", "eps", 1, 2.5, 5]),
          ),
        );
      const matrices = [matrix(), matrix()];
      const model = { kind: "smpl", modes: { a: { A: matrices[0] }, b: { A: matrices[1] } } };
      const fastest = Math.min(
        ...wordsUpTo([0, 1], 7)
          .filter(({ length }) => length > 0)
          .map((word) => rateOf(word.map((letter) => matrices[letter]))),
      );
      const budget = new Budget();
      const problem = new Problem(new ClosedSystem(compile(await modelOf(model)), []), new Effort(budget, 1));
      problem.refine(budget);
      const bounds = [];
      for (const bound of idleBounds(problem, budget)) if (bounds.push(bound.toNumber()) === 6) break;
      expect(Math.max(...bounds), `seed ${seed}`).toBeLessThanOrEqual(fastest + 1e-9);
      const [at, above] = [0, 1].map((more) => Value.of(Math.round(fastest * 5040) + more, 5040));
      expect(
        budget.within(2e5, (share) => isNeverFaster(problem, above, share)),
        `seed ${seed}`,
      ).not.toBe(true);
      if (budget.within(2e5, (share) => isNeverFaster(problem, at, share))) counts.proved++;
      if (bounds.at(-1) > bounds[0]) counts.raised++;
    }
    expect(Math.min(counts.raised, counts.proved)).toBeGreaterThan(3);
  });

  test("ignores a slow machine that the output does not follow", async () => {
    const model = {
      ...flowShop([
        [1, 9],
        [2, 9],
      ]),
      output: { y: "m0" },
    };
    expect((await figure("best", model)).fraction).toBe("1");
  });
});

describe("the mean", () => {
  test.each([
    [
      "the largest mean load of a flow shop",
      flowShop([
        [5, 2, 1, 3],
        [1, 3, 6, 2],
      ]),
      "7/2",
    ],
    [
      "the mean load of two machines that tie",
      flowShop([
        [5, 2],
        [1, 4],
      ]),
      "3",
    ],
    [
      "the mean job over the size of a pool that is never idle",
      pool([
        [3, 5],
        [3, 5],
      ]),
      "2",
    ],
  ])("is %s", async (_, model, fraction) => {
    expect((await mean(model)).fraction).toBe(fraction);
  });

  test("is the mean load of a machine that starts at ε", async () => {
    expect(
      (
        await mean({
          ...flowShop([
            [1, 6],
            [3, 2],
          ]),
          initial: { state: { m0: 0 } },
        })
      ).fraction,
    ).toBe("4");
  });

  test("has proved bounds that tighten with more effort", async () => {
    const model = heap({ a: [["p", "q"], 2], b: [["q", "r"], 1], c: [["r", "s"], 3], d: [["s", "t"], 2] });
    const widthAt = async (effort) => {
      const found = await figure("mean", model, "--probabilities", "a=1/4,b=1/4,c=1/4,d=1/4", "--effort", effort);
      const { lower, upper } = found.proved ?? found;
      return upper - lower;
    };
    expect(await widthAt("2")).toBeLessThan(await widthAt("1"));
  });

  test("is at least the expected load of each machine, however rarely they meet", async () => {
    const next = (x, y) => ({ next: { x, y } });
    const modes = { a: next("x + 1", "y"), b: next("x", "y + 2"), c: next("max(x, y) + 100", "x'") };
    const { lower } = await mean({ kind: "smpl", modes }, "a=0.5,b=0.499999,c=0.000001");
    expect(lower).toBeCloseTo(2 * 0.499999 + 100 * 0.000001, 7);
  });

  test("is not estimated from words that miss a rare letter", async () => {
    const next = (time) => ({ next: { x: `max(x, z) + ${time}`, z: "x/2 + z/2" } });
    const model = { kind: "smpl", modes: { job: next(3), breakdown: next(200000003) }, outputs: ["x"] };
    const { lower, upper, estimate } = await mean(model, "job=0.99999999,breakdown=0.00000001");
    expect([Number(lower) <= 5, Number(upper) >= 5, estimate]).toEqual([true, true, undefined]);
  });
});

test("the bounds of random pools and backlogs hold for long words", async () => {
  for (let seed = 0; seed < 2; seed++) {
    const random = new Random(seed);
    const times = () => [random.int(1, 7), random.int(1, 7)];
    const model = seed % 2 ? pool([times(), times()], { finish: true }) : rush(times(), ...times(), random.int(0, 9));
    const lassos = [["j0"], ["j1"], ["j0", "j1"], ["j0", "j1", "j1"]].map((cycle) => ({ cycle }));
    expect(cycleTimeFaults(new Runs(model), (await analyze(model)).json, lassos, 96), `seed ${seed}`).toEqual([]);
  }
});
