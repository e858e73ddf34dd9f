import { describe, expect, test } from "vitest";
import { Budget } from "../../../src/budget/budget";
import { findPositiveCircuit } from "../../../src/graph/cycles/positive";
import { CycleRatios, largestCycleRatio } from "../../../src/graph/cycles/ratios";
import { Column } from "../../../src/numbers/column";
import { Value } from "../../../src/numbers/value";
import { range } from "../../../src/util/lists";
import { Random } from "../../../src/util/random";

const graphFrom = (nodes, arcs) => ({
  nodes,
  from: Int32Array.from(arcs, (arc) => arc.from),
  to: Int32Array.from(arcs, (arc) => arc.to),
  weight: Column.of(arcs.map((arc) => arc.weight)),
  transit: Column.of(arcs.map((arc) => arc.transit)),
});

/** Every circuit that passes no node twice, as the numbers of its arcs. */
function circuitsOf(nodes, arcs) {
  const found = [];
  const extend = (start, node, path) => {
    for (const [i, { from, to }] of arcs.entries()) {
      if (from !== node) continue;
      if (to === start) found.push([...path, i]);
      else if (to > start && !path.some((j) => arcs[j].to === to)) extend(start, to, [...path, i]);
    }
  };
  for (const start of range(nodes)) extend(start, start, []);
  return found;
}

function ratioOf(circuit, arcs) {
  const sum = (key) => circuit.reduce((total, i) => total.plus(arcs[i][key]), Value.ZERO);
  if (sum("transit").sign > 0) return sum("weight").dividedBy(sum("transit"));
  return sum("weight").sign > 0 ? Value.TOP : Value.EPSILON;
}

const small = (random) => Value.of(random.between(-6, 6));
const positive = (random) => Value.of(random.between(1, 3));
const FAMILIES = {
  "small numbers": [small, positive],
  "many ties": [(random) => Value.of(random.below(2)), () => Value.ONE],
  "transit times of 0": [(random) => Value.of(random.between(-6, 2)), (random) => Value.of(random.below(2))],
  fractions: [(random) => Value.of(random.between(-9, 9), random.between(1, 7)), (r) => Value.of(r.below(5), 3)],
  "transit times near 10⁹": [(r) => Value.of(1e9 + r.below(3)), (random) => Value.of(1e9 - random.below(3))],
  "weights around 2⁵³": [(random) => Value.of(2n ** BigInt(random.between(50, 53)) + small(random).num), positive],
  "differences that doubles lose": [(random) => Value.of(10n ** 30n + small(random).num), () => Value.ONE],
  "huge weights that take no time": [(r) => Value.of(10n ** 17n * small(r).num + 1n), () => Value.ZERO],
  "weights past the doubles": [(random) => Value.of(10n ** 400n * small(random).num + small(random).num), positive],
};

describe.each(Object.entries(FAMILIES))("with %s", (_, [weight, transit]) => {
  test("ratios, circuits, potentials and critical arcs agree with a list of all circuits", () => {
    const random = new Random(1);
    for (let round = 0; round < 150; round++) {
      const nodes = random.between(1, 6);
      const arcs = range(random.below(13)).map(() => ({
        from: random.below(nodes),
        to: random.below(nodes),
        weight: weight(random),
        transit: transit(random),
      }));
      const ratios = new CycleRatios(graphFrom(nodes, arcs), new Budget());
      for (const component of range(ratios.count)) checkComponent(ratios, component, nodes, arcs);
      if (ratios.ratio(ratios.largest()).isFinite) checkEigenvector(ratios, nodes, arcs);
    }
  });
});

const brings = (arc, potential, ratio) => potential(arc.from).plus(arc.weight).minus(ratio.times(arc.transit));

