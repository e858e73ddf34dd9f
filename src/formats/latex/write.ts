/** A model as displayed formulas to paste into a LaTeX document that loads amsmath. */
import { groupBy } from "../../graph/graph";
import { zeroWhere } from "../../model/automaton";
import { Constants, exprOf } from "../../model/constants";
import { isSystem, type Model, type Mpa, type Nfa } from "../../model/model";
import { pmatrix } from "../../numbers/latex";
import { option, UserError } from "../../util/errors";
import { range } from "../../util/lists";
import { printable } from "../../util/text";
import type { Exporter } from "../exporter";
import { identifier, text } from "./math";
import { constant, LONGEST_SIDE, matrixOf } from "./matrix";
import { SystemRows } from "./system";

/** TeX holds a whole display in memory, and does not break it across pages. */
const ROWS_IN_DISPLAY = 25;
/** In characters of source. TeX stops at a width of 16,384 points. */
const LONGEST_LINE = 3000;

/** α, β and a matrix μ for each letter; or, where those would not fit, their entries that are not ε. */
function automatonRows(model: Mpa | Nfa): string[][] {
  const { states, alphabet } = model;
  const { from, letter, to } = model.transitions;
  const [alpha, beta] = [model.initial, model.final].map((ends) =>
    ends instanceof Constants ? ends : new Constants(zeroWhere(ends)),
  );
  const weight = model.kind === "mpa" ? model.transitions.weight : Constants.filled(from.length, 0);
  const entry = (constants: Constants, i: number) => constant(exprOf(constants.at(i)));
  const [all, transitions] = [range(states.length), range(from.length)];
  if (states.length > LONGEST_SIDE) {
    const ends = (symbol: string, vector: Constants) =>
      all.filter((i) => !vector.isAbsent(i)).map((i) => `${symbol}_{${text(states[i])}} &= ${entry(vector, i)}`);
    const arrow = (t: number) =>
      `${text(states[from[t]])} &\\xrightarrow{${text(alphabet[letter[t]])} \\mid ${entry(weight, t)}} ${text(states[to[t]])}`;
    return [[...ends("\\alpha", alpha), ...ends("\\beta", beta)], transitions.map(arrow)];
  }
  const { offset, order } = groupBy(letter, alphabet.length);
  const mu = alphabet.map((name, l) => {
    const arcs = [...order.subarray(offset[l], offset[l + 1])];
    return [`\\mu(${text(name)}) &= ${matrixOf({ from: to, to: from, weight }, states.length, states.length, arcs)}`];
  });
  const vector = (constants: Constants) => pmatrix([all.map((i) => entry(constants, i))]);
  return [
    [`Q &= (${states.map(text).join(", ")})`, `\\alpha &= ${vector(alpha)}`, `\\beta &= ${vector(beta)}^{\\mathsf{T}}`],
    ...mu,
  ];
}

function constantRows({ parameters, rewards, alphabet }: Model): string[] {
  return [
    ...parameters.map((parameter) => `${identifier(parameter.name)} &= ${constant(exprOf(parameter))}`),
    ...(rewards
      ? alphabet.map((name, i) => `\\operatorname{reward}(${text(name)}) &= ${constant(exprOf(rewards.at(i)))}`)
      : []),
  ];
}

function displaysOf(model: Model): string[] {
  const groups = [constantRows(model), ...(isSystem(model) ? new SystemRows(model).groups() : automatonRows(model))];
  return groups.flatMap((rows) => {
    if (rows.some((row) => row.split("\n").some((line) => line.length > LONGEST_LINE))) {
      throw new UserError(
        "a formula of this model is wider than TeX can set",
        `${option("format", "matlab")} writes large matrices`,
      );
    }
    return range(Math.ceil(rows.length / ROWS_IN_DISPLAY)).map((i) => {
      const part = rows.slice(i * ROWS_IN_DISPLAY, (i + 1) * ROWS_IN_DISPLAY);
      return `\\begin{align*}\n  ${part.join(" \\\\\n  ")}\n\\end{align*}\n`;
    });
  });
}

export const exportLatex: Exporter = (model) => {
  const displays = displaysOf(model);
  const plans = isSystem(model) && model.controller !== undefined && model.controller.type !== "feedback";
  return {
    notes: plans ? ["a controller that plans has no equations, and is left out"] : [],
    write(write) {
      if (model.name) write(`% ${printable(model.name)}\n`);
      write("% Needs the package amsmath.\n");
      for (const display of displays) write(display);
    },
  };
};
