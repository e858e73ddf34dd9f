/** Zones come in several levels of detail, from the cheapest to the finest. */

import type { Budget } from "../../budget/budget";
import { visitTerm } from "../../expression/term";
import { range } from "../../util/lists";
import type { Monitor } from "../monitor";
import type { Problem } from "../problem";
import { LocationGraph, type Refinement } from "./graph";
import { Unscaled } from "./transfer";
import { ZoneAnalysis } from "./zones";

export interface Level extends Refinement {
  readonly method: "paths" | "zones";
  readonly references: readonly number[];
}

/** Up to this many cells, a full matrix costs too little to try anything in between. */
const FEW_CELLS = 24;
/** Past this many, it does not fit. */
const MOST_CELLS = 1500;

/** The cells that the formulas read. */
function namedCells(monitor: Monitor): number[] {
  const named = new Set<number>();
  for (const term of monitor.terms()) {
    visitTerm(term, (part) => {
      const isCell = part.op === "state" || (part.op === "next" && part.index < monitor.machine.variables.length);
      if (isCell) named.add(part.index);
    });
  }
  return [...named];
}

export function levelsOf(monitor: Monitor): Level[] {
  const { width, firstExtra, extras } = monitor;
  const clocks = extras.flatMap(({ holds }, i) =>
    holds.kind === "input" || holds.kind === "clock" ? [firstExtra + i] : [],
  );
  const outside = [...clocks, width];
  const named = [...new Set([...outside, ...namedCells(monitor)])];
  const all = { method: "zones", references: range(width + 1), excludesGoal: true } as const;
  return [
    { method: "paths", references: outside } as const,
    ...(width > FEW_CELLS && named.length > outside.length ? [{ method: "zones", references: named } as const] : []),
    ...(width <= MOST_CELLS ? [all] : []),
    ...(width <= FEW_CELLS ? [{ ...all, remembersStep: true }] : []),
  ];
}

/** The least level, which follows only the locations. */
export const LOCATIONS_ONLY: Level = { method: "zones", references: [] };

/** The result of `work` with the zones of `level`; undefined if the numbers have too many digits for them. */
export function withZones<T>(
  problem: Problem,
  level: Level,
  budget: Budget,
  work: (analysis: ZoneAnalysis) => T,
): T | undefined {
  const graph = new LocationGraph(problem, level, budget);
  for (let scale: bigint | undefined = 1n; scale; ) {
    try {
      return work(
        new ZoneAnalysis(graph, { width: problem.monitor.width, references: level.references, scale }, budget),
      );
    } catch (error) {
      if (!(error instanceof Unscaled)) throw error;
      scale = error.scale;
    }
  }
  return undefined;
}

/** Longest paths settle within as many rounds as there are cells in all locations, unless they grow for ever. */
export const patienceOf =
  ({ graph, shape }: ZoneAnalysis, effort = 1) =>
  (): number =>
    effort * (8 + (shape.width + 1) * graph.locations.length);
