/** For the commands that do not go through the library yet. */
import { Call } from "../api/call";
import type { Model } from "../model/model";
import { type ModelOptions, assignments as pairsOf } from "./options";
import type { Session } from "./session";

export { refusePlanning } from "../api/call";

export const assignments = (...args: Parameters<typeof pairsOf>) => new Map(Object.entries(pairsOf(...args)));

export async function loadModels(
  session: Session,
  paths: readonly (string | undefined)[],
  { set, round, openLoop, from, symbols, timeout }: ModelOptions,
): Promise<Model[]> {
  const call = new Call(session.libraryOptions({ set, round, openLoop, from, symbols, timeout }));
  return call.models(...paths.map((path) => () => session.source(path)));
}

export const loadModel = async (session: Session, path: string | undefined, options: ModelOptions): Promise<Model> =>
  (await loadModels(session, [path], options))[0];
