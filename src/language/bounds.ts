/**
 * How far a support automaton with open comparisons is exact. A word *may* be accepted if it has a path of steps
 * whose conditions can hold. It *must* be accepted if, whatever the numbers are at each step, some inputs and some
 * step lead on. The true language lies between the two.
 */

import { type Automaton, buildAutomaton, initialMarks } from "../automata/automaton";
import type { Budget } from "../budget/budget";
import { explore } from "../graph/explore";
import { type Groups, groupBy } from "../graph/graph";
import type { Machine } from "../machine/machine";
import type { SupportAutomaton } from "../semantics/support";
import { SymbolicStepper } from "../semantics/symbolic";
import { ALWAYS } from "../solver/smt/formulas";
import { Solver } from "../solver/smt/solver";
import { cached, IntList, positionsWhere } from "../util/lists";
import { OpenSteps, type Option } from "./open-steps";

/** The steps out of one state on one letter. */
interface Fan {
  readonly from: number;
  readonly letter: number;
  readonly options: readonly Option[];
}

function fansOf(support: SupportAutomaton, openSteps: OpenSteps): Fan[] {
  const { from, letter } = support.steps;
  const fans: Fan[] = [];
  for (let first = 0, end = 0; first < from.length; first = end) {
    const steps: number[] = [];
    while (from[end] === from[first] && letter[end] === letter[first]) steps.push(end++);
    fans.push({ from: from[first], letter: letter[first], options: openSteps.optionsOf(steps) });
  }
  return fans;
}

export class Bounds {
  /** Accepts the words that may be accepted. */
  readonly upper: Automaton;
  readonly #solver: Solver;
  readonly #fans: readonly Fan[];
  /** By option, in the order of `#fans`: its fan. */
  readonly #fanOf = new IntList();
  /** The options by their targets. */
  readonly #into: Groups;
  readonly #isValid = new Map<number, boolean>();

  constructor(
    machine: Machine,
    support: SupportAutomaton,
    readonly budget: Budget,
  ) {
    this.#solver = new Solver(budget);
    this.#fans = fansOf(support, new OpenSteps(support, new SymbolicStepper(machine, this.#solver)));
    const [from, letter, to] = [new IntList(), new IntList(), new IntList()];
    for (const [i, fan] of this.#fans.entries()) {
      for (const option of fan.options) {
        this.#fanOf.push(i);
        from.push(fan.from);
        letter.push(fan.letter);
        to.push(option.to);
      }
    }
    const { automaton } = support;
    const transitions = { from: from.view(), letter: letter.view(), to: to.view() };
    this.upper = buildAutomaton(automaton.letterCount, initialMarks(automaton), automaton.final, transitions);
    this.#into = groupBy(transitions.to, automaton.stateCount);
  }

  /**
   * Tells `reached` each length up to which every word that may be accepted must be, and `Infinity` if that holds for
   * all. It reads words backwards, with the sets of the states from which they may and must be accepted.
   */
  proveExact(reached: (length: number) => void): void {
    const { upper, budget } = this;
    const isInitial = initialMarks(upper);
    const accepted = (states: readonly number[]) => states.some((state) => isInitial[state]);
    const finals = Array.from(positionsWhere(upper.stateCount, (state) => upper.final[state] !== 0));
    const { found } = explore(
      {
        initial: [{ may: finals, must: finals }],
        successors: (sets) => this.#before(sets.may, new Set(sets.must)),
        key: ({ may, must }) => `${may};${must}`,
      },
      budget,
      { goal: ({ may, must }) => accepted(may) && !accepted(must), level: reached },
    );
    if (found < 0) reached(Infinity);
  }

  /** For each letter: the two sets for the word that has this letter in front. */
  *#before(may: readonly number[], must: ReadonlySet<number>) {
    const { offset, order } = this.#into;
    const fans = new Set<number>();
    for (const state of may)
      for (let i = offset[state]; i < offset[state + 1]; i++) fans.add(this.#fanOf.items[order[i]]);
    const byLetter = new Map<number, { may: number[]; must: number[] }>();
    for (const fan of Int32Array.from(fans).sort()) {
      const { from, letter } = this.#fans[fan];
      const sets = cached(byLetter, letter, () => ({ may: [], must: [] }));
      sets.may.push(from);
      if (this.#forces(this.#fans[fan], must)) sets.must.push(from);
    }
    yield* byLetter;
  }

  /** Whether, whatever the numbers are, a step of `fan` into `goals` can be taken. */
  #forces({ options }: Fan, goals: ReadonlySet<number>): boolean {
    const solver = this.#solver;
    const sure = solver.any(options.filter(({ to }) => goals.has(to)).map((option) => option.sure));
    return sure === ALWAYS || cached(this.#isValid, sure, () => !solver.solve([solver.not(sure)]));
  }
}
