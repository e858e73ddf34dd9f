import type { Budget } from "../budget/budget";
import { LimitError } from "../util/errors";
import { grouped, LIMITS } from "../util/limits";
import type { CertificateFile } from "./file";
import { type Argument, filesOf } from "./induction";

/** The files of a proof with the name of what it rests on; or why there are none. */
export type Certificate =
  { readonly method: string; readonly files: readonly CertificateFile[] } | { readonly reason: string };

/** The shares of work with which the ways to a certificate are tried, in turn. */
const SHARES = [1e6, 1e7, 1e8];

/** Looks for a proof within a share of work, and gives the way to write it down. */
export type Source = (share: Budget) => (() => Certificate) | undefined;

export function certificateOf<S>(method: string, argument: Argument<S>, budget: Budget): Certificate {
  const files = budget.within(LIMITS.certificateBytes, (share) => filesOf(argument, share));
  return files
    ? { method, files }
    : { reason: `it would be longer than ${grouped(LIMITS.certificateBytes)} characters` };
}

/** The first certificate that `sources` lead to, as they get more and more work. Undefined if none finds a proof. */
export function firstOf(sources: readonly Source[], budget: Budget): Certificate | undefined {
  const open = new Set(sources);
  let certificate: Certificate | undefined;
  for (const work of SHARES) {
    for (const source of open) {
      const write = budget.within(work, source);
      if (!write) continue;
      certificate = write();
      if ("files" in certificate) return certificate;
      open.delete(source);
    }
  }
  return certificate;
}

/** The verdict stands by now, so a limit only means that there is no certificate. */
export function withinLimits(budget: Budget, certify: () => Certificate): Certificate {
  budget.task = "writing the certificate";
  try {
    return certify();
  } catch (error) {
    if (error instanceof LimitError) return { reason: error.message };
    throw error;
  }
}

/** One certificate for all of `claims`, or the reason why the first that has none has none. */
export function allOf<T>(claims: readonly T[], certify: (claim: T, position: number) => Certificate): Certificate {
  const [methods, files] = [new Set<string>(), [] as CertificateFile[]];
  for (const [position, claim] of claims.entries()) {
    const part = certify(claim, position);
    if ("reason" in part) return part;
    methods.add(part.method);
    for (const file of part.files) files.push(file);
  }
  return { method: [...methods].join("; "), files };
}
