/** Guesses which step of one side answers a step of the other. A bad guess can only make a proof fail. */

import type { Budget } from "../../budget/budget";
import { Equalities } from "../../invariant/equalities";
import { EXACT } from "../../maxplus/domain";
import type { Value } from "../../numbers/value";
import { distinctRuns } from "../../semantics/runs";
import type { Random } from "../../util/random";
import { Product, type ProductState } from "../runs/product";
import { type Run, runAt } from "../runs/runner";
import { StepSampler } from "../runs/sampler";
import { directionsOf } from "../runs/traits";
import type { Pair } from "./cells";
import { controlKey, type Place, type Relation } from "./relation";

const LOOKAHEAD_WALKS = 3;
const LOOKAHEAD_STEPS = 5;
const MOST_FOLLOWERS = 24;

/** Modes that are banned as a start may still be paired later, and the other way round. */
export const banKey = (modes: Pick<Place, "own" | "other">, isStart: boolean): string =>
  `${isStart};${controlKey(modes)}`;

/** Lexicographically. */
const isBetter = (a: readonly number[], b: readonly number[]): boolean =>
  (a.map((x, i) => x - b[i]).find((d) => d !== 0) ?? 0) > 0;

export class Pairing {
  /** Whether some step had more than one answer, so that another attempt might go differently. */
  hadChoice = false;
  /** That of the question, and for `bisimulation` that of its converse. */
  readonly #products: Product<Value>[];
  readonly #samplers: StepSampler[];
  /** What all pairs so far have in common, whatever their modes. */
  readonly #common: Equalities;

  /** `banned` has the keys of modes that are not to be paired. */
  constructor(
    readonly relation: Relation,
    readonly banned: ReadonlySet<string>,
    readonly random: Random,
    readonly budget: Budget,
  ) {
    const { question, count } = relation.cells;
    const directions = directionsOf(question);
    this.#products = directions.map((direction) => new Product(direction, EXACT, budget));
    this.#samplers = directions.map((direction) => new StepSampler(direction, random));
    this.#common = relation.form.template?.copy() ?? Equalities.none(count);
  }

  /** A random letter and inputs for a step from `pair`; undefined if there are no letters. */
  draw({ own }: Pair): [letter: number, inputs: Value[]] | undefined {
    const [sampler] = this.#samplers;
    return sampler.letters.length > 0 ? [this.random.pick(sampler.letters), sampler.inputs(own, EXACT)] : undefined;
  }

