/** The accepted words of a given length with the largest and the smallest makespan, which is their largest output. */

import type { Budget } from "../budget/budget";
import type { Config } from "../machine/config";
import { EXACT } from "../maxplus/domain";
import { Value } from "../numbers/value";
import { setKey } from "../semantics/shift";
import { option, UserError } from "../util/errors";
import { cached, range } from "../util/lists";
import { type Bounds, boundsAt, isExact, UNKNOWN } from "./figure";
import type { Problem } from "./problem";
import {
  exactFrontiers,
  type Frontier,
  isNoLater,
  levelled,
  mapTimes,
  type Ranked,
  ranked,
  shapeOf,
  timesOf,
} from "./states/frontier";

/** ε if no word of that length is accepted. Unless the bounds meet, `word` is only the best that was found. */
export interface Schedule extends Bounds {
  readonly word?: readonly number[];
}

/** A word, as its last letter and the word before it. */
export interface LinkedWord {
  readonly letter: number;
  readonly before?: LinkedWord;
}

interface Candidate {
  readonly frontier: Frontier;
  readonly word?: LinkedWord;
  /** With a guide: the letters that are yet to come, and its bound. */
  readonly left?: readonly number[];
  readonly cost: number;
}

/** Keeps a search to a mix of letters, and bounds its words by costs, of which less is better. */
export interface Guide {
  /** By letter of the model. */
  readonly counts: readonly number[];
  /** At most the cost of `frontier` followed by the letters that are `left`, in any order. */
  cost(frontier: Frontier, left: readonly number[]): number;
  /** Words of this cost or more are of no interest. */
  limit(): number;
}

/** How many words of each length the first, quick search keeps. */
const BEAM = 64;

export function lettersOf(word: LinkedWord | undefined): number[] {
  const letters: number[] = [];
  for (let at = word; at; at = at.before) letters.push(at.letter);
  return letters.reverse();
}

/** The configurations with one finite time each, whose maximum is `config`. */
function unitsOf(config: Config): Config[] {
  const { support, state } = config;
  if (support) return support.map((variable, i) => ({ ...config, support: [variable], state: [state[i]] }));
  const finite = timesOf(config).flatMap((time, place) => (time.isFinite ? [place] : []));
  if (finite.length < 2) return [config];
  return finite.map((place) => mapTimes(config, (time, i) => (i === place ? time : Value.EPSILON)));
}

/** Extends words letter by letter, and drops each that another of its length is sure to match or beat. */
export class Search {
  /** Whether no word was dropped for any other reason. */
  complete = true;
  /** The least cost of those that were. */
  dropped = Infinity;
  readonly #isMonotone: boolean;
  readonly #isAdditive: boolean;

  /** `sign` is 1 for the largest makespan and −1 for the smallest. */
  constructor(
    readonly problem: Problem,
    readonly sign: 1 | -1,
    readonly beam: number,
    readonly budget: Budget,
    readonly guide?: Guide,
  ) {
    this.#isMonotone = problem.isMonotone;
    this.#isAdditive = problem.timing.isAdditive;
  }

  run(length: number): Schedule {
    const steps = this.steps(length);
    for (;;) {
      const { done, value } = steps.next();
      if (done) return value;
    }
  }

  /** `run`, with a pause after each word. */
  *steps(length: number): Generator<0, Schedule> {
    const frontiers = exactFrontiers(this.problem, this.budget);
    const letters = range(this.problem.system.machine.letters.length);
    const start = { left: this.guide?.counts, cost: -Infinity };
    let layer = this.#parts(frontiers.initial).map((frontier): Candidate => ({ ...start, frontier }));
    for (let k = 0; k < length && layer.length > 0; k++) {
      const kept = new Map<string, Candidate & { readonly score: Value }>();
      for (const { frontier, word, left: before, cost: least } of layer) {
        for (const letter of letters) {
          const left = before?.with(letter % before.length, before[letter % before.length] - 1);
          if (left?.includes(-1)) continue;
          for (const part of this.#parts(frontiers.after(frontier, { letter }))) {
            const cost = Math.max(least, (left && this.guide?.cost(part, left)) ?? -Infinity);
            if (this.guide && cost >= this.guide.limit()) continue;
            const { key, score } = this.#place(part, left);
            const rival = kept.get(key);
            if (rival && this.sign * score.compare(rival.score) <= 0) continue;
            kept.set(key, { frontier: part, word: { letter, before: word }, score, left, cost });
            this.budget.hold(kept.size);
          }
        }
        yield 0;
      }
      layer = this.guide && k === length - 1 ? [...kept.values()] : yield* this.#thinned([...kept.values()]);
    }
    const ends = layer
      .map(({ frontier, word }) => ({ ...frontiers.outcome(frontier, length === 0), word }))
      .filter((end) => end.accepted);
    if (ends.length === 0) return this.complete ? boundsAt(Value.EPSILON) : UNKNOWN;
    const { largest, word } = ends.reduce((a, b) => (this.sign * b.largest.compare(a.largest) > 0 ? b : a));
    const open = this.complete ? {} : this.sign > 0 ? { upper: Value.TOP } : { lower: Value.EPSILON };
    return { ...boundsAt(largest), ...open, word: lettersOf(word) };
  }

