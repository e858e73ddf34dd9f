import * as fs from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { fileProblem, IS_WINDOWS, namesStream, systemPath } from "./files";

const MOST_IN_MEMORY = 8 * 2 ** 20;
/** Windows has Ctrl-Break as well, and can send itself only the first two. */
const SIGNALS: readonly NodeJS.Signals[] = [
  "SIGINT",
  "SIGTERM",
  "SIGHUP",
  ...(IS_WINDOWS ? ["SIGBREAK" as const] : []),
];

/**
 * A file that appears whole or not at all. A computation blocks the event loop, so no handler could clean up after
 * Ctrl-C; the text therefore waits where a killed process leaves nothing behind: in memory, or when it is long in
 * a file that has no name.
 */
export class WholeFile {
  readonly #path: string;
  /** Where the text goes, past any links; undefined for a device, a pipe or a stream, to which it is added. */
  readonly #target: string | undefined;
  readonly #mode: number | undefined;
  #pending: Buffer[] = [];
  #pendingBytes = 0;
  #spool: number | undefined;
  #draft: string | undefined;

  /** Fails now, before any work is done, if the file could not be written. */
  constructor(
    path: string,
    readonly overwrite = true,
  ) {
    this.#path = systemPath(path);
    if (this.#path !== path) return;
    const existing = this.#guarded(() => fs.statSync(path, { throwIfNoEntry: false }));
    if (existing?.isDirectory()) throw this.#refusal("EISDIR");
    if (existing && !overwrite) throw this.#refusal("EEXIST");
    if (existing && (!existing.isFile() || namesStream(path))) return;
    this.#mode = existing?.mode;
    const target = this.#guarded(() => pastLinks(path));
    this.#guarded(() => {
      fs.accessSync(dirname(target), fs.constants.W_OK);
      if (existing) fs.accessSync(target, fs.constants.W_OK);
    });
    this.#target = target;
  }

  write(text: string): void {
    const bytes = Buffer.from(text);
    this.#pending.push(bytes);
    this.#pendingBytes += bytes.length;
    if (this.#pendingBytes > MOST_IN_MEMORY) this.#guarded(() => this.#drainTo(this.#openSpool()));
  }

  /** Puts the files in their places, once all are written. A signal that arrives meanwhile takes effect afterwards. */
  static async commit(files: readonly WholeFile[]): Promise<void> {
    for (const file of files) if (file.#target === undefined) file.#guarded(() => file.#drainTo(file.#openSpool()));
    const replaced = files.filter((file) => file.#target !== undefined);
    if (replaced.length === 0) return;
    let received: NodeJS.Signals | undefined;
    const defer = (signal: NodeJS.Signals) => {
      received = signal;
    };
    for (const signal of SIGNALS) process.on(signal, defer);
    try {
      for (const file of replaced) file.#guarded(() => file.#writeDraft(file.#target as string));
      for (const file of replaced) file.#guarded(() => fs.renameSync(file.#draft as string, file.#target as string));
    } finally {
      for (const file of replaced) if (file.#draft) fs.rmSync(file.#draft, { force: true });
      await new Promise((done) => setTimeout(done));
      for (const signal of SIGNALS) process.off(signal, defer);
      if (received) process.kill(process.pid, IS_WINDOWS ? "SIGINT" : received);
    }
  }

  close(): void {
    if (this.#spool !== undefined) fs.closeSync(this.#spool);
    this.#spool = undefined;
  }

  #writeDraft(target: string): void {
    const descriptor = fs.openSync(draftName(target), "wx");
    this.#draft = draftName(target);
    try {
      if (this.#mode !== undefined) fs.fchmodSync(descriptor, this.#mode);
      if (this.#spool !== undefined) copy(this.#spool, descriptor);
      this.#drainTo(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
    if (!this.overwrite && fs.existsSync(target)) throw this.#refusal("EEXIST");
  }

  #openSpool(): number {
    if (this.#spool !== undefined) return this.#spool;
    // On Windows the name stays taken until the file is closed, so it must not be the draft's.
    const name = this.#target && `${draftName(this.#target)}.spool`;
    this.#spool = name ? fs.openSync(name, "wx+") : fs.openSync(this.#path, "a");
    if (name) fs.unlinkSync(name);
    return this.#spool;
  }

  #drainTo(descriptor: number): void {
    for (const bytes of this.#pending) fs.writeFileSync(descriptor, bytes);
    this.#pending = [];
    this.#pendingBytes = 0;
  }

  #refusal(code: string): unknown {
    return fileProblem("write", this.#path, { code, syscall: "open" });
  }

  #guarded<T>(action: () => T): T {
    try {
      return action();
    } catch (error) {
      throw fileProblem("write", this.#path, error);
    }
  }
}

/** Where `path` leads, even if there is no file yet. Its links must not form a circle. */
function pastLinks(path: string): string {
  if (fs.existsSync(path)) return fs.realpathSync(path);
  if (!fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
  return pastLinks(resolve(fs.realpathSync(dirname(path)), fs.readlinkSync(path)));
}

const draftName = (target: string) => join(dirname(target), `.${basename(target).slice(-40)}.${process.pid}.tmp`);

function copy(from: number, to: number): void {
  const buffer = Buffer.allocUnsafe(2 ** 20);
  for (let position = 0; ; ) {
    const count = fs.readSync(from, buffer, 0, buffer.length, position);
    if (count === 0) return;
    fs.writeFileSync(to, buffer.subarray(0, count));
    position += count;
  }
}
