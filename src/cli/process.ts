import { fstatSync, statSync, writeSync } from "node:fs";
import { codeOf, fileProblem, IS_WINDOWS, readAll, whenReady } from "./files";
import { ClosedPipe, type Io } from "./io";
import { run } from "./program";
import { tuneFor, tuneForSearch } from "./tuning";

const DESCRIPTORS = { input: 0, output: 1, error: 2 } as const;
/** Windows reports a pipe whose reader is gone as EOF. */
const CLOSED_PIPE: readonly unknown[] = ["EPIPE", "ECONNRESET", "EOF"];

function isTerminal(stream: keyof typeof DESCRIPTORS): boolean {
  // Loading `node:tty` costs milliseconds, which a pipe, a file or /dev/null need not pay.
  // Windows has no `fstat` for a console.
  const stats = IS_WINDOWS ? undefined : fstatSync(DESCRIPTORS[stream]);
  if (stats && (!stats.isCharacterDevice() || stats.rdev === statSync("/dev/null", { throwIfNoEntry: false })?.rdev))
    return false;
  return (require("node:tty") as typeof import("node:tty")).isatty(DESCRIPTORS[stream]);
}

/**
 * Writes without Node's streams, which would queue a long result in memory while a computation blocks them. A
 * console of Windows is the exception: it takes raw bytes in its code page, and only the stream gives it Unicode.
 */
function writeAll(stream: "output" | "error", text: string): void {
  if (IS_WINDOWS && isTerminal(stream)) {
    (stream === "output" ? process.stdout : process.stderr).write(text);
    return;
  }
  const bytes = Buffer.from(text);
  for (let done = 0; done < bytes.length; ) done += whenReady(() => writeSync(DESCRIPTORS[stream], bytes, done));
}

const io: Io = {
  readInput: (most) => readAll(DESCRIPTORS.input, most),
  writeOutput(text) {
    try {
      writeAll("output", text);
    } catch (error) {
      throw CLOSED_PIPE.includes(codeOf(error)) ? new ClosedPipe() : fileProblem("write", "standard output", error);
    }
  },
  writeError(text) {
    try {
      writeAll("error", text);
    } catch {
      // There is nowhere left to say so.
    }
  },
  isTerminal,
  expect: tuneFor,
  expectSearch: tuneForSearch,
  env: process.env,
};

/** Runs one command line on this process's streams, and gives its exit code. */
export const main = (args: readonly string[]): Promise<number> => run(args, io);
