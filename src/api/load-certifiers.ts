import type { CertificateOption } from "./certificate";

export type Certifiers = typeof import("./certifiers");

/** The code that writes certificates, if `options` ask for one. */
export const certifiersFor = async (options: CertificateOption | undefined): Promise<Certifiers | undefined> =>
  options?.certificate ? import("./certifiers") : undefined;
