/** The four cycle times of a machine, over all that its inputs may do. */

import { comparesNumbers, shapeOf } from "../machine/classify";
import { compile } from "../machine/compile";
import type { Machine } from "../machine/machine";
import { isSystem } from "../model/model";
import type { Value } from "../numbers/value";
import { countersAsModes } from "../transform/counters/as-modes";
import { cached } from "../util/lists";
import { bestOf, boundBestByLoads } from "./best";
import { type Bottleneck, bottleneckOf } from "./bottleneck";
import { ClosedSystem } from "./closed-system";
import { type Bound, Figure } from "./figure";
import type { Cover, Covers } from "./inputs/cover";
import { withParts } from "./inputs/expand";
import { type Mean, meanOf } from "./mean";
import { ownRegime } from "./methods";
import { type PerState, perStateOf } from "./periodic";
import { type Effort, Problem } from "./problem";
import { type Spectrum, spectrumOf } from "./spectrum";
import { inOwnTerms } from "./task-bottleneck";
import { reducedWords } from "./word-rate";
import { actionsOf, type Lasso, unpinned } from "./words";
import { boundWorstByRelaxing, worstOf } from "./worst";

export interface CycleTime {
  readonly figure: Figure;
  /** The one to whose letters `words` refer. */
  readonly system: ClosedSystem;
  /** The worst or the best that were found. */
  readonly words?: Lasso;
  readonly bottleneck?: Bottleneck;
}

export interface MeanCycleTime extends CycleTime, Mean {}

export interface Periodic extends CycleTime {
  readonly word: readonly number[];
  readonly perState: PerState;
  readonly spectrum?: Spectrum;
}

type Figures = { worst?: CycleTime; best?: CycleTime; mean?: MeanCycleTime; periodic?: Periodic };

/** A bound for another figure, to which its words mean nothing. */
const bare = ({ value, method }: Bound): Bound => ({ value, method });

/** Whether a counter could show in a comparison, or in a sum. Otherwise it is a time like any other. */
const mayHaveCounters = (machine: Machine): boolean =>
  !machine.automaton && (comparesNumbers(machine) || machine.parts().updates.some((fn) => shapeOf(fn) === "scaling"));

/** `machine` with its variables of finitely many values taken into the mode, if it has any. */
export function withoutCounters({ model }: Machine, effort: Effort): Machine | undefined {
  if (!isSystem(model)) return undefined;
  const found = effort.attempt(effort.share, (budget) => countersAsModes(model, budget));
  return found && withParts(compile(found.system), { modes: found.origins.map(({ mode }) => mode) });
}

export class CycleTimeSearch {
  /** Of the machine without its counters. */
  readonly #covers: Covers;
  readonly #problems = new Map<ClosedSystem, Map<string, Problem>>();
  readonly #worst = new Map<Problem, Figure>();
  readonly #bottlenecks = new Map<Figure, (Bottleneck | undefined)[]>();

  constructor(
    readonly original: Covers,
    coversOf: (machine: Machine) => Covers,
  ) {
    const { machine, effort } = original;
    const reduced = mayHaveCounters(machine) && !this.#settlesSoon() ? withoutCounters(machine, effort) : undefined;
    this.#covers = reduced ? coversOf(reduced) : original;
  }

