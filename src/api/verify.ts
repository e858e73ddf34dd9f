import type { Model, Requirement } from "../model/model";
import { firstStepOf } from "../model/requirements";
import type { Value } from "../numbers/value";
import { UserError } from "../util/errors";
import { counted, listed, quoted } from "../util/text";
import { showWord } from "../util/word";
import { METHODS } from "../verify/proof";
import type { Supremum } from "../verify/range";
import { type Finding, type Findings, verify as find } from "../verify/verify";
import type { Figure } from "./analyze/result";
import { Call, type CommonOptions, refusePlanning } from "./call";
import type { CertificateOption } from "./certificate";
import type { Numeric } from "./checks";
import { type Certifiers, certifiersFor } from "./load-certifiers";
import type { ModelArgument, ModelInput } from "./model";
import { plain, withFractions } from "./result";
import { violationOf } from "./verify/counterexample";
import { checkSelection, type Request, requestOf, VERIFY } from "./verify/request";
import type { RangeResult, RequirementResult, Verdict, Verification } from "./verify/result";

export interface VerifyOptions extends CommonOptions, CertificateOption {
  /** Requirements and assumptions beyond those of the model. */
  readonly require?: string | readonly string[];
  readonly assume?: string | readonly string[];
  /** The names of the model's requirements to check; by default all. */
  readonly only?: string | readonly string[];
  /** Expressions whose least and greatest value are wanted. */
  readonly range?: string | readonly string[];
  /** Starts from any finite state. */
  readonly initial?: "any";
  /** A condition that narrows the set of starts. */
  readonly where?: string;
  /** Free inputs, each fixed at a constant or at an expression in the step k. */
  readonly input?: Readonly<Record<string, Numeric>>;
}

/** What was found for one model, with the names that it takes to call `simulate` on it. */
export interface FileVerification extends Pick<Verification<Value>, "requirements" | "ranges"> {
  readonly file: string;
  readonly letters: readonly string[];
  readonly modes: readonly string[];
  readonly choices: readonly string[];
  readonly parameters: readonly string[];
}

/** One model of a call, and what is asked of it. */
interface Subject {
  readonly call: Call<typeof VERIFY>;
  readonly file: string;
  /** Names the file in a message, if there are several. */
  readonly prefix: string;
  readonly model: Model;
  readonly request: Request;
}

const LONGEST_SHOWN_WORD = 20;

function figureOf({ reached, bound, sign, reachedBy, boundBy, isExact }: Supremum): Figure<Value> {
  const [a, b] = [reached.times(sign), bound.times(sign)];
  const methods = (
    isExact ? [boundBy ?? reachedBy] : sign.sign > 0 ? [reachedBy, boundBy] : [boundBy, reachedBy]
  ).flatMap((method) => (method ? [METHODS[method]] : []));
  return {
    lower: a.min(b),
    upper: a.max(b),
    fraction: isExact && a.isFinite ? a.toFraction() : undefined,
    method: [...new Set(methods)].join("; ") || undefined,
  };
}

function resultOf(
  { name, text, line, formula }: Requirement,
  finding: Finding,
  subject: Subject,
): RequirementResult<Value> {
  const { call, file, prefix, model, request } = subject;
  const about = { formula: text, file, line };
  if (finding.verdict === "fails") {
    const { run, method } = finding.witness;
    const counterexample = violationOf(run, finding.isShortest, formula, request, model);
    return { name, verdict: "fails", method: METHODS[method], ...about, counterexample };
  }
  if (finding.verdict === "holds") {
    for (const { premise, isAskedOnce } of finding.idlePremises) {
      const hint = isAskedOnce
        ? `outside always, it is asked only at step ${firstStepOf(formula, request.setting.machine.model)}; write always (… -> …) for every step`
        : "check the assumptions, and the left side of ->";
      call.warn(
        `${prefix}${quoted(name)} holds vacuously: ${quoted(request.scope.print(premise))} never happens`,
        hint,
      );
    }
    const vacuous = finding.idlePremises.length > 0 || undefined;
    return { name, verdict: "holds", method: METHODS[finding.proof.method], ...about, vacuous };
  }
  const { checkedUpTo, stopped, doomedAt, lacksRun } = finding;
  const notes = [
    ...(lacksRun ? ["it holds on every run that meets the assumptions, but no such run was found"] : []),
    ...(doomedAt === undefined || lacksRun
      ? []
      : [`it can be broken at step ${doomedAt}, but no way was found to go on from there within the assumptions`]),
  ];
  if (stopped?.hint) call.note(`${prefix}to decide ${quoted(name)}, ${stopped.hint}`);
  return { name, verdict: "unknown", method: "none", ...about, checkedUpTo, stopped: stopped?.message, notes };
}