  /** A partner for each initial configuration that needs one; undefined if there is one without. */
  starts(): Pair[] | undefined {
    const [product] = this.#products;
    const start = product.start();
    if (this.#products.some((each) => each.unmatchedAtStart(each.start()))) return undefined;
    const pairsOf = (runs: readonly Run<Value>[], others: readonly Run<Value>[]) =>
      runs.flatMap((run) => others.map((other) => ({ own: run.config, other: other.config })));
    const [runs, others] = [start.runs, start.followers].map((all) => distinctRuns([...all], this.budget));
    const chosen: Pair[] = [];
    for (const [side, candidates] of [
      ...runs.map((run) => ["own", pairsOf([run], others)] as const),
      ...(this.#products.length > 1 ? others.map((other) => ["other", pairsOf(runs, [other])] as const) : []),
    ]) {
      if (chosen.some((pair) => pair[side] === candidates[0]?.[side])) continue;
      const pair = this.#choose(candidates, true);
      if (!pair) return undefined;
      chosen.push(pair);
    }
    return chosen;
  }

  /** Calls `take` with an answer to each step from `pair` that needs one. False if there is a step without. */
  answer({ own, other }: Pair, letter: number, inputs: readonly Value[], take: (pair: Pair) => void): boolean {
    const [{ smaller, larger, rules }] = this.#products;
    const { budget } = this;
    const runs = distinctRuns(smaller.advance([runAt(own)], letter, inputs, budget), budget);
    const others = other ? distinctRuns(larger.advance([runAt(other)], letter, inputs, budget), budget) : [];
    const pairs = (run: Run<Value>, answer: Run<Value>): Pair[] => {
      const [ours, output] = [run.trail.output, answer.trail.output];
      const fits = rules.follows(ours, output) && rules.met(ours, [{ when: true, output }]);
      return fits ? [{ own: run.config, other: answer.config }] : [];
    };
    const settle = (candidates: Pair[], alone?: Pair) => {
      const pair =
        this.#choose(candidates, false) ?? (alone && !this.banned.has(banKey(alone, false)) ? alone : undefined);
      if (pair) take(pair);
      return pair !== undefined;
    };
    const answered = runs.every((run) =>
      settle(
        others.flatMap((answer) => pairs(run, answer)),
        rules.met(run.trail.output, []) ? { own: run.config } : undefined,
      ),
    );
    return (
      answered &&
      (this.#products.length === 1 || others.every((answer) => settle(runs.flatMap((run) => pairs(run, answer)))))
    );
  }

  #choose(all: readonly Pair[], isStart: boolean): Pair | undefined {
    const { relation } = this;
    const template = isStart ? undefined : relation.form.template;
    const candidates = all.filter(
      (pair) => !this.banned.has(banKey(pair, isStart)) && (template?.admits(relation.cells.of(pair)) ?? true),
    );
    this.hadChoice ||= candidates.length > 1;
    const known =
      candidates.length > 1 && !isStart && candidates.find((pair) => relation.find(pair, relation.cells.of(pair)));
    const best = known || (candidates.length > 1 ? this.#best(candidates) : candidates[0]);
    if (best && this.hadChoice && !isStart && !template) this.#common.add(relation.cells.of(best));
    return best;
  }

  /** The pair that looks most alike, among those that behave alike for a few steps. */
  #best(candidates: readonly Pair[]): Pair {
    const ranked = this.random
      .shuffled(candidates)
      .map((pair) => ({ pair, score: this.#likeness(pair) }))
      .sort((a, b) => Number(isBetter(b.score, a.score)) - Number(isBetter(a.score, b.score)));
    // Where like goes with like, looking ahead would cost more than the proof.
    if (this.relation.form.template && this.banned.size === 0) return ranked[0].pair;
    return (ranked.find(({ pair }) => this.#survivesLookahead(pair)) ?? ranked[0]).pair;
  }

  #likeness(pair: Pair): number[] {
    const { cells } = this.relation;
    const { smaller, larger } = cells.question;
    const values = cells.of(pair);
    this.budget.spend(40 * values.length);
    const common = this.#common.copy();
    common.add(values);
    const theirs = new Set(values.slice(cells.border).map((value) => value.toFraction()));
    const shared = values.slice(1, cells.border).filter((value) => theirs.has(value.toFraction())).length;
    const namesakes = pair.other && smaller.machine.modes[pair.own.mode] === larger.machine.modes[pair.other.mode];
    return [common.across(cells.border), shared, Number(namesakes), Number(this.relation.has(pair))];
  }

  #survivesLookahead({ own, other }: Pair): boolean {
    const ends = [[runAt(own)], other ? [runAt(other)] : []];
    return this.#products.every((product, i) => {
      for (let walk = 0; walk < LOOKAHEAD_WALKS; walk++) {
        if (!this.#survivesWalk(product, this.#samplers[i], { runs: ends[i], followers: ends[1 - i] })) return false;
      }
      return true;
    });
  }

  #survivesWalk(product: Product<Value>, sampler: StepSampler, start: ProductState<Value>): boolean {
    let track = start;
    for (
      let k = 0;
      k < LOOKAHEAD_STEPS && track.followers.length <= MOST_FOLLOWERS && sampler.letters.length > 0;
      k++
    ) {
      const tracks = product.advance(
        track,
        this.random.pick(sampler.letters),
        sampler.inputs(track.runs[0].config, EXACT),
      );
      if (tracks.some((next) => product.unmatched(next))) return false;
      if (tracks.length === 0) continue;
      const next = this.random.pick(tracks);
      track = { ...next, runs: [this.random.pick(next.runs)] };
    }
    return true;
  }
}
