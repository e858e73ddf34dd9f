import { SourceError } from "../util/diagnostic";
import type { Source } from "../util/source";
import { readDimacs, readTeg } from "./common/event-graph";
import { readCsvMatrix } from "./csv/matrix";
import { detectFormat } from "./detect";
import { readMata } from "./mata/read";
import { readBareMatrix } from "./matrix/read";
import { readMpm } from "./mpm/read";
import { readNative } from "./native/read";
import { readAtt, readAttAcceptor } from "./openfst/read";
import type { Loaded, Reader, ReadOptions } from "./reader";
import { readSdf3 } from "./sdf3/read";
import { readTimbuk } from "./timbuk/read";

/** Each format's reader. */
const READERS = {
  yaml: readNative,
  json: readNative,
  sdf3: readSdf3,
  mpm: readMpm,
  teg: readTeg,
  dimacs: readDimacs,
  att: readAtt,
  "att-acceptor": readAttAcceptor,
  mata: readMata,
  timbuk: readTimbuk,
  matrix: readBareMatrix,
  csv: readCsvMatrix,
} satisfies Record<string, Reader>;

export type FormatName = keyof typeof READERS;
export const FORMAT_NAMES = Object.keys(READERS) as FormatName[];

/** Reads a model in the format `from`, or else in the one that its name and content show. */
export function readModel(source: Source, options: ReadOptions, from?: FormatName): Loaded {
  const { format, doubt } = from ? { format: from, doubt: undefined } : detectFormat(source);
  const read = READERS[format];
  if (!doubt) return read(source, options);
  try {
    const { model, diagnostics } = read(source, options);
    return { model, diagnostics: [doubt, ...diagnostics] };
  } catch (error) {
    throw error instanceof SourceError && error.source === source
      ? new SourceError(source, [doubt, ...error.findings])
      : error;
  }
}
