/** Terms of SMT-LIB as text: truths, and values of the sort `Time`, which has the reals, ε and ⊤. */

import type { Logic } from "../equivalence/runs/rules";
import type { Relation } from "../expression/ast";
import type { Term } from "../expression/term";
import { KIND } from "../invariant/equalities";
import type { Value } from "../numbers/value";
import { application, joinedText, realText } from "../solver/smt/smtlib";

/** A record and not three constructors, since solvers reduce its fields to plain linear arithmetic before they search. */
export const PRELUDE = `(set-logic ALL)
; A Time is eps (minus infinity) if mp.eps? is set, else top (plus infinity) if mp.high? is, else the number mp.real.
(declare-datatypes ((Time 0)) (((mp.time (mp.eps? Bool) (mp.high? Bool) (mp.real Real)))))
(define-fun mp.eps () Time (mp.time true false 0.0))
(define-fun mp.top () Time (mp.time false true 0.0))
(define-fun mp.num ((r Real)) Time (mp.time false false r))
(define-fun mp.top? ((a Time)) Bool (and (not (mp.eps? a)) (mp.high? a)))
(define-fun mp.finite? ((a Time)) Bool (and (not (mp.eps? a)) (not (mp.high? a))))
(define-fun mp.<= ((a Time) (b Time)) Bool
  (or (mp.eps? a) (mp.top? b) (and (mp.finite? a) (mp.finite? b) (<= (mp.real a) (mp.real b)))))
(define-fun mp.< ((a Time) (b Time)) Bool (not (mp.<= b a)))
(define-fun mp.= ((a Time) (b Time)) Bool (and (mp.<= a b) (mp.<= b a)))
(define-fun mp.if ((c Bool) (a Time) (b Time)) Time
  (mp.time (ite c (mp.eps? a) (mp.eps? b)) (ite c (mp.high? a) (mp.high? b)) (ite c (mp.real a) (mp.real b))))
(define-fun mp.max ((a Time) (b Time)) Time
  (mp.time (and (mp.eps? a) (mp.eps? b)) (or (mp.top? a) (mp.top? b)) (ite (mp.<= a b) (mp.real b) (mp.real a))))
(define-fun mp.min ((a Time) (b Time)) Time
  (mp.time (or (mp.eps? a) (mp.eps? b)) (and (mp.high? a) (mp.high? b)) (ite (mp.<= a b) (mp.real a) (mp.real b))))
; In a sum eps absorbs everything, top included. In a product 0 does.
(define-fun mp.plus ((a Time) (b Time)) Time
  (mp.time (or (mp.eps? a) (mp.eps? b)) (or (mp.high? a) (mp.high? b)) (+ (mp.real a) (mp.real b))))
(define-fun mp.neg ((a Time)) Time (mp.time (mp.top? a) (mp.eps? a) (- (mp.real a))))
(define-fun mp.both-above-0? ((a Time) (b Time)) Bool (and (mp.< (mp.num 0.0) a) (mp.< (mp.num 0.0) b)))
(define-fun mp.top-product? ((a Time) (b Time)) Bool
  (and (not (and (mp.finite? a) (mp.finite? b))) (or (mp.both-above-0? a b) (mp.both-above-0? (mp.neg a) (mp.neg b)))))
(define-fun mp.times ((a Time) (b Time)) Time
  (mp.time (mp.top-product? (mp.neg a) b) (mp.top-product? a b) (* (mp.real a) (mp.real b))))
(define-fun mp.div ((a Time) (b Time)) Time (mp.times a (mp.num (/ 1.0 (mp.real b)))))`;

export const [TRUE, FALSE, EPSILON, ZERO] = ["true", "false", "mp.eps", "(mp.num 0.0)"];

function joined(op: "and" | "or", parts: readonly string[]): string {
  const [neutral, absorbing] = op === "and" ? [TRUE, FALSE] : [FALSE, TRUE];
  const rest = new Set(parts.filter((part) => part !== neutral));
  return rest.has(absorbing) ? absorbing : joinedText(op, [...rest]);
}

export const all = (parts: readonly string[]): string => joined("and", parts);
export const any = (parts: readonly string[]): string => joined("or", parts);
export const not = (part: string): string => (part === TRUE ? FALSE : part === FALSE ? TRUE : `(not ${part})`);
export const same = (a: string, b: string): string => application("=", a, b);

export function implies(premise: string, conclusion: string): string {
  if (premise === FALSE || conclusion === TRUE) return TRUE;
  return premise === TRUE ? conclusion : application("=>", premise, conclusion);
}

export const number = (real: string): string => application("mp.num", real);
export const stepText = (step: number): string => `${step}.0`;
export const finite = (time: string): string => application("mp.finite?", time);
export const constant = (value: Value): string =>
  value.isFinite ? number(realText(value)) : value.isEpsilon ? EPSILON : "mp.top";

const OPERATIONS = { max: ["mp.max", EPSILON], min: ["mp.min", "mp.top"], sum: ["mp.plus", ZERO] } as const;

/** As a balanced tree, so that a long row is not nested deeply. */
export function combined(op: keyof typeof OPERATIONS, parts: readonly string[]): string {
  const [head, neutral] = OPERATIONS[op];
  if (parts.length < 2) return parts[0] ?? neutral;
  const middle = parts.length >> 1;
  return application(head, combined(op, parts.slice(0, middle)), combined(op, parts.slice(middle)));
}

export const plus = (a: string, b: string): string => (b === ZERO ? a : combined("sum", [a, b]));
export const shifted = (time: string, by: Value): string => plus(time, constant(by));

export function compared(left: string, relation: Relation, right: string): string {
  if (relation === "!=") return not(compared(left, "==", right));
  if (relation === ">" || relation === ">=") return compared(right, relation === ">" ? "<" : "<=", left);
  return application(relation === "==" ? "mp.=" : `mp.${relation}`, left, right);
}

/** That `time` is of one of `kinds`, which are bits of `KIND`. */
export function ofKinds(time: string, kinds: number): string {
  const tests: Record<number, string> = {
    [KIND.epsilon]: `(mp.eps? ${time})`,
    [KIND.finite]: finite(time),
    [KIND.top]: `(mp.top? ${time})`,
  };
  if (kinds === 0 || kinds === KIND.any) return kinds === 0 ? FALSE : TRUE;
  return tests[kinds] ?? not(tests[KIND.any - kinds]);
}

/** A term of an invariant, whose leaves are `cells`. */
export function termText(term: Term, cells: readonly string[]): string {
  if (term.op === "constant") return constant(term.value);
  if (term.op === "scale") return application("mp.times", constant(term.factor), termText(term.arg, cells));
  if ("index" in term) return cells[term.index];
  return combined(
    term.op,
    term.args.map((arg) => termText(arg, cells)),
  );
}

export const TEXT_LOGIC: Logic<string, string> = {
  all,
  any,
  not,
  finite,
  atMost: (a, b) => compared(a, "<=", b),
  equal: (a, b) => compared(a, "==", b),
  epsilon: (a) => ofKinds(a, KIND.epsilon),
  shift: shifted,
};
