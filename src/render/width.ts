import { cached } from "../util/lists";

/** The signs beyond ASCII that our own cells hold. Each takes one column. */
const SIGNS = "ε⊤≈…→≤≥−";
const MOST_KEPT = 10_000;

/** A long table repeats a few names, and measuring one takes microseconds. */
const measured = new Map<string, number>();

/** Whether `text` has only printable ASCII and `SIGNS`, as every number does. */
export function isPlain(text: string): boolean {
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code < 32 || (code > 126 && !SIGNS.includes(text[i]))) return false;
  }
  return true;
}

/** The columns that printable `text` takes on a terminal: two for an emoji or an East Asian character, none for an accent. */
export function widthOf(text: string): number {
  if (isPlain(text)) return text.length;
  if (measured.size > MOST_KEPT) measured.clear();
  // Loading string-width builds large classes of Unicode, which most calls need not pay for.
  return cached(measured, text, () => (require("string-width") as typeof import("string-width")).default(text));
}
