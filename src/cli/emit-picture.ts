import type { Picture } from "../api/draw";
import { writeDot } from "../render/graph/dot";
import { renderSvg } from "../render/graph/svg";
import type { ModelOptions, OutputOptions } from "./options";
import type { Session } from "./session";

/** Writes a picture that is a command's result: as SVG if that is the format, else as DOT. */
export async function emitPicture(
  session: Session,
  picture: Picture,
  options: OutputOptions & Partial<Pick<ModelOptions, "timeout">>,
): Promise<void> {
  await session.output(options, async (write) => {
    if (options.format === "svg") write(await renderSvg(picture, options.timeout ?? Infinity));
    else writeDot(picture, write);
  });
}
