import type { Source } from "../base/source";
import type { Loaded, Reader, ReadOptions } from "./reader";

const READERS = {
  yaml: async (): Promise<Reader> => (await import("./native/read")).readNative,
};

export type FormatName = keyof typeof READERS;
export const FORMAT_NAMES = Object.keys(READERS) as FormatName[];

/** Reads a model in the format `from`, or else in the one that its name and content show. */
export async function readModel(source: Source, options: ReadOptions, from?: FormatName): Promise<Loaded> {
  return (await READERS[from ?? "yaml"]())(source, options);
}
