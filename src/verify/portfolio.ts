/** Shares the work on one problem among the methods. */

import type { Budget } from "../budget/budget";
import { growingShares, Scheduler, type Task } from "../budget/scheduler";
import type { LimitError } from "../util/errors";
import { firstStepWhere } from "./logic/ltl";
import { likelyLoops } from "./loop";
import type { Problem } from "./problem";
import { type Run, replay, runUpTo } from "./run";
import { loopSearch, searchPrefixes } from "./search/bounded";
import { inductionSearch } from "./search/induction";
import { isOneMatrix, searchPowers } from "./search/powers";
import { loopSatisfies, Search, type SearchOptions } from "./search/search";
import { extendsRun, randomSearch } from "./search/simulation";
import { hasNoOpenNumbers, searchStates } from "./search/states";
import { backwardLevel, searchBackwards } from "./zones/backward";
import { searchEnvelope } from "./zones/envelope";
import { isSmall, levelsOf } from "./zones/levels";
import { hasAges, searchResponses } from "./zones/responses";
import { zoneSearch } from "./zones/search";

/** Most small problems are settled by one of the methods at a glance, so each has that before its first share. */
const GLANCE = 20_000;
const FIRST_SHARE = 300_000;
/** Once there is a witness, each method that could find a shorter one gets these shares. */
const SHARES_TO_SHORTEN = [1e6, 1e7];
const SHARES_TO_SHORTEN_LOOPS = [1e6];

interface NamedTask extends Task {
  readonly name: string;
  /** Whether it finds witnesses in the order of their length. */
  readonly shortens?: boolean;
  /** Its proofs have no certificate, so the others get their first share before it. */
  readonly skipsGlance?: boolean;
}

function tasksFor(search: Search): NamedTask[] {
  const { problem } = search;
  const [isExplicit, isPowers] = [hasNoOpenNumbers(problem), isOneMatrix(problem)];
  const levels = levelsOf(problem.monitor);
  const [first] = levels;
  const zones = levels.map((level) => ({
    name: "bounding the differences",
    portion: isPowers ? 2 : level.method === "paths" ? 20 : 6,
    shortens: true,
    run: zoneSearch(search, level),
  }));
  const level = backwardLevel(problem.monitor);
  const backward = [
    { name: "merging the paths", run: (budget: Budget) => searchEnvelope(search, budget) },
    ...(level
      ? [{ name: "following the paths", run: (budget: Budget) => searchBackwards(search, level, budget) }]
      : []),
  ].map((task) => ({ ...task, portion: 6, skipsGlance: true }));
  const states = {
    name: "searching the states",
    portion: 4,
    shortens: true,
    run: (budget: Budget) => searchStates(search, budget),
  };
  const powers = {
    name: "taking powers",
    portion: Math.min(2 + problem.monitor.width ** 2 / 16, 100),
    run: (budget: Budget) => searchPowers(search, budget),
  };
  return [
    ...(isExplicit ? [states] : []),
    ...(isPowers ? [powers] : []),
    ...zones.slice(0, 1),
    ...(hasAges(problem, first)
      ? [
          {
            name: "following the responses",
            portion: 10,
            run: (budget: Budget) => searchResponses(search, first, budget),
          },
        ]
      : []),
    ...zones.slice(1),
    { name: "unrolling", portion: 2, shortens: true, run: (budget) => searchPrefixes(search, budget) },
    { name: "looking for an invariant", portion: 4, run: inductionSearch(search) },
    ...(isPowers ? [] : backward),
    { name: "looking for a loop", shortens: true, run: loopSearch(search) },
    { name: "simulating", run: randomSearch(search) },
  ];
}

/** Closes the loop of the witness as early, and as tightly, as its own steps allow. */
function tightenLoop(search: Search, budget: Budget): void {
  const { problem, witness } = search;
  const loop = witness?.run.loop;
  if (!witness || !loop) return;
  const whole = runUpTo(witness.run, 3 * witness.run.steps.length - 2 * loop.from + 1);
  const positions = replay(problem.monitor, whole, budget);
  const periods = likelyLoops(whole, positions, 0, budget).map(({ drift }) => drift.length);
  for (const period of new Set([...periods, loop.drift.length])) {
    const closedAt = (from: number): Run => {
      const drift = whole.steps
        .slice(from, from + period)
        .map(({ open }, i) => open.map((value, j) => (whole.steps[from + period + i]?.open[j] ?? value).minus(value)));
      return { ...runUpTo(whole, from + period), loop: { from, drift } };
    };
    const works = (from: number) =>
      loopSatisfies(problem, closedAt(from), [problem.goal, problem.assumed], positions, budget);
    if (loop.from + period > whole.steps.length || !works(loop.from)) continue;
    search.offer(closedAt(firstStepWhere(0, loop.from, works)), witness.method, budget);
  }
}

/** The work on one problem, which can be taken up again. */
export class Portfolio {
  readonly search: Search;
  /** The limit that ended the work, or a method. */
  stopped: LimitError | undefined;
  readonly #open: Set<NamedTask>;
  readonly #shares = growingShares(FIRST_SHARE);

  constructor(problem: Problem, options: Omit<SearchOptions, "extends"> = {}) {
    this.search = new Search(problem, { ...options, extends: extendsRun });
    this.#open = new Set(tasksFor(this.search));
  }

  get isDecided(): boolean {
    return this.search.proof !== undefined || this.search.witness !== undefined;
  }

  /** Whether nothing more will come of it. */
  get isOver(): boolean {
    return this.isDecided || this.#open.size === 0 || this.stopped?.code === "TIMEOUT";
  }

  /** Gives each method its next share, for `count` rounds or until it is over. */
  rounds(budget: Budget, count = Infinity): this {
    for (let round = 0; round < count && !this.isOver; round++) {
      const share = this.#shares.next().value as number;
      const run = (tasks: NamedTask[], each: number) => this.#run(tasks, [each], budget, () => this.isDecided);
      const glancing = share === FIRST_SHARE && isSmall(this.search.problem.monitor) ? [...this.#open] : [];
      run(
        glancing.filter(({ skipsGlance }) => !skipsGlance),
        GLANCE,
      );
      run([...this.#open], share);
    }
    return this;
  }

  /** Spends a fixed amount of work on making the witness shorter. */
  shorten(budget: Budget): this {
    const { search } = this;
    const tighten = () => new Scheduler(budget).attempt(SHARES_TO_SHORTEN[1], (share) => tightenLoop(search, share));
    tighten();
    const tasks = [...this.#open].filter(({ shortens }) => shortens).map((task) => ({ ...task, portion: 1 }));
    const before = search.witness;
    if (before)
      this.#run(tasks, before.run.loop ? SHARES_TO_SHORTEN_LOOPS : SHARES_TO_SHORTEN, budget, () => search.isShortest);
    if (search.witness !== before) tighten();
    return this;
  }

  #run(tasks: readonly NamedTask[], shares: readonly number[], budget: Budget, isDone: () => boolean): void {
    const scheduler = new Scheduler(budget);
    const tracked = tasks.map((task) => ({
      portion: task.portion,
      run: (share: Budget) => {
        share.task = task.name;
        let isFinished = true;
        try {
          isFinished = task.run(share) === true;
        } finally {
          // Any limit other than its share would stop it again.
          if (isFinished && share.workLeft > 0) this.#open.delete(task);
        }
        return isFinished;
      },
    }));
    scheduler.rounds(tracked, shares, isDone);
    if (scheduler.isOutOfTime || !this.stopped) this.stopped = scheduler.stopped;
  }
}
