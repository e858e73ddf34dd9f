/**
 * Searches for a word that weighs more in one max-plus automaton than in another. Such a word has a path in the first
 * that outweighs all of the second. So for each arc of the first, it keeps the word on which a path through that
 * arc has come closest, and breeds new words from those. In between it pumps circuits that gain on the second.
 */

import { type PumpedWord, plainWord } from "../../automata/weighted/excess";
import type { WholeAutomaton } from "../../automata/weighted/whole";
import type { Budget } from "../../budget/budget";
import { Proportions } from "../../budget/scheduler";
import { largestMagnitude } from "../../numbers/column";
import { range } from "../../util/lists";
import { Random } from "../../util/random";
import { type Pump, Pumper } from "./pump";
import { Trellis } from "./trellis";
import { type Heading, Walks } from "./walks";

const WALK_LENGTHS = [1, 2, 4, 8, 16, 32];
const STRIDES = [6, 6, 12, 12, 60, 420];
/** Bred words may be this much longer than the automaton has states. */
const SPARE_LETTERS = 100;
/** An arc that is already on a heaviest path has its turn only this often. */
const CHANCE_WHEN_TIGHT = 0.3;

export class AutomatonSearch {
  readonly #random = new Random(1);
  readonly #proportions = new Proportions({ breed: 3, pump: 1 });
  readonly #walks: Walks;
  readonly #own: Trellis;
  readonly #other: Trellis;
  readonly #pumper: Pumper;
  /** By arc: how far the best path through it was ahead of the larger automaton, on which word, and after how many letters. */
  readonly #lead: Float64Array;
  readonly #word: (readonly number[])[];
  readonly #position: Int32Array;
  /** By state: the arc from the outside. */
  readonly #entry = new Map<number, number>();
  readonly #order: readonly number[];
  readonly #onCircuits: readonly number[];
  /** The error of adding two weights as doubles. */
  readonly #noise: number;
  #bred = 0;
  #pumped = 0;
  /** A pump that ran out of budget. */
  #unfinished: Pump | undefined;

