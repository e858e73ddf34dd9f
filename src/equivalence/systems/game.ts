/**
 * Simulation and bisimulation as a game on pairs of configurations up to a shift in time. One side makes a step,
 * and the other must answer with the same outputs. Pairs are found breadth first and losses are passed back as
 * they appear, so a refutation needs no finite state space. With free inputs it tries a few values, and can only
 * refute.
 */

import type { Budget } from "../../budget/budget";
import type { Config } from "../../machine/config";
import { configKey } from "../../machine/config";
import type { Numbers } from "../../maxplus/domain";
import { exactly } from "../../maxplus/doubles";
import type { Value } from "../../numbers/value";
import { distinctRuns } from "../../semantics/runs";
import { cached, range } from "../../util/lists";
import { Random } from "../../util/random";
import type { Finding, Method, Question } from "../question";
import { Product } from "../runs/product";
import { refutationOf } from "../runs/refutation";
import { type Run, runAt } from "../runs/runner";
import { StepSampler } from "../runs/sampler";
import { hasNoInputs, isAboutRelations } from "../runs/traits";
import { describePair, explainLoss, type Round } from "./explain";
import { MemoryCap, type Sides, shifter, symmetryOf } from "./shifts";

/** A pair of configurations; or the position before the start, which has none. */
interface Position<T> {
  readonly pair?: readonly [Config<T>, Config<T>];
  readonly depth: number;
  /** The challenges that it answers. */
  readonly answers: Challenge<T>[];
  /** Once it is lost: the challenge whose answers are all lost. */
  loss?: Challenge<T>;
}

interface Challenge<T> {
  readonly from: Position<T>;
  /** 0 if the smaller side moves, 1 if the larger. */
  readonly side: number;
  /** −1 for the choice of an initial pair. */
  readonly letter: number;
  readonly inputs: readonly Value[];
  /** Its place among the different steps of that side. */
  readonly step: number;
  /** How many answers are not yet lost. */
  open: number;
  /** The answer that was lost last. */
  best?: Position<T>;
}

const INPUTS_PER_LETTER = 3;

class Game<T> {
  readonly start: Position<T> = { depth: -1, answers: [] };
  readonly positions = new Map<string, Position<T>>();
  readonly #product: Product<T>;
  readonly #shift: (sides: Sides<T>) => Sides<T>;
  readonly #memory: MemoryCap;
  readonly #sampler: StepSampler;

  constructor(
    readonly question: Question,
    readonly numbers: Numbers<T>,
    readonly budget: Budget,
  ) {
    this.#product = new Product(question, numbers, budget);
    this.#shift = shifter(symmetryOf(question), numbers);
    this.#memory = new MemoryCap(budget);
    this.#sampler = new StepSampler(question, new Random(1));
  }

  /** Plays until the start is lost or no position is left. False if it stops at `upTo` before that. */
  play(agreeUpTo: (length: number) => void): boolean {
    const { letters, inputs, upTo } = this.question;
    this.#challenge(this.start, -1, []);
    for (const position of this.positions.values()) {
      if (this.start.loss) break;
      if (inputs.length === 0) agreeUpTo(position.depth);
      if (position.depth >= upTo) return false;
      for (let letter = 0; letter < letters.length; letter++) {
        for (const _ of range(inputs.length === 0 ? 1 : INPUTS_PER_LETTER)) {
          if (position.pair && !position.loss)
            this.#challenge(position, letter, this.#sampler.inputs(position.pair[0], this.numbers));
        }
      }
    }
    return true;
  }

