import { initialMarks, sourcesOf } from "../automata/automaton";
import { OUTPUT_ARC, type oneStepGraphs } from "../transform/abstract/one-step";
import type { Picture, PictureEdge, PictureNode } from "./picture";

/** A frame for each mode, in which Γ_F has solid arcs and Γ_H dashed ones. Outputs are boxes. */
export function oneStepPicture({ automaton, modes, nodes }: ReturnType<typeof oneStepGraphs>, title?: string): Picture {
  const { stateCount, final, letter, target } = automaton;
  function* states(): Iterable<PictureNode> {
    const initial = initialMarks(automaton);
    for (let state = 0; state < stateCount; state++) {
      yield {
        name: nodes[state % nodes.length],
        cluster: Math.floor(state / nodes.length),
        shape: final[state] ? "box" : "round",
        initial: initial[state] ? {} : undefined,
      };
    }
  }
  function* arcs(): Iterable<PictureEdge> {
    for (const [t, from] of sourcesOf(automaton).entries())
      yield { from, to: target[t], dashed: letter[t] === OUTPUT_ARC };
  }
  return { title, clusters: modes, nodes: states(), edges: arcs() };
}
