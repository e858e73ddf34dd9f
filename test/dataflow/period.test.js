import { expect, test } from "vitest";
import { Budget } from "../../src/budget/budget";
import { Periods } from "../../src/dataflow/period";
import { Refinement } from "../../src/dataflow/refinement";
import { dataflowOf } from "../../src/dataflow/registry";
import { SelfTimedSchedule } from "../../src/dataflow/schedule";
import { Value } from "../../src/numbers/value";
import { Random } from "../../src/util/random";
import {
  dataflowXml,
  fractionOf,
  randomCapacities,
  randomDataflow,
  simulatedPeriods,
  slowest,
  tokenByToken,
} from "../support/dataflow.js";
import { modelOf } from "../support/maha.js";

const systemOf = async (graph, capacities) =>
  dataflowOf(await modelOf(dataflowXml(graph), { buffer: new Map(Object.entries(capacities)) }, "g.xml"));

test("deadlocks, periods and firing times are those of a token-by-token simulation", async () => {
  const random = new Random(1);
  const seen = { live: 0, dead: 0 };
  for (let run = 0; run < 200; run++) {
    const graph = randomDataflow(random, { initial: run % 3 });
    const capacities = run % 2 === 0 ? {} : randomCapacities(random, graph);
    const about = `${dataflowXml(graph)} ${JSON.stringify(capacities)}`;
    const expected = simulatedPeriods(graph, capacities);
    seen[expected ? "live" : "dead"]++;
    if (!expected) {
      await expect(systemOf(graph, capacities), about).rejects.toThrow(/deadlock/);
      continue;
    }
    const system = await systemOf(graph, capacities);
    const periods = new Periods(system.steady.graph, system.components, true).narrow(new Budget(), true);
    const texts = periods.byActor().map(({ lower, upper }) => [lower.toFraction(), upper.toFraction()]);
    expect(texts, about).toEqual(expected.map((period) => [fractionOf(period), fractionOf(period)]));
    const counts = graph.actors.map(({ initial, firings }) => initial + 3 * firings);
    const { starts, ends } = new SelfTimedSchedule(system.graph, new Budget()).reach(counts);
    const firings = counts.map((count, a) =>
      starts[a].slice(0, count).map((start, i) => [start.toNumber(), ends[a][i].toNumber()]),
    );
    expect(firings, about).toEqual(tokenByToken(graph, 3, capacities).map((own, a) => own.slice(0, counts[a])));
  }
  expect(Math.min(seen.live, seen.dead)).toBeGreaterThan(40);
});

test("each refinement of a periodic schedule bounds the period, and the last one meets it", async () => {
  const random = new Random(2);
  let refined = 0;
  for (let run = 0; run < 150; run++) {
    const graph = randomDataflow(random, { actors: 5, repetitions: 6, phases: 1 + (run % 3) });
    const capacities = randomCapacities(random, graph);
    const expected = simulatedPeriods(graph, capacities);
    if (!expected) continue;
    const period = Value.of(...slowest(expected));
    const parts = (await systemOf(graph, capacities)).components.parts.map((part) => new Refinement(part, false));
    for (const part of parts) {
      const uppers = [];
      while (!part.isExact) {
        part.step(new Budget());
        uppers.push(part.upper);
      }
      expect(uppers.every((upper) => upper.compare(part.circuit.ratio) >= 0)).toBe(true);
      if (uppers.length > 1) refined++;
    }
    const { circuit } = parts.reduce((a, b) => (b.upper.compare(a.upper) > 0 ? b : a));
    expect(circuit.ratio.toFraction(), dataflowXml(graph)).toBe(period.toFraction());
    const hops = [...circuit.route().hops()];
    const lag = hops.reduce((sum, hop) => sum + hop.lag, 0);
    expect(`${hops.reduce((sum, hop) => sum.plus(hop.weight), Value.ZERO)}`).toBe(`${period.times(Value.of(lag))}`);
    expect(hops.filter((hop, i) => hop.lag < 0 || hop.from !== hops.at(i - 1).to)).toEqual([]);
  }
  expect(refined).toBeGreaterThan(10);
});
