import { type Automaton, buildAutomaton, type TransitionList } from "../automata/automaton";
import { ListNumbering } from "../automata/numbering";
import type { Budget } from "../budget/budget";
import { relationHolds } from "../expression/ast";
import type { Config } from "../machine/config";
import type { ControlRule, Machine, Move } from "../machine/machine";
import { Stepper } from "../machine/stepper";
import { workOf } from "../machine/work";
import type { Numbers } from "../maxplus/domain";
import { Value } from "../numbers/value";
import { IntList } from "../util/lists";
import { type AbstractDomain, Brancher } from "./branches";

/** All that is kept of a value: −1 for ε, 0 if it is finite, 1 for ⊤. */
export type Support = number;
export const [EPSILON, FINITE, TOP]: readonly Support[] = [-1, 0, 1];

const OPEN = { op: "atom", atom: undefined } as const;

/** The support of a result follows from those of its operands. Only a comparison of two finite values stays open. */
export const SUPPORTS: Numbers<Support> & AbstractDomain<Support, undefined> = {
  constant: (value) => (value.isFinite ? FINITE : value.sign),
  constants: (values) => new Int8Array(values.length).map((_, i) => +values.isTop(i) - +values.isEpsilon(i)),
  max: Math.max,
  min: Math.min,
  plus: (a, b) => (a === EPSILON || b === EPSILON ? EPSILON : Math.max(a, b)),
  times: (factor) => (a) => (factor.sign * a) | 0,
  equals: (a, b) => a === b,
  compare: (a, b) => a - b,
  holds: (relation, a, b) => (a === FINITE && b === FINITE ? OPEN : relationHolds(relation, a - b)),
  isFinite: (a) => a === FINITE,
  isEpsilon: (a) => a === EPSILON,
  toValue: (a) => (a === FINITE ? Value.ZERO : a === TOP ? Value.TOP : Value.EPSILON),
};

/** For each of `Machine.starts`: the supports, which all the states of a set share. */
export function initialSupports({ machine, evaluator }: Stepper<Support>): Config<Support>[] {
  const held = machine.initialHeld.map(SUPPORTS.constant);
  const choice = machine.initialChoice;
  return machine.starts.map(({ mode, state }) => ({ mode, choice, state: evaluator.initialState(state), held }));
}

/** The inputs and picks of any step. All the values of an interval have one support, too. */
export const finiteInputs = ({ inputs, picked }: Machine): Support[] => [...inputs, ...picked].map(() => FINITE);

/** Sorted by source and then by letter. Several steps may make one transition. */
export interface SupportSteps extends TransitionList {
  readonly move: readonly Move[];
  /** The feedback rule that decides, if there is a controller. */
  readonly rule: readonly (ControlRule | undefined)[];
  /** Whether the step is taken whatever the numbers are. */
  readonly certain: readonly boolean[];
}

export interface SupportAutomaton {
  /** Every state is reachable. A state is final if an output is finite there. */
  readonly automaton: Automaton;
  /** Whether every step is certain. Then it accepts exactly the system's words; else it may accept more. */
  readonly exact: boolean;
  /** The state of each of `Machine.starts`. */
  readonly initial: readonly number[];
  readonly steps: SupportSteps;
  configOf(state: number): Config<Support>;
}

/** A state is stored as its mode, its choice and whether it is final, and then two bits for each cell. */
const HEAD = 3;
const CELLS_PER_WORD = 16;

class SupportStates {
  readonly #lists = new ListNumbering();
  readonly #packed: Int32Array;

  constructor(
    readonly width: number,
    readonly heldCount: number,
  ) {
    this.#packed = new Int32Array(HEAD + Math.ceil((width + heldCount) / CELLS_PER_WORD));
  }

  get count(): number {
    return this.#lists.count;
  }

  /** y(0) reads other inputs than later outputs do, so one configuration can be both final and not. */
  add({ mode, choice, state, held }: Config<Support>, output: readonly Support[]): number {
    const { width } = this;
    const packed = this.#packed.fill(0);
    packed.set([mode, choice, output.includes(FINITE) ? 1 : 0]);
    for (let cell = 0; cell < width + held.length; cell++) {
      const support = cell < width ? state[cell] : held[cell - width];
      packed[HEAD + Math.floor(cell / CELLS_PER_WORD)] |= (support - EPSILON) << (2 * (cell % CELLS_PER_WORD));
    }
    return this.#lists.add(packed);
  }

  isFinal(state: number): number {
    return this.#lists.at(state)[2];
  }

  configOf(state: number): Config<Support> {
    const packed = this.#lists.at(state);
    const cells: Support[] = [];
    for (let cell = 0; cell < this.width + this.heldCount; cell++) {
      cells.push(((packed[HEAD + Math.floor(cell / CELLS_PER_WORD)] >> (2 * (cell % CELLS_PER_WORD))) & 3) + EPSILON);
    }
    const held = cells.splice(this.width);
    return { mode: packed[0], choice: packed[1], state: cells, held };
  }
}

/**
 * The automaton whose states are a mode and the support of each memory cell and controlled input, with the free
 * inputs finite. It can be exponential in the number of variables. The machine must have no controller that plans.
 */
export function supportAutomaton(machine: Machine, budget: Budget): SupportAutomaton {
  const stepper = new Stepper(machine, SUPPORTS);
  const brancher = new Brancher(machine, SUPPORTS);
  const states = new SupportStates(machine.memory.width, machine.controlled.length);
  const initial = initialSupports(stepper).map((config) => {
    budget.spend(states.width);
    return states.add(config, stepper.initialOutput(config));
  });
  const inputs = finiteInputs(machine);
  const [from, letter, to] = [new IntList(), new IntList(), new IntList()];
  const taken = { move: [] as Move[], rule: [] as (ControlRule | undefined)[], certain: [] as boolean[] };
  for (let state = 0; state < states.count; state++) {
    const config = states.configOf(state);
    for (let read = 0; read < machine.letters.length; read++) {
      for (const move of machine.moves(config.mode, read)) budget.spend(states.width + workOf(move.update));
      for (const branch of brancher.branches(config, read, inputs)) {
        const end = branch.end();
        from.push(state);
        letter.push(read);
        to.push(states.add(end, stepper.output(end, branch.inputs)));
        taken.move.push(branch.move);
        taken.rule.push(branch.rule);
        taken.certain.push(branch.condition === true);
      }
      budget.hold(states.count);
    }
  }
  const steps = { from: from.view(), letter: letter.view(), to: to.view(), ...taken };
  const isInitial = new Uint8Array(states.count);
  for (const state of initial) isInitial[state] = 1;
  const final = isInitial.map((_, state) => states.isFinal(state));
  const automaton = buildAutomaton(machine.letters.length, isInitial, final, steps);
  return { automaton, exact: !taken.certain.includes(false), initial, steps, configOf: (s) => states.configOf(s) };
}
