// Gives a generated system sets of starts and resets to intervals.

/** The values that the oracle tries for `any`. Each `where` below admits some of them. */
export const GRID = [-2, 0, 1, 3];

function widened(random, pair, states) {
  const given = Array.isArray(pair.state) ? pair.state : states.map((name) => pair.state[name] ?? "eps");
  const free = random.some(states);
  const state = states.map((name, i) => (free.includes(name) ? "any" : given[i]));
  const [a, b] = [free[0], free.at(-1)];
  const where = random.pick([undefined, `${a} >= 1`, `${a} - ${b} <= 2 and ${b} != 0`, `${a} < 0 or ${b} > 2`]);
  return {
    ...pair,
    state: free.length === states.length && random.chance(0.5) ? "any" : state,
    ...(where && { where }),
  };
}

function withInterval(random, edge, states) {
  const [name, other] = [random.pick(states), random.pick(states)];
  const between = random.pick([
    [`${other} + 1`, `${other} + 3`],
    [name, `${other} + 2`],
    ["eps", name],
    [0, 2],
  ]);
  return { ...edge, reset: { ...edge.reset, [name]: { between } } };
}

export function withSets(random, document, { starts = true, intervals = true } = {}) {
  const { states, initial, edges } = document;
  return {
    ...document,
    ...(starts && { initial: [initial].flat().map((pair) => widened(random, pair, states)) }),
    ...(intervals &&
      edges && { edges: edges.map((edge) => (random.chance(0.4) ? withInterval(random, edge, states) : edge)) }),
  };
}
