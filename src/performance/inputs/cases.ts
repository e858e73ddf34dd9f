/**
 * Finitely many values that stand for the whole ranges of inputs. The comparisons of inputs, and the kinks of the
 * terms in them, cut the ranges into faces. On each, the same moves are enabled and the terms are affine, so an
 * output that is convex or monotone in the terms is extreme at the vertices.
 */

import type { Budget } from "../../budget/budget";
import { compileTerm, type Term } from "../../expression/term";
import { vectorKey } from "../../machine/config";
import type { Machine } from "../../machine/machine";
import { compileTest, termsOf } from "../../machine/test";
import { EXACT } from "../../maxplus/domain";
import { Value } from "../../numbers/value";
import { Affine } from "../../solver/lp/affine";
import { LIMITS } from "../../util/limits";
import { cached, range } from "../../util/lists";
import { largestMagnitude, leavesOf, mergeOverlapping } from "../terms";
import { type Face, facesOf, type Point, type Side } from "./arrangement";
import type { Influence } from "./influence";
import type { InputSettings } from "./settings";

/** The limit of values that approach `at` from `inside`: the dynamics read the first, and comparisons the second. */
export interface InputCase {
  readonly at: Point;
  readonly inside: Point;
}

export interface Cases {
  readonly cases: readonly InputCase[];
  /** Whether any values have the same comparisons as some cases, and terms that a mixture of those cases matches or beats. */
  readonly isEnough: boolean;
  /** Whether one case always does that alone. */
  readonly needsNoMixture: boolean;
}

/** Inputs that terms or comparisons tie to each other. */
interface Group extends Pick<Influence, "terms" | "tests"> {
  readonly inputs: readonly number[];
}

/** An open end of a range is tried at this many times the farthest kink. */
const FAR = Value.of(1_000_000);
const PIECE_WORK = 20;
/** Values that only bound a figure are few, since each is a letter to the searches for words. */
const MOST_SAMPLES = 32;
const GRID = 12;

const frameAt = (input: Point) => ({ state: [], next: [], input });

function groupsOf(covered: readonly number[], { terms, tests }: Influence): Group[] {
  const inputsIn = (parts: readonly Term[]) => parts.flatMap(leavesOf).map(({ index }) => index);
  const tied = [...terms.map((term) => [term]), ...tests.map(termsOf)].map((parts) =>
    inputsIn(parts).filter((input) => covered.includes(input)),
  );
  return mergeOverlapping([...covered.map((input) => [input]), ...tied]).map((inputs) => {
    const reads = (parts: readonly Term[]) => inputsIn(parts).some((input) => inputs.includes(input));
    return { inputs, terms: terms.filter((term) => reads([term])), tests: tests.filter((t) => reads(termsOf(t))) };
  });
}

/** Affine functions of the covered inputs, of which `term` equals one wherever it is finite. */
function piecesOf(term: Term, settings: InputSettings, budget: Budget): Affine[] {
  const constant = (value: Value) => (value.isFinite ? [Affine.constant(value)] : []);
  if (term.op === "constant") return constant(term.value);
  if ("index" in term) {
    return settings.covered.includes(term.index)
      ? [Affine.variable(term.index)]
      : constant(settings.values[term.index]);
  }
  if (term.op === "scale") {
    if (term.factor.sign === 0) return [Affine.ZERO];
    return piecesOf(term.arg, settings, budget).map((piece) => piece.times(term.factor));
  }
  const parts = term.args.map((arg) => piecesOf(arg, settings, budget));
  if (term.op !== "sum") return parts.flat();
  return parts.reduce((sums, part) => {
    budget.spend(PIECE_WORK * sums.length * part.length);
    return sums.flatMap((sum) => part.map((piece) => sum.plus(piece)));
  });
}

/** The hyperplanes at which a comparison may change, or a term may have a kink. */
function cutsOf({ terms, tests }: Group, settings: InputSettings, budget: Budget): Affine[] {
  return [...terms.map((term) => [term, term]), ...tests.map(termsOf)].flatMap((pair) => {
    const [left, right] = pair.map((term) => piecesOf(term, settings, budget));
    budget.spend(PIECE_WORK * left.length * right.length);
    return left.flatMap((a) => right.map((b) => a.minus(b))).filter((cut) => !cut.isConstant);
  });
}

/** The whole numbers of a range and the halves between them, if they are few; else the ends of some equal parts. */
function gridOf({ low, high }: Side): Value[] {
  const [first, width] = [low.rounded(0), high.minus(low)];
  const grid =
    width.compare(Value.of(GRID, 2)) <= 0
      ? range(GRID + 1).map((i) => first.plus(Value.of(i, 2)))
      : range(GRID).map((i) => low.plus(width.times(Value.of(i, GRID))));
  return grid.filter((value) => value.compare(low) > 0 && value.compare(high) < 0);
}

/** The faces of one group of inputs, with what the machine sees of their points. */
class GroupFaces {
  readonly faces: readonly Face[];
  /** Round values of a single input, at which a comparison with a variable is likely to change. */
  readonly grid: readonly Point[];
  /** Stands for an open end. */
  readonly #far: Value;

