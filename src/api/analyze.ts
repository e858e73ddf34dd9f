import type { Budget } from "../budget/budget";
import { dataflowOf } from "../dataflow/registry";
import type { DataflowSystem } from "../dataflow/system";
import { circuitPicture } from "../diagram/circuit";
import type { Picture } from "../diagram/picture";
import { compile } from "../machine/compile";
import type { Model } from "../model/model";
import { hasStartSet, whyHasIntervals } from "../model/sets";
import { spell } from "../numbers/spelling";
import {
  FIGURE_NAMES,
  type FigureName,
  type Findings,
  analyze as findFigures,
  type Request,
} from "../performance/analyze";
import { criticalPart } from "../performance/critical-part";
import { differenceOutputs } from "../performance/gate";
import { OptionError, option } from "../util/errors";
import { listed, quoted } from "../util/text";
import { analyzeFirings, withActors } from "./analyze/dataflow";
import { type Detail, FULL_DETAIL, type Report, reportOf } from "./analyze/report";
import { ANALYZE_CHECKS, type AnalyzeCall, MOST_EFFORT, requestOf } from "./analyze/request";
import type { Analysis } from "./analyze/result";
import { asTheyAre, equationsFor } from "./analyze/tokens";
import { Call, type CommonOptions, refusePlanning } from "./call";
import type { CertificateOption } from "./certificate";
import type { Numeric } from "./checks";
import { type Certifiers, certifiersFor } from "./load-certifiers";
import type { ModelArgument, ModelInput } from "./model";
import { plain } from "./result";

export { type Analysis, type Detail, FIGURE_NAMES, type FigureName, FULL_DETAIL, MOST_EFFORT, type Report };

export interface AnalyzeOptions extends CommonOptions, CertificateOption {
  /** Computes just these figures. */
  readonly only?: FigureName | readonly FigureName[];
  /** The word for `periodic`: a list of letters, or a text such as "ab". */
  readonly cycle?: string | readonly string[];
  /** For `mean`: by letter, or as a text such as "a=0.3,b=0.7". They add up to exactly 1. */
  readonly probabilities?: string | Readonly<Record<string, Numeric>>;
  /** Gives the makespans of the words of this many letters, in place of cycle times. */
  readonly length?: number;
  /** `length`, over the words with just these letters: counts by letter, a text such as "a=2,b=3", or "all" for each once. */
  readonly mix?: string | Readonly<Record<string, Numeric>>;
  /** Repeats the words of `mix` for ever, and gives their cycle times. */
  readonly cyclic?: boolean;
  /** A limit for `worst`, which may use parameters. The result's `atMost` has the verdict. */
  readonly atMost?: Numeric;
  /** Holds free inputs at these values. */
  readonly input?: Readonly<Record<string, Numeric>>;
  /** Covers the whole ranges of these inputs, in place of their defaults. */
  readonly over?: string | readonly string[];
  /** Gives each method this many times its share of work; 1 unless given. */
  readonly effort?: number;
  /** For an estimate of `mean`; 1 unless given. */
  readonly seed?: number;
}

const MOST_NAMED = 20;

/** One warning for all inputs that are held for the same reason. Only a bounded range is worth covering. */
function warnOfHeldInputs(call: AnalyzeCall, { machine, inputs: { assumed, values } }: Findings): void {
  const reasonOf = (input: number) => {
    if (machine.inputs[input].default?.equals(values[input])) return "its default";
    return values[input].isEpsilon ? "having no default" : "the end of its range";
  };
  for (const reason of new Set(assumed.map(reasonOf))) {
    const held = assumed.filter((input) => reasonOf(input) === reason);
    const settings = listed(
      held.map((input) => `${machine.inputs[input].name} = ${spell(values[input])}`),
      MOST_NAMED,
    );
    const bounded = held.map((input) => machine.inputs[input]).find(({ low, high }) => low.isFinite && high.isFinite);
    const hint = bounded
      ? `${option("over", bounded.name)} covers its whole range, and ${option("input")} gives it another value`
      : `${option("input")} gives another value, and ${option("over")} covers a range that the model gives`;
    call.warn(`only ${settings} was checked, ${held.length > 1 ? "each " : ""}${reason}`, hint);
  }
}

