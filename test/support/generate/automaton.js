import { compact } from "./parts.js";

/** A random `mpa` or `nfa`. */
export function automatonDocument(parts, kind) {
  const { random, options } = parts;
  const states = parts.names(parts.size("states", [1, 4]), (i) => `s${i + 1}`);
  const alphabet = parts.letters();
  const density = options.density ?? Math.min(0.8, 1.4 / states.length);
  const targets = () =>
    options.deterministic
      ? [random.pick(states)].filter(() => random.chance(options.density ?? 0.85))
      : states.filter(() => random.chance(density));
  const arcs = states.flatMap((from) => alphabet.flatMap((letter) => targets().map((to) => [from, letter, to])));
  const initial = options.deterministic ? [states[0]] : random.some(states, 0.25);
  const final = random.some(states);
  if (kind === "nfa") return { kind, states, alphabet, initial, final, transitions: arcs };

  const weights = (support) => states.map((state) => (support.includes(state) ? parts.number() : "eps"));
  const row = (from, letter) =>
    weights(arcs.filter((arc) => arc[0] === from && arc[1] === letter).map((arc) => arc[2]));
  const matrix = (letter) => states.map((from) => row(from, letter));
  const body = random.chance(0.3)
    ? { matrices: Object.fromEntries(alphabet.map((letter) => [letter, matrix(letter)])) }
    : { transitions: arcs.map((arc) => [...arc, parts.number()]) };
  const ends = { initial: parts.vector(states, weights(initial)), final: parts.vector(states, weights(final)) };
  return compact({ kind, parameters: parts.parameters, states, alphabet, ...ends, ...body });
}
