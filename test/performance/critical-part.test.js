import { expect, test } from "vitest";
import { analyze } from "../../src/api";
import { Budget } from "../../src/budget/budget";
import { writeNative } from "../../src/formats/write/native";
import { criticalPart } from "../../src/performance/critical-part";
import { written } from "../../src/util/write";
import { Random } from "../support/generate/random.js";
import { modelOf } from "../support/maha.js";

function dimacs(random, nodes, count, { heaviest, longest }) {
  const arc = () =>
    `a ${random.int(1, nodes)} ${random.int(1, nodes)} ${random.int(0, heaviest)} ${random.int(1, longest)}\n`;
  return `p random ${nodes} ${count}\n${Array.from({ length: count }, arc).join("")}`;
}

const worstOf = async (model, only) => {
  const { upper, fraction, critical, method } = (await analyze(model, { only })).worst;
  return { upper, fraction, critical, method };
};

test("the critical part has the worst case and the critical variables of the whole, connected or not", async () => {
  let reduced = 0;
  for (let seed = 0; seed < 300; seed++) {
    const random = new Random(seed);
    const nodes = random.int(2, 30);
    const text = dimacs(random, nodes, random.int(1, 3 * nodes), {
      heaviest: random.pick([2, 50]),
      longest: random.pick([1, 3]),
    });
    const model = await modelOf(text, {}, "graph.d");
    const part = criticalPart(model, new Budget(), 0);
    if (part === model) continue;
    reduced++;
    expect(
      await worstOf(
        written((write) => writeNative(part, "json", write)),
        "worst",
      ),
      text,
    ).toEqual(await worstOf(text, "worst"));
  }
  expect(reduced).toBeGreaterThan(150);
});

test("a large graph has the same worst case alone as beside other figures", async () => {
  const text = dimacs(new Random(1), 12_000, 60_000, { heaviest: 1000, longest: 2 });
  expect(await worstOf(text, "worst")).toEqual(await worstOf(text, ["worst", "best"]));
});
