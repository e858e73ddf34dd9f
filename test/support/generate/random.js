/** Seeded pseudo-random choices (a Weyl sequence through MurmurHash3's finaliser). */
export class Random {
  constructor(seed) {
    this.state = Math.imul(seed + 1, 0x2545f491);
  }

  /** A number in [0, 1). */
  next() {
    this.state = (this.state + 0x9e3779b9) | 0;
    let bits = Math.imul(this.state ^ (this.state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  }

  /** An integer from `low` to `high`, both included. */
  int(low, high) {
    return low + Math.floor(this.next() * (high - low + 1));
  }

  chance(probability) {
    return this.next() < probability;
  }

  pick(items) {
    return items[this.int(0, items.length - 1)];
  }

  /** From `low` to `high` results of `make(index)`. */
  several(low, high, make) {
    return Array.from({ length: this.int(low, high) }, (_, index) => make(index));
  }

  /** At least one of `items`, in their order. */
  some(items, probability = 0.4) {
    const sure = this.int(0, items.length - 1);
    return items.filter((_, index) => index === sure || this.chance(probability));
  }

  shuffled(items) {
    const rest = [...items];
    return items.map(() => rest.splice(this.int(0, rest.length - 1), 1)[0]);
  }
}
