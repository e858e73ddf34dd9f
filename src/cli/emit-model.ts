import { writeNative } from "../formats/write/native";
import type { Model } from "../model/model";
import { withoutParameters } from "../model/parameters";
import { listed } from "../util/text";
import type { ModelFormat, OutputOptions } from "./options";
import type { Session } from "./session";

/** Lags and horizons are written as numbers, so the parameters behind them must not stay open to `--set`. */
function withFixedSteps(session: Session, model: Model): Model {
  const names = model.parameters.filter(({ countsSteps }) => countsSteps).map(({ name }) => name);
  if (names.length > 0) {
    const [values, them] = names.length === 1 ? ["value", "it"] : ["values", "them"];
    session.say(
      "note",
      `the result holds only for the present ${values} of ${listed(names)}, because a lag or a horizon depends on ${them}`,
      "for other values, give --set to this command",
    );
  }
  return withoutParameters(model, names);
}

/** Writes a model that is a command's result: as a model file, or as a drawing. */
export async function emitModel(session: Session, model: Model, options: OutputOptions<ModelFormat>): Promise<void> {
  const { format } = options;
  if (format === "dot" || format === "svg") {
    const [{ emitPicture }, { modelPicture }] = await Promise.all([
      import("./emit-picture"),
      import("../diagram/model"),
    ]);
    return emitPicture(session, modelPicture(model), options);
  }
  const written = withFixedSteps(session, model);
  await session.output({ ...options, isModel: true }, (write) => writeNative(written, format, write));
}
