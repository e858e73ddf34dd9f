/** A script for MATLAB or Octave that defines a model's matrices, at its current parameters, with `-Inf` for ε. */

import { sourcesOf } from "../../automata/automaton";
import { type Arcs, NO_ARCS, selectArcs } from "../../graph/arcs";
import { groupBy } from "../../graph/graph";
import { compile } from "../../machine/compile";
import { asLinear } from "../../machine/linear";
import type { Fn, MatrixFn } from "../../machine/machine";
import { weightedOf } from "../../model/automaton";
import { isSystem, type Model, type Mpa, type Nfa, type System } from "../../model/model";
import { hasStartSet, onlyState } from "../../model/sets";
import type { Column } from "../../numbers/column";
import { Value } from "../../numbers/value";
import { option, UserError } from "../../util/errors";
import { cached } from "../../util/lists";
import { printable, quoted } from "../../util/text";
import { encodeUtf8 } from "../../util/utf8";
import type { Write } from "../../util/write";
import type { Exporter } from "../exporter";

/** A matrix with more cells is written as its finite entries, unless that would be longer. */
const MOST_CELLS_IN_ROWS = 400;

const number = (value: Value) => (value.isFinite ? value.toString() : value.isTop ? "Inf" : "-Inf");

/** A character vector. What cannot stand between quotes is given as bytes, which MATLAB and Octave decode alike. */
const text = (name: string): string =>
  printable(name) === name
    ? `'${name.replaceAll("'", "''")}'`
    : `native2unicode(uint8([${encodeUtf8(name).join(" ")}]), 'UTF-8')`;

const namesLine = (variable: string, names: readonly string[]) => `${variable} = {${names.map(text).join(", ")}};\n`;
const vector = (values: Column, separator: string) => `[${values.toArray().map(number).join(separator)}]`;

/** Entry (i, j) is the heaviest arc from j to i. */
function writeMatrix(variable: string, { from, to, weight }: Arcs, rows: number, columns: number, write: Write): void {
  const entries = new Map<number, Value>();
  for (let arc = 0; arc < from.length; arc++) {
    const cell = to[arc] * columns + from[arc];
    entries.set(cell, weight.at(arc).max(entries.get(cell) ?? Value.EPSILON));
  }
  if (entries.size === 0 || rows * columns > Math.max(MOST_CELLS_IN_ROWS, 4 * entries.size)) {
    write(`${variable} = -Inf(${rows}, ${columns});\n`);
    for (const [cell, value] of entries) {
      write(`${variable}(${Math.floor(cell / columns) + 1}, ${(cell % columns) + 1}) = ${number(value)};\n`);
    }
    return;
  }
  const indent = `;\n${" ".repeat(variable.length + 4)}`;
  for (let row = 0; row < rows; row++) {
    const cells = Array.from({ length: columns }, (_, j) => number(entries.get(row * columns + j) ?? Value.EPSILON));
    write((row === 0 ? `${variable} = [` : indent) + cells.join(", "));
  }
  write("];\n");
}

function writeAutomaton(model: Mpa | Nfa, write: Write): void {
  const automaton = weightedOf(model);
  const { stateCount, letterCount, letter, target, weight, initialWeight, finalWeight } = automaton;
  write("% The weight of a word is alpha * mu{l1} * ... * mu{lk} * beta, with max-plus products.\n");
  write("% In mu{l}, the matrix of the letter alphabet{l}, a row is a source and a column a target.\n");
  write(namesLine("states", model.states) + namesLine("alphabet", model.alphabet));
  write(`alpha = ${vector(initialWeight, ", ")};\nbeta = ${vector(finalWeight, "; ")};\n`);
  write(`mu = cell(1, ${letterCount});\n`);
  const transposed = { from: target, to: sourcesOf(automaton), weight };
  const { offset, order } = groupBy(letter, letterCount);
  for (let l = 0; l < letterCount; l++) {
    const arcs = selectArcs(transposed, order.subarray(offset[l], offset[l + 1]));
    writeMatrix(`mu{${l + 1}}`, arcs, stateCount, stateCount, write);
  }
}

/** The matrices of one mode, by the names of their variables. `A2` reads x(k−2). */
type Matrices = Map<string, Arcs>;

function linear(fn: Fn, what: string): MatrixFn {
  const matrices = asLinear(fn);
  if (matrices) return matrices;
  throw new UserError(
    `${what} is not max-plus linear, so it has no matrices`,
    `${option("format", "latex")} writes any equations`,
  );
}

