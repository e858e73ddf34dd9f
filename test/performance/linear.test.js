import { describe, expect, test } from "vitest";
import { Random } from "../support/generate.js";
import {
  compare,
  divide,
  EPS,
  finite,
  fraction,
  max,
  minus,
  plus,
  text,
  times,
  ZERO,
} from "../support/oracle/numbers.js";
import { asJson, exact } from "../support/oracle.js";
import { analyze } from "./checks.js";

const whole = (count) => fraction(BigInt(count));
const indices = (list) => list.map((_, i) => i);
const apply = (a, x) => a.map((row) => max(row.map((entry, j) => plus(entry, x[j]))));
const product = (a, b) => a.map((row) => indices(b).map((j) => max(row.map((entry, k) => plus(entry, b[k][j])))));
const identity = (a) => a.map((row, i) => row.map((_, j) => (i === j ? ZERO : EPS)));
const textOf = ({ fraction, lower }) => fraction ?? (lower === "-Infinity" ? EPS : undefined);

/** Karp (1978): the largest cycle mean among the nodes `within`. */
function karp(matrix, within = indices(matrix)) {
  const a = within.map((i) => within.map((j) => matrix[i][j]));
  const walks = [a.map(() => ZERO)];
  for (const _ of a) walks.push(apply(a, walks.at(-1)));
  const n = a.length;
  const means = (node) =>
    indices(a)
      .filter((k) => finite(walks[k][node]))
      .map((k) => divide(minus(walks[n][node], walks[k][node]), whole(n - k)));
  return max(indices(a).flatMap((node) => (finite(walks[n][node]) ? [means(node).sort(compare)[0]] : [])));
}

/** `reach[i][j]` is finite if a path leads from j to i. */
const reachOf = (a) =>
  a.reduce(
    (star) =>
      product(
        star,
        a.map((row, i) => row.with(i, ZERO)),
      ),
    identity(a),
  );

function randomMatrix(random, size) {
  const density = random.pick([0.25, 0.4, 0.8]);
  const entry = () => (random.chance(density) ? fraction(BigInt(random.int(-6, 12)), random.pick([1n, 1n, 2n])) : EPS);
  return Array.from({ length: size }, () => Array.from({ length: size }, entry));
}

const spelt = (matrix) => matrix.map((row) => row.map(text));

/** The least cyclicity and transient, by trying; undefined if there is none of a modest size. */
function powersOf(a, eigenvalue) {
  const powers = [identity(a)];
  const normal = a.map((row) => row.map((entry) => minus(entry, eigenvalue)));
  const seen = new Map();
  for (let k = 0; k < 400; k++) {
    const key = JSON.stringify(spelt(powers[k]));
    if (seen.has(key)) return { cyclicity: k - seen.get(key), transient: seen.get(key) };
    seen.set(key, k);
    powers.push(product(powers[k], normal));
  }
  return undefined;
}

test("a matrix has Karp's cycle times, on the part that its start reaches and its output sees", async () => {
  const random = new Random(1);
  for (let round = 0; round < 120; round++) {
    const a = randomMatrix(random, random.int(1, 5));
    const [start, seen] = [0, 1].map(() => a.map(() => (random.chance(0.6) ? ZERO : EPS)));
    const model = { kind: "smpl", A: spelt(a), C: spelt([seen]), initial: { state: start.map(text) } };
    const { worst, periodic } = (await analyze(model, "--only", "worst,periodic")).json;
    const reach = reachOf(a);
    const live = apply(reach, start);
    const before = (ends) => indices(a).filter((j) => finite(live[j]) && ends.some((i) => finite(reach[i][j])));
    const rate = karp(a, before(indices(a).filter((i) => finite(seen[i]))));
    expect([textOf(worst), textOf(periodic)]).toEqual([text(rate), text(rate)]);
    expect(periodic.perState.map(textOf)).toEqual(indices(a).map((i) => text(karp(a, before([i])))));
  }
});

test("a repeated word has the eigenvector, cyclicity and transient of its matrix product", async () => {
  const random = new Random(2);
  let repeating = 0;
  for (let round = 0; round < 80; round++) {
    const size = random.int(1, 4);
    const modes = { a: randomMatrix(random, size), b: randomMatrix(random, size) };
    const word = random.pick(["a", "ab", "aab", "bb"]);
    const matrix = [...word].reduce((sofar, letter) => product(modes[letter], sofar), identity(modes.a));
    const model = { kind: "smpl", modes: { a: { A: spelt(modes.a) }, b: { A: spelt(modes.b) } } };
    const { periodic } = (await analyze(model, "--only", "periodic", "--cycle", word)).json;
    const eigenvalue = karp(matrix);
    expect(textOf(periodic)).toBe(text(divide(eigenvalue, whole(word.length))));
    if (!finite(eigenvalue)) continue;
    // Every entry is a multiple of 1/24, which a double shows well enough to recover.
    const vector = periodic.eigenvector.map((x) => (x === "-Infinity" ? EPS : exact(`${Math.round(24 * x)}/24`)));
    expect(max(vector)).toEqual(ZERO);
    expect(apply(matrix, vector)).toEqual(vector.map((entry) => plus(entry, eigenvalue)));
    const { cyclicity, transient } = periodic;
    expect({ cyclicity, transient }).toEqual(powersOf(matrix, eigenvalue) ?? {});
    if (cyclicity) repeating++;
  }
  expect(repeating).toBeGreaterThan(30);
});

