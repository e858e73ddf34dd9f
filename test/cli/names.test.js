// Whatever a user calls a state, letter, mode or choice, it stays text in every command and format.
import { parse } from "csv-parse/sync";
import { SaxesParser } from "saxes";
import { describe, expect, test } from "vitest";
import { maha, scratch } from "../support/maha.js";

const NAMES = ["a\\", '"]; x', "<b>&", "=1+1", "__proto__", "\u001b[31m", "$(x) '", "two\nlines", "-", "01"];
const [first, second] = NAMES;
const next = (i) => NAMES[(i + 1) % NAMES.length];
const pairs = (value) => Object.fromEntries(NAMES.map((name, i) => [name, value(name, i)]));

const MODELS = {
  mpa: {
    kind: "mpa",
    name: NAMES.join(" "),
    initial: "all",
    final: "all",
    transitions: NAMES.map((name, i) => [name, name, next(i), i]),
  },
  maha: {
    kind: "maha",
    name: NAMES.join(" "),
    alphabet: NAMES,
    choices: NAMES.slice(3, 6),
    initial: { mode: first },
    modes: pairs((_, i) => ({ A: [[i]], stay: false })),
    edges: NAMES.map((name, i) => ({ from: name, letter: name, choice: NAMES[3 + (i % 3)], to: next(i) })),
  },
};

const WORD = JSON.stringify(NAMES);
const MODEL = ["yaml", "json", "dot", "svg"];
const CALLS = [
  [["info"], ["table", "json"]],
  [
    ["simulate", "--word", WORD],
    ["table", "json", "csv"],
  ],
  [
    ["simulate", "--word", JSON.stringify([...NAMES.slice(0, 6), second])],
    ["table", "json", "csv"],
  ],
  [["analyze"], ["table", "json", "csv", "dot", "svg"]],
  [
    ["analyze", "--length", "10"],
    ["table", "json", "csv"],
  ],
  [
    ["language", "--max-length", "6"],
    ["table", "json", "csv"],
  ],
  [
    ["language", "--regex"],
    ["table", "json"],
  ],
  [["language", "--dfa"], MODEL],
  [["abstract"], MODEL],
  [
    ["abstract", "--form", "support"],
    ["yaml", "json"],
  ],
  [
    ["draw", "--word", WORD],
    ["dot", "svg", "json"],
  ],
  [["normalize"], ["yaml"]],
];

const readsAsModel = async (text) => expect((await maha(["validate"], text)).code).toBe(0);

const CHECKS = {
  table() {},
  yaml: readsAsModel,
  json: (text) => ("version" in JSON.parse(text) ? readsAsModel(text) : undefined),
  csv(text) {
    const formulas = parse(text)
      .flat()
      .filter((cell) => /^[=+@-]/.test(cell) && !/^-(Inf|[\d.]+)$/.test(cell));
    expect(formulas).toEqual([]);
  },
  dot: async (text) => expect((await (await import("@viz-js/viz")).instance()).render(text).status).toBe("success"),
  svg(text) {
    const parser = new SaxesParser();
    parser.on("opentag", ({ name }) => expect(name).not.toBe("b"));
    parser.write(text).close();
  },
};

describe.each(Object.entries(MODELS))("an %s with odd names", (kind, model) => {
  const route = [
    ["translate", kind === "mpa" ? "mpa2maha" : "maha2smpl"],
    ["yaml", "json"],
  ];
  test.each([...CALLS, route])("%j", async (args, formats) => {
    for (const format of formats) {
      const { code, stdout, stderr } = await maha([...args, "--format", format], model);
      expect(code, stderr).toBe(0);
      expect(stdout + stderr).not.toContain("\u001b");
      await CHECKS[format](stdout);
    }
  });

  test("check-equiv gives the word as it was typed", async () => {
    const { file } = scratch();
    const nothing = file("nothing.json", { kind: "nfa", initial: [0], final: [0], transitions: [] });
    const { counterexample } = (await maha(["check-equiv", "-", nothing, "--included", "--format", "json"], model))
      .json;
    expect(counterexample.word).toEqual([first]);
  });
});
