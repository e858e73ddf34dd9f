import type { Machine } from "../machine/machine";
import { spell } from "../numbers/spelling";
import type { Value } from "../numbers/value";
import type { Bottleneck, CircuitArc } from "../performance/bottleneck";
import { counted } from "../util/text";
import type { Picture, PictureEdge, PictureNode } from "./picture";

type Names = Pick<Machine, "letters" | "modes">;
type Drawn = Pick<Bottleneck, "length" | "circuit">;

function labelOf({ weight, lag, letter, mode, label }: CircuitArc, machine: Names): string[] {
  const step = [machine.letters.length > 1 ? letter : undefined, machine.modes.length > 1 ? mode : undefined];
  const when = [...new Set(step)].filter((name) => name !== undefined).join(" → ");
  return [label ?? "", when, lag === 1 ? spell(weight) : `${spell(weight)}, ${counted(lag, "step")}`].filter(Boolean);
}

function* nodesOf(bottleneck: Drawn | undefined): Generator<PictureNode> {
  for (const { from } of bottleneck?.circuit() ?? []) yield { name: from, highlight: true };
}

function* edgesOf(bottleneck: Drawn | undefined, machine: Names): Generator<PictureEdge> {
  if (!bottleneck) return;
  let from = 0;
  for (const arc of bottleneck.circuit()) {
    yield {
      from,
      to: ++from % bottleneck.length,
      label: labelOf(arc, machine),
      highlight: true,
      dashed: arc.lag === 0,
    };
  }
}

/** The critical circuit. A variable has a node for each time that the circuit passes it. */
export const circuitPicture = (
  bottleneck: Drawn | undefined,
  cycleTime: Value | undefined,
  machine: Names,
): Picture => ({
  title: cycleTime && bottleneck ? `Critical circuit: cycle time ${spell(cycleTime)}` : "No critical circuit",
  nodes: nodesOf(bottleneck),
  edges: edgesOf(bottleneck, machine),
});
