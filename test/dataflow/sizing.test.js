import { expect, test } from "vitest";
import { buffers } from "../../src/api/buffers";
import { Random } from "../../src/util/random";
import {
  dataflowXml,
  fractionOf,
  randomDataflow,
  simulatedPeriods,
  slowest,
  tokenByToken,
} from "../support/dataflow.js";

const MOST_TRIALS = 250;

/** All ways to share `size` among `channels`, each with at least its initial tokens. */
function* distributions([channel, ...others], size) {
  if (others.length === 0) {
    if (size >= channel.tokens) yield { [channel.name]: size };
    return;
  }
  for (let own = channel.tokens; own <= size; own++) {
    for (const rest of distributions(others, size - own)) yield { [channel.name]: own, ...rest };
  }
}

/** The front as `size:period`, by trying every distribution; undefined if those are too many. */
function bruteForce(graph, unbounded) {
  const sized = graph.channels.filter(({ source, target }) => source !== target);
  const front = [];
  let best = [1, 0];
  for (let size = 0, trials = 0; fractionOf(best) !== fractionOf(unbounded); size++) {
    const before = best;
    for (const capacities of distributions(sized, size)) {
      if (!tokenByToken(graph, 2, capacities)) continue;
      if (++trials > MOST_TRIALS) return undefined;
      const period = slowest(simulatedPeriods(graph, capacities, 60));
      if (period[0] * best[1] < best[0] * period[1]) best = period;
    }
    if (best !== before) front.push(`${size}:${fractionOf(best)}`);
  }
  return front;
}

test("the front is that of trying every distribution, and each point has its period", async () => {
  const random = new Random(4);
  let longFronts = 0;
  for (let run = 0; run < 40; run++) {
    const graph = randomDataflow(random, { actors: 3, chords: 1, phases: 2, initial: run % 4 === 0 ? 1 : 0 });
    const periods = simulatedPeriods(graph);
    const expected = periods && slowest(periods)[0] > 0 && bruteForce(graph, slowest(periods));
    if (!expected) continue;
    const xml = dataflowXml(graph);
    const { points, complete } = await buffers(xml);
    expect([complete, ...points.map(({ size, fraction }) => `${size}:${fraction}`)], xml).toEqual([true, ...expected]);
    for (const point of points) {
      expect(fractionOf(slowest(simulatedPeriods(graph, point.channels)))).toBe(point.fraction);
      expect(Object.values(point.channels).reduce((a, b) => a + b)).toBe(point.size);
      expect((await buffers(xml, { atMost: `${point.fraction} + 0.001` })).points).toMatchObject([
        { size: point.size, fraction: point.fraction },
      ]);
    }
    if (points.length > 2) longFronts++;
  }
  expect(longFronts).toBeGreaterThan(5);
}, 60_000);
