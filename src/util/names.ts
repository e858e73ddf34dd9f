/** Hands out names that differ from each other. */
export class FreshNames {
  readonly #taken: Set<string>;
  /** By wish: the last number that it was given. */
  readonly #numbers = new Map<string, number>();

  constructor(taken: Iterable<string> = []) {
    this.#taken = new Set(taken);
  }

  /** `wish` if it is free, else `wish_2`, `wish_3`, … */
  take(wish: string): string {
    let name = wish;
    let number = this.#numbers.get(wish) ?? 1;
    while (this.#taken.has(name)) name = `${wish}_${++number}`;
    if (number > 1) this.#numbers.set(wish, number);
    this.#taken.add(name);
    return name;
  }

  /** A name for each item: its own if `keeps` says so and that is free, else one made from `wish`. */
  takeAll(own: readonly string[], keeps: (i: number) => boolean, wish: (i: number) => string): string[] {
    const kept = own.map((name, i) => (keeps(i) && !this.#taken.has(name) ? this.take(name) : undefined));
    return kept.map((name, i) => name ?? this.take(wish(i)));
  }
}

/** The name that an option or a sheet means by `name`: `t[2]` is `t_2`, and `p[1, 2]` is `p_1_2`. */
export const withoutIndices = (name: string): string =>
  name.replace(/\[([\d\s,]+)\]/g, (_, indices: string) =>
    indices
      .split(",")
      .map((index) => `_${Number(index)}`)
      .join(""),
  );
