import type { Model } from "../model/model";
import type { Write } from "../util/write";

/** A model made ready for another tool's format. Whatever the format cannot hold was refused before. */
export interface Export {
  write(write: Write): void;
  /** What the user should know, such as what was left out. */
  readonly notes: readonly string[];
  /** For OpenFst: the text of the symbol table. Throws a `UserError` if no table can hold the letters. */
  symbols?(): string;
}

export interface ExportOptions {
  /** The decimal places for a weight whose decimal never ends. */
  readonly round?: number;
  /** Whether the symbol table will be saved. */
  readonly savesSymbols?: boolean;
}

/** Throws a `UserError` that says why, if the format cannot hold the model. */
export type Exporter = (model: Model, options: ExportOptions) => Export;

export const rewardsNote = ({ rewards }: Model): string[] =>
  rewards ? ["the format has no rewards, so they are left out"] : [];
