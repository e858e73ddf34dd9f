/** Both models in step as one system, which k-induction then proves never to show a difference. */

import type { Budget } from "../../budget/budget";
import type { Term } from "../../expression/term";
import { Induction, type State, type SymbolicSteps, type TransitionSystem } from "../../invariant/k-induction";
import { comparesNumbers } from "../../machine/classify";
import { EXACT } from "../../maxplus/domain";
import { ALWAYS } from "../../solver/smt/formulas";
import type { Solver } from "../../solver/smt/solver";
import type { Sym } from "../../solver/smt/symbols";
import { Variants } from "../../transform/copies";
import { cached, range } from "../../util/lists";
import { Random } from "../../util/random";
import { provedBy } from "../evidence";
import type { Finding, Method, Question, Side } from "../question";
import { rulesOf } from "../runs/rules";
import { Runner, runAt } from "../runs/runner";
import { StepSampler } from "../runs/sampler";
import { isConverse, sharesInputs } from "../runs/traits";
import { Cells, type Control, type Controls, type Pair } from "./cells";
import { extremaOf, ranksOf } from "./forms";
import { controlKey } from "./relation";
import { type Branch, SymbolicRunner } from "./symbolic";

/** The depths to try, each with or without sums among the invariants, from the cheapest on. */
const TRIES = [
  [1, true],
  [2, false],
  [3, false],
  [2, true],
  [4, false],
  [6, false],
  [3, true],
  [6, true],
] as const;
const MOST_CELLS = 40;
/** With more variables than this on both sides together, it seldom gets there first. */
const FEW_VARIABLES = 12;

/** Every step of the larger side has to do for every step of the smaller one, so it suits sides that have one. It covers both directions of an equivalence. */
class LockStep implements TransitionSystem {
  readonly starts: readonly State[];
  readonly terms: readonly Term[];
  /** By location. A mode that no later step depends on is given as 0. */
  readonly controls = new Variants<Controls>(controlKey);
  readonly #cells: Cells;
  readonly #sampler: StepSampler;
  readonly #symbolic = new WeakMap<Solver, { runners: SymbolicRunner[]; inputs: Map<number, Sym[]> }>();

