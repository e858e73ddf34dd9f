/** One of two timed models that are joined, in the plain form from which their product is made. */

import type { Budget } from "../../../budget/budget";
import { type Condition, type Expr, named, primed, type Reference, TRUE } from "../../../expression/ast";
import { printExpression } from "../../../expression/print";
import { temporalAtoms, temporalReferences } from "../../../expression/temporal";
import { atomsOf, referencesOf, substitute } from "../../../expression/walk";
import type { Mpa, Requirement, System } from "../../../model/model";
import { startSetOf, whyHasIntervals } from "../../../model/sets";
import { UserError } from "../../../util/errors";
import { grouped, LIMITS } from "../../../util/limits";
import { range, total } from "../../../util/lists";
import type { Clause } from "../../clause";
import { EquationWriter } from "../../equations";
import { withoutFeedback } from "../../translate/feedback";
import { mahaToSmpl } from "../../translate/maha-to-smpl";
import { mpaToSmpl } from "../../translate/mpa-to-smpl";
import { withoutOtherwise } from "../../translate/otherwise";
import type { PlainSmpl } from "../../variables";

/** `model` as a switching system without resets, `otherwise` or a feedback controller. */
export function plainPart(model: Mpa | System, budget: Budget): PlainSmpl {
  const interval = whyHasIntervals(model);
  if (interval) throw new UserError(`a part cannot hold between, and ${interval}`, "reset it by an input with a range");
  const smpl = model.kind === "mpa" ? mpaToSmpl(model) : model.kind === "maha" ? mahaToSmpl(model, budget) : model;
  return withoutFeedback(withoutOtherwise(smpl, budget), budget);
}

/** A rule of a part, with letters of the product; or, if it `rests`, its staying as it is on letters that it lacks. */
export interface Way extends Clause {
  readonly letter: readonly number[];
  readonly rests: boolean;
}

/** A variable that the product has beyond those of a part. */
export interface Extra {
  /** It holds an output, a connected input, or a variable `lag` steps of the part ago. */
  readonly kind: "output" | "input" | "lag";
  readonly of: string;
  readonly lag: number;
}

export interface Connections {
  /** The inputs that the other part feeds. */
  readonly wired: ReadonlySet<string>;
  /** The outputs that the result does not have, and those that are read a step later. */
  readonly hidden: ReadonlySet<string>;
  readonly delayed: ReadonlySet<string>;
}

export class Part {
  /** Whether some letter of the product is not its own. */
  readonly rests: boolean;
  /** Whether its future and its outputs may depend on its mode. */
  readonly remembersMode: boolean;
  readonly ways: readonly Way[];
  readonly extras: readonly Extra[];
  /** By mode. */
  readonly updates: readonly (readonly Expr[])[];
  readonly outputs: readonly (readonly Expr[])[];
  readonly formulas: readonly Requirement[];

