/** The faces into which hyperplanes cut a box, exactly. */

import type { Budget } from "../../budget/budget";
import { Value } from "../../numbers/value";
import { Affine } from "../../solver/lp/affine";

export type Point = readonly Value[];

/** A convex set without its boundary, throughout which each hyperplane keeps its sign. A vertex is one too. */
export interface Face {
  readonly inside: Point;
  /** Its closure is their convex hull. */
  readonly vertices: readonly Point[];
}

export interface Side {
  readonly axis: number;
  readonly low: Value;
  readonly high: Value;
}

interface Signed {
  readonly point: Point;
  readonly signs: readonly number[];
}

const HALF = Value.of(1, 2);
const POINT_WORK = 20;

const between = (a: Point, b: Point, share: Value): Point =>
  a.map((x, axis) => (x.equals(b[axis]) ? x : x.plus(b[axis].minus(x).times(share))));

/** Whether no hyperplane lies strictly between the two. */
const conform = (a: Signed, b: Signed) => a.signs.every((sign, i) => sign * b.signs[i] >= 0);

/** The faces of the box `sides` under `cuts`. Along the other axes, all points are as `base`. Exponential in the sides. */
export function facesOf(base: Point, sides: readonly Side[], cuts: readonly Affine[], budget: Budget): Face[] {
  const planes = sides.flatMap(({ axis, low, high }) =>
    [low, high].map((end) => Affine.variable(axis).shifted(end.negated())),
  );
  const signed = (point: Point): Signed => {
    budget.spend(POINT_WORK + planes.length);
    return { point, signs: planes.map((plane) => plane.at(point).sign) };
  };
  let vertices = [signed(base)];
  for (const { axis, low, high } of sides) {
    vertices = vertices.flatMap(({ point }) => [high, low].map((end) => signed(point.with(axis, end))));
  }
  for (const cut of cuts) {
    const [above, below] = [1, -1].map((sign) => vertices.filter(({ point }) => cut.at(point).sign === sign));
    budget.spend(vertices.length + above.length * below.length);
    const isEdge = (a: Signed, b: Signed) =>
      conform(a, b) && a.signs.filter((sign, i) => sign === 0 && b.signs[i] === 0).length >= sides.length - 1;
    const crossing = (a: Point, b: Point) => between(a, b, cut.at(a).dividedBy(cut.at(a).minus(cut.at(b))));
    const added = above.flatMap((a) => below.filter((b) => isEdge(a, b)).map((b) => crossing(a.point, b.point)));
    if (added.length === 0) continue;
    planes.push(cut);
    vertices = [...vertices.map(({ point }) => point), ...added].map(signed);
  }
  // Halfway from a face to a vertex that conforms lies the least face that has both in its closure.
  const faces = new Map(vertices.map((vertex) => [vertex.signs.join(), vertex]));
  for (const face of faces.values()) {
    budget.spend(vertices.length * planes.length);
    for (const vertex of vertices.filter((each) => conform(face, each))) {
      const key = face.signs.map((sign, i) => sign || vertex.signs[i]).join();
      if (!faces.has(key)) faces.set(key, signed(between(face.point, vertex.point, HALF)));
    }
  }
  return Array.from(faces.values(), ({ point, signs }) => ({
    inside: point,
    vertices: vertices.filter((each) => each.signs.every((sign, i) => !sign || sign === signs[i])).map((v) => v.point),
  }));
}
