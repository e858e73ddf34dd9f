// Random temporal formulas, and their truth on the oracle's runs by the plain definitions. It shares no code with `src/`.
//
// A run is a list of steps { k, letter, mode, choice, values }, where `values` has each variable, output and input.

import { compare, finite, minus, plus, times } from "./oracle/numbers.js";
import { exact } from "./oracle.js";

const RELATIONS = { "<": [-1], "<=": [-1, 0], "==": [0], "!=": [-1, 1], ">=": [0, 1], ">": [1] };

/** `names` has the lists `states`, `inputs`, `letters`, `modes` and `choices`. */
export function someSignal(random, { states, inputs }) {
  const name = inputs.length > 0 && random.chance(0.3) ? random.pick(inputs) : random.pick(states);
  const lag = random.pick([0, 0, 0, 0, 1, 1, 2]);
  return {
    text: lag === 0 ? name : `lag(${name}, ${lag})`,
    first: lag + (inputs.includes(name) ? 1 : 0),
    at: (run, k) => run[k - lag].values.get(name),
  };
}

const combined = (text, parts, at) => ({ text, first: Math.max(...parts.map(({ first }) => first)), at });

export function someQuantity(random, names, onlyDifferences = false) {
  const [a, b, c] = [0, 1, 2].map(() => someSignal(random, names));
  const difference = combined(`${a.text} - ${b.text}`, [a, b], (run, k) => minus(a.at(run, k), b.at(run, k)));
  if (onlyDifferences || random.chance(0.75)) return difference;
  const rate = random.int(1, 6);
  return random.pick([
    a,
    combined(`${a.text} - ${rate}*k`, [a], (run, k) => minus(a.at(run, k), exact(rate * k))),
    combined(`${difference.text} - ${c.text}`, [a, b, c], (run, k) => minus(difference.at(run, k), c.at(run, k))),
    combined(`${a.text} + ${b.text} - 2*${c.text}`, [a, b, c], (run, k) =>
      plus(plus(a.at(run, k), b.at(run, k)), times(exact(-2), c.at(run, k))),
    ),
    { text: "k", first: 0, at: (_, k) => exact(k) },
  ]);
}

export function someAtom(random, names, onlyDifferences) {
  const [subject, list] = random.pick([
    ["letter", names.letters],
    ["mode", names.modes],
    ["choice", names.choices],
  ]);
  if (list.length > 1 && random.chance(0.3)) {
    const name = random.pick(list);
    return {
      text: `${subject} == "${name}"`,
      first: subject === "mode" ? 0 : 1,
      at: (run, k) => run[k][subject] === name,
    };
  }
  const quantity = someQuantity(random, names, onlyDifferences);
  if (random.chance(0.05))
    return combined(`finite(${quantity.text})`, [quantity], (run, k) => finite(quantity.at(run, k)));
  const relation = random.pick(["<", "<=", "<=", "<=", "==", "!=", ">=", ">=", ">"]);
  const bound = random.int(0, 12) * (relation[0] === ">" ? -1 : 1) + random.int(-3, 3);
  return combined(`${quantity.text} ${relation} ${bound}`, [quantity], (run, k) =>
    RELATIONS[relation].includes(compare(quantity.at(run, k), exact(bound))),
  );
}

/** That an input comes at least some time after its last value. */
export function someSpacing(random, name) {
  const gap = random.pick([3, 6, 7, 12]);
  const at = (run, k) => compare(minus(run[k].values.get(name), run[k - 1].values.get(name)), exact(gap)) >= 0;
  return { text: `${name} - lag(${name}, 1) >= ${gap}`, first: 2, at };
}

export function eventuallyAlways(atom) {
  const always = { ...atom, op: "always", args: [atom] };
  return { text: `eventually always ${atom.text}`, first: atom.first, op: "eventually", args: [always] };
}

const OPERATORS = ["not", "and", "or", "->", "next", "always", "always", "eventually", "eventually", "until"];

/** A tree of `op` and `args`, with atoms at its leaves. */
export function someFormula(random, names, depth, onlyDifferences = false) {
  if (depth === 0) return someAtom(random, names, onlyDifferences);
  const op = random.pick(OPERATORS);
  const count = ["and", "or", "->", "until"].includes(op) ? 2 : 1;
  const args = Array.from({ length: count }, () =>
    someFormula(random, names, random.int(0, depth - 1), onlyDifferences),
  );
  const text = count === 1 ? `${op} (${args[0].text})` : `(${args[0].text}) ${op} (${args[1].text})`;
  return { ...combined(text, args), op, args };
}

const atomsOf = (formula) => (formula.op ? formula.args.flatMap(atomsOf) : [formula]);
const isTemporal = ({ op, args = [] }) =>
  ["next", "always", "eventually", "until"].includes(op) || args.some(isTemporal);

/** Kleene's three values, as 0, ½ and 1. After its last step the run goes back to `loop`; without one, the rest is ½. */
export function truthOf(formula, run, loop) {
  const last = run.length - 1;
  const following = (k) => (k < last ? k + 1 : loop);
  const until = (left, right, from) => {
    let [best, kept, k] = [0, 1, from];
    for (let count = 0; count <= run.length && k !== undefined && kept > best; count++, k = following(k)) {
      best = Math.max(best, Math.min(kept, right(k)));
      kept = Math.min(kept, left(k));
    }
    return k === undefined ? Math.max(best, Math.min(kept, 0.5)) : best;
  };
  const compile = ({ op, args = [], at }) => {
    const [a, b] = args.map(compile);
    const meaning =
      {
        not: (k) => 1 - a(k),
        and: (k) => Math.min(a(k), b(k)),
        or: (k) => Math.max(a(k), b(k)),
        "->": (k) => Math.max(1 - a(k), b(k)),
        next: (k) => (following(k) === undefined ? 0.5 : a(following(k))),
        eventually: (k) => until(() => 1, a, k),
        always: (k) =>
          1 -
          until(
            () => 1,
            (j) => 1 - a(j),
            k,
          ),
        until: (k) => until(a, b, k),
      }[op] ?? ((k) => Number(at(run, k)));
    const known = new Map();
    return (k) => (known.has(k) ? known : known.set(k, meaning(k))).get(k);
  };
  return formula.first > last
    ? 0.5
    : compile(isTemporal(formula) ? formula : { op: "always", args: [formula] })(formula.first);
}

/** The step that a long run seems to go back to: the atoms of `formulas` have repeated all through its second half. */
export function apparentLoop(run, formulas) {
  const atoms = formulas.flatMap(atomsOf);
  const half = run.length >> 1;
  const rows = run.slice(half).map((_, i) => atoms.map(({ at }) => at(run, half + i)).join());
  for (let period = 1; 3 * period <= rows.length; period++) {
    if (rows.every((row, i) => i < period || row === rows[i - period])) return run.length - period;
  }
  return undefined;
}
