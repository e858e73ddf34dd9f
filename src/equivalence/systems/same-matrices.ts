/**
 * The proof for large models whose variables go by the same names, or stand in the same order. Their dynamics are
 * compared as sparse matrices. The solver sees only the conditions, and takes whatever those read as unknown.
 */

import type { Budget } from "../../budget/budget";
import { visitTerm } from "../../expression/term";
import type { Move } from "../../machine/machine";
import { termsOf } from "../../machine/test";
import type { Column } from "../../numbers/column";
import { SymbolicStepper } from "../../semantics/symbolic";
import { type Formula, NEVER } from "../../solver/smt/formulas";
import { Solver } from "../../solver/smt/solver";
import type { Sym } from "../../solver/smt/symbols";
import { cached, range } from "../../util/lists";
import { indexByName } from "../../util/text";
import { provedBy } from "../evidence";
import type { Finding, Method, Question, Side } from "../question";
import { sharesInputs } from "../runs/traits";
import { pairFor } from "./describe";
import { FunctionNumbers, type Places, sameEntry } from "./function-numbers";

/** A move as the number of its dynamics and that of its outputs, with when it is enabled. */
interface NumberedMove {
  readonly to: number;
  readonly name: string;
  readonly functions: string;
  readonly when: Formula;
}

function inverse(positions: readonly number[]): Int32Array {
  const result = new Int32Array(positions.length);
  for (let i = 0; i < positions.length; i++) result[positions[i]] = i;
  return result;
}

/** One side, in terms that the other shares. */
class NumberedMoves {
  readonly #stepper: SymbolicStepper;
  readonly #updates: Places;
  readonly #outputs: Places;
  readonly #moves = new Map<string, NumberedMove[]>();

  /** `variables` gives each its shared position, and `unknown` gives both sides the same for the same name. */
  constructor(
    readonly side: Side,
    readonly variables: Int32Array,
    readonly functionNumbers: FunctionNumbers,
    readonly solver: Solver,
    readonly unknown: (name: string, mustBeFinite?: boolean) => Sym,
  ) {
    this.#stepper = new SymbolicStepper(side.machine, solver);
    this.#updates = { rows: variables, variables, inputs: inverse(side.input) };
    this.#outputs = { ...this.#updates, rows: inverse(side.output) };
  }

  /** `mode`, or 0 if no later step depends on it. */
  future(mode: number): number {
    return this.side.machine.ignoresMode ? 0 : mode;
  }

