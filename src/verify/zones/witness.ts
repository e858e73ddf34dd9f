/** Turns the trail of a bound into runs that may attain it. Zones hold more than the runs, so none may. */

import type { Budget } from "../../budget/budget";
import { Value } from "../../numbers/value";
import type { Monitor } from "../monitor";
import { RunBuilder, spanOf, type Walk } from "../search/run-builder";
import type { Shape } from "./transfer";
import type { Trail } from "./zones";

/** Whether the times from outside come as late as they can, and not as early, at a step of a run. */
type Lateness = (step: number, source: number, last: number) => boolean;

/**
 * A difference is largest if what its first part waits for is late, and all else is early. That is the input at the
 * step where the path begins, and those before, which may hold it back.
 */
const LATENESSES: readonly Lateness[] = [
  () => false,
  (step, source) => step <= source,
  (step, _, last) => step === last,
  () => true,
];

export function* walksAlong(trail: Trail, monitor: Monitor, { references }: Shape, budget: Budget): Generator<Walk> {
  const trails: Trail[] = [];
  for (let at: Trail | undefined = trail; at; at = at.before) trails.push(at);
  trails.reverse();
  const last = trails.length - 1;
  const source = trails.findLastIndex(({ origin }) => origin < 0);
  const start = trails[0].edge.start as number;
  const { free } = monitor.machine.starts[start];
  const origin = trails[1]?.origin ?? -1;
  const [late, early] = [Math.floor(origin / references.length), references[origin % references.length]];
  const rank = (i: number) => (free[i] === early ? 0 : free[i] === late ? 1 : 2);
  const ranking = [...free.keys()].sort((i, j) => rank(i) - rank(j));
  const ranges = monitor.open.map((position) => monitor.rangeOf(position));
  const isBounded = ranges.map(({ low, high }) => low.isFinite && high.isFinite);
  const builder = new RunBuilder(monitor, budget);

  const walkWith = (far: Value, isLate: Lateness, isLong: boolean, hasBacklog: boolean): Walk | undefined => {
    const wishes = free.map((variable) => (variable === late || hasBacklog ? far : Value.ZERO));
    const walk = builder.start(start, trails[0].edge.tableauEdge.condition, wishes, ranking);
    for (let step = 1; walk && step <= last; step++) {
      const { position, tableauEdge } = trails[step].edge;
      const state = walk.positions[step - 1].state();
      const [earliest, latest] = spanOf(state);
      const time = isLate(step, source, last) ? latest.plus(far) : earliest.minus(far);
      const open = ranges.map(({ low, high }, i) => (isBounded[i] ? (isLong ? high : low) : time));
      const same = <P extends { move?: unknown }>(ways: P[]) => ways.filter(({ move }) => move === position.move);
      const taken = builder.step(state, position.letter, tableauEdge.condition, open, same);
      if (!taken) return undefined;
      builder.extend(walk, taken);
    }
    return walk;
  };
  for (const isFine of ranges.length + free.length > 0 ? [false, true] : [false]) {
    builder.margin = Value.of(1, isFine ? 10 ** (3 + `${last}`.length) : 1);
    for (const isLate of isBounded.includes(false) ? LATENESSES : LATENESSES.slice(0, 1)) {
      for (const isLong of isBounded.includes(true) ? [true, false] : [true]) {
        // A bound that was never there does not say which variable is to start late.
        for (const hasBacklog of origin < 0 && free.length > 0 ? [false, true] : [false]) {
          const walk = walkWith(monitor.magnitude().times(Value.of(isFine ? 1000 : 1)), isLate, isLong, hasBacklog);
          if (walk) yield walk;
        }
      }
    }
  }
}
