/** The worst and the best order of a mix of letters, once or repeated for ever. */

import type { Budget } from "../../budget/budget";
import type { Task } from "../../budget/scheduler";
import type { Config } from "../../machine/config";
import { Value } from "../../numbers/value";
import { cached, range, total } from "../../util/lists";
import { type Bounds, boundsAt, UNKNOWN } from "../figure";
import { type Effort, Problem } from "../problem";
import { checkSteppable, type Goal, type Schedule, Search } from "../schedule";
import { exactFrontiers, type Frontier } from "../states/frontier";
import { actionsOf } from "../words";
import { worstOf } from "../worst";
import { branchAndBound, type SearchContext } from "./branch";
import { type Completions, heaviestPart, Prices, Table } from "./completions";
import { byDominance } from "./dominance";
import { Incumbent, type Steps } from "./incumbent";
import { insertions } from "./insertion";
import { Loads } from "./loads";
import type { Orders } from "./orders";
import { outward, Relaxation, relaxationOf, type Sign } from "./relaxation";
import { type Summary, summaryOf } from "./summary";

export interface Mix {
  /** By letter of the model. At least one is above 0 if the mix `isCyclic`. */
  readonly counts: readonly number[];
  readonly isCyclic: boolean;
}

export const lengthOf = ({ counts }: Mix): number => total(counts);

/** About this many operations on doubles take as long as a unit of work on exact values. */
const DOUBLES_PER_UNIT = 40;
/** Past this, a scaled time of a model that is not linear gives no bound, since sums with it may not be exact. */
const LARGEST_TIME = 2 ** 46;
const SHARE = 2000;
/** What the search that suits a model gets, where most others get 1. */
const LARGE_PORTION = 30;
const INSERTION_PORTION = 3;
/** What the cycle time of one word counts for, beyond the work that it reports. */
const CYCLE_WORK = 1000;

class OrderSearch {
  readonly incumbent: Incumbent;
  /** The letters of the model that occur. */
  readonly #letters: readonly number[];
  readonly #context: SearchContext | undefined;
  readonly #summary: Summary | undefined;
  #loads: Loads | undefined;
  #completions: Completions | undefined;
  /** The letter with which every repeated word starts, as a position in `#letters`; none under a supervisor. */
  #first: number[] = [];

  constructor(
    readonly problem: Problem,
    readonly sign: Sign,
    readonly mix: Mix,
    summaries: Map<Problem, Summary | undefined>,
  ) {
    const { effort, system } = problem;
    const { counts, isCyclic } = mix;
    const letters = range(counts.length).filter((letter) => counts[letter] > 0);
    this.#letters = letters;
    const edges = letters.map((own) =>
      problem.timing.control.edges.filter(({ letter }) => letter % counts.length === own),
    );
    const isBlocked = edges.some(({ length }) => length === 0);
    const reward = letters.reduce(
      (sum, each) => sum.plus(system.reward(each).times(Value.of(counts[each]))),
      Value.ZERO,
    );
    const find = () => effort.attempt(effort.largeShare, (budget) => summaryOf(problem, edges, isCyclic, budget));
    const summary = isBlocked || system.width === Infinity ? undefined : cached(summaries, problem, find);
    this.#summary = summary;
    const shape = { sign, length: lengthOf(mix), isCyclic };
    const relaxation =
      summary && (!isCyclic || reward.sign > 0)
        ? effort.attempt(effort.largeShare, (budget) => relaxationOf(summary.enclosures, shape, budget))
        : undefined;
    this.incumbent = new Incumbent(sign, relaxation?.scale.times(isCyclic ? reward : Value.ONE) ?? Value.ONE);
    if (isBlocked) this.incumbent.prove(Infinity);
    else this.#context = this.#contextOf(relaxation, summary?.orders);
  }

