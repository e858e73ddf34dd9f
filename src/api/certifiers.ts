/** The certificates of the three commands. It is loaded only when one is asked for. */

import type { Budget } from "../budget/budget";
import type { Certificate } from "../certificate/certificate";
import { certifyComparison } from "../certificate/equivalence/certify";
import { certifyGate } from "../certificate/gate/certify";
import { slug } from "../certificate/induction";
import { certifyRequirement } from "../certificate/verify/certify";
import type { Verdict } from "../equivalence/portfolio";
import { parseExpression } from "../expression/parse";
import { compile } from "../machine/compile";
import type { Model, Requirement } from "../model/model";
import type { Value } from "../numbers/value";
import type { Request } from "../performance/analyze";
import { settingsOf } from "../performance/inputs/settings";
import type { Finding } from "../verify/verify";
import type { AnalyzeCall } from "./analyze/request";
import type { Analysis } from "./analyze/result";
import type { Call } from "./call";
import type { CertificateOption, CertificateResult } from "./certificate";

type Caller = Pick<Call, "warn"> & { readonly options: CertificateOption };

const ONLY_FOR_HOLDS: CertificateResult = { files: [], reason: "only the verdict holds has one" };

/** Hands over the files of `certificate`, or warns that `subject` has none. */
function delivered(call: Caller, certificate: Certificate, subject = "this proof"): CertificateResult {
  if ("reason" in certificate) {
    call.warn(`there is no certificate for ${subject}: ${certificate.reason}`, "the verdict stands without it");
    return { files: [], reason: certificate.reason };
  }
  for (const file of certificate.files) call.options.certificate?.(file);
  return { files: certificate.files.map(({ name }) => name), method: certificate.method };
}

export function ofComparison(call: Caller, verdict: Verdict, budget: Budget): CertificateResult {
  if (!("proofs" in verdict)) return ONLY_FOR_HOLDS;
  const isBounded = verdict.kind === "holds-up-to" && !verdict.forAllLengths;
  return delivered(
    call,
    isBounded ? { reason: "a search up to a length has none" } : certifyComparison(verdict.proofs, budget),
  );
}

/** `place` counts the model, if there are several, and then the requirement. */
export function ofRequirement(
  call: Caller,
  { requirement, place, title }: { requirement: Requirement; place: readonly number[]; title: string },
  finding: Finding,
  budget: Budget,
): CertificateResult {
  if (finding.verdict !== "holds") return ONLY_FOR_HOLDS;
  const name = `${place.map((position) => position + 1).join(".")}-${slug(requirement.name)}`;
  return delivered(call, certifyRequirement(requirement, finding.problem, finding.proof, name, budget), title);
}

export function ofGate(
  call: AnalyzeCall,
  model: Model,
  request: Request,
  { atMost, worst }: Analysis<Value>,
  budget: Budget,
): CertificateResult {
  const { input = [], round, atMost: text } = call.options;
  if (atMost?.verdict !== "holds" || !request.atMost || text === undefined) return ONLY_FOR_HOLDS;
  if (request.mix) return delivered(call, { reason: "a search of the orders of a mix has none" });
  const machine = compile(model);
  const positionOf = (name: string) => machine.inputs.findIndex((each) => each.name === name);
  const gate = {
    machine,
    inputs: settingsOf(machine, request.inputs, request.over),
    given: new Map(Array.from(input, ([name, value]) => [positionOf(name), parseExpression(value, round)])),
    limit: request.atMost,
    formula: parseExpression(text),
    worst: worst?.upper ?? request.atMost,
    length: request.length,
  };
  return delivered(call, certifyGate(gate, budget));
}
