/** Searches for a counterexample between any two models, by running both. */

import type { Budget } from "../../budget/budget";
import { Proportions } from "../../budget/scheduler";
import { shapeOf } from "../../machine/classify";
import { mapConfig } from "../../machine/config";
import type { Numbers } from "../../maxplus/domain";
import { Doubles, exactSeries } from "../../maxplus/doubles";
import type { Value } from "../../numbers/value";
import type { Formula } from "../../solver/smt/formulas";
import { Solver } from "../../solver/smt/solver";
import { LIMITS } from "../../util/limits";
import { range } from "../../util/lists";
import { Random } from "../../util/random";
import type { Question, Trial } from "../question";
import { Product } from "../runs/product";
import { type Run, stepsOf } from "../runs/runner";
import { type Manner, StepSampler } from "../runs/sampler";
import { choosesInputs, directionsOf } from "../runs/traits";
import { acceptsForSomeInputs } from "../systems/acceptance";
import { type Path, trialOf, Unrolling } from "../systems/unrolling";
import { Correspondence } from "./correspondence";
import { Coverage, type History, type Point } from "./coverage";

class Found {
  constructor(readonly trial: Trial) {}
}

/** A point with more followers than this is not worth going on from. */
const MOST_FOLLOWERS = 100;
const MOST_LETTERS = 64;
const LONGEST_REREAD = 100;
const WALK_LENGTHS = [2, 4, 8, 16, 40];
const UNROLLED_LENGTHS = [1, 1, 1, 2, 2, 3, 6, 12];
const WORK_PER_UNROLLING = 400_000;
/** Steps from which the corresponding cells are learned, before any that part are chased. */
const LEARNING_STEPS = 40;
const CHASES_BEFORE_FORGETTING = 5;
const CHASE = { width: 3, tries: 4, steps: 80 };
/** Scaling makes fractions grow with every step, and each step slower. */
const LONGEST_WITH_GROWING_FRACTIONS = 300;

function inOrder(history: History | undefined): History[] {
  const steps: History[] = [];
  for (let step = history; step; step = step.before) steps.push(step);
  return steps.reverse();
}

/** A search in one direction and one domain of numbers. */
class GuidedSearch<T> {
  #product: Product<T>;
  readonly #sampler: StepSampler;
  readonly #coverage: Coverage<T>;
  #correspondence: Correspondence<T>;
  readonly #starts: readonly Point<T>[];
  readonly #proportions: Proportions<"advance" | "walk" | "pump" | "unroll" | "chase">;
  readonly #longest: number;
  /** The latest point at which corresponding cells have parted, until it is chased. */
  #suspect: Point<T> | undefined;
  #learned = 0;
  #chases = 0;
  #pumps = 0;

  constructor(
    readonly question: Question,
    readonly numbers: Numbers<T>,
    readonly random: Random,
    private budget: Budget,
  ) {
    this.#product = new Product(question, numbers, budget);
    this.#sampler = new StepSampler(question, random);
    this.#coverage = new Coverage(question, numbers, random);
    this.#correspondence = new Correspondence(question, numbers);
    const start = this.#product.start();
    if (this.#product.unmatchedAtStart(start)) throw new Found({ word: [], inputs: [] });
    this.#starts = start.runs.map((run) => ({ run, followers: start.followers, depth: 0 }));
    for (const point of this.#starts) this.#coverage.note(point);
    this.#proportions = new Proportions({
      advance: 4,
      walk: 2,
      pump: 2,
      unroll: question.inputs.length > 0 ? 4 : 0,
      chase: 2,
    });
    const scales = [question.smaller, question.larger].some(
      ({ machine }) => !machine.automaton && machine.parts().updates.some((fn) => shapeOf(fn) === "scaling"),
    );
    const growing = scales && !(numbers instanceof Doubles);
    this.#longest = Math.min(question.upTo, growing ? LONGEST_WITH_GROWING_FRACTIONS : LIMITS.counterexample);
  }

  /** Goes on with another budget. The correspondence is learned anew, in case the wrong pairs have been given up. */
  resume(budget: Budget): void {
    this.budget = budget;
    this.#product = new Product(this.question, this.numbers, budget);
    this.#correspondence = new Correspondence(this.question, this.numbers);
    this.#learned = 0;
    this.#suspect = undefined;
  }

