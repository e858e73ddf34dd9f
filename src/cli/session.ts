import { statSync } from "node:fs";
import { LIMITS, type Message, printable, respellOptions, Source, UserError, type Write } from "../api/basics";
import type { CommonOptions } from "../api/call";
import { renderMessage } from "../render/diagnostics";
import { renderProgress } from "../render/progress";
import { PLAIN, type Style, terminalStyle } from "../render/style";
import { formatByEnding } from "./endings";
import { fileProblem, readFile, refuseIfAmong, tooLarge } from "./files";
import { EXIT, type Io } from "./io";
import { assignments, flagOf, type ModelOptions } from "./options";

const MOST_MESSAGES_OF_A_FILE = 100;
const CHUNK = 1 << 16;
const QUIET_SECONDS = 0.5;
const CLEAR_LINE = "\r\u001b[K";
const STANDARD_OUTPUT: readonly (string | undefined)[] = ["-", "/dev/stdout"];
export const STANDARD_INPUT = "<stdin>";

/** Only a plain file is opened on a model's word, since a pipe or a device might never end. */
function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

export interface Destination {
  /** A path; absent or `-` for standard output. */
  readonly output?: string;
  /** Of what is written. */
  readonly format?: string;
  readonly overwrite?: boolean;
  /** Whether the result is a model file, which may take the place of the one that it came from. */
  readonly isModel?: boolean;
  /** Its time-out covers the writing too. Standard output then gets nothing until the result is whole. */
  readonly budget?: { checkClock(): void };
  /** A second file, which appears only together with the result. */
  readonly beside?: { readonly path: string; readonly text: string };
}

/** One run of one command: its files, streams and exit code. */
export class Session {
  exitCode: number = EXIT.done;
  #inputTaken = false;
  readonly #filesRead: string[] = [];
  #showsProgress = false;
  #flush = () => {};
  /** The file that the latest messages were about, and how many there were. */
  #reported: { readonly file?: string; count: number } = { count: 0 };

  constructor(readonly io: Io) {}

  /** The file at `path`; standard input for `-` or none. */
  source(path: string | undefined): Source {
    const name = path === undefined || path === "-" ? STANDARD_INPUT : path;
    const bytes = name === path ? readFile(name) : this.#takeInput(path);
    if (bytes.length > LIMITS.fileBytes) throw tooLarge(name);
    this.io.expect?.(bytes);
    if (name === path) this.#filesRead.push(path);
    return new Source(name, bytes);
  }

  /** Refuses to wait for a model that nobody said they would type. */
  expectPipe(): void {
    if (this.io.isTerminal("input")) throw new UserError("a model is missing", "name a file, or pipe a model in");
  }

