import { firstTransition, type WeightedAutomaton } from "../automata/automaton";
import type { Config } from "../machine/config";
import { TableStepper } from "../machine/table";
import { constantsIn, type Numbers } from "../maxplus/domain";
import { exactly } from "../maxplus/doubles";
import { atStep } from "./script";

function pathIn<T>(numbers: Numbers<T>, automaton: WeightedAutomaton, letters: ArrayLike<number>, length: number) {
  const table = new TableStepper(automaton, numbers);
  const [weight, finalWeight] = [constantsIn(numbers, automaton.weight), constantsIn(numbers, automaton.finalWeight)];
  const stride = Math.ceil(Math.sqrt(length + 1));
  const checkpoints: Config<T>[] = [];
  let last = table.initial();
  for (let k = 0; k < length; k++) {
    if (k % stride === 0) checkpoints.push(last);
    const next = table.after(last, atStep(letters, k + 1));
    if (!next) return undefined;
    last = next;
  }
  const path = new Int32Array(length + 1);
  let time = table.output(last);
  if (numbers.isEpsilon(time)) return undefined;

  /** Goes back to the first state of `config`, at step k, whose `onward` weight accounts for `time`. */
  const retrace = (k: number, { state, support = [] }: Config<T>, onward: (state: number) => T | undefined) => {
    const i = support.findIndex((s, j) => {
      const added = onward(s);
      return added !== undefined && numbers.compare(numbers.plus(state[j], added), time) === 0;
    });
    path[k] = support[i];
    time = state[i];
  };
  const weightOf = (from: number, letter: number, to: number) => {
    const end = firstTransition(automaton, from, letter + 1);
    for (let t = firstTransition(automaton, from, letter); t < end; t++)
      if (automaton.target[t] === to) return weight[t];
    return undefined;
  };
  retrace(length, last, (s) => finalWeight[s]);
  for (let start = (checkpoints.length - 1) * stride; start >= 0; start -= stride) {
    const stretch = [checkpoints[start / stride]];
    const end = Math.min(start + stride, length);
    for (let k = start + 1; k < end; k++)
      stretch.push(table.after(stretch[k - start - 1], atStep(letters, k)) as Config<T>);
    for (let k = end - 1; k >= start; k--) {
      retrace(k, stretch[k - start], (s) => weightOf(s, atStep(letters, k + 1), path[k + 1]));
    }
  }
  return path;
}

/**
 * The states of a heaviest accepting path for `length` letters, which repeat if there are fewer; undefined if there
 * is none. Exact. It keeps about √length vectors and computes those between them twice.
 */
export const heaviestPath = (
  automaton: WeightedAutomaton,
  letters: ArrayLike<number>,
  length = letters.length,
): Int32Array | undefined => exactly((numbers) => pathIn(numbers, automaton, letters, length));
