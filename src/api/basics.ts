/** What the command needs besides the library's functions. None of it is exported from the package. */

export type { Value } from "../numbers/value";
export { LimitError, MahaError, type Message, OptionError, respellOptions, UserError } from "../util/errors";
export { host } from "../util/host";
export { jsonString } from "../util/json";
export { LIMITS } from "../util/limits";
export { withoutIndices } from "../util/names";
export { Source } from "../util/source";
export { counted, listed, printable, quoted } from "../util/text";
export { formatWord } from "../util/word";
export type { Write } from "../util/write";
