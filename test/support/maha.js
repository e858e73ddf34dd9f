import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";
import { run } from "../../src/cli/program";
import { readModel } from "../../src/formats/read";
import { Source } from "../../src/util/source";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const BIN = join(ROOT, "bin/maha.js");

/** A model given as text stays as it is; one given as an object becomes JSON. */
const textOf = (content) =>
  typeof content === "string" || Buffer.isBuffer(content) ? content : JSON.stringify(content);

const resultOf = (code, stdout, stderr) => ({
  code,
  stdout,
  stderr,
  get json() {
    if (!stdout) throw new Error(`exit ${code} without a result: ${stderr}`);
    return JSON.parse(stdout);
  },
});

/** Runs a command line inside this process, with `input` on standard input. */
export async function maha(args, input = "", { terminal = false, env = {} } = {}) {
  let [stdout, stderr] = ["", ""];
  const code = await run(args, {
    readInput: () => Buffer.from(textOf(input)),
    writeOutput: (text) => {
      stdout += text;
    },
    writeError: (text) => {
      stderr += text;
    },
    isTerminal: (stream) => terminal && stream !== "input",
    env: { MAHA_DEBUG: "1", ...env },
  });
  return resultOf(code, stdout, stderr);
}

/** Runs the built command as a process of its own. */
export function mahaProcess(args, input = "", options = {}) {
  const settings = { input: textOf(input), encoding: "utf8", cwd: ROOT, maxBuffer: 2 ** 28, ...options };
  const { status, stdout, stderr } = spawnSync(process.execPath, [BIN, ...args], settings);
  return resultOf(status, stdout, stderr);
}

/** The checked model in `content`. The ending of `name` may give the format. */
export const modelOf = async (content, options = {}, name = "model.yaml") =>
  (await readModel(new Source(name, textOf(content)), options)).model;

/** A folder that lasts for the current test. `file(name, content)` writes into it and gives the path. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), "maha-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  const file = (name, content) => {
    if (content !== undefined) writeFileSync(join(folder, name), textOf(content));
    return join(folder, name);
  };
  return { folder, file };
}
