import type { Transitions } from "../../model/model";
import { IntList } from "../../util/lists";

/** Transitions as they are read. */
export class TransitionBuilder {
  readonly #from = new IntList(1024);
  readonly #letter = new IntList(1024);
  readonly #to = new IntList(1024);

  get length(): number {
    return this.#from.length;
  }

  add(from: number, letter: number, to: number): void {
    this.#from.push(from);
    this.#letter.push(letter);
    this.#to.push(to);
  }

  build(): Transitions {
    return { from: this.#from.view(), letter: this.#letter.view(), to: this.#to.view() };
  }
}

/** 1 for each of the `chosen` among `count` states. */
export function marksOf(count: number, chosen: Iterable<number>): Uint8Array {
  const marks = new Uint8Array(count);
  for (const state of chosen) marks[state] = 1;
  return marks;
}
