/** What a relation between the states of two models has to satisfy, for the one to be in the other. */

import type { Question } from "../../equivalence/question";
import type { Control } from "../../equivalence/systems/cells";
import { KIND } from "../../invariant/equalities";
import type { Claim } from "../claims";
import type { Argument, Induction, Steps } from "../induction";
import { flat, type ModelText, type State, type Way } from "../model-text";
import type { Binder, Script } from "../script";
import { all, any, EPSILON, FALSE, implies, number, ofKinds, TRUE, ZERO } from "../terms";
import { ComparedModels, titleOf } from "./models";

/** Some pairs of states. `claim` is over the `Cells` of the question. An absent control may be any. */
export interface Place {
  readonly own?: Control;
  readonly other?: Control;
  /** Whether the larger side has stopped following, because no output is to come that it would have to match. */
  readonly isAlone?: boolean;
  readonly claim: Claim;
}

export interface Relation {
  readonly places: readonly Place[];
  /** If given, the controls are one of these pairs in every place. */
  readonly controls?: readonly (readonly [own: Control, other: Control])[];
  /** For k-induction: its k. Then every pair of steps has to fit, and not just one answer to each step. */
  readonly depth?: number;
  /** By variable of the larger side: the one of the smaller side whose open start and reset it copies. By default, by name. */
  readonly partners?: ArrayLike<number>;
}

/** A state of the smaller side, and one of the larger unless that has stopped following. */
interface Pair {
  readonly own: State;
  readonly other: State;
}

class Obligations implements Induction<Pair> {
  readonly pinned: readonly string[];
  readonly #models: ComparedModels;
  readonly #own: ModelText;
  readonly #other: ModelText;
  readonly #related: (args: readonly string[]) => string;
  readonly #alone: (args: readonly string[]) => string;

