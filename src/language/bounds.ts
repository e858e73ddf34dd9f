/**
 * How far a support automaton with open comparisons is exact. A word *may* be accepted if it has a path of steps
 * whose conditions can hold. It *must* be accepted if, whatever the numbers are at each step, some inputs and some
 * step lead on. The true language lies between the two.
 */
import type { Branch } from "../abstract/branches";
import { disjunction, type Formula, negation } from "../abstract/formula";
import { FINITE, SUPPORTS, type SupportAutomaton } from "../abstract/support";
import { type Groups, groupBy } from "../algebra/graph";
import { type Automaton, buildAutomaton, initialMarks, positionsWhere } from "../automata/automaton";
import { cached, gather } from "../base/lists";
import type { Config } from "../machine/config";
import type { Machine } from "../machine/machine";
import type { Budget } from "../search/budget";
import { explore } from "../search/explore";
import { type Affine, affineConstant, affineUnknown, type Comparison } from "./affine";
import { maySatisfy } from "./satisfy";
import { SymbolicSteps } from "./symbolic";

/** A step of the support automaton whose condition can hold. */
interface Option {
  readonly to: number;
  /** Where this holds of the state, some inputs let the step be taken. */
  readonly sure: Formula<Comparison>;
}

/** The steps out of one state on one letter. */
interface Fan {
  readonly from: number;
  readonly letter: number;
  readonly options: readonly Option[];
}

/** The steps from `first` up to `end`, which have one source and one letter, judged by their conditions. */
function judge(support: SupportAutomaton, first: number, end: number, steps: SymbolicSteps, budget: Budget): Option[] {
  const { from, letter, to, move, rule, certain } = support.steps;
  if (!certain.slice(first, end).includes(false))
    return Array.from(to.subarray(first, end), (to) => ({ to, sure: true }));
  const known = support.configOf(from[first]);
  const symbol = (each: number) =>
    each === FINITE ? affineUnknown(steps.domain.unknown()) : affineConstant(SUPPORTS.toValue(each));
  const config: Config<Affine> = {
    ...known,
    support: undefined,
    state: known.state.map(symbol),
    held: known.held.map(symbol),
  };
  const forAnyInputs = steps.branches(config, letter[first], steps.unknownInputs);
  const forChosenInputs = steps
    .inputChoices(config, letter[first])
    .flatMap((inputs) => steps.branches(config, letter[first], inputs));
  const options: Option[] = [];
  for (let step = first; step < end; step++) {
    const conditionIn = (branches: readonly Branch<Affine, Comparison>[]) =>
      disjunction(
        branches.filter((each) => each.move === move[step] && each.rule === rule[step]).map((each) => each.condition),
      );
    budget.spend(forChosenInputs.length);
    if (maySatisfy(conditionIn(forAnyInputs), budget))
      options.push({ to: to[step], sure: certain[step] || conditionIn(forChosenInputs) });
  }
  return options;
}

export class Bounds {
  /** Accepts the words that may be accepted. */
  readonly upper: Automaton;
  readonly #fans: Fan[] = [];
  /** By option, in the order of `#fans`: its fan. */
  readonly #fanOf: Int32Array;
  /** The options by their targets. */
  readonly #into: Groups;
  readonly #forced = new Map<string, boolean>();

  constructor(machine: Machine, support: SupportAutomaton, budget: Budget) {
    const { from, letter } = support.steps;
    const steps = new SymbolicSteps(machine, budget);
    for (let first = 0, end = 0; first < from.length; first = end) {
      while (from[end] === from[first] && letter[end] === letter[first]) end++;
      this.#fans.push({ from: from[first], letter: letter[first], options: judge(support, first, end, steps, budget) });
    }
    const fans = this.#fans;
    this.#fanOf = Int32Array.from(fans.flatMap(({ options }, fan) => options.map(() => fan)));
    const transitions = {
      from: gather(
        Int32Array.from(fans, (fan) => fan.from),
        this.#fanOf,
      ),
      letter: gather(
        Int32Array.from(fans, (fan) => fan.letter),
        this.#fanOf,
      ),
      to: Int32Array.from(fans.flatMap(({ options }) => options.map(({ to }) => to))),
    };
    const { automaton } = support;
    this.upper = buildAutomaton(automaton.letterCount, initialMarks(automaton), automaton.final, transitions);
    this.#into = groupBy(transitions.to, automaton.stateCount);
  }

  /**
   * Tells `reached` each length up to which every word that may be accepted must be, and `Infinity` if that holds for
   * all. It reads words backwards, with the sets of the states from which they may and must be accepted.
   */
  proveExact(budget: Budget, reached: (length: number) => void): void {
    const { upper } = this;
    const isInitial = initialMarks(upper);
    const accepted = (states: readonly number[]) => states.some((state) => isInitial[state]);
    const finals = Array.from(positionsWhere(upper.stateCount, (state) => upper.final[state] !== 0));
    const { found } = explore(
      {
        initial: [{ may: finals, must: finals }],
        successors: (sets) => this.#before(sets.may, new Set(sets.must), budget),
        key: ({ may, must }) => `${may};${must}`,
      },
      budget,
      { goal: ({ may, must }) => accepted(may) && !accepted(must), level: reached },
    );
    if (found < 0) reached(Infinity);
  }

  /** For each letter: the two sets for the word that has this letter in front. */
  *#before(may: readonly number[], must: ReadonlySet<number>, budget: Budget) {
    const { offset, order } = this.#into;
    const fans = new Set<number>();
    for (const state of may) for (let i = offset[state]; i < offset[state + 1]; i++) fans.add(this.#fanOf[order[i]]);
    const byLetter = new Map<number, { may: number[]; must: number[] }>();
    for (const fan of Int32Array.from(fans).sort()) {
      const { from, letter } = this.#fans[fan];
      const sets = cached(byLetter, letter, () => ({ may: [], must: [] }));
      sets.may.push(from);
      if (this.#forces(fan, must, budget)) sets.must.push(from);
    }
    yield* byLetter;
  }

  /** Whether, whatever the numbers are, a step of `fan` into `goals` can be taken. */
  #forces(fan: number, goals: ReadonlySet<number>, budget: Budget): boolean {
    const { options } = this.#fans[fan];
    budget.spend(20 * options.length);
    const sure = disjunction(options.map(({ to, sure }) => goals.has(to) && sure));
    if (typeof sure === "boolean") return sure;
    const key = `${fan};${options.map(({ to }) => +goals.has(to)).join("")}`;
    return cached(this.#forced, key, () => !maySatisfy(negation(sure), budget));
  }
}
