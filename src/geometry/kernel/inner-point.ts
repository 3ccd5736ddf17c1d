/** A point of a convex set that has double coordinates, verified exactly. */
import { estimateLargestBall, type Nearest, nearestPlane, roughDepth } from '../convex/largest-ball';
import type { Polytope } from '../convex/polytope';
import { COEFFICIENT_ERROR } from '../exact/fine-planes';
import type { HalfSpaces } from '../exact/half-spaces';
import { exponentOf, timesPowerOfTwo } from '../exact/integers';
import { type Vec3, vertexAt } from '../mesh/surface-mesh';
import { middleOf } from './measure';

export interface InnerPoint {
  point: Vec3;
  /** `boundary` is the best that a flat set allows. `outside`: no double was found in the set; this one is next to it. */
  location: 'inside' | 'boundary' | 'outside';
  /** The distance to the nearest plane; 0 unless the point is inside. */
  radius: number;
}

/** The most by which `roughDepth` is off for a point in the box. */
const DEPTH_ERROR = 16 * COEFFICIENT_ERROR;
/** A centre keeps this many binary places of its ball's radius. The rest is noise: 0.5 reads better than 0.49999999999999994. */
const CENTRE_BITS = 36;

function vectorOf(coordinate: (axis: number) => number): Vec3 {
  return [coordinate(0), coordinate(1), coordinate(2)];
}

/** The multiple of `spacing` nearest to x, and then `steps` further. */
function snap(x: number, spacing: number, steps = 0): number {
  const snapped = (Math.round(x / spacing) + steps) * spacing + 0;
  return Number.isFinite(snapped) ? snapped : x;
}

/** Returns a test that gives the highest side of a point: +1 if it is outside any half-space, −1 if inside all. */
function sideTest(spaces: HalfSpaces): (point: Vec3) => number {
  // Nearby points fail at the same few planes, so those are asked first.
  const blockers: number[] = [];
  return (point) => {
    if (blockers.some((plane) => spaces.sideOfPoint(plane, point) > 0)) return 1;
    let highest = -1;
    for (let plane = 0; plane < spaces.count && highest < 1; plane++) {
      highest = Math.max(highest, spaces.sideOfPoint(plane, point));
      if (highest > 0) blockers.push(plane);
    }
    return highest;
  };
}

function localPoint(spaces: HalfSpaces, point: Vec3): Vec3 {
  return vectorOf((axis) => spaces.localCoordinate(point[axis], axis));
}

function inside(spaces: HalfSpaces, point: Vec3, { plane: nearest, depth }: Nearest): InnerPoint {
  const [x, y, z] = localPoint(spaces, point);
  let radius = spaces.depthOf(nearest, point);
  // In a large ball the rough depths name the nearest plane to 1e-11; in a small one, every rival is measured.
  if (depth < 2 ** -9) {
    for (let plane = 0; plane < spaces.count; plane++)
      if (roughDepth(spaces, plane, x, y, z) <= depth + 2 * DEPTH_ERROR && !spaces.same(nearest, plane))
        radius = Math.min(radius, spaces.depthOf(plane, point));
  }
  return { point, location: 'inside', radius };
}

/** The centre of the largest ball, or near it. Null if the set is empty, flat or too thin for the estimate. */
export function deepPoint(spaces: HalfSpaces): InnerPoint | null {
  const ball = estimateLargestBall(spaces);
  if (ball === null) return null;
  const spacing = timesPowerOfTwo(1, exponentOf(ball.radius) + spaces.exponent - CENTRE_BITS);
  const point = vectorOf((axis) =>
    snap(spaces.origin[axis] + timesPowerOfTwo(ball.centre[axis], spaces.exponent), spacing),
  );
  const local = localPoint(spaces, point);
  const nearest = nearestPlane(spaces, local);
  const plainlyInside = local.every((x) => Math.abs(x) <= 1) && nearest.depth > DEPTH_ERROR;
  return plainlyInside || sideTest(spaces)(point) < 0 ? inside(spaces, point, nearest) : null;
}

/** The middle, then the points round it on ever coarser grids, since a slanted plane holds only short numbers. */
function* candidates(middle: Vec3, corners: Float64Array): Generator<Vec3> {
  yield middle;
  const top = exponentOf(corners.reduce((most, x) => Math.max(most, Math.abs(x)), 0));
  for (let place = top - 53; place <= top; place++) {
    const spacing = timesPowerOfTwo(1, place);
    for (let i = 0; i < 27; i++)
      yield vectorOf((axis) => snap(middle[axis], spacing, ((Math.floor(i / 3 ** axis) + 1) % 3) - 1));
  }
  for (let corner = 0; corner < corners.length / 3; corner++) yield vertexAt(corners, corner);
}

/** For a polytope that is flat or very thin, but not empty. `corners` are its rounded vertices. */
export function pointInThinSet(polytope: Polytope, corners: Float64Array): InnerPoint {
  const { spaces } = polytope.points;
  const middle = polytope.dimension === 0 ? vertexAt(corners, 0) : middleOf(polytope);
  const sideOf = sideTest(spaces);
  let onBoundary: Vec3 | null = null;
  for (const point of candidates(middle, corners)) {
    const side = sideOf(point);
    if (side < 0) return inside(spaces, point, nearestPlane(spaces, localPoint(spaces, point)));
    if (side === 0) onBoundary ??= point;
    if (onBoundary !== null && polytope.dimension < 3) break;
  }
  return { point: onBoundary ?? middle, location: onBoundary === null ? 'outside' : 'boundary', radius: 0 };
}
