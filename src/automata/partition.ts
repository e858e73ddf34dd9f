import { groupBy } from "../graph/graph";
import { IntList } from "../util/lists";

/**
 * A partition of 0 … n − 1 that is refined by marking items and then splitting, in time linear in the marks.
 * Block b is `items` from `start[b]` up to `end[b]`. Valmari and Lehtinen (2008), STACS.
 */
export class Partition {
  count = 0;
  readonly items: Int32Array;
  readonly blockOf: Int32Array;
  readonly start: Int32Array;
  readonly end: Int32Array;
  /** By block: the one that it was split from; −1 for those that were there at the start. */
  readonly parent: Int32Array;
  readonly #position: Int32Array;
  /** By block: how many of its items are marked. They stand first. */
  readonly #marked: Int32Array;
  readonly #touched = new IntList();

  /** Items with the same key start in one block. */
  constructor(keys: Int32Array, keyCount: number) {
    const { offset, order } = groupBy(keys, keyCount);
    this.items = order;
    this.blockOf = new Int32Array(keys.length);
    this.start = new Int32Array(keys.length);
    this.end = new Int32Array(keys.length);
    this.parent = new Int32Array(keys.length).fill(-1);
    this.#position = new Int32Array(keys.length);
    this.#marked = new Int32Array(keys.length);
    for (let i = 0; i < order.length; i++) this.#position[order[i]] = i;
    for (let key = 0; key < keyCount; key++)
      if (offset[key] < offset[key + 1]) this.#open(offset[key], offset[key + 1]);
  }

  /** No item may be marked twice between two splits. */
  mark(item: number): void {
    const { items } = this;
    const block = this.blockOf[item];
    if (this.#marked[block] === 0) this.#touched.push(block);
    const from = this.#position[item];
    const to = this.start[block] + this.#marked[block]++;
    items[from] = items[to];
    this.#position[items[from]] = from;
    items[to] = item;
    this.#position[item] = to;
  }

  /** Parts the marked items of each block from the others. The smaller part gets the new number. */
  split(): void {
    const { start, end } = this;
    while (this.#touched.length > 0) {
      const block = this.#touched.items[--this.#touched.length];
      const middle = start[block] + this.#marked[block];
      this.#marked[block] = 0;
      if (middle === end[block]) continue;
      this.parent[this.count] = block;
      if (middle - start[block] <= end[block] - middle) {
        this.#open(start[block], middle);
        start[block] = middle;
      } else {
        this.#open(middle, end[block]);
        end[block] = middle;
      }
    }
  }

  #open(start: number, end: number): void {
    for (let i = start; i < end; i++) this.blockOf[this.items[i]] = this.count;
    this.start[this.count] = start;
    this.end[this.count++] = end;
  }
}
