/** Good words, fast: each letter goes in where it does best, and then a few at a time are taken out and put back. */

import { Random } from "../../util/random";
import type { SearchContext } from "./branch";
import type { Steps } from "./incumbent";

const TAKEN_OUT = 4;
/** A worse word is gone on from with the chance exp(−loss / t), where t is this part of the cost per letter. */
const TEMPERATURE = 0.025;
const ROUNDS_PER_LETTER = 2000;

class Inserter {
  readonly #fronts: Float64Array[];
  readonly #backs: Float64Array[];
  readonly #middle: Float64Array;

  constructor(readonly context: SearchContext) {
    const { relaxation } = context;
    [this.#fronts, this.#backs, this.#middle] = [[relaxation.initial], [relaxation.final], relaxation.vector()];
  }

  /** Puts `letter` into `word` at its best place, in O(length) products, and gives the cost. Only a whole word can be refused. */
  insert(word: number[], letter: number): number {
    const { relaxation, incumbent, orders, length } = this.context;
    const [fronts, backs] = [this.#fronts, this.#backs];
    for (let i = 0; i < word.length; i++) {
      fronts[i + 1] ??= relaxation.vector();
      backs[i + 1] ??= relaxation.vector();
      relaxation.forward[word[i]].apply(fronts[i], fronts[i + 1]);
      relaxation.backward[word[word.length - 1 - i]].apply(backs[i], backs[i + 1]);
    }
    let [best, least] = [0, Infinity];
    for (let place = 0; place <= word.length; place++) {
      relaxation.forward[letter].apply(fronts[place], this.#middle);
      const figure = relaxation.join(this.#middle, backs[word.length - place]);
      const cost = figure === -Infinity ? Infinity : -incumbent.sign * figure;
      if (cost >= least) continue;
      if (orders && word.length + 1 === length && !orders.allows(word.toSpliced(place, 0, letter))) continue;
      [best, least] = [place, cost];
    }
    word.splice(best, 0, letter);
    return least;
  }
}

/** The insertion heuristic of flow shops, with the longest letters first, and then an iterated greedy search. */
export function* insertions(context: SearchContext): Steps {
  const { counts, length, relaxation, incumbent, orders } = context;
  const [inserter, random] = [new Inserter(context), new Random(1)];
  const work = length * (3 * relaxation.work + relaxation.joinWork + (orders?.work ?? 0));
  const alone = counts.map((_, letter) => -incumbent.sign * inserter.insert([], letter));
  let missing = counts
    .flatMap((count, letter) => new Array<number>(count).fill(letter))
    .sort((a, b) => alone[b] - alone[a] || 0);
  let [current, trial] = [{ word: [] as number[], cost: Infinity }, [] as number[]];
  for (let round = 0; round < ROUNDS_PER_LETTER * length; round++) {
    let cost = Infinity;
    for (const letter of missing) {
      cost = inserter.insert(trial, letter);
      yield work;
    }
    if (cost < incumbent.limit) context.evaluate(trial, cost);
    const tolerance = (-Math.log(1 - random.next()) * TEMPERATURE * Math.abs(current.cost)) / length;
    if (current.cost === Infinity || cost <= current.cost + tolerance) current = { word: trial, cost };
    const word = [...current.word];
    missing = Array.from({ length: random.between(1, Math.min(TAKEN_OUT, length)) }).flatMap(() =>
      word.splice(random.between(0, word.length - 1), 1),
    );
    trial = word;
  }
}
