import maha from "../../schemas/maha.schema.json";
import model from "../../schemas/model.schema.json";
import mpa from "../../schemas/mpa.schema.json";
import nfa from "../../schemas/nfa.schema.json";
import smpl from "../../schemas/smpl.schema.json";
import { KINDS, type Kind } from "../model/model";
import { nameAmong } from "./checks";

export { KINDS, type Kind };

/** The JSON schema of model files of one kind, or of any. */
export async function schema(kind?: Kind): Promise<Record<string, unknown>> {
  return structuredClone(kind === undefined ? model : { mpa, nfa, smpl, maha }[nameAmong(kind, KINDS, "kind")]);
}
