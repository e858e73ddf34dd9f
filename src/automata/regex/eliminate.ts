import type { Budget } from "../../budget/budget";
import { LimitError, option } from "../../util/errors";
import { Heap } from "../../util/heap";
import { grouped, LIMITS } from "../../util/limits";
import { cached, positionsWhere } from "../../util/lists";
import { Random } from "../../util/random";
import { isDeterministic } from "../ambiguity";
import { type Automaton, initialMarks } from "../automaton";
import { minimize, reduce } from "../minimize";
import { reverse } from "../transform";
import { RegexAlgebra } from "./algebra";
import { EMPTY_WORD, NO_WORD, type Regex, Syntax } from "./syntax";

type Arcs = Map<number, Regex>;

/** The states that are initial or final, or have other than one transition in and one out. The others only pass words on. */
function junctionsOf(automaton: Automaton): Int32Array {
  const { stateCount, final, offset, target } = automaton;
  const [entries, initial] = [new Int32Array(stateCount), initialMarks(automaton)];
  for (const state of target) entries[state]++;
  const passes = (s: number) => entries[s] === 1 && offset[s + 1] - offset[s] === 1 && !initial[s] && !final[s];
  return positionsWhere(stateCount, (state) => !passes(state));
}

/** A graph whose arcs are expressions. Its nodes are the junctions of a trimmed automaton, a new first and a new last one. */
class Elimination {
  readonly #count: number;
  readonly #out: Arcs[];
  readonly #into: Arcs[];
  readonly #loop: (Regex | undefined)[];
  #longest = 0;

