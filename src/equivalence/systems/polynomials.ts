/**
 * Identities and inequalities between systems whose equations multiply inputs, such as two products of matrices. One
 * step of each is expanded into monomials, in the inputs and in the variables that the next step reads. If those
 * variables and the outputs are the same functions on both sides, induction does the rest; for `at-most` too, since
 * polynomials are monotone in the variables. What holds of finite variables holds at ε as a limit.
 */

import type { Budget } from "../../budget/budget";
import { visitTerm } from "../../expression/term";
import { shapeOf } from "../../machine/classify";
import { Evaluator } from "../../machine/evaluate";
import type { Machine, Move } from "../../machine/machine";
import { NotPolynomial, type Polynomial, Polynomials, usable } from "../../maxplus/polynomial";
import { Value } from "../../numbers/value";
import { type Box, pointAbove } from "../../solver/convex-hull";
import { cached, range } from "../../util/lists";
import type { Finding, Method, Question, Side } from "../question";
import { directionsOf, isConverse, takesAllInputs } from "../runs/traits";

const OPEN: Finding = { kind: "open" };
const MOST_UNKNOWNS = 100;

/** The variables whose earlier value some equation reads. */
function rememberedBy(machine: Machine): number[] {
  const read = new Set<number>();
  for (const fn of new Set(machine.parts().updates)) {
    if (fn.kind === "matrices") for (const { state } of fn.terms) for (const from of state.from) read.add(from);
    else for (const term of fn.terms) visitTerm(term, (part) => part.op === "state" && read.add(part.index));
  }
  return [...read].sort((a, b) => a - b);
}

/** By side: its remembered variables, in an order that pairs them by name or else by position. */
function pairedVariables({ smaller, larger }: Question): number[][] | undefined {
  const [ours, theirs] = [smaller, larger].map(({ machine }) => rememberedBy(machine));
  if (ours.length !== theirs.length || ours.length + smaller.input.length > MOST_UNKNOWNS) return undefined;
  const byName = ours.map((i) => theirs.find((j) => larger.machine.variables[j] === smaller.machine.variables[i]));
  return [ours, byName.every((variable) => variable !== undefined) ? byName : theirs];
}

/** The move on each letter, if it is the same in every mode and is always taken; undefined for a letter without any. */
function plainMoves({ machine, letter }: Side): (Move | undefined)[] | undefined {
  const moves = Array.from(letter, (own) => (own < 0 ? [] : machine.moves(0, own)));
  const isPlain = ({ admissible, guard, invariant, reset }: Move) =>
    !reset && [admissible, guard, invariant].every(({ op }) => op === "bool");
  const fits =
    (machine.ignoresMode || machine.modes.length === 1) && moves.every((all) => all.length <= 1 && all.every(isPlain));
  return fits ? moves.map(([move]) => move) : undefined;
}

interface Step {
  readonly outputs: readonly Polynomial[];
  readonly remembered: readonly Polynomial[];
}

/** What the rounds so far have done of an inductive step: by side its expansion, and how many entries are compared. */
interface Progress {
  readonly steps: Step[];
  compared: number;
}

/** By question, and then by letter and sign. */
const progress = new WeakMap<Question, Map<string, Progress>>();

class Expansion {
  readonly #sides: readonly Side[];
  readonly #domain: Polynomials;
  readonly #box: Box;

