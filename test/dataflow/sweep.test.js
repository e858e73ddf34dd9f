import { expect, test } from "vitest";
import { analyze } from "../../src/api/analyze";
import { Budget } from "../../src/budget/budget";
import { dataflowOf } from "../../src/dataflow/registry";
import { sweptCycleRatio } from "../../src/dataflow/sweep";
import { Unfolding } from "../../src/dataflow/unfold";
import { largestCycleRatio } from "../../src/graph/cycles/ratios";
import { Value } from "../../src/numbers/value";
import { Random } from "../../src/util/random";
import { sdfXml } from "../formats/samples.js";
import { dataflowXml, randomCapacities, randomDataflow, tokenByToken } from "../support/dataflow.js";
import { modelOf } from "../support/maha.js";

test("sweeps find the ratio that policy iteration does, and a circuit that has it", async () => {
  const random = new Random(5);
  let swept = 0;
  for (let run = 0; run < 200; run++) {
    const written = randomDataflow(random, { actors: 6, repetitions: 8, chords: 4 });
    const capacities = randomCapacities(random, written);
    if (!tokenByToken(written, 1, capacities)) continue;
    const model = await modelOf(dataflowXml(written), { buffer: new Map(Object.entries(capacities)) }, "g.xml");
    const { graph } = dataflowOf(model);
    const unfolding = new Unfolding(graph, graph.repetitions, new Budget());
    const { ratio, circuit } = sweptCycleRatio(unfolding, Value.ZERO, new Budget());
    const total = (column) => circuit.reduce((sum, arc) => sum.plus(column.at(arc)), Value.ZERO);
    expect(`${ratio}`).toBe(`${largestCycleRatio(unfolding, new Budget()).ratio}`);
    expect(`${total(unfolding.weight)}`).toBe(`${ratio.times(total(unfolding.transit))}`);
    expect(circuit.filter((arc, i) => unfolding.from[arc] !== unfolding.to[circuit.at(i - 1)])).toEqual([]);
    swept++;
  }
  expect(swept).toBeGreaterThan(40);
});

test("times that doubles would round stay exact", async () => {
  const xml = sdfXml({ a: "9007199254740993", b: "1/3" }, [["ab", "a", 1, "b", 1]]);
  expect((await analyze(xml, { buffer: { ab: 2 } })).worst.fraction).toBe("13510798882111490/3");
});
