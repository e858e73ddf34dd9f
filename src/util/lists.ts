/** A list of 32-bit integers that grows at its end. */
export class IntList {
  length = 0;
  /** The storage; entries from `length` on are spare. It is replaced when the list grows. */
  items: Int32Array;

  constructor(capacity = 16) {
    this.items = new Int32Array(Math.max(capacity, 1));
  }

  push(item: number): void {
    if (this.length === this.items.length) this.#grow(1);
    this.items[this.length++] = item;
  }

  /** Adds `count` entries, and gives them to be written. */
  extend(count: number): Int32Array {
    if (this.length + count > this.items.length) this.#grow(count);
    this.length += count;
    return this.items.subarray(this.length - count, this.length);
  }

  /** The entries so far, without a copy. */
  view(): Int32Array {
    return this.items.subarray(0, this.length);
  }

  #grow(count: number): void {
    const larger = new Int32Array(Math.max(2 * this.items.length, this.length + count));
    larger.set(this.items);
    this.items = larger;
  }
}

/** 0, 1, …, `count` − 1. */
export function range(count: number): number[] {
  const numbers: number[] = [];
  for (let i = 0; i < count; i++) numbers.push(i);
  return numbers;
}

/** `items[indices[0]]`, `items[indices[1]]`, … */
export function gather(items: Int32Array, indices: ArrayLike<number>): Int32Array {
  const result = new Int32Array(indices.length);
  for (let i = 0; i < result.length; i++) result[i] = items[indices[i]];
  return result;
}

/** `gather` for doubles. One loop for both kinds of array would be slower for each. */
export function gatherDoubles(items: Float64Array, indices: Int32Array): Float64Array {
  const result = new Float64Array(indices.length);
  for (let i = 0; i < result.length; i++) result[i] = items[indices[i]];
  return result;
}

/** The positions at which `holds` does. */
export function positionsWhere(length: number, holds: (i: number) => boolean): Int32Array {
  const found = new IntList();
  for (let i = 0; i < length; i++) if (holds(i)) found.push(i);
  return found.view();
}

/** The first position from `start` on, in ascending `items`, whose entry is at least `wanted`; `end` if there is none. */
export function lowerBound(items: Int32Array, wanted: number, start: number, end: number): number {
  let low = start;
  for (let high = end; low < high; ) {
    const middle = (low + high) >>> 1;
    if (items[middle] < wanted) low = middle + 1;
    else high = middle;
  }
  return low;
}

interface Store<K, V> {
  get(key: K): V | undefined;
  set(key: K, value: V): unknown;
}

/** The entry of `store` under `key`, made and kept on first use. */
export function cached<K, V>(store: Store<K, V>, key: K, make: (key: K) => V): V {
  let value = store.get(key);
  if (value === undefined) {
    value = make(key);
    store.set(key, value);
  }
  return value;
}

/** Each choice of `size` of the `items`, in their order. */
export function* subsets(items: readonly number[], size: number): Generator<number[]> {
  if (size === 0) yield [];
  else
    for (const [i, item] of items.entries())
      for (const rest of subsets(items.slice(i + 1), size - 1)) yield [item, ...rest];
}

export const total = (numbers: readonly number[]): number => numbers.reduce((a, b) => a + b, 0);
