import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { maha, mahaProcess, ROOT, scratch } from "../support/maha.js";

const model = (name) => join(ROOT, "models", name);
const gate = (limit, folder) => [
  "analyze",
  model("production-line.yaml"),
  "--only",
  "worst",
  "--at-most",
  limit,
  "--certificate",
  folder,
];
const jsonOf = async (args) => JSON.parse((await maha([...args, "--format", "json"])).stdout);

describe("--certificate", () => {
  test("makes the folder, and names its files in JSON", () => {
    const folder = join(scratch().folder, "new", "proof");
    const { code, stdout } = mahaProcess([...gate("7", folder), "--format", "json"]);
    expect(code).toBe(0);
    expect(readdirSync(folder)).toEqual(["at-most-start.smt2", "at-most-step-1-l1.smt2", "at-most-step-2-l2.smt2"]);
    expect(JSON.parse(stdout).certificate.files).toEqual(readdirSync(folder));
  });

  test("takes away an earlier proof, whatever the verdict, and nothing else", async () => {
    const { folder, file } = scratch();
    file("mine.smt2", "(check-sat)\n");
    file("notes.txt", "keep");
    await maha(["check-equiv", model("gaubert.yaml"), model("gaubert-smpl.yaml"), "--certificate", folder]);
    expect(readdirSync(folder)).toContain("right-in-left-start.smt2");
    expect((await maha(gate("7", folder))).stderr).toContain("also has 1 other .smt2 file");
    expect(readdirSync(folder)).toHaveLength(5);
    const { code, stderr } = await maha(gate("1", folder));
    expect([code, readdirSync(folder)]).toEqual([1, ["mine.smt2", "notes.txt"]]);
    expect(stderr).toContain("an earlier certificate was removed");
  });

  test("overwrites no file of the user's", async () => {
    const { folder, file } = scratch();
    const mine = file("at-most-start.smt2", "mine");
    for (const path of [folder, mine, join(mine, "below"), "-"]) expect((await maha(gate("7", path))).code).toBe(2);
    expect([readdirSync(folder), readFileSync(mine, "utf8")]).toEqual([["at-most-start.smt2"], "mine"]);
  });

  test("needs a gate", async () => {
    const folder = join(scratch().folder, "proof");
    const { code, stderr } = await maha(["analyze", model("railway.yaml"), "--certificate", folder]);
    expect([code, existsSync(folder)]).toEqual([2, false]);
    expect(stderr).toContain("--at-most");
  });

  test("says which proof has none, and keeps the verdict", async () => {
    const args = [
      "verify",
      model("railway.yaml"),
      "--require",
      "x1 >= lag(x1, 1)",
      "--require",
      "eventually x1 >= 50",
      "--certificate",
      scratch().folder,
    ];
    const { code, stderr } = await maha(args);
    expect(code).toBe(0);
    expect(stderr).toMatch(/no certificate for .eventually x1 >= 50/);
    const [first, second] = (await jsonOf(args)).requirements.slice(-2).map(({ certificate }) => certificate);
    expect(first.files.length).toBeGreaterThan(1);
    expect(second).toEqual({ files: [], reason: expect.stringContaining("always") });
  });
});
