/** Relations between max-plus linear models: each cell of one side is bounded by cells of the other. */

import { buildWeighted, type WeightedAutomaton } from "../../automata/automaton";
import { raised } from "../../automata/weighted/restrict";
import { inUnits, relabelled, Units, type WholeAutomaton } from "../../automata/weighted/whole";
import type { Budget } from "../../budget/budget";
import type { Question, Side } from "../../equivalence/question";
import { directionsOf, takesAllInputs } from "../../equivalence/runs/traits";
import { Cells } from "../../equivalence/systems/cells";
import { linearViewOf } from "../../equivalence/weighted/series";
import { KIND } from "../../invariant/equalities";
import { Column } from "../../numbers/column";
import { Value } from "../../numbers/value";
import { cached, range } from "../../util/lists";
import { all, ofKinds, TRUE, ZERO } from "../terms";
import { patternsOf } from "./classes";
import type { Place, Relation } from "./obligations";
import { cellsOf, type End, type SideStepper } from "./side-stepper";
import { type ClassPair, placeOf, type Strategy, strategyOn } from "./strategy";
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
  const texts = (bounds: Bounds, x: readonly string[], y: readonly string[]) =>
    bounds.map((bound, p) => boundText(bound, x[p], (q) => y[q]));
  const together = (cells: readonly string[]) => {
    const [x, y] = [cells.slice(1, border), cells.slice(border)];
    return all([...texts(below, x, y), ...texts(above, y, x)]);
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
  readonly table: (isAsked: (pair: ClassPair) => boolean) => WeightedAutomaton;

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

/** For models that are linear once their counters are known: bounds for each pair of patterns. */
export function byPatterns(question: Question, budget: Budget): Relation | undefined {
  const { relation } = question;
  if (relation === "language" || !directionsOf(question).every(takesAllInputs)) return undefined;
  const patterns = patternsOf(question, budget);
  if (!patterns?.steppers.every(({ counters }) => linearViewOf(counters.reduced, budget))) return undefined;
  const strategy = strategyOn(question, patterns, budget);
  if (!strategy) return undefined;
  const unfolded = (["own", "other"] as const).map(
    (which, i) => new Unfolded(question, strategy, patterns.steppers[i], which),
  );
  const isAsked = ({ own, other }: ClassPair) =>
    other !== undefined && (relation !== "behaviour" || own.output.some(({ isEpsilon }) => !isEpsilon));
  const tables = unfolded.map(({ table }) => table(isAsked));
  const below = boundsBetween(question, tables, budget);
  const above = relation === "at-most" ? [] : below && boundsBetween(question, tables.toReversed(), budget);
  if (!below || !above) return undefined;
  const { border } = new Cells(question);
  const places = Array.from(strategy.pairs.keys(), (pair, position): Place => {
    const place = placeOf(patterns, pair);
    const bounded = (cells: readonly string[]) =>
      [below, above].flatMap((bounds, i) => {
        const vectors = [cells.slice(0, border), [ZERO, ...cells.slice(border)]];
        const [ours, theirs] = [i, 1 - i].map((side) => position * unfolded[side].stride);
        return vectors[i].map((x, p) => boundText(bounds[ours + p], x, (q) => vectors[1 - i][q - theirs]));
      });
    return { ...place, claim: (cells) => all([place.claim(cells), ...bounded(cells)]) };
  });
  return { places };
}
