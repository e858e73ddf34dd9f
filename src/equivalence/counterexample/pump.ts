import { reversed, type WholeAutomaton } from "../../automata/weighted/whole";
import type { Budget } from "../../budget/budget";
import { Trellis } from "./trellis";

/** The words `prefix` `cycle`ⁿ `suffix`, on which the smaller automaton can be in `state` between the rounds. */
export interface Pump {
  readonly prefix: readonly number[];
  readonly cycle: readonly number[];
  readonly suffix: readonly number[];
  readonly state: number;
  /** Rounds between two looks at the gap. Growth is even only over a multiple of the automata's period. */
  readonly stride: number;
}

/** Finds how often a circuit has to be repeated for the smaller automaton to overtake the larger. */
export class Pumper {
  readonly #forward: Trellis[];
  readonly #backward: Trellis[];

  constructor(smaller: WholeAutomaton, larger: WholeAutomaton) {
    this.#forward = [smaller, larger].map((automaton) => new Trellis(automaton));
    this.#backward = [smaller, larger].map((automaton) => new Trellis(reversed(automaton)));
  }

  /**
   * The least number of rounds after which the smaller automaton is ahead by more than `noise` per letter. It gives up
   * as soon as the paths through `state` stop gaining, or gain too slowly to get there within `longest` letters.
   */
  rounds(
    { prefix, cycle, suffix, state, stride }: Pump,
    longest: number,
    noise: number,
    budget: Budget,
  ): number | undefined {
    const [forward, backward] = [this.#forward, this.#backward];
    for (const trellis of forward) trellis.read(prefix, budget);
    for (const trellis of backward) trellis.read(suffix.toReversed(), budget);
    const rests = backward.map((trellis) => (at: number) => trellis.valueAt(at));
    const most = (longest - prefix.length - suffix.length) / cycle.length;
    let earlier: number | undefined;
    for (let round = 1, look = stride; round <= most; round++) {
      for (const trellis of forward) {
        trellis.forget();
        for (const letter of cycle) trellis.step(letter, budget);
      }
      const theirs = forward[1].total(rests[1]);
      const rounding = noise * (prefix.length + suffix.length + round * cycle.length) ** 2;
      if (forward[0].total(rests[0]) - theirs > rounding) return round;
      if (round < look) continue;
      const gap = theirs - forward[0].valueAt(state) - rests[0](state);
      const gain = earlier === undefined ? Infinity : (earlier - gap) / (round / 2);
      if (!(gain > 0) || round + gap / gain > most) return undefined;
      [earlier, look] = [gap, 2 * round];
    }
    return undefined;
  }
}
