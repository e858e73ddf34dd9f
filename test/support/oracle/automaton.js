// The meaning of `mpa` and `nfa`. An `nfa` is read as an `mpa` whose weights are all 0.

import { arcsOf, entries, indexIn, names, numbered, rowsOf, unique, vectorOf, writtenArcs } from "./document.js";
import { EPS, max, plus, ZERO } from "./numbers.js";

const asList = (t) => (Array.isArray(t) ? t : [t.from, t.letter, t.to, t.weight]);

function stateNames(document) {
  if (document.states) return names(document.states);
  const rows = Object.values(document.matrices ?? {})
    .map(rowsOf)
    .find(Boolean);
  if (rows) return numbered("", rows.length);
  const inEnd = (end) => {
    if (end === "all") return [];
    if (!Array.isArray(end)) return Object.keys(end);
    return document.kind === "nfa" ? end : numbered("", end.length);
  };
  const mentioned = entries(document).flatMap(([key, part]) => {
    if (key === "initial" || key === "final") return inEnd(part);
    if (key === "transitions") return part.map(asList).flatMap(([from, , to]) => [from, to]);
    if (key === "matrices") return Object.values(part).flatMap((m) => writtenArcs(m).flatMap((arc) => arc.slice(0, 2)));
    return [];
  });
  return unique(names(mentioned));
}

export function automatonOf(document, constant) {
  const states = stateNames(document);
  const listed = (document.transitions ?? []).map(asList).map(([from, letter, to, weight = 0]) => ({
    from: indexIn(states, from),
    letter: String(letter),
    to: indexIn(states, to),
    value: constant(weight),
  }));
  const inMatrices = entries(document.matrices).flatMap(([letter, matrix]) =>
    arcsOf(matrix, states, states, constant, true).map((arc) => ({ ...arc, letter })),
  );
  const transitions = [...listed, ...inMatrices];
  const end = (given) =>
    document.kind === "nfa" && given !== "all"
      ? states.map((state) => (names(given).includes(state) ? ZERO : EPS))
      : vectorOf(given, states, constant);
  const final = end(document.final);
  const empty = names([document.empty ?? []].flat());
  /** With all that empty moves reach. No best path has as many of them as there are states. */
  const closed = (state) => {
    const reached = [...state];
    for (let round = 0; empty.length > 0 && round < states.length; round++) {
      for (const { from, letter, to, value } of transitions) {
        if (empty.includes(letter)) reached[to] = max([reached[to], plus(reached[from], value)]);
      }
    }
    return reached;
  };
  const labels =
    names(document.alphabet) ?? unique([...listed.map((t) => t.letter), ...Object.keys(document.matrices ?? {})]);
  const configuration = (state) => ({
    state,
    controlled: new Map(),
    output: [max(state.map((value, i) => plus(value, final[i])))],
  });

  return {
    states,
    alphabet: labels.filter((label) => !empty.includes(label)),
    outputs: ["y"],
    modes: [],
    choices: [],
    freeInputs: [],
    controlledInputs: [],
    initial: [configuration(closed(end(document.initial)))],
    successors({ state }, letter) {
      const next = states.map(() => EPS);
      for (const { from, letter: read, to, value } of transitions) {
        if (read === letter) next[to] = max([next[to], plus(state[from], value)]);
      }
      return next.every((value) => value === EPS) ? [] : [configuration(closed(next))];
    },
  };
}
