/** A binary heap of integers, from which the one with the least priority comes first. */
export class Heap {
  readonly #items: number[] = [];
  readonly #priorities: number[] = [];

  get size(): number {
    return this.#items.length;
  }

  /** That of the item that `pop` would give. */
  get leastPriority(): number {
    return this.#priorities[0];
  }

  push(item: number, priority: number): void {
    const items = this.#items;
    const priorities = this.#priorities;
    let at = items.length;
    for (let above = (at - 1) >> 1; at > 0 && priorities[above] > priority; above = (at - 1) >> 1) {
      items[at] = items[above];
      priorities[at] = priorities[above];
      at = above;
    }
    items[at] = item;
    priorities[at] = priority;
  }

  /** The heap must not be empty. */
  pop(): number {
    const items = this.#items;
    const priorities = this.#priorities;
    const first = items[0];
    const item = items.pop() as number;
    const priority = priorities.pop() as number;
    if (items.length === 0) return first;
    let at = 0;
    for (let below = 1; below < items.length; below = 2 * at + 1) {
      if (below + 1 < items.length && priorities[below + 1] < priorities[below]) below++;
      if (priorities[below] >= priority) break;
      items[at] = items[below];
      priorities[at] = priorities[below];
      at = below;
    }
    items[at] = item;
    priorities[at] = priority;
    return first;
  }
}
