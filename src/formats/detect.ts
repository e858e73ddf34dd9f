import { type Diagnostic, SourceError } from "../util/diagnostic";
import { option } from "../util/errors";
import type { Source } from "../util/source";
import { type Confidence, type Format, NO, SURE } from "./format";
import { Head } from "./head";
import { FORMAT_NAMES, FORMATS, type FormatName } from "./registry";
import { refuseForeign } from "./unsupported";

export interface Detected {
  readonly format: FormatName;
  /** A warning, if the content fits another format nearly as well. */
  readonly doubt?: Diagnostic;
}

const entryOf = (name: FormatName): Format => FORMATS[name];
const either = (items: readonly string[]) => `${items.slice(0, -1).join(", ")} or ${items.at(-1)}`;

/** Those of the formats `among` that are surest of the content. */
export function bestFits(head: Head, among: readonly FormatName[]): FormatName[] {
  let [best, surest]: [FormatName[], Confidence] = [[], NO];
  for (const name of among) {
    const confidence = entryOf(name).detect?.(head) ?? NO;
    if (confidence === SURE) return [name];
    if (confidence > surest) [best, surest] = [[name], confidence];
    else if (confidence === surest && surest > NO) best.push(name);
  }
  return best;
}

export const formatByName = ({ name }: Source): FormatName | undefined =>
  FORMAT_NAMES.find((format) => entryOf(format).endings?.test(name));

/** The format that a file's name shows, or else its content. If none fits it is maha's own; if two do, it is refused. */
export function detectFormat(source: Source): Detected {
  const named = formatByName(source);
  // A model in JSON is never a list, but `json.dump(A.tolist())` writes one.
  if (named === "json" && new Head(source).first.match(/^\[(?!\s*[{"])/)) return { format: "matrix" };
  if (named) return { format: named };
  const head = new Head(source);
  const fits = bestFits(head, FORMAT_NAMES);
  const [format = "yaml"] = fits;
  if (fits.length > 1 || format === "matrix" || format === "csv") refuseForeign(head);
  if (fits.length <= 1) return { format, doubt: entryOf(format).doubt?.(head) };
  const titles = fits.map((name) => entryOf(name).title);
  throw new SourceError(source, [
    {
      severity: "error",
      code: "AMBIGUOUS_FORMAT",
      message: `the format is ambiguous: the file looks like ${either(titles)}`,
      hint: `say which with ${either(fits.map((name) => option("from", name)))}`,
    },
  ]);
}
