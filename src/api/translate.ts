import { isSystem } from "../model/model";
import { routeNamed, translate as translateModel } from "../transform/translate/routes";
import { option } from "../util/errors";
import { listed } from "../util/text";
import { Call, type CommonOptions } from "./call";
import type { ModelDocument } from "./document";
import type { ModelArgument, ModelInput } from "./model";
import { ModelResult } from "./model-result";

export type Route = "mpa2smpl" | "smpl2maha" | "mpa2maha" | "maha2smpl" | "smpl2mpa" | "maha2mpa";

export function exactTranslate(name: string, given: ModelArgument, options?: CommonOptions): ModelResult {
  const call = new Call(options);
  const route = routeNamed(String(name));
  const source = call.model(given);
  const { model, dropped } = translateModel(source, route, call.budget());
  const lost = isSystem(source) && !isSystem(model) ? [...(source.require ?? []), ...(source.assume ?? [])] : [];
  if (lost.length > 0) {
    const names = listed(lost.map(({ name }) => name));
    call.warn(`an automaton cannot hold requirements or assumptions, so the result is without ${names}`);
  }
  if (dropped) {
    const values = `${dropped.names.length === 1 ? "value" : "values"} of ${listed(dropped.names)}`;
    call.note(
      `the automaton holds only for the present ${values}, because ${dropped.reason}`,
      `${option("set")} will not work on it; for other values, give ${option("set")} to translate`,
    );
  }
  return new ModelResult(model, call);
}

/** Turns a model into one of another kind that behaves the same. */
export const translate = async (route: Route, model: ModelInput, options?: CommonOptions): Promise<ModelDocument> =>
  exactTranslate(route, model, options).document();