  /** One episode. It throws what it finds. */
  turn(): void {
    const { random } = this;
    this.#proportions.next(this.budget, (task) => {
      const point = (random.chance(0.75) && this.#coverage.pick()) || random.pick(this.#starts);
      if (task === "advance") this.#advance(point);
      else if (task === "pump") this.#pump(point);
      else if (task === "unroll")
        this.budget.within(WORK_PER_UNROLLING, (share) => this.#unroll(point, new Solver(share)));
      else if (task === "chase" && this.#suspect) this.#chase(this.#suspect);
      else this.#walk(point, random.pick(WALK_LENGTHS));
    });
  }

  #report(run: Run<T>, history: History): void {
    const steps = inOrder(history);
    const { question } = this;
    const word = steps.map(({ letter }) => letter);
    if (choosesInputs(question) && acceptsForSomeInputs(question.larger, word, this.budget)) return;
    const moves = stepsOf(run.trail).flatMap(({ move }) => move ?? []);
    const only = question.smaller.machine.automaton ? undefined : { role: question.smaller.role, moves };
    throw new Found({ word, inputs: steps.map(({ inputs }) => inputs), run: only });
  }

  /** One of the points after a step, if there are any. Every run is checked. */
  #step(point: Point<T>, letter: number, inputs: readonly Value[]): Point<T> | undefined {
    const { random, budget } = this;
    budget.spend(60 + 2 * point.run.config.state.length);
    if (point.depth >= this.#longest || point.followers.length > MOST_FOLLOWERS) return undefined;
    const tracks = this.#product.advance({ runs: [point.run], followers: point.followers }, letter, inputs);
    if (tracks.length === 0) return undefined;
    const history = { letter, inputs, before: point.history };
    for (const track of tracks) {
      const unmatched = this.#product.unmatched(track);
      if (unmatched) this.#report(unmatched, history);
    }
    const { runs, followers } = random.pick(tracks);
    const next = { run: random.pick(runs), followers, depth: point.depth + 1, history };
    if (followers.length <= MOST_FOLLOWERS) this.#coverage.note(next);
    if (this.#learned < LEARNING_STEPS) this.#learn(next);
    else if (!this.#suspect && this.#parted(next) > 0) this.#suspect = next;
    return next;
  }

  #learn({ run, followers }: Point<T>): void {
    if (followers.length !== 1) return;
    this.budget.spend(40 * run.config.state.length);
    this.#correspondence.learn(run.config, followers[0].config);
    this.#learned++;
  }

  #parted({ run, followers }: Point<T>): number {
    const counts = followers.map(({ config }) => this.#correspondence.parted(run.config, config));
    return counts.length > 0 ? Math.min(...counts) : 0;
  }

  /** Each input keeps to one manner, or picks a new one at every step. */
  #manners(): Manner[] | undefined {
    const sampler = this.#sampler;
    return this.random.chance(0.3)
      ? undefined
      : sampler.intervals.map(() => (this.random.chance(0.3) ? "low" : sampler.manner()));
  }

  #randomStep(
    point: Point<T>,
    manners?: readonly Manner[],
    letter = this.random.pick(this.#sampler.letters),
  ): Point<T> | undefined {
    return this.#step(point, letter, this.#sampler.inputs(point.run.config, this.numbers, manners));
  }

