import { dump } from "js-yaml";
import { describe, expect, test } from "vitest";
import { stringify } from "yaml";
import { printExpression } from "../../../src/expression/print";
import { Random, randomModel } from "../../support/generate.js";
import { read, shown, textsOf } from "./reading.js";

const ODD = ["1", "01", "no", "1.0", "__proto__", "Ü b", "null", "10", "2"];

describe("automata", () => {
  test("names are the text as typed, in order of appearance", () => {
    const transitions = ODD.map((name) => `  - [${name}, ${name}, 1, 0]\n`).join("");
    const model = read(`kind: mpa\ntransitions:\n${transitions}initial: {2: 1, 01: 5}\nfinal: all`);
    expect([model.states, model.alphabet]).toEqual([ODD, ODD]);
    expect(textsOf(model.initial).join(" ")).toBe("eps 5 eps eps eps eps eps eps 1");
  });

  test("JSON keeps the order of keys that look like numbers", () => {
    const model = read('{"kind": "mpa", "initial": {"10": 0, "2": -Infinity}, "final": {"__proto__": 1}}');
    expect(model.states).toEqual(["10", "2", "__proto__"]);
  });

  test("a matrix leads from row to column, and a 0 is not ε", () => {
    const { states, transitions } = read("kind: mpa\ninitial: all\nfinal: all\nmatrices: {a: . 0; . .}");
    expect([states, ...transitions.from, ...transitions.to, ...textsOf(transitions.weight)]).toEqual([
      ["1", "2"],
      0,
      1,
      "0",
    ]);
  });

  test("arcs between numbers imply the states 1…n, as rows do", () => {
    const statesOf = (arc) => read(`kind: mpa\ninitial: all\nfinal: all\nmatrices: {a: {arcs: [${arc}]}}`).states;
    expect([statesOf("[3, 1, 0]"), statesOf("[q, 1, 0]")].map(String)).toEqual(["1,2,3", "q,1"]);
  });

  test("all means every state, but [all] is a name", () => {
    const model = read("kind: NFA\ninitial: [all]\nfinal: all\ntransitions: [{from: all, letter: a, to: b}]");
    expect([[...model.initial], [...model.final]]).toEqual([
      [1, 0],
      [1, 1],
    ]);
  });

  test.each(["kind: nfa\ninitial: []\nfinal: []", "kind: mpa\nstates: []\ninitial: {}\nfinal: []\ntransitions: []"])(
    "may be empty",
    (text) => expect(read(text)).toMatchObject({ states: [], alphabet: [] }),
  );
});

describe("parameters", () => {
  const text = "kind: smpl\nparameters: {a: 2, b: a/3, off: eps}\nrewards: {step: b}\nA: [[b, off], [eps, 1/3]]";

  test("--set reaches all that depends on them", () => {
    const { parameters, rewards, modes } = read(text, {
      set: new Map([
        ["a", "1 + 2"],
        ["other", "?"],
      ]),
    });
    expect(parameters.map(({ value }) => `${value}`)).toEqual(["3", "1", "eps"]);
    expect([textsOf(rewards), shown(modes[0].update.terms[0].A, 2)]).toEqual([["1"], "1 eps; eps 1/3"]);
    expect(() => read(text, { set: new Map([["a", "b"]]) })).toThrow(/set: a=.*before it has a value/);
  });

  test("an entry that is ε only at the current value keeps its formula", () => {
    const { weight } = read(text).modes[0].update.terms[0].A;
    expect([...weight.formulas.values()].map(printExpression)).toEqual(["b", "off"]);
  });
});

