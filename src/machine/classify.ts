import type { Term } from "../expression/term";
import { Value } from "../numbers/value";
import { asShifted } from "./linear";
import type { Fn, Machine, Test } from "./machine";

/** From the narrowest class to the widest. */
const SHAPES = ["linear", "max-min-plus", "scaling"] as const;
export type Shape = (typeof SHAPES)[number];

export const widest = (shapes: readonly Shape[]): Shape =>
  SHAPES.findLast((shape) => shapes.includes(shape)) ?? "linear";

/** The narrowest class that `term` is written in. */
export function shapeOfTerm(term: Term): Shape {
  if ("index" in term) return "linear";
  if (term.op === "constant") return term.value.isEpsilon ? "linear" : term.value.isTop ? "max-min-plus" : "scaling";
  if (term.op === "max") return widest(term.args.map(shapeOfTerm));
  if (term.op === "min") return widest(["max-min-plus", ...term.args.map(shapeOfTerm)]);
  const shifted = asShifted(term);
  return !shifted ? "scaling" : shifted[1].isEpsilon ? "linear" : shapeOfTerm(shifted[0]);
}

export const shapeOf = (fn: Fn): Shape =>
  fn.kind === "program" ? widest(fn.terms.map(shapeOfTerm)) : fn.terms.length === 1 ? "linear" : "max-min-plus";

const isInfinite = (term: Term) => term.op === "constant" && !term.value.isFinite;

export const isNumericComparison = (test: Test): boolean =>
  test.op === "compare" && !isInfinite(test.left) && !isInfinite(test.right);

/** Whether some condition, a controller's included, depends on more than which values are ε, finite or ⊤. */
export const comparesNumbers = (machine: Machine): boolean =>
  !machine.automaton && machine.parts().tests.some(isNumericComparison);

/**
 * How far a quantity moves when all times move by 1: 1 for a time and 0 for a duration. One that is never finite
 * fits `any`; undefined means that there is no such number.
 */
type Degree = Value | "any" | undefined;

function common(degrees: readonly Degree[]): Degree {
  const definite = degrees.filter((degree) => degree !== "any");
  if (definite.length === 0) return "any";
  const [first] = definite;
  return definite.every((degree) => degree && first?.equals(degree)) ? first : undefined;
}

/**
 * Whether the free inputs move with the state in a shift, or stay as they are; or, by input, the values at which
 * they stay. Controlled inputs always move.
 */
export type FreeInputs = "times" | "durations" | readonly Value[];

export class Degrees {
  constructor(
    readonly machine: Machine,
    readonly free: FreeInputs,
  ) {}

  ofInput(input: number): Degree {
    if (this.free === "times" || this.machine.controlled.includes(input)) return Value.ONE;
    return this.free === "durations" || this.free[input].isFinite ? Value.ZERO : "any";
  }

  ofTerm(term: Term): Degree {
    if ("index" in term) return term.op === "input" ? this.ofInput(term.index) : Value.ONE;
    if (term.op === "constant") return term.value.isFinite ? Value.ZERO : "any";
    if (term.op === "scale") {
      const degree = term.factor.sign === 0 ? Value.ZERO : this.ofTerm(term.arg);
      return degree instanceof Value ? degree.times(term.factor) : degree;
    }
    const parts = term.args.map((arg) => this.ofTerm(arg));
    if (term.op !== "sum") return common(parts);
    if (parts.includes("any")) return "any";
    return parts.includes(undefined) ? undefined : (parts as Value[]).reduce((sum, part) => sum.plus(part));
  }

  ofRows(fn: Fn): Degree[] {
    if (fn.kind === "program") return fn.terms.map((term) => this.ofTerm(term));
    const rows = new Array<Degree>(fn.rows).fill("any");
    for (const { state } of fn.terms) for (const row of state.to) rows[row] = Value.ONE;
    for (const { input } of fn.terms) {
      for (const [arc, row] of input.to.entries()) rows[row] = common([rows[row], this.ofInput(input.from[arc])]);
    }
    return rows;
  }

  keeps(test: Test): boolean {
    return test.op !== "compare" || common([this.ofTerm(test.left), this.ofTerm(test.right)]) !== undefined;
  }
}

export const isTime = (degree: Degree): boolean => degree === "any" || degree?.equals(Value.ONE) === true;

/** Whether adding one amount to every time adds it to every later time and changes no decision. Outputs aside. */
export function commutesWithShift(machine: Machine, free: FreeInputs = "times"): boolean {
  if (machine.automaton) return true;
  const { updates, resets, tests, settings } = machine.parts();
  const degrees = new Degrees(machine, free);
  return (
    [...new Set([...updates, ...resets])].every((fn) => degrees.ofRows(fn).every(isTime)) &&
    tests.every((test) => degrees.keeps(test)) &&
    settings.every((term) => isTime(degrees.ofTerm(term)))
  );
}

/** By output: how far it moves, in every mode, when all times move by 1; undefined if there is no such number. */
export function outputDegrees(machine: Machine, free: FreeInputs = "times"): (Value | undefined)[] {
  if (machine.automaton) return [Value.ONE];
  const degrees = new Degrees(machine, free);
  const byMode = [...new Set(machine.parts().outputs)].map((fn) => degrees.ofRows(fn));
  return machine.outputs.map((_, output) => {
    const degree = common(byMode.map((rows) => rows[output]));
    return degree === "any" ? Value.ONE : degree;
  });
}

/** `commutesWithShift`, and every output is a time too. */
export const isShiftInvariant = (machine: Machine, free: FreeInputs = "times"): boolean =>
  commutesWithShift(machine, free) && outputDegrees(machine, free).every(isTime);
