import { IntList } from "../util/lists";

const mix = (hash: number, item: number): number => {
  const product = Math.imul(hash ^ item, 0x9e3779b1);
  return product ^ (product >>> 15);
};

/** Numbers from 0 on, filed by their hashes. A slot holds a number plus 1, and a lookup walks on to an empty one. */
class HashIndex {
  slots = new Int32Array(64);
  readonly hashes = new IntList();

  /** Files the next number in the empty `slot`. */
  add(slot: number, hash: number): number {
    const { hashes } = this;
    hashes.push(hash);
    this.slots[slot] = hashes.length;
    if (2 * hashes.length > this.slots.length) this.#grow();
    return hashes.length - 1;
  }

  #grow(): void {
    const slots = new Int32Array(2 * this.slots.length);
    const mask = slots.length - 1;
    for (let number = 0; number < this.hashes.length; number++) {
      let slot = this.hashes.items[number] & mask;
      while (slots[slot] !== 0) slot = (slot + 1) & mask;
      slots[slot] = number + 1;
    }
    this.slots = slots;
  }
}

const hashOfPair = (first: number, second: number) => mix(mix(mix(1, first), second), 0);

/** Numbers pairs of integers in the order in which they are first seen. */
export class PairNumbering {
  readonly first = new IntList();
  readonly second = new IntList();
  readonly #index = new HashIndex();

  get count(): number {
    return this.first.length;
  }

  /** The number of the pair; −1 if it has none. */
  find(first: number, second: number): number {
    return this.#index.slots[this.#slot(first, second)] - 1;
  }

  /** The number of the pair, which is new if it equals `count` before the call. */
  add(first: number, second: number): number {
    const slot = this.#slot(first, second);
    if (this.#index.slots[slot] !== 0) return this.#index.slots[slot] - 1;
    this.first.push(first);
    this.second.push(second);
    return this.#index.add(slot, hashOfPair(first, second));
  }

  #slot(first: number, second: number): number {
    const { slots } = this.#index;
    const mask = slots.length - 1;
    for (let slot = hashOfPair(first, second) & mask; ; slot = (slot + 1) & mask) {
      const known = slots[slot] - 1;
      if (known < 0 || (this.first.items[known] === first && this.second.items[known] === second)) return slot;
    }
  }
}

/** Numbers lists of integers likewise. List n is `items` from `offset[n]` up to `offset[n + 1]`. */
export class ListNumbering {
  readonly items = new IntList();
  readonly offset = new IntList();
  readonly #index = new HashIndex();

  constructor() {
    this.offset.push(0);
  }

  get count(): number {
    return this.offset.length - 1;
  }

  at(number: number): Int32Array {
    return this.items.items.subarray(this.offset.items[number], this.offset.items[number + 1]);
  }

  /** The number of the first `length` entries of `list`, which is new if it equals `count` before the call. */
  add(list: Int32Array, length = list.length): number {
    let hash = length;
    for (let i = 0; i < length; i++) hash = mix(hash + 1, list[i]);
    const { slots, hashes } = this.#index;
    const mask = slots.length - 1;
    let slot = hash & mask;
    for (; slots[slot] !== 0; slot = (slot + 1) & mask) {
      const known = slots[slot] - 1;
      if (hashes.items[known] === hash && this.#equals(known, list, length)) return known;
    }
    for (let i = 0; i < length; i++) this.items.push(list[i]);
    this.offset.push(this.items.length);
    return this.#index.add(slot, hash);
  }

  #equals(number: number, list: Int32Array, length: number): boolean {
    const { items } = this.items;
    const start = this.offset.items[number];
    if (this.offset.items[number + 1] - start !== length) return false;
    for (let i = 0; i < length; i++) if (items[start + i] !== list[i]) return false;
    return true;
  }
}
