import { describe, expect, test } from "vitest";
import { analyze, checkEquiv } from "../../src/api";
import { certified, expectAccepted, rejectsValue } from "../support/certificates.js";
import { Random, randomMaha, randomSmpl, someFeatures } from "../support/generate.js";
import { automatonPair, systemPair } from "../support/linear-pairs.js";
import { hasZ3 } from "../support/z3.js";

const [FIRST, COUNT] = [process.env.MAHA_FIRST_SEED ?? 0, process.env.MAHA_SEEDS ?? 12].map(Number);
const SEEDS = Array.from({ length: COUNT }, (_, i) => FIRST + i + 1);
const REQUESTS = [{}, { relation: "at-most" }, { included: true }, { strict: true }, { relation: "language" }];

describe.skipIf(!hasZ3)("certificates of random models", () => {
  test.each([automatonPair, systemPair])("pairs from $name", async (pairOf) => {
    let proved = 0;
    for (const seed of SEEDS) {
      const { result, texts } = await certified(checkEquiv, pairOf(seed), REQUESTS[seed % REQUESTS.length]);
      if (result.verdict === "holds") expectAccepted(texts, `seed ${seed}`);
      else expect(texts).toEqual([]);
      proved += Number(result.verdict === "holds");
    }
    expect(proved).toBeGreaterThan(COUNT / 4);
  });

  test("gates, which fall with each parameter that breaks them", async () => {
    let rejected = 0;
    for (const seed of SEEDS) {
      const random = new Random(seed);
      const features = {
        ...someFeatures(random, 0.3),
        parameters: true,
        scaling: false,
        guards: false,
        top: false,
        oddNames: false,
      };
      const model = random.pick([randomSmpl, randomMaha])(random, { ...features, states: [1, 3] });
      const worstAt = async (set) => (await analyze(JSON.stringify(model), { only: "worst", set })).worst;
      const { fraction, upper } = await worstAt({});
      if (!fraction) continue;
      const { texts } = await certified(analyze, [model], { only: "worst", atMost: fraction });
      expectAccepted(texts, `seed ${seed}`);
      for (const name of Object.keys(model.parameters ?? {})) {
        const { lower } = await worstAt({ [name]: 50 }).catch(() => ({}));
        if (!(lower > upper)) continue;
        expect(rejectsValue(texts, name, 50), `seed ${seed}, ${name}`).toBe(true);
        rejected++;
      }
    }
    expect(rejected).toBeGreaterThan(2);
  });
});
