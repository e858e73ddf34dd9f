import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { maha, mahaProcess, ROOT, scratch } from "../support/maha.js";

const GOOD = "kind: smpl\nparameters: {t: 1}\nA: t\n";
const ODD = "kind: smpl\nparameters: {t: 1}\nA: 1\n";
const BAD = "kind: smpl\nA: [[1, 2], [3]]\nnme: x\n";

describe("validate", () => {
  test("finds nothing to say about the example models", async () => {
    const files = readdirSync(join(ROOT, "models")).filter((name) => name.endsWith(".yaml"));
    const { code, stdout, stderr } = await maha(["validate", ...files.map((name) => join(ROOT, "models", name))]);
    expect([code, stderr, stdout.match(/: valid /g).length]).toEqual([0, "", files.length]);
  });

  test("goes on past a bad or missing file, and exits 2", () => {
    const { folder, file } = scratch();
    file("bad.yaml", BAD);
    file("odd.yaml", ODD);
    const { code, stdout, stderr } = mahaProcess(["validate", "bad.yaml", "none.yaml", "odd.yaml"], "", {
      cwd: folder,
    });
    expect([code, stdout]).toEqual([
      2,
      "bad.yaml: invalid, 2 errors\nnone.yaml: invalid, 1 error\nodd.yaml: valid smpl, 1 warning\n",
    ]);
    expect(stderr).toContain("bad.yaml:2:13: error: row 2 of A has 1 entry, but needs 2\n  2 | A: [[1, 2], [3]]\n");
    expect(stderr).toContain("cannot read none.yaml");
  });

  test("loads the full YAML parser from the bundle when it has to", () => {
    expect(mahaProcess(["validate"], `%TAG ! tag:\n---\n${GOOD}`).stdout).toBe("<stdin>: valid smpl\n");
  });

  test("gives places and codes as JSON", async () => {
    const { code, json } = await maha(["validate", "--format", "json"], BAD);
    const diagnostics = [
      { severity: "error", code: "ROW_LENGTH", line: 2, column: 13 },
      { code: "UNKNOWN_KEY", line: 3, column: 1, hint: 'did you mean "name"?' },
    ];
    expect([code, json]).toMatchObject([2, { valid: false, files: [{ file: "<stdin>", valid: false, diagnostics }] }]);
  });

  test("fails on a warning only with --strict", async () => {
    const calls = [maha(["validate"], ODD), maha(["validate", "--strict"], ODD), maha(["validate", "--strict"], GOOD)];
    expect((await Promise.all(calls)).map(({ code }) => code)).toEqual([0, 1, 0]);
  });

  test("checks the model at the values of --set, whose names must exist", async () => {
    const circuit = await maha(["validate", "--set", "t=1"], "kind: smpl\nparameters: {t: 0}\nA0: t");
    const unknown = await maha(["validate", "--set", "tt=1"], GOOD);
    expect([circuit.code, unknown.code]).toEqual([2, 2]);
    expect(circuit.stderr + unknown.stderr).toMatch(/positive weight.*no parameter "tt"/s);
  });
});

describe("init", () => {
  test.each(["mpa", "nfa", "smpl", "MAHA"])("%s is clean, and the commands that it suggests work", async (kind) => {
    const { stdout: text } = await maha(["init", kind]);
    const { stdout: json } = await maha(["init", kind, "--format", "json"]);
    for (const model of [text, json]) {
      expect(await maha(["validate"], model)).toMatchObject({
        stdout: `<stdin>: valid ${kind.toLowerCase()}\n`,
        stderr: "",
      });
    }
    const calls = [...text.matchAll(/maha (\w+) FILE(.*)/g)];
    expect(calls).toHaveLength(2);
    for (const [, command, flags] of calls) {
      const { code, stdout, stderr } = await maha([command, "-", ...flags.split(" ").filter(Boolean)], text);
      expect([code, /blocked|rejected/.test(stdout)], stderr).toEqual([0, false]);
    }
  });

  test("never overwrites a file", async () => {
    const path = scratch().file("line.yaml");
    expect((await maha(["init", "smpl", "-o", path])).code).toBe(0);
    expect(await maha(["init", "mpa", "-o", path])).toMatchObject({ code: 2, stderr: expect.stringMatching(/exists/) });
    expect(readFileSync(path, "utf8")).toContain("kind: smpl");
  });

  test("names the kinds when it is given another", async () => {
    expect(await maha(["init", "petri"])).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/mpa, nfa, smpl, maha/),
    });
  });
});
