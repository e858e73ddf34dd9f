import { describe, expect, test } from "vitest";
import { Budget } from "../../src/budget/budget";
import { Value } from "../../src/numbers/value";
import { Solver } from "../../src/solver/smt/solver";
import { solvedValue } from "../../src/solver/smt/symbols";
import { Random } from "../support/generate";
import { askZ3, hasZ3 } from "../support/z3.js";

const UNKNOWNS = 5;
const half = (n) => (n < 0 ? `(- (/ ${-n}.0 2.0))` : `(/ ${n}.0 2.0)`);

/** Each algebra builds the same condition: for the solver, on numbers, and as a text that shares no code with `src`. */
const TEXT = {
  unknown: (i) => `x${i}`,
  constant: half,
  max: (a, b) => `(mx ${a} ${b})`,
  min: (a, b) => `(mn ${a} ${b})`,
  plus: (a, b) => `(+ ${a} ${b})`,
  times: (n, a) => `(* ${half(n)} ${a})`,
  atMost: (a, b) => `(<= ${a} ${b})`,
  not: (a) => `(not ${a})`,
  all: (parts) => `(and true ${parts.join(" ")})`,
  any: (parts) => `(or false ${parts.join(" ")})`,
};

const scriptFor = (condition) => `
  (set-logic QF_LRA)
  (define-fun mx ((a Real) (b Real)) Real (ite (< a b) b a))
  (define-fun mn ((a Real) (b Real)) Real (ite (< a b) a b))
  ${Array.from({ length: UNKNOWNS }, (_, i) => `(declare-const x${i} Real)`).join("")}
  (assert ${condition}) (check-sat)`;

const numbersAt = (values) => ({
  unknown: (i) => values[i],
  constant: (n) => Value.of(n, 2),
  max: (a, b) => a.max(b),
  min: (a, b) => a.min(b),
  plus: (a, b) => a.plus(b),
  times: (n, a) => a.times(Value.of(n, 2)),
  atMost: (a, b) => a.compare(b) <= 0,
  not: (a) => !a,
  all: (parts) => parts.every(Boolean),
  any: (parts) => parts.some(Boolean),
});

function symbolic() {
  const solver = new Solver(new Budget());
  const { domain } = solver.symbols;
  const unknowns = Array.from({ length: UNKNOWNS }, () => solver.symbols.unknown());
  const own = {
    unknown: (i) => unknowns[i],
    constant: (n) => domain.constant(Value.of(n, 2)),
    times: (n, a) => domain.times(Value.of(n, 2))(a),
  };
  return { solver, unknowns, algebra: { ...solver, ...domain, ...own } };
}

/** Without sums and multiples, it stays within difference logic. */
function someExpression(random, depth, hasSums) {
  if (depth === 0 || random.chance(0.3)) {
    const [i, n, isConstant] = [random.int(0, UNKNOWNS - 1), random.int(-6, 6), random.chance(0.1)];
    return (f) => (isConstant ? f.constant(n) : f.plus(f.unknown(i), f.constant(n)));
  }
  const [a, b] = [0, 1].map(() => someExpression(random, depth - 1, hasSums));
  const [op, n] = [random.pick(["max", "min", ...(hasSums ? ["plus", "times"] : [])]), random.int(-4, 4)];
  return (f) => (op === "times" ? f.times(n, a(f)) : f[op](a(f), b(f)));
}

function someCondition(random, hasSums, most) {
  const someAtom = () => {
    const [a, b, isStrict] = [...[0, 1].map(() => someExpression(random, 2, hasSums)), random.chance(0.5)];
    return (f) => (isStrict ? f.not(f.atMost(a(f), b(f))) : f.atMost(a(f), b(f)));
  };
  const clauses = random.several(most >> 1, most, () => random.several(1, 3, someAtom));
  return (f) => f.all(clauses.map((atoms) => f.any(atoms.map((atom) => atom(f)))));
}

const SEEDS = Number(process.env.MAHA_SEEDS ?? 30);

describe.skipIf(!hasZ3).each([
  ["differences", false],
  ["sums", true],
])("against z3, on %s", (_, hasSums) => {
  test("the solver gives the same answers, and its own script does too", () => {
    const [scripts, answers] = [[], []];
    for (let seed = 0; seed < SEEDS; seed++) {
      const condition = someCondition(new Random(seed), hasSums, 16);
      const { solver, unknowns, algebra } = symbolic();
      const solution = solver.solve([condition(algebra)]);
      if (solution) expect(condition(numbersAt(unknowns.map((x) => solvedValue(x, solution))))).toBe(true);
      scripts.push(scriptFor(condition(TEXT)), solver.script([condition(algebra)]));
      answers.push(...new Array(2).fill(solution ? "sat" : "unsat"));
    }
    expect(askZ3(scripts)).toEqual(answers);
    expect(new Set(answers).size).toBe(2);
  });

  test("nothing is above a supremum, and something is near it", () => {
    const [scripts, answers, kinds] = [[], [], new Set()];
    for (let seed = 0; seed < SEEDS; seed++) {
      const random = new Random(seed);
      const condition = someCondition(random, hasSums, 8);
      const [a, b] = [0, 1].map(() => someExpression(random, 1, hasSums));
      const { solver, algebra } = symbolic();
      const optimum = solver.maximize([condition(algebra)], a(algebra), b(algebra));
      if (!optimum) continue;
      const { value, isAttained } = optimum;
      const bound = value.isTop ? "1000000.0" : `(/ (* 2.0 ${half(Number(value.num))}) ${value.den}.0)`;
      const ask = (relation, limit, isPossible) => {
        scripts.push(scriptFor(`(and ${condition(TEXT)} (${relation} (- ${a(TEXT)} ${b(TEXT)}) ${limit}))`));
        answers.push(isPossible ? "sat" : "unsat");
      };
      ask(">", bound, value.isTop);
      ask(">=", bound, value.isTop || isAttained);
      ask(">", `(- ${bound} 0.0001)`, true);
      kinds.add(value.isTop ? "unbounded" : isAttained);
    }
    expect(askZ3(scripts)).toEqual(answers);
    expect(kinds.size).toBe(3);
  });
});
