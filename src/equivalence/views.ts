/** A counterexample from the user's point of view, which has a left and a right model. */
import { Column } from "../numbers/column";
import { Value } from "../numbers/value";
import { simulate } from "../simulate/run";
import type { Question, Role, Side, Trial } from "./question";
import type { Counterexample, ShownRun } from "./replay";

export interface View {
  readonly side: Side;
  readonly run: ShownRun;
  /** At the step that shows the difference; all ε if the side does not get there. */
  readonly output: readonly Value[];
  /** How many steps this side can be given: those before a letter that it lacks, or an input outside its range. */
  readonly playable: number;
}

function playableSteps({ word, inputs }: Trial, { machine, letter, input }: Side): number {
  const isOutside = (value: Value, i: number) =>
    input[i] >= 0 &&
    (value.compare(machine.inputs[input[i]].low) < 0 || value.compare(machine.inputs[input[i]].high) > 0);
  const refused = word.findIndex((shared, k) => letter[shared] < 0 || inputs[k]?.some(isOutside));
  return refused < 0 ? word.length : refused;
}

export function viewsOf(question: Question, found: Counterexample): Record<Role, View> {
  const [smaller, larger] = (["smaller", "larger"] as const).map((which): View => {
    const [side, run] = [question[which], found[which]];
    const output = run.outputs[found.step] ?? side.machine.outputs.map(() => Value.EPSILON);
    return { side, run, output, playable: playableSteps(found.trial, side) };
  });
  return smaller.side.role === "left" ? { left: smaller, right: larger } : { left: larger, right: smaller };
}

/** The most by which the outputs that show a difference are apart; ⊤ unless all that differ are finite. */
export function marginOf(question: Question, found: Counterexample): Value {
  const { left, right } = viewsOf(question, found);
  if (left.side.output.length === 0) return Value.TOP;
  return left.output.reduce((margin, ours, i) => {
    const theirs = right.output[i];
    if (ours.equals(theirs)) return margin;
    return ours.isFinite && theirs.isFinite ? margin.max(ours.max(theirs).minus(ours.min(theirs))) : Value.TOP;
  }, Value.ZERO);
}

/** Whether a plain simulation of this side on `trial` would go on in floating point. */
export function roundsInDoubles(trial: Trial, { side, run, playable }: View): boolean {
  if (run.outputs.length === 0 || run.runs > 1) return false;
  const { machine } = side;
  const letters = trial.word.slice(0, playable).map((letter) => side.letter[letter]);
  const signals = machine.inputs.map((_, own) => {
    const shared = side.input.indexOf(own);
    return { kind: "list", values: Column.of(letters.map((_, k) => trial.inputs[k]?.[shared] ?? Value.ZERO)) } as const;
  });
  return simulate(machine, { length: playable, letters, signals }, {}, () => {}).inexactFrom !== undefined;
}
