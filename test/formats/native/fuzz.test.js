import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { TEMPLATES } from "../../../src/formats/native/templates";
import { Random } from "../../../src/util/random";
import * as generate from "../../support/generate.js";
import { maha, ROOT } from "../../support/maha.js";
import { mutate } from "../../support/mutate.js";

/** `FUZZ_ROUNDS=50` makes the run fifty times as long. */
const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 1);

const SAMPLES = [
  ...readdirSync(join(ROOT, "models"))
    .filter((name) => name.endsWith(".yaml"))
    .map((name) => readFileSync(join(ROOT, "models", name), "utf8")),
  ...Object.values(TEMPLATES),
  "kind: smpl\nA: [[2. -inf]\n [3. 3.]]\nB: array([[1.], [2.]])\nC: [1, 2; 3, 4];\nA0: |\n  . . % none\n  0 .\n",
  "kind: smpl\nmodes:\n  a: &m\n    A: {arcs: [[p, q, 1, 0], {from: q, to: p, value: 2, lag: 2, name: c}]}\n  b: *m\n",
];

test(
  "a damaged model ends in placed errors, or in a model that can be written, read back and run",
  async () => {
    const [random, models] = [new Random(1), new generate.Random(1)];
    const seen = new Set();
    for (let round = 0; round < 500 * ROUNDS; round++) {
      const sample = round % 3 ? random.pick(SAMPLES) : JSON.stringify(generate.randomModel(models), null, round % 2);
      const text = mutate(sample, random);
      const { code, stderr, json } = await maha(["validate", "--from", "yaml", "--format", "json"], text);
      seen.add(code);
      if (code !== 0) {
        expect([code, json.files[0].diagnostics.some(({ line }) => line > 0)], text + stderr).toEqual([2, true]);
        continue;
      }
      const written = await maha(["convert", "--from", "yaml"], text);
      const run = await maha(["simulate", "--word", ""], written.stdout);
      expect([written.code, (await maha(["validate"], written.stdout)).code], text + written.stdout).toEqual([0, 0]);
      expect(run.code, text + run.stderr).not.toBe(70);
    }
    expect([...seen].sort()).toEqual([0, 2]);
  },
  60_000 * ROUNDS,
);