describe("what a system leaves out", () => {
  test.each([
    ["A: 1 2; 3 4", { states: ["x1", "x2"], inputs: [], outputs: ["x1", "x2"], alphabet: ["step"] }],
    ["A: 1\nB: 1 2\nC: 1", { inputs: [{ name: "u1" }, { name: "u2" }], outputs: ["y"] }],
    ["A: 1\nC: 1; 2", { outputs: ["y1", "y2"] }],
    ["next: {b: a, a: b}\noutput: {late: a}", { states: ["b", "a"], outputs: ["late"] }],
    [
      "A: {arcs: [[x3, x1, 1]]}\nB: {arcs: [[u2, x1, 0]]}",
      { states: ["x1", "x2", "x3"], inputs: [{}, { name: "u2" }] },
    ],
    ["A: {arcs: [[p, q, 1]]}\nC: {arcs: [[q, y, 0]]}", { states: ["p", "q"], outputs: ["y"] }],
    ["modes: {a: {next: {x2: x1, x1: x2}}, b: {A: 1 2; 3 4}}", { states: ["x1", "x2"], alphabet: ["a", "b"] }],
    [
      "A: 1\nmodes: {m: , n: }\nswitching: [{letter: [q, p], to: m}]",
      { alphabet: ["q", "p"], initial: [{ modes: [0, 1] }] },
    ],
    ["A: 1\noutputs: []\nalphabet: []", { outputs: [], alphabet: [] }],
  ])("%j", (text, expected) => expect(read(`kind: smpl\n${text}`)).toMatchObject(expected));

  test("outputs that name states select them", () => {
    const { output } = read("kind: smpl\nA: 1 2; 3 4\noutputs: [x2, y]\noutput: {y: x1 + 1}").modes[0];
    expect(output.equations.map(printExpression)).toEqual(["x2", "x1 + 1"]);
  });
});

describe("inheritance", () => {
  const termsOf = ({ terms }) =>
    terms
      .map((term) =>
        Object.entries(term)
          .map(([key, matrix]) => key + shown(matrix, 1))
          .join(""),
      )
      .join(" ");
  const { modes } = read(`
kind: smpl
B: 9
min: [{A: 1}, {A: 2, B: 3}, {C: 4}, {C: 5}]
modes:
  plain:
  override: {B: 7, D: 6}
  own: {A: 8, min: [{B: 0}, {A: 6}]}
`);

  test("matrices reach every term, and the two groups are inherited apart", () => {
    expect(modes.map(({ update }) => termsOf(update))).toEqual(["A1B9 A2B3", "A1B7 A2B7", "A8B0 A6B9"]);
    expect(modes.map(({ output }) => termsOf(output))).toEqual(["C4 C5", "C4D6 C5D6", "C4 C5"]);
  });

  test("modes share what they inherit", () => {
    expect(modes[1].update.terms[0].A).toBe(modes[0].update.terms[0].A);
  });
});

test("arcs of A carry lags and names", () => {
  const { A } = read("kind: smpl\nA: {arcs: [[a, b, 1, 0], {from: b, to: a, value: 2, lag: 3, name: ch}, [a, a, 1]]}")
    .modes[0].update.terms[0];
  expect([[...A.lag], A.label]).toEqual([
    [0, 3, 1],
    ["", "ch", ""],
  ]);
});

test("a planning controller is read with all its keys", () => {
  const { controller } = read(`
kind: smpl
inputs: [r, release, u]
choices: [slow, fast]
next: {x: "max(x, u, release) + 1"}
output: {y: x}
controller: {type: MPC, sets: [u], initial: {u: 2, choice: fast}, due: {y: r}, horizon: 5, lambda: 0.05,
             increment: {u: [0, top]}, cost: {fast: 3}, preview: [release]}`);
  expect(controller).toMatchObject({ type: "mpc", sets: [2], horizon: 5, preview: [1], initialChoice: 1 });
  const { due, initial, lambda, increment, cost } = controller;
  expect([...due]).toEqual([[0, 0]]);
  expect([initial[0], lambda, ...increment.get(2), cost.get(1)].map(({ value }) => `${value}`)).toEqual([
    "2",
    "0.05",
    "0",
    "top",
    "3",
  ]);
});

describe("the way a file was saved does not matter", () => {
  test("encodings and line ends", () => {
    const text = "kind: smpl\nname: Café\nA: |\n  1 2\n  3 4\n";
    const windows = text.replaceAll("\n", "\r\n");
    for (const bytes of [
      Buffer.from(`\ufeff${windows}`),
      Buffer.from(`\ufeff${windows}`, "utf16le"),
      Buffer.from(windows, "latin1"),
    ]) {
      expect(read(bytes)).toEqual(read(text));
    }
  });

  test("JSON, block YAML, flow YAML and YAML that needs the full parser, on random models", () => {
    const random = new Random(1);
    for (let round = 0; round < 30; round++) {
      const document = randomModel(random);
      const model = read(JSON.stringify(document));
      for (const text of [
        dump(document),
        dump(document, { flowLevel: 1 }),
        `%TAG ! tag:\n---\n${stringify(document)}`,
      ]) {
        expect(read(text), text).toEqual(model);
      }
    }
  });
});
