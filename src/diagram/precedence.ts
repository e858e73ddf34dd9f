import type { Matrix, Mode, System } from "../model/model";
import { constantText } from "./formulas";
import type { PictureEdge, PictureNode } from "./picture";

/** The precedence graph of a mode: a node for each variable, and for the inputs and outputs that have arcs. */
export interface Precedence {
  /** The position of a node that is laid out at the left: an input, or a variable that no other feeds. */
  readonly entry: number;
  readonly nodes: Iterable<PictureNode>;
  readonly edges: Iterable<PictureEdge>;
}

/** The first variable without an arc from another; 0 if each has one. */
function firstSource(count: number, matrices: readonly (Matrix | undefined)[]): number {
  const isFed = new Uint8Array(count);
  for (const matrix of matrices) {
    matrix?.to.forEach((to, arc) => {
      if (matrix.from[arc] !== to && !matrix.weight.isAbsent(arc)) isFed[to] = 1;
    });
  }
  return Math.max(isFed.indexOf(0), 0);
}

/** `first` is the position of its first node. Undefined unless the mode's state is given by one set of matrices. */
export function precedenceGraph(system: System, { update, output }: Mode, first: number): Precedence | undefined {
  if (update.form !== "matrices" || update.terms.length > 1 || system.states.length === 0) return undefined;
  const [{ A, B }, { A0 }] = [update.terms[0], update];
  const { C, D } = output.form === "matrices" && output.terms.length === 1 ? output.terms[0] : {};
  const read = (matrix?: Matrix) => (matrix ? matrix.from.filter((_, arc) => !matrix.weight.isAbsent(arc)) : []);
  const inputs = [...new Set([...read(B), ...read(D)])].sort((a, b) => a - b);
  const inputPlace = new Map(inputs.map((input, i) => [input, first + system.states.length + i]));
  const ofState = (variable: number) => first + variable;
  const ofInput = (input: number) => inputPlace.get(input) as number;
  const ofOutput = (row: number) => first + system.states.length + inputs.length + row;

  function* nodes(): Iterable<PictureNode> {
    for (const name of system.states) yield { name };
    for (const input of inputs) yield { name: system.inputs[input].name, shape: "box" };
    for (const name of C || D ? system.outputs : []) yield { name, shape: "box" };
  }

  function* arcs(matrix: Matrix | undefined, source: typeof ofState, target: typeof ofState, usualLag = 1) {
    for (let arc = 0; matrix && arc < matrix.from.length; arc++) {
      if (matrix.weight.isAbsent(arc)) continue;
      const [lag, name] = [matrix.lag?.[arc] ?? usualLag, matrix.label?.[arc]];
      const label = `${name ? `${name}: ` : ""}${constantText(matrix.weight.at(arc))}${lag > 1 ? ` (lag ${lag})` : ""}`;
      yield { from: source(matrix.from[arc]), to: target(matrix.to[arc]), label, dashed: lag === 0 };
    }
  }

  function* edges(): Iterable<PictureEdge> {
    yield* arcs(B, ofInput, ofState);
    yield* arcs(A0, ofState, ofState, 0);
    yield* arcs(A, ofState, ofState);
    yield* arcs(C, ofState, ofOutput);
    yield* arcs(D, ofInput, ofOutput);
  }

  const entry = inputs.length > 0 ? ofInput(inputs[0]) : ofState(firstSource(system.states.length, [A, A0]));
  return { entry, nodes: nodes(), edges: edges() };
}
