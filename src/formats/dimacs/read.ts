import { quoted } from "../../util/text";
import { ArcList, readHeader } from "../common/event-graph";
import { LineError, LineScanner } from "../common/line-scanner";
import { WHOLE_FILE } from "../common/problems";
import type { Reader } from "../reader";

/** `p NAME nodes arcs`, then `a from to weight [transit]`, with nodes counted from 1 and `c` before comments. */
export const readDimacs: Reader = (source, { round }) => {
  const scanner = new LineScanner(source);
  const isComment = () => scanner.startsWith(0, "c");
  readHeader(scanner, "p NAME nodes arcs", isComment, () => scanner.is(0, "p") && scanner.count >= 4);
  const name = scanner.text(1, scanner.count - 3);
  const arcs = scanner.attempt(() => new ArcList(scanner, 1, round));
  let transits = 0;
  scanner.forEachLine(() => {
    const { count } = scanner;
    if (!scanner.is(0, "a")) {
      if (isComment()) return;
      const message = `a line that begins with ${quoted(scanner.text(0))} is not supported here`;
      throw new LineError("UNSUPPORTED", 0, message, "after the p line come only arcs (a) and comments (c)");
    }
    if (count === 5) transits++;
    else if (count !== 4) throw new LineError("ARC", Math.min(count, 5), 'an arc is "a from to weight [transit]"');
    else if (transits > 0 && transits === arcs.seen && scanner.isCutOff) {
      throw new LineError("ARC", count, "the file ends before this arc's transit time", "it may be cut off");
    }
    arcs.add(1, 3);
    const more = arcs.addAlike("a");
    if (count === 5) transits += more;
  });
  if (transits > 0 && transits < arcs.seen) {
    scanner.problems.note(WHOLE_FILE, "TRANSIT", `${arcs.seen - transits} of the arcs give no transit time, and get 1`);
  }
  return arcs.finish(name);
};
