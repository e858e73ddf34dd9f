import { describe, expect, test } from "vitest";
import { Random, randomMaha, randomMpa, randomSmpl, someFeatures } from "../support/generate.js";
import { maha, mahaProcess } from "../support/maha.js";
import { assertSameRuns, assertSameWeights, otherValues, translated } from "../support/translations.js";

const SEEDS = Number(process.env.MAHA_SEEDS ?? 40);

describe("from an automaton", () => {
  test.each(["smpl", "maha"])("mpa2%s keeps outputs and blocking, and the way back every parameter", async (kind) => {
    for (let seed = 0; seed < SEEDS; seed++) {
      const random = new Random(seed);
      const source = randomMpa(random, someFeatures(random));
      const system = await translated(`mpa2${kind}`, source);
      assertSameRuns(source, system, random, otherValues(random, system));
      const back = await translated(`${kind}2mpa`, system);
      expect(JSON.parse(back).parameters).toEqual(source.parameters);
      assertSameWeights(source, back, random, otherValues(random, back));
    }
  });

  test("an automaton with many letters comes back from its hybrid automaton as small as it was", async () => {
    const alphabet = Array.from({ length: 80 }, (_, i) => `l${i}`);
    const transitions = alphabet.map((letter, i) => [`s${i % 5}`, letter, `s${(i * i) % 5}`, i]);
    const source = { kind: "mpa", alphabet, initial: "all", final: "all", transitions };
    const back = JSON.parse(await translated("maha2mpa", await translated("mpa2maha", source)));
    expect(back.transitions.toSorted()).toEqual(transitions.toSorted());
  });

  test("states become identifiers that collide with nothing", async () => {
    const states = ["1", "x1", "top", "a-b", "a_b", "p", "y", "τ"];
    const source = { kind: "mpa", parameters: { p: 1 }, states, initial: "all", final: "all" };
    const result = JSON.parse(await translated("mpa2smpl", { ...source, transitions: [["1", "a", "y", "p"]] }));
    expect(result.states).toEqual(["x1_2", "x1", "xtop", "a_b_2", "a_b", "p_2", "y", "τ"]);
    expect(result.outputs).toEqual(["y_2"]);
  });

  test("an automaton without states or letters gives a system that is blocked", async () => {
    const system = await translated("mpa2maha", { kind: "mpa", initial: {}, final: {}, transitions: [] });
    expect((await maha(["simulate", "--steps", "1", "--format", "json"], system)).json.blockedAt).toBe(1);
  });
});

