import { readModel } from "../formats/read";
import type { Loaded, ReadOptions } from "../formats/reader";
import { isSystem, type Model } from "../model/model";
import { UserError } from "../util/errors";
import type { Source } from "../util/source";
import { quoted, suggestion } from "../util/text";
import type { ModelOptions } from "./options";
import type { Session } from "./session";

/** The `NAME=VALUE` pairs of a repeated option, such as `--set`. */
export function assignments(flag: string, texts: readonly string[] = [], hint?: string): Map<string, string> {
  const pairs = new Map<string, string>();
  for (const text of texts) {
    const sign = text.indexOf("=");
    const name = text.slice(0, Math.max(sign, 0)).trim();
    if (!name) throw new UserError(`${flag} needs NAME=VALUE, not ${quoted(text)}`, hint);
    if (pairs.has(name)) throw new UserError(`${flag} gives ${quoted(name)} twice`);
    pairs.set(name, text.slice(sign + 1).trim());
  }
  return pairs;
}

export const readOptions = (session: Session, options: ModelOptions): ReadOptions => ({
  set: assignments("--set", options.set),
  round: options.round,
  symbols: options.symbols === undefined ? undefined : session.source(options.symbols),
});

/** Reads one model as the common options ask, and prints nothing. */
export async function readSource(source: Source, reading: ReadOptions, options: ModelOptions): Promise<Loaded> {
  const loaded = await readModel(source, reading, options.from);
  const { model } = loaded;
  return options.openLoop && isSystem(model) ? { ...loaded, model: { ...model, controller: undefined } } : loaded;
}

/** Refuses a `--set` of a parameter that none of `models` has. */
export function checkOverrides({ set }: ReadOptions, models: readonly Pick<Model, "parameters">[]): void {
  const known = [...new Set(models.flatMap((model) => model.parameters.map(({ name }) => name)))];
  for (const name of set?.keys() ?? []) {
    if (known.includes(name)) continue;
    throw new UserError(`--set: there is no parameter ${quoted(name)}`, suggestion(name, known, "parameters"));
  }
}

/** Reads the models of a command, and prints what their readers remarked. */
export async function loadModels(
  session: Session,
  paths: readonly (string | undefined)[],
  options: ModelOptions,
): Promise<Model[]> {
  const reading = readOptions(session, options);
  const models: Model[] = [];
  for (const path of paths) {
    const source = session.source(path);
    const { model, diagnostics } = await readSource(source, reading, options);
    session.report(source, diagnostics);
    models.push(model);
  }
  checkOverrides(reading, models);
  return models;
}

export const loadModel = async (session: Session, path: string | undefined, options: ModelOptions): Promise<Model> =>
  (await loadModels(session, [path], options))[0];

/** For commands that reason about all runs, which they cannot do around a solver. */
export function refusePlanning(model: Model, command: string): void {
  if (!isSystem(model) || !model.controller || model.controller.type === "feedback") return;
  throw new UserError(
    `${command} cannot follow a controller that plans (${model.controller.type})`,
    "add --open-loop to drop the controller",
  );
}
