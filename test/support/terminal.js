import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, symlinkSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { BIN, ROOT, scratch } from "./maha.js";

/**
 * A user's shell for the current test: a scratch folder with `models/` in it, and the built `maha` on the PATH.
 * `run(command)` gives the exit code, and standard output and error as one text; `$?` carries over between calls.
 */
export function terminalIn() {
  const { folder, file } = scratch();
  cpSync(join(ROOT, "models"), file("models"), { recursive: true });
  mkdirSync(file(".bin"));
  mkdirSync(file("node_modules"));
  symlinkSync(ROOT, file("node_modules/maha"));
  symlinkSync(BIN, file(".bin/maha"));
  const env = { ...process.env, PATH: [file(".bin"), dirname(process.execPath), process.env.PATH].join(delimiter) };
  let code = 0;
  const run = (command) => {
    const script = `exec 2>&1; (exit ${code})\n${command}`;
    const { stdout, status } = spawnSync("bash", ["-c", script], { cwd: folder, env, encoding: "utf8", input: "" });
    code = status;
    return { code, output: stdout };
  };
  return { file, run };
}
