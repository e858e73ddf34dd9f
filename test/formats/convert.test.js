import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { randomMpa, randomNfa } from "../support/generate.js";
import { maha, scratch } from "../support/maha.js";
import { oracle, wordsUpTo } from "../support/oracle.js";
import { ODD_NAMES } from "./samples.js";

const convert = (model, format, ...flags) => maha(["convert", "--format", format, ...flags], model);
const loop = (letters, weight = 1) => ({
  kind: "mpa",
  initial: { s: 0 },
  final: { s: 0 },
  transitions: letters.map((letter) => ["s", letter, "s", weight]),
});

function expectSameWeights(document, json) {
  const [before, after] = [oracle(document), oracle(json)];
  for (const word of wordsUpTo(document.alphabet, 3)) expect(after.weight(word), json).toBe(before.weight(word));
}

describe("att", () => {
  test("an automaton reads back with the same weights", async () => {
    const symbols = scratch().file("letters.sym");
    for (let seed = 0; seed < 40; seed++) {
      const document = (seed % 4 ? randomMpa : randomNfa)(seed, { negatives: true, parameters: seed % 2 === 0 });
      const { stdout } = await convert(document, "att", "--write-symbols", symbols);
      expectSameWeights(document, (await convert(stdout, "json", "--symbols", symbols)).stdout);
    }
  });

  test("plain fstcompile takes it, and what fstprint gives back has the same weights", async ({ skip }) => {
    skip(spawnSync("fstcompile", ["--help"]).error !== undefined, "OpenFst (Debian's libfst-tools) is not installed");
    const symbols = scratch().file("letters.sym");
    for (let seed = 0; seed < 8; seed++) {
      const document = randomMpa(seed, { negatives: true });
      const { stdout } = await convert(document, "att", "--write-symbols", symbols);
      const compiled = spawnSync("fstcompile", { input: stdout });
      expect(compiled.status, stdout).toBe(0);
      const printed = spawnSync("fstprint", [`--isymbols=${symbols}`, `--osymbols=${symbols}`], {
        input: compiled.stdout,
      });
      expectSameWeights(document, (await convert(printed.stdout, "json", "--symbols", symbols)).stdout);
    }
  });

  test("letters that are all positive integers stay, and others are numbered", async () => {
    expect((await convert(loop(["7", "3"]), "att")).stdout).toBe("0\t0\t7\t7\t-1\n0\t0\t3\t3\t-1\n0\n");
    expect((await convert(loop(["7", "0"]), "att")).stdout).toBe("0\t0\t1\t1\t-1\n0\t0\t2\t2\t-1\n0\n");
  });

  test("a fraction is refused unless it may be rounded", async () => {
    expect((await convert(loop(["a"], "1/3"), "att")).stderr).toMatch(/1\/3 is no decimal/);
    expect((await convert(loop(["a"], "1/3"), "att", "--round", "2")).stdout).toMatch(/\t-0.33\n/);
  });

  test("both files appear, or neither", async () => {
    const { folder, file } = scratch();
    const write = async (model, output, symbols) =>
      (await convert(model, "att", "-o", output, "--write-symbols", symbols)).code;
    expect(await write(loop(["a"]), file("a.att"), file("missing/a.sym"))).toBe(2);
    expect(await write(loop(["a"]), file("missing/a.att"), file("a.sym"))).toBe(2);
    expect(await write(loop(["a b"]), file("a.att"), file("a.sym"))).toBe(2);
    expect(await write(loop(["a"]), file("a.att"), file("a.att"))).toBe(2);
    if (existsSync("/dev/full")) expect(await write(loop(["a"]), file("a.att"), "/dev/full")).toBe(2);
    expect(readdirSync(folder)).toEqual([]);
    expect(await write(loop(["a"]), file("a.att"), file("a.sym"))).toBe(0);
    expect([readdirSync(folder), readFileSync(file("a.sym"), "utf8")]).toEqual([
      ["a.att", "a.sym"],
      "<eps>\t0\na\t1\n",
    ]);
  });
});

