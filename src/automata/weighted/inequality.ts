/** The ways to settle whether one max-plus automaton is at most another, and what they learn for each other. */
import type { Budget } from "../../budget/budget";
import { isDeterministic, isUnambiguous } from "../ambiguity";
import { checkInclusion } from "../inclusion";
import { reverse } from "../transform";
import { merged, startsBisimilar } from "./bisimulation";
import { type Excess, largestExcess, type PumpedWord, plainWord } from "./excess";
import type { Node } from "./frontier";
import { lengthAbove } from "./one-letter";
import { admitsMultiple, hadamardPower, multiple } from "./power";
import { bothSimulations, reduced, saturated, sizeOf, uncovered } from "./reduce";
import { Refinement } from "./refinement";
import { searchExcess } from "./search";
import { type Offsets, simulationFromStart } from "./simulation";
import { NONE, reversed, trimmed, UNBOUNDED, type Whole, type WholeAutomaton } from "./whole";

export type Answer =
  | { readonly kind: "holds" | "open" }
  | { readonly kind: "fails"; readonly word: PumpedWord; readonly isShortest?: boolean };

/** What an inequality was proved by. Its automata are the given ones, or what reductions have left of them. */
export type InequalityProof = { readonly smaller: WholeAutomaton; readonly larger: WholeAutomaton } & (
  | {
      readonly kind: "simulation";
      readonly offsets: Offsets /** Then both automata are reversed. */;
      readonly isBackward: boolean;
    }
  /** Each initial node, and each successor of one of `nodes`, is no tighter than one of them, or `future` settles it. */
  | { readonly kind: "vectors"; readonly nodes: readonly Node[]; readonly future?: Offsets }
);

const HOLDS: Answer = { kind: "holds" };
const OPEN: Answer = { kind: "open" };
const fails = (word: PumpedWord): Answer => ({ kind: "fails", word });
const failsFirst = (word: PumpedWord): Answer => ({ kind: "fails", word, isShortest: true });

/** For a search that only adds to a verdict: a shorter counterexample, or the largest difference. */
const SEARCH_WORK = 300_000;
const SEARCH_WORK_PER_PART = 1000;
const MOST_SATURATIONS = 8;
const HIGHEST_POWER = 60;
/** Up to this power, the simulations are also combined, within this much work. */
const COMBINED_POWERS = { highest: 3, work: 1_000_000 };

/** The larger automaton after `rounds` of saturation, of which the last `stale` added nothing. */
interface Saturation {
  readonly larger: WholeAutomaton;
  readonly rounds: number;
  readonly stale: number;
}

/** Rounds go forwards and backwards in turn. */
function nextRound({ larger, rounds, stale }: Saturation, budget: Budget): Saturation {
  const next = rounds % 2 === 0 ? saturated(larger, budget) : reversed(saturated(reversed(larger), budget));
  return { larger: next, rounds: rounds + 1, stale: sizeOf(next) > sizeOf(larger) ? 0 : stale + 1 };
}

/** Whether each initial state of `smaller` is simulated by one of `larger`, at an offset that their weights allow. */
const startsBelow = (smaller: WholeAutomaton, larger: WholeAutomaton, offsets: Offsets): boolean =>
  smaller.initial.every((p) =>
    offsets.partners[p].some(
      ({ state: q, offset }) =>
        larger.initialWeight[q] !== NONE && smaller.initialWeight[p] + offset <= larger.initialWeight[q],
    ),
  );

const isWeightless = ({ weight, initialWeight, finalWeight, units }: WholeAutomaton): boolean =>
  [weight, initialWeight, finalWeight].every((list) => list.every((w) => w === NONE || w === units.zero));

/**
 * The claim that no word weighs more in `smaller` than in `larger`, both trim. Each `by…` method is sound alone. One
 * that runs out of budget keeps the steps that it has finished, and goes on from there when it is called again.
 */
export class Inequality {
  /** No word of at most this many letters refutes it; `Infinity` once it is proved. */
  agreed = -1;
  /** Set by the methods that have one to keep. */
  proof: InequalityProof | undefined;
  /** A pair with the same counterexamples, from which reductions and simulations have taken what they could. */
  #rest: { readonly smaller: WholeAutomaton; readonly larger: WholeAutomaton; readonly future?: Offsets };
  #language: Answer | undefined;
  #unambiguous: boolean | undefined;
  #excess: Excess | undefined;
  #refinement: Refinement | undefined;
  #reducedSides = 0;
  #saturation: Saturation | undefined;
  /** The Hadamard power that is being tried, and by how many of the simulations it has been. */
  #power: { readonly exponent: number; inequality?: Inequality; tried: number } = { exponent: 2, tried: 0 };

