// What only a real process shows: signals, pipes and files.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, lstatSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { run } from "../../src/cli/program";
import { BIN, maha, mahaProcess, ROOT, scratch } from "../support/maha.js";

const ENDLESS = ["simulate", "models/railway.yaml", "--steps", "1e12", "--format", "csv"];

/** Runs `script` in bash, with `maha` as a function. */
const shell = (script, ...args) =>
  spawnSync("bash", ["-c", `maha() { "$NODE" "$0" "$@"; }; ${script}`, BIN, ...args], {
    cwd: ROOT,
    encoding: "utf8",
    env: { ...process.env, NODE: process.execPath },
  });

test("a closed pipe ends the command quietly", () => {
  const { stdout, stderr, status } = shell('set -o pipefail; maha "$@" | head -n 2', ...ENDLESS);
  expect({ stdout, stderr, status }).toEqual({ stdout: "k,letter,mode,x1,x2\n0,,step,0,0\n", stderr: "", status: 0 });
});

test.each([
  ["simulate --check", [...ENDLESS, "--check"], 3],
  ["check-equiv", ["check-equiv", "models/job-order.yaml", "models/no-double-b.yaml"], 1],
  ["analyze --at-most", ["analyze", "models/railway.yaml", "--at-most", "3"], 1],
  ["language --accepts", ["language", "models/gaubert.yaml", "--accepts", "a"], 1],
  ["validate", ["validate", "models/railway.yaml", "package.json"], 2],
])("a closed pipe does not turn %s into a success", async (_, args, expected) => {
  const child = spawn(process.execPath, [BIN, ...args], { cwd: ROOT, stdio: ["ignore", "pipe", "ignore"] });
  child.stdout.destroy();
  expect((await once(child, "exit"))[0]).toBe(expected);
});

test("Ctrl-C leaves the old file, and nothing beside it", async () => {
  const { folder, file } = scratch();
  const child = spawn(process.execPath, [BIN, ...ENDLESS, "-o", file("out.csv", "old")], { cwd: ROOT });
  let stderr = "";
  child.stderr.on("data", (text) => {
    stderr += text;
  });
  await sleep(1000);
  child.kill("SIGINT");
  expect(await once(child, "close")).toEqual([null, "SIGINT"]);
  expect([stderr, readdirSync(folder), readFileSync(file("out.csv"), "utf8")]).toEqual(["", ["out.csv"], "old"]);
});

test.each([
  ["a short result", "2000"],
  ["a long one", "1000000"],
])("a disk that fills up under %s leaves the old file", (_, steps) => {
  const { folder, file } = scratch();
  const args = ["simulate", "models/railway.yaml", "--steps", steps, "-o", file("out.csv", "old")];
  const { status, stderr } = shell('trap "" XFSZ; ulimit -f 8; maha "$@"', ...args);
  expect([status, readdirSync(folder), readFileSync(file("out.csv"), "utf8")]).toEqual([2, ["out.csv"], "old"]);
  expect(stderr).toMatch(/^error: cannot write .*\n$/);
});

test.runIf(existsSync("/dev/full"))("a full standard output is an error", () => {
  const { status, stderr } = shell("maha info models/railway.yaml >/dev/full");
  expect([status, stderr]).toEqual([2, "error: cannot write standard output: the disk is full\n"]);
});

test("-o writes through a link, and may replace the file that was read", () => {
  const { file } = scratch();
  symlinkSync(file("model.yaml", "{kind: smpl, A: [[1]]}"), file("link.yaml"));
  expect(mahaProcess(["translate", "smpl2maha", file("link.yaml"), "-o", file("link.yaml")]).code).toBe(0);
  expect(lstatSync(file("link.yaml")).isSymbolicLink()).toBe(true);
  expect(readFileSync(file("model.yaml"), "utf8")).toContain("kind: maha");
});

