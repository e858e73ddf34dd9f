import type { Model } from "../model/model";
import type { Diagnostic } from "../util/diagnostic";
import type { Source } from "../util/source";

/** The file at `path`, or undefined if there is none. */
export type OpenFile = (path: string) => Source | undefined;

export interface ReadOptions {
  /** Parameter → the text of its new constant expression. Names that the model lacks are passed over. */
  readonly set?: ReadonlyMap<string, string>;
  /** The decimal places to which each number is rounded as it is read. */
  readonly round?: number;
  /** An OpenFst symbol table. */
  readonly symbols?: Source;
  /** Dataflow channel → the most tokens that it may hold. Names that the model lacks are passed over. */
  readonly buffer?: ReadonlyMap<string, number>;
  /** A spreadsheet of events and their times, and the text of the period. Each replaces the model's own. */
  readonly timetable?: Source;
  readonly period?: string;
  /** For a format that is spread over several files. */
  readonly openFile?: OpenFile;
  /** Whether to look for what is legal but probably a slip, as `validate` does. */
  readonly lint?: boolean;
}

export interface Loaded {
  readonly model: Model;
  /** Warnings, and notes on how the file was understood. */
  readonly diagnostics: readonly Diagnostic[];
  /** Whether the reader has applied the options `timetable` and `period` itself. */
  readonly followsTimetable?: boolean;
}

/** Reads one format into a checked model, or throws a `SourceError` with all that is wrong. */
export type Reader = (source: Source, options: ReadOptions) => Loaded;