  /** The largest output comes from one run, and under linear dynamics from one variable at each step. */
  #parts(frontier: Frontier): Frontier[] {
    const { timing, system } = this.problem;
    if (frontier.length === 0) return [];
    if (this.sign < 0 || !timing.graph.isMaxMinPlus || system.machine.letters.length === 1) return [frontier];
    return (this.#isAdditive ? frontier.flatMap(unitsOf) : frontier).map((config) => [config]);
  }

  /** Frontiers with the same key have the same future, but for outputs that differ as their scores do. */
  #place(frontier: Frontier, left: readonly number[] = []): { key: string; score: Value } {
    const { degree } = this.problem.system;
    const level = degree && levelled(frontier);
    const key = `${left}|${setKey(level?.frontier ?? frontier)}`;
    this.budget.spend(key.length);
    return { key, score: degree && level ? level.shift.times(degree) : Value.ZERO };
  }

  *#thinned(candidates: readonly Candidate[]): Generator<0, Candidate[]> {
    if (candidates.length < 2) return [...candidates];
    this.budget.spend(candidates.length);
    const entries = candidates
      .map((candidate) => ({ candidate, ...ranked(candidate.frontier) }))
      .sort((a, b) => this.sign * (b.total - a.total));
    const beats = (a: Ranked, b: Ranked) => (this.sign < 0 ? isNoLater(a, b) : isNoLater(b, a));
    const fronts = new Map<string, Ranked[]>();
    const unbeaten: Candidate[] = [];
    for (const entry of entries) {
      const { frontier, left } = entry.candidate;
      if (this.#isMonotone) {
        const front = cached(fronts, [left, ...frontier.map((c) => shapeOf(c, EXACT))].join("|"), () => []);
        this.budget.spend(front.length);
        yield 0;
        if (front.some((rival) => beats(rival, entry))) continue;
        front.push(entry);
      }
      unbeaten.push(entry.candidate);
    }
    if (unbeaten.length <= this.beam) return unbeaten;
    unbeaten.sort((a, b) => a.cost - b.cost || 0);
    this.complete = false;
    this.dropped = Math.min(this.dropped, unbeaten[this.beam].cost);
    return unbeaten.slice(0, this.beam);
  }
}

export interface Goal {
  readonly problem: Problem;
  /** 1 for the largest figure and −1 for the smallest. */
  readonly sign: 1 | -1;
}

/** `asked` is the option that needs the steps. */
export function checkSteppable(goals: readonly Goal[], asked: string): void {
  if (goals.every(({ problem }) => problem.system.width < Infinity)) return;
  const name = option(asked);
  throw new UserError(`${name} has to step the model, and its lags are too long for that`, `leave out ${name}`);
}

/** Exact unless a limit stops the search. */
export function schedulesOf(searches: readonly Goal[], length: number): Schedule[] {
  checkSteppable(searches, "length");
  const search = ({ problem, sign }: Goal, beam: number) =>
    problem.effort.attempt(Infinity, (budget) => new Search(problem, sign, beam, budget).run(length));
  const quick = searches.map((each) => search(each, BEAM) ?? UNKNOWN);
  return quick.map((found, i) => (isExact(found) ? found : (search(searches[i], Infinity) ?? found)));
}
