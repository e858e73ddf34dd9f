import type { RunColumn, RunSummary, Step, Time } from "../../api/run/result";
import { type Spelling, spell, spellDouble } from "../../numbers/spelling";
import type { Value } from "../../numbers/value";

/** Writes one run as its steps come. */
export interface RunWriter {
  step(step: Step<Time>): void;
  end(summary: RunSummary<Value>): void;
}

/** Undefined where the step has none, as for an input at step 0. */
export function timeIn(step: Step<Time>, { key, at }: RunColumn): Time | undefined {
  const held = key === "state" ? step.state : step[key];
  if (typeof at === "number") return (held as readonly Time[] | undefined)?.[at];
  return at === undefined ? (held as Time) : (held as ReadonlyMap<string, Time> | undefined)?.get(at);
}

export const isEpsilon = (time: Time): boolean => (typeof time === "number" ? time === -Infinity : time.isEpsilon);

/** Empty for a number that is absent. */
export function spellTime(time: Time | undefined, spelling: Spelling): string {
  if (typeof time !== "number") return time ? spell(time, spelling) : "";
  return spellDouble(time, spelling);
}
