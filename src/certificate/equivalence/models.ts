/** The two models of a question within one script. */

import type { Question, Side } from "../../equivalence/question";
import { rulesOf } from "../../equivalence/runs/rules";
import { isAboutRelations } from "../../equivalence/runs/traits";
import { ModelText, type State, type Way } from "../model-text";
import type { Script } from "../script";
import { stepsOf } from "../steps";
import { all, combined, constant, number, TEXT_LOGIC, TRUE, ZERO } from "../terms";

/** What the files of `question` begin their names with, and what they prove. */
export function titleOf({ relation, tolerance, smaller: { role: smaller }, larger: { role: larger } }: Question) {
  const claims = {
    behaviour: `the behaviour of the ${smaller} model is in that of the ${larger} one`,
    strict: `each run of the ${smaller} model has a run of the ${larger} one with the same outputs`,
    language: `each word of the ${smaller} model is one of the ${larger} model`,
    simulation: `the ${larger} model simulates the ${smaller} one`,
    bisimulation: "the models are bisimilar",
    "at-most": `no output of the ${smaller} model is above that of the ${larger} one`,
  };
  const claim = claims[relation] + (tolerance ? `, within a tolerance of ${tolerance}` : "");
  return { name: relation === "bisimulation" ? "bisimilar" : `${smaller}-in-${larger}`, claim };
}

export class ComparedModels {
  readonly own: ModelText;
  readonly other: ModelText;
  readonly pinned: readonly string[];

  constructor(
    readonly script: Script,
    readonly question: Question,
  ) {
    const { smaller, larger } = question;
    const [left, right] = smaller.role === "left" ? [smaller, larger] : [larger, smaller];
    const texts = {
      left: new ModelText(script, left.machine, "left."),
      right: new ModelText(script, right.machine, "right.", left.machine),
    };
    [this.own, this.other] = [texts[smaller.role], texts[larger.role]];
    this.pinned = [...texts.left.formulas.pinned, ...texts.right.formulas.pinned];
  }

  /** Any finite values for the inputs of the question. */
  inputs(time: number): string[] {
    return this.question.inputs.map((name) => number(this.script.declare(`${name}@${time}`, "Real")));
  }

  /** The steps of one side. For `language` the larger one chooses its inputs, and takes the nearest in its ranges. */
  steps(
    which: "own" | "other",
    from: State,
    letter: number,
    shared: readonly string[],
    time: number,
    picks: readonly string[] = [],
  ): Way[] {
    const { smaller, larger, relation } = this.question;
    const [text, side] = [this[which], which === "own" ? smaller : larger];
    if (side.letter[letter] < 0) return [];
    const inputs = side.machine.inputs.map(({ low, high }, i) => {
      const value = shared[side.input.indexOf(i)] ?? ZERO;
      const isChosen = side === larger && relation === "language";
      return isChosen ? combined("min", [combined("max", [value, constant(low)]), constant(high)]) : value;
    });
    const inRange = all(side.machine.free.map((input) => text.inRange(input, inputs[input])));
    const ways = stepsOf(text, from, { letter: side.letter[letter], inputs, picks, time });
    return ways.map((way) => ({ ...way, when: all([inRange, way.when]) }));
  }

  /** That `b` follows `a`. The outputs at the start count only between two automata. */
  follows(a: Way, b: Way, isStart: boolean): string {
    const { question } = this;
    if (isStart && !question.emptyWord) return TRUE;
    return rulesOf(question, TEXT_LOGIC).follows(outputsOf(question.smaller, a), outputsOf(question.larger, b));
  }

  /** That the outputs of `a` are matched by those of `followers`, each of which follows `when` it says. */
  met(a: Way, followers: readonly Way[], isStart: boolean): string {
    const { question } = this;
    if (isStart && !question.emptyWord) return String(followers.length > 0 || !isAboutRelations(question));
    const outputs = followers.map((b) => ({ when: b.when, output: outputsOf(question.larger, b) }));
    return rulesOf(question, TEXT_LOGIC).met(outputsOf(question.smaller, a), outputs);
  }
}

const outputsOf = ({ output }: Side, way: Way): readonly string[] =>
  output.length === 0 ? way.outputs() : output.map((i) => way.outputs()[i]);