  /** With a `limit`, the search goes on for longer while the bounds do not settle it. */
  worst(limit?: Value): CycleTime {
    const found = this.#largest(this.#covers.of("worst"), undefined, limit);
    return { ...found, words: reducedWords(this.#problem(found.system), found.figure.floor, "slowest") };
  }

  best(): CycleTime {
    const { system, isComplete, relaxed } = this.#covers.of("best");
    const problem = this.#problem(system);
    let figure = bestOf(problem, this.#worstOf(problem));
    if (!isComplete) {
      const { ceiling } = figure;
      figure = new Figure();
      if (ceiling.value.isFinite && ceiling.lasso) figure.cap(ceiling);
      if (relaxed && figure.upper.isFinite) boundBestByLoads(this.#problem(relaxed), figure);
    }
    return { figure, system, words: reducedWords(problem, figure.ceiling, "fastest") };
  }

  periodic(word: readonly number[]): Periodic {
    const { system, isComplete } = this.original.of("runs");
    const problem = this.#problem(system, word);
    const found = this.#largest(this.#covers.of("runs"), word);
    const spectrum = isComplete ? spectrumOf(problem) : undefined;
    return { ...found, word, perState: perStateOf(problem, isComplete), spectrum };
  }

  mean(probabilities: readonly Value[], seed: number): MeanCycleTime {
    const { system, isComplete } = this.#covers.of("runs");
    const worst = () => this.#largest(this.#covers.of("worst")).figure.upper;
    const mean = meanOf(this.#problem(system), probabilities, seed, worst);
    if (isComplete) return { ...mean, system };
    const figure = new Figure();
    figure.raise(bare(mean.figure.floor));
    figure.cap({ value: worst(), method: "worst" });
    return { figure, system };
  }

  /** Lets the figures bound each other: where runs go on, best ≤ mean ≤ worst and best ≤ periodic ≤ worst. */
  together(figures: Figures): Figures {
    let { worst, best } = figures;
    for (const other of [figures.mean, figures.periodic]) {
      if (!other) continue;
      const { figure, system } = other;
      // A figure keeps the bound that its words have, unless the other's words can take their place.
      const lasso = other === figures.periodic && figure.isExact ? figure.floor.lasso : undefined;
      const wordsFor = (own: CycleTime) => (own.system === system && lasso ? unpinned(lasso) : undefined);
      if (worst && figure.lower.compare(worst.figure.lower) > 0 && (!worst.words || wordsFor(worst))) {
        worst.figure.raise(bare(figure.floor));
        worst = { ...worst, words: wordsFor(worst) };
      }
      if (worst) figure.cap({ value: worst.figure.upper, method: "worst" });
      const isBetter = best && figure.lower.isFinite && figure.upper.compare(best.figure.upper) < 0;
      if (best && isBetter && (!best.words || wordsFor(best))) {
        best.figure.cap(bare(figure.ceiling));
        best = { ...best, words: wordsFor(best) };
      }
    }
    return { ...figures, worst, best };
  }

  /** Whether there is just one word, on which the run soon settles. That decides all figures. */
  #settlesSoon(): boolean {
    const { machine, settings, effort } = this.original;
    if (machine.letters.length > 1 || settings.covered.length > 0) return false;
    const problem = this.#problem(this.original.of("worst").system);
    return effort.attempt(effort.passes[0], (budget) => ownRegime(problem, new Figure(), budget)?.complete) ?? false;
  }

  /** On `word` repeated, or else on all words. */
  #problem(system: ClosedSystem, word?: readonly number[]): Problem {
    const cycle = word ?? (system.machine.letters.length === 1 ? [0] : undefined);
    const known = cached(this.#problems, system, () => new Map<string, Problem>());
    return cached(known, `${cycle}`, () => new Problem(system, this.original.effort, cycle && actionsOf(cycle)));
  }

  #worstOf(problem: Problem, limit?: Value): Figure {
    return cached(this.#worst, problem, () => worstOf(problem, limit));
  }

  #largest(cover: Cover, word?: readonly number[], limit?: Value): CycleTime {
    const { system, isComplete, relaxed } = cover;
    const problem = this.#problem(system, word);
    let figure = isComplete ? this.#worstOf(problem, limit) : this.#worstOf(problem);
    if (!isComplete) {
      const { machine, settings } = this.#covers;
      const whole = this.#problem(new ClosedSystem(machine, settings.values), word);
      const { floor } = figure;
      figure = new Figure();
      figure.raise(floor);
      boundWorstByRelaxing(figure, relaxed && this.#problem(relaxed, word), whole, settings.covered, limit);
    }
    const find = () => [inOwnTerms(bottleneckOf(problem, figure), this.original.machine.model)];
    return { figure, system, bottleneck: cached(this.#bottlenecks, figure, find)[0] };
  }
}
