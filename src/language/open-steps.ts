import { type Config, mapConfig } from "../machine/config";
import { FINITE, SUPPORTS, type Support, type SupportAutomaton } from "../semantics/support";
import type { SymbolicStepper } from "../semantics/symbolic";
import { ALWAYS, type Formula, NEVER } from "../solver/smt/formulas";
import type { Solution } from "../solver/smt/satisfy";
import { type Sym, shiftSym, solvedValue } from "../solver/smt/symbols";
import { comparedValues } from "./compared";

/** A step of the support automaton whose condition can hold. */
export interface Option {
  readonly to: number;
  /** Where this holds of the state, some inputs let the step be taken. */
  readonly sure: Formula;
}

/** The most examples from which inputs are guessed for one step, and the most cells that a guess is tied to. */
const EXAMPLES = 4;
const ANCHORS = 4;

/** Decides the open steps of a support automaton by what their conditions mean. */
export class OpenSteps {
  readonly #compared: Uint8Array;
  readonly #inputs: readonly Sym[];
  /** The unknown of each cell. States share them, so that the solver knows a condition when it sees it again. */
  readonly #cells: Config<Sym>;

  constructor(
    readonly support: SupportAutomaton,
    readonly stepper: SymbolicStepper,
  ) {
    const { machine, solver } = stepper;
    this.#compared = comparedValues(machine).variables;
    this.#inputs = [...machine.inputs.map(() => solver.symbols.unknown()), ...stepper.picks()];
    this.#cells = mapConfig(support.configOf(0), () => solver.symbols.unknown());
  }

  /** `steps` have one source and one letter. Those that cannot happen are left out. */
  optionsOf(steps: readonly number[]): Option[] {
    const { from, letter, to, move, rule, certain } = this.support.steps;
    if (steps.every((step) => certain[step])) return steps.map((step) => ({ to: to[step], sure: ALWAYS }));
    const config = this.#symbolic(this.support.configOf(from[steps[0]]));
    return steps.flatMap((step) => {
      const when = (inputs: readonly Sym[]) =>
        this.stepper
          .branches(config, letter[step], inputs)
          .find((each) => each.move === move[step] && each.rule === rule[step])?.when ?? NEVER;
      const sure = certain[step] ? ALWAYS : this.#withoutInputs(when, config);
      return sure === undefined ? [] : { to: to[step], sure };
    });
  }

  #symbolic(config: Config<Support>): Config<Sym> {
    const symbols = (supports: readonly Support[], unknowns: readonly Sym[]) =>
      supports.map((support, i) => (support === FINITE ? unknowns[i] : { offset: SUPPORTS.toValue(support) }));
    return { ...config, state: symbols(config.state, this.#cells.state), held: symbols(config.held, this.#cells.held) };
  }

  /**
   * A condition on the state under which some inputs make `when` hold; undefined if nothing does. It asks the solver for
   * an example that is not yet covered, and takes its inputs as they are and as distances from the times in the state.
   */
  #withoutInputs(when: (inputs: readonly Sym[]) => Formula, config: Config<Sym>): Formula | undefined {
    const { solver, machine } = this.stepper;
    const possible = when(this.#inputs);
    let covered = NEVER;
    for (let round = 0; round < EXAMPLES; round++) {
      const example = solver.solve([possible, solver.not(covered)]);
      if (!example) return round === 0 ? undefined : covered;
      if (machine.free.length + machine.picked.length === 0) return possible;
      covered = solver.any([covered, ...this.#guesses(example, config).map(when)]);
    }
    return covered;
  }

  #guesses(example: Solution, { state, held }: Config<Sym>): Sym[][] {
    const values = this.#inputs.map((input) => solvedValue(input, example));
    const anchors = [...state.filter((_, cell) => this.#compared[cell]), ...held]
      .filter(({ core }) => core)
      .slice(0, ANCHORS);
    const from = (anchor: Sym) => values.map((value) => shiftSym(anchor, value.minus(solvedValue(anchor, example))));
    return [values.map((offset) => ({ offset })), ...anchors.map(from)];
  }
}