describe("to an automaton", () => {
  const system = (rest) => ({ kind: "smpl", output: { y: "x" }, ...rest });
  const attempt = (source, flags = []) =>
    maha(["translate", `${source.kind}2mpa`, "--format", "json", ...flags], source);

  test("a random system with one run keeps its output, and --set never misleads", async () => {
    let [linear, other] = [0, 0];
    for (let seed = 0; seed < 2 * SEEDS; seed++) {
      const random = new Random(seed);
      const oneRun = { nondeterministic: false, initials: false, choices: false, stay: false };
      const isLinear = seed % 3 > 0;
      const dynamics = { scaling: false, ...(isLinear ? { min: false, guards: false, top: false } : { min: true }) };
      const features = { ...someFeatures(random), ...oneRun, ...dynamics, inputs: false, outputs: 1 };
      const source = random.pick([randomSmpl, randomMaha])(random, features);
      const { code, stderr } = await attempt(source, isLinear ? [] : ["--max-states", "100"]);
      if (isLinear) expect(code, `seed ${seed}: ${stderr}`).toBe(0);
      if (code !== 0) continue;
      if (isLinear) linear++;
      else other++;
      const result = await translated(`${source.kind}2mpa`, source);
      assertSameWeights(source, result, random);
      assertSameWeights(source, result, random, otherValues(random, result));
    }
    expect(Math.min(linear, other)).toBeGreaterThan(10);
  });

  test("keeps formulas through primed variables, lags and resets, and one that is ε at present", async () => {
    const source = {
      kind: "maha",
      parameters: { a: 1, b: 2, link: "eps" },
      alphabet: ["go"],
      next: { x: "max(lag(x, 2) + a, z + link)", z: "x' + b" },
      output: { y: "z" },
      modes: { m: { stay: false } },
      edges: [{ to: "m", reset: { z: "z + a" } }],
    };
    const result = await translated("maha2mpa", source);
    expect(JSON.parse(result).transitions).toContainEqual(["x_lag2", "go", "z", "a + b"]);
    assertSameWeights(source, result, new Random(1), { a: 5, link: 3 });
  });

  test("drops the parameters that a condition reads, and those behind them", async () => {
    const modes = { slow: { next: { x: "x + d + on" } }, fast: { next: { x: "x" } } };
    const switching = [
      { when: "on > 0", to: "slow" },
      { when: "otherwise", to: "fast" },
    ];
    const { json, stderr } = await attempt(
      system({ parameters: { base: 1, on: "2*base", d: "base + 3" }, modes, switching }),
    );
    expect(json.parameters).toEqual({ d: 4 });
    expect(json.transitions.at(-1).at(-1)).toBe("d + 2");
    expect(stderr).toContain("only for the present values of base, on,");
  });

  test("drops every parameter where the states depend on them", async () => {
    const { json, stderr } = await attempt(
      system({ parameters: { p: 2 }, rewards: { step: "p" }, next: { x: "min(x + p, x + 3)" } }),
    );
    expect(json).toMatchObject({ rewards: { step: 2 }, transitions: [["step.1", "step", "step.1", 2]] });
    expect(json).not.toHaveProperty("parameters");
    expect(stderr).toContain("only for the present value of p,");
  });

  test("⊤ that reaches no output is harmless, although the variables drift apart", async () => {
    const source = system({ next: { x: "max(x + 1, z)", z: "z + 2", never: "x + top" } });
    assertSameWeights(source, await translated("smpl2mpa", source), new Random(1));
  });

  test("two rules that finite values keep apart are one run", async () => {
    const modes = { p: { next: { x: "z + 1", z: "eps" } }, q: { next: { x: "eps", z: "x + 2" } } };
    const switching = ["p", "q"].map((to) => ({ when: "alive", to }));
    const source = system({ initial: { state: { x: 0 } }, modes, switching });
    assertSameWeights(source, await translated("smpl2mpa", source), new Random(1));
  });

  const two = { p: { next: { x: "x + 1" } }, q: { next: { x: "x + 2" } } };
  const twoWithMin = { ...two, p: { next: { x: "min(x, x + 1)" } } };
  const late = [
    { from: "p", to: "q" },
    { from: "q", to: "p" },
    { from: "q", to: "q" },
  ];
  test.each([
    [{ inputs: ["u"], next: { x: "max(x, u)" } }, 'the input "u" is free'],
    [{ next: { x: "x" }, output: { y: "x", z: "x" } }, "it has 2 outputs (y, z)"],
    [{ next: { x: "2*x" } }, '`x: 2*x` in mode "step" does not commute with a shift'],
    [{ next: { x: "x" }, output: { y: "x - x" } }, '`y: x - x` in mode "step" does not commute'],
    [{ modes: two, switching: [{ when: "x < 9", to: "p" }] }, "`x < 9` in rule 1 does not commute"],
    [{ next: { x: "x + top" } }, "its output is ⊤ after the word step"],
    [{ modes: two, switching: [{ to: "p" }, { to: "q" }] }, 'the letter "step" can be read by rule 1 or by rule 2'],
    [{ modes: twoWithMin, initial: { mode: "p" }, switching: late }, "after the word step the letter"],
    [{ modes: two, initial: [{ state: [0] }, { state: [1] }] }, "two initial pairs"],
    [{ modes: twoWithMin, initial: [{ state: [0] }, { state: [1] }] }, "two initial pairs"],
  ])("refuses %j", async (rest, reason) => {
    const { code, stdout, stderr } = await attempt(system(rest));
    expect([code, stdout, stderr]).toEqual([2, "", expect.stringContaining(reason)]);
  });

  test("stops with exit 3 where the states have no end", () => {
    const { code, stderr } = mahaProcess(["translate", "smpl2mpa", "models/rendezvous.yaml", "--max-states", "50"]);
    expect([code, stderr]).toEqual([3, expect.stringMatching(/limit of 50 states[\s\S]*takes a minimum/)]);
  });
});

test.each([
  [["smpl2maha", "models/gaubert.yaml"], "hint: use mpa2maha"],
  [["mpa2smpl", "models/toggle.yaml"], "it is an smpl already"],
  [["mpa2smpl", "models/job-order.yaml"], "an nfa has no weights"],
  [["mpa2smlp", "models/gaubert.yaml"], 'did you mean "mpa2smpl"?'],
])("a wrong call says what to do: %j", async (args, hint) => {
  expect(await maha(["translate", ...args])).toMatchObject({ code: 2, stderr: expect.stringContaining(hint) });
});
