import { existsSync } from "node:fs";
import { OptionError, quoted } from "../api/basics";
import type { ScriptOptions } from "../api/run/script";
import { assignments, type ModelOptions } from "./options";
import type { Session } from "./session";

type Converted = "wordFile" | "input" | "inputs" | "reset";

/** The flags that say what a run is given, where they differ from the library's options. */
export interface ScriptFlags extends Omit<ScriptOptions, Converted> {
  readonly wordFile?: string;
  readonly input?: readonly string[];
  readonly inputs?: string;
  readonly reset?: readonly string[];
}

/** `session.libraryOptions` for a command that follows a run: files are read, and `NAME=VALUES` is taken apart. */
export function withScript<Flags extends ScriptFlags & ModelOptions>(session: Session, flags: Flags) {
  const { wordFile, input, inputs, reset } = flags;
  const options: Omit<ReturnType<typeof session.libraryOptions<Flags>>, Converted> = session.libraryOptions(flags);
  if (inputs !== undefined && /^\w+=/.test(inputs) && !existsSync(inputs)) {
    throw new OptionError(`--inputs needs a CSV file, not ${quoted(inputs)}`, "values go after --input");
  }
  // The library takes a `Source` for a file's content, and then names the file in its messages.
  const read = (path?: string) => (path === undefined ? undefined : (session.source(path) as unknown as Uint8Array));
  return {
    ...options,
    wordFile: read(wordFile),
    input: input && assignments("--input", input, "write u=0,2,4; a CSV file goes after --inputs"),
    inputs: read(inputs),
    reset: reset && assignments("--reset", reset, "write x=4, or a value for each step, as in x=eps,4,9"),
  };
}
