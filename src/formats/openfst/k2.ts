/** k2's text looks like OpenFst's, but the label −1 ends every word, and its weights are scores and not costs. */
import type { Transitions } from "../../model/model";
import { isNumberLabel } from "./labels";

export const END_LABEL = "-1";

/** Whether the labels are numbers, and −1 is on just the arcs into the one final state, from which none leaves. */
export function isK2(labels: readonly string[], { from, letter, to }: Transitions, finals: Int32Array): boolean {
  const end = labels.indexOf(END_LABEL);
  if (end < 0 || finals.length !== 1 || !labels.every((label) => label === END_LABEL || isNumberLabel(label)))
    return false;
  return !from.includes(finals[0]) && letter.every((label, arc) => (label === end) === (to[arc] === finals[0]));
}
