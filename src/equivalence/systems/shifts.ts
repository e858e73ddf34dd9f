import { type Budget, BudgetExceeded } from "../../budget/budget";
import { commutesWithShift, outputDegrees } from "../../machine/classify";
import type { Config } from "../../machine/config";
import type { Numbers } from "../../maxplus/domain";
import { latestTime, shiftedBack } from "../../semantics/shift";
import type { Question } from "../question";

/** Configurations of the smaller side and of the larger one. */
export type Sides<T> = readonly [own: readonly Config<T>[], others: readonly Config<T>[]];

/** `together` if one shift of both sides changes nothing that is compared; `apart` if each may take its own. */
export type ShiftSymmetry = "none" | "together" | "apart";

export function symmetryOf({ smaller, larger }: Question): ShiftSymmetry {
  const sides = [smaller, larger];
  if (!sides.every(({ machine }) => machine.free.length === 0 && commutesWithShift(machine))) return "none";
  const [own, other] = sides.map(({ machine, output }) => {
    const degrees = outputDegrees(machine);
    return output.map((index) => degrees[index]);
  });
  if (!own.every((degree, i) => degree && other[i]?.equals(degree))) return "none";
  return own.every((degree) => degree?.sign === 0) ? "apart" : "together";
}

/** Moves configurations back in time, as far as `symmetry` allows, so that the latest finite time is 0. */
export function shifter<T>(symmetry: ShiftSymmetry, numbers: Numbers<T>): (sides: Sides<T>) => Sides<T> {
  const back = (configs: readonly Config<T>[], time: T) => shiftedBack(configs, numbers, time).configs;
  if (symmetry === "none") return (sides) => sides;
  return ([own, others]) => {
    const [ours, theirs] = [latestTime(own, numbers), latestTime(others, numbers)];
    const both = numbers.max(ours, theirs);
    return symmetry === "apart" ? [back(own, ours), back(others, theirs)] : [back(own, both), back(others, both)];
  };
}

const MOST_BYTES = 300 * 2 ** 20;

/** Ends a search that keeps configurations before it takes the memory that the other methods need. */
export class MemoryCap {
  #bytes = 0;

  constructor(readonly budget: Budget) {}

  take<T>(sides: Sides<T>): void {
    const bytes = sides
      .flat()
      .reduce((sum, { state }) => sum + 300 + state.length * (typeof state[0] === "number" ? 20 : 100), 0);
    this.budget.spend(bytes >> 3);
    this.#bytes += bytes;
    if (this.#bytes > MOST_BYTES) throw new BudgetExceeded("memory", MOST_BYTES, this.budget.task);
  }
}
