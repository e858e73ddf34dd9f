/** What critical circuits prove about capacities. Channels are known by their positions in a list of capacities. */

/** The period is no better than the best so far, unless some channel `channels[i]` has `capacities[i]` or more. */
export interface Obstacle {
  readonly channels: readonly number[];
  readonly capacities: readonly number[];
}

/** The capacities from `low` up to, but without, `high`. */
export interface Box {
  readonly low: readonly number[];
  readonly high: readonly number[];
}

/** Whether `given` passes `obstacle`. */
export function passes(given: readonly number[], { channels, capacities }: Obstacle): boolean {
  for (let i = 0; i < channels.length; i++) if (given[channels[i]] >= capacities[i]) return true;
  return false;
}

/** Whether all that passes `strong` passes `weak` too. */
export const implies = (strong: Obstacle, weak: Obstacle): boolean =>
  strong.channels.every(
    (channel, i) => strong.capacities[i] >= (weak.capacities[weak.channels.indexOf(channel)] ?? Infinity),
  );

export interface Way {
  readonly channel: number;
  readonly growth: number;
}

/** How a channel can grow past `obstacle` within `box`. */
export function waysPast({ channels, capacities }: Obstacle, { low, high }: Box): Way[] {
  const ways: Way[] = [];
  for (let i = 0; i < channels.length; i++) {
    const channel = channels[i];
    if (capacities[i] < high[channel]) ways.push({ channel, growth: capacities[i] - low[channel] });
  }
  return ways;
}

const costOf = (ways: readonly Way[]): number => ways.reduce((least, { growth }) => Math.min(least, growth), Infinity);

/** Those with the fewest ways first, and of these the costliest. */
export const hardestFirst = (obstacles: readonly (readonly Way[])[]): (readonly Way[])[] =>
  obstacles
    .map((ways) => ({ ways, cost: costOf(ways) }))
    .sort((a, b) => a.ways.length - b.ways.length || b.cost - a.cost)
    .map(({ ways }) => ways);

/** A lower bound on the growth that passes all `obstacles`: each in turn counts what the others have not. */
export function leastGrowth(obstacles: readonly (readonly Way[])[], channels: number): number {
  const counted = new Array<number>(channels).fill(0);
  let total = 0;
  for (const ways of obstacles) {
    let more = Infinity;
    for (const { channel, growth } of ways) more = Math.min(more, growth - counted[channel]);
    if (more <= 0) continue;
    total += more;
    for (const { channel } of ways) counted[channel] += more;
    if (more === Infinity) break;
  }
  return total;
}
