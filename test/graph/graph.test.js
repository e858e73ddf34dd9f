import { expect, test } from "vitest";
import { graphOf, reachable } from "../../src/graph/graph";
import { range } from "../../src/util/lists";
import { Random } from "../../src/util/random";

test("the reachable nodes are the least set that holds the starts and is closed under the arcs", () => {
  const random = new Random(1);
  for (let round = 0; round < 300; round++) {
    const nodes = random.between(1, 12);
    const someNodes = (count) => Int32Array.from(range(count), () => random.below(nodes));
    const arcs = random.below(2 * nodes);
    const [from, to, starts] = [arcs, arcs, random.below(3)].map(someNodes);
    const closed = new Set(starts);
    for (const _ of range(nodes)) for (const [arc, node] of from.entries()) if (closed.has(node)) closed.add(to[arc]);
    expect([...reachable(graphOf(nodes, from, to), starts)]).toEqual(range(nodes).map((node) => +closed.has(node)));
  }
});
