import { type Comparison, compare } from "../equivalence/compare";
import type { Request } from "../equivalence/matching";
import { compile } from "../machine/compile";
import type { Model } from "../model/model";
import { Value } from "../numbers/value";
import { OptionError, option } from "../util/errors";
import { Call, type CommonOptions, refusePlanning } from "./call";
import type { CertificateFile, CertificateOption } from "./certificate";
import { type Check, callback, flag, type Numeric, numericText, oneOf, refuse, whole } from "./checks";
import { type Certifiers, certifiersFor } from "./load-certifiers";
import type { ModelArgument, ModelInput } from "./model";
import { plain } from "./result";
import { type Equivalence, equivalenceOf } from "./verdict";

export const RELATIONS = ["behaviour", "language", "simulation", "bisimulation", "at-most"] as const;
type Relation = (typeof RELATIONS)[number];

export interface CheckEquivOptions extends CommonOptions, CertificateOption {
  /** What to compare; "behaviour" unless given. */
  readonly relation?: Relation | "behavior";
  /** With "behaviour": every run counts, and so does every ε among its outputs. */
  readonly strict?: boolean;
  /** Checks only that the left model is in the right one. */
  readonly included?: boolean;
  /** With "simulation" or "bisimulation": compares the finite abstractions. */
  readonly abstract?: boolean;
  /** Gives the related states or modes, where the proof has them. */
  readonly showRelation?: boolean;
  /** Checks only words of at most this many letters. */
  readonly upTo?: number;
  /** With "behaviour" or "at-most": finite outputs may differ by at most this much. */
  readonly tolerance?: Numeric;
}

const relation: Check<Relation> = (given, name) => oneOf(RELATIONS)(given === "behavior" ? "behaviour" : given, name);

const tolerance: Check<Value> = (given, name) => {
  const [above, below = "1", ...rest] = numericText(given, name).split("/");
  const [value, divisor] = [Value.parse(above), Value.parse(below)];
  const isValid = value?.isFinite && value.sign >= 0 && divisor?.isFinite && divisor.sign > 0 && rest.length === 0;
  return isValid ? value.dividedBy(divisor) : refuse(name, "a number of at least 0, such as 1e-6", given);
};

const OPTIONS = {
  relation,
  strict: flag,
  included: flag,
  abstract: flag,
  showRelation: flag,
  upTo: whole(),
  tolerance,
  certificate: callback<CertificateFile>(),
};
type CheckCall = Call<typeof OPTIONS>;

/** Refuses an option that means nothing for the relation. */
function requestOf({ options }: CheckCall): Request {
  const { relation = "behaviour", strict, included, abstract, upTo, tolerance } = options;
  const only = (name: keyof typeof OPTIONS, relations: readonly Relation[]) => {
    if (!options[name] || relations.includes(relation)) return;
    const hint = `it goes with ${option("relation")} ${relations.join(" or ")}`;
    throw new OptionError(`${option(name)} has no meaning for the relation ${relation}`, hint);
  };
  only("strict", ["behaviour"]);
  only("abstract", ["simulation", "bisimulation"]);
  only("tolerance", ["behaviour", "at-most"]);
  return { relation: strict ? "strict" : relation, included, abstract, upTo, tolerance };
}

function warnOfUnusedOptions(call: CheckCall, models: readonly Model[], { question, verdict }: Comparison): void {
  const { relation, abstract } = question;
  if (relation === "at-most") call.warnUnused(["included"], "for at-most, which has only that direction");
  if (relation === "bisimulation") {
    call.warnUnused(
      ["included"],
      "for a bisimulation, which runs both ways",
      `use ${option("relation", "simulation")}`,
    );
  }
  if (models.some(({ kind }) => kind === "nfa")) {
    call.warnUnused(["strict"], "against an nfa, which has no outputs: the words are compared");
    call.warnUnused(["abstract"], "against an nfa: the abstractions are compared anyway");
  }
  if (abstract) call.warnUnused(["upTo"], "on the game between abstractions, which is played to its end");
  if (!("proofs" in verdict)) call.warnUnused(["showRelation"], "without a proof");
  else if (call.options.showRelation && !verdict.proofs.some((proof) => proof.relation)) {
    const hint = relation === "bisimulation" ? undefined : `try ${option("relation", "bisimulation")}`;
    call.note(`${option("showRelation")} shows nothing: this proof does not rest on a relation between states`, hint);
  }
}

function advise(call: CheckCall, { verdict, suggestedTolerance, isVacuous }: Comparison): void {
  if (isVacuous) {
    const hint = "check its initial and final states, or its outputs";
    call.warn("the left model accepts nothing, so the inclusion says little", hint);
  }
  if (suggestedTolerance) {
    const hint = suggestedTolerance.isTop
      ? `the difference adds up, so no ${option("tolerance")} covers it; ${option("round", "DIGITS")} drops noise from the weights`
      : `if another tool rounded the weights, try ${option("tolerance", `${suggestedTolerance}`)}`;
    call.note("the outputs differ by very little", hint);
  }
  if (verdict.kind === "unknown") {
    const bounded = `ask for less with ${option("upTo", verdict.checkedUpTo)}`;
    const hints = [verdict.stop?.hint ?? [], verdict.checkedUpTo > 0 ? bounded : []].flat();
    if (hints.length > 0) call.note(`to get an answer, ${hints.join(", or ")}`);
  }
}

export function exactCheckEquiv(
  left: ModelArgument,
  right: ModelArgument,
  options?: CheckEquivOptions,
  certifiers?: Certifiers,
): Equivalence<Value> {
  const call = new Call(options, OPTIONS);
  const request = requestOf(call);
  const models = call.models(left, right);
  for (const model of models) refusePlanning(model, "check-equiv");
  const budget = call.budget();
  const comparison = compare(compile(models[0]), compile(models[1]), request, budget);
  warnOfUnusedOptions(call, models, comparison);
  advise(call, comparison);
  const result = equivalenceOf(comparison, call.options.showRelation);
  return certifiers ? { ...result, certificate: certifiers.ofComparison(call, comparison.verdict, budget) } : result;
}

/** Compares two models of any kinds: a proof, a counterexample, or `unknown`, which is also what a limit gives. */
export const checkEquiv = async (
  left: ModelInput,
  right: ModelInput,
  options?: CheckEquivOptions,
): Promise<Equivalence> => plain(exactCheckEquiv(left, right, options, await certifiersFor(options)));