  /** Both automata must be trim, and the smaller not empty. `isAbove` settles exactly what doubles cannot. */
  constructor(
    smaller: WholeAutomaton,
    larger: WholeAutomaton,
    readonly longest: number,
    readonly isAbove: (word: readonly number[], budget: Budget) => boolean,
  ) {
    const walks = new Walks(smaller);
    this.#walks = walks;
    [this.#own, this.#other] = [new Trellis(smaller), new Trellis(larger)];
    this.#pumper = new Pumper(smaller, larger);
    this.#lead = new Float64Array(walks.count).fill(-Infinity);
    this.#word = new Array(walks.count);
    this.#position = new Int32Array(walks.count);
    for (const arc of walks.arcsAt(walks.outside, "on")) this.#entry.set(walks.end.on[arc], arc);
    this.#order = this.#random.shuffled(range(walks.count));
    this.#onCircuits = this.#order.filter((arc) => walks.isOnCircuit(arc));
    const weights = [this.#own, this.#other].flatMap((each) => [each.weight, each.initialWeight, each.finalWeight]);
    this.#noise = smaller.units.big ? 8 * Number.EPSILON * Math.max(...weights.map(largestMagnitude)) : 0;
  }

  /** Goes on from where it stopped, until it has a word or `budget` is spent. */
  run(budget: Budget): PumpedWord {
    for (;;) {
      const found = this.#proportions.next(budget, (task) =>
        task === "pump" && this.#onCircuits.length > 0 ? this.#pump(budget) : this.#breed(budget),
      );
      if (found) return found;
    }
  }

  #breed(budget: Budget): PumpedWord | undefined {
    const [random, walks] = [this.#random, this.#walks];
    const arc = this.#order[this.#bred++ % walks.count];
    budget.spend(4);
    if (this.#lead[arc] >= 0 && !random.chance(CHANCE_WHEN_TIGHT)) return undefined;
    const sides = { back: this.#side(arc, "back"), on: this.#side(arc, "on") };
    const headings: Heading[] = !this.#word[arc]
      ? []
      : random.pick([["back"], ["on"], ["back"], ["on"], ["back", "on"]]);
    for (const heading of headings) sides[heading] = this.#varied(sides[heading], walks.end[heading][arc], heading);
    const word = sides.back.concat(walks.lettersOf(arc), sides.on);
    budget.spend(40 + 2 * word.length);
    return word.length <= Math.min(this.longest, 2 * walks.outside + SPARE_LETTERS)
      ? this.#weigh(word, budget)
      : undefined;
  }

  /** The letters before or after `arc` in its best word; those of a shortest way if it has none. */
  #side(arc: number, heading: Heading): number[] {
    const [walks, word, position] = [this.#walks, this.#word[arc], this.#position[arc]];
    if (!word) return walks.walk(walks.end[heading][arc], heading, 0, this.#promising);
    return heading === "back" ? word.slice(0, position) : word.slice(position + walks.lettersOf(arc).length);
  }

  /** The better of two random arcs. */
  readonly #promising = (arcs: Int32Array): number => {
    const [a, b] = [arcs[this.#random.below(arcs.length)], arcs[this.#random.below(arcs.length)]];
    return this.#lead[b] > this.#lead[a] ? b : a;
  };

  /** Other letters for the way from `node` to the outside. */
  #varied(letters: number[], node: number, heading: Heading): number[] {
    const [random, walks] = [this.#random, this.#walks];
    if (node === walks.outside) return letters;
    const start = random.below(letters.length + 1);
    const end = start + random.between(1, random.pick([1, 3, letters.length]));
    const { letter } = walks.automaton;
    const someLetter = letter[random.below(letter.length)];
    switch (random.below(letter.length > 0 ? 8 : 1)) {
      case 0:
      case 1:
        return walks.walk(node, heading, random.pick(WALK_LENGTHS), this.#promising);
      case 2:
      case 3: {
        const neighbour = this.#promising(walks.arcsAt(node, heading));
        const [own, beyond] = [walks.lettersOf(neighbour), this.#side(neighbour, heading)];
        return heading === "on" ? own.concat(beyond) : beyond.concat(own);
      }
      case 4:
        return letters.toSpliced(start, 1, someLetter);
      case 5:
        return letters.toSpliced(start, 0, someLetter);
      case 6:
        return letters.toSpliced(start, end - start);
      default:
        return letters.slice(0, end).concat(letters.slice(start));
    }
  }

  /** A prefix of `word` that is a counterexample, if there is one; else it is kept for the arcs that it serves best. */
  #weigh(word: readonly number[], budget: Budget): PumpedWord | undefined {
    const [own, other] = [this.#own, this.#other];
    const rounding = this.#noise * (word.length + 2) ** 2;
    own.start();
    other.start();
    for (let length = 0; ; length++) {
      if (own.total() - other.total() > rounding) return plainWord(word.slice(0, length));
      if (length === word.length) break;
      own.step(word[length], budget);
      other.step(word[length], budget);
    }
    const theirs = other.total();
    if (own.total() === -Infinity) return undefined;
    if (rounding > 0 && own.total() - theirs >= -rounding && this.isAbove(word, budget)) return plainWord(word);
    this.#keep(word, theirs, rounding);
    return undefined;
  }

  #keep(word: readonly number[], theirs: number, rounding: number): void {
    const [walks, own, leads, words] = [this.#walks, this.#own, this.#lead, this.#word];
    // Among equally good words it drifts, mostly towards shorter ones, since only some of them may show a difference.
    const allowance = this.#random.pick([-1, 0, 0, 2, 6]);
    const offer = (arc: number, position: number, weight: number) => {
      const lead = weight - theirs >= -rounding ? 0 : weight - theirs;
      if (lead < leads[arc] || lead === -Infinity) return;
      if (lead === leads[arc] && word.length > words[arc].length + allowance) return;
      leads[arc] = lead;
      words[arc] = word;
      this.#position[arc] = position;
    };
    own.through(offer, (state, weight) => offer(this.#entry.get(state) as number, 0, weight));
    for (const arc of walks.arcsAt(walks.outside, "back")) {
      const state = walks.end.back[arc];
      offer(arc, word.length, own.valueAt(state) + own.finalWeight[state]);
    }
  }

  #pump(budget: Budget): PumpedWord | undefined {
    this.#unfinished ??= this.#nextPump(budget);
    const pump = this.#unfinished;
    const times = this.#pumper.rounds(pump, this.longest, this.#noise, budget);
    this.#unfinished = undefined;
    return times === undefined ? undefined : { ...pump, times: BigInt(times) };
  }

  /** Arcs that are far behind get a turn more often: a circuit that starts behind is what pumping is for. */
  #nextPump(budget: Budget): Pump {
    const [random, walks, arcs] = [this.#random, this.#walks, this.#onCircuits];
    const rivals =
      this.#pumped % 2
        ? [arcs[(this.#pumped >> 1) % arcs.length]]
        : range(random.pick([2, 8, 64])).map(() => random.pick(arcs));
    const arc = rivals.reduce((a, b) => (this.#lead[b] < this.#lead[a] ? b : a));
    const pass = this.#pumped++ / arcs.length;
    budget.spend(100 + (walks.count >> 2));
    const heavier = (among: Int32Array) => {
      const [a, b] = [among[random.below(among.length)], among[random.below(among.length)]];
      return this.#own.weight[b] > this.#own.weight[a] ? b : a;
    };
    return {
      prefix: this.#side(arc, "back"),
      cycle: walks.circuitArcs(arc, random.pick([0, 0, 2, 8]), heavier).flatMap((each) => walks.lettersOf(each)),
      suffix: walks.lettersOf(arc).concat(this.#side(arc, "on")),
      state: walks.end.back[arc],
      stride: random.pick(pass < 1 ? STRIDES.slice(0, -1) : STRIDES),
    };
  }
}
