import { cached } from "../util/lists";

const NARROW = /^[ -~ε⊤]*$/;
const MOST_KEPT = 10_000;

/** A long table repeats a few names, and measuring one takes microseconds. */
const measured = new Map<string, number>();

/** The columns that printable `text` takes on a terminal: two for an emoji or an East Asian character, none for an accent. */
export function widthOf(text: string): number {
  if (NARROW.test(text)) return text.length;
  if (measured.size > MOST_KEPT) measured.clear();
  // Loading string-width builds large classes of Unicode, which most calls need not pay for.
  return cached(measured, text, () => (require("string-width") as typeof import("string-width")).default(text));
}
