import type { Budget } from "../../budget/budget";
import { configKey } from "../../machine/config";
import type { Move } from "../../machine/machine";
import type { Numbers } from "../../maxplus/domain";
import type { Value } from "../../numbers/value";
import { distinctRuns } from "../../semantics/runs";
import { cached } from "../../util/lists";
import type { Question } from "../question";
import { logicOf, type Rules, rulesOf } from "./rules";
import { type Run, Runner } from "./runner";

/** Runs of the smaller side on one word, with all the runs of the larger side that have followed them. */
export interface ProductState<T> {
  readonly runs: readonly Run<T>[];
  readonly followers: readonly Run<T>[];
  /** Once there are no followers: one of the last, at the step where it differed or before it was blocked. */
  readonly stray?: Run<T>;
}

/** Steps both sides together, and tells when a run of the smaller one has no match. */
export class Product<T> {
  readonly smaller: Runner<T>;
  readonly larger: Runner<T>;
  readonly rules: Rules<T, boolean>;

  constructor(
    readonly question: Question,
    readonly numbers: Numbers<T>,
    readonly budget: Budget,
  ) {
    this.smaller = Runner.of(question.smaller, numbers);
    this.larger = Runner.of(question.larger, numbers);
    this.rules = rulesOf(question, logicOf(numbers));
  }

  start(): ProductState<T> {
    return { runs: this.smaller.start(), followers: this.larger.start() };
  }

  /** The run that has no match on the empty word, if that word counts. Later steps do not look back at y(0). */
  unmatchedAtStart({ runs, followers }: ProductState<T>): Run<T> | undefined {
    if (!this.question.emptyWord) return undefined;
    return runs.find((run) => !this.#met(run, this.#following(run, followers)));
  }

  /** After a step: a run of `track` that shows that the question fails. */
  unmatched({ runs, followers }: ProductState<T>): Run<T> | undefined {
    return runs.find((run) => !this.#met(run, followers));
  }

  /** The tracks one step later. With `only`, the smaller side takes no other move. */
  advance(track: ProductState<T>, letter: number, inputs: readonly Value[], only?: Move): ProductState<T>[] {
    const { budget } = this;
    const steps = this.smaller.advance(track.runs, letter, inputs, budget);
    const runs = distinctRuns(only ? steps.filter(({ trail }) => trail.move === only) : steps, budget);
    if (runs.length === 0) return [];
    const others = distinctRuns(this.larger.advance(track.followers, letter, inputs, budget), budget);
    const stray = others[0] ?? track.followers[0] ?? track.stray;
    return this.merged(runs.map((run) => ({ runs: [run], followers: this.#following(run, others), stray })));
  }

  /** `tracks`, with those that have the same followers made into one. */
  merged(tracks: ProductState<T>[]): ProductState<T>[] {
    if (tracks.length < 2) return tracks;
    const keys = new Map<Run<T>, string>();
    const groups = new Map<string, ProductState<T>[]>();
    for (const track of tracks) {
      const key = track.followers.map((run) => cached(keys, run, () => configKey(run.config))).join("|");
      this.budget.spend(20 + key.length);
      cached(groups, key, () => []).push(track);
    }
    this.budget.hold(groups.size);
    return Array.from(groups.values(), (group) => {
      const runs = group.flatMap((track) => track.runs);
      return { ...group[0], runs: distinctRuns(runs, this.budget) };
    });
  }

  #following({ trail }: Run<T>, others: readonly Run<T>[]): Run<T>[] {
    this.budget.spend(others.length * (10 + trail.output.length));
    return others.filter((other) => this.rules.follows(trail.output, other.trail.output));
  }

  #met({ trail }: Run<T>, followers: readonly Run<T>[]): boolean {
    const outputs = followers.map((follower) => ({ when: true, output: follower.trail.output }));
    return this.rules.met(trail.output, outputs);
  }
}
