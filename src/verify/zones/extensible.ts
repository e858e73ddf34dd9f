/** Proves that assumptions never trap a run: wherever it is, some letter and inputs meet them for one more step. */

import type { Budget } from "../../budget/budget";
import { Value } from "../../numbers/value";
import { disjunction } from "../../semantics/formula";
import { cached } from "../../util/lists";
import { type AtMost, inOrder, inputsOf, type Wire } from "../circuit";
import type { Problem } from "../problem";
import type { Position } from "../steps";
import { type Cube, cubesOf, type Literal, type Location } from "./graph";
import { type Level, patienceOf, withZones } from "./levels";
import type { Zone, ZoneAnalysis } from "./zones";

interface Limit {
  readonly wire: Wire;
  readonly isStrict: boolean;
}

const openOf = ({ node }: Wire) => (node?.op === "open" ? node.index : undefined);
const readsOpen = ({ node }: Wire) => node !== undefined && inOrder([node], inputsOf).some(({ op }) => op === "open");

const keyOf = (cubes: readonly Cube[]) =>
  JSON.stringify(cubes, (_, part) => (part instanceof Value ? part.toFraction() : part));

/**
 * Whether some inputs make `cube` true from every state of `zone`: each literal bounds one input by what is known
 * before the step, and no lower bound can pass an upper one.
 */
function isAlwaysPossible(analysis: ZoneAnalysis, zone: Zone, cube: Cube): boolean {
  const { monitor } = analysis.graph.problem;
  const isImplied = ({ below, above, isStrict }: Literal) =>
    below.node === above.node
      ? below.offset.compare(above.offset) <= -Number(isStrict)
      : !analysis.bounds(zone, [{ below: above, above: below, isStrict: !isStrict }]);
  const limits = new Map<number, readonly [lower: Limit[], upper: Limit[]]>();
  const limitsOf = (open: number) => {
    const { low, high } = monitor.rangeOf(monitor.open[open]);
    const own = (offset: Value): Limit[] => (offset.isFinite ? [{ wire: { offset }, isStrict: false }] : []);
    return cached(limits, open, () => [own(low), own(high)] as const);
  };
  for (const literal of cube) {
    const { below, above, isStrict } = literal;
    const side = [above, below].findIndex((wire) => openOf(wire) !== undefined);
    const [input, other] = side === 0 ? [above, below] : [below, above];
    if (side < 0 || readsOpen(other)) {
      if (!isImplied(literal)) return false;
      continue;
    }
    const wire = { node: other.node, offset: other.offset.minus(input.offset) };
    limitsOf(openOf(input) as number)[side].push({ wire, isStrict });
  }
  return [...limits.values()].every(([lower, upper]) =>
    lower.every((low) =>
      upper.every((high) => isImplied({ below: low.wire, above: high.wire, isStrict: low.isStrict || high.isStrict })),
    ),
  );
}

function goesOn(analysis: ZoneAnalysis, location: Location, zone: Zone): boolean {
  const { graph, budget } = analysis;
  const { tableau, monitor } = graph.problem;
  const byLetter = monitor.machine.letters.map((): Position<Wire, AtMost>[] => []);
  for (const step of graph.steps(location)) byLetter[step.letter].push(step);
  /** Whether, whatever the inputs, one of `steps` can be taken. */
  const isTotal = (steps: readonly Position<Wire, AtMost>[]) =>
    cubesOf(disjunction(steps.map(({ when }) => when)), true).cubes.every((cube) => !analysis.bounds(zone, cube));
  const edges = tableau.edges(location.node, budget).filter(({ postponed }) => postponed.length === 0);
  return byLetter.some((steps) =>
    edges.some(({ assumed }) => {
      const unions = steps.map((step) => cubesOf(step.holds(assumed)));
      const isMet = ({ cubes, isExact }: (typeof unions)[number]) =>
        isExact && cubes.some((cube) => isAlwaysPossible(analysis, zone, cube));
      if (steps.some(({ when }, i) => when === true && isMet(unions[i]))) return true;
      const isPlain = (wire: Wire) => !wire.node || "index" in wire.node;
      const arePlain = unions.every(({ cubes }) =>
        cubes.flat().every(({ below, above }) => isPlain(below) && isPlain(above)),
      );
      return (
        arePlain && new Set(unions.map(({ cubes }) => keyOf(cubes))).size === 1 && unions.every(isMet) && isTotal(steps)
      );
    }),
  );
}

/** `problem` has a goal that is reached at once. */
export const provesExtensible = (problem: Problem, level: Level, budget: Budget): boolean =>
  withZones(problem, level, budget, (analysis) => {
    const zones = analysis.grow({ patience: patienceOf(analysis) }) ?? [];
    return [...zones].every(([location, zone]) => goesOn(analysis, location, zone));
  }) === true;
