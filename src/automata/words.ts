import type { Budget } from "../budget/budget";
import { isUnambiguous } from "./ambiguity";
import { type Automaton, firstTransition } from "./automaton";
import { determinize, Subsets } from "./determinize";
import { reduce } from "./minimize";
import { relabel, reverse } from "./transform";
import { trim } from "./trim";

/** Something that reads a word beside the automaton, and may rule it out early. */
export interface Follower<State> {
  readonly start: State;
  /** Undefined if no word that goes on like this is wanted. */
  after(state: State, letter: number): State | undefined;
}

/** Whether a set of `a` and one of `b` have a state in common. */
function meet(a: Subsets, ours: number, b: Subsets, theirs: number): boolean {
  const [first, second] = [a.sets.at(ours), b.sets.at(theirs)];
  return first.length <= second.length
    ? first.some((state) => b.has(theirs, state))
    : second.some((state) => a.has(ours, state));
}

/**
 * The accepted words of at most `maxLength` letters, by length and then in the order of the letters, each with the
 * follower's state after it. It enters no prefix that cannot be completed, so its time goes with the words it gives.
 */
export function* listWords<State>(
  automaton: Automaton,
  maxLength: number,
  follower: Follower<State>,
  budget: Budget,
): Generator<readonly [word: number[], state: State]> {
  const useful = trim(automaton).automaton;
  const forward = new Subsets(useful, budget);
  const backward = new Subsets(relabel(reverse(useful), new Int32Array(useful.letterCount), 1), budget);
  /** By n: the set of the states from which a word of exactly n letters is accepted. */
  const finishing = [0];
  const canFinish = (set: number, letters: number) => meet(forward, set, backward, finishing[letters]);
  const visit = (set: number, state: State, depth: number) => ({
    state,
    depth,
    next: forward.first(set),
    end: forward.end(set),
  });

  function* wordsOfLength(length: number): Generator<readonly [number[], State]> {
    const path = [visit(0, follower.start, 0)];
    const word: number[] = [];
    while (path.length > 0) {
      const top = path[path.length - 1];
      budget.spend(4);
      const [letter, set] = [forward.letter.items[top.next], forward.target.items[top.next++]];
      const state = canFinish(set, length - top.depth - 1) ? follower.after(top.state, letter) : undefined;
      // A prefix with nothing left to try is forgotten at once, so that one long word takes little memory.
      if (top.next === top.end) path.pop();
      if (state === undefined) continue;
      word[top.depth] = letter;
      if (top.depth + 1 === length) yield [[...word], state];
      else path.push(visit(set, state, top.depth + 1));
    }
  }

  if (canFinish(0, 0)) yield [[], follower.start];
  for (let length = 1; length <= maxLength; length++) {
    finishing.push(backward.after(finishing[length - 1], 0));
    if (finishing[length] < 0) return;
    budget.spend(4);
    if (canFinish(0, length)) yield* wordsOfLength(length);
  }
}

/** The number of accepting paths of each length from 0 to `maxLength`. */
function* countPaths(
  { initial, final, offset, target }: Automaton,
  maxLength: number,
  budget: Budget,
): Generator<bigint> {
  let paths = new Map(Array.from(initial, (state) => [state, 1n]));
  for (let length = 0; ; length++) {
    let count = 0n;
    for (const [state, ending] of paths) if (final[state]) count += ending;
    yield count;
    if (length === maxLength) return;
    const longer = new Map<number, bigint>();
    for (const [state, ending] of paths) {
      for (let t = offset[state]; t < offset[state + 1]; t++)
        longer.set(target[t], (longer.get(target[t]) ?? 0n) + ending);
      // An addition takes longer as the numbers grow.
      budget.spend((offset[state + 1] - offset[state]) * (1 + (length >> 8)));
    }
    budget.spend();
    paths = longer;
  }
}

const WORK_FOR_AMBIGUITY = 1e6;
const WORK_FOR_SHORT_WORDS = 1e6;

/**
 * How many words of each length from 0 to `maxLength` are accepted. An ambiguous automaton is determinised first, and
 * since that may not end in time, the counts that are cheap come before it.
 */
export function* countWords(automaton: Automaton, maxLength: number, budget: Budget): Generator<bigint> {
  const reduced = reduce(automaton, budget);
  if (budget.within(WORK_FOR_AMBIGUITY, (share) => isUnambiguous(reduced, share))) {
    return yield* countPaths(reduced, maxLength, budget);
  }
  let given = 0;
  for (const wish of [4, 8, 12, 16, maxLength]) {
    const bound = Math.min(wish, maxLength);
    const build = (share: Budget) => reduce(determinize(reduced, share, bound), share);
    const deterministic = bound === maxLength ? build(budget) : budget.within(WORK_FOR_SHORT_WORDS, build);
    let length = 0;
    for (const count of deterministic ? countPaths(deterministic, bound, budget) : [])
      if (length++ >= given) yield count;
    given = Math.max(given, length);
    if (bound === maxLength) return;
  }
}

/** Whether `word` is accepted; a letter −1 is one that the automaton lacks. O(letters · transitions). */
export function acceptsWord(automaton: Automaton, word: Iterable<number>, budget: Budget): boolean {
  const { letter, offset, target, final } = automaton;
  let states = new Set(automaton.initial);
  for (const read of word) {
    const next = new Set<number>();
    for (const state of states) {
      for (let t = firstTransition(automaton, state, read); t < offset[state + 1] && letter[t] === read; t++)
        next.add(target[t]);
    }
    budget.spend(1 + states.size + next.size);
    states = next;
  }
  return [...states].some((state) => final[state]);
}
