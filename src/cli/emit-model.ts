import type { ModelResult } from "../api/model-result";
import type { ModelFormat, OutputOptions } from "./options";
import type { Session } from "./session";

/** Writes a model that is a command's result: as a model file, or as a drawing. */
export async function emitModelResult(
  session: Session,
  result: ModelResult,
  flags: OutputOptions<ModelFormat>,
): Promise<void> {
  const { format } = flags;
  if (format === "dot" || format === "svg") {
    return (await import("./emit-picture")).emitPicture(session, await result.picture(), flags);
  }
  await session.output({ ...flags, isModel: true }, (write) => result.write(format, write));
}
