/** The key `timetable`. */

import type { Constant } from "../../model/constants";
import type { System, Timetable } from "../../model/model";
import { startSetOf } from "../../model/sets";
import { quoted } from "../../util/text";
import { refuse } from "../common/problems";
import { TASKS_AND_TIMETABLE } from "../common/timetable";
import type { Names } from "./names";
import { asMap, entriesOf, required } from "./shapes";
import type { Node } from "./syntax/document";
import type { Values } from "./values";

/** An entry of 0 or ε may only have been left out, so it is not remarked on. */
function warnOfLostStart(
  system: Omit<System, "parameters">,
  { times }: Timetable,
  initial: Node,
  values: Values,
): void {
  for (const { fixed, free } of system.initial.map(startSetOf)) {
    const isFree = new Set(free);
    for (const [event, { value }] of times) {
      const own = fixed.values.at(event);
      if (!isFree.has(event) && (own.isEpsilon || own.sign === 0 || own.equals(value))) continue;
      const message = `${quoted(system.states[event])} starts on time, at ${value}, whatever initial says`;
      values.problems.warn(initial, "TIMETABLE_START", message, "simulate can start late, or delay an event");
      return;
    }
  }
}

export function readTimetable(
  root: Node,
  system: Omit<System, "parameters">,
  states: Names,
  values: Values,
): Timetable | undefined {
  const entry = root.entry("timetable");
  if (!entry || entry.value.isNull) return undefined;
  if (system.plant) refuse(entry.key, "CONFLICT_TASKS", ...TASKS_AND_TIMETABLE);
  const node = asMap(entry.value);
  const period = values.restricted(
    required(node, "period"),
    ({ isFinite: finite, sign }) => finite && sign > 0,
    "a period must be finite and above 0",
  );
  const times = values.problems.attemptEach(
    entriesOf(required(node, "times")),
    ({ key, value }): [number, Constant] => [
      states.positionOf(key),
      values.restricted(value, (time) => time.isFinite, "a time must be finite"),
    ],
  );
  const timetable = { period, times: new Map(times) };
  const initial = root.get("initial");
  if (initial) warnOfLostStart(system, timetable, initial, values);
  return timetable;
}
