// Each function gives what its command prints as JSON, and takes bad input as an error with a code.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import * as library from "../../src/api";
import { maha, ROOT } from "../support/maha.js";

const { load, write, MahaError } = library;
const FUNCTIONS = new Map(Object.entries(library));
const pathOf = (name) => join(ROOT, "models", name);
const loaded = (name) => load(readFileSync(pathOf(name)), { name: pathOf(name) });
const isFile = (argument) => typeof argument === "string" && /\.(yaml|xml)$/.test(argument);

/** A command line, and the arguments of its function. A model is given by its name in `models`. */
const CALLS = [
  ["init nfa", "nfa"],
  ["schema smpl", "smpl"],
  ["validate gaubert.yaml --strict", "gaubert.yaml", { strict: true }],
  ["info maintenance.yaml", "maintenance.yaml"],
  ["simulate gaubert.yaml --word abb --path", "gaubert.yaml", { word: ["a", "b", "b"], path: true }],
  ["simulate predictive.yaml --input r=40,136/3", "predictive.yaml", { input: { r: [40, "136/3"] } }],
  ["simulate gaubert-smpl.yaml --word ab --all-runs", "gaubert-smpl.yaml", { word: "ab", allRuns: true }],
  ["analyze gaubert.yaml --cycle abb --at-most 9", "gaubert.yaml", { cycle: "abb", atMost: 9 }],
  ["analyze production-line.yaml --length 3", "production-line.yaml", { length: 3 }],
  [
    "verify paint-shop.yaml --require paint-cut<16/3 --range cut",
    "paint-shop.yaml",
    { require: "paint-cut<16/3", range: "cut" },
  ],
  ["check-equiv gaubert.yaml gaubert-smpl.yaml", "gaubert.yaml", "gaubert-smpl.yaml"],
  ["check-equiv job-order.yaml no-double-b.yaml", "job-order.yaml", "no-double-b.yaml"],
  ["language gaubert.yaml --max-length 3", "gaubert.yaml", { maxLength: 3 }],
  ["language gaubert.yaml --count --max-length 70", "gaubert.yaml", { count: true, maxLength: 70 }],
  ["language gaubert.yaml --dfa", "gaubert.yaml", { dfa: true }],
  ["draw gaubert.yaml --word aabb", "gaubert.yaml", { word: "aabb" }],
  ["translate smpl2maha two-machines.yaml", "smpl2maha", "two-machines.yaml"],
  ["compose gaubert.yaml no-double-b.yaml", "gaubert.yaml", "no-double-b.yaml"],
  ["abstract predictive.yaml --open-loop", "predictive.yaml", { openLoop: true }],
  ["normalize production-line.yaml", "production-line.yaml"],
  ["normalize --expr min(a+1/3,b)", { expr: "min(a+1/3,b)" }],
  ["slack two-lines.yaml --recovery --period 100/3", "two-lines.yaml", { recovery: true, period: "100/3" }],
  ["sweep two-lines.yaml west=40..70 --at-most 30", "two-lines.yaml", { west: [40, 70] }, { atMost: 30 }],
  ["buffers downsampler.xml", "downsampler.xml"],
  [
    "calc A*t A=[1/3,eps;2,top] t=1e20",
    "A*t",
    {
      A: [
        ["1/3", -Infinity],
        [2, Infinity],
      ],
      t: 1e20,
    },
  ],
  ["convert railway.yaml", "railway.yaml"],
];

const functionOf = (command) => command.replace(/-(.)/g, (_, letter) => letter.toUpperCase());
/** Only the command adds what is to be pasted into a shell. */
const withoutCommands = (text) => JSON.parse(text, (key, item) => (/^commands?$/.test(key) ? undefined : item));

test.each(CALLS)("%s", async (line, ...args) => {
  const [command, ...words] = line.split(" ");
  const result = await FUNCTIONS.get(functionOf(command))(...args.map((each) => (isFile(each) ? loaded(each) : each)));
  const { stdout } = await maha([
    command,
    ...words.map((each) => (isFile(each) ? pathOf(each) : each)),
    "--format",
    "json",
  ]);
  expect(result).toStrictEqual(withoutCommands(stdout));
  expect(structuredClone(result)).toStrictEqual(result);
});

test("every command has its function, and is compared above", async () => {
  const commands = (await maha(["--help"])).stdout
    .match(/(?<=^ {2})[a-z][a-z-]+(?=[ |].* {2})/gm)
    .filter((name) => name !== "help");
  expect(new Set(CALLS.map(([line]) => line.split(" ")[0]))).toEqual(new Set(commands));
});

