import type { Diagnostic } from "../util/diagnostic";
import type { Exporter } from "./exporter";
import type { Head } from "./head";
import type { Reader } from "./reader";

/** How well a file's content fits a format. */
export const NO = 0;
/** The file has about the right shape, but is odd or damaged if it is in this format. */
export const POSSIBLE = 1;
export const LIKELY = 2;
/** It has a mark that no other format has. */
export const SURE = 3;

export type Confidence = typeof NO | typeof POSSIBLE | typeof LIKELY | typeof SURE;

/** A format's entry in the registry. */
export interface Format {
  /** As messages call it, such as "a list of arcs". */
  readonly title: string;
  /** A file whose name ends so is in this format, whatever it holds. */
  readonly endings?: RegExp;
  detect?(head: Head): Confidence;
  /** A warning for a file that was detected as this, but that fits another format nearly as well. */
  doubt?(head: Head): Diagnostic | undefined;
  readonly read?: Reader;
  readonly write?: Exporter;
}

/** The detection of a format whose first line always matches `opening`. */
export const opensWith =
  (opening: RegExp) =>
  ({ first }: Head): Confidence =>
    opening.test(first) ? SURE : NO;
