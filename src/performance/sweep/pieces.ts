/**
 * A convex, piecewise affine function from its exact values at a few places. Nothing is left to chance between them:
 * where a convex function meets a line at three places, it is that line between them and nowhere below it. Two such
 * lines either meet on the function, or it has another piece above that place (Eisner and Severance's method).
 */

import { Value } from "../../numbers/value";

export interface Line {
  readonly slope: Value;
  readonly offset: Value;
}

export interface Piece extends Line {
  readonly from: Value;
  readonly to: Value;
}

/** Each try at finding the line at a place looks this many times closer. */
const ZOOM = 64;

const valueOn = ({ slope, offset }: Line, x: Value): Value => offset.plus(slope.times(x));
export const middleOf = (from: Value, to: Value): Value => from.plus(to).dividedBy(Value.of(2));
const isSame = (a: Line, b: Line) => a.slope.equals(b.slope) && a.offset.equals(b.offset);

/** The line of the piece that starts at `x`, on the side of `towards`. */
function lineAt(f: (x: Value) => Value, x: Value, towards: Value): Line {
  for (let far = towards; ; far = x.plus(far.minus(x).dividedBy(Value.of(ZOOM)))) {
    const slope = f(far).minus(f(x)).dividedBy(far.minus(x));
    const line = { slope, offset: f(x).minus(slope.times(x)) };
    const middle = middleOf(x, far);
    if (f(middle).equals(valueOn(line, middle))) return line;
  }
}

/** The pieces of `f` from `low` to `high`, in order, each with another line. `f` is finite, and remembers its values. */
export function* piecesOf(f: (x: Value) => Value, low: Value, high: Value): Generator<Piece> {
  let [from, line] = [low, lineAt(f, low, high)];
  const later = [lineAt(f, high, low)];
  for (let next = later.at(-1); next; next = later.at(-1)) {
    if (isSame(line, next)) {
      later.pop();
      continue;
    }
    const crossing = next.offset.minus(line.offset).dividedBy(line.slope.minus(next.slope));
    if (f(crossing).equals(valueOn(line, crossing))) {
      yield { from, to: crossing, ...line };
      [from, line] = [crossing, next];
    } else {
      later.push(lineAt(f, crossing, high));
    }
  }
  yield { from, to: high, ...line };
}

/** Where the function is at most `limit`. For a convex one that is one stretch, or none. */
export function stretchesAtMost(pieces: readonly Piece[], limit: Value): [low: Value, high: Value][] {
  const parts = pieces.flatMap((piece): [Value, Value][] => {
    const [starts, ends] = [piece.from, piece.to].map((x) => valueOn(piece, x).compare(limit) <= 0);
    if (starts === ends) return starts ? [[piece.from, piece.to]] : [];
    const crossing = limit.minus(piece.offset).dividedBy(piece.slope);
    return [starts ? [piece.from, crossing] : [crossing, piece.to]];
  });
  return parts.length > 0 ? [[parts[0][0], parts[parts.length - 1][1]]] : [];
}
