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

/** A proof that has only to be written down. */
export interface Draft {
  readonly method: string;
  write(budget: Budget): CertificateFile[];
}

/** Looks for a proof within a share of work. */
export type Source = (share: Budget) => Draft | undefined;

export const draftOf = <S>(method: string, argument: Argument<S>): Draft => ({
  method,
  write: (budget) => filesOf(argument, budget),
});

/** The first certificate that `sources` lead to, as they get more and more work. `failure` is the reason if none finds a proof. */
export function firstOf(sources: readonly Source[], failure: string, budget: Budget): Certificate {
  const open = new Set(sources);
  let reason = failure;
  for (const work of SHARES) {
    for (const source of open) {
      const draft = budget.within(work, source);
      if (!draft) continue;
      const files = budget.within(LIMITS.certificateCharacters, draft.write);
      if (files) return { method: draft.method, files };
      reason = `it would be longer than ${grouped(LIMITS.certificateCharacters)} characters`;
      open.delete(source);
    }
  }
  return { reason };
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
