import { closeSync, fstatSync, openSync, readSync, realpathSync, statSync } from "node:fs";
import { LIMITS, printable, UserError } from "../api/basics";

export const IS_WINDOWS = process.platform === "win32";

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "no such file or folder",
  ENOTDIR: "a part of the path is not a folder",
  EISDIR: "it is a folder",
  EACCES: "permission denied",
  EPERM: IS_WINDOWS ? "permission denied, or another program has it open" : "permission denied",
  EBUSY: "another program has it open",
  EROFS: "the file system is read-only",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file would be larger than the system allows",
  EEXIST: "it already exists",
  ENAMETOOLONG: "the name is too long",
  ELOOP: "its links form a circle",
};

/** Names for a stream that the shell has opened, such as `/dev/stdout` or what `<(…)` stands for. */
export const namesStream = (path: string): boolean => /^\/(dev\/std(in|out|err)|(dev|proc\/self)\/fd\/\d+)$/.test(path);

/** Where `path` is meant to lead. Node would make an ordinary file for the `NUL` of Windows, which is a device. */
export const systemPath = (path: string): string => (IS_WINDOWS && /^nul:?$/i.test(path) ? "\\\\.\\nul" : path);

export const codeOf = (error: unknown): string | undefined => (error as NodeJS.ErrnoException).code;

/** The system's refusal as a message; any other error as it is. */
export function fileProblem(action: "read" | "write", path: string, error: unknown): unknown {
  const { code, syscall } = error as NodeJS.ErrnoException;
  if (!code || !syscall) return error;
  return new UserError(`cannot ${action} ${printable(path) || "a file with an empty name"}: ${CAUSES[code] ?? code}`);
}

/** Repeats `call` while a descriptor that another process left non-blocking is not ready. */
export function whenReady<T>(call: () => T): T {
  for (;;) {
    try {
      return call();
    } catch (error) {
      if (codeOf(error) !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}

/** What `call` gives, or 0 if it fails with `code`. */
function zeroOn(code: string, call: () => number): number {
  try {
    return call();
  } catch (error) {
    if (codeOf(error) === code) return 0;
    throw error;
  }
}

/** Reads to the end, or until it has more than `most` bytes. */
export function readAll(descriptor: number, most: number): Buffer {
  // On Windows a console may have no size, and the end of a pipe comes as an error.
  const size = zeroOn("EISDIR", () => fstatSync(descriptor).size);
  let buffer = Buffer.allocUnsafe(Math.min(Math.max(size, 65535), most) + 1);
  let length = 0;
  while (length <= most) {
    if (length === buffer.length) buffer = Buffer.concat([buffer], Math.min(length * 2, most + 1));
    const count = zeroOn("EOF", () =>
      whenReady(() => readSync(descriptor, buffer, length, buffer.length - length, null)),
    );
    if (count === 0) break;
    length += count;
  }
  return buffer.subarray(0, length);
}

export const tooLarge = (name: string): UserError =>
  new UserError(`${printable(name)} is past the limit of ${LIMITS.fileBytes / 2 ** 20} MB for one file`);

export function readFile(path: string): Buffer {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, "r");
    if (fstatSync(descriptor).size > LIMITS.fileBytes) throw tooLarge(path);
    return readAll(descriptor, LIMITS.fileBytes);
  } catch (error) {
    throw fileProblem("read", path, error);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** The same for all names of one ordinary file; undefined for anything else. */
function identityOf(path: string): string | undefined {
  try {
    const stats = statSync(path, { bigint: true });
    if (!stats.isFile()) return undefined;
    // Some network drives give all files the number 0.
    return stats.ino === 0n ? realpathSync.native(path) : `${stats.dev}:${stats.ino}`;
  } catch {
    return undefined;
  }
}

/** Refuses to write to `path` if that is one of the command's `inputs`, under whatever name. */
export function refuseIfAmong(path: string, inputs: readonly string[]): void {
  const identity = identityOf(path);
  if (identity === undefined || !inputs.some((input) => identityOf(input) === identity)) return;
  throw new UserError(`the result would replace ${printable(path)}, which this command reads`, "name another file");
}