  constructor(
    readonly smpl: PlainSmpl,
    readonly connections: Connections,
    alphabet: ReadonlyMap<string, number>,
    budget: Budget,
  ) {
    const writer = new EquationWriter(smpl, budget);
    this.updates = smpl.modes.map(({ update }) => writer.update(update));
    this.outputs = smpl.modes.map(({ output }) => writer.output(output));
    this.formulas = [...(smpl.require ?? []), ...(smpl.assume ?? [])];
    this.rests = alphabet.size > smpl.alphabet.length;
    const varies = smpl.outputs.map((_, row) => {
      const distinct = new Set(this.outputs.map((own) => own[row]));
      return distinct.size > 1 && new Set(Array.from(distinct, (each) => printExpression(each))).size > 1;
    });
    const conditions: Condition[] = [
      ...smpl.switching.map(({ when }) => when),
      ...smpl.initial.map((start) => startSetOf(start).where),
    ];
    const atoms = [
      ...conditions.flatMap((each) => atomsOf(each)),
      ...this.formulas.flatMap(({ formula }) => temporalAtoms(formula)),
    ];
    this.remembersMode =
      varies.includes(true) ||
      smpl.switching.some(({ from }) => from) ||
      atoms.some((atom) => atom.op === "among" && atom.subject === "mode");
    this.ways = this.#ways(alphabet);
    this.extras = [...this.#signals(varies), ...(this.rests ? this.#lags() : [])];
  }

  /** The mode as far as it matters. */
  remembered(mode: number): number {
    return this.remembersMode ? mode : 0;
  }

  /** Output `row` of `mode`, as the step that is being taken computes it. */
  outputAfter(mode: number, row: number): Expr {
    const states = new Set(this.smpl.states);
    return substitute(this.outputs[mode][row], ({ name }) => (states.has(name) ? primed(name) : undefined));
  }

  /** What `extra` becomes in a step into `mode`. */
  nextOf({ kind, of, lag }: Extra, mode: number): Expr {
    if (kind === "output") return this.outputAfter(mode, this.smpl.outputs.indexOf(of));
    return kind === "input" || lag === 2 ? named(of) : { op: "lag", name: of, lag: lag - 1 };
  }

  #ways(alphabet: ReadonlyMap<string, number>): Way[] {
    const { smpl } = this;
    const own = smpl.alphabet.map((name) => alphabet.get(name) as number);
    const moves = smpl.switching.map((rule) => ({
      ...rule,
      letter: rule.letter?.map((i) => own[i]) ?? own,
      rests: false,
    }));
    if (!this.rests) return moves;
    const isOwn = new Set(own);
    const letter = range(alphabet.size).filter((each) => !isOwn.has(each));
    const resting = (to: number): Way => ({
      from: this.remembersMode ? [to] : undefined,
      letter,
      to,
      when: TRUE,
      rests: true,
    });
    return [...moves, ...range(this.remembersMode ? smpl.modes.length : 1).map(resting)];
  }

  /** The outputs that are needed where the state alone does not give them, and the inputs that formulas lose. */
  #signals(varies: readonly boolean[]): Extra[] {
    const { smpl, connections, rests } = this;
    const { wired, hidden, delayed } = connections;
    const inputs = new Set(smpl.inputs.map(({ name }) => name));
    const required = this.formulas.flatMap(({ formula }) => temporalReferences(formula));
    const isRequired = (name: string, asOutput: boolean) =>
      required.some((each) => each.name === name && (each.op === "output") === asOutput);
    const outputs = smpl.outputs.filter((output, row) => {
      const read = [...new Set(this.outputs.map((own) => own[row]))].flatMap((each) => referencesOf(each));
      if (read.some(({ name }) => wired.has(name) || (inputs.has(name) && (rests || delayed.has(output))))) return true;
      return (delayed.has(output) && varies[row]) || (hidden.has(output) && isRequired(output, true));
    });
    return [
      ...outputs.map((of): Extra => ({ kind: "output", of, lag: 0 })),
      ...[...wired].filter((name) => isRequired(name, false)).map((of): Extra => ({ kind: "input", of, lag: 0 })),
    ];
  }

  /** A lag counts the steps of the product, so a part that rests keeps its earlier values in variables. */
  #lags(): Extra[] {
    const depths = new Map<string, number>();
    const references: Reference[] = [...new Set(this.updates.flat())].flatMap((each) => referencesOf(each));
    for (const each of references) {
      if (each.op === "lag") depths.set(each.name, Math.max(each.lag, depths.get(each.name) ?? 0));
    }
    if (total([...depths.values()]) > LIMITS.copies) {
      throw new UserError(
        `the lags of a part that lacks some letters would take more than the limit of ${grouped(LIMITS.copies)} variables`,
        "give both parts the same alphabet",
      );
    }
    return [...depths].flatMap(([of, depth]) => range(depth - 1).map((i): Extra => ({ kind: "lag", of, lag: i + 2 })));
  }
}