  #walk(start: Point<T>, steps: number): void {
    const manners = this.#manners();
    let point = start;
    for (let k = 0; k < steps; k++)
      point = this.#randomStep(point, this.random.chance(0.1) ? undefined : manners) ?? point;
  }

  /** Tries every letter at the newest point of the coverage; without one, rereads the word of `known` with other inputs. */
  #advance(known: Point<T>): void {
    const { random } = this;
    const newest = this.#coverage.fresh.pop();
    const manners = this.#manners();
    if (newest) {
      for (const letter of random.shuffled(this.#sampler.letters).slice(0, MOST_LETTERS))
        this.#randomStep(newest, manners, letter);
      return;
    }
    let point = this.question.inputs.length > 0 && known.depth <= LONGEST_REREAD ? random.pick(this.#starts) : known;
    for (const { letter } of point === known ? [] : inOrder(known.history))
      point = this.#randomStep(point, manners, letter) ?? point;
    this.#walk(point, 3);
  }

  /** Repeats a few letters, and walks off now and then. Every other pump is short, every fourth twice as long, and so on. */
  #pump(start: Point<T>): void {
    const { random } = this;
    const length = random.pick([1, 1, 2, 2, 3, 4, 6]);
    const recent = random.chance(0.5) ? start.history : undefined;
    const cycle: number[] = [];
    for (let step = recent; cycle.length < length; step = step?.before)
      cycle.unshift(step?.letter ?? random.pick(this.#sampler.letters));
    const manners = this.#manners();
    this.#pumps++;
    const steps = 32 * (this.#pumps & -this.#pumps);
    let point: Point<T> | undefined = start;
    for (let k = 1; point && k <= steps; k++) {
      point = this.#randomStep(point, manners, cycle[(k - 1) % length]);
      if (point && k >= 32 && (k & (k - 1)) === 0) this.#walk(point, 6);
    }
  }

  /** A beam search for steps that spread a difference between corresponding cells, until an output shows it. */
  #chase(suspect: Point<T>): void {
    const low = this.#sampler.intervals.map((): Manner => "low");
    let beam = [suspect];
    for (let k = 0; k < CHASE.steps && beam.length > 0; k++) {
      const next = beam.flatMap((point) =>
        range(CHASE.tries).flatMap((i) => this.#randomStep(point, i > 0 ? low : undefined) ?? []),
      );
      const scored = next.map((point) => ({ point, score: this.#parted(point) * (1 + this.random.next()) }));
      const best = scored.filter(({ score }) => score > 0).sort((a, b) => b.score - a.score);
      beam = best.slice(0, CHASE.width).map(({ point }) => point);
    }
    // Equal cells that part without consequence were a coincidence.
    if (++this.#chases % CHASES_BEFORE_FORGETTING === 0) this.#learn(suspect);
    this.#suspect = undefined;
  }

  /**
   * Takes a few steps with unknown inputs, and has the solver choose them: so that outputs differ, so that
   * corresponding cells part, or so that each guard holds. It finds values that no draw would, as in a narrow window.
   */
  #unroll(start: Point<T>, solver: Solver): void {
    const { random, numbers } = this;
    const unrolling = new Unrolling(this.question, solver);
    const exact = ({ config }: Run<T>) => mapConfig(config, (value) => numbers.toValue(value));
    const pursue = (path: Path, goal: Formula) => {
      const solution = solver.solve([path.run.when, goal]);
      if (solution) this.#follow(start, trialOf(path, solution));
    };
    let path: Path | undefined = unrolling.from(exact(start.run), start.followers.map(exact));
    for (let left = random.pick(UNROLLED_LENGTHS); path && left > 0; left--) {
      const paths: Path[] = [...unrolling.extend(path, random.pick(this.#sampler.letters), unrolling.unknownInputs())];
      for (const next of paths) {
        const { run, followers } = next;
        pursue(next, unrolling.whenUnmatched(next));
        const parted = followers.map(({ when, config }) =>
          solver.any([solver.not(when), this.#correspondence.whenParted(run.config, config, solver)]),
        );
        if (followers.length > 0) pursue(next, solver.all(parted));
        if (paths.length > 1 || followers.length > 1) for (const { when } of followers) pursue(next, when);
      }
      path = random.pick(paths);
    }
  }

  #follow(start: Point<T>, { word, inputs }: Trial): void {
    let point: Point<T> | undefined = start;
    for (const [k, letter] of word.entries()) point &&= this.#step(point, letter, inputs[k]);
    if (point && this.#learned >= LEARNING_STEPS && this.#parted(point) > 0) this.#suspect = point;
  }
}

/** For a question whose smaller side has a letter and an initial pair. */
export class SystemSearch {
  readonly #random: Random;
  readonly #exactly = exactSeries();
  /** They last until their numbers are too coarse. */
  #searches: readonly Pick<GuidedSearch<unknown>, "resume" | "turn">[] = [];
  #numbers: object | undefined;

  constructor(readonly question: Question) {
    this.#random = new Random(question.smaller.role === "left" ? 1 : 2);
  }

  /** Goes on from where it stopped, until it has a counterexample or `budget` is spent. */
  run(budget: Budget): Trial {
    try {
      return this.#exactly((numbers) => {
        if (numbers === this.#numbers) for (const search of this.#searches) search.resume(budget);
        else
          this.#searches = directionsOf(this.question).map(
            (direction) => new GuidedSearch(direction, numbers, this.#random, budget),
          );
        this.#numbers = numbers;
        for (;;) for (const search of this.#searches) search.turn();
      });
    } catch (error) {
      if (error instanceof Found) return error.trial;
      throw error;
    }
  }
}
