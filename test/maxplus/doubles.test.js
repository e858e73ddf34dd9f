import { describe, expect, test } from "vitest";
import { DenseKernel } from "../../src/maxplus/dense";
import { EXACT } from "../../src/maxplus/domain";
import { Doubles, exactly, OutOfRange } from "../../src/maxplus/doubles";
import { productIn, starIn } from "../../src/maxplus/product";
import { withShortlist } from "../../src/maxplus/shortlist";
import { sparseProduct } from "../../src/maxplus/sparse";
import { Column } from "../../src/numbers/column";
import { Value } from "../../src/numbers/value";
import { Random } from "../../src/util/random";

const [E, T] = [-Infinity, Infinity];
const times = (a, b) => (a === E || b === E ? E : a + b);
const plainProduct = (rows, x) => rows.map((row) => Math.max(E, ...row.map((a, j) => times(a, x[j]))));

function matrixOf(rows) {
  const arcs = rows.flatMap((row, i) => row.flatMap((a, j) => (a === E ? [] : [[j, i, a]])));
  const [from, to] = [0, 1].map((side) => Int32Array.from(arcs, (arc) => arc[side]));
  return { rows: rows.length, columns: rows[0].length, from, to, weight: Float64Array.from(arcs, (arc) => arc[2]) };
}

const arcsOf = (rows) => ({ ...matrixOf(rows), weight: new Column(matrixOf(rows).weight) });

function applied(product, rows, x) {
  const into = rows.map(() => E);
  product(x, into);
  return into;
}

const PRODUCTS = {
  sparse: (rows) => sparseProduct(matrixOf(rows)),
  "the kernel on whole numbers": (rows) => DenseKernel.create().product(matrixOf(rows), true),
  "the kernel on floats": (rows) => DenseKernel.create().product(matrixOf(rows), false),
  "arc by arc in fractions": (rows) => (x, into) => {
    const result = into.map((entry) => Value.of(entry));
    productIn(
      EXACT,
      arcsOf(rows),
      rows.length,
      x.length,
    )(
      x.map((entry) => Value.of(entry)),
      result,
    );
    for (const [i, value] of result.entries()) into[i] = value.toNumber();
  },
};

describe.each(Object.entries(PRODUCTS))("a product, %s", (_, productOf) => {
  // biome-ignore format: a case to a line
  test.each([
    ["keeps a weight of 0 apart from ε", [[E, 0], [0, E]], [1, 7], [7, 1]],
    ["takes ε + ⊤ for ε", [[E, 4]], [T, 2], [6]],
    ["takes ⊤ + ε for ε", [[T, 4]], [E, 2], [6]],
    ["has no large number for ε", [[E, E], [-1, E]], [E, 5], [E, E]],
  ])("%s", (_name, rows, x, expected) => {
    expect(applied(productOf(rows), rows, x)).toEqual(expected);
  });

  test("equals the definition at the edges of each lane type", () => {
    const random = new Random(1);
    const edges = [3, 2 ** 12, 2 ** 13, 2 ** 15, 2 ** 28, 2 ** 29, 2 ** 31, 2 ** 50];
    const near = (edge, infinities) => () => {
      if (random.chance(0.5)) return random.chance(0.02) ? random.pick(infinities) : E;
      return random.pick([0, edge - 1, 1 - edge, random.between(-3, 3)]) + 0;
    };
    for (let trial = 0; trial < 120; trial++) {
      const weight = near(random.pick(edges) + random.between(0, 1), trial % 4 ? [E] : [T]);
      const [height, width] = [random.pick([1, 5, 33, 70]), random.pick([1, 2, 3, 17])];
      const rows = Array.from({ length: height }, () => Array.from({ length: width }, weight));
      const product = productOf(rows);
      for (const edge of edges) {
        const [entry, base] = [near(edge + random.between(0, 1), [T]), random.pick([0, 1e15, -1e15])];
        const x = Array.from({ length: width }, () => base - Math.abs(entry()) * (random.chance(0.01) ? -1 : 1));
        expect(applied(product, rows, x)).toEqual(plainProduct(rows, x));
      }
    }
  });
});