  outputsOf(mode: number): number {
    return this.functionNumbers.numberOf(this.side.machine.output(mode), this.#outputs);
  }

  moves(mode: number, letter: number): NumberedMove[] {
    const { side, solver } = this;
    return cached(this.#moves, `${mode};${letter}`, () => {
      const enabled = new Map<Move, Formula>();
      return (side.letter[letter] < 0 ? [] : side.machine.moves(mode, side.letter[letter])).map((move) => {
        const update = this.functionNumbers.numberOf(move.update, this.#updates);
        const passes = this.#passes(move, update);
        enabled.set(move, passes);
        const overruled = solver.any(move.unless.map((other) => enabled.get(other) ?? NEVER));
        return {
          to: this.future(move.to),
          name: side.machine.modes[move.to],
          functions: `${update};${this.outputsOf(move.to)}`,
          when: solver.all([passes, solver.not(overruled)]),
        };
      });
    });
  }

  #passes({ admissible, guard, invariant }: Move, update: number): Formula {
    const { side, solver, unknown, variables } = this;
    const tests = [admissible, guard, invariant];
    const input = Array.from(this.#updates.inputs, (shared) => unknown(`input ${shared}`, true));
    // These have only the entries that are read, and `next` has one more, to stand for all the others in `alive`.
    const frame = { state: [] as Sym[], next: [] as Sym[], input };
    for (const term of tests.flatMap(termsOf)) {
      visitTerm(term, (part) => {
        if (part.op === "state") frame.state[part.index] = unknown(`state ${variables[part.index]}`);
        if (part.op === "next") frame.next[part.index] = unknown(`next ${update} ${variables[part.index]}`);
      });
    }
    frame.next.push(
      unknown(
        `rest ${update} ${Object.keys(frame.next)
          .map((index) => variables[Number(index)])
          .sort()}`,
      ),
    );
    const inRange = side.machine.inputs.flatMap(({ low, high }, i) => [
      solver.atMost({ offset: low }, input[i]),
      solver.atMost(input[i], { offset: high }),
    ]);
    return solver.all([...inRange, ...tests.map((test) => this.#stepper.holds(test, frame))]);
  }
}

type Modes = readonly [own: number, other: number];

/** Whether two modes, by name, may be related. */
type Pairable = (own: string, other: string) => boolean;

/** The largest relation between modes, among the pairs that `starts` lead to, in which every move has its like. */
function relatedModes(
  question: Question,
  [own, other]: readonly NumberedMoves[],
  starts: readonly Modes[],
  pairable: Pairable,
): Map<string, Modes> {
  const { solver } = own;
  const letters = range(question.letters.length);
  const related = new Map(starts.map((modes) => [`${modes}`, modes]));
  for (const [p, q] of related.values()) {
    for (const letter of letters) {
      for (const a of own.moves(p, letter)) {
        solver.budget.spend(20 * other.moves(q, letter).length);
        for (const b of other.moves(q, letter))
          if (a.functions === b.functions && pairable(a.name, b.name)) related.set(`${[a.to, b.to]}`, [a.to, b.to]);
      }
    }
    solver.budget.hold(related.size);
  }
  const matches = (a: NumberedMove, b: NumberedMove) => a.functions === b.functions && related.has(`${[a.to, b.to]}`);
  const isCovered = ({ when }: NumberedMove, answers: readonly NumberedMove[]) =>
    !solver.solve([when, solver.not(solver.any(answers.map((answer) => answer.when)))]);
  const keepsUp = (ours: readonly NumberedMove[], theirs: readonly NumberedMove[]) =>
    ours.every((a) =>
      isCovered(
        a,
        theirs.filter((b) => matches(a, b)),
      ),
    ) &&
    (question.relation !== "bisimulation" ||
      theirs.every((b) =>
        isCovered(
          b,
          ours.filter((a) => matches(a, b)),
        ),
      ));
  for (let before = -1; related.size !== before; ) {
    before = related.size;
    for (const [key, [p, q]] of related)
      if (!letters.every((letter) => keepsUp(own.moves(p, letter), other.moves(q, letter)))) related.delete(key);
  }
  return related;
}

/** The initial pairs that differ in their state, their future or, if the empty word counts, their outputs. */
function distinctStarts(moves: NumberedMoves, { emptyWord }: Question) {
  const { initial, modes } = moves.side.machine;
  const seen = new Map<Column, Set<string>>();
  return initial.flatMap(({ mode, state }) => {
    const start = {
      mode: moves.future(mode),
      name: modes[mode],
      state,
      outputs: emptyWord ? moves.outputsOf(mode) : 0,
    };
    const [known, key] = [cached(seen, state, () => new Set()), `${start.mode};${start.outputs}`];
    return known.size < known.add(key).size ? [start] : [];
  });
}

/** For `language`, the same outputs by position will do. */
const withOutputs = (side: Side): Side =>
  side.output.length > 0 ? side : { ...side, output: range(side.machine.outputs.length) };

function attempt(question: Question, budget: Budget): Finding {
  const [smaller, larger] = [question.smaller, question.larger].map(withOutputs);
  if (!hasMatrixProof(question)) return { kind: "open" };
  const [functionNumbers, solver, unknowns] = [new FunctionNumbers(budget), new Solver(budget), new Map<string, Sym>()];
  const unknown = (name: string, mustBeFinite = false) =>
    cached(unknowns, name, () => solver.symbols.unknown(!mustBeFinite, !mustBeFinite));
  budget.spend(20 * smaller.machine.variables.length);
  const index = indexByName(smaller.machine.variables);
  const inOrder = Int32Array.from(smaller.machine.variables.keys());
  const byName = inOrder.map((variable) => index.get(larger.machine.variables[variable]) ?? -1);
  const shared = byName.includes(-1) ? inOrder : byName;
  const sides = [
    new NumberedMoves(smaller, inOrder, functionNumbers, solver, unknown),
    new NumberedMoves(larger, shared, functionNumbers, solver, unknown),
  ];

  const [ours, theirs] = sides.map((side) => distinctStarts(side, question));
  const alike = new Map<Column, Map<Column, boolean>>();
  const sameState = (a: Column, b: Column) =>
    cached(
      cached(alike, a, () => new Map()),
      b,
      () => {
        budget.spend(shared.length);
        return shared.every((variable, i) => sameEntry(a, variable, b, i));
      },
    );
  const closedRelation = (pairable: Pairable) => {
    const starts = ours.flatMap((a) => {
      budget.spend(theirs.length);
      const fitting = theirs.filter(
        (b) => pairable(a.name, b.name) && a.outputs === b.outputs && sameState(a.state, b.state),
      );
      return fitting.map((b) => ({ ends: [a, b], modes: [a.mode, b.mode] as const }));
    });
    const related = relatedModes(
      question,
      sides,
      starts.map(({ modes }) => modes),
      pairable,
    );
    const matched = new Set(starts.flatMap(({ modes, ends }) => (related.has(`${modes}`) ? ends : [])));
    const needed = question.relation === "bisimulation" ? [...ours, ...theirs] : ours;
    return needed.every((start) => matched.has(start)) ? related : undefined;
  };
  // Pairing each mode with its namesake is linear, and is all that a translation needs.
  const areNamed = !smaller.machine.ignoresMode && !larger.machine.ignoresMode;
  const related = (areNamed ? closedRelation((a, b) => a === b) : undefined) ?? closedRelation(() => true);
  if (!related) return { kind: "open" };
  const note = `each variable equals the one ${shared === byName ? "of the same name" : "at the same position"}`;
  const nameOf = ({ machine }: Side, mode: number) =>
    machine.ignoresMode && machine.modes.length > 1 ? "(any)" : machine.modes[mode];
  const pairOf = ([p, q]: Modes) => pairFor(question, nameOf(smaller, p), nameOf(larger, q), note);
  return {
    ...provedBy({ kind: "same-equations", modes: [...related.values()], variables: shared }),
    relation: () => Array.from(related.values(), pairOf),
  };
}

const isPlain = ({ machine }: Side): boolean =>
  !machine.feedback && (machine.automaton !== undefined || machine.parts().resets.length === 0);

/** The same steps give the same runs, except where `strict` counts only the accepted words of the larger side. */
export const hasMatrixProof = (question: Question): boolean => {
  const { relation, smaller, larger } = question;
  const counts = ({ machine }: Side) => `${[machine.variables.length, machine.outputs.length, machine.free.length]}`;
  return (
    !question.abstract &&
    sharesInputs(question) &&
    counts(smaller) === counts(larger) &&
    !(relation === "strict" && larger.machine.automaton && !smaller.machine.automaton) &&
    [smaller, larger].every(isPlain)
  );
};

/** Its test is part of the attempt, since a transform may come between the two. */
export const SAME_MATRICES: Method = {
  name: "comparison of sparse matrices",
  applies: ({ smaller, larger }) => [smaller, larger].every(({ machine }) => machine.model.kind !== "nfa"),
  attempt,
};
