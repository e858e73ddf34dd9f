// A mode's dynamics as two functions of an environment: `next` gives x(k), and `output` gives y(k).

import { arcsOf, entries, indexIn, names, numbered, rowsOf, unique, writtenArcs } from "./document.js";
import { compare, EPS, max, min, plus } from "./numbers.js";
import { parse } from "./syntax.js";

/** The names of the states, inputs and outputs, declared or implied. */
export function signatureOf(document) {
  const blocks = [document, ...Object.values(document.modes ?? {})].filter(Boolean);
  const terms = blocks.flatMap((block) => [block, ...(block.min ?? [])]);
  const keys = (part) => unique(blocks.flatMap((block) => Object.keys(block[part] ?? {})));
  const size = (matrixKeys, side) => {
    const matrices = terms.flatMap((term) => matrixKeys.map((key) => term[key])).filter(Boolean);
    const sizes = matrices.flatMap((matrix) => {
      const rows = rowsOf(matrix);
      if (rows) return side === "rows" ? rows.length : rows[0].length;
      return writtenArcs(matrix).map(([from, to]) => Number(/\d*$/.exec(side === "rows" ? to : from)[0] || 1));
    });
    return Math.max(0, ...sizes);
  };
  const orElse = (list, fallback) => (list.length > 0 ? list : fallback);

  const stateCount = () => Math.max(size(["A", "A0", "B"], "rows"), size(["A", "A0", "C"], "columns"));
  const states = names(document.states) ?? orElse(keys("next"), numbered("x", stateCount()));
  const declared = document.inputs ?? numbered("u", size(["B", "D"], "columns"));
  const inputs = Array.isArray(declared) ? declared : Object.keys(declared);
  const outputCount = size(["C", "D"], "rows");
  const ofMatrices = outputCount === 1 ? ["y"] : numbered("y", outputCount);
  const outputs = names(document.outputs) ?? orElse(keys("output"), orElse(ofMatrices, states));
  return { states, inputs, outputs };
}

/** The `min` terms of a mode over a pair of matrix keys, each term as a pair, with what it inherits filled in. */
function termsOf(document, mode, keys) {
  const listed = (block) => (block.min ?? []).filter((term) => keys.some((key) => key in term));
  const filled = (...layers) => keys.map((key) => layers.find((layer) => key in layer)?.[key]);
  if (listed(mode).length > 0) return listed(mode).map((term) => filled(term, mode, document));
  if (listed(document).length > 0) return listed(document).map((term) => filled(mode, term, document));
  return [filled(mode, document)].filter((pair) => pair.some(Boolean));
}

const equationsOf = (document, mode, key) =>
  new Map([...entries(document[key]), ...entries(mode[key])].map(([name, source]) => [name, parse(source)]));

/** The entrywise minimum over `terms` of (state matrix) ⊗ x ⊕ (input matrix) ⊗ u. */
function minimumOfTerms(terms, targets, { states, inputs }, env) {
  const vectors = terms.map(({ ofStates, ofInputs }) => {
    const vector = targets.map(() => EPS);
    const raise = (arc, source) => {
      vector[arc.to] = max([vector[arc.to], plus(arc.value, source)]);
    };
    for (const arc of ofStates) if (arc.lag > 0) raise(arc, env.lag(states[arc.from], arc.lag));
    for (const arc of ofInputs) raise(arc, env.value(inputs[arc.from]));
    return vector;
  });
  return targets.map((_, i) => min(vectors.map((vector) => vector[i])));
}

/** The least x with x = A0 ⊗ x ⊕ `start`, by iteration. */
function leastSolution(arcs, start) {
  const x = [...start];
  for (let round = 0; round <= x.length; round++) {
    const raising = arcs.filter(({ from, to, value }) => compare(plus(value, x[from]), x[to]) > 0);
    if (raising.length === 0) return x;
    for (const { from, to, value } of raising) x[to] = max([x[to], plus(value, x[from])]);
  }
  throw new Error("oracle: A0 has a positive circuit");
}

function solveEquations(equations, states, env) {
  const solved = new Map();
  const primed = (name) => {
    if (!solved.has(name)) solved.set(name, equations.get(name)(inner));
    return solved.get(name);
  };
  const inner = { ...env, primed, lag: (name, n) => (n === 0 ? primed(name) : env.lag(name, n)) };
  return states.map(primed);
}

export function dynamicsOf(document, mode, signature, constant) {
  const { states, inputs, outputs } = signature;
  const read = (keys, targets) =>
    termsOf(document, mode, keys).map(([ofStates, ofInputs]) => ({
      ofStates: arcsOf(ofStates, states, targets, constant),
      ofInputs: arcsOf(ofInputs, inputs, targets, constant),
    }));
  const [stateTerms, outputTerms] = [read(["A", "B"], states), read(["C", "D"], outputs)];
  const instant = [
    ...arcsOf(mode.A0 ?? document.A0, states, states, constant),
    ...stateTerms.flatMap((term) => term.ofStates.filter((arc) => arc.lag === 0)),
  ];
  const [next, output] = [equationsOf(document, mode, "next"), equationsOf(document, mode, "output")];
  const selected = (name, env) => env.value(states[indexIn(states, name)]);

  return {
    next(env) {
      if (next.size > 0) return solveEquations(next, states, env);
      if (stateTerms.length === 0) return states.map(() => EPS);
      return leastSolution(instant, minimumOfTerms(stateTerms, states, signature, env));
    },
    output(env) {
      if (outputTerms.length > 0) return minimumOfTerms(outputTerms, outputs, signature, env);
      return outputs.map((name) => (output.has(name) ? output.get(name)(env) : selected(name, env)));
    },
  };
}