/** Says what the verdict of a gate does not cover. */
function warnOfGaps(call: AnalyzeCall, findings: Findings): void {
  const { machine, kind } = findings;
  warnOfHeldInputs(call, findings);
  const differences = kind === "cycle times" || call.options.cyclic ? differenceOutputs(machine) : [];
  if (differences.length === 0) return;
  const are = differences.length === 1 ? "is a difference" : "are differences";
  call.warn(
    `${listed(differences.map(quoted))} ${are} of times, so the figure is a drift and not the time that a step takes`,
    "make a time the output to limit the cycle time",
  );
}

function find(call: AnalyzeCall, model: Model, request: Request, budget: Budget): Findings {
  const findings = findFigures(compile(model), request, budget);
  const { gate, stopped, isExact, kind } = findings;
  if (hasStartSet(model)) call.note("these figures are the same from every start of the set");
  if (whyHasIntervals(model))
    call.note("these figures are those of the high end of each between, which no run exceeds");
  if (gate) warnOfGaps(call, findings);
  if (stopped) call.warn(stopped.message, stopped.hint);
  else if (!isExact && (kind === "cycle times" || call.options.cyclic)) {
    call.note(`some bounds do not meet; a larger ${option("effort")} may close them`);
  }
  return findings;
}

const isWorstAlone = ({ figures, length, mix, cycle }: Request) =>
  figures.every((figure) => figure === "worst") && (length ?? mix ?? cycle) === undefined;

/** The report, and the way to draw the circuit of its last figure. `only` stands in for the option of that name. */
function examine(
  call: AnalyzeCall,
  given: ModelArgument,
  detail: Detail,
  certifiers?: Certifiers,
  only?: FigureName[],
) {
  const model = call.model(given);
  refusePlanning(model, "analyze");
  const request = requestOf(call, model, only);
  const budget = call.budget();
  const certified = (report: Report): Report => {
    const certificate = certifiers?.ofGate(call, model, request, report.analysis, budget);
    return certificate ? { ...report, analysis: { ...report.analysis, certificate } } : report;
  };
  const system = dataflowOf(model);
  const equations = system
    ? equationsFor(model, system, request, detail, budget)
    : asTheyAre(isWorstAlone(request) ? criticalPart(model, budget) : model);
  if (!equations) {
    const { report, bottleneck } = analyzeFirings(call, system as DataflowSystem, model.alphabet[0], request, detail);
    return { report: certified(report), bottleneck, names: { letters: model.alphabet, modes: [] } };
  }
  const findings = equations.project(find(call, equations.model, request, budget));
  const report = reportOf(findings, detail);
  const { bottleneck } = (findings.kind === "cycle times" && (findings.periodic ?? findings.worst)) || {};
  return {
    report: certified(system ? withActors(report, system, budget, request) : report),
    bottleneck,
    names: findings.machine,
  };
}

export const exactAnalyze = (
  given: ModelArgument,
  options?: AnalyzeOptions,
  detail = FULL_DETAIL,
  certifiers?: Certifiers,
): Report => examine(new Call(options, ANALYZE_CHECKS), given, detail, certifiers).report;

/** The critical circuit of one figure: that of `cycle` if there is one, and else that of the worst case. */
export function drawAnalysis(
  given: ModelArgument,
  options?: AnalyzeOptions,
  certifiers?: Certifiers,
): Report & { readonly picture: Picture } {
  const call = new Call(options, ANALYZE_CHECKS);
  const { length, mix, cycle, only = [cycle === undefined ? "worst" : "periodic"] } = call.options;
  if ((length ?? mix) !== undefined || only.length > 1 || (only[0] !== "worst" && only[0] !== "periodic")) {
    const hint = `use ${option("format", "table")}`;
    throw new OptionError("only the worst case or a repeated word has a critical circuit to draw", hint);
  }
  const { report, bottleneck, names } = examine(
    call,
    given,
    { arcs: 0, variables: 0, eigenvector: false },
    certifiers,
    only,
  );
  if (!bottleneck) call.note("no circuit of variables is known to set this cycle time");
  const drawn = report.analysis.periodic ?? report.analysis.worst;
  return { ...report, picture: circuitPicture(bottleneck, drawn?.upper, names) };
}

/** Finds how fast a model can run, and what limits it. */
export const analyze = async (model: ModelInput, options?: AnalyzeOptions): Promise<Analysis> =>
  plain(exactAnalyze(model, options, FULL_DETAIL, await certifiersFor(options)).analysis);