function remarkOn({ hasRun, deadEnd }: Findings, { call, prefix, request }: Subject): void {
  const names = listed(request.assumptions.map(({ name }) => quoted(name)));
  if (hasRun === false) {
    const hint =
      "a run must meet them at every step, for ever; to limit a requirement to some steps, write k <= 10 -> …";
    throw new UserError(
      `${prefix}no run meets the ${request.assumptions.length > 1 ? "assumptions" : "assumption"} ${names}`,
      hint,
    );
  }
  if (hasRun === undefined) call.warn(`${prefix}no run was found that meets the assumptions ${names}`);
  if (!deadEnd) return;
  const { letters } = request.setting.machine;
  const word = deadEnd.steps.map(({ letter }) => letters[letter]);
  const isShown = letters.length > 1 && word.length > 0 && word.length <= LONGEST_SHOWN_WORD;
  call.warn(
    `${prefix}a run comes to a dead end after ${counted(word.length, "step")}${isShown ? `, on the word ${showWord(word, letters)}` : ""}`,
    "such a run refutes only what it has broken by then",
  );
}

export function exactVerify(
  given: readonly ModelArgument[],
  options?: VerifyOptions,
  certifiers?: Certifiers,
): { readonly verdict: Verdict; readonly files: readonly FileVerification[] } {
  const call = new Call(options, VERIFY);
  const opened = call.open(...given);
  const subjects = opened.map(({ model, source }): Subject => {
    const prefix = opened.length > 1 ? `${source.name}: ` : "";
    try {
      refusePlanning(model, "verify");
      return { call, file: source.name, prefix, model, request: requestOf(model, call.options, call.budget()) };
    } catch (error) {
      if (error instanceof UserError) error.message = prefix + error.message;
      throw error;
    }
  });
  checkSelection(
    subjects.map(({ model }) => model),
    subjects.map(({ request }) => request),
    call.options,
  );
  if (subjects.every(({ request }) => request.requirements.length === 0))
    call.warnUnused(["certificate"], "without a requirement");
  let isRunMissing = false;
  const files = subjects.map((subject, position): FileVerification => {
    const { file, prefix, model, request } = subject;
    const { setting, requirements, ranges } = request;
    const { letters, modes, choices } = setting.machine;
    const names = { file, letters, modes, choices, parameters: model.parameters.map(({ name }) => name) };
    if (requirements.length + ranges.length === 0) {
      if (!call.options.only) call.warn(`${prefix}there is no requirement to check`);
      return { ...names, requirements: [], ranges: [] };
    }
    const formulas = requirements.map(({ formula }) => formula);
    const budget = call.budget();
    const findings = find(
      setting,
      formulas,
      ranges.map(({ expr }) => expr),
      budget,
    );
    remarkOn(findings, subject);
    isRunMissing ||= !findings.hasRun;
    const certified = (finding: Finding, i: number): RequirementResult<Value> => {
      const [requirement, place] = [requirements[i], subjects.length > 1 ? [position, i] : [i]];
      const about = { requirement, place, title: prefix + quoted(requirement.name) };
      const result = resultOf(requirement, finding, subject);
      return certifiers ? { ...result, certificate: certifiers.ofRequirement(call, about, finding, budget) } : result;
    };
    const rangeOf = ({ least, greatest }: Findings["ranges"][number], i: number): RangeResult<Value> => ({
      expression: ranges[i].text,
      least: figureOf(least),
      greatest: figureOf(greatest),
      file,
    });
    return {
      ...names,
      requirements: withFractions(findings.requirements.map(certified)),
      ranges: withFractions(findings.ranges.map(rangeOf)),
    };
  });
  const verdicts = files.flatMap(({ requirements }) => requirements.map(({ verdict }) => verdict));
  const isOpen = isRunMissing || verdicts.includes("unknown");
  return { verdict: verdicts.includes("fails") ? "fails" : isOpen ? "unknown" : "holds", files };
}

/** The results of all files as one. */
export const merged = ({ verdict, files }: ReturnType<typeof exactVerify>): Verification<Value> => ({
  verdict,
  requirements: files.flatMap(({ requirements }) => requirements),
  ranges: files.flatMap(({ ranges }) => ranges),
});

/** Checks the requirements of one model or several, for every start and input, and finds the ranges of expressions. */
export const verify = async (
  models: ModelInput | readonly ModelInput[],
  options?: VerifyOptions,
): Promise<Verification> =>
  plain(
    merged(exactVerify(Array.isArray(models) ? models : [models as ModelInput], options, await certifiersFor(options))),
  );
