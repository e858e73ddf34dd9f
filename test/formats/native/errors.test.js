import { describe, expect, test } from "vitest";
import { range } from "../../../src/util/lists";
import { findings } from "./reading.js";

const MPA = "kind: mpa\ninitial: all\nfinal: all\n";
const SMPL = "kind: smpl\n";
const MAHA = "kind: maha\n";
const FED = `${SMPL}inputs: [u, r]\nchoices: [a, b]\nnext: {x: x ⊕ u}\noutput: {y: x}\ncontroller:\n  `;
const PLAN = `${FED}{type: mpc, sets: [u], initial: {u: 0}, horizon: 2,\n  `;

/** `text` has exactly the findings that start with the `expected` texts; `…` stands for anything. */
function check(text, expected, options) {
  const patternOf = (start) => new RegExp(`^${start.replace(/[.*+?^${}()|[\]\\]/g, "\\$&").replaceAll("…", ".*")}`);
  expect(findings(text, options)).toEqual(expected.map((start) => expect.stringMatching(patternOf(start))));
}

const cases = (table, options) => test.each(table)("%#: %j", (text, ...expected) => check(text, expected, options));

describe("syntax", () => {
  cases([
    ["", "1:1 the file is empty"],
    ["[1, 2]", "1:1 a model is a map…from…matrix"],
    [`${SMPL}A: 1\nx0: [0]`, '3:1 unknown key "x0"…state: [0, 0]'],
    [`${SMPL}modes:\n\ta: {A: 1}`, "3:1 a tab is used to indent"],
    [`${SMPL}modes:\n\u00a0\u00a0a: {A: 1}`, "3:1 this line has a no-break space"],
    [`${SMPL}A:\u00a01`, "2:1 this line has a no-break space"],
    [`${SMPL}A: 1\nA: 2`, '3:1 the key "A" is given twice'],
    ['{"kind": "smpl", "A": 1, "A": 2}', '1:26 the key "A" is given twice'],
    [`${SMPL}A: [[1, 2], [3, 4]\nB: 1; 2`, "2:4 this [ is not closed"],
    [`${SMPL}A: 1\n---\n${SMPL}`, "3:1 a second document"],
    [`${SMPL}next: {x: max(x, y), y: z}`, '2:11 …splits this expression…"max(x, y)"', '2:25 unknown name "z"'],
    [`${SMPL}A: [[max(1, min(2, 3))]]`, "2:6 …splits this expression"],
    [`${SMPL}A: 1\nswitching: [{when: letter in [a], to: step}]`, "3:…put the whole condition in quotes"],
    [`${SMPL}A: 1\nswitching:\n- to: step\n  when: ! alive`, '5:11 the tag "!" is not supported'],
    [`${SMPL}A: &a [*a]`, "2:8 there is no anchor"],
    [`${SMPL}modes: {a: &m {A: 1}, b: {<<: *m}}`, "2:27 YAML's merge key"],
    [`${SMPL}A: [[1. 2.]\n [3. 4.]]\nname: a: b`, "4:7 a key starts inside another value"],
  ]);
});

