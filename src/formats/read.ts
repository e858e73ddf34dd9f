import { SourceError } from "../util/diagnostic";
import type { Source } from "../util/source";
import { detectFormat } from "./detect";
import type { Loaded, Reader, ReadOptions } from "./reader";

const native = async () => (await import("./native/read")).readNative;

/** Each format's reader, which is loaded when it is first needed. */
const READERS = {
  yaml: native,
  json: native,
  sdf3: async () => (await import("./sdf3/read")).readSdf3,
  mpm: async () => (await import("./mpm/read")).readMpm,
  teg: async () => (await import("./common/event-graph")).readTeg,
  dimacs: async () => (await import("./common/event-graph")).readDimacs,
  att: async () => (await import("./openfst/read")).readAtt,
  "att-acceptor": async () => (await import("./openfst/read")).readAttAcceptor,
  mata: async () => (await import("./mata/read")).readMata,
  timbuk: async () => (await import("./timbuk/read")).readTimbuk,
  matrix: async () => (await import("./matrix/read")).readBareMatrix,
  csv: async () => (await import("./csv/matrix")).readCsvMatrix,
} satisfies Record<string, () => Promise<Reader>>;

export type FormatName = keyof typeof READERS;
export const FORMAT_NAMES = Object.keys(READERS) as FormatName[];

/** Reads a model in the format `from`, or else in the one that its name and content show. */
export async function readModel(source: Source, options: ReadOptions, from?: FormatName): Promise<Loaded> {
  const { format, doubt } = from ? { format: from, doubt: undefined } : detectFormat(source);
  const read = await READERS[format]();
  if (!doubt) return read(source, options);
  try {
    const { model, diagnostics } = read(source, options);
    return { model, diagnostics: [doubt, ...diagnostics] };
  } catch (error) {
    throw error instanceof SourceError && error.source === source
      ? new SourceError(source, [doubt, ...error.diagnostics])
      : error;
  }
}
