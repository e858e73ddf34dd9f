import { describe, expect, test } from "vitest";
import { maha, mahaProcess } from "../support/maha.js";
import { text } from "../support/oracle/numbers.js";
import { asJson } from "../support/oracle.js";
import { allPlans, integersFrom, randomProblem, simulated } from "./plants.js";

/** One machine that takes 3 per part, with whatever `plant` and `controller` change. */
const machine = (controller = {}, plant = {}) => ({
  kind: "smpl",
  inputs: ["u", "r"],
  next: { x: "max(x, u) + 3" },
  output: { y: "x" },
  ...plant,
  controller: { type: "mpc", sets: ["u"], initial: { u: 0 }, due: { y: "r" }, horizon: 3, lambda: 0.1, ...controller },
});

/** A slow mode and a fast one to choose from. */
const twoSpeeds = (slow = "max(x, u) + 5", fast = "max(x, u) + 2") => ({
  choices: ["slow", "fast"],
  initial: { mode: "s" },
  modes: { s: { next: { x: slow } }, f: { next: { x: fast } } },
  switching: [
    { choice: "slow", to: "s" },
    { choice: "fast", to: "f" },
  ],
});

const simulate = (model, due, ...more) => maha(["simulate", "--input", `r=${due}`, "--format", "json", ...more], model);
const column = ({ json }, read) => json.steps.slice(1).map(read);
const inputsOf = (result) => column(result, (step) => step.inputs.u);
const choicesOf = (result) => column(result, (step) => step.choice);

test("the published production system reaches the cost −381", () => {
  const due = "r=40,45,55,66,75,85,90,100";
  expect(mahaProcess(["simulate", "models/predictive.yaml", "--input", due, "--format", "json"]).json.cost).toBe(-381);
});

test("no plan beats the MPC's on random plants, and its own plan has the cost it reports", async () => {
  let solved = 0;
  for (let seed = 2060; seed < 2100; seed++) {
    const features = { guards: true, choices: seed % 2 === 0, admissible: true };
    const problem = randomProblem(seed, features, 3, (random, { choices }) => {
      const low = random.int(-1, 2);
      const lambda = random.pick([0, 0.05, 0.5, 1, 2]);
      const increment = { u1: [low, low + random.int(0, 4)] };
      return { type: "mpc", lambda, increment, cost: choices && { v1: random.int(0, 3), v2: random.int(0, 3) } };
    });
    const [low, high] = problem.document.controller.increment.u1;
    const costs = (candidates) => allPlans(problem, candidates).map(({ cost }) => asJson(text(cost)));
    const [least = Infinity] = costs((u) => integersFrom(u + low, u + high));
    const result = await simulated(problem);
    if (result.code !== 0 || result.json.status === "blocked") {
      expect([result.code === 0 || result.stderr.includes("infeasible"), least], `seed ${seed}`).toEqual([
        true,
        Infinity,
      ]);
      continue;
    }
    const inputs = column(result, (step) => step.inputs.u1);
    expect(result.json.cost, `seed ${seed}`).toBeLessThanOrEqual(least);
    expect(
      costs((_, k) => [inputs[k]]),
      `seed ${seed}`,
    ).toContainEqual(expect.closeTo(result.json.cost, 9));
    solved++;
  }
  expect(solved).toBeGreaterThan(25);
});

