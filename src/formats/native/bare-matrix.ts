/** A file that holds one square matrix as text, as pasted from MATLAB, NumPy or a book. */
import { plainSystem } from "../plain-system";
import type { Reader } from "../reader";
import { ArcReader } from "./matrix";
import { splitMatrixText } from "./matrix-text";
import { Names } from "./names";
import { Problems, refuse } from "./problems";
import { Values } from "./values";

export const readBareMatrix: Reader = (source, options) => {
  const problems = new Problems(source);
  const model = problems.attempt(() => {
    const node = splitMatrixText(source.text, (offset) => offset);
    const rows = node.items;
    if (rows.length === 0) refuse(0, "EMPTY", "the file holds no matrix");
    const states = new Names("state variable").addNumbered("x", rows.length, node).close();
    const arcs = new ArcReader(new Values(problems, options));
    const A = arcs.read({ node, rows }, { title: "the matrix", from: states, to: states }).build();
    return plainSystem(states.list, A);
  });
  if (!model || problems.errors > 0) throw problems.failure();
  return { model, diagnostics: problems.diagnostics };
};
