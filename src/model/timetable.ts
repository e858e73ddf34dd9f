/** The way back from a system's equations to the network and the timetable that it was written as. */

import { range } from "../util/lists";
import { Constants } from "./constants";
import { isSystem, type Model, type StartSet, type System, type Timetable } from "./model";
import { startOf, startSetOf } from "./sets";

/** A system that nothing holds back, and the timetable that it is to keep. */
export interface Timetabled {
  readonly network: System;
  readonly timetable: Timetable;
}

/**
 * `model` without its timetable, and that timetable. Undefined unless it was written so, and still has the
 * variables, dynamics and starts that flattening gave it.
 */
export function timetabledOf(model: Model): Timetabled | undefined {
  if (!isSystem(model) || !model.timetabling || model.timetabling.states !== model.states) return undefined;
  const { timetable, declared, updates, outputs, starts } = model.timetabling;
  const modes = model.modes.map((mode) => ({
    ...mode,
    update: updates.get(mode.update),
    output: outputs.get(mode.output),
  }));
  const sets = model.initial.map((start) => starts.get(startSetOf(start).fixed));
  if (modes.some(({ update, output }) => !update || !output) || sets.includes(undefined)) return undefined;
  const initial = sets.flatMap((set, i) =>
    set ? startOf(model.initial[i].modes, { ...set, where: startSetOf(model.initial[i]).where }) : [],
  );
  return { network: { ...model, states: declared, modes, initial, timetabling: undefined } as System, timetable };
}

/** `model` as it runs when no timetable holds it back. */
export const networkOf = (model: Model): Model => timetabledOf(model)?.network ?? model;

/** The network with the starts that the timetable gives it. */
export function startedOnTime({ network, timetable: { times } }: Timetabled): System {
  const initial = network.initial.map((start) => startOf(start.modes, onTime(startSetOf(start), times)));
  return { ...network, initial };
}

export function onTime({ fixed, free, where }: StartSet, times: Timetable["times"]): StartSet {
  const entries = range(fixed.length).map((variable) => times.get(variable) ?? fixed.at(variable));
  return { fixed: Constants.of(entries), free: free.filter((variable) => !times.has(variable)), where };
}
