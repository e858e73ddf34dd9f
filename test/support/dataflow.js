// Random cyclo-static graphs, and their behaviour found token by token, with nothing from the source.
import { sdfXml } from "../formats/samples.js";

const gcd = (a, b) => (b === 0 ? a : gcd(b, a % b));
const sum = (list) => list.reduce((a, b) => a + b, 0);
const list = (length, item) => Array.from({ length }, (_, i) => item(i));

/**
 * A connected graph with consistent rates. An actor is `{name, initial, times, firings}`, and a channel
 * `{name, source, target, produced, consumed, tokens}`. Each list starts with the `initial` phases.
 */
export function randomDataflow(
  random,
  { actors: most = 4, phases = 3, initial = 0, repetitions = 3, chords = 3 } = {},
) {
  const cycles = list(random.between(2, most), () => random.between(1, repetitions));
  const actors = cycles.map((count, i) => {
    const [once, repeated] = [random.between(0, initial), random.between(1, phases)];
    const firings = (repeated * count) / cycles.reduce(gcd);
    return { name: `a${i}`, initial: once, times: list(once + repeated, () => random.below(7)), firings };
  });
  const spread = (actor, total) => {
    const rates = actor.times.map((_, phase) => (phase < actor.initial ? random.below(3) : 0));
    for (let i = 0; i < total; i++) rates[random.between(actor.initial, rates.length - 1)]++;
    return rates;
  };
  const channels = [];
  const add = (source, target, produced, consumed, tokens) =>
    channels.push({ name: `c${channels.length}`, source, target, produced, consumed, tokens });
  const join = (source, target) => {
    const flow = (cycles[source] * cycles[target] * random.between(1, 2)) / gcd(cycles[source], cycles[target]);
    const tokens = source < target && random.below(3) > 0 ? 0 : random.below(2 * flow + 2);
    add(
      source,
      target,
      spread(actors[source], flow / cycles[source]),
      spread(actors[target], flow / cycles[target]),
      tokens,
    );
  };
  for (let i = 1; i < actors.length; i++) join(random.below(i), i);
  for (let i = random.between(0, chords); i > 0; i--) join(random.below(actors.length), random.below(actors.length));
  for (const [i, { times }] of actors.entries()) {
    const ones = times.map(() => 1);
    if (i === 0 || random.below(2) === 0) add(i, i, ones, ones, random.below(5) === 0 ? 2 : 1);
  }
  return { actors, channels };
}

export function dataflowXml({ actors, channels }) {
  const text = (values, { initial }) =>
    initial > 0 ? `${values.slice(0, initial)};${values.slice(initial)}` : `${values}`;
  return sdfXml(
    Object.fromEntries(actors.map((actor) => [actor.name, text(actor.times, actor)])),
    channels.map(({ name, source, target, produced, consumed, tokens }) => {
      const [from, to] = [actors[source], actors[target]];
      return [name, from.name, text(produced, from), to.name, text(consumed, to), tokens];
    }),
  ).replace('type="sdf"', 'type="csdf"');
}

/** By actor, the `[start, end]` of at least its initial phases and `iterations`; undefined at a deadlock. */
export function tokenByToken({ actors, channels }, iterations, capacities = {}) {
  const fifo = (count) => ({ times: list(count, () => 0), last: 0 });
  const tokens = channels.map((channel) => fifo(channel.tokens));
  const places = channels.map(({ name, tokens }) => (name in capacities ? fifo(capacities[name] - tokens) : undefined));
  const ends = (actor, end, queues, rates) =>
    channels.flatMap((channel, i) =>
      channel[end] === actor && queues[i] ? { queue: queues[i], rates: channel[rates] } : [],
    );
  const inputs = actors.map((_, a) => [
    ...ends(a, "target", tokens, "consumed"),
    ...ends(a, "source", places, "produced"),
  ]);
  const outputs = actors.map((_, a) => [
    ...ends(a, "source", tokens, "produced"),
    ...ends(a, "target", places, "consumed"),
  ]);
  const firings = actors.map(() => []);
  const fire = ({ initial, times }, a) => {
    const n = firings[a].length;
    const phase = n < initial ? n : initial + ((n - initial) % (times.length - initial));
    if (inputs[a].some(({ queue, rates }) => queue.times.length < rates[phase])) return false;
    const taken = inputs[a].flatMap(({ queue, rates }) => queue.times.splice(0, rates[phase]));
    const start = Math.max(firings[a].at(-1)?.[0] ?? 0, ...taken);
    firings[a].push([start, start + times[phase]]);
    for (const { queue, rates } of outputs[a]) {
      if (rates[phase] > 0) queue.last = Math.max(queue.last, start + times[phase]);
      for (let i = 0; i < rates[phase]; i++) queue.times.push(queue.last);
    }
    return true;
  };
  // Initial phases may need some iterations more of other actors.
  const slack = 10 * sum(actors.map(({ initial }) => initial));
  const count = (actor, more) => actor.initial + actor.firings * (iterations + more);
  for (let fired = true; fired; ) {
    fired = false;
    for (const [a, actor] of actors.entries())
      while (firings[a].length < count(actor, slack) && fire(actor, a)) fired = true;
  }
  return actors.every((actor, a) => firings[a].length >= count(actor, 0)) ? firings : undefined;
}

const ITERATIONS = 120;

/** By actor, the time of an iteration once its starts repeat, as `[numerator, denominator]`; undefined at a deadlock. */
export function simulatedPeriods(graph, capacities, iterations = ITERATIONS) {
  const firings = tokenByToken(graph, iterations, capacities);
  const periods = firings?.map((own, a) => {
    const start = (k) => own[k * graph.actors[a].firings - 1][0];
    const cycle = list(iterations / 6, (i) => i + 1).find((c) =>
      list(iterations / 2, (i) => iterations - i).every(
        (k) => start(k) - start(k - c) === start(iterations) - start(iterations - c),
      ),
    );
    const time = cycle && start(iterations) - start(iterations - cycle);
    return cycle && [time / gcd(time, cycle), cycle / gcd(time, cycle)];
  });
  return periods?.includes(undefined) ? simulatedPeriods(graph, capacities, 4 * iterations) : periods;
}

export const slowest = (periods) => periods.reduce((a, b) => (b[0] * a[1] > a[0] * b[1] ? b : a));
export const fractionOf = ([numerator, denominator]) =>
  denominator === 1 ? `${numerator}` : `${numerator}/${denominator}`;

/** Capacities for about half of the channels. */
export const randomCapacities = (random, { channels }) =>
  Object.fromEntries(
    channels.flatMap(({ name, tokens, produced, consumed }) =>
      random.below(2) === 0 ? [[name, tokens + random.between(1, 2 * (sum(produced) + sum(consumed)))]] : [],
    ),
  );
