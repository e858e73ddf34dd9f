import { TEMPLATES } from "../formats/native/templates";
import { Call } from "./call";
import { nameAmong } from "./checks";
import type { ModelDocument } from "./document";
import { ModelResult } from "./model-result";

export type TemplateName = keyof typeof TEMPLATES;
export const TEMPLATE_NAMES = Object.keys(TEMPLATES) as TemplateName[];

/** The template as YAML, with its comments. */
export const templateText = (kind: TemplateName): string => TEMPLATES[nameAmong(kind, TEMPLATE_NAMES, "kind")];

export function exactInit(kind: TemplateName): ModelResult {
  const call = new Call({});
  return new ModelResult(call.model(templateText(kind)), call);
}

/** A small model to start from. */
export const init = async (kind: TemplateName): Promise<ModelDocument> => exactInit(kind).document();
