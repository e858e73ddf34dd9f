/** Dynamic programming over the parts of a mix, which are few where letters come many times. */

import type { Budget } from "../../budget/budget";
import { cached } from "../../util/lists";
import { type LinkedWord, lettersOf } from "../schedule";
import type { SearchContext } from "./branch";
import type { Steps } from "./incumbent";
import type { Sign } from "./relaxation";

interface Prefix {
  readonly front: Float64Array;
  readonly word?: LinkedWord;
}

/** The prefixes that leave the same letters, without those that another is sure to match or beat. */
interface Rivals {
  readonly left: readonly number[];
  prefixes: Prefix[];
}

/** The operations that making a prefix counts for. */
const PREFIX_WORK = 400;

function dominates(a: Float64Array, b: Float64Array, sign: Sign): boolean {
  for (let i = 0; i < a.length; i++) if (sign * a[i] < sign * b[i]) return false;
  return true;
}

/** Finds the best word of the relaxation, whatever the modes allow. Its cost bounds that of all words. */
export function* byDominance(context: SearchContext, budget: Budget): Steps {
  const { counts, length, relaxation, incumbent } = context;
  const { sign } = incumbent;
  let layer: Rivals[] = [{ left: counts, prefixes: [{ front: relaxation.initial }] }];
  for (let k = 0; k < length; k++) {
    const next = new Map<string, Rivals>();
    let held = 0;
    for (const { left: before, prefixes } of layer) {
      for (const [letter, count] of before.entries()) {
        if (count === 0) continue;
        const left = before.with(letter, count - 1);
        const rivals = cached(next, `${left}`, (): Rivals => ({ left, prefixes: [] }));
        for (const { front: earlier, word } of prefixes) {
          const front = relaxation.vector();
          relaxation.forward[letter].apply(earlier, front);
          yield PREFIX_WORK + relaxation.work + 8 * rivals.prefixes.length;
          if (rivals.prefixes.some((rival) => dominates(rival.front, front, sign))) continue;
          held -= rivals.prefixes.length;
          rivals.prefixes = rivals.prefixes.filter((rival) => !dominates(front, rival.front, sign));
          held += rivals.prefixes.push({ front, word: { letter, before: word } });
          budget.hold(held);
        }
      }
    }
    layer = [...next.values()];
  }
  const { word, cost } = layer[0].prefixes
    .map((prefix) => ({ ...prefix, cost: -sign * relaxation.join(prefix.front, relaxation.final) }))
    .reduce((a, b) => (b.cost < a.cost ? b : a));
  incumbent.prove(cost);
  if (cost < incumbent.limit) context.evaluate(lettersOf(word), cost);
}