  constructor(
    machine: Machine,
    settings: InputSettings,
    readonly group: Group,
    readonly budget: Budget,
  ) {
    const cuts = cutsOf(group, settings, budget);
    const ranges = group.inputs.map((axis) => ({ ...machine.inputs[axis], axis }));
    const kinks = cuts.flatMap(({ terms, constant }) => Array.from(terms.values(), (by) => constant.dividedBy(by)));
    const marks = [...kinks, ...ranges.flatMap(({ low, high }) => [low, high])].filter((mark) => mark.isFinite);
    const far = largestMagnitude([Value.ONE, ...marks]).times(FAR);
    const sides = ranges.map(
      ({ axis, low, high }): Side => ({ axis, low: low.max(far.negated()), high: high.min(far) }),
    );
    this.#far = far;
    this.faces = facesOf(settings.values, sides, cuts, budget);
    this.grid = sides.length === 1 ? gridOf(sides[0]).map((value) => settings.values.with(sides[0].axis, value)) : [];
  }

  /** For each way in which the comparisons come out, the vertices whose terms no other's match or beat. */
  extremes(sign: 1 | -1): Cases {
    const terms = this.group.terms.map((term) => compileTerm(term, EXACT));
    const tests = this.group.tests.map((test) => compileTest(test, EXACT));
    const known = new Map<Point, Value[]>();
    const termsAt = (point: Point) => cached(known, point, () => terms.map((term) => term(frameAt(point))));
    const matches = (a: Point, b: Point) => termsAt(a).every((value, i) => sign * value.compare(termsAt(b)[i]) >= 0);
    const outcomes = new Map<string, InputCase[]>();
    const outcomeAt = (point: Point) => tests.map((test) => test(frameAt(point))).join();
    // Points of the faces come before their limits, so that a limit stays only where no point is as good.
    const limits = this.faces.flatMap(({ inside, vertices }) => vertices.map((at) => ({ at, inside })));
    for (const next of [...this.faces.map(({ inside }) => ({ at: inside, inside })), ...limits]) {
      const outcome = outcomeAt(next.inside);
      const kept = outcomes.get(outcome) ?? [];
      this.budget.spend(PIECE_WORK + kept.length * terms.length);
      if (kept.some(({ at }) => matches(at, next.at))) continue;
      outcomes.set(outcome, [...kept.filter(({ at }) => !matches(next.at, at)), next]);
    }
    const isFar = (point: Point) => this.group.inputs.some((axis) => largestMagnitude([point[axis]]).equals(this.#far));
    // Past its last kink, a single input changes nothing more unless a term still improves.
    const isSettled = ({ inside, vertices }: Face) =>
      vertices.every((at) => !isFar(at) || (this.group.inputs.length === 1 && matches(inside, at)));
    return {
      cases: [...outcomes.values()].flat(),
      isEnough: this.faces.every(isSettled),
      needsNoMixture: [...outcomes.values()].every((kept) => kept.length === 1),
    };
  }
}

/** The ranges of the covered inputs, cut into faces. */
export class InputFaces {
  readonly #groups: readonly GroupFaces[];

  constructor(
    machine: Machine,
    readonly settings: InputSettings,
    influence: Influence,
    budget: Budget,
  ) {
    this.#groups = groupsOf(settings.covered, influence).map((each) => new GroupFaces(machine, settings, each, budget));
  }

  /** The cases in which the terms are largest (1) or smallest (−1). */
  extremes(sign: 1 | -1): Cases {
    const parts = this.#groups.map((group) => group.extremes(sign));
    const lists = parts.map(({ cases }) => cases);
    const count = lists.reduce((product, { length }) => product * length, 1);
    return {
      cases: this.#combined(lists, LIMITS.inputCases),
      isEnough: count <= LIMITS.inputCases && parts.every(({ isEnough }) => isEnough),
      needsNoMixture: parts.every(({ needsNoMixture }) => needsNoMixture),
    };
  }

  /** Values from all faces, none of them a mere limit. */
  samples(): InputCase[] {
    const lists = this.#groups.map(({ faces, grid }) => {
      const points = [...faces.map(({ inside }) => inside), ...(this.#groups.length === 1 ? grid : [])];
      return Array.from(new Map(points.map((at) => [vectorKey(at), { at, inside: at }])).values());
    });
    return this.#combined(lists, MOST_SAMPLES);
  }

  /** Every way to take one case for each group; if those are more than `most`, the first of each, the second, and so on. */
  #combined(lists: readonly (readonly InputCase[])[], most: number): InputCase[] {
    const count = lists.reduce((product, { length }) => product * length, 1);
    const longest = Math.max(...lists.map(({ length }) => length));
    return range(count <= most ? count : Math.min(most, longest)).map((number) => {
      const [at, inside] = [this.settings.values.slice(), this.settings.values.slice()];
      let rest = number;
      for (const [i, list] of lists.entries()) {
        const own = list[rest % list.length];
        if (count <= most) rest = Math.floor(rest / list.length);
        for (const axis of this.#groups[i].group.inputs) [at[axis], inside[axis]] = [own.at[axis], own.inside[axis]];
      }
      return { at, inside };
    });
  }
}
