import { describe, expect, test } from "vitest";
import { seeds } from "../support/automata";
import { Random, randomInputs, randomMaha, randomModel, randomSmpl, someFeatures } from "../support/generate";
import { maha, mahaProcess } from "../support/maha";
import { asJson, oracle, wordsUpTo } from "../support/oracle";

const asText = (value) => ({ eps: "-Infinity", top: "Infinity" })[value] ?? value;
const language = (model, ...flags) => maha(["language", ...flags, "--format", "json"], model);
const texts = (words) => words.map((word) => word.join(" "));
const listed = ({ json }) => texts(json.words.map(({ word }) => word));

/** A system in which only `a` may be blocked, by `guard`. */
const guarded = (guard, rest = {}) => ({
  kind: "smpl",
  alphabet: ["a", "b"],
  modes: { up: { next: { x: "x + 2", z: "z + 1" } }, down: { next: { x: "x + 1", z: "z + 2" } } },
  switching: [
    { letter: "a", when: guard, to: "up" },
    { letter: "b", to: "down" },
  ],
  ...rest,
});

test("without free inputs, every answer agrees with trying every word", async () => {
  for (const seed of seeds(18)) {
    const document = randomModel(seed, { inputs: false, feedback: false, letters: [1, 2], states: [1, 3] });
    const model = oracle(document);
    const words = wordsUpTo(model.alphabet, 4);
    const accepted = words.filter((word) => model.accepts(word));
    const expected = accepted.map((word) => {
      const ends = word.length > 0 ? model.runs(word).map(({ steps }) => steps.at(-1).output) : undefined;
      const outputs = new Set(ends?.filter((y) => y.some((value) => value !== "eps" && value !== "top")).map(String));
      const output = outputs.size === 1 && document.kind !== "nfa" ? [...outputs][0].split(",").map(asJson) : undefined;
      const exact = output && [...outputs][0].split(",").map(asText);
      // Of the denominators that occur, only these give decimals that end.
      const fractions = exact?.some((text) => /\/(?!(2|4|5|8|10|20|25|40|50|100)$)/.test(text))
        ? { output: exact }
        : undefined;
      return ends ? { word, output, fractions } : expect.objectContaining({ word });
    });
    expect((await language(document, "--max-length", "4")).json, `seed ${seed}`).toEqual({ words: expected });
    const counts = [0, 1, 2, 3, 4].map((n) => `${accepted.filter(({ length }) => length === n).length}`);
    expect((await language(document, "--count", "--max-length", "4")).json, `seed ${seed}`).toEqual({ counts });
    const word = words[seed % words.length];
    expect((await language(document, "--accepts", JSON.stringify(word))).code).toBe(model.accepts(word) ? 0 : 1);
    const dfa = await language(document, "--dfa", "--max-states", "300");
    const automaton = oracle(dfa.stdout);
    const ofDfa = words.filter((each) => automaton.accepts(each));
    const superset = dfa.stderr.includes("superset");
    expect(superset ? ofDfa.filter((each) => accepted.includes(each)) : ofDfa, `seed ${seed}`).toEqual(accepted);
  }
});

test("with free inputs, no accepted word is missing, and each witness is a real run", async () => {
  for (const seed of seeds(8)) {
    const random = new Random(seed);
    const features = {
      ...someFeatures(random),
      inputs: true,
      guards: true,
      blocking: true,
      letters: 2,
      states: [1, 3],
    };
    const document = (seed % 2 ? randomSmpl : randomMaha)(random, features);
    const model = oracle(document);
    const result = await language(document, "--max-length", "3");
    const minimal = await language(document, "--dfa", "--max-states", "300");
    const [dfa, isExact] = [oracle(minimal.stdout), minimal.stderr === ""];
    for (const word of wordsUpTo(model.alphabet, 3)) {
      const seen = [1, 2, 3, 4].some(() => model.accepts(word, randomInputs(random, document, word.length)));
      const isListed = listed(result).includes(word.join(" "));
      expect([seen && !isListed, isListed && !dfa.accepts(word)], `seed ${seed}: ${word}`).toEqual([false, false]);
      if (seen) continue;
      expect(isListed, `seed ${seed}: ${word}`).toBe(dfa.accepts(word) && (isExact || isListed));
      if (!isListed) continue;
      const { stdout } = await maha(["language", "--accepts", JSON.stringify(word)], document);
      const inputs = Array.from(stdout.matchAll(/--input (\S+)=(\S+)/g), ([, name, list]) => [name, list.split(",")]);
      expect(model.accepts(word, Object.fromEntries(inputs)), `seed ${seed}: ${word}`).toBe(true);
    }
  }
});

