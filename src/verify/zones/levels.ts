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

export const isSmall = ({ width }: Monitor): boolean => width <= FEW_CELLS;

/** The cells that the formulas read before a step, or after it. */
function namedCells(monitor: Monitor, op: "state" | "next"): number[] {
  const named: number[] = [];
  const count = op === "next" ? monitor.machine.variables.length : monitor.width;
  for (const term of monitor.terms())
    visitTerm(term, (part) => part.op === op && part.index < count && named.push(part.index));
  return named;
}

/** The first has just the times from outside as references: earlier inputs, clocks and the number 0. */
export function levelsOf(monitor: Monitor): Level[] {
  const { width, firstExtra, extras } = monitor;
  const references = new Set([width]);
  for (const [i, { holds }] of extras.entries()) {
    if (holds.kind === "input" || holds.kind === "clock") references.add(firstExtra + i);
  }
  const levels: Level[] = [{ method: "paths", references: [...references] }];
  for (const op of isSmall(monitor) ? [] : (["state", "next"] as const)) {
    const { size } = references;
    for (const cell of namedCells(monitor, op)) references.add(cell);
    if (references.size > size) levels.push({ method: "paths", references: [...references] });
  }
  const all = { method: "zones", references: range(width + 1), excludesGoal: true } as const;
  if (width <= MOST_CELLS) levels.push(all);
  if (isSmall(monitor)) levels.push({ ...all, remembersStep: true });
  return levels;
}

/** The least level, which follows only the locations. */
export const LOCATIONS_ONLY: Level = { method: "zones", references: [] };

/** The result of `work` with the zones of `level`; undefined if the numbers have too many digits for them. */
export function withZones<T>(
  problem: Problem,
  level: Level,
  budget: Budget,
  work: (analysis: ZoneAnalysis) => T,
  firstScale = 1n,
): T | undefined {
  const graph = new LocationGraph(problem, level, budget);
  for (let scale: bigint | undefined = firstScale; scale; ) {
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
