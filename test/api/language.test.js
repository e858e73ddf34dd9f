import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { abstract, info, language } from "../../src/api";
import { maha, scratch } from "../support/maha.js";

const example = (name) => readFileSync(`models/${name}.yaml`, "utf8");
const command = (name, model, flags = "") =>
  maha([name, ...flags.split(" ").filter(Boolean), "--format", "json"], model);

/** The words over a and b whose letter `n` from the end is a. Its subsets double with each letter. */
const nthFromEnd = (n) => ({
  kind: "nfa",
  initial: [0],
  final: [n],
  transitions: [
    ...[
      [0, "a", 0],
      [0, "b", 0],
      [0, "a", 1],
    ],
    ...Array.from({ length: n - 1 }, (_, i) => ["a", "b"].map((letter) => [i + 1, letter, i + 2])).flat(),
  ],
});

/** Two machines with a buffer of `lag` places between them. */
const line = (lag) => ({ kind: "smpl", next: { a: `max(a + 2, lag(b, ${lag}))`, b: "max(b + 3, a' + 1)" } });

describe("the result equals the command's JSON", () => {
  test.each([
    [language, "gaubert", {}, ""],
    [language, "gaubert", { maxLength: 9, limit: 7 }, "--max-length 9 --limit 7"],
    [language, "longer-count", { count: true, maxLength: 70 }, "--count --max-length 70"],
    [language, "maintenance", { accepts: ["job", "fault"] }, "--accepts job,fault"],
    [language, "maintenance", { regex: true }, "--regex"],
    [language, "rendezvous", { dfa: true, count: false }, "--dfa"],
    [abstract, "production-line", {}, ""],
    [abstract, "production-line", { form: "stepwise", stepLabel: "tick" }, "--form stepwise --step-label tick"],
    [abstract, "maintenance", { form: "support" }, "--form support"],
    [abstract, "gaubert", { graph: true }, "--graph"],
  ])("case %#", async (call, name, options, flags) => {
    expect(await call(example(name), options)).toStrictEqual((await command(call.name, example(name), flags)).json);
  });

  test.each([
    [language, { count: true, limit: 3 }],
    [language, { regex: true, maxLength: 3 }],
    [language, { dfa: true, accepts: "" }],
    [language, { accepts: ["c"] }],
    [abstract, { graph: true, form: "fused" }],
    [abstract, { stepLabel: "tick" }],
    [abstract, { form: "fast" }],
  ])("and a bad call is refused: %#", async (call, options) => {
    await expect(call(example("gaubert"), options)).rejects.toMatchObject({ code: "INVALID_OPTION" });
  });
});

describe("a terminal", () => {
  const list = (flags, terminal) => maha(["language", "--max-length", "9", ...flags], nthFromEnd(1), { terminal });
  const rows = ({ stdout }) => stdout.match(/│ [ab]+ /g).length;

  test("gets the first 200 words and a notice; a pipe gets all", async () => {
    const [shown, piped] = [await list([], true), await list([], false)];
    expect([rows(shown), rows(piped), piped.stderr]).toEqual([200, 511, ""]);
    expect(shown.stderr).toContain("only the first 200");
  });

  test("gets what --limit asks for, and no notice if nothing is left out", async () => {
    const [limited, short] = [
      await list(["--limit", "300"], true),
      await maha(["language"], nthFromEnd(1), { terminal: true }),
    ];
    expect([rows(limited), limited.stderr, rows(short), short.stderr]).toEqual([300, "", 31, ""]);
  });
});

describe("a limit leaves what is known", () => {
  test("of the counts", async () => {
    const { code, json } = await command(
      "language",
      { ...nthFromEnd(14), final: [11, 14] },
      "--count --max-length 40 --max-states 5000",
    );
    expect([code, json.stopped]).toEqual([3, expect.stringContaining("5,000 states")]);
    expect(json.counts).toEqual([...Array(11).fill("0"), "1024", "2048"]);
  });

  test("of the words, in the library too", async () => {
    const all = await language(nthFromEnd(7), { maxLength: 8 });
    const { code, json } = await command("language", nthFromEnd(7), "--max-length 8 --max-states 100");
    expect([code, json.words.length > 0]).toEqual([3, true]);
    expect(json.words).toEqual(all.words.slice(0, json.words.length));
    expect(await language(nthFromEnd(7), { maxLength: 8, maxStates: 100 })).toStrictEqual(json);
  });

  test("but does not replace a file with it", async () => {
    const path = scratch().file("words.csv", "old");
    const { code } = await maha(["language", "--max-length", "8", "--max-states", "100", "-o", path], nthFromEnd(7));
    expect([code, readFileSync(path, "utf8")]).toEqual([3, "old"]);
  });

  test("of info", async () => {
    const { code, json } = await command("info", line(2000), "--timeout 1e-9");
    expect([code, json.memory, json.deterministic, json.stopped]).toEqual([
      3,
      2000,
      null,
      expect.stringContaining("time-out"),
    ]);
    expect((await maha(["info", "--timeout", "1e-9"], line(2000))).stdout).toMatch(/decides +unknown/);
  });

  test("and no half of a model", async () => {
    const transitions = Array.from({ length: 9000 }, (_, state) => [state, "a", state + 1]);
    const chain = { kind: "nfa", initial: [0], final: [1], transitions };
    expect(await command("abstract", chain, "--timeout 1e-9")).toMatchObject({ code: 3, stdout: "" });
    expect((await command("abstract", chain, "--timeout 600")).json.transitions).toHaveLength(9000);
  });
});

describe("long lags take few states", () => {
  test("in info", async () => {
    const { decidable } = await info(line(3000), { maxStates: 10_000 });
    expect(decidable).toEqual((await info(line(3))).decidable);
    expect(decidable.behaviour).toBeDefined();
  });

  test("in language", async () => {
    expect(await language(line(100_000), { regex: true, maxStates: 10 })).toEqual({ regex: "step*" });
  });
});

test("a form is not silently passed over for an automaton", async () => {
  const { stderr } = await command("abstract", example("gaubert"), "--form stepwise --step-label tick");
  expect(stderr).toMatch(/--form has no effect.*--step-label has no effect/s);
});
