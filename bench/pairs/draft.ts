/** Max-plus automata as the generators edit them. They share no code with the methods that they test. */
import { range } from "../../src/util/lists";
import type { Random } from "../../src/util/random";

/** Weights are whole ten-thousandths. */
export const UNIT = 10_000;
/** The source of the arcs that carry initial weights, and the target of those that carry final ones. */
export const OUTSIDE = -1;
const NO_LETTER = -1;

export interface Arc {
  readonly from: number;
  readonly letter: number;
  readonly to: number;
  readonly weight: number;
}

export interface Draft {
  readonly states: number;
  readonly letters: number;
  readonly arcs: readonly Arc[];
}

export const entry = (to: number, weight: number): Arc => ({ from: OUTSIDE, letter: NO_LETTER, to, weight });
export const exit = (from: number, weight: number): Arc => ({ from, letter: NO_LETTER, to: OUTSIDE, weight });

/** A heaviest accepting path of `word`, with its arcs from and to the outside; its weight is −∞ if there is none. */
export function heaviestPath({ arcs }: Draft, word: readonly number[]): { weight: number; arcs: Arc[] } {
  type Trail = { readonly weight: number; readonly arc?: Arc; readonly before?: Trail };
  let trails = new Map<number, Trail>([[OUTSIDE, { weight: 0 }]]);
  for (const [k, letter] of [NO_LETTER, ...word, NO_LETTER].entries()) {
    const next = new Map<number, Trail>();
    for (const arc of arcs) {
      const before = arc.letter === letter && (arc.to === OUTSIDE) === k > word.length && trails.get(arc.from);
      if (!before || before.weight + arc.weight <= (next.get(arc.to)?.weight ?? -Infinity)) continue;
      next.set(arc.to, { weight: before.weight + arc.weight, arc, before });
    }
    trails = next;
  }
  const path: Arc[] = [];
  for (let trail = trails.get(OUTSIDE); trail?.arc; trail = trail.before) path.push(trail.arc);
  return { weight: trails.get(OUTSIDE)?.weight ?? -Infinity, arcs: path.reverse() };
}

export const weightOf = (draft: Draft, word: readonly number[]): number => heaviestPath(draft, word).weight;

/** A random walk of at most `length` transitions from the state `from`. */
export function walk(random: Random, { arcs }: Draft, from: number, length: number): Arc[] {
  const path: Arc[] = [];
  for (let at = from; path.length < length; at = path[path.length - 1].to) {
    const choices = arcs.filter((arc) => arc.from === at && arc.to !== OUTSIDE);
    if (choices.length === 0) break;
    path.push(random.pick(choices));
  }
  return path;
}

/** An accepted word of at most `length` letters that is not empty, if a random walk finds one. */
export function acceptedWord(random: Random, draft: Draft, length: number): number[] | undefined {
  const path = walk(random, draft, OUTSIDE, length + 1).slice(1);
  const end = path.findLastIndex(({ to }) => draft.arcs.some((arc) => arc.from === to && arc.to === OUTSIDE));
  return end < 0 ? undefined : path.slice(0, end + 1).map(({ letter }) => letter);
}

const LETTERS = "abcdefgh";

/** `draft` as an `mpa`, under new names and in a new order. */
export function asAutomaton(random: Random, draft: Draft): object {
  const prefix = random.pick(["s", "q", "n"]);
  const names = random.shuffled(range(draft.states)).map((number) => `${prefix}${number}`);
  const arcs = random.shuffled(draft.arcs);
  const ends = (end: "from" | "to", other: "from" | "to") => {
    const weights = arcs.filter((arc) => arc[end] === OUTSIDE).sort((a, b) => a.weight - b.weight);
    return Object.fromEntries(weights.map((arc) => [names[arc[other]], arc.weight / UNIT]));
  };
  return {
    kind: "mpa",
    states: random.shuffled(names),
    alphabet: random.shuffled([...LETTERS.slice(0, draft.letters)]),
    initial: ends("from", "to"),
    final: ends("to", "from"),
    transitions: arcs
      .filter(({ letter }) => letter !== NO_LETTER)
      .map(({ from, letter, to, weight }) => [names[from], LETTERS[letter], names[to], weight / UNIT]),
  };
}

/** `draft` as an `smpl` with a mode for each letter. */
export function asSystem(random: Random, draft: Draft): object {
  const order = random.shuffled(range(draft.states));
  const cell = (letter: number, from: number, to: number) => {
    const parallel = draft.arcs.filter((arc) => arc.letter === letter && arc.from === from && arc.to === to);
    return parallel.length > 0 ? Math.max(...parallel.map(({ weight }) => weight)) / UNIT : "eps";
  };
  const modeOf = (letter: number) => ({ A: order.map((to) => order.map((from) => cell(letter, from, to))) });
  return {
    kind: "smpl",
    initial: { state: order.map((to) => cell(NO_LETTER, OUTSIDE, to)) },
    C: [order.map((from) => cell(NO_LETTER, from, OUTSIDE))],
    modes: Object.fromEntries(range(draft.letters).map((letter) => [LETTERS[letter], modeOf(letter)])),
  };
}