describe("where conditions compare numbers, the language is exact", () => {
  const regex = async (model) => (await language(model, "--regex", "--max-states", "1000")).json;

  test("if the states are finite up to a shift", async () => {
    const model = guarded("x - z < 1");
    model.switching[1].when = "z - x < 0";
    expect(await regex(model)).toEqual({ regex: "(ab)*a?" });
  });

  test("if a bounded counter runs beside a clock that a free input drives", async () => {
    const modes = { up: { next: { x: "x + 1", z: "max(z, u) + 1" } }, down: { next: { x: "0", z: "z + 2" } } };
    expect(await regex(guarded("x < 1", { inputs: ["u"], modes }))).toEqual({ regex: "a?(ba?)*" });
  });

  test("if some rule matches either way", async () => {
    const model = guarded("x - z > 3");
    model.switching.push({ letter: "a", when: "x <= z + 3", to: "down" });
    expect(await regex(model)).toEqual({ regex: "[ab]*" });
  });

  test("if an input can always meet the condition, or never", async () => {
    expect(await regex(guarded("u > x and u < x + 1", { inputs: ["u"] }))).toEqual({ regex: "[ab]*" });
    expect(await regex(guarded("u >= max(x, z) + 3", { inputs: ["u"] }))).toEqual({ regex: "[ab]*" });
    expect(await regex(guarded("u > 7", { inputs: { u: { range: [0, 5] } } }))).toEqual({ regex: "b*" });
  });

  test("for short words, even if the whole language is not regular", async () => {
    const model = guarded("x < z");
    expect(await regex(model)).toEqual({ regex: "[ab]*", superset: true });
    // Words in which no prefix has more a than b: the central binomial coefficients.
    const { json } = await language(model, "--count", "--max-length", "8");
    expect(json).toEqual({ counts: ["1", "1", "2", "3", "6", "10", "20", "35", "70"] });
  });
});

test("inputs are found for a long word that the defaults do not accept", async () => {
  const word = [...new Array(120).fill("job"), "fault"];
  const { json } = await language("", "models/maintenance.yaml", "--accepts", word.join());
  const model = oracle((await maha(["convert", "models/maintenance.yaml", "--format", "json"])).stdout);
  expect([model.accepts(word, { arrival: 0 }), model.accepts(word, json.inputs)]).toEqual([false, true]);
});

test("a word that no inputs accept is rejected, though the superset has it", async () => {
  const modes = { up: { next: { x: "x + u", z: "z" } }, down: { next: { x: "x - 1", z: "z" } } };
  const model = guarded("x < 3", { inputs: { u: { range: [2, 5] } }, modes });
  expect((await language(model, "--regex")).json).toEqual({ regex: "[ab]*", superset: true });
  expect([
    (await language(model, "--accepts", "aaa")).code,
    (await language(model, "--accepts", "aabba")).code,
  ]).toEqual([1, 0]);
  expect((await language(model, "--count", "--max-length", "3")).json).toEqual({ counts: ["1", "2", "4", "7"] });
});

test("a minimum makes the language smaller than that of the one-step graph", async () => {
  expect((await maha(["language", "models/rendezvous.yaml", "--regex"])).stdout).toBe("b*a[ab]+\n");
  const fused = await maha(["abstract", "models/rendezvous.yaml"]);
  expect((await maha(["language", "--regex"], fused.stdout)).stdout).toBe("[ab]+\n");
});

test("counts are exact however large", async () => {
  const { json } = await language("", "models/longer-count.yaml", "--count", "--max-length", "200");
  expect(json.counts[200]).toBe(`${2n ** 200n}`);
});

test("a linear system with exponentially many supports is unfolded instead", async () => {
  const shift = Array.from({ length: 39 }, (_, i) => [`x${i + 1}`, `x${i + 2}`, 1]).slice(1);
  const modes = {
    a: { A: { arcs: [["x1", "x1", 0], ["x1", "x2", 0], ...shift] } },
    b: { A: { arcs: [["x1", "x1", 0], ...shift] } },
  };
  const states = Array.from({ length: 40 }, (_, i) => `x${i + 1}`);
  const model = { kind: "smpl", states, modes, initial: { state: { x1: 0 } }, output: { y: "x40" } };
  expect((await language(model, "--regex")).json).toEqual({ regex: "[ab]*a[ab]{38}" });
  const { code, stderr } = await language(model, "--dfa", "--max-states", "1000");
  expect([code, stderr]).toEqual([3, expect.stringContaining("the limit of 1,000 states")]);
});

test("--limit cuts the list, and CSV has a row for each word", async () => {
  const { stdout } = await maha(["language", "models/gaubert.yaml", "--limit", "3", "--format", "csv"]);
  expect(stdout).toBe("length,word,y\n0,,2\n2,ab,12\n3,aab,14\n");
});

test.each([
  [["--regex", "--dfa"], "cannot be used with"],
  [["--count", "--limit", "3"], "cannot be used with"],
  [["--regex", "--format", "svg"], "--regex cannot be written as svg"],
  [["--accepts", "abx"], 'unknown letter "x"'],
  [["--max-length", "-1"], "whole number"],
])("%j is refused", async (flags, message) => {
  const { code, stderr } = await maha(["language", "models/gaubert.yaml", ...flags]);
  expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
});

test("the commands chain as processes", () => {
  const commands = [["translate", "mpa2maha", "models/gaubert.yaml"], ["abstract"], ["language", "--regex"]];
  const chained = commands.reduce((input, args) => mahaProcess(args, input).stdout, "");
  expect(chained).toBe(mahaProcess(["language", "models/gaubert.yaml", "--regex"]).stdout);
  expect(new RegExp(`^(${chained.trim()})$`).test("aabb")).toBe(true);
});
