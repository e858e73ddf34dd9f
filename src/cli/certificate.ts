import { Option } from "commander";
import type { CertificateOption } from "../api/certificate";
import { type Certifiers, certifiersFor } from "../api/load-certifiers";
import { fileToWrite } from "./options";
import type { Session } from "./session";

export interface CertificateFlag {
  readonly certificate?: string;
}

export const certificateOption = (what: string): Option =>
  new Option("--certificate <dir>", `write the proof ${what} as SMT-LIB files, for any solver to check`).argParser(
    fileToWrite,
  );

/** Runs `command`, and fills the folder of `--certificate` with the files that it gives. */
export async function withCertificate<T>(
  { certificate: path }: CertificateFlag,
  session: Session,
  command: (option: { certificate: CertificateOption["certificate"] }, certifiers?: Certifiers) => T,
): Promise<T> {
  const folder = path === undefined ? undefined : new (await import("./certificate-folder")).CertificateFolder(path);
  const option = { certificate: folder?.receive };
  const result = command(option, await certifiersFor(option));
  await folder?.commit(session);
  return result;
}