  constructor(
    readonly question: Question,
    readonly variables: readonly (readonly number[])[],
    negated: boolean,
    readonly budget: Budget,
  ) {
    const { smaller, larger } = question;
    this.#sides = [smaller, larger];
    this.#domain = new Polynomials(smaller.input.length + variables[0].length, smaller.input.length, negated, budget);
    const ranges = smaller.input.map((input) => smaller.machine.inputs[input]);
    this.#box = [
      ...ranges.map(({ low, high }) => (negated ? ([high.negated(), low.negated()] as const) : ([low, high] as const))),
      ...variables[0].map(() => [Value.EPSILON, Value.TOP] as const),
    ];
  }

  /** Inputs at which the outputs differ at step 1, if there are any. */
  firstDifference(moves: readonly Move[]): Value[] | undefined {
    const [ours, theirs] = this.#sides.map(({ machine }, side) => {
      const { state } = machine.initial[0];
      return this.#step(side, moves[side], (i) => this.#domain.constant(state.at(this.variables[side][i]))).outputs;
    });
    const inputs = this.#difference(ours, theirs)?.slice(0, this.#domain.finite);
    return this.#domain.negated ? inputs?.map((value) => value.negated()) : inputs;
  }

  isInductive(letter: number, moves: readonly Move[]): boolean {
    const all = cached(progress, this.question, () => new Map<string, Progress>());
    const done = cached(all, `${letter} ${this.#domain.negated}`, () => ({ steps: [], compared: 0 }));
    const [ours, theirs] = moves.map((move, side) => {
      done.steps[side] ??= this.#step(side, move, (i) => this.#domain.unknown(this.#domain.finite + i));
      return [...done.steps[side].outputs, ...done.steps[side].remembered];
    });
    for (; done.compared < ours.length; done.compared++) {
      const i = done.compared;
      const isRepeat = range(i).some((earlier) => ours[earlier] === ours[i] && theirs[earlier] === theirs[i]);
      if (!isRepeat && this.#difference([ours[i]], [theirs[i]])) return false;
    }
    return true;
  }

  /** Whether the remembered variables start as the induction needs them, and with no value that polynomials lack. */
  startsAlike(): boolean {
    const [{ smaller, larger, relation }, [ours, theirs]] = [this.question, this.variables];
    const isAllowed = (value: Value) => (this.#domain.negated ? !value.isEpsilon : !value.isTop);
    return smaller.machine.initial.every((a) =>
      larger.machine.initial.every((b) =>
        ours.every((variable, i) => {
          this.budget.spend(10);
          const [x, y] = [a.state.at(variable), b.state.at(theirs[i])];
          return isAllowed(x) && isAllowed(y) && (relation === "at-most" ? x.compare(y) <= 0 : x.equals(y));
        }),
      ),
    );
  }

  #step(side: number, move: Move, remembered: (position: number) => Polynomial): Step {
    const { machine, input, output } = this.#sides[side];
    const evaluator = new Evaluator(machine, this.#domain);
    const state = machine.variables.map(() => this.#domain.constant(Value.ZERO));
    for (const [position, variable] of this.variables[side].entries()) state[variable] = remembered(position);
    const inputs = machine.inputs.map((_, own) => this.#domain.unknown(input.indexOf(own)));
    const next = evaluator.apply(move.update, state, inputs);
    const outputs = evaluator.apply(machine.output(move.to), next, inputs);
    return {
      outputs: output.map((i) => usable(outputs[i])),
      remembered: this.variables[side].map((i) => usable(next[i])),
    };
  }

  #difference(ours: readonly Polynomial[], theirs: readonly Polynomial[]): Value[] | undefined {
    const [low, high] = this.#domain.negated ? [theirs, ours] : [ours, theirs];
    for (const i of range(low.length)) {
      const point =
        pointAbove(low[i], high[i], this.#box, this.budget) ??
        (this.question.relation === "at-most" ? undefined : pointAbove(high[i], low[i], this.#box, this.budget));
      if (point) return point;
    }
    return undefined;
  }
}

function attempt(question: Question, budget: Budget): Finding {
  const { smaller, larger, letters } = question;
  if ([smaller, larger].some(({ machine }) => machine.memory.width > machine.variables.length)) return OPEN;
  const [variables, ours, theirs] = [pairedVariables(question), plainMoves(smaller), plainMoves(larger)];
  if (!variables || !ours || !theirs) return OPEN;
  const isAnswered = (letter: number) =>
    ours[letter] ? theirs[letter] : !theirs[letter] || question.relation !== "bisimulation";
  if (!range(letters.length).every(isAnswered)) return OPEN;
  const steps = ours.flatMap((move, letter) => (move ? { letter, moves: [move, theirs[letter] as Move] } : []));
  for (const negated of [false, true]) {
    try {
      const expansion = new Expansion(question, variables, negated, budget);
      if (expansion.startsAlike() && steps.every(({ letter, moves }) => expansion.isInductive(letter, moves))) {
        const converse =
          letters.every((_, letter) => !!ours[letter] === !!theirs[letter]) &&
          takesAllInputs({ smaller: larger, larger: smaller });
        return { kind: "holds", converse };
      }
      for (const { letter, moves } of steps) {
        const inputs = expansion.firstDifference(moves);
        if (inputs) return { kind: "fails", trial: { word: [letter], inputs: [inputs] } };
      }
      return OPEN;
    } catch (error) {
      if (!(error instanceof NotPolynomial)) throw error;
    }
  }
  return OPEN;
}

const multiplies = ({ machine }: Side): boolean =>
  [...machine.parts().updates, ...machine.parts().outputs].some((fn) => shapeOf(fn) === "scaling");

export const CONVEX_HULLS: Method = {
  name: "convex hulls of the monomials",
  applies(question) {
    const sides = [question.smaller, question.larger];
    return (
      question.smaller.output.length > 0 &&
      !isConverse(question) &&
      sides.every(({ machine }) => !machine.automaton && !machine.feedback && machine.initial.length > 0) &&
      sides.some(multiplies) &&
      directionsOf(question).every(takesAllInputs)
    );
  },
  portion: () => 16,
  attempt,
};
