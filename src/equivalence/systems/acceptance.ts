import type { Budget } from "../../budget/budget";
import { witnessFor } from "../../language/witness";
import type { Side } from "../question";

/** Whether the system `side` accepts a word of at least one letter for some values of its free inputs. Exact. */
export function acceptsForSomeInputs({ machine, letter }: Side, word: readonly number[], budget: Budget): boolean {
  const own = word.map((each) => letter[each]);
  return !own.includes(-1) && witnessFor(machine, own, budget) !== undefined;
}
