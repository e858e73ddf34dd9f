/**
 * A priority queue of integers with a bucket for each priority, as in Dial's method for shortest paths. Priorities are
 * whole, never below the last one taken, and less than `span` apart. A bit for each bucket skips the empty ones.
 */
export class BucketQueue {
  size = 0;
  readonly #mask: number;
  /** By bucket: its latest entry, or 0. An entry is an item and then the entry before it in its bucket. */
  readonly #latest: Int32Array;
  readonly #entries: Int32Array;
  readonly #filled: Int32Array;
  #end = 2;
  #least = 0;

  /** There may be `capacity` pushes between two calls of `clear`. */
  constructor(span: number, capacity: number) {
    const buckets = 2 ** Math.ceil(Math.log2(Math.max(span, 32)));
    this.#mask = buckets - 1;
    this.#latest = new Int32Array(buckets);
    this.#filled = new Int32Array(buckets / 32);
    this.#entries = new Int32Array(2 * capacity + 2);
  }

  /** Starts anew from the priority 0. */
  clear(): void {
    if (this.size > 0) for (const list of [this.#latest, this.#filled]) list.fill(0);
    [this.size, this.#end, this.#least] = [0, 2, 0];
  }

  /** That of the item that `pop` would give. The queue must not be empty. */
  get leastPriority(): number {
    for (;;) {
      const bucket = this.#least & this.#mask;
      const bits = this.#filled[bucket >> 5] >>> (bucket & 31);
      this.#least += bits === 0 ? 32 - (bucket & 31) : 31 - Math.clz32(bits & -bits);
      if (bits !== 0) return this.#least;
    }
  }

  push(item: number, priority: number): void {
    const bucket = priority & this.#mask;
    const entry = this.#end;
    this.#entries[entry] = item;
    this.#entries[entry + 1] = this.#latest[bucket];
    this.#latest[bucket] = entry;
    this.#filled[bucket >> 5] |= 1 << bucket;
    this.#end += 2;
    this.size++;
  }

  /** The queue must not be empty. */
  pop(): number {
    const bucket = this.leastPriority & this.#mask;
    const entry = this.#latest[bucket];
    const before = this.#entries[entry + 1];
    this.#latest[bucket] = before;
    if (before === 0) this.#filled[bucket >> 5] &= ~(1 << bucket);
    this.size--;
    return this.#entries[entry];
  }
}
