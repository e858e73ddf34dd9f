/** The numbers in attributes, and the lists of them that give the phases of a cyclo-static actor. */
import { ColumnBuilder } from "../../numbers/column";
import type { Value } from "../../numbers/value";
import { grouped, LIMITS } from "../../util/limits";
import { quoted } from "../../util/text";
import { pushNumber } from "../common/number";
import type { Element } from "./element";

/** The first `initial` of `values` apply once, and the rest repeat. */
export interface PhaseList<T> {
  readonly values: readonly T[];
  readonly initial: number;
}

type Parse<T> = (text: string, element: Element, attribute: string) => T;

function wholeNumber(text: string, element: Element, attribute: string, most: number = LIMITS.lag): number {
  if (/^\d+(?:\.0*)?$/.test(text) && Number(text) <= most) return Number(text);
  return element.fail("NUMBER", `${attribute} must be a whole number from 0 to ${grouped(most)}, not ${quoted(text)}`);
}

/** A count of tokens or firings; undefined if the attribute is absent. */
export function countIn(element: Element, attribute: string, most?: number): number | undefined {
  const text = element.attributes.get(attribute);
  return text === undefined ? undefined : wholeNumber(text.trim(), element, attribute, most);
}

/** Reads the lists of one file. Those with the same text are one object. */
export class Numbers {
  readonly #rates = new Map<string, PhaseList<number>>();
  readonly #times = new Map<string, PhaseList<Value>>();
  readonly #amounts = new Map<string, Value>();
  #phases = 0;

  constructor(readonly round: number | undefined) {}

  rates(port: Element): PhaseList<number> {
    return this.#list(port, "rate", this.#rates, wholeNumber);
  }

  times(executionTime: Element): PhaseList<Value> {
    return this.#list(executionTime, "time", this.#times, this.#amount);
  }

  amount(element: Element, attribute: string): Value {
    return this.#amount(element.text(attribute).trim(), element, attribute);
  }

  /** Counts phases that are held in memory. */
  countPhases(count: number, element: Element): void {
    this.#phases += count;
    if (this.#phases > LIMITS.entries) element.problems.failPast(LIMITS.entries, "phases", element.place);
  }

  readonly #amount: Parse<Value> = (text, element, attribute) => {
    const known = this.#amounts.get(text);
    if (known) return known;
    const values = new ColumnBuilder(1);
    const read = () => (pushNumber(text, values, this.round) ? values.build().at(0) : undefined);
    const value = element.problems.within(() => element.place, read);
    if (!value?.isFinite || value.sign < 0) {
      return element.fail("NUMBER", `${attribute} must be a number of at least 0, not ${quoted(text)}`);
    }
    this.#amounts.set(text, value);
    return value;
  };

  /** `initial;periodic` or `periodic`, each with commas between its items, where `n*v` is n times v. */
  #list<T>(element: Element, attribute: string, known: Map<string, PhaseList<T>>, parse: Parse<T>): PhaseList<T> {
    const text = element.text(attribute);
    const earlier = known.get(text);
    if (earlier) return earlier;
    const values: T[] = [];
    const addAll = (items: string) => {
      for (const item of items.split(",")) {
        const star = item.indexOf("*");
        const count = star < 0 ? 1 : wholeNumber(item.slice(0, star).trim(), element, "the count before *");
        const value = parse(item.slice(star + 1).trim(), element, attribute);
        this.countPhases(count, element);
        for (let i = 0; i < count; i++) values.push(value);
      }
    };
    const semicolon = text.indexOf(";");
    if (semicolon >= 0 && text.slice(0, semicolon).trim() !== "") addAll(text.slice(0, semicolon));
    const initial = values.length;
    addAll(text.slice(semicolon + 1));
    if (values.length === initial) element.fail("PHASES", `the ${attribute} ${quoted(text)} has no phase that repeats`);
    const list = { values, initial };
    known.set(text, list);
    return list;
  }
}
