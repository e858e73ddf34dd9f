/** The option `certificate`, which `checkEquiv`, `verify` and `analyze` share. */

import type { CertificateFile } from "../certificate/file";

export { type CertificateFile, SIGNATURE } from "../certificate/file";

/** Whether a verdict has a certificate. */
export interface CertificateResult {
  /** The names of its files; none if there is a `reason`. */
  readonly files: readonly string[];
  /** What it rests on, which may differ from the method of the verdict. */
  readonly method?: string;
  /** Why there is none. */
  readonly reason?: string;
}

export interface CertificateOption {
  /** Asks for the proof of a `holds` in SMT-LIB, and is called with each of its files. */
  readonly certificate?: (file: CertificateFile) => void;
}
