/** A counterexample from the user's point of view, which has a left and a right model. */
import { Value } from "../algebra/value";
import type { Question, Role, Side } from "./question";
import type { Counterexample, ShownRun } from "./replay";

export interface View {
  readonly side: Side;
  readonly run: ShownRun;
  /** At the step that shows the difference; all ε if the side does not get there. */
  readonly output: readonly Value[];
}

export function viewsOf(question: Question, found: Counterexample): Record<Role, View> {
  const [smaller, larger] = (["smaller", "larger"] as const).map((which): View => {
    const [side, run] = [question[which], found[which]];
    return { side, run, output: run.outputs[found.step] ?? side.machine.outputs.map(() => Value.EPSILON) };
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