describe("a model", () => {
  const LINE = "kind: smpl\nparameters: { a: 1, b: 2 }\nnext: { x: x + a + b }";
  const worst = async (model, options) => (await library.analyze(model, { only: "worst", ...options })).worst.upper;

  test("may be text, bytes of any encoding, an object, or loaded", async () => {
    const document = {
      kind: "smpl",
      A: [
        [3, -Infinity],
        [0.1, 2n],
      ],
    };
    const forms = [LINE, Buffer.from(`\ufeff${LINE}`, "utf16le"), "3 .\n1 2", document, load(document)];
    for (const form of forms) expect(await worst(form)).toBe(3);
  });

  test("takes `set` on top of how it was loaded, and does not change", async () => {
    const line = load(LINE, { set: { a: 0.1 } });
    expect([await worst(line, { set: { b: 0.2 } }), await worst(line)]).toEqual([0.3, 2.1]);
  });

  test("keeps every digit through a plain object and through text", async () => {
    const long = "0.12345678901234567890123";
    const document = await library.convert(`kind: smpl\nA: [[${long}]]`);
    expect(write(structuredClone(document), "yaml")).toContain(long);
    const { parameters, fractions } = await library.info(LINE, { set: { a: long } });
    expect([parameters.a, fractions.parameters.a]).toEqual([Number(long), `${long.slice(2)}/1${"0".repeat(23)}`]);
  });

  test("is written in other tools' formats", async () => {
    let symbols;
    const text = write(loaded("gaubert.yaml"), "att", { writeSymbols: (table) => (symbols = table) });
    const { verdict } = await library.checkEquiv(loaded("gaubert.yaml"), load(text, { from: "att", symbols }));
    expect(verdict).toBe("holds");
  });
});

describe("bad input is a MahaError", () => {
  const gaubert = loaded("gaubert.yaml");
  const failure = (promise) =>
    promise.then(
      () => undefined,
      (error) => error,
    );

  test.each([
    ["INVALID_OPTION", /no option "lenght"/, () => library.analyze(gaubert, { lenght: 3 })],
    ["INVALID_OPTION", /timeout.* must be/, () => library.info(gaubert, { timeout: "soon" })],
    ["INVALID_OPTION", /unknown letter "c"/, () => library.simulate(gaubert, { word: ["c"] })],
    ["INVALID_OPTION", /no parameter "z"/, () => library.info(gaubert, { set: { z: 1 } })],
    ["INVALID_OPTION", /no route/, () => library.translate("mpa2nfa", gaubert)],
    ["INVALID_OPTION", /a model must be/, () => library.info(undefined)],
    ["INVALID_OPTION", /a model must be/, () => library.info(library.init("mpa"))],
    ["INVALID_MODEL", /NaN/, () => library.info({ kind: "smpl", A: [[Number.NaN]] })],
    ["UNSUPPORTED", /plans/, () => library.analyze(loaded("predictive.yaml"))],
    ["LIMIT_EXCEEDED", /1 state/, () => library.language(gaubert, { dfa: true, maxStates: 1 })],
  ])("%s: %s", async (code, message, call) => {
    const error = await failure(call());
    expect([error instanceof MahaError, error.code]).toEqual([true, code]);
    expect(error.message).toMatch(message);
    expect(`${error.message} ${error.hint}`).not.toMatch(/--[a-z]/);
  });

  test("with the place of each fault", async () => {
    const { diagnostics } = await failure(
      (async () => load("kind: smpl\nnext:\n  x: y\n  z: 2*w", { name: "a.yaml" }))(),
    );
    expect(diagnostics).toMatchObject([
      { file: "a.yaml", line: 3, column: 6, severity: "error" },
      { line: 4, column: 8 },
    ]);
  });
});

test("warnings go to the callback", async () => {
  const heard = [];
  await library.info(loaded("gaubert.yaml"), { openLoop: true, symbols: "a 1", onWarning: (said) => heard.push(said) });
  expect(heard).toEqual([
    { severity: "warning", message: expect.stringContaining("openLoop") },
    { severity: "warning", message: expect.stringContaining("symbols") },
  ]);
});

test("progress goes to the callback, and a search ends at its time-out", async () => {
  const heard = [];
  const options = { count: true, maxLength: 1e7, timeout: 1, onProgress: ({ seconds }) => heard.push(seconds) };
  const result = await library.language(loaded("gaubert.yaml"), options).catch((error) => error);
  expect(result.code ?? result.stopped).toMatch(/TIMEOUT|time-out/);
  expect(heard.length).toBeGreaterThan(0);
});
