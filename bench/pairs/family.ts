import type { Random } from "../../src/util/random";

/** A kind of pair whose truth is known from how it is made. */
export interface Family {
  readonly name: string;
  /** Whether the two models have the same behaviour. */
  readonly equal: boolean;
  /** Two model documents, ready to be written as JSON. */
  make(random: Random): [left: object, right: object];
}