describe("inputs", () => {
  test("are exact, whatever the numbers", async () => {
    const thirds = await maha(["simulate", "--input", "r=10/3,20/3"], machine());
    expect(thirds.stdout).toMatch(/ 1\/3 [\s\S]* 11\/3 /);
    const noisy = await simulate(machine(), "3.30000000000000004,6.30000000000000001");
    expect(noisy.stdout).toContain('"u": 0.30000000000000001');
  });

  test("keep to their range, their increments and admissible", async () => {
    const due = "20,30,40";
    expect(inputsOf(await simulate(machine(), due))).toEqual([17, 27, 37]);
    expect(inputsOf(await simulate(machine({}, { inputs: { u: { range: [0, 20] }, r: {} } }), due))).toEqual([
      17, 20, 20,
    ]);
    expect(inputsOf(await simulate(machine({ increment: { u: [0, 12] } }), due))).toEqual([12, 24, 36]);
    const buffered = { kind: "maha", modes: { m: { admissible: "u <= x + 8" } } };
    expect(inputsOf(await simulate(machine({}, buffered), due))).toEqual([8, 19, 30]);
  });

  test("stay a thousandth inside a strict comparison", async () => {
    const strict = { kind: "maha", modes: { m: { admissible: "u < 5" } } };
    expect(inputsOf(await simulate(machine({}, strict), "20,30"))).toEqual([4.999, 4.999]);
  });

  test("are the least that are optimal where lambda is 0", async () => {
    expect(inputsOf(await simulate(machine({ lambda: 0, increment: { u: [1, "top"] } }), "20,30"))).toEqual([1, 2]);
  });

  test("take their least allowed value if they reach no due output", async () => {
    const delayed = { next: { x: "max(x, u) + 3", z: "x + 1" }, output: { y: "z" } };
    const increment = { u: [2, "top"] };
    expect(inputsOf(await simulate(machine({ increment }, delayed), "10,20,30"))).toEqual([16, 26, 28]);
    const waiting = { ...delayed, kind: "maha", modes: { m: { admissible: "u >= x" } } };
    expect(inputsOf(await simulate(machine({ increment }, waiting), "10,20,30"))).toEqual([16, 26, 29]);
  });

  test("are idle or not according to the choices of the plan", async () => {
    const plant = twoSpeeds("x + 5", "max(x, u) + 2");
    const run = (fast) => simulate(machine({ cost: { fast }, horizon: 1 }, plant), "22", "--steps", "1");
    const [cheap, dear] = [await run(1), await run(3)];
    expect([choicesOf(cheap), inputsOf(cheap), choicesOf(dear), inputsOf(dear)]).toEqual([
      ["fast"],
      [20],
      ["slow"],
      [0],
    ]);
    // A fast third step would bound the earlier inputs too, through their increments.
    const firstInput = async (fast) => inputsOf(await simulate(machine({ cost: { fast } }, plant), "22,30,38"))[0];
    expect([await firstInput(3), await firstInput(30)]).toEqual([36, 0]);
  });
});

describe("a plan", () => {
  const disturbed = { inputs: { u: {}, r: {}, p: { default: 1 } }, next: { x: "max(x, u) + 3 + p" } };

  test("takes inputs that it does not see at their default, even in the current step", async () => {
    expect(inputsOf(await simulate(machine({}, disturbed), "20,30", "--input", "p=5,0"))).toEqual([16, 26]);
    expect(inputsOf(await simulate(machine({ preview: ["p"] }, disturbed), "20,30", "--input", "p=5,0"))).toEqual([
      12, 27,
    ]);
  });

  test("is refused if a duration that it does not see has no default", async () => {
    const { code, stderr } = await simulate(
      machine({}, { ...disturbed, inputs: ["u", "r", "p"] }),
      "20,30",
      "--input",
      "p=1",
    );
    expect([code, stderr]).toEqual([2, expect.stringMatching(/without a value for the input "p"[\s\S]*preview/)]);
  });

  test("sees no further than its horizon", async () => {
    expect(inputsOf(await simulate(machine({ horizon: 1 }), "20,20"))).toEqual([17, 20]);
    expect(inputsOf(await simulate(machine({ horizon: 2 }), "20,20"))).toEqual([14, 17]);
  });

  test("prefers earlier choices where costs tie", async () => {
    const model = machine({ sets: undefined, initial: undefined, cost: { fast: 3 } }, twoSpeeds());
    expect(choicesOf(await simulate(model, "100,100,9", "--input", "u=0"))).toEqual(["slow", "slow", "slow"]);
    const cheaper = { ...model, controller: { ...model.controller, cost: { fast: 2 } } };
    expect(choicesOf(await simulate(cheaper, "100,100,9", "--input", "u=0"))).toEqual(["slow", "fast", "fast"]);
  });

  test.each([
    ["times near 10^9", 1.7e9, {}],
    ["a range of 10^7", 0, { inputs: { u: { range: [0, 1e7] }, r: {} } }],
  ])("is the same with %s", async (_, shift, plant) => {
    const model = machine({ cost: { fast: 0.5 } }, { ...twoSpeeds(), ...plant });
    const result = await simulate(
      model,
      [20, 22, 40].map((r) => r + shift),
    );
    expect(choicesOf(result)).toEqual(["slow", "fast", "slow"]);
    expect(inputsOf(result)).toEqual([15, 20, 35].map((u) => u + shift));
  });

  test("follows a scaled input as far as its due date lets it go", async () => {
    const plant = twoSpeeds("max(x, u/100) + 5", "max(x, u/100) + 2");
    const result = await simulate(machine({ lambda: 0.001, cost: { fast: 0.5 } }, plant), "100,100");
    expect([choicesOf(result), inputsOf(result), result.json.cost]).toEqual([["slow", "fast"], [9300, 9800], -18.6]);
  });

  test("stops before a letter that no run can read, where the run is then blocked", async () => {
    const plant = { alphabet: ["a", "b"], switching: [{ letter: "a", to: "step" }] };
    expect((await simulate(machine({}, plant), "10,20,30", "--word", "aab")).json.blockedAt).toBe(3);
  });
});