function byLag(A: Arcs): Matrices {
  const groups = new Map<string, number[]>([["A", []]]);
  for (let arc = 0; arc < A.from.length; arc++) {
    const lag = A.lag?.[arc] ?? 1;
    cached(groups, lag === 1 ? "A" : `A${lag}`, (): number[] => []).push(arc);
  }
  return new Map([...groups].map(([key, arcs]) => [key, selectArcs(A, arcs)]));
}

function matricesByMode(model: System): Matrices[] {
  const { updates, outputs } = compile(model).parts();
  const hasOutputs = model.modes.some(({ output }) => output.form !== "state");
  return model.modes.map(({ name }, mode) => {
    const { terms, a0 } = linear(updates[mode], `the update in the mode ${quoted(name)}`);
    const [{ state, input }] = terms;
    const matrices = byLag(state);
    if (a0.from.length > 0) matrices.set("A0", a0);
    if (model.inputs.length > 0) matrices.set("B", input);
    if (!hasOutputs) return matrices;
    const [read] = linear(outputs[mode], `the output in the mode ${quoted(name)}`).terms;
    matrices.set("C", read.state);
    return model.inputs.length > 0 ? matrices.set("D", read.input) : matrices;
  });
}

const OPERANDS: Readonly<Record<string, string>> = { A0: "x(k)", A: "x(k-1)", B: "u(k)", C: "x(k)", D: "u(k)" };

/** x(k) and y(k) in terms of the matrices that some mode has. */
function equationsComment(keys: readonly string[]): string {
  const products = keys.map((key) => `${key} * ${OPERANDS[key] ?? `x(k-${key.slice(1)})`}`);
  const [x, y] = [/^[AB]/, /^[CD]/].map((side) => products.filter((product) => side.test(product)).join(" + "));
  return `% x(k) = ${x} and y(k) = ${y || "x(k)"}, where + is max and * is the max-plus product.\n`;
}

function startLine({ initial }: System): string {
  const starts = initial.map((start) => vector(onlyState(start).values, "; "));
  if (starts.length === 1) return `x0 = ${starts[0]};\n`;
  return `% Each column of x0 is an initial state.\nx0 = [${starts.join(", ")}];\n`;
}

function writeSystem(model: System, byMode: readonly Matrices[], write: Write): void {
  const { states, outputs } = model;
  const [inputs, modes] = [model.inputs, model.modes].map((list) => list.map(({ name }) => name));
  const keys = [...new Set(byMode.flatMap((matrices) => [...matrices.keys()]))].sort();
  const single = modes.length === 1;
  write(equationsComment(keys));
  if (!single) write("% A{m} is the matrix of the mode modes{m}, and so for the others.\n");
  write(namesLine("states", states));
  if (inputs.length > 0) write(namesLine("inputs", inputs));
  if (keys.includes("C")) write(namesLine("outputs", outputs));
  if (!single) write(namesLine("modes", modes));
  if (!hasStartSet(model)) write(startLine(model));
  for (const key of keys) {
    const [rows, columns] = [/[CD]/.test(key) ? outputs : states, /[BD]/.test(key) ? inputs : states];
    if (!single) write(`${key} = cell(1, ${modes.length});\n`);
    for (const [mode, matrices] of byMode.entries()) {
      const variable = single ? key : `${key}{${mode + 1}}`;
      writeMatrix(variable, matrices.get(key) ?? NO_ARCS, rows.length, columns.length, write);
    }
  }
}

/** The parts of a model that are no matrices. */
function leftOut(model: Model): string[] {
  if (!isSystem(model)) return [];
  const logic = model.kind === "maha" ? "the edges, resets and invariants" : model.switching && "the switching rules";
  const parts = [
    logic,
    model.controller && "the controller",
    hasStartSet(model) && "the set of starts",
    model.require?.length && "the requirements",
    model.assume?.length && "the assumptions",
  ].filter(Boolean);
  return parts.length === 0 ? [] : [`the script holds the modes' matrices, but not ${parts.join(" or ")}`];
}

export const exportMatlab: Exporter = (model) => {
  const byMode = isSystem(model) ? matricesByMode(model) : [];
  const notes = leftOut(model);
  return {
    notes,
    write(write) {
      if (model.name) write(`% Model: ${printable(model.name)}\n`);
      for (const note of notes) write(`% Note: ${note}.\n`);
      if (isSystem(model)) writeSystem(model, byMode, write);
      else writeAutomaton(model, write);
      if (model.rewards) write(`rewards = ${vector(model.rewards.values, ", ")};\n`);
    },
  };
};
