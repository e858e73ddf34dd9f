import { expect, test } from "vitest";
import { Call } from "../../src/api/call";
import { requestOf, VERIFY } from "../../src/api/verify/request";
import { Budget } from "../../src/budget/budget";
import { TRUE } from "../../src/expression/ast";
import { Value } from "../../src/numbers/value";
import { problemOf } from "../../src/verify/problem";
import { backwardLevel } from "../../src/verify/zones/backward";
import { boundBackwards } from "../../src/verify/zones/bound";
import { LOCATIONS_ONLY } from "../../src/verify/zones/levels";
import { Random } from "../support/generate.js";

const [FIRST, SEEDS] = [process.env.MAHA_FIRST_SEED ?? 0, process.env.MAHA_SEEDS ?? 40].map(Number);
const NAMES = ["x", "y", "z"];
const LONGEST_WORD = 5;

/** By letter and variable, the terms of a maximum: a variable or the arrival, a delay, and whether it is disturbed. */
function someTerms(random, hasArrival, isDisturbed) {
  const term = (from) => [from, random.int(0, 8) / 2, isDisturbed && random.int(0, 2) === 0];
  const row = () => Array.from({ length: random.int(2, 4) }, () => term(random.int(0, hasArrival ? 3 : 2)));
  return ["a", "b"].map(() => NAMES.map(row));
}

function documentOf(terms, start) {
  const text = ([from, delay, isDisturbed]) => `${NAMES[from] ?? "u"} + ${delay}${isDisturbed ? " + d" : ""}`;
  const [a, b] = terms.map((rows) => ({
    next: Object.fromEntries(rows.map((row, i) => [NAMES[i], `max(${row.map(text).join(", ")})`])),
  }));
  const [inputs, assume] = [{ u: {}, d: { range: [0, 1] } }, { waits: "u >= lag(x, 1) - 1" }];
  return { kind: "smpl", states: NAMES, inputs, initial: { state: start }, modes: { a, b }, assume };
}

/** The greatest x − y on short runs whose inputs are at their extremes. */
function greatest(terms, state, inputs, left = LONGEST_WORD) {
  const later = (rows, [wait, d]) => {
    const times = [...state, state[0] - 1 + wait];
    return rows.map((row) => Math.max(...row.map(([from, delay, is]) => times[from] + delay + (is ? d : 0))));
  };
  const all = left > 0 ? terms.flatMap((rows) => inputs.map((input) => later(rows, input))) : [];
  return Math.max(state[0] - state[1], ...all.map((next) => greatest(terms, next, inputs, left - 1)));
}

/** The least bound of x − y that each of the two backward methods proves by itself. */
function boundsOf(document, reached) {
  const call = new Call({ range: "x - y" }, VERIFY);
  const { setting, ranges } = requestOf(call.open(document)[0].model, call.options, new Budget());
  const problem = problemOf(setting, (monitor) => monitor.formula({ op: "eventually", arg: TRUE }, 0));
  const termIn = (mode) => problem.monitor.term(ranges[0].expr, mode);
  return [backwardLevel(problem.monitor), LOCATIONS_ONLY].map((level) => {
    let least = Value.TOP;
    const estimate = { reached, see: () => false, limit: (bound) => (least = least.min(bound)) };
    new Budget().within(1e6, (share) => boundBackwards(problem, termIn, Value.ONE, level, share, estimate));
    return least.toNumber();
  });
}

test("paths that are followed backwards give bounds that no run passes, and often reaches", () => {
  const tight = [0, 0];
  for (let seed = FIRST; seed < FIRST + SEEDS; seed++) {
    const random = new Random(seed);
    const [hasArrival, isDisturbed] = [seed % 2 === 0, seed % 3 === 0];
    const [terms, start] = [someTerms(random, hasArrival, isDisturbed), NAMES.map(() => random.int(0, 3))];
    const inputs = (hasArrival ? [0, 100] : [0]).flatMap((wait) => (isDisturbed ? [0, 1] : [0]).map((d) => [wait, d]));
    const worst = greatest(terms, start, inputs);
    for (const [i, bound] of boundsOf(documentOf(terms, start), Value.of(start[0] - start[1])).entries()) {
      expect(bound, `seed ${seed}, method ${i}`).toBeGreaterThanOrEqual(worst);
      if (bound === worst) tight[i]++;
    }
  }
  expect(tight[0]).toBeGreaterThan(SEEDS / 4);
  expect(tight[1]).toBeGreaterThan(SEEDS / 10);
});
