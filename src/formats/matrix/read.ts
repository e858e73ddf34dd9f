/** A file that holds one square matrix as text, as pasted from MATLAB, NumPy or a book. */

import { Problems, refuse } from "../common/problems";
import { ArcReader } from "../native/matrix";
import { Names } from "../native/names";
import { Values } from "../native/values";
import { plainSystem } from "../plain-system";
import type { Reader } from "../reader";
import { splitMatrixText } from "./text";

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
