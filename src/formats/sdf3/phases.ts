/** Fits the lists of an actor's times and rates to one sequence of phases. */
import { type Phased, Rates } from "../../dataflow/rates";
import { counted, quoted } from "../../util/text";
import type { Element } from "./element";
import type { Numbers, PhaseList } from "./numbers";

const periodOf = ({ values, initial }: PhaseList<unknown>) => values.length - initial;

/** The phases of an actor are those of its longest list. */
export function phasesOf(lists: readonly PhaseList<unknown>[]): Phased {
  let [initial, phases] = [0, 1];
  for (const list of lists) {
    initial = Math.max(initial, list.initial);
    phases = Math.max(phases, periodOf(list));
  }
  return { initial, phases };
}

export class PhaseFitter {
  readonly #rates = new Map<readonly number[], Rates>();

  constructor(readonly numbers: Numbers) {}

  /** A value for each phase of `actor`. As in SDF3, a shorter list repeats; it must do so a whole number of times. */
  values<T>(list: PhaseList<T>, actor: Phased & { name: string }, element: Element): readonly T[] {
    const { values } = list;
    const { initial, phases, name } = actor;
    if (list.initial === initial && periodOf(list) === phases) return values;
    const isConstant = values.every((value) => value === values[0]);
    if (!isConstant && (list.initial !== initial || phases % periodOf(list) !== 0)) {
      const [own, all, noun] =
        list.initial === initial ? [periodOf(list), phases, "phase"] : [list.initial, initial, "initial phase"];
      const message = `this list has ${counted(own, noun)}, but the actor ${quoted(name)} has ${all}`;
      element.fail("PHASES", message, "give its times and all its rates the same phases");
    }
    this.numbers.countPhases(initial + phases, element);
    const at = (phase: number) => (phase < initial ? phase : initial + ((phase - initial) % periodOf(list)));
    return Array.from({ length: initial + phases }, (_, phase) => values[isConstant ? 0 : at(phase)]);
  }

  rates(port: Element, actor: Phased & { name: string }): Rates {
    const values = this.values(this.numbers.rates(port), actor, port);
    let rates = this.#rates.get(values);
    if (!rates) {
      rates = new Rates(values, actor.initial);
      this.#rates.set(values, rates);
    }
    return rates;
  }
}
