import { fstatSync, writeSync } from "node:fs";
import { fileProblem, readAll, whenReady } from "./files";
import { ClosedPipe, type Io } from "./io";
import { run } from "./program";
import { tuneFor, tuneForSearch } from "./tuning";

const DESCRIPTORS = { input: 0, output: 1, error: 2 } as const;

/** Writes without Node's streams, which would queue a long result in memory while a computation blocks them. */
function writeAll(descriptor: number, text: string): void {
  const bytes = Buffer.from(text);
  for (let done = 0; done < bytes.length; ) done += whenReady(() => writeSync(descriptor, bytes, done));
}

const io: Io = {
  readInput: (most) => readAll(DESCRIPTORS.input, most),
  writeOutput(text) {
    try {
      writeAll(DESCRIPTORS.output, text);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      throw code === "EPIPE" || code === "ECONNRESET"
        ? new ClosedPipe()
        : fileProblem("write", "standard output", error);
    }
  },
  writeError(text) {
    try {
      writeAll(DESCRIPTORS.error, text);
    } catch {
      // There is nowhere left to say so.
    }
  },
  isTerminal(stream) {
    // Loading `node:tty` costs a millisecond, which a pipe or a file need not pay.
    if (!fstatSync(DESCRIPTORS[stream]).isCharacterDevice()) return false;
    return (require("node:tty") as typeof import("node:tty")).isatty(DESCRIPTORS[stream]);
  },
  expect: tuneFor,
  expectSearch: tuneForSearch,
  env: process.env,
};

/** Runs one command line on this process's streams, and gives its exit code. */
export const main = (args: readonly string[]): Promise<number> => run(args, io);
