/** An `.mpm` file as the system x(k) = A ⊗ x(k−1) ⊕ B ⊗ u(k), y(k) = C ⊗ x(k−1) ⊕ D ⊗ u(k). */

import { named } from "../../expression/ast";
import { toIdentifiers } from "../../expression/identifiers";
import { Constants } from "../../model/constants";
import type { Matrix, Mode } from "../../model/model";
import { Column, ColumnBuilder } from "../../numbers/column";
import { IntList } from "../../util/lists";
import { listed } from "../../util/text";
import { Problems, WHOLE_FILE } from "../common/problems";
import { DEFAULT_NAME, numberedNames, plainSystem } from "../plain-system";
import type { Reader } from "../reader";
import { type MpmFile, parseMpm, type Table } from "./parse";

/** The tables, one below the other, as one matrix. The second starts at row `split`. */
function stacked(upper: Table | undefined, lower: Table | undefined, split: number): Matrix {
  const [from, to, weight] = [new IntList(), new IntList(), new ColumnBuilder()];
  for (const [table, firstRow] of [
    [upper, 0],
    [lower, split],
  ] as const) {
    for (let i = 0; table && i < table.entries.length; i++) {
      if (table.entries.isEpsilon(i)) continue;
      from.push(i % table.columns);
      to.push(firstRow + Math.floor(i / table.columns));
      weight.pushFrom(table.entries, i);
    }
  }
  return { from: from.view(), to: to.view(), weight: new Constants(weight.build()) };
}

/** `A`, or else the only matrix; and those of `B`, `C` and `D` that go with `A` and are not empty. */
function chooseMatrices({ matrices, sequences }: MpmFile, problems: Problems) {
  const names = [...matrices.keys()];
  const A = matrices.get(names.length === 1 ? names[0] : "A");
  if (!A) {
    const message = names.length === 0 ? "the file has no matrix" : `none of the matrices ${listed(names)} is called A`;
    return problems.fail(
      [...matrices.values()][0]?.place,
      "MISSING",
      message,
      "the state matrix must be A, or the only one",
    );
  }
  const others = names.length > 1 ? names.filter((name) => !["A", "B", "C", "D"].includes(name)) : [];
  if (others.length > 0)
    problems.warn(WHOLE_FILE, "UNUSED", `of the matrices, only A, B, C and D are used, and not ${listed(others)}`);
  if (sequences.length > 0)
    problems.note(WHOLE_FILE, "UNUSED", `sequences are data and not part of the model: ${listed(sequences)}`);
  const [B, C, D] = ["B", "C", "D"]
    .map((name) => matrices.get(name))
    .map((table) => (table !== A && table?.entries.length ? table : undefined));
  return { A, B, C, D };
}

/** The labels of one side, if there is one label for each row and then one for each column. */
function labelsOf(table: Table | undefined, side: "rows" | "columns"): readonly string[] | undefined {
  if (!table) return undefined;
  const { labels, rows, columns } = table;
  if (labels.length !== rows + columns) return undefined;
  return side === "rows" ? labels.slice(0, rows) : labels.slice(rows);
}

export const readMpm: Reader = (source, { round }) => {
  const problems = new Problems(source);
  const file = parseMpm(problems, round);
  const { A, B, C, D } = chooseMatrices(file, problems);
  const [n, m, p] = [A.rows, (B ?? D)?.columns ?? 0, (C ?? D)?.rows ?? 0];
  for (const [table, rows, columns] of [
    [A, n, n],
    [B, n, m],
    [C, p, n],
    [D, p, m],
  ] as const) {
    if (!table || (table.rows === rows && table.columns === columns)) continue;
    const message = `the matrix ${table.name} is ${table.rows} × ${table.columns}, but must be ${rows} × ${columns}`;
    problems.error(table.place, "SIZE", message);
  }
  if (n + p === 0) problems.error(A.place, "SIZE", `the matrix ${A.name} is empty`);
  problems.stopIfFailed();

  const stateNames = A.labels.length === n ? A.labels : (labelsOf(A, "rows") ?? numberedNames("x", n));
  const outputNames = labelsOf(C ?? D, "rows") ?? (p === 1 ? ["y"] : numberedNames("y", p));
  const inputNames = labelsOf(B ?? D, "columns") ?? numberedNames("u", m);
  const names = toIdentifiers([...stateNames, ...outputNames, ...inputNames]);
  const [states, inputs] = [names.slice(0, n + p), names.slice(n + p)];
  // An output reads the state before the step, so it is computed as one more state.
  const outputs = p > 0 ? states.slice(n) : states;
  const term = { A: stacked(A, C, n), B: m > 0 ? stacked(B, D, n) : undefined };
  const output: Mode["output"] = p > 0 ? { form: "equations", equations: outputs.map(named) } : { form: "state" };
  const start = new Constants(new Column(new Float64Array(n + p).fill(-Infinity, n)));
  return {
    model: {
      ...plainSystem(states, term.A, file.name),
      inputs: inputs.map((name) => ({ name })),
      outputs,
      initial: [{ modes: [0], state: start }],
      modes: [{ name: DEFAULT_NAME, update: { form: "matrices", terms: [term] }, output }],
    },
    diagnostics: problems.diagnostics,
  };
};