  /** Hands `produce` the way to the result's place, and the style that suits it. A file is kept only if it returns. */
  async output(destination: Destination, produce: (write: Write, style: Style) => unknown): Promise<void> {
    const path = STANDARD_OUTPUT.includes(destination.output) ? undefined : destination.output;
    const { beside, overwrite, budget } = destination;
    if (path !== undefined) this.#checkTarget(path, destination);
    if (beside) refuseIfAmong(beside.path, this.#filesRead);
    const WholeFile = path === undefined && !beside ? undefined : (await import("./whole-file")).WholeFile;
    const file = WholeFile && path !== undefined ? new WholeFile(path, overwrite) : undefined;
    const second = WholeFile && beside && new WholeFile(beside.path, overwrite);
    const held: Buffer[] = [];
    let pending = "";
    const flush = () => {
      const text = pending;
      pending = "";
      if (!text) return;
      this.#clearProgress();
      if (text.length >= CHUNK) budget?.checkClock();
      if (file) file.write(text);
      else if (budget) held.push(Buffer.from(text));
      else this.io.writeOutput(text);
    };
    const write: Write = (text) => {
      pending += text;
      if (pending.length >= CHUNK) flush();
    };
    const outer = this.#flush;
    if (!file) this.#flush = flush;
    try {
      await produce(write, file ? PLAIN : this.#style("output"));
      flush();
      for (const chunk of held) this.io.writeOutput(chunk.toString());
      if (beside) second?.write(beside.text);
      await WholeFile?.commit([file, second].filter((each) => each !== undefined));
    } finally {
      this.#flush = outer;
      second?.close();
      if (file) file.close();
      else flush();
    }
  }

  /** A remark on standard error. */
  say(severity: Message["severity"], message: string, hint?: string): void {
    this.report({ severity, message, hint });
  }

  /** A message of the library on standard error, with its options spelt as flags. */
  report(said: Message): void {
    if (said.file !== this.#reported.file) this.#closeReport(said.file);
    if (said.file !== undefined && ++this.#reported.count > MOST_MESSAGES_OF_A_FILE) return;
    const [message, hint] = [said.message, said.hint ?? ""].map((text) => respellOptions(text, flagOf));
    this.#writeError(renderMessage({ ...said, message, hint }, this.#style("error")));
  }

  /**
   * A command's flags as the options of its library function, with the way to standard error for warnings and
   * progress. Flags that are the command's own business, beyond `--format` and `-o`, must be taken out first.
   */
  libraryOptions<Flags extends ModelOptions>(
    flags: Flags,
  ): Omit<Flags, keyof ModelOptions | "format" | "output"> & CommonOptions {
    const { format: _, output: __, set, buffer, symbols, timetable, ...rest } = flags as Flags & Destination;
    return {
      ...rest,
      set: set && assignments("--set", set),
      buffer: buffer && assignments("--buffer", buffer),
      symbols: symbols?.map((path) => this.source(path)),
      timetable: timetable === undefined ? undefined : this.source(timetable),
      openFile: (path: string) => (isFile(path) ? this.source(path === "-" ? "./-" : path) : undefined),
      onWarning: (message: Message) => this.report(message),
      onProgress: this.#progress(flags.timeout),
    } as never;
  }

  /** Leaves the terminal clean. */
  end(): void {
    this.#closeReport();
    this.#clearProgress();
  }

  /** Shows progress on a terminal. */
  #progress(timeout: number): CommonOptions["onProgress"] {
    return (progress) => {
      this.io.expectSearch?.();
      if (progress.seconds < QUIET_SECONDS || !this.io.isTerminal("error")) return;
      this.io.writeError(CLEAR_LINE + renderProgress(progress, timeout));
      this.#showsProgress = true;
    };
  }

  #closeReport(nextFile?: string): void {
    const { file, count } = this.#reported;
    this.#reported = { file: nextFile, count: 0 };
    if (file === undefined || count <= MOST_MESSAGES_OF_A_FILE) return;
    this.#writeError(`${printable(file)}: and ${count - MOST_MESSAGES_OF_A_FILE} more\n`);
  }

  #checkTarget(path: string, { isModel, format }: Destination): void {
    if (!isModel) refuseIfAmong(path, this.#filesRead);
    if (!format || (formatByEnding(path) ?? format) === format) return;
    this.say("warning", `${printable(path)} is written in the format ${format}, which is not what its ending says`);
  }

  #takeInput(path: string | undefined): Buffer {
    if (this.#inputTaken) throw new UserError("standard input can be read only once", "give the other file by name");
    if (path === undefined) this.expectPipe();
    this.#inputTaken = true;
    try {
      return this.io.readInput(LIMITS.fileBytes);
    } catch (error) {
      throw fileProblem("read", "standard input", error);
    }
  }

  #style(stream: "output" | "error"): Style {
    const { env } = this.io;
    return this.io.isTerminal(stream) && !env.NO_COLOR && env.TERM !== "dumb" ? terminalStyle() : PLAIN;
  }

  #writeError(text: string): void {
    this.#flush();
    this.#clearProgress();
    this.io.writeError(text);
  }

  #clearProgress(): void {
    if (this.#showsProgress) this.io.writeError(CLEAR_LINE);
    this.#showsProgress = false;
  }
}