  constructor(
    automaton: Automaton,
    readonly algebra: RegexAlgebra,
  ) {
    const { stateCount, initial, final, offset, letter, target } = automaton;
    const junctions = junctionsOf(automaton);
    const count = junctions.length;
    const nodeOf = new Int32Array(stateCount).fill(-1);
    for (const [node, state] of junctions.entries()) nodeOf[state] = node;
    this.#count = count;
    [this.#out, this.#into] = [0, 1].map(() => Array.from({ length: count + 2 }, (): Arcs => new Map()));
    this.#loop = new Array(count).fill(undefined);
    for (const state of initial) this.#add(count, nodeOf[state], EMPTY_WORD);
    for (const [node, state] of junctions.entries()) {
      const byTarget = new Map<number, Regex[]>();
      for (let first = offset[state]; first < offset[state + 1]; first++) {
        const word = [letter[first]];
        let end = target[first];
        for (; nodeOf[end] < 0; end = target[offset[end]]) word.push(letter[offset[end]]);
        cached(byTarget, nodeOf[end], () => []).push(algebra.word(word));
      }
      for (const [to, options] of byTarget) this.#add(node, to, algebra.or(options));
      if (final[state]) this.#add(node, count + 1, EMPTY_WORD);
    }
  }

  /**
   * Removes the states, each time the one that adds least text, after `noise` has scaled that. Undefined once an
   * expression is longer than `limit`. Delgado and Morais (2004), CIAA.
   */
  run(limit: number, noise: (state: number) => number): Regex | undefined {
    const stateCount = this.#count;
    const heap = new Heap();
    const cost = new Float64Array(stateCount);
    const enter = (state: number) => {
      cost[state] = this.#cost(state) * noise(state);
      heap.push(state, cost[state]);
    };
    for (let state = 0; state < stateCount; state++) enter(state);
    while (heap.size > 0) {
      const least = heap.leastPriority;
      const state = heap.pop();
      if (least !== cost[state]) continue;
      cost[state] = -1;
      const neighbours = new Set([...this.#into[state].keys(), ...this.#out[state].keys()]);
      this.#remove(state, limit);
      if (this.#longest > limit) return undefined;
      for (const neighbour of neighbours) if (neighbour < stateCount) enter(neighbour);
    }
    return this.#out[stateCount].get(stateCount + 1);
  }

  /** The text that removing `state` adds. Among equals, the one with the shorter expressions goes first. */
  #cost(state: number): number {
    const [into, out] = [this.#into[state], this.#out[state]];
    const total = (arcs: Arcs) =>
      [...arcs.values()].reduce((sum, arc) => sum + (arc === EMPTY_WORD ? 0 : arc.text.length), 0);
    const [before, after, loop] = [total(into), total(out), this.#loop[state]?.text.length ?? 0];
    const length = before + after + loop;
    this.algebra.budget.spend(10 + into.size + out.size);
    return (
      before * (out.size - 1) + after * (into.size - 1) + loop * (into.size * out.size - 1) + length / (length + 1)
    );
  }

  #remove(state: number, limit: number): void {
    const { algebra } = this;
    const [into, out] = [this.#into[state], this.#out[state]];
    const loop = algebra.star(this.#loop[state] ?? EMPTY_WORD);
    for (const from of into.keys()) this.#out[from].delete(state);
    for (const to of out.keys()) this.#into[to].delete(state);
    for (const [from, before] of into) {
      const head = algebra.concat(before, loop);
      for (const [to, after] of out) if (this.#longest <= limit) this.#add(from, to, algebra.concat(head, after));
    }
    into.clear();
    out.clear();
  }

  #add(from: number, to: number, regex: Regex): void {
    const known = from === to ? this.#loop[from] : this.#out[from].get(to);
    const both = known ? this.algebra.or([known, regex]) : regex;
    this.#longest = Math.max(this.#longest, both.text.length);
    if (from === to) {
      this.#loop[from] = both;
    } else {
      this.#out[from].set(to, both);
      this.#into[to].set(from, both);
    }
  }
}

/** The work for each attempt after the first that gave an expression, and for each further automaton. */
const WORK_PER_ATTEMPT = 2e6;
const WORK_PER_AUTOMATON = 1e7;
/** Automata of up to this many states are also tried in other orders. */
const SMALL = 24;
const OTHER_ORDERS = 6;

/** Automata of one language whose expressions can differ widely in length, the smallest first. */
function candidatesFor(automaton: Automaton, budget: Budget): Automaton[] {
  const reduced = reverse(reduce(reverse(reduce(automaton, budget)), budget));
  const smallest = (each: Automaton) =>
    isDeterministic(each) ? [] : (budget.within(WORK_PER_AUTOMATON, (share) => [minimize(each, share)]) ?? []);
  const candidates = [...smallest(reduced), ...smallest(reverse(reduced)).map(reverse), reduced];
  return candidates.sort((a, b) => a.target.length - b.target.length);
}

/**
 * A short regular expression for the language, by state elimination (Brzozowski and McCluskey, 1963). With letters of
 * one character it is in POSIX extended syntax. Throws a `LimitError` past the limit on its length.
 */
export function regexOf(automaton: Automaton, alphabet: readonly string[], budget: Budget): string {
  const syntax = new Syntax(alphabet);
  const random = new Random(1);
  let best: string | undefined;
  for (const candidate of candidatesFor(automaton, budget)) {
    if (candidate.stateCount === 0) return NO_WORD;
    for (let order = 0; order <= (candidate.stateCount <= SMALL ? OTHER_ORDERS : 0); order++) {
      const limit = Math.min(LIMITS.regexLength, 2 * (best?.length ?? Infinity) + 20);
      const noise = order === 0 ? () => 1 : () => 0.25 + random.next();
      const attempt = (share: Budget) => new Elimination(candidate, new RegexAlgebra(syntax, share)).run(limit, noise);
      const found = best === undefined ? attempt(budget) : budget.within(WORK_PER_ATTEMPT, attempt);
      if (!found) break;
      if (found.text.length < (best?.length ?? Infinity)) best = found.text;
    }
  }
  if (best !== undefined) return best;
  const message = `the regular expression grows past the limit of ${grouped(LIMITS.regexLength)} characters`;
  throw new LimitError(message, `${option("dfa")} describes the same language as an automaton`);
}
