/** The verdict on a limit for the worst case, with its true reason and what it leaves out. */

import { constantTerm, type Term } from "../expression/term";
import { Degrees } from "../machine/classify";
import type { Fn, Machine } from "../machine/machine";
import { spell } from "../numbers/spelling";
import { Value } from "../numbers/value";
import { range } from "../util/lists";
import { listed, quoted } from "../util/text";
import { ClosedSystem } from "./closed-system";
import { type Bounds, verdictOf } from "./figure";
import { Covers } from "./inputs/cover";
import { withParts } from "./inputs/expand";
import { finiteValueOf } from "./inputs/settings";
import { Problem } from "./problem";
import { schedulesOf } from "./schedule";
import { readsNoState } from "./terms";
import { worstOf } from "./worst";

export interface Gate {
  readonly limit: Value;
  readonly verdict: "holds" | "fails" | "unknown";
  readonly reason: string;
}

const ZERO_OUTPUT: Fn = { kind: "program", rows: 1, terms: [constantTerm(Value.ZERO)], order: [0] };
/** With more inputs at ε than this, they are not tried one by one. */
const MOST_SUSPECTS = 8;
/** The longest chain of variables through which a difference is followed to an output. */
const MOST_COPIES = 4;

/** Whether arbitrarily long words have runs, whatever their outputs; undefined if that stays open. */
function runsGoOn({ effort }: Covers, { machine, inputs }: ClosedSystem): boolean | undefined {
  if (machine.automaton) {
    const { timing } = new Problem(new ClosedSystem(machine, inputs), effort);
    return machine.variables.some((_, variable) => timing.leaderOf(variable) !== -1);
  }
  const parts = { ...machine.parts(), outputs: [ZERO_OUTPUT] };
  const model = { ...machine.model, rewards: undefined };
  const showsZero = withParts(machine, { model, outputs: ["y"], output: () => ZERO_OUTPUT, parts: () => parts });
  const { lower, upper } = worstOf(new Problem(new ClosedSystem(showsZero, inputs), effort));
  return lower.isFinite || (upper.isEpsilon ? false : undefined);
}

/** Inputs at ε such that there is an output once they are finite: one if that is enough, else all. */
function inputsToBlame({ machine, settings, effort }: Covers, length?: number): number[] {
  const suspects = machine.free.filter((input) => settings.values[input].isEpsilon);
  const helps = (raised: readonly number[]) => {
    const values = settings.values.map((value, i) => (raised.includes(i) ? finiteValueOf(machine.inputs[i]) : value));
    const problem = new Problem(new Covers(machine, { ...settings, values }, effort).of("worst").system, effort);
    return !(length === undefined ? worstOf(problem) : schedulesOf([{ problem, sign: 1 }], length)[0]).lower.isEpsilon;
  };
  if (suspects.length === 0 || !helps(suspects)) return [];
  return (
    suspects
      .slice(0, MOST_SUSPECTS)
      .map((input) => [input])
      .find(helps) ?? suspects
  );
}

function whyEpsilon(covers: Covers, length?: number): string {
  const { effort, machine } = covers;
  const { system, isComplete } = covers.of("worst");
  const goOn = length === undefined ? effort.attempt(Infinity, () => runsGoOn(covers, system)) : undefined;
  const blamed = effort.attempt(Infinity, () => inputsToBlame(covers, length)) ?? [];
  const names = listed(blamed.map((input) => quoted(machine.inputs[input].name)));
  if (goOn && names) return `${names}, held at ε, ${blamed.length > 1 ? "wipe" : "wipes"} the output out`;
  const held = names && ` while ${names} ${blamed.length > 1 ? "are" : "is"} held at ε`;
  if (length !== undefined) return `no word of this length is accepted${held}`;
  if (goOn) return "runs go on, but their output ends up ε";
  return goOn === false && isComplete ? `no run goes on${held}` : `no long run has an output above ε${held}`;
}

/** `worst` is a makespan if there is a `length`. */
export const gateOf = (worst: Bounds, limit: Value, covers: Covers, length?: number): Gate =>
  worst.upper.isEpsilon ? { limit, verdict: "fails", reason: whyEpsilon(covers, length) } : gateOfBounds(worst, limit);

export function gateOfMix(worst: Bounds, limit: Value, { isCyclic }: { isCyclic: boolean }): Gate {
  const reason = `no order of this mix ${isCyclic ? "can be repeated for ever" : "is accepted"}`;
  return worst.upper.isEpsilon ? { limit, verdict: "fails", reason } : gateOfBounds(worst, limit);
}

/** For a worst case that may be above ε. */
export function gateOfBounds(worst: Bounds, limit: Value): Gate {
  const verdict = verdictOf(worst, limit);
  const reasons = {
    holds: `the worst case is at most ${spell(limit)}`,
    fails: `the worst case is above ${spell(limit)}`,
    unknown: `the bounds on the worst case do not settle ${spell(limit)}`,
  };
  return { limit, verdict, reason: reasons[verdict] };
}

/** Degrees for which a variable that is always set to a difference of times is no time itself. */
class DegreesWithDifferences extends Degrees {
  differences = new Set<number>();

  override ofTerm(term: Term): ReturnType<Degrees["ofTerm"]> {
    const isVariable = term.op === "state" || term.op === "next";
    return isVariable && this.differences.has(term.past?.variable ?? term.index) ? Value.ZERO : super.ofTerm(term);
  }

  /** Whether `row` of `fn` reads the state, and yet does not move ahead when all times do. */
  isDifference(fn: Fn, row: number): boolean {
    if (fn.kind === "matrices") {
      const read = fn.terms.flatMap(({ state }) => [...state.from.filter((_, arc) => state.to[arc] === row)]);
      return read.length > 0 && read.every((variable) => this.differences.has(variable));
    }
    const degree = this.ofTerm(fn.terms[row]);
    return degree instanceof Value && degree.sign <= 0 && !readsNoState(fn.terms[row], this.machine);
  }
}

/** The names of the outputs if they are all differences of times, so that their growth is a drift; else none. */
export function differenceOutputs(machine: Machine): readonly string[] {
  if (machine.automaton) return [];
  const { updates, outputs } = machine.parts();
  const degrees = new DegreesWithDifferences(machine, "durations");
  const [distinct, shown] = [[...new Set(updates)], [...new Set(outputs)]];
  for (let copies = 0; copies < MOST_COPIES && distinct.every(({ kind }) => kind === "program"); copies++) {
    const isSet = (variable: number) => distinct.every((fn) => degrees.isDifference(fn, variable));
    degrees.differences = new Set(range(machine.variables.length).filter(isSet));
  }
  return machine.outputs.every((_, row) => shown.some((fn) => degrees.isDifference(fn, row))) ? machine.outputs : [];
}
