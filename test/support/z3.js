import { spawnSync } from "node:child_process";

export const hasZ3 = spawnSync("z3", ["--version"]).status === 0;

/** What z3 prints for these scripts, line by line. */
export const askZ3 = (scripts) =>
  spawnSync("z3", ["-in"], { input: scripts.join("(reset)\n"), encoding: "utf8" })
    .stdout.trim()
    .split("\n");
