/** All that the package exports. Each name here is kept for good. */
export { type ErrorCode, MahaError, type Message } from "../util/errors";
export { type AbstractOptions, abstract } from "./abstract";
export { type Analysis, type AnalyzeOptions, analyze } from "./analyze";
export { type Buffers, type BuffersOptions, buffers } from "./buffers";
export { type CalcOptions, type Calculation, calc } from "./calc";
export { Matrix } from "./calc/matrix";
export type { CommonOptions } from "./call";
export type { CertificateFile } from "./certificate";
export { type CheckEquivOptions, checkEquiv } from "./check-equiv";
export { type ComposeOptions, compose } from "./compose";
export { convert, type WriteFormat, type WriteOptions, write } from "./convert";
export type { ModelDocument } from "./document";
export { type Drawing, type DrawOptions, draw } from "./draw";
export { type Info, info } from "./info";
export { init } from "./init";
export {
  type Acceptance,
  type LanguageOptions,
  language,
  type Regex,
  type WordCounts,
  type WordList,
} from "./language";
export { type LoadOptions, load } from "./load";
export type { LoadedModel, ModelInput } from "./model";
export { type NormalForm, normalize } from "./normalize";
export type { Quantity } from "./result";
export type { AllRuns, Simulation, Step, StepIterator } from "./run/result";
export { schema } from "./schema";
export { type SimulateOptions, simulate, simulateSteps } from "./simulate";
export { type Slack, type SlackOptions, slack } from "./slack";
export { type Sweep, type SweepOptions, type SweepRanges, sweep } from "./sweep";
export { translate } from "./translate";
export { type ValidateOptions, type Validation, validate } from "./validate";
export type { Equivalence } from "./verdict";
export { type VerifyOptions, verify } from "./verify";
export type { Verification } from "./verify/result";