  constructor(
    readonly smaller: WholeAutomaton,
    readonly larger: WholeAutomaton,
    /** Gives no word less than `smaller` does, and is likelier to be a copy of `larger`. */
    private above?: WholeAutomaton,
  ) {
    this.#rest = { smaller, larger };
  }

  /** Refutes it with a word that only `smaller` accepts. Without weights, that is all there is to it. */
  byLanguages(budget: Budget): Answer {
    const answer = this.#includesLanguage(budget);
    return answer.kind === "fails" || this.#isWeightless ? answer : OPEN;
  }

  /** Complete if `larger` is unambiguous, or there are no weights. */
  byLongestPaths(budget: Budget): Answer {
    if (!this.#isUnambiguous(budget)) return this.#isWeightless ? this.#includesLanguage(budget) : OPEN;
    const language = this.#includesLanguage(budget);
    if (language.kind === "fails") return language;
    const { amount, word } = this.#largestExcess(budget);
    return word && amount > 0 ? this.#shortest(word, budget) : HOLDS;
  }

  /** Complete if there is only one letter. */
  byPeriodicity(budget: Budget): Answer {
    const { smaller, larger } = this;
    const letter = smaller.letter[0] ?? 0;
    if ([smaller, larger].some((automaton) => automaton.letter.some((other) => other !== letter))) return OPEN;
    const times = lengthAbove(smaller, larger, letter, budget);
    return times === undefined ? HOLDS : failsFirst({ prefix: [], cycle: [letter], times, suffix: [] });
  }

  /** Merges bisimilar states on each side, forwards and backwards, until the sides are bisimilar or stop shrinking. */
  byBisimulation(budget: Budget): Answer {
    if (this.above && startsBisimilar(this.above, this.larger, budget)) return HOLDS;
    this.above = undefined;
    for (;;) {
      const { smaller, larger } = this.#rest;
      if (startsBisimilar(smaller, larger, budget)) return HOLDS;
      const backwards = [smaller, larger].map((side) => reversed(merged(side, budget)));
      if (startsBisimilar(backwards[0], backwards[1], budget)) return HOLDS;
      const [low, high] = backwards.map((side) => reversed(merged(side, budget)));
      if (low.stateCount + high.stateCount === smaller.stateCount + larger.stateCount) return OPEN;
      this.#rest = { smaller: low, larger: high };
    }
  }

  bySimulation(budget: Budget): Answer {
    const { smaller, larger } = this.#rest;
    const future = simulationFromStart(smaller, larger, budget);
    this.#rest = { smaller, larger, future };
    if (!startsBelow(smaller, larger, future)) return OPEN;
    return this.#proved({ kind: "simulation", smaller, larger, offsets: future, isBackward: false });
  }

  byBackwardSimulation(budget: Budget): Answer {
    const [smaller, larger] = [reversed(this.#rest.smaller), reversed(this.#rest.larger)];
    const offsets = simulationFromStart(smaller, larger, budget);
    if (!startsBelow(smaller, larger, offsets)) return OPEN;
    return this.#proved({ kind: "simulation", smaller, larger, offsets, isBackward: true });
  }

  /**
   * Reduces both sides. Then it takes from `smaller` whatever a backward and a forward simulation cover together,
   * and adds to `larger`, forwards and backwards in turn, the transitions that simulations make harmless.
   */
  byCombinedSimulations(budget: Budget): Answer {
    for (; this.#reducedSides < 2; this.#reducedSides++) {
      const side = this.#reducedSides === 0 ? "smaller" : "larger";
      this.#rest = { ...this.#rest, [side]: reduced(this.#rest[side], budget), future: undefined };
    }
    this.#saturation ??= { larger: this.#rest.larger, rounds: 0, stale: 0 };
    for (; ; this.#saturation = nextRound(this.#saturation, budget)) {
      this.#takeCovered(this.#saturation.larger, budget);
      if (this.#rest.smaller.stateCount === 0) return HOLDS;
      if (this.#saturation.rounds === MOST_SATURATIONS || this.#saturation.stale === 2) return OPEN;
    }
  }

  /**
   * Compares n times `smaller` with the n-th Hadamard power of `larger`, for n = 2, 3, … A simulation between those
   * answers a path with the average of n paths, where no single one would do.
   */
  byPowers(budget: Budget): Answer {
    if (this.#isUnambiguous(budget)) return OPEN;
    // What a reduction has dropped may be just the path that an average needs.
    const { smaller, larger } = this;
    for (; this.#power.exponent <= HIGHEST_POWER; this.#power = { exponent: this.#power.exponent + 1, tried: 0 }) {
      const { exponent } = this.#power;
      if (!admitsMultiple(smaller, exponent) || !admitsMultiple(larger, exponent)) break;
      this.#power.inequality ??= new Inequality(
        multiple(smaller, exponent),
        trimmed(hadamardPower(larger, exponent, budget)),
      );
      const { inequality } = this.#power;
      const simulations = [
        () => inequality.bySimulation(budget),
        () => inequality.byBackwardSimulation(budget),
        () =>
          exponent <= COMBINED_POWERS.highest &&
          budget.within(COMBINED_POWERS.work, (share) => inequality.byCombinedSimulations(share)),
      ];
      for (; this.#power.tried < simulations.length; this.#power.tried++) {
        if (simulations[this.#power.tried]() === HOLDS) return HOLDS;
        // If it was the caller's share that ran out, the next call has to try this one again.
        budget.spend();
      }
    }
    return OPEN;
  }

  /** Finds a shortest counterexample if there is one, and ends with a proof if it runs out of new nodes. */
  bySearch(budget: Budget, maxLength = Infinity): Answer {
    const { smaller, larger, future } = this.#rest;
    const agreeUpTo = (length: number) => {
      this.agreed = Math.max(this.agreed, length);
    };
    const result = searchExcess(smaller, larger, budget, { maxLength, agreeUpTo, future });
    if (result.kind === "holds") return this.#proved({ kind: "vectors", smaller, larger, nodes: result.nodes, future });
    return result.kind === "fails" ? failsFirst(plainWord(result.word)) : OPEN;
  }

  /** The search with rounded leads, which also ends where some runs of `larger` fall ever further behind. */
  byRefinement(budget: Budget): Answer {
    const { smaller, larger, future } = this.#rest;
    if (this.#refinement?.smaller !== smaller || this.#refinement.larger !== larger) {
      this.#refinement = new Refinement(smaller, larger, future);
    }
    const word = this.#refinement.counterexample(budget);
    return word ? this.#shortest(plainWord(word), budget) : HOLDS;
  }

  /**
   * The most by which `smaller` outweighs `larger`. Undefined if a word is only in `smaller`, or if `larger` is
   * ambiguous and a short search does not end.
   */
  largestExcess(budget: Budget): Whole | undefined {
    if (this.#includesLanguage(budget).kind === "fails") return undefined;
    if (this.#isUnambiguous(budget)) return this.#largestExcess(budget).amount;
    const { smaller, larger } = this;
    const work = SEARCH_WORK + SEARCH_WORK_PER_PART * (sizeOf(smaller) + sizeOf(larger));
    const result = budget.within(work, (share) => searchExcess(smaller, larger, share, { allowed: UNBOUNDED }));
    return result?.kind === "holds" ? result.excess : undefined;
  }

  #proved(proof: InequalityProof): Answer {
    this.proof = proof;
    return HOLDS;
  }

  /** A shortest counterexample if that is quickly found, else `word`. */
  #shortest(word: PumpedWord, budget: Budget): Answer {
    const found = budget.within(SEARCH_WORK, (share) => this.bySearch(share));
    return found?.kind === "fails" ? found : fails(word);
  }

  #takeCovered(larger: WholeAutomaton, budget: Budget): void {
    for (let { smaller } = this.#rest; smaller.stateCount > 0; { smaller } = this.#rest) {
      const offsets = bothSimulations(smaller, larger, budget);
      const rest = uncovered(smaller, larger, offsets, smaller.units.zero, budget);
      if (sizeOf(rest) === sizeOf(smaller)) {
        if (larger === this.#rest.larger) this.#rest = { smaller, larger, future: offsets.future };
        return;
      }
      this.#rest = { smaller: rest, larger: this.#rest.larger };
    }
  }

  get #isWeightless(): boolean {
    return isWeightless(this.smaller) && isWeightless(this.larger);
  }

  #isUnambiguous(budget: Budget): boolean {
    this.#unambiguous ??= isUnambiguous(this.larger, budget);
    return this.#unambiguous;
  }

  #largestExcess(budget: Budget): Excess {
    this.#excess ??= largestExcess(this.smaller, this.larger, budget);
    return this.#excess;
  }

  #includesLanguage(budget: Budget): Answer {
    if (this.#language) return this.#language;
    const { smaller, larger } = this;
    const backwards = !isDeterministic(larger) && isDeterministic(reverse(larger));
    const result = backwards
      ? checkInclusion(reverse(smaller), reverse(larger), budget)
      : checkInclusion(smaller, larger, budget);
    this.#language =
      result.kind === "fails" ? fails(plainWord(backwards ? result.word.reverse() : result.word)) : HOLDS;
    return this.#language;
  }
}
