import { writeNative } from "../formats/write/native";
import type { Model } from "../model/model";
import type { ModelFormat, OutputOptions } from "./options";
import type { Session } from "./session";

/** Writes a model that is a command's result: as a model file, or as a drawing. */
export async function emitModel(session: Session, model: Model, options: OutputOptions<ModelFormat>): Promise<void> {
  const { format } = options;
  if (format === "dot" || format === "svg") {
    const [{ emitPicture }, { modelPicture }] = await Promise.all([
      import("./emit-picture"),
      import("../render/graph/model"),
    ]);
    return emitPicture(session, modelPicture(model), options);
  }
  await session.output(options, (write) => writeNative(model, format, write));
}
