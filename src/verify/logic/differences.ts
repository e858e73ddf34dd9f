/**
 * Rewrites a bound on a difference, a − b ≤ c, as a comparison of times, a ≤ b + c, which zones and difference logic
 * can take. Each rewrite keeps the truth where a or b is ε or ⊤.
 */

import type { Relation } from "../../expression/ast";
import { combineTerms, constantTerm, type Term } from "../../expression/term";
import type { ControlRule, Machine, Move, Test } from "../../machine/machine";
import { Value } from "../../numbers/value";
import { cached } from "../../util/lists";

export const MIRRORED: Record<Relation, Relation> = {
  "<": ">",
  "<=": ">=",
  "==": "==",
  "!=": "!=",
  ">=": "<=",
  ">": "<",
};

const compare = (left: Term, relation: Relation, right: Term): Test => ({ op: "compare", relation, left, right });
const not = (arg: Test): Test => ({ op: "not", arg });
const isSubtracted = (term: Term) => term.op === "scale" && term.factor.sign < 0;

/** `term` as `high` − `low`, if it is a sum in which just one part is subtracted. */
export function asDifference(term: Term): readonly [high: Term, low: Term] | undefined {
  const parts = term.op === "sum" ? term.args : [];
  const [subtracted, ...more] = parts.filter(isSubtracted);
  if (subtracted?.op !== "scale" || more.length > 0) return undefined;
  const factor = subtracted.factor.negated();
  const added = parts.filter((part) => part !== subtracted);
  return [combineTerms("sum", added), factor.equals(Value.ONE) ? subtracted.arg : { ...subtracted, factor }];
}

function bounded(term: Term, relation: Relation, bound: Value): Test {
  if (relation === "!=") return not(bounded(term, "==", bound));
  if (relation === "<" || relation === ">") return not(bounded(term, relation === "<" ? ">=" : "<=", bound));
  if (relation === "==") return { op: "and", args: [bounded(term, "<=", bound), bounded(term, ">=", bound)] };
  if (term.op === "max" || term.op === "min") {
    const op = (term.op === "max") === (relation === "<=") ? "and" : "or";
    return { op, args: term.args.map((arg) => bounded(arg, relation, bound)) };
  }
  if (term.op === "scale" && term.factor.sign !== 0) {
    return bounded(term.arg, term.factor.sign > 0 ? relation : MIRRORED[relation], bound.dividedBy(term.factor));
  }
  const difference = asDifference(term);
  if (!difference) return compare(term, relation, constantTerm(bound));
  const [high, low] = difference;
  const moved = compare(high, relation, combineTerms("sum", [low, constantTerm(bound)]));
  if (relation === "<=") return moved;
  // ε − ε and ⊤ − ⊤ are ε.
  const defined = [compare(high, ">", constantTerm(Value.EPSILON)), compare(low, "<", constantTerm(Value.TOP))];
  return { op: "and", args: [...defined, moved] };
}

const isNumber = (term: Term): term is Term & { op: "constant" } => term.op === "constant" && term.value.isFinite;

export function withoutDifferences(test: Test): Test {
  if ("args" in test) return { op: test.op, args: test.args.map(withoutDifferences) };
  if (test.op === "not") return not(withoutDifferences(test.arg));
  if (test.op !== "compare") return test;
  if (isNumber(test.right)) return bounded(test.left, test.relation, test.right.value);
  return isNumber(test.left) ? bounded(test.right, MIRRORED[test.relation], test.left.value) : test;
}

/** `original` with other values for some keys. Its getters, which may throw, are not run. */
function amended<T extends object>(original: T, changes: Partial<T>): T {
  return Object.create(original, Object.getOwnPropertyDescriptors(changes));
}

const machines = new WeakMap<Machine, Machine>();

/** `machine` with each condition rewritten. Its moves are in the same order. */
export function machineWithoutDifferences(machine: Machine): Machine {
  const moves = new Map<Move, Move>();
  const lists = new Map<readonly unknown[], readonly (Move | ControlRule)[]>();
  const mapped = <T extends Move | ControlRule>(list: readonly T[], change: (item: T) => T) =>
    cached(lists, list, () => list.map(change)) as readonly T[];
  const rewritten = (move: Move): Move =>
    cached(moves, move, () =>
      amended(move, {
        admissible: withoutDifferences(move.admissible),
        guard: withoutDifferences(move.guard),
        invariant: withoutDifferences(move.invariant),
        unless: move.unless.map(rewritten),
      }),
    );
  const { feedback } = machine;
  return cached(machines, machine, () =>
    amended(machine, {
      starts: machine.starts.map((start) => ({ ...start, where: withoutDifferences(start.where) })),
      moves: (mode, letter) => mapped(machine.moves(mode, letter), rewritten),
      feedback:
        feedback && ((...at) => mapped(feedback(...at), (rule) => ({ ...rule, when: withoutDifferences(rule.when) }))),
    }),
  );
}
