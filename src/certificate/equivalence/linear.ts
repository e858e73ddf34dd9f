/** Relations between max-plus linear models: each cell of one side is bounded by cells of the other. */

import { buildWeighted, type WeightedAutomaton } from "../../automata/automaton";
import { raised } from "../../automata/weighted/restrict";
import { inUnits, relabelled, Units, type WholeAutomaton } from "../../automata/weighted/whole";
import type { Budget } from "../../budget/budget";
import type { Question, Side } from "../../equivalence/question";
import { directionsOf, takesAllInputs } from "../../equivalence/runs/traits";
import { Cells } from "../../equivalence/systems/cells";
import { linearViewOf } from "../../equivalence/weighted/series";
import { KIND, kindOf } from "../../invariant/equalities";
import { comparesNumbers } from "../../machine/classify";
import { whyHasSets } from "../../model/sets";
import { Column } from "../../numbers/column";
import { Value } from "../../numbers/value";
import { cached, range } from "../../util/lists";
import { counterCells } from "../counters";
import { all, compared, constant, ofKinds, TRUE, ZERO } from "../terms";
import type { Place, Relation } from "./obligations";
import { cellsOf, type End, type PatternPair, patternStrategy, SideStepper, type Strategy } from "./patterns";
import { type Bound, boundText, weightedBounds } from "./weighted-bounds";

type Which = "own" | "other";
type Bounds = (Bound | undefined)[];

/** The bounds on the first of `tables` by the second, with the tolerance of `question`. */
function boundsBetween(
  { tolerance }: Question,
  tables: readonly WeightedAutomaton[],
  budget: Budget,
  adapt = (table: WholeAutomaton, _: number) => table,
) {
  const units = Units.common(tables, tolerance);
  const [low, high] = tables.map((table, i) => adapt(inUnits(table, units), i));
  return weightedBounds(low, raised(high, units.of(tolerance ?? Value.ZERO)), budget);
}

/** Between two automata, the bounds may hold whichever states are ε, which saves telling those apart. */
export function betweenAutomata(question: Question, budget: Budget): Relation | undefined {
  const { relation, bothWays, smaller, larger, letters } = question;
  if (!question.emptyWord || (relation !== "at-most" && !(relation === "behaviour" && bothWays))) return undefined;
  const bounded = (...sides: Side[]) =>
    boundsBetween(
      question,
      sides.map(({ machine }) => machine.automaton as WeightedAutomaton),
      budget,
      (table, i) =>
        relabelled(
          table,
          Int32Array.from(sides[i].machine.letters, (name) => letters.indexOf(name)),
          letters.length,
        ),
    );
  const below = bounded(smaller, larger);
  const above = relation === "at-most" ? [] : below && bounded(larger, smaller);
  if (!below || !above) return undefined;
  const { border } = new Cells(question);
  const noTop = (cells: readonly string[]) => cells.map((cell) => ofKinds(cell, KIND.epsilon | KIND.finite));
  const texts = (bounds: Bounds, x: readonly string[], y: readonly string[]) =>
    bounds.map((bound, p) => (bound ? boundText(bound, x[p], (q) => y[q]) : TRUE));
  const together = (cells: readonly string[]) => {
    const [x, y] = [cells.slice(1, border), cells.slice(border)];
    return all([...noTop([...x, ...y]), ...texts(below, x, y), ...texts(above, y, x)]);
  };
  const alone = (cells: readonly string[]) =>
    all(below.map((bound, p) => (bound ? ofKinds(cells[1 + p], KIND.epsilon) : TRUE)));
  return { places: [{ claim: together }, { isAlone: true, claim: alone }] };
}

/** Far above every weight of a model, and far below. A step from such values shows which term reads which cell. */
const [FAR, HALF_FAR] = [Value.of(2n ** 4001n), Value.of(2n ** 4000n)];

/**
 * One side as a max-plus automaton whose letters are the answers of a strategy. For each pair of patterns it has a
 * state for the number 0, one for each cell and one for each output. An answer has a further letter for each input,
 * which leads from the 0 to what reads that input; and a letter for each output leads to the one final state.
 */
class Unfolded {
  readonly stride: number;
  readonly table: (isAsked: (pair: PatternPair) => boolean) => WeightedAutomaton;