function checkComponent(ratios, component, nodes, arcs) {
  const inside = (node) => ratios.component[node] === component;
  const circuits = circuitsOf(nodes, arcs).filter(([first]) => inside(arcs[first].from));
  const ratio = circuits.reduce((best, circuit) => best.max(ratioOf(circuit, arcs)), Value.EPSILON);
  expect(ratios.ratio(component)).toEqual(ratio);
  expect(ratios.ratio(ratios.largest()).compare(ratio)).toBeGreaterThanOrEqual(0);
  const circuit = [...ratios.circuit(component)];
  expect(ratioOf(circuit, arcs)).toEqual(ratio);
  expect(circuit.every((arc, i) => arcs[arc].to === arcs[circuit[(i + 1) % circuit.length]].from)).toBe(true);
  if (!ratio.isFinite) return;
  const potential = (node) => ratios.potential(node);
  const own = arcs.filter(({ from, to }) => inside(from) && inside(to));
  expect(own.filter((arc) => brings(arc, potential, ratio).compare(potential(arc.to)) > 0)).toEqual([]);
  if (own.some((arc) => arc.transit.sign === 0)) return;
  const critical = new Set(circuits.filter((each) => ratioOf(each, arcs).equals(ratio)).flat());
  expect(new Set(ratios.criticalArcs((each) => each === component))).toEqual(critical);
}

function checkEigenvector(ratios, nodes, arcs) {
  const vector = ratios.eigenvector(ratios.largest(), new Budget());
  const ratio = ratios.ratio(ratios.largest());
  const image = range(nodes).map(() => Value.EPSILON);
  for (const arc of arcs) image[arc.to] = image[arc.to].max(brings(arc, vector, ratio));
  expect(image).toEqual(range(nodes).map(vector));
  expect(image.some((value) => value.isFinite)).toBe(true);
}

describe("work stays in proportion to the arcs", () => {
  const SIZE = 20_000;
  const link = (from, to, weight) => ({ from, to, weight: Value.of(weight), transit: Value.ONE });
  const line = (arcsAt) => range(SIZE - 1).flatMap(arcsAt);
  test.each([
    ["a ring", [...line((i) => link(i, i + 1, 2)), link(SIZE - 1, 0, SIZE + 2)], "3"],
    ["a chain with loops", line((i) => [link(i, i + 1, 0), link(i, i, i)]), `${SIZE - 2}`],
    ["a two-way chain with loops", line((i) => [link(i, i + 1, 0), link(i + 1, i, 0), link(i, i, i)]), `${SIZE - 2}`],
    [
      "a two-way ring whose better direction is hidden",
      [...line((i) => [link(i, i + 1, 1), link(i + 1, i, 0)]), link(SIZE - 1, 0, -3 * SIZE), link(0, SIZE - 1, SIZE)],
      "1",
    ],
  ])("on %s", (_, arcs, expected) => {
    const budget = new Budget().share(40 * arcs.length);
    expect(largestCycleRatio(graphFrom(SIZE, arcs), budget).ratio.toFraction()).toBe(expected);
  });
});

test("a circuit of positive weight is found exactly when enumeration finds one, with ε and ⊤ too", () => {
  const outcomes = new Set();
  for (const seed of range(400)) {
    const random = new Random(seed);
    const nodes = random.between(1, 5);
    const someWeight = () =>
      random.chance(0.15) ? random.pick([Value.EPSILON, Value.TOP]) : Value.of(random.between(-9, 4), 3);
    const arcs = range(random.below(9)).map(() => ({
      from: random.below(nodes),
      to: random.below(nodes),
      weight: someWeight(),
      transit: Value.ZERO,
    }));
    const positives = circuitsOf(nodes, arcs)
      .filter((circuit) => ratioOf(circuit, arcs).isTop)
      .map((circuit) => circuit.map((i) => arcs[i].from));
    const found = findPositiveCircuit(nodes, graphFrom(nodes, arcs));
    expect(positives.length > 0 ? positives : [undefined], `seed ${seed}`).toContainEqual(found);
    outcomes.add(found === undefined);
  }
  expect(outcomes.size).toBe(2);
});