  /** Without a relaxation, only a repeated word needs one: of no cells, which bounds nothing. */
  #contextOf(given: Relaxation | undefined, orders: Orders | undefined): SearchContext | undefined {
    const { isCyclic } = this.mix;
    if (!given && !isCyclic) return undefined;
    const counts = this.#letters.map((letter) => this.mix.counts[letter]);
    const relaxation = given ?? Relaxation.empty(counts.length, this.problem.effort.budget);
    if (given && isCyclic && this.sign > 0) this.incumbent.prove(-heaviestPart(given.forward, counts));
    // The bounds are the same for all rotations of a word, so one of them stands for all.
    if (isCyclic && !orders && lengthOf(this.mix) > 1) {
      const first = counts.indexOf(Math.min(...counts));
      this.#first = [first];
      counts[first]--;
      relaxation.startWith(first);
    }
    const length = lengthOf(this.mix) - this.#first.length;
    const evaluate = (word: readonly number[], cost: number) => this.#evaluate([...this.#first, ...word], cost);
    this.#loads = this.sign < 0 || relaxation.cells.length === 0 ? new Loads(relaxation) : undefined;
    return { counts, length, relaxation, orders, incumbent: this.incumbent, evaluate };
  }

  #evaluate(positions: readonly number[], cost: number): void {
    const { problem, incumbent, mix } = this;
    const word = positions.map((position) => this.#letters[position]);
    if (!mix.isCyclic) incumbent.offer(word, makespanOf(problem, word));
    for (let turn = 0; mix.isCyclic && turn < word.length && cost < incumbent.limit; turn++) {
      if (turn > 0 && (this.#first.length === 0 || word.every((each, i) => each === word[(i + turn) % word.length])))
        break;
      const turned = [...word.slice(turn), ...word.slice(0, turn)];
      for (let offset = 0; offset < problem.system.machine.letters.length; offset += mix.counts.length) {
        const inCase = turned.map((letter) => letter + offset);
        problem.effort.budget.spend(CYCLE_WORK);
        const figure = worstOf(new Problem(problem.system, problem.effort, actionsOf(inCase)));
        // Bounds that the time-out cut short would spoil those of the search.
        if (problem.effort.isOutOfTime) throw problem.effort.stopped;
        incumbent.offer(inCase, figure);
      }
    }
  }

  /** Each search, with its portion of the work. */
  searches(): (readonly [Steps, number])[] {
    const [context, loads] = [this.#context, this.#loads];
    const isTight = context?.relaxation.isTight === true && context.relaxation.cells.length > 0;
    const large = (suits: boolean) => (suits ? LARGE_PORTION : 1);
    const hasLoads = (loads?.entries.length ?? 0) > 0;
    const repeats = lengthOf(this.mix) >= 2 * this.#letters.length;
    const isFree = isTight && !context.orders;
    const searches: (readonly [Steps, number])[] = [];
    if (!this.mix.isCyclic)
      searches.push([this.#beams(), large(!isTight || (this.sign < 0 && (!hasLoads || (repeats && !isFree))))]);
    if (!context) return searches;
    // Where a letter stands for several cases of the inputs, only the beams try them all.
    const branches = this.mix.isCyclic || this.problem.system.machine.letters.length === this.mix.counts.length;
    if (isTight && branches) searches.push([insertions(context), INSERTION_PORTION]);
    if (isFree && repeats && branches) {
      searches.push([byDominance(context, this.problem.effort.budget), large(this.sign < 0 || this.mix.isCyclic)]);
    }
    if (loads && branches) searches.push([branchAndBound(context, loads), large(isTight && hasLoads)]);
    if (context.relaxation.cells.length > 0)
      searches.push([this.#fromTheStart(context, branches), large(!isTight || !hasLoads)]);
    return searches;
  }

  /** For the largest makespan, the bounds can follow the modes, unless that leaves no room for a table. */
  #withModes(context: SearchContext): SearchContext {
    const { effort } = this.problem;
    const { orders, relaxation } = context;
    if (!orders || this.sign < 0 || this.mix.isCyclic) return context;
    const product = effort.budget.within(effort.share, (budget) => relaxation.within(orders, budget));
    const larger = { ...context, relaxation: product ?? relaxation };
    const fits = (each: SearchContext) => Table.fits(each, effort.budget.maxStates);
    return fits(larger) || !fits(context) ? larger : context;
  }

  *#fromTheStart(given: SearchContext, branches: boolean): Steps {
    const context = this.#withModes(given);
    if (this.sign > 0) {
      const prices = new Prices(context);
      yield* prices.tune();
      this.#completions = prices;
    }
    if (Table.fits(context, this.problem.effort.budget.maxStates)) {
      const table = new Table(context);
      yield* table.fill();
      this.#completions = table;
      this.incumbent.prove(table.cost(context.relaxation.initial, context.counts));
    }
    if (this.#completions && branches) yield* branchAndBound(context, this.#completions);
  }

  /** Follows the model itself, on ever more words of each length. */
  *#beams(): Steps {
    const { problem, sign, incumbent, mix } = this;
    const cost = (frontier: Frontier, left: readonly number[]) => {
      const own = this.#letters.map((letter) => left[letter]);
      return frontier.reduce((least, config) => Math.min(least, this.#costOf(config, own)), Infinity);
    };
    for (let beam = 1; !incumbent.isSettled; beam *= 4) {
      const guide = { counts: mix.counts, cost, limit: () => incumbent.limit };
      const search = new Search(problem, sign, beam, problem.effort.budget, guide);
      const { word, lower, upper } = yield* search.steps(lengthOf(mix));
      if (word) incumbent.offer(word, boundsAt(sign > 0 ? lower : upper));
      incumbent.prove(search.dropped);
    }
  }

  #costOf(config: Config, left: readonly number[]): number {
    const context = this.#completions?.context ?? this.#context;
    if (!context || !this.#summary || left.every((count) => count === 0)) return -Infinity;
    const { cells, scale } = context.relaxation;
    this.problem.effort.budget.spend(4 * cells.length);
    const times = this.#summary.timesOf(config);
    const front = Float64Array.from(cells, (cell) => outward((times[cell] ?? Value.EPSILON).times(scale), this.sign));
    if (front.some((time) => time > -Infinity && Math.abs(time) > LARGEST_TIME)) return -Infinity;
    return this.#completions?.cost(front, left) ?? this.#loads?.makespan(front, left) ?? -Infinity;
  }
}

function makespanOf(problem: Problem, word: readonly number[]): Bounds {
  const frontiers = exactFrontiers(problem, problem.effort.budget);
  const end = word.reduce((frontier, letter) => frontiers.after(frontier, { letter }), frontiers.initial);
  const { accepted, largest } = frontiers.outcome(end);
  return boundsAt(accepted ? largest : Value.EPSILON);
}

/** `steps` as a task that goes on where it paused. What they spend on the whole budget counts against its share too. */
function taskOf(steps: Steps, portion: number, incumbent: Incumbent, whole: Budget): Task {
  let debt = 0;
  const run = (share: Budget) => {
    while (!incumbent.isSettled) {
      const paid = Math.min(debt, share.workLeft);
      debt -= paid;
      share.spend(paid);
      const before = whole.spent;
      const { done, value } = steps.next();
      if (done) break;
      debt = 1 + whole.spent - before + value / DOUBLES_PER_UNIT;
    }
    return true;
  };
  return { portion, run };
}

function* evenShares(): Generator<number> {
  for (;;) yield SHARE;
}

/** The searches take turns, so that none starves another. Exact unless a limit stops them, or a cycle time stays open. */
export function ordersOfMix(goals: readonly Goal[], mix: Mix, effort: Effort): Schedule[] {
  if (!mix.isCyclic) checkSteppable(goals, "mix");
  const summaries = new Map<Problem, Summary | undefined>();
  const all = goals.map(({ problem, sign }) =>
    effort.attempt(Infinity, () => new OrderSearch(problem, sign, mix, summaries)),
  );
  const tasks = all.flatMap(
    (each) => each?.searches().map(([steps, portion]) => taskOf(steps, portion, each.incumbent, effort.budget)) ?? [],
  );
  effort.rounds(tasks, evenShares());
  return all.map((each) => each?.incumbent.schedule ?? UNKNOWN);
}
