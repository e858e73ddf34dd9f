import { expect, test } from "vitest";
import { Distances } from "../../src/graph/distances";
import { graphOf } from "../../src/graph/graph";
import { range } from "../../src/util/lists";
import { Random } from "../../src/util/random";

const NODES = 40;

// Costs on both sides of the sizes at which the buckets wrap around, and at which a heap takes over.
test.each([1, 31, 32, 64, 1000, 16_383, 16_384])("distances are those of Bellman and Ford, costs to %i", (most) => {
  const random = new Random(most);
  const [from, to] = range(2).map(() => Int32Array.from(range(90), () => random.below(NODES)));
  const cost = range(90).map(() => (random.chance(0.3) ? most : random.between(0, most)));
  const graph = graphOf(NODES, from, to);
  const distances = new Distances(
    graph,
    Float64Array.from(graph.order, (arc) => cost[arc]),
    { spend() {} },
  );
  for (const source of range(NODES)) {
    const starts = [source, random.below(NODES)].map((node) => [node, random.between(-1, most + 1)]);
    const expected = range(NODES).map((node) => Math.min(...starts.flatMap(([at, far]) => (at === node ? far : []))));
    for (const _ of range(NODES))
      for (const [arc, each] of cost.entries())
        expected[to[arc]] = Math.min(expected[to[arc]], expected[from[arc]] + each);
    const wanted = random.below(NODES);
    distances.search(starts, [wanted]);
    expect(distances.to[wanted]).toBe(expected[wanted]);
    distances.search(starts);
    expect([...distances.to]).toEqual(expected);
  }
});