test("-o writes through a link to a file that does not exist yet", () => {
  const { file } = scratch();
  symlinkSync("report.txt", file("latest"));
  expect(mahaProcess(["validate", "models/railway.yaml", "-o", file("latest")]).code).toBe(0);
  expect(lstatSync(file("latest")).isSymbolicLink()).toBe(true);
  expect(readFileSync(file("report.txt"), "utf8")).toBe("models/railway.yaml: valid smpl\n");
});

test.each([
  ["/dev/stdout", ">>"],
  ["/dev/stderr", "2>>"],
  ["/dev/fd/3", "3>>"],
])("-o %s keeps the log that the shell has opened", (stream, redirection) => {
  const log = scratch().file("log", "earlier\n");
  shell(`maha validate models/railway.yaml -o ${stream} ${redirection} "$1"`, log);
  expect(readFileSync(log, "utf8")).toBe("earlier\nmodels/railway.yaml: valid smpl\n");
});

test.each([
  ["analyze", "-o"],
  ["draw", "-o"],
  ["convert", "--format", "matlab", "-o"],
  ["simulate", "--steps", "1", "--plot"],
])("%s does not replace the model with something else, even through a link", async (command, ...flags) => {
  const { file } = scratch();
  const model = "{kind: smpl, A: [[1]]}";
  symlinkSync(file("model.yaml", model), file("link"));
  const { code, stderr } = await maha([command, file("model.yaml"), ...flags, file("link")]);
  expect([code, readFileSync(file("model.yaml"), "utf8")]).toEqual([2, model]);
  expect(stderr).toContain("which this command reads");
});

test("an ending that promises another format gets a warning", async () => {
  const { file } = scratch();
  const said = async (name) => (await maha(["draw", "models/gaubert.yaml", "-o", file(name)])).stderr;
  expect(await said("graph.png")).toMatch(/^warning: .*graph.png is written in the format dot/);
  expect([await said("graph.gv"), await said("graph.txt")]).toEqual(["", ""]);
});

test.each([["info"], ["compose", "models/gaubert.yaml"], ["check-equiv", "models/gaubert.yaml"]])(
  "%s does not wait at a terminal for a model that was left out",
  async (...args) => {
    let said = "";
    const writeError = (text) => {
      said += text;
    };
    const code = await run(args, { isTerminal: () => true, writeError, env: { NO_COLOR: "1" } });
    expect([code, said.split("\n")[0]]).toEqual([2, "error: a model is missing"]);
  },
);

test("colour is for terminals, unless NO_COLOR is set", async () => {
  const coloured = async (settings) =>
    (await maha(["simulate", "models/gaubert.yaml", "--word", "ab"], "", settings)).stdout.includes("\u001b[");
  expect(await coloured({ terminal: true })).toBe(true);
  expect(await coloured({ terminal: true, env: { NO_COLOR: "1" } })).toBe(false);
  expect(await coloured({})).toBe(false);
});

test.each([
  [["simulat"], "Did you mean simulate?"],
  [["simulate", "missing.yaml"], "cannot read missing.yaml: no such file"],
  [["models/railway.yaml"], "hint: see maha --help"],
  [["simulate", "models/gaubert.yaml", "--word", "a", "b"], 'takes 1 argument, and got 2: "models/gaubert.yaml" "b"'],
  [["init", "smpl", "line.yaml"], "a file for the result after -o"],
  [["simulate", "models/railway.yaml", "--steps", "1", "--plot", "--last"], "The name of a file is missing"],
  [["info", "models/railway.yaml", "-o", "--open-loop"], "The name of a file is missing"],
  [["info", "models/railway.yaml", "-o", ""], "The name of a file is missing"],
  [["info", ""], "cannot read a file with an empty name"],
  [["simulate", "models"], "it is a folder"],
  [["simulate", "models/railway.yaml", "--steps", "-1"], "whole number"],
  [["info", "models/timetable.yaml", "--set", "limt=3"], 'did you mean "limit"?'],
  [["info", "models/railway.yaml", "-o", "no/such/folder.json"], "cannot write"],
])("%j is a bad call", async (args, message) => {
  const { code, stdout, stderr } = await maha(args);
  expect([code, stdout]).toEqual([2, ""]);
  expect(stderr).toContain(message);
});
