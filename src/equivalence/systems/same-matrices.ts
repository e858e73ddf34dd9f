/**
 * The proof for large models whose variables go by the same names, or stand in the same order. Their dynamics are
 * compared as sparse matrices. The solver sees only the conditions, and takes whatever those read as unknown.
 */

import type { Budget } from "../../budget/budget";
import { visitTerm } from "../../expression/term";
import type { Move } from "../../machine/machine";
import { termsOf } from "../../machine/test";
import { SymbolicStepper } from "../../semantics/symbolic";
import { type Formula, NEVER } from "../../solver/smt/formulas";
import { Solver } from "../../solver/smt/solver";
import type { Sym } from "../../solver/smt/symbols";
import { cached, range } from "../../util/lists";
import { indexByName } from "../../util/text";
import { provedBy } from "../evidence";
import type { Finding, Method, Question, Side } from "../question";
import { pairFor } from "./describe";
import { FunctionNumbers, type Places, sameEntry } from "./function-numbers";

/** Below this many variables, the step-for-step proof is quick enough, and does more. */
const LEAST_VARIABLES = 100;

/** A move as the number of its dynamics and that of its outputs, with when it is enabled. */
interface NumberedMove {
  readonly to: number;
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
          to: move.to,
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

/** The largest relation between modes, among the pairs that `starts` lead to, in which every move has its like. */
function relatedModes(
  question: Question,
  [own, other]: readonly NumberedMoves[],
  starts: readonly Modes[],
): Map<string, Modes> {
  const { solver } = own;
  const letters = range(question.letters.length);
  const related = new Map(starts.map((modes) => [`${modes}`, modes]));
  for (const [p, q] of related.values()) {
    for (const letter of letters) {
      for (const a of own.moves(p, letter)) {
        solver.budget.spend(20 * other.moves(q, letter).length);
        for (const b of other.moves(q, letter))
          if (a.functions === b.functions) related.set(`${[a.to, b.to]}`, [a.to, b.to]);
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

function attempt(question: Question, budget: Budget): Finding {
  const { smaller, larger } = question;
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

  const [ours, theirs] = [smaller.machine.initial, larger.machine.initial];
  const starts = ours.flatMap((a) =>
    theirs.flatMap((b) => {
      budget.spend(shared.length);
      const sameState = shared.every((variable, i) => sameEntry(a.state, variable, b.state, i));
      const sameOutputs = !question.emptyWord || sides[0].outputsOf(a.mode) === sides[1].outputsOf(b.mode);
      return sameState && sameOutputs ? [{ ends: [a, b], modes: [a.mode, b.mode] as const }] : [];
    }),
  );
  const related = relatedModes(
    question,
    sides,
    starts.map(({ modes }) => modes),
  );
  const matched = starts.filter(({ modes }) => related.has(`${modes}`));
  const needed = question.relation === "bisimulation" ? [ours, theirs] : [ours];
  if (!needed.every((initial, side) => initial.every((pair) => matched.some(({ ends }) => ends[side] === pair))))
    return { kind: "open" };
  const note = `each variable equals the one ${shared === byName ? "of the same name" : "at the same position"}`;
  const pairOf = ([p, q]: Modes) => pairFor(question, smaller.machine.modes[p], larger.machine.modes[q], note);
  return {
    ...provedBy({ kind: "same-equations", modes: [...related.values()], variables: shared }),
    relation: () => Array.from(related.values(), pairOf),
  };
}

const isPlain = ({ machine }: Side): boolean =>
  !machine.feedback && (machine.automaton !== undefined || machine.parts().resets.length === 0);

/** The same steps give the same runs, except where `strict` counts only the accepted words of the larger side. */
export const hasMatrixProof = ({ relation, smaller, larger }: Question): boolean =>
  smaller.output.length > 0 &&
  smaller.machine.variables.length === larger.machine.variables.length &&
  !(relation === "strict" && larger.machine.automaton && !smaller.machine.automaton) &&
  [smaller, larger].every(isPlain);

export const SAME_MATRICES: Method = {
  name: "comparison of sparse matrices",
  applies: (question) => question.smaller.machine.variables.length >= LEAST_VARIABLES && hasMatrixProof(question),
  attempt,
};
