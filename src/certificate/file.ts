export interface CertificateFile {
  /** Without a folder. */
  readonly name: string;
  readonly text: string;
}

/** Each file begins with this, which tells it from a user's own. */
export const SIGNATURE = "; A certificate by maha: ";