test("the worst case of a switching system is Karp's figure for the maximum of its matrices", async () => {
  const random = new Random(3);
  for (let round = 0; round < 60; round++) {
    const size = random.int(1, 5);
    const [a, b] = [randomMatrix(random, size), randomMatrix(random, size)];
    const both = a.map((row, i) => row.map((entry, j) => max([entry, b[i][j]])));
    const model = { kind: "smpl", modes: { a: { A: spelt(a) }, b: { A: spelt(b) } } };
    expect(textOf((await analyze(model, "--only", "worst")).json.worst)).toBe(text(karp(both)));
  }
});

test("lags as ratios give the figures of the system with its lags unrolled", async () => {
  const random = new Random(4);
  for (let round = 0; round < 60; round++) {
    const size = random.int(1, 3);
    const arcs = Array.from({ length: random.int(1, 6) }, () =>
      [size - 1, size - 1, 9, 2].map((most) => random.int(0, most)),
    );
    // Cell 3·x + n holds x(k − n).
    const unrolled = Array.from({ length: 3 * size }, (_, i) =>
      Array.from({ length: 3 * size }, (_, j) => (i % 3 > 0 && j === i - 1 ? ZERO : EPS)),
    );
    for (const [from, to, weight, back] of arcs) {
      unrolled[3 * to][3 * from + back] = max([unrolled[3 * to][3 * from + back], whole(weight)]);
    }
    const states = ["x0", "x1", "x2"].slice(0, size);
    const A = { arcs: arcs.map(([from, to, weight, back]) => [states[from], states[to], weight, back + 1]) };
    const { worst } = (await analyze({ kind: "smpl", states, A, rewards: { step: 2 } }, "--only", "worst")).json;
    expect(worst.upper).toBe(asJson(text(times(fraction(1n, 2n), karp(unrolled)))));
  }
});

describe("faults of other tools", () => {
  const periodicOf = async (A) => (await analyze({ kind: "smpl", A })).json.periodic;
  const perState = (periodic) => periodic.perState.map(textOf);

  test("a matrix without circuits has the cycle time ε", async () => {
    expect(await periodicOf(". 5; . .")).toMatchObject({ lower: "-Infinity", upper: "-Infinity", critical: [] });
  });

  test("unequal rates are no error", async () => {
    expect(perState(await periodicOf("1 .; 0 6"))).toEqual(["1", "6"]);
  });

  test("no tolerance hides small weights", async () => {
    expect((await periodicOf("0.002 0.005; 0.001 .")).fraction).toBe("3/1000");
  });

  test("an arc that merely feeds a variable is not critical", async () => {
    const periodic = await periodicOf("5 . .; 1 . 2; . 2 .");
    expect([perState(periodic), periodic.critical]).toEqual([["5", "5", "5"], ["x1"]]);
  });

  test("the circuit shown is the critical one", async () => {
    expect(await periodicOf(". 1 .; 1 . 4; . 2 .")).toMatchObject({
      fraction: "3",
      critical: ["x2", "x3"],
      circuit: [
        { from: "x2", to: "x3", weight: 2 },
        { from: "x3", to: "x2", weight: 4 },
      ],
    });
  });

  test("the star of A0 includes the identity", async () => {
    expect((await analyze({ kind: "smpl", A0: [[-4]], A: [[1]] })).json.worst.fraction).toBe("1");
  });

  test("a transient of 10⁹ steps is found", async () => {
    // The entry (2, 2) of the k-th power is max(−k, −10⁹).
    expect(await periodicOf("0 -500000000; -500000000 -1")).toMatchObject({ cyclicity: 1, transient: 1e9 });
  });

  test.each([
    ["ring", (i, n) => `a ${i + 1} ${((i + 1) % n) + 1} ${i % 2 ? 2 : 5}\n`, "7/2"],
    ["chain", (i, n) => `a ${i + 1} ${Math.min(i + 2, n)} 3\n`, "3"],
  ])("a long %s overflows no stack", async (_, arc, expected) => {
    const n = 50_000;
    const file = `p long ${n} ${n}\n${Array.from({ length: n }, (_, i) => arc(i, n)).join("")}`;
    const { worst, best } = (await analyze(file, "--from", "dimacs", "--only", "worst,best")).json;
    expect([worst.fraction, best.fraction]).toEqual([expected, expected]);
  });
});
