import { ArcList, readHeader } from "../common/event-graph";
import { LineError, LineScanner } from "../common/line-scanner";
import type { Reader } from "../reader";

/** `TimedEventGraph transitions arcs`, then `from to: duration tokens`, with transitions counted from 0. */
export const readTeg: Reader = (source, { round }) => {
  const scanner = new LineScanner(source, ":");
  const isComment = () => scanner.startsWith(0, "#");
  const isHeader = () => scanner.is(0, "TimedEventGraph") && scanner.count === 3;
  readHeader(scanner, "TimedEventGraph transitions arcs", isComment, isHeader);
  const arcs = scanner.attempt(() => new ArcList(scanner, 0, round));
  scanner.forEachLine(() => {
    if (isComment()) return;
    const duration = scanner.is(2, ":") ? 3 : 2;
    if (scanner.count !== duration + 2) {
      throw new LineError("ARC", Math.min(scanner.count, duration + 2), 'an arc is "from to: duration tokens"');
    }
    arcs.add(0, duration);
  });
  return arcs.finish();
};
