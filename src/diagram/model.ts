import { isSystem, type Model } from "../model/model";
import { startedOnTime, timetabledOf } from "../model/timetable";
import { spell } from "../numbers/spelling";
import { automatonPicture, type Path } from "./automaton";
import type { Picture } from "./picture";
import { systemPicture, type Tour } from "./system";

/** A run to highlight: a path of an automaton, or a tour of a system. */
export interface Highlight {
  readonly caption: string;
  readonly path?: Path;
  readonly tour?: Tour;
}

/** The drawing of any model, under its name and the values of its parameters. */
export function modelPicture(given: Model, highlight?: Highlight): Picture {
  const held = timetabledOf(given);
  const [model, timetable] = held ? [startedOnTime(held), held.timetable] : [given];
  const period = timetable && `held to a timetable with the period ${spell(timetable.period.value)}`;
  const parameters = model.parameters.map(({ name, value }) => `${name} = ${spell(value)}`).join(", ");
  const title = [model.name, parameters, period, highlight?.caption].flatMap((line) => line || []);
  return {
    title,
    ...(isSystem(model) ? systemPicture(model, highlight?.tour) : automatonPicture(model, highlight?.path)),
  };
}
