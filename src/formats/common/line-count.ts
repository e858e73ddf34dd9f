import { LIMITS } from "../../util/limits";
import type { Problems } from "./problems";

const NEWLINE = 10;

/** Refuses a file with too many lines before any is read, which would take long and fill the memory. */
export function checkLineCount(problems: Problems): void {
  const { bytes } = problems.source;
  if (bytes.length <= LIMITS.entries) return;
  let lines = 0;
  for (let at = bytes.indexOf(NEWLINE); at >= 0; at = bytes.indexOf(NEWLINE, at + 1)) {
    if (++lines > LIMITS.entries) problems.failPast(LIMITS.entries, "lines");
  }
}