describe("keys", () => {
  cases([
    ["A: 1", '1:1 the key "kind" is missing'],
    ["kind: smlp", '1:7 unknown kind…did you mean "smpl"?'],
    ["kind: petri\nversion: 2\nplaces: 3", "2:10 the file is in format version 2"],
    ["kind: mpa\nalpha: [0]\nbeta: [0]\nmu: {a: 1}", '2:1 …"initial"?', '3:1 …"final"?', '4:1 …"matrices"?'],
    ["kind: nfa\ninitial: []", '1:1 the key "final" is missing'],
    [`${SMPL}nxt: {x: x}`, '2:1 unknown key "nxt"…"next"?'],
    [`${SMPL}modes: {a: {A: 1, stay: true}}`, "2:19 …belongs in a mode of a maha"],
    [`${MAHA}A: 1\nedges: [{when: alive, to: step}]`, '3:10 …"guard"?'],
    [`${SMPL}A: 1\n__proto__: 1`, '3:1 unknown key "__proto__"'],
    [`${SMPL}A: 1\ninitial: [0]`, "3:11 …initial: {mode: NAME, state:"],
    [`${MPA}transitions: [[1, a, 2]]`, "4:15 a transition [from, letter, to, weight] is needed"],
    [`${FED}type: pid`, '7:9 unknown type "pid"'],
  ]);

  test("a fault far down a long list is found", () => {
    const good = "  - {from: 1, letter: a, to: 1, weight: 1}\n".repeat(500);
    const bad = "  - {from: 1, letter: a, to: 1, weight: 1, colour: red}\n  - [1, a, 1, [2]]\n";
    check(`${MPA}transitions:\n${good}${bad}`, ['505:44 unknown key "colour"', "506:15 …is needed here"]);
  });
});

describe("meaning", () => {
  cases([
    [`${MPA}states: [a, a]`, '4:13 the state "a" is listed twice'],
    [`${MPA}states: [idle]\ntransitions: [[idle, a, idel, top]]`, '5:25 unknown state "idel" (did you mean "idle"?)'],
    ["kind: mpa\ninitial: [0, 1]\nfinal: all\ntransitions: [[2, a, 1, 0]]", "2:10 …order of appearance: 2, 1"],
    [`${MPA}states: [é]\ntransitions: [[é, a, e\u0301, 0]]`, "5:22 …has other characters"],
    [`${MPA}matrices: {a: top}`, "4:15 a weight of an automaton cannot be ⊤"],
    [`${MPA}matrices: {a: 1}\ntransitions: []`, "4:1 an mpa has transitions or matrices"],
    [`${MPA}matrices: {a: 1}\nrewards: {a: -1, b: 1}`, "5:14 a reward must be", '5:18 unknown letter "b"'],
    [`${SMPL}parameters: {a: b, b: 1}\nA: a`, '2:17 the parameter "b" is used before'],
    [`${SMPL}parameters: {x: 1, k: 2}\nnext: {x: 1}`, "2:20 …a meaning of its own", "3:8 …also among the parameters"],
    [`${SMPL}A: 1 2; 3 4\nB: [1, 2]`, "3:4 B is 1 × 2, but must be 2 × 1 (transpose"],
    [`${SMPL}A: 1\ninitial: {state: [0, 0]}`, "3:18 the vector has 2 entries, but needs 1"],
    [`${SMPL}A0: . 1 .; 0 . .; . . -1`, "2:5 A0 has a circuit of positive weight: x1 → x2 → x1"],
    [`${SMPL}A0: {arcs: [[a, b, 1]]}\nA: {arcs: [[b, a, 0, 0]]}`, "2:5 …circuit of positive weight: a → b → a"],
    [`${SMPL}A0: . 1; -1 .`],
    [`${SMPL}A: 1\nB: {arcs: [[u1, x1, 0, 2]]}`, "3:24 only an arc of A can have a lag"],
    [`${SMPL}A: {arcs: [[a, a, 1, 0.5]]}`, "2:22 a lag must be a whole number"],
    [`${SMPL}next: {x: y', y: x' + 1}`, "2:8 …in a circle: x' → y' → x'"],
    [`${SMPL}next: {x: x*x, y: 1/y}`, "2:12 a product of variables", "2:20 division by a variable"],
    [`${SMPL}next:\n  x: "max(x,\n    xx, k)"`, '4:5 unknown name "xx" (did you mean "x"?)', "4:9 …step number"],
    [`${SMPL}next:\n  x(k): x(k-1) + 1`, '3:3 …(write just "x")', "3:9 …x for x(k−1)"],
    [`${SMPL}states: [x, y]\nnext: {x: x}`, "3:1 the model has no equation for y"],
    [`${SMPL}modes: {a: {A: 1}, b: {}}`, '2:20 the mode "b" has no dynamics'],
    [
      `${SMPL}A: 1\nmodes: {a: {}, b: {next: {x1: 1}}}`,
      '3:20 the mode "b" gives its state both by matrices and by next',
    ],
    [`${SMPL}A: 1\nmodes: {a: {C: 1}, b: {}}`, '3:20 the mode "b" has no equation for y'],
    [`${SMPL}A: 1\noutput: {y: x1', z: "lag(x1, 2)"}`, "3:13 x1' cannot be used in output", "3:26 lag cannot be used"],
    [
      `${SMPL}inputs: {u: {default: 9, range: [0, 5]}, v: {range: [2, 1]}}\nA: 1`,
      "2:23 the default 9 is outside",
      "2:53 no finite",
    ],
    [`${SMPL}alphabet: [a, b]\nmodes: {a: {A: 1}}`, '2:15 the letter "b" names no mode'],
    [`${SMPL}alphabet: [a, b]\nmodes: {a: {A: 1}}\nswitching: [{to: a}]`, '4:18 the mode "a" is also a letter'],
    [`${SMPL}A: 1\nswitching: [{when: letter == go, to: step}]`, '3:30 unknown letter "go" (list all the letters'],
    [`${MAHA}modes: {m: {A: 1, admissible: alive, stay: x1' > 0}}`, "2:31 alive cannot be used in admissible"],
    [
      `${MAHA}A: 1\nedges: [{to: step, reset: {x1: x1', x2: 0}}]`,
      "3:32 x1' cannot be used in a reset",
      "3:37 unknown state",
    ],
  ]);
});

