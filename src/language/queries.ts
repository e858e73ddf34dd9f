/** The questions about a language that can be answered word by word, even where it has no automaton. */

import { type Automaton, buildAutomaton } from "../automata/automaton";
import { acceptsWord, countWords, type Follower, listWords } from "../automata/words";
import type { Budget } from "../budget/budget";
import { vectorKey } from "../machine/config";
import type { Machine } from "../machine/machine";
import type { Value } from "../numbers/value";
import type { RunEnd } from "../semantics/runs";
import { LimitError, option } from "../util/errors";
import { grouped, LIMITS } from "../util/limits";
import { range } from "../util/lists";
import { languageOf, type UpperBound, upperBound, WORK_ON_QUICK_BOUND } from "./automaton";
import { decidingRuns, ExactRuns, hasFixedInputs, isAccepting } from "./runs";
import { type Witness, witnessFor } from "./witness";

export interface ListedWord {
  readonly word: readonly number[];
  /** If every run that accepts the word gives the same one. */
  readonly output?: readonly Value[];
  /** False if only the superset is known to have it. */
  readonly sure: boolean;
}

/** The work for all the witnesses of one question. */
const WORK_ON_WITNESSES = 3e8;
/** A word with more different runs than this is listed without its output. */
const MOST_RUNS = 2000;
/** The most words that a count decides one by one. */
const MOST_WITNESSES = 20_000n;

function allWords(letterCount: number): Automaton {
  const zeros = new Int32Array(letterCount);
  const loops = { from: zeros, letter: Int32Array.from(range(letterCount)), to: zeros };
  return buildAutomaton(letterCount, Uint8Array.of(1), Uint8Array.of(1), loops);
}

/** `upperBound` if that is quick to find, and else all words. */
const quickBound = (machine: Machine, budget: Budget): UpperBound =>
  budget.within(WORK_ON_QUICK_BOUND, (share) => upperBound(machine, share)) ?? {
    automaton: allWords(machine.letters.length),
    exactUpTo: -1,
  };

function soleOutput(ends: readonly RunEnd[]): readonly Value[] | undefined {
  const outputs = ends.filter(isAccepting).map(({ output }) => output);
  return outputs.length === 1 || new Set(outputs.map(vectorKey)).size === 1 ? outputs[0] : undefined;
}

/** The runs that decide whether a word is accepted, and those that give its outputs; each only if they are followed. */
interface Followed {
  readonly deciding?: readonly RunEnd[];
  readonly real?: readonly RunEnd[];
}

function following(machine: Machine, decider: ExactRuns | undefined, budget: Budget): Follower<Followed> {
  const runs = machine.model.kind !== "nfa" && hasFixedInputs(machine) ? new ExactRuns(machine) : undefined;
  return {
    start: { deciding: decider?.initial, real: runs?.initial },
    after(before, letter) {
      const deciding = before.deciding && decider?.after(before.deciding, letter, budget);
      if (deciding?.length === 0) return undefined;
      const few = before.real && before.real.length <= MOST_RUNS ? before.real : undefined;
      return { deciding, real: few && runs?.after(few, letter, budget) };
    },
  };
}

/** The accepted words of at most `maxLength` letters, by length and then in the order of the letters. */
export function* acceptedWords(machine: Machine, maxLength: number, budget: Budget): Generator<ListedWord> {
  budget.task = "listing words";
  const { automaton, exactUpTo } = quickBound(machine, budget);
  const follower = following(machine, exactUpTo < maxLength ? decidingRuns(machine) : undefined, budget);
  const allowance = budget.share(WORK_ON_WITNESSES);
  const isAccepted = (word: readonly number[], { deciding }: Followed) =>
    word.length <= exactUpTo ||
    (deciding?.some(isAccepting) ??
      allowance.within(Infinity, (share) => witnessFor(machine, word, share) !== undefined));
  for (const [word, followed] of listWords(automaton, maxLength, follower, budget)) {
    const accepted = isAccepted(word, followed);
    if (accepted !== false) yield { word, output: followed.real && soleOutput(followed.real), sure: accepted === true };
  }
}

interface Counts {
  /** By length from 0 on, as they are found. They end by throwing if a limit is met. */
  readonly counts: Iterable<bigint>;
  /** If not, there are at most that many words. */
  readonly exact: boolean;
}

function* followedBy(first: readonly bigint[], rest: () => Iterable<bigint>): Generator<bigint> {
  yield* first;
  yield* rest();
}

/** The counts of the language's automaton; or where that has few words too many, of those that the solver accepts. */
function findCounts(
  machine: Machine,
  maxLength: number,
  budget: Budget,
  known: { counts: bigint[]; exact: boolean },
): Counts {
  const { automaton, exact } = languageOf(machine, budget, maxLength);
  budget.task = "counting words";
  const counts = countWords(automaton, maxLength, budget);
  if (exact || decidingRuns(machine)) return { counts, exact };
  const first: bigint[] = [];
  let total = 0n;
  for (let next = counts.next(); !next.done; next = counts.next()) {
    first.push(next.value);
    total += next.value;
    if (total > MOST_WITNESSES) return { counts: followedBy(first, () => counts), exact };
  }
  let count = 0n;
  const closeUpTo = (length: number) => {
    for (; known.counts.length < length; count = 0n) known.counts.push(count);
  };
  for (const { word, sure } of acceptedWords(machine, maxLength, budget)) {
    closeUpTo(word.length);
    count++;
    known.exact &&= sure;
  }
  closeUpTo(maxLength + 1);
  return known;
}

/** How many words of each length from 0 to `maxLength` are accepted. */
export function countAccepted(machine: Machine, maxLength: number, budget: Budget): Counts {
  if (maxLength > LIMITS.countedLength) {
    throw new LimitError(
      `counts are given up to the length limit of ${grouped(LIMITS.countedLength)}`,
      `lower ${option("maxLength")}`,
    );
  }
  const known = { counts: [], exact: true };
  try {
    return findCounts(machine, maxLength, budget, known);
  } catch (error) {
    const counts = followedBy(known.counts, () => {
      throw error;
    });
    return { counts, exact: known.exact };
  }
}

export interface Membership {
  /** Undefined if the superset has the word, and the search for inputs met its limit. */
  readonly accepted: boolean | undefined;
  /** Free inputs with which it is accepted. */
  readonly witness?: Witness;
}

export function membership(machine: Machine, word: Int32Array, budget: Budget): Membership {
  budget.task = "reading the word";
  if (machine.automaton) return { accepted: acceptsWord(machine.automaton, word, budget) };
  const decide = (share: Budget): Membership => {
    const witness = witnessFor(machine, Array.from(word), share);
    return { accepted: witness !== undefined, witness };
  };
  if (decidingRuns(machine)) return decide(budget);
  const decided = budget.within(WORK_ON_WITNESSES, decide);
  if (decided) return decided;
  const { automaton, exactUpTo } = quickBound(machine, budget);
  return { accepted: acceptsWord(automaton, word, budget) && (word.length <= exactUpTo || undefined) };
}
