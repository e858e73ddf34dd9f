// Other builds of Node, limits on memory, and the ways of Windows.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { describe, expect, test } from "vitest";
import { BIN, mahaProcess, ROOT, scratch } from "../support/maha.js";

const outcome = (program, args, options) => {
  const { status, stdout, stderr } = spawnSync(program, args, { cwd: ROOT, encoding: "utf8", ...options });
  return { code: status, stdout, stderr };
};

const usual = (call) => {
  const { code, stdout, stderr } = mahaProcess(call.split(" "));
  return { code, stdout, stderr };
};

const PLAN = "simulate models/predictive.yaml --input r=40,45";
const DRAWING = "draw models/gaubert.yaml --format svg";

describe("another Node", () => {
  const others = process.env.MAHA_OTHER_NODES?.split(delimiter) ?? [];
  const calls = [
    "validate models/maintenance.yaml",
    "analyze models/railway.yaml",
    "simulate models/gaubert.yaml --word abba",
    "check-equiv models/gaubert.yaml models/gaubert-smpl.yaml",
    PLAN,
    DRAWING,
  ];

  test.skipIf(others.length === 0).each(calls)("gives the same for %s", (call) => {
    const expected = usual(call);
    expect(expected.code).toBe(0);
    for (const node of others) expect(outcome(node, [BIN, ...call.split(" ")]), node).toEqual(expected);
  });

  test("is not given this one's cached code", () => {
    const hasCache = (before) =>
      outcome(process.execPath, ["-p", `${before}; !!require("./bin/load.js").readCache("analyze")`]).stdout.trim();
    expect(hasCache("")).toBe("true");
    expect(hasCache('Object.defineProperty(process, "version", { value: "v20.0.0" })')).toBe("false");
    expect(hasCache('process.execPath = "package.json"')).toBe("false");
  });
});

describe.runIf(process.platform === "linux" && process.arch === "x64")("under ulimit -v", () => {
  const limited = (call, env) =>
    outcome("bash", ["-c", 'ulimit -v 8388608; exec "$@"', "-", process.execPath, BIN, ...call.split(" ")], {
      env: { ...process.env, ...env },
    });

  test.each([PLAN, DRAWING])("%s names the limit or succeeds, and the hint works", (call) => {
    const refusal = { code: 3, stdout: "", stderr: expect.stringMatching(/^error: .*ulimit -v.*\n {2}hint: .*\n$/) };
    expect([refusal, usual(call)]).toContainEqual(limited(call));
    expect(limited(call, { NODE_OPTIONS: "--disable-wasm-trap-handler" })).toEqual(usual(call));
  });
});

test("without WebAssembly, a drawing says what it lacks", () => {
  const { code, stderr } = outcome(process.execPath, ["--jitless", BIN, ...DRAWING.split(" ")]);
  expect([code, stderr]).toEqual([3, expect.stringContaining("needs WebAssembly")]);
});

describe("on Windows", () => {
  const RUN = "simulate models/gaubert.yaml --word abba";
  const windows = (call, { env, ...options } = {}) =>
    outcome(process.execPath, ["--require", join(ROOT, "test/support/pretend-windows.cjs"), BIN, ...call.split(" ")], {
      env: { ...process.env, NO_COLOR: "1", ...env },
      ...options,
    });

  test("a pipe is read to its end", () => {
    const input = readFileSync(join(ROOT, "models/gaubert.yaml"));
    expect(windows("simulate - --word abba", { input })).toEqual(usual(RUN));
  });

  test("a console gets text, and not bytes", () => {
    expect(windows(RUN, { env: { CONSOLE: "1" } })).toEqual(usual(RUN));
  });

  test("a closed pipe ends the command quietly", () => {
    expect(windows(RUN, { env: { READER_GONE: "1" } })).toEqual({ code: 0, stdout: "", stderr: "" });
  });

  test("NUL is the device", () => {
    const { folder } = scratch();
    windows("init nfa -o NUL", { cwd: folder });
    expect(readdirSync(folder)).toEqual(["\\\\.\\nul"]);
  });
});