  constructor(question: Question, { starts, pairs }: Strategy, stepper: SideStepper, which: Which) {
    const { machine, output } = stepper.side;
    const width = machine.memory.width + machine.controlled.length;
    const stride = 1 + width + output.length;
    const numbers = new Map(Array.from(pairs.keys(), (pair, i) => [pair, i * stride]));
    const final = pairs.size * stride;
    const arcs: [from: number, letter: number, to: number, weight: Value][] = [];
    /** The finite values that `end` gives the states after `first`. */
    const entries = (end: End, first: number) =>
      [...cellsOf(end.config), ...end.output].flatMap((value, i) =>
        value.isFinite && !stepper.counters.cells.has(i) ? [[first + 1 + i, value] as const] : [],
      );
    let letters = 0;
    for (const [pair, answers] of pairs) {
      const [from, { config }] = [numbers.get(pair) as number, pair[which] ?? pair.own];
      const probes = new Map<string, End[]>();
      for (const answer of answers.filter(({ other }) => other >= 0)) {
        const to = numbers.get(answer.to) as number;
        const probe = (source: number, letter: number, cell: number, input: number) => {
          const at = (isRaised: boolean) => (isRaised ? FAR : FAR.negated());
          const ends = cached(probes, `${[answer.letter, cell, input]}`, () =>
            stepper.steps(
              stepper.filled(config, (i) => at(i === cell)),
              answer.letter,
              question.inputs.map((_, i) => at(i === input)),
            ),
          );
          for (const [target, value] of entries(ends[answer[which]], to)) {
            const weight = cell < 0 && input < 0 ? value : value.minus(FAR);
            if (weight.plus(HALF_FAR).sign > 0) arcs.push([source, letter, target, weight]);
          }
        };
        arcs.push([from, letters, to, Value.ZERO]);
        probe(from, letters, -1, -1);
        for (const [state] of entries({ config, output: [] }, from)) probe(state, letters, state - from - 1, -1);
        for (const input of question.inputs.keys()) probe(from, ++letters, -1, input);
        letters++;
      }
    }
    const initial = new Array<Value>(final + 1).fill(Value.EPSILON);
    const firsts = stepper.starts();
    for (const answer of starts.filter(({ other }) => other >= 0)) {
      const state = numbers.get(answer.to) as number;
      initial[state] = Value.ZERO;
      const end = firsts[answer[which]];
      for (const [target, value] of entries(question.emptyWord ? end : { ...end, output: [] }, state))
        initial[target] = value;
    }
    this.stride = stride;
    this.table = (isAsked) => {
      const shown = [...pairs.keys()].flatMap((pair, i) =>
        range(isAsked(pair) ? output.length : 0).map(
          (j) => [i * stride + 1 + width + j, letters + i * output.length + j, final, Value.ZERO] as const,
        ),
      );
      const every = [...arcs, ...shown];
      const [from, letter, to] = [0, 1, 2].map((i) => Int32Array.from(every, (arc) => arc[i] as number));
      const ends = Column.of(initial.map((_, state) => (state === final ? Value.ZERO : Value.EPSILON)));
      const count = letters + pairs.size * output.length;
      return buildWeighted(
        count,
        Column.of(initial),
        ends,
        { from, letter, to },
        Column.of(every.map((arc) => arc[3])),
      );
    };
  }
}

/** For models that are linear once their counters are known; or any whose conditions compare no times, for `language`. */
export function byPatterns(question: Question, budget: Budget): Relation | undefined {
  const { relation, smaller, larger } = question;
  const sides = [smaller, larger];
  const isOnWords = relation === "language";
  if (sides.some(({ machine }) => whyHasSets(machine.model))) return undefined;
  if (!isOnWords && !directionsOf(question).every(takesAllInputs)) return undefined;
  const steppers = sides.map((side) => new SideStepper(side, counterCells(side.machine, budget), budget));
  const suits = ({ counters: { reduced } }: SideStepper) =>
    isOnWords ? !comparesNumbers(reduced) : linearViewOf(reduced, budget);
  if (!steppers.every(suits)) return undefined;
  // Each side picks its own inputs, so those of the larger one are not tied to a range that is not theirs.
  if (isOnWords && larger.input.some((input) => input >= 0) && !takesAllInputs(question)) return undefined;
  const strategy = patternStrategy(question, steppers, budget);
  if (!strategy) return undefined;
  const unfolded = isOnWords
    ? []
    : (["own", "other"] as const).map((which, i) => new Unfolded(question, strategy, steppers[i], which));
  const isAsked = ({ own, other }: PatternPair) =>
    other !== undefined && (relation !== "behaviour" || own.output.some(({ isEpsilon }) => !isEpsilon));
  const tables = unfolded.map(({ table }) => table(isAsked));
  const below = isOnWords ? [] : boundsBetween(question, tables, budget);
  const above =
    isOnWords || relation === "at-most" ? [] : below && boundsBetween(question, tables.toReversed(), budget);
  if (!below || !above) return undefined;
  const { border } = new Cells(question);
  const places = Array.from(strategy.pairs.keys(), ({ own, other }, position): Place => {
    const claim = (cells: readonly string[]) => {
      const vectors = [cells.slice(1, border), cells.slice(border)];
      const patterns = [own, other].flatMap((end, i) =>
        (end ? cellsOf(end.config) : []).map((value, cell) =>
          steppers[i].counters.cells.has(cell)
            ? compared(vectors[i][cell], "==", constant(value))
            : ofKinds(vectors[i][cell], kindOf(value)),
        ),
      );
      const bounded = (isOnWords ? [] : [below, above]).flatMap((bounds, i) => {
        const [x, y] = [vectors[i], vectors[1 - i]].map((vector) => [ZERO, ...vector]);
        const [ours, theirs] = [i, 1 - i].map((side) => position * unfolded[side].stride);
        return x.map((cell, p) =>
          bounds[ours + p] ? boundText(bounds[ours + p] as Bound, cell, (q) => y[q - theirs]) : TRUE,
        );
      });
      return all([...patterns, ...bounded]);
    };
    return { own: own.config, other: other?.config, isAlone: !other, claim };
  });
  return { places };
}