describe("a short list of arcs", () => {
  /** Steps x, as changed by `disturb`, against the definition, and gives the share of full products. */
  function shareOfFull(rows, steps, disturb = (x) => x) {
    const sparse = sparseProduct(matrixOf(rows));
    let full = 0;
    const product = withShortlist(matrixOf(rows), (x, into) => {
      full++;
      sparse(x, into);
    });
    for (let k = 0, x = rows.map(() => 0); k < steps; k++) {
      const given = disturb(x, k);
      x = applied(product, rows, given);
      expect(String(x)).toBe(String(plainProduct(rows, given)));
    }
    return full / steps;
  }
  const square = (random, entry) => Array.from({ length: 80 }, () => Array.from({ length: 80 }, () => entry(random)));
  const plain = (random) => random.between(-5000, 5000);

  test.each([plain, (random) => random.below(3)])("takes over in a run that settles (%#)", (entry) => {
    expect(shareOfFull(square(new Random(4), entry), 400)).toBeLessThan(0.3);
  });

  test.each([
    ["a nudge", (entry, random) => entry + random.between(-9, 9)],
    ["a jump", (entry, random) => entry + random.between(0, 4000)],
    ["ε", () => E],
    ["⊤", () => T],
    ["a huge entry", (_, random) => random.pick([-1, 1]) * (2 ** 53 - 9999)],
  ])("gives way to %s", (_name, change) => {
    const random = new Random(5);
    const rows = square(random, () => (random.chance(0.2) ? E : plain(random)));
    rows[7].fill(E);
    let settled;
    const disturb = (x, k) => {
      if (k === 20) settled = x;
      if (k <= 20) return x;
      return settled.map((entry) => k + (k > 110 && random.chance(0.01) ? change(entry, random) : entry));
    };
    expect(shareOfFull(rows, 500, disturb)).toBeLessThan(0.9);
  });

  test("keeps an arc whose slack is just short of the drift", () => {
    const rows = Array.from({ length: 80 }, (_, i) => Array.from({ length: 80 }, (_, j) => -Math.abs(i - j) * 4));
    const wobble = (x, k) => x.map((_, j) => (j === k % 80 ? 4 + (k % 2) : 0));
    expect(shareOfFull(rows, 400, (x, k) => wobble(x, k < 32 ? -1 : k))).toBeLessThan(0.3);
  });

  test.each([T, 2 ** 51])("is not used beside a weight of %d", (weight) => {
    const rows = square(new Random(6), plain);
    rows[0][0] = weight;
    expect(shareOfFull(rows, 120, (x) => x.map(() => 0))).toBe(1);
  });
});

test("the star is the least solution", () => {
  const random = new Random(2);
  for (let trial = 0; trial < 200; trial++) {
    const height = Array.from({ length: random.between(1, 7) }, () => random.between(0, 9));
    // Along a potential, no circuit is positive.
    const rows = height.map((i) => height.map((j) => (random.chance(0.3) ? i - j - random.between(0, 2) : E)));
    const x = height.map(() => random.pick([E, E, 0, 4, -3, T]));
    let expected = x;
    for (const _ of height) expected = plainProduct(rows, expected).map((entry, i) => Math.max(entry, x[i]));
    starIn(new Doubles(1n), arcsOf(rows), x.length)(x);
    expect(x).toEqual(expected);
  }
});

test("scaled doubles give the exact result, or say that they cannot", () => {
  const random = new Random(3);
  const texts = ["eps", "top", "0", "0.1", "-2.5", "7", "9007199254740991", "-9007199254740990", "1e-14", "1e400"];
  const factors = [Value.ZERO, Value.of(-1), Value.of(1, 3), Value.of(-7, 2), Value.of(10n ** 20n)];
  for (let trial = 0; trial < 2000; trial++) {
    const [a, b, c] = [0, 1, 2].map(() => Value.parse(random.pick(texts)));
    const [factor, op] = [random.pick(factors), random.pick(["max", "min", "plus"])];
    const compute = (n) => n.toValue(n[op](n.times(factor)(n.plus(n.constant(a), n.constant(b))), n.constant(c)));
    expect(exactly(compute).toFraction()).toBe(compute(EXACT).toFraction());
  }
  expect(() => new Doubles(1n).plus(2 ** 53 - 1, 1)).toThrow(OutOfRange);
});