describe("controllers", () => {
  cases([
    [`${FED}{type: feedback, rules: [{set: {u: r}}]}`],
    [`${FED}{type: feedback, rules: [{set: {u: u + 1}}]}`, "7:3 a rule reads u(0), which is not given"],
    [`${FED.replace("y: x", "y: u")}{type: feedback, rules: [{set: {u: r}}]}`, "7:3 the output at step 0 reads u(0)"],
    [`${FED}{type: feedback, rules: [{set: {u: 1}}, {set: {r: 1}}]}`, "7:49 this rule sets r, but the first sets u"],
    [`${FED}{type: feedback, rules: [{choose: a}, {}]}`, "7:41 this rule does not choose"],
    [`${FED}{type: feedback, rules: [{when: x' > 0}]}`, "7:35 x' cannot be used in a controller's rule"],
    [`${FED}{type: feedback, initial: {r: 0}, rules: []}`, '7:30 the controller does not set "r"'],
    [
      `${FED}{type: residuation, sets: [u], due: {y: r}, horizon: 0}`,
      "7:3 the first plan reads u(0)",
      "7:56 a horizon must",
    ],
    [
      `${FED}{type: residuation, sets: [], due: {y: r}, horizon: 1, lambda: 1}`,
      "7:29 …nothing to decide",
      "7:58 …an mpc controller",
    ],
    [`${PLAN}due: {y: u, z: r}}`, '8:12 "u" is set by the controller', '8:15 unknown output "z"'],
    [
      `${PLAN}due: {}, increment: {r: [0, 1]}, cost: {c: 1}}`,
      '8:24 the controller does not set "r"',
      "8:43 unknown choice",
    ],
  ]);
});