test.each([
  ["is unbounded", machine({ lambda: 2 }), /step 1 is unbounded.*lambda = 2/],
  [
    "is unbounded for a costly choice alone",
    machine({ cost: { fast: 1e4 } }, twoSpeeds(undefined, "min(u, x) + 1")),
    /step 1 is unbounded/,
  ],
  [
    "leaves the range",
    machine({ increment: { u: [4, 9] } }, { inputs: { u: { range: [0, 14] }, r: {} } }),
    /step 2 is infeasible: at step 4 the increments make "u" at least 18, and its range is \[0, 14\]/,
  ],
  [
    "meets no condition",
    machine({ increment: { u: [0, 1] } }, { kind: "maha", modes: { m: { admissible: "u >= x - 1" } } }),
    /step 1 is infeasible: no allowed inputs and choices meet the model's conditions at step 2/,
  ],
  [
    "is infinitely late",
    machine({}, { output: { y: "x + top" } }),
    /step 1 is infeasible: at step 1 .* infinitely late/,
  ],
])("a plan that %s is an error that says so", async (_, model, message) => {
  const { code, stderr } = await simulate(model, "20,30,40,50");
  expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
});

describe("the unit of time does not matter", () => {
  const UNITS = ["1/1000000", "1/60", "3600", "1000000", "1000000000"];
  const inUnits = async (model, due, s) => {
    const result = await simulate({ ...model, parameters: { s } }, due, "--steps", "4");
    const unit = s
      .split("/")
      .map(Number)
      .reduce((a, b) => a / b);
    return { choices: choicesOf(result), inputs: inputsOf(result).map((u) => Number((u / unit).toPrecision(12))) };
  };
  const speeds = twoSpeeds("max(x, u) + 5*s", "max(x, u) + 2*s");

  test.each(UNITS)("a choice that gains nothing is not paid for, with s = %s", async (s) => {
    const model = machine({ lambda: 0, cost: { fast: 1 } }, { ...speeds, choices: ["fast", "slow"] });
    expect((await inUnits(model, "10*s*k", s)).choices).toEqual(Array(4).fill("slow"));
  });

  test.each(UNITS)("strict conditions and costs scale with s = %s", async (s) => {
    const switching = [
      { choice: "slow", to: "s", when: "u - x < 3*s" },
      { choice: "fast", to: "f", when: "u > x" },
    ];
    const model = machine({ cost: { fast: "s/2" } }, { ...speeds, switching });
    expect(await inUnits(model, "9*s*k", s)).toEqual(await inUnits(model, "9*s*k", "1"));
  });
});

describe("a narrow window between strict comparisons", () => {
  const within = (when) => machine({ lambda: 0, horizon: 2 }, { switching: [{ when, to: "step" }] });

  test.each([
    ["u > 5 and u < 5.001", 5, 5.001],
    ["u > 5 and u < 5.000000000001", 5, 5.000000000001],
    ["30000*u > 1 and 29999*u < 1", 1 / 30000, 1 / 29999],
  ])("is found: %s", async (when, low, high) => {
    for (const u of inputsOf(await simulate(within(when), "9,9"))) expect([u > low, u < high]).toEqual([true, true]);
  });

  test("is taken where it is cheaper", async () => {
    const switching = [
      { choice: "slow", to: "s" },
      { choice: "fast", to: "f", when: "u > 5 and u < 5.0000000001" },
    ];
    expect(choicesOf(await simulate(machine({}, { ...twoSpeeds("x + 50"), switching }), "8", "--steps", "1"))).toEqual([
      "fast",
    ]);
  });

  test("is infeasible where it is empty", async () => {
    const { code, stderr } = await simulate(within("u > 5 and u < 5"), "9,9");
    expect([code, stderr]).toEqual([2, expect.stringContaining("infeasible")]);
  });
});
