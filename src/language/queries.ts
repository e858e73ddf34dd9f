/** The questions about a language that can be answered word by word, even where it has no automaton. */
import type { Value } from "../algebra/value";
import { type Automaton, buildAutomaton } from "../automata/automaton";
import { acceptsWord, countWords, type Follower, listWords } from "../automata/words";
import { range } from "../base/lists";
import { vectorKey } from "../machine/config";
import type { Machine } from "../machine/machine";
import type { Budget } from "../search/budget";
import { languageOf, upperBound, workOnRuns } from "./automaton";
import { decidingRuns, hasFixedInputs, isAccepting, type RunEnd, Runs } from "./runs";
import { findWitness, type Witness } from "./witness";

export interface ListedWord {
  readonly word: readonly number[];
  /** If every run that accepts the word gives the same one. */
  readonly output?: readonly Value[];
  /** False for the first word that the machine may not really accept, and for those after it. */
  readonly sure: boolean;
}

/** The work for an automaton that only spares the search some words, and for all the witnesses of one question. */
const WORK_ON_BOUND = 5e7;
const WORK_ON_WITNESSES = 2e8;
/** A word with more different runs than this is listed without its output. */
const MOST_RUNS = 2000;
/** The most words that a count looks for witnesses of. */
const MOST_WITNESSES = 20_000n;

function allWords(letterCount: number): Automaton {
  const zeros = new Int32Array(letterCount);
  const loops = { from: zeros, letter: Int32Array.from(range(letterCount)), to: zeros };
  return buildAutomaton(letterCount, Uint8Array.of(1), Uint8Array.of(1), loops);
}

function soleOutput(ends: readonly RunEnd[]): readonly Value[] | undefined {
  const outputs = ends.filter(isAccepting).map(({ output }) => output);
  return outputs.length === 1 || new Set(outputs.map(vectorKey)).size === 1 ? outputs[0] : undefined;
}

/** The runs that decide whether a word is accepted, and those that give its outputs; each only if it is followed. */
interface Followed {
  readonly deciding?: readonly RunEnd[];
  readonly real?: readonly RunEnd[];
}

function following(machine: Machine, deciding: Runs | undefined, budget: Budget): Follower<Followed> {
  const ofDeciding = deciding?.follower(budget);
  const ofReal = machine.model.kind === "nfa" ? undefined : new Runs(machine).follower(budget);
  const fixed = hasFixedInputs(machine);
  return {
    start: { deciding: ofDeciding?.start, real: ofReal?.start },
    after(before, letter) {
      const deciding = before.deciding && ofDeciding?.after(before.deciding, letter);
      if (before.deciding && !deciding) return undefined;
      const real =
        fixed && before.real && before.real.length <= MOST_RUNS ? ofReal?.after(before.real, letter) : undefined;
      return { deciding, real };
    },
  };
}

/** The accepted words of at most `maxLength` letters, by length and then in the order of the letters. */
export function* acceptedWords(machine: Machine, maxLength: number, budget: Budget): Generator<ListedWord> {
  budget.task = "listing words";
  const runs = machine.automaton ? undefined : decidingRuns(machine);
  const { automaton, exactUpTo } = runs
    ? (budget.within(WORK_ON_BOUND, (share) => upperBound(machine, share)) ?? {
        automaton: allWords(machine.letters.length),
        exactUpTo: -1,
      })
    : upperBound(machine, budget);
  const follower = following(machine, exactUpTo < maxLength ? runs : undefined, budget);
  const allowance = budget.share(WORK_ON_WITNESSES);
  const hasWitness = (word: readonly number[]) =>
    allowance.within(Infinity, (share) => findWitness(machine, word, share)) !== undefined;
  let sure = true;
  for (const [word, { deciding, real }] of listWords(automaton, maxLength, follower, budget)) {
    if (deciding && !deciding.some(isAccepting)) continue;
    sure &&= deciding !== undefined || word.length <= exactUpTo || hasWitness(word);
    yield { word, output: real && soleOutput(real), sure };
  }
}

/** How many words of each length from 0 to `maxLength` are accepted; unless it is `exact`, at most that many. */
export function countAccepted(
  machine: Machine,
  maxLength: number,
  budget: Budget,
): { counts: bigint[]; exact: boolean } {
  const { automaton, exact } = languageOf(machine, budget, maxLength);
  budget.task = "counting words";
  const counts = countWords(automaton, maxLength, budget);
  if (exact || decidingRuns(machine) || counts.reduce((a, b) => a + b) > MOST_WITNESSES) return { counts, exact };
  for (const { sure } of acceptedWords(machine, maxLength, budget)) if (!sure) return { counts, exact: false };
  return { counts, exact: true };
}

export interface Membership {
  /** Undefined if the superset has the word, but no run was found. */
  readonly accepted: boolean | undefined;
  /** Inputs with which it is accepted, if that is what proved it. */
  readonly witness?: Witness;
}

function acceptedByRuns(runs: Runs, word: ArrayLike<number>, budget: Budget): boolean {
  const follower = runs.follower(budget);
  let ends: readonly RunEnd[] | undefined = follower.start;
  for (let k = 0; ends && k < word.length; k++) ends = follower.after(ends, word[k]);
  return ends?.some(isAccepting) ?? false;
}

/** Whether `machine` accepts `word`. Without a free input that reaches a comparison, it is always decided. */
export function membership(machine: Machine, word: Int32Array, budget: Budget): Membership {
  budget.task = "reading the word";
  if (machine.automaton) return { accepted: acceptsWord(machine.automaton, word, budget) };
  const runs = decidingRuns(machine);
  const quickly = runs && budget.within(workOnRuns(budget), (share) => acceptedByRuns(runs, word, share));
  if (quickly !== undefined) return { accepted: quickly };
  const bound = budget.within(WORK_ON_BOUND, (share) => upperBound(machine, share));
  if (bound && !acceptsWord(bound.automaton, word, budget)) return { accepted: false };
  if (bound && word.length <= bound.exactUpTo) return { accepted: true };
  const witness = budget.within(WORK_ON_WITNESSES, (share) => findWitness(machine, word, share));
  if (witness) return { accepted: true, witness };
  return { accepted: runs && acceptedByRuns(runs, word, budget) };
}

/** Inputs with which a system accepts `word`; undefined if it does not, or none were found. */
export function witnessFor(machine: Machine, word: readonly number[], budget: Budget): Witness | undefined {
  const runs = decidingRuns(machine);
  if (!runs) return findWitness(machine, word, budget);
  const inputs = machine.free.map((input) => runs.plainInputs[input]);
  return acceptedByRuns(runs, word, budget) ? word.map(() => inputs) : undefined;
}