  constructor(
    readonly question: Question,
    budget: Budget,
  ) {
    const sides = [question.smaller, question.larger];
    this.#cells = new Cells(question);
    this.#sampler = new StepSampler(question, new Random(1));
    this.terms = extremaOf(this.#cells);
    const [ours, theirs] = sides.map((side) => Runner.of(side, EXACT).start());
    budget.spend(20 * ours.length * theirs.length * this.#cells.count);
    const all = ours.flatMap((a) => theirs.map((b) => this.#stateOf({ own: a.config, other: b.config })));
    this.starts = [...new Map(all.map((state) => [`${state.location};${state.cells}`, state])).values()];
  }

  sample({ location, cells }: State, budget: Budget): State | undefined {
    const [{ smaller, larger }, sampler] = [this.question, this.#sampler];
    const controls = this.controls.list[location];
    const { own, other } = this.#cells.pair(cells, controls.own, controls.other) as Required<Pair>;
    const [letter, inputs] = [sampler.random.pick(sampler.letters), sampler.inputs(own, EXACT)];
    const step = (side: Side, config: typeof own) =>
      Runner.of(side, EXACT).advance([runAt(config)], letter, inputs, budget);
    const [ours, theirs] = [step(smaller, own), step(larger, other)];
    if (ours.length === 0 || theirs.length === 0) return undefined;
    return this.#stateOf({ own: sampler.random.pick(ours).config, other: sampler.random.pick(theirs).config });
  }

  steps({ location, cells }: State<Sym>, time: number, solver: Solver): SymbolicSteps {
    const { question } = this;
    const symbolic = cached(this.#symbolic, solver, () => ({
      runners: [question.smaller, question.larger].map((side) => new SymbolicRunner(side, solver)),
      inputs: new Map<number, Sym[]>(),
    }));
    const { all, any, not } = solver;
    const converse = { ...question, smaller: question.larger, larger: question.smaller };
    const [forth, back] = [question, converse].map((direction) => rulesOf(direction, solver));
    const isSymmetric = question.bothWays || question.relation === "bisimulation";
    const fits = (rules: typeof forth, { output: own }: Branch, { output }: Branch) =>
      all([rules.follows(own, output), rules.met(own, [{ when: ALWAYS, output }])]);
    const controls = this.controls.list[location];
    const { own, other } = this.#cells.split(cells, controls.own, controls.other) as Required<Pair<Sym>>;
    const inputs = cached(symbolic.inputs, time, () => question.inputs.map(() => solver.symbols.unknown()));
    const isPossible = (branches: readonly Branch[]) => any(branches.map(({ when }) => when));
    const byLetter = range(question.letters.length).map((letter) => {
      const [ours, theirs] = [own, other].map((config, i) => symbolic.runners[i].branches(config, letter, inputs));
      const pairs = ours.flatMap((a) => theirs.map((b) => ({ a, b, when: all([a.when, b.when]) })));
      const differences = pairs.map(({ a, b, when }) =>
        all([when, not(all([fits(forth, a, b), isSymmetric ? fits(back, b, a) : ALWAYS]))]),
      );
      const stuck = [all([isPossible(ours), not(isPossible(theirs))])];
      if (isSymmetric) stuck.push(all([isPossible(theirs), not(isPossible(ours))]));
      return { pairs, unsafe: any([...differences, ...stuck]) };
    });
    const steps = byLetter
      .flatMap(({ pairs }) => pairs)
      .map(({ a, b, when }) => {
        const pair = { own: a.config, other: b.config };
        return {
          when,
          location: this.#locationOf(pair),
          cells: this.#cells.join(pair, solver.symbols.domain.constant),
        };
      });
    return { steps, unsafe: any(byLetter.map(({ unsafe }) => unsafe)) };
  }

  #locationOf({ own, other }: Controls): number {
    const control = ({ machine }: Side, { mode, choice }: Control) => ({
      mode: machine.ignoresMode ? 0 : mode,
      choice,
    });
    return this.controls.numberOf({
      own: control(this.question.smaller, own),
      other: control(this.question.larger, other),
    });
  }

  #stateOf(pair: Required<Pair>): State {
    return { location: this.#locationOf(pair), cells: this.#cells.of(pair) };
  }
}

/** By question: the tries that are left. */
const progress = new WeakMap<Question, { readonly system: LockStep; readonly tries: Induction[] }>();

/** Its units of work are quick ones, so it has a large portion. But most pairs are settled early by other methods. */
const EARLY = { below: 4e7, part: 1 / 4 };

function attempt(question: Question, share: Budget): Finding {
  const budget = share.workLeft < EARLY.below ? share.share(share.workLeft * EARLY.part) : share;
  if (new Cells(question).count > MOST_CELLS) return { kind: "open" };
  const { system, tries } = cached(progress, question, () => {
    const system = new LockStep(question, budget);
    const tries = TRIES.map(([depth, withSums]) => new Induction(system, depth, { withSums }));
    const definitions = ranksOf(new Cells(question));
    if (definitions.length > 0) tries.unshift(new Induction(system, 2, { withSums: false, definitions }));
    return { system, tries };
  });
  for (; system.starts.length > 0 && tries.length > 0; tries.shift()) {
    const proof = tries[0].prove(budget);
    if (proof === "unsafe") break;
    if (proof)
      return { ...provedBy({ kind: "k-induction", ...proof, controls: system.controls.list }), converse: true };
  }
  return { kind: "open" };
}

export const K_INDUCTION: Method = {
  name: "k-induction with linear invariants",
  applies: (question) =>
    !question.abstract &&
    !isConverse(question) &&
    !question.emptyWord &&
    sharesInputs(question) &&
    question.smaller.machine.letters.length > 0,
  portion({ smaller: { machine: own }, larger: { machine: other } }) {
    const isSmall = own.variables.length + other.variables.length <= FEW_VARIABLES;
    return isSmall && (comparesNumbers(own) || comparesNumbers(other)) ? 24 : 1;
  },
  attempt,
};