describe("mata", () => {
  test("an nfa reads back with the same language", async () => {
    for (let seed = 0; seed < 30; seed++) {
      const document = randomNfa(seed);
      expectSameWeights(document, (await convert((await convert(document, "mata")).stdout, "json")).stdout);
    }
  });

  test("odd letters read back as typed", async () => {
    const letters = ODD_NAMES.filter((name) => !/[\p{Cc}\u2028]/u.test(name));
    const { stdout } = await convert(loop(letters, 0), "mata");
    expect((await convert(stdout, "json")).json.transitions.map(([, letter]) => letter)).toEqual(letters);
  });
});

describe("matlab", () => {
  test("linear equations become matrices, with one for each lag", async () => {
    const model = "kind: smpl\ninputs: [u]\nnext: {a: 'max(lag(b, 2) + 1/3, u)', b: a' - 2}\noutput: {y: b}";
    const { stdout } = await convert(model, "matlab");
    expect(
      stdout
        .replace(/\n +/g, " ")
        .split("\n")
        .filter((line) => /^[A-Dx]/.test(line)),
    ).toEqual([
      "x0 = [0; 0];",
      "A = -Inf(2, 2);",
      "A0 = [-Inf, -Inf; -2, -Inf];",
      "A2 = [-Inf, 1/3; -Inf, -Inf];",
      "B = [0; -Inf];",
      "C = [-Inf, 0];",
      "D = -Inf(1, 1);",
    ]);
  });

  test("names stay text", async () => {
    const { stdout } = await convert({ ...loop(["it's", "a\n\u2028"]), name: "x\nexit" }, "matlab");
    expect(stdout).toContain("alphabet = {'it''s', native2unicode(uint8([97 10 226 128 168]), 'UTF-8')};");
    expect(stdout).not.toMatch(/^exit/m);
  });
});

describe("latex", () => {
  test("formulas are kept", async () => {
    const { stdout } = await convert("kind: smpl\nparameters: {tau1: 1/3}\nA: [[2*tau1, eps], [top, -1]]", "latex");
    expect(stdout).toContain("\\tau_{1} &= \\tfrac{1}{3}");
    expect(stdout.replace(/\s+/g, " ")).toContain(
      "x(k) &= \\begin{pmatrix} 2 \\cdot \\tau_{1} & \\varepsilon \\\\ \\top & -1 \\end{pmatrix} \\otimes x(k-1)",
    );
  });

  test("names stay text, in ASCII", async () => {
    const { stdout } = await convert(loop([...ODD_NAMES.filter((name) => name.length < 100), "\\input{x}%"]), "latex");
    expect(stdout).toMatch(/^[\n -~]*$/);
    expect(stdout).toContain("\\text{\\textbackslash{}input\\{x\\}\\%}");
  });
});

test.each([
  ["att", "kind: smpl\nA: [[1]]", /holds automata.*\n.*translate smpl2mpa/],
  ["mata", "kind: smpl\nA: [[1]]", /holds finite automata/],
  ["mata", loop(["a"]), /no weights/],
  ["latex", loop(["a".repeat(4000)]), /wider than TeX can set/],
  ["matlab", "kind: smpl\nnext: {a: 'min(a, b)', b: b}", /not max-plus linear/],
])("%s says why it cannot hold model %#", async (format, model, cause) => {
  const { code, stdout, stderr } = await convert(model, format);
  expect([code, stdout, stderr]).toEqual([2, "", expect.stringMatching(cause)]);
});

test("a weight that OpenFst's floats cannot hold gets a note", async () => {
  expect((await convert(loop(["a"], "-1e39"), "att")).stderr).toMatch(/as infinite/);
  expect((await convert(loop(["a"], "1e38"), "att")).stderr).not.toMatch(/as infinite/);
});
