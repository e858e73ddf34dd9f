import * as fs from "node:fs";
import { dirname, join, resolve } from "node:path";
import { counted, printable, UserError } from "../api/basics";
import { type CertificateFile, SIGNATURE } from "../api/certificate";
import { fileProblem } from "./files";
import type { Session } from "./session";
import { WholeFile } from "./whole-file";

function isCertificate(path: string): boolean {
  if (!path.endsWith(".smt2") || !fs.lstatSync(path).isFile()) return false;
  const [descriptor, start] = [fs.openSync(path, "r"), Buffer.alloc(SIGNATURE.length)];
  try {
    fs.readSync(descriptor, start);
  } finally {
    fs.closeSync(descriptor);
  }
  return start.toString() === SIGNATURE;
}

/** The folder of `--certificate`. It ends up with the files of this proof, and with none of an earlier one. */
export class CertificateFolder {
  readonly #files: CertificateFile[] = [];

  /** Fails now, before any work is done, if the folder could not be written. */
  constructor(readonly path: string) {
    if (path === "-")
      throw new UserError("a certificate is several files, so it cannot go to standard output", "name a folder");
    this.#guarded(() => {
      let nearest = resolve(path);
      while (!fs.existsSync(nearest)) nearest = dirname(nearest);
      if (!fs.statSync(nearest).isDirectory())
        throw new UserError(
          `cannot write a certificate to ${printable(path)}: it needs a folder, and a file is in the way`,
        );
      fs.accessSync(nearest, fs.constants.W_OK);
    });
  }

  readonly receive = (file: CertificateFile): void => void this.#files.push(file);

  async commit(session: Session): Promise<void> {
    const { path } = this;
    const names = new Set(this.#files.map(({ name }) => name));
    const present = this.#guarded(() => (fs.existsSync(path) ? fs.readdirSync(path) : [])).filter((name) =>
      name.endsWith(".smt2"),
    );
    const earlier = new Set(this.#guarded(() => present.filter((name) => isCertificate(join(path, name)))));
    const foreign = present.filter((name) => !earlier.has(name));
    const clash = foreign.find((name) => names.has(name));
    if (clash)
      throw new UserError(
        `${printable(join(path, clash))} is no certificate of maha's, and would be overwritten`,
        "move it, or name another folder",
      );
    this.#guarded(() => fs.mkdirSync(path, { recursive: true }));
    const files = this.#files.map(({ name, text }) => ({ file: new WholeFile(join(path, name)), text }));
    try {
      for (const { file, text } of files) file.write(text);
      await WholeFile.commit(files.map(({ file }) => file));
    } finally {
      for (const { file } of files) file.close();
    }
    const stale = [...earlier].filter((name) => !names.has(name));
    for (const name of stale) this.#guarded(() => fs.rmSync(join(path, name)));
    if (names.size > 0) session.say("note", `the certificate is ${counted(names.size, "file")} in ${printable(path)}`);
    else if (stale.length > 0) session.say("note", `an earlier certificate was removed from ${printable(path)}`);
    if (foreign.length > 0)
      session.say(
        "warning",
        `${printable(path)} also has ${counted(foreign.length, "other .smt2 file")}, which the proof does not use`,
      );
  }

  #guarded<T>(action: () => T): T {
    try {
      return action();
    } catch (error) {
      throw fileProblem("write", this.path, error);
    }
  }
}