  /** How the start is lost, against the best answers, with the true times. */
  rounds(): Round<T>[] {
    const rounds: Round<T>[] = [];
    let pair: readonly [Config<T>, Config<T>] | undefined;
    for (let challenge = this.start.loss; challenge; challenge = challenge.best?.loss) {
      const { side, letter, inputs, best } = challenge;
      const steps = this.#steps(pair, letter, inputs);
      const [move, others] = [steps[side][challenge.step], steps[1 - side]];
      const pairWith = (other: Run<T>) =>
        side === 0 ? ([move.config, other.config] as const) : ([other.config, move.config] as const);
      const fitting = others.filter((other) => this.#fits(move, other, letter));
      const answer = best && fitting.find((other) => this.#position(pairWith(other), 0) === best);
      rounds.push({ byLarger: side === 1, letter, inputs, move, answer, others, answers: fitting.length });
      pair = answer && pairWith(answer);
    }
    return rounds;
  }

  #steps(pair: Position<T>["pair"], letter: number, inputs: readonly Value[]): Run<T>[][] {
    const { budget } = this;
    return [this.#product.smaller, this.#product.larger].map((runner, side) =>
      distinctRuns(pair ? runner.advance([runAt(pair[side])], letter, inputs, budget) : runner.start(), budget),
    );
  }

  #fits(move: Run<T>, answer: Run<T>, letter: number): boolean {
    return (
      (letter < 0 && !this.question.emptyWord) || this.#product.rules.follows(move.trail.output, answer.trail.output)
    );
  }

  #position([own, other]: readonly [Config<T>, Config<T>], depth: number): Position<T> {
    const sides = this.#shift([[own], [other]]);
    const pair = [sides[0][0], sides[1][0]] as const;
    const key = `${configKey(pair[0])}|${configKey(pair[1])}`;
    this.budget.spend(40 + key.length);
    return cached(this.positions, key, () => {
      this.#memory.take(sides);
      this.budget.hold(this.positions.size + 1);
      return { pair, depth, answers: [] };
    });
  }

  /** Adds each step from a position on this letter and these inputs as a challenge. */
  #challenge(from: Position<T>, letter: number, inputs: readonly Value[]): void {
    const [own, others] = this.#steps(from.pair, letter, inputs);
    const table = own.map((run) =>
      others.map((other) =>
        this.#fits(run, other, letter) ? this.#position([run.config, other.config], from.depth + 1) : undefined,
      ),
    );
    const columns = this.question.relation === "bisimulation" ? others.map((_, j) => table.map((row) => row[j])) : [];
    for (const [side, lines] of [table, columns].entries()) {
      for (const [step, line] of lines.entries()) {
        const ends = line.filter((end) => end !== undefined);
        const open = ends.filter((end) => !end.loss);
        const challenge = { from, side, letter, inputs, step, open: open.length, best: ends[0] };
        for (const end of open) end.answers.push(challenge);
        if (open.length === 0) this.#lose(challenge);
      }
    }
  }

  #lose(first: Challenge<T>): void {
    const unanswerable = [first];
    for (const challenge of unanswerable) {
      const { from } = challenge;
      if (from.loss) continue;
      from.loss = challenge;
      for (const earlier of from.answers) {
        earlier.best = from;
        if (--earlier.open === 0) unanswerable.push(earlier);
      }
    }
  }
}

function decide<T>(
  question: Question,
  numbers: Numbers<T>,
  budget: Budget,
  agreeUpTo: (length: number) => void,
): Finding {
  const game = new Game(question, numbers, budget);
  const finished = game.play(agreeUpTo);
  if (game.start.loss) {
    const rounds = game.rounds();
    const steps = rounds.slice(1);
    const trial = { word: steps.map(({ letter }) => letter), inputs: steps.map(({ inputs }) => inputs) };
    if (steps.length > question.upTo) return { kind: "open" };
    if (refutationOf(question, trial, numbers, budget)) return { kind: "fails", trial };
    return { kind: "unmatched", mismatch: explainLoss(question, rounds, numbers) };
  }
  if (!finished || !hasNoInputs(question)) return { kind: "open" };
  const pairs = () =>
    [...game.positions.values()].flatMap(({ pair, loss }) =>
      pair && !loss ? [describePair(question, pair, numbers)] : [],
    );
  return { kind: "holds", relation: pairs };
}

export const GAME: Method = {
  name: "simulation game up to a shift",
  applies: (question) => isAboutRelations(question) && !question.abstract,
  attempt: (question, budget, agreeUpTo) => exactly((numbers) => decide(question, numbers, budget, agreeUpTo)),
};
