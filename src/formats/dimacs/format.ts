import { type Confidence, type Format, NO, SURE } from "../format";
import type { Head } from "../head";
import { readDimacs } from "./read";

/** A row of a matrix or an arc may also start with the name `p`, but it is not followed by lines of `a`. */
function detect({ first, lines }: Head): Confidence {
  const isHeader = /^p\s+\S.*\s\d+\s+\d+$/.test(first);
  return isHeader && (!/^p\s+\d/.test(first) || lines.slice(1, 3).every((line) => /^a\s/.test(line))) ? SURE : NO;
}

export const DIMACS = {
  title: "a DIMACS graph",
  endings: /\.(?:d|dimacs)$/i,
  detect,
  read: readDimacs,
} satisfies Format;