describe("warnings", () => {
  cases(
    [
      [
        "kind: nfa\ninitial: [a]\nfinal: [a]\ntransitions: [[a, x, b], [c, x, a]]",
        '4:22 no final state…"b"',
        '4:27 no run reaches…"c"',
      ],
      [
        "kind: nfa\nalphabet: [x]\ninitial: all\nfinal: []\nstates: [a]",
        "2:12 no transition reads",
        "4:8 no state is final",
      ],
      [
        `${SMPL}parameters: {a: 1, b: a, c: 2}\ninputs: [u]\nA: b`,
        '2:26 nothing uses the parameter "c"',
        "3:10 nothing reads",
      ],
      [`${SMPL}inputs: {u: {default: 9, range: [0, 5]}}\nA: 1\nB: 0`, "2:23 the default 9 is outside the range"],
      [`${SMPL}next:\n  x: max(x + 2,5, 1)`, "3:15 this comma is read as one between two values"],
      [`${SMPL}next:\n  x1: max(x1,5, 1)`],
      ['{"kind":"smpl","states":["x"],"A":{"arcs":[["x","x",3,2]]}}'],
      ["kind: mpa\ninitial: [1]\nfinal: all\ntransitions: [[1, a, 1, 5]]", "2:10 in an mpa this list holds weights"],
      ["kind: mpa\ninitial: [0]\nfinal: all\ntransitions: [[0, a, 0, 5]]"],
      [`${SMPL}A: 1\nmodes: {a: {A: 2}}`, "2:4 this A is overridden"],
      [
        `${MAHA}A: 1\ninitial: {mode: a}\nmodes: {a: , b: }\nedges: [{from: b, to: a}]`,
        '4:14 no run reaches the mode "b"',
      ],
      [`${SMPL}A: 1\nmodes: {a: , b: }\nswitching: [{to: a}]`, '3:14 no step runs in the mode "b"'],
      [
        `${SMPL}A: 1\nswitching: [{letter: p, to: step}, {letter: q, when: letter == p and x1 > 0, to: step}]`,
        "3:36 this rule can never match",
        '3:45 no rule matches the letter "q"',
      ],
      [`${FED}{type: feedback, rules: [{set: {u: r}}, {set: {u: 1}}]}`, "7:43 this rule can never match"],
    ],
    { lint: true },
  );
});

describe("limits", () => {
  const bomb = range(9).map(
    (i) =>
      `l${i + 1}: &l${i + 1} [${range(9)
        .map(() => `*l${i}`)
        .join(", ")}]\n`,
  );
  const squares = range(20).map((i) => `  p${i + 1}: p${i}*p${i}\n`);

  test.each([
    ["aliases", `l0: &l0 "${"x ".repeat(4000)}"\n${bomb.join("")}`, "limit of 10,000,000 nodes"],
    ["brackets", `A: ${"[".repeat(100_000)}`, "limit of 200 levels"],
    ["brackets, in the full parser", `%TAG ! tag:\n---\nA: ${"[".repeat(100_000)}`, "limit of 200 levels"],
    ["dashes", `A:\n${"- ".repeat(100_000)}1`, "limit of 200 levels"],
    [
      "aliases that nest",
      `l0: &l0 1\n${range(300)
        .map((i) => `l${i + 1}: &l${i + 1} [*l${i}]\n`)
        .join("")}`,
      "limit of 200 levels",
    ],
    ["exponents", "A: 1e999999999", "limit of 1000"],
    ["digits", `A: 1\nparameters:\n  p0: 1e100\n${squares.join("")}`, "limit of 5000 digits"],
    ["lags", "A: {arcs: [[a, a, 1, 1000000001]]}", "limit of 1,000,000,000"],
    ["variables", "A: {arcs: [[x1, x99999999999, 1]]}", "limit of 5,000,000"],
    [
      "entries",
      `A: {arcs: [[x1, x20000, 1]]}\noutputs: []\ninitial: [${"{state: all}, ".repeat(900)}]`,
      "limit of 16,000,000",
    ],
    ["rare YAML", `? A\n: 1\n${"# remark\n".repeat(150_000)}`, "limit of 1 MB"],
  ])("%s", (_, text, limit) => {
    const start = text.startsWith("%") ? "" : SMPL;
    expect(findings(start + text)).toEqual([expect.stringContaining(limit)]);
  });

  test("reading stops after 200 errors", () => {
    expect(findings(`${MPA}transitions:\n${"  - [1, a, 1, oops]\n".repeat(1000)}`)).toHaveLength(201);
  });
});