  constructor(
    readonly script: Script,
    readonly question: Question,
    readonly relation: Relation,
  ) {
    const { smaller, larger } = question;
    this.#models = new ComparedModels(script, question);
    const { own: ours, other: theirs, pinned } = this.#models;
    [this.#own, this.#other, this.pinned] = [ours, theirs, pinned];
    const cases = ({ own, other }: Pair, isAlone: boolean) => {
      const cells = [ZERO, ...own.cells, ...other.cells];
      const weights = [
        ...(smaller.machine.automaton ? own.cells : []),
        ...(larger.machine.automaton && !isAlone ? other.cells : []),
      ];
      const noneIsTop = all(weights.map((weight) => ofKinds(weight, KIND.epsilon | KIND.finite)));
      const paired = relation.controls?.map(([a, b]) => all([ours.isAt(own, a), theirs.isAt(other, b)])) ?? [TRUE];
      return relation.places
        .filter((place) => (place.isAlone ?? false) === isAlone)
        .map((place) =>
          all([
            any(paired),
            noneIsTop,
            place.own ? ours.isAt(own, place.own) : TRUE,
            place.other ? theirs.isAt(other, place.other) : TRUE,
            place.claim(cells),
          ]),
        );
    };
    script.comment("The invariant: a relation between the states of the two models.");
    this.#related = script.predicate("related", (bind) => cases(this.state(bind, ""), false));
    const nobody = theirs.state(() => EPSILON);
    if (relation.places.some(({ isAlone }) => isAlone))
      script.comment(`The states of the ${smaller.role} model that need no partner any more.`);
    this.#alone = script.predicate("alone", (bind) => cases({ own: ours.state(bind, ".alone"), other: nobody }, true));
  }

  state(bind: Binder, suffix: string): Pair {
    return { own: this.#own.state(bind, suffix), other: this.#other.state(bind, suffix) };
  }

  flat({ own, other }: Pair): string[] {
    return [...flat(own), ...flat(other)];
  }

  invariant(pair: Pair): string {
    return any([this.#related(this.flat(pair)), this.#alone(flat(pair.own))]);
  }

  starts(): Steps<Pair> {
    const ours = this.#own.starts();
    const isBothWays = this.question.relation === "bisimulation";
    const copying = (text: ModelText, { to }: Way, partnerOf: (variable: number) => number) =>
      text.machine.starts.some(({ free }) => free.length > 0)
        ? text.starts((variable) =>
            number(partnerOf(variable) < 0 ? "0.0" : `(mp.real ${to.cells[partnerOf(variable)]})`),
          )
        : undefined;
    const theirs = this.#other.starts();
    const forth = ours.map((a) => this.#answered(a, copying(this.#other, a, this.#partnerOf) ?? theirs, true));
    const inverse = (variable: number) =>
      this.#other.machine.variables.findIndex((_, i) => this.#partnerOf(i) === variable);
    const back = isBothWays ? theirs.map((b) => this.#answering(copying(this.#own, b, inverse) ?? ours, b, true)) : [];
    return this.relation.depth ? this.#inLockStep(ours, theirs, true) : { ways: [], claim: all([...forth, ...back]) };
  }

  steps(pair: Pair, letter: number, time: number): Steps<Pair> {
    const { question } = this;
    const { larger } = question;
    const shared = this.#models.inputs(time);
    const { picked, variables } = this.#own.machine;
    const picks = picked.map((variable) => this.#own.unknown(`pick.${variables[variable]}@${time}`));
    const copied = this.#other.machine.picked.map(
      (variable) =>
        picks[picked.indexOf(this.#partnerOf(variable))] ??
        this.#other.unknown(`pick.${larger.machine.variables[variable]}@${time}`),
    );
    const ours = this.#models.steps("own", pair.own, letter, shared, time, picks);
    const theirs = this.#models.steps("other", pair.other, letter, shared, time, copied);
    if (this.relation.depth) return this.#inLockStep(ours, theirs, false);
    const back = question.relation === "bisimulation" ? theirs.map((b) => this.#answering(ours, b, false)) : [];
    const together = all([...ours.map((a) => this.#answered(a, theirs, false)), ...back]);
    const isAlone = this.#alone(flat(pair.own));
    if (isAlone === FALSE) return { ways: [], claim: together };
    const staysAlone = all(ours.map((a) => this.#answered(a, [], false)));
    return { ways: [], claim: all([implies(this.#related(this.flat(pair)), together), implies(isAlone, staysAlone)]) };
  }

  readonly #partnerOf = (variable: number): number => {
    const { variables } = this.#own.machine;
    return this.relation.partners?.[variable] ?? variables.indexOf(this.#other.machine.variables[variable]);
  };

  #fits(a: Way, b: Way, isStart: boolean): string {
    this.script.budget.spend(10 * a.to.cells.length);
    return all([
      this.#models.follows(a, b, isStart),
      this.#models.met(a, [{ ...b, when: TRUE }], isStart),
      this.#related(this.flat({ own: a.to, other: b.to })),
    ]);
  }

  #answered(a: Way, answers: readonly Way[], isStart: boolean): string {
    const alone = all([this.#models.met(a, [], isStart), this.#alone(flat(a.to))]);
    return implies(a.when, any([...answers.map((b) => all([b.when, this.#fits(a, b, isStart)])), alone]));
  }

  #answering(answers: readonly Way[], b: Way, isStart: boolean): string {
    return implies(b.when, any(answers.map((a) => all([a.when, this.#fits(a, b, isStart)]))));
  }

  #inLockStep(ours: readonly Way[], theirs: readonly Way[], isStart: boolean): Steps<Pair> {
    const [weCan, theyCan] = [ours, theirs].map((ways) => any(ways.map(({ when }) => when)));
    const pairs = ours.flatMap((a) => theirs.map((b) => ({ a, b, when: all([a.when, b.when]) })));
    return {
      ways: pairs.map(({ a, b, when }) => ({ when, to: { own: a.to, other: b.to } })),
      claim: all([
        implies(weCan, theyCan),
        this.question.relation === "bisimulation" ? implies(theyCan, weCan) : TRUE,
        ...pairs.map(({ a, b, when }) => implies(when, this.#fits(a, b, isStart))),
      ]),
    };
  }
}

export const argumentFor = (question: Question, relation: Relation): Argument<Pair> => ({
  ...titleOf(question),
  letters: question.letters,
  depth: relation.depth ?? 1,
  write: (script) => new Obligations(script, question, relation),
});
