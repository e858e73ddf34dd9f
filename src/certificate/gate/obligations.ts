/** What an invariant of a model has to satisfy, for its worst case to be at most a limit. */

import type { Expr } from "../../expression/ast";
import type { Machine } from "../../machine/machine";
import { isSystem } from "../../model/model";
import { Value } from "../../numbers/value";
import type { InputSettings } from "../../performance/inputs/settings";
import type { Induction, Steps } from "../induction";
import { flat, ModelText, type State, type Way } from "../model-text";
import type { Binder, Script } from "../script";
import { stepsOf } from "../steps";
import {
  all,
  any,
  combined,
  compared,
  constant,
  finite,
  implies,
  number,
  same,
  shifted,
  stepText,
  TRUE,
  ZERO,
} from "../terms";

export interface Gate {
  /** As the user gave it, with its sets. */
  readonly machine: Machine;
  readonly inputs: InputSettings;
  /** By input: the formula for a value that the user gave. */
  readonly given: ReadonlyMap<number, Expr>;
  readonly limit: Value;
  readonly formula: Expr;
  /** The proved bound on the worst case. */
  readonly worst: Value;
  /** Set if the limit is on the makespan of so many letters, and not on the cycle time. */
  readonly length?: number;
}

/** What the clock of a cycle time gains on `letter`. */
export const gainOf = ({ machine, limit }: Gate, letter: number): Value =>
  limit.times(machine.model.rewards?.values.at(letter) ?? Value.ONE);

export interface Place {
  readonly mode: number;
  readonly choice: number;
  /** For a makespan: the step after which a run is here. */
  readonly steps?: number;
  /** `clock` is the limit times the rewards so far, and `k` the number of steps. */
  claim(cells: readonly string[], clock: string, k: string): string;
}

export interface Invariant {
  readonly places: readonly Place[];
  /** For a cycle time: no output is more than this above the clock. */
  readonly margin: Value;
  /** Except in this many first steps. */
  readonly early?: number;
}

interface Timed {
  readonly state: State;
  readonly clock: string;
  readonly k: string;
}

export class GateObligations implements Induction<Timed> {
  readonly pinned: readonly string[];
  readonly #text: ModelText;
  readonly #limit: string;
  readonly #invariant: (args: readonly string[]) => string;

  constructor(
    readonly script: Script,
    readonly gate: Gate,
    readonly proof: Invariant,
    /** For a makespan: the last step that this part of the proof is about. */
    readonly last?: number,
  ) {
    this.#text = new ModelText(script, gate.machine);
    this.pinned = this.#text.formulas.pinned;
    this.#limit = script.define("at-most", "Time", this.#text.formulas.expression(gate.formula));
    script.comment("The invariant, after step k. The clock gains at-most times the reward of each letter.");
    this.#invariant = script.predicate("invariant", (bind) => {
      const { state, clock, k } = this.state(bind, "");
      return proof.places.map((place) => all([this.#text.isAt(state, place), place.claim(state.cells, clock, k)]));
    });
  }

  state(bind: Binder, suffix: string): Timed {
    return {
      state: this.#text.state(bind, suffix),
      clock: bind(`clock${suffix}`, "Real"),
      k: bind(`k${suffix}`, "Real"),
    };
  }

  flat({ state, clock, k }: Timed): string[] {
    return [...flat(state), clock, k];
  }

  invariant(timed: Timed): string {
    return this.#invariant(this.flat(timed));
  }

  /** The clock starts at 0, or at the latest of the times that a set of starts leaves open. */
  starts(): Steps<Timed> {
    const ways = this.#text.starts().map(({ when, to }, i) => {
      const open = this.gate.machine.starts[i].free.map((variable) => to.cells[variable]);
      return {
        when,
        to: { state: to, k: "0.0", clock: open.length === 0 ? "0.0" : `(mp.real ${combined("max", [ZERO, ...open])})` },
      };
    });
    return { ways, claim: all(ways.map(({ when, to }) => implies(when, this.invariant(to)))) };
  }

  steps({ state, clock, k }: Timed, letter: number, time: number): Steps<Timed> {
    const { script, gate } = this;
    const text = this.#text;
    const { model, inputs: declared, picked, variables } = gate.machine;
    const inputs = declared.map(({ name }, input) =>
      gate.inputs.covered.includes(input)
        ? text.unknown(`${name}@${time}`)
        : script.define(`${name}@${time}`, "Time", this.#held(input)),
    );
    const picks = picked.map((variable) => text.unknown(`pick.${variables[variable]}@${time}`));
    const inRange = all(gate.inputs.covered.map((input) => text.inRange(input, inputs[input])));
    const reward = model.rewards ? text.formulas.constant(model.rewards.at(letter)) : undefined;
    const gain = `(mp.real ${reward ? `(mp.times ${this.#limit} ${reward})` : this.#limit})`;
    const later = script.define(`clock@${time}`, "Real", `(+ ${clock} ${gain})`);
    const isCounted = this.last === undefined ? TRUE : `(< ${k} ${stepText(this.last)})`;
    const ways = stepsOf(text, state, { letter, inputs, picks, time });
    return this.#claimed(
      ways.map((way) => ({ ...way, when: all([isCounted, inRange, way.when]) })),
      later,
      script.define(`k@${time}`, "Real", `(+ ${k} 1.0)`),
    );
  }

  /** The formula of the value at which `input` is held, be it given, its default or an end of its range. */
  #held(input: number): string {
    const { machine, inputs, given } = this.gate;
    const { formulas } = this.#text;
    const own = isSystem(machine.model) ? machine.model.inputs[input] : undefined;
    const source = [own?.default, ...(own?.range ?? [])].find((each) => each?.value.equals(inputs.values[input]));
    const formula = given.get(input);
    return formula ? formulas.expression(formula) : source ? formulas.constant(source) : constant(inputs.values[input]);
  }

  #claimed(ways: readonly Way[], clock: string, k: string): Steps<Timed> {
    const { length } = this.gate;
    const ceiling = length === undefined ? shifted(number(clock), this.proof.margin) : this.#limit;
    const { early } = this.proof;
    const isAsked = (outputs: readonly string[]) => {
      if (length !== undefined) return all([same(k, stepText(length)), any(outputs.map(finite))]);
      return early ? `(> ${k} ${stepText(early)})` : TRUE;
    };
    const claims = ways.map(({ when, to, outputs }) => {
      const below = outputs().map((output) => compared(output, "<=", ceiling));
      return implies(when, all([this.invariant({ state: to, clock, k }), implies(isAsked(outputs()), all(below))]));
    });
    return { ways: ways.map(({ when, to }) => ({ when, to: { state: to, clock, k } })), claim: all(claims) };
  }
}
