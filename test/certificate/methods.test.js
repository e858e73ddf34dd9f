import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { analyze, checkEquiv, verify } from "../../src/api";
import { certified, expectAccepted, isRejected, rejectsValue } from "../support/certificates.js";
import { ROOT } from "../support/maha.js";
import { hasZ3 } from "../support/z3.js";

const example = (name) => readFileSync(join(ROOT, "models", name), "utf8");
const smpl = (rest) => ({ kind: "smpl", parameters: { tau: 3 }, ...rest });
const mpa = (transitions) => ({
  kind: "mpa",
  parameters: { tau: 3 },
  initial: "all",
  final: "all",
  transitions: transitions.map((t) => t.split(" ")),
});

const SERVER = smpl({ inputs: ["u"], next: { x: "max(lag(x, 2) + tau, u)" }, output: { y: "x" } });
const DOOR = smpl({
  alphabet: ["a", "b"],
  modes: { a: { next: { x: "x + tau" } }, b: { next: { x: "x + 1" } } },
  output: { y: "x" },
});
/** It has to guess at one step which letter comes at the next. */
const GUESSER = smpl({
  alphabet: ["a", "b"],
  initial: { mode: ["thenA", "thenB"] },
  modes: Object.fromEntries(
    ["a", "b"].flatMap((now) =>
      ["A", "B"].map((next) => [
        `${now === "a" ? "then" : "after"}${next}`,
        { next: { x: now === "a" ? "x + tau" : "x + 1" } },
      ]),
    ),
  ),
  switching: ["A", "B"].flatMap((next) => [
    { from: ["thenA", "afterA"], letter: "a", to: `then${next}` },
    { from: ["thenB", "afterB"], letter: "b", to: `after${next}` },
  ]),
  output: { y: "x" },
});
const INTERVAL = {
  kind: "maha",
  parameters: { tau: 3 },
  initial: { state: { x: "any" } },
  modes: { work: { next: { x: "x + 1" }, stay: false } },
  edges: [{ to: "work", reset: { x: { between: ["x", "x + tau"] } } }],
};
const POOL = smpl({
  modes: { one: { next: { p: "p + tau", q: "q" } }, two: { next: { p: "p", q: "q + 3" } } },
  alphabet: ["job"],
  switching: [
    { when: "p <= q", to: "one" },
    { when: "otherwise", to: "two" },
  ],
});
const SERVICED = smpl({
  alphabet: ["job"],
  modes: { work: { next: { x: "x + tau", n: "n + 1" } }, service: { next: { x: "x + 6", n: "0" } } },
  switching: [
    { when: "n < 2", to: "work" },
    { when: "otherwise", to: "service" },
  ],
  output: { y: "x" },
});
const AT_MOST = { relation: "at-most" };

/** Each claim is false with tau = 9 in the first model. */
const CLAIMS = [
  ["the models are identical", checkEquiv, [SERVER, SERVER]],
  ["the models are identical", checkEquiv, [INTERVAL, INTERVAL], { relation: "bisimulation" }],
  [
    "step-for-step proof",
    checkEquiv,
    [
      SERVER,
      {
        kind: "smpl",
        inputs: ["u"],
        initial: { state: { old: 3, new: -1 } },
        next: { old: "new + 4", new: "max(old, u) - 1" },
        output: { y: "new + 1" },
      },
    ],
  ],
  [
    "bounds between weight vectors",
    checkEquiv,
    [mpa(["s a s tau", "s b s 3"]), mpa(["p a p 4", "p b p 2", "q a q 2", "q b q 4"])],
    AT_MOST,
  ],
  [
    "bounds between variables, by pattern",
    checkEquiv,
    [
      mpa(["s a s tau", "s b s 3"]),
      {
        kind: "smpl",
        modes: { a: { next: { x: "x + 5", z: "max(x', z) + 1" } }, b: { next: { x: "x + 1", z: "max(x', z) + 5" } } },
        output: { y: "z" },
      },
    ],
    AT_MOST,
  ],
  ["search up to a shift", checkEquiv, [DOOR, GUESSER], { included: true }],
  ["ceilings on the variables", analyze, [SERVICED], { atMost: 4 }],
  ["ceilings on the variables", analyze, [SERVICED], { atMost: 72, length: 18 }],
  ["ceilings on the variables", analyze, [INTERVAL], { atMost: 4 }],
  ["a potential", analyze, [POOL], { atMost: "3/2" }],
  [undefined, verify, [POOL], { require: "p - q <= 3" }],
  [undefined, verify, [INTERVAL], { require: "x - lag(x, 2) <= 8" }],
  [undefined, verify, [DOOR], { require: "always (letter == b -> next x - lag(x, 2) <= 4)" }],
  [
    undefined,
    verify,
    [SERVER],
    { require: "x - u <= 3", assume: "u >= lag(u, 1) + 2 and u >= 0", input: { u: "2*k" } },
  ],
];

