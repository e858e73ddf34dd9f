import { type Drawing, drawingOf } from "../diagram/drawing";
import { type Highlight, modelPicture } from "../diagram/model";
import type { Picture } from "../diagram/picture";
import { compile } from "../machine/compile";
import type { Model } from "../model/model";
import { MANY_STARTS, whyHasIntervals } from "../model/sets";
import { OptionError, option } from "../util/errors";
import { Call, type CommonOptions } from "./call";
import type { ModelArgument, ModelInput } from "./model";
import { plain } from "./result";
import { SCRIPT, type ScriptOptions, scriptOf } from "./run/script";

export { type Drawing, drawingOf, type StreamedDrawing } from "../diagram/drawing";
export type { Arrow, Card, Label, Picture, PictureNode } from "../diagram/picture";

/** With `word` or `inputs`, that run is highlighted. */
export type DrawOptions = CommonOptions &
  Pick<ScriptOptions, "word" | "input" | "inputs" | "modes" | "choices" | "initial">;

const { word, input, inputs, modes, choices, initial } = SCRIPT;
const OPTIONS = { word, input, inputs, modes, choices, initial };

async function highlightFor(call: Call<typeof OPTIONS>, model: Model): Promise<Highlight | undefined> {
  const { options } = call;
  if (options.word === undefined && options.inputs === undefined) {
    const given = (["input", "modes", "choices", "initial"] as const).find((name) => options[name] !== undefined);
    if (!given) return undefined;
    const message = `${option(given)} belongs to a run, and there is none to highlight`;
    throw new OptionError(message, `give ${option("word", "W")}`);
  }
  const machine = compile(model);
  if (machine.starts.length === 0) {
    call.note("there is no initial mode, and so no run to highlight");
    return undefined;
  }
  const script = await scriptOf(call, machine);
  const planner = machine.planning && (await (await import("../control/create")).createPlanner(machine, call.budget()));
  const highlight = (await import("../diagram/highlight")).highlightOf(machine, script, planner);
  const { branchedAt, blockedAt, reason } = highlight;
  if (branchedAt !== undefined) {
    const message = `several steps are possible at step ${branchedAt}; the drawing shows the first`;
    call.note(message, `pick a run with ${option("modes")} or ${option("choices")}`);
  }
  const set = script.starts?.some(({ isOneOfMany }) => isOneOfMany) ? MANY_STARTS : whyHasIntervals(model);
  if (set) call.note(`${set}; the drawing shows one run`, "simulate shows the values of that run");
  if (blockedAt !== undefined) call.note(`blocked at step ${blockedAt}: ${reason}`);
  return highlight;
}

export async function exactDraw(given: ModelArgument, options?: DrawOptions): Promise<Picture> {
  const call = new Call(options, OPTIONS);
  const model = call.model(given);
  return modelPicture(model, await highlightFor(call, model));
}

/** The nodes and arrows of a model's diagram, with their labels. */
export async function draw(model: ModelInput, options?: DrawOptions): Promise<Drawing> {
  const drawing = drawingOf(await exactDraw(model, options));
  return plain({ ...drawing, nodes: [...drawing.nodes], edges: [...drawing.edges] });
}