describe.skipIf(!hasZ3)("z3 accepts a certificate, and rejects it with another parameter", () => {
  test.each(CLAIMS.map((claim, i) => [i + 1, claim[1].name, claim]))(
    "%i: %s",
    async (_, __, [method, command, models, options]) => {
      const { result, texts } = await certified(command, models, options);
      expectAccepted(texts);
      if (method) expect(result.certificate.method).toBe(method);
      expect(texts[0]).toContain("\n(define-fun tau () Real 3.0)\n");
      expect(rejectsValue(texts, "tau", 9)).toBe(true);
    },
  );

  test("the right model's parameter of the same name has a line of its own", async () => {
    const { texts } = await certified(checkEquiv, [SERVER, SERVER]);
    expect(rejectsValue(texts, "right.tau", 2)).toBe(true);
    expect(isRejected(texts, /tau \(\) Real 3\.0/g, "tau () Real 4.0")).toBe(false);
  });

  test("each file says that its claim is within a tolerance", async () => {
    const { texts } = await certified(checkEquiv, [SERVER, SERVER], { tolerance: "1/3" });
    expectAccepted(texts);
    for (const text of texts) expect(text.split("\n")[0]).toContain("within a tolerance of 1/3");
  });

  test("a parameter that counts steps cannot be changed unnoticed", async () => {
    const model = smpl({ next: { x: "lag(x, tau) + 6" } });
    const { texts } = await certified(analyze, [model], { atMost: 2 });
    expectAccepted(texts);
    expect(rejectsValue(texts, "tau", 2)).toBe(true);
  });

  test("a weight, the limit and the invariant are all checked", async () => {
    const { texts } = await certified(analyze, [SERVICED], { atMost: 4 });
    expect(isRejected(texts, "x@0 (mp.num 6.0)", "x@0 (mp.num 7.0)")).toBe(true);
    expect(isRejected(texts, "at-most () Time (mp.num 4.0)", "at-most () Time (mp.num 3.9)")).toBe(true);
    expect(isRejected(texts, /^\(assert \(invariant .*$/m, "")).toBe(true);
  });

  test("an automaton has no ⊤, and a gate allows one in its first steps", async () => {
    const automaton = mpa(["s a s tau"]);
    expectAccepted((await certified(checkEquiv, [automaton, automaton], { strict: true })).texts);
    const late = smpl({
      initial: { state: { x: 0, z: "top", w: 0 } },
      next: { x: "x + tau", z: "0", w: "z" },
      output: { y: "max(x, w)" },
    });
    const { texts } = await certified(analyze, [late], { atMost: 3 });
    expectAccepted(texts);
    expect(rejectsValue(texts, "tau", 4)).toBe(true);
  });

  test("names stay names", async () => {
    const states = ["a|b", "x\\y", ") (assert false", "über", "mp.max"];
    const transitions = states.map((state, i) => [state, "../;\n", states[(i + 1) % states.length], "abs + ite"]);
    const model = {
      kind: "mpa",
      name: "x\n(assert false)",
      parameters: { abs: 1, ite: 2 },
      initial: "all",
      final: "all",
      transitions,
    };
    const { result, texts } = await certified(analyze, [model], { atMost: 3 });
    expectAccepted(texts);
    expect(result.certificate.files.join()).toMatch(/^[\w.,-]+$/);
    expect(isRejected(texts, "() Real 2.0", "() Real 2.5")).toBe(true);
  });
});

describe.skipIf(!hasZ3)("the example models", () => {
  const TIMED = [
    "downsampler.xml",
    "five-machines.yaml",
    "gaubert.yaml",
    "job-shop.yaml",
    "maintenance.yaml",
    "production-line.yaml",
    "railway.yaml",
    "rendezvous.yaml",
    "timetable.yaml",
    "toggle.yaml",
    "two-machines.yaml",
  ];

  test.each(TIMED)("%s is at most its worst case, and like itself", async (name) => {
    const model = example(name);
    const { worst } = await analyze(model, { only: "worst" });
    expectAccepted((await certified(analyze, [model], { only: "worst", atMost: worst.fraction })).texts);
    expectAccepted((await certified(checkEquiv, [model, model], { included: true })).texts);
  });

  test("an automaton and its system", async () => {
    expectAccepted((await certified(checkEquiv, ["gaubert.yaml", "gaubert-smpl.yaml"].map(example))).texts);
  });

  test("the requirements of the paint shop", async () => {
    expectAccepted((await certified(verify, [example("paint-shop.yaml")])).texts);
  });
});
