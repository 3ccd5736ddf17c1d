/**
 * The area of the patch, from its boundary. Each point p of an arc sweeps the parabola t·p that leads to it from the
 * vertex, and along that the area has a closed form. The integral round the boundary is elliptic or worse, and is left
 * to quadrature. Far from the vertex the sweeps would cancel, so there they start at a curve that crosses the patch.
 */
import { fromFixedPoint } from '../exact/fixed-point';
import { type IntegerVector, minus } from '../exact/integers';
import { ROUNDOFF } from '../exact/orientation';
import { type Bounds, boundsOf, mapAxes, type Vec3 } from '../mesh/surface-mesh';
import { lengthOf } from '../mesh/vectors';
import { addToSum, valueOfSum } from '../runtime/sum';
import type { Arc } from './face-pieces';
import { crossInPlane, type FixedParaboloid } from './fixed-paraboloid';
import type { LocalView } from './local-view';
import { type Integral, integrate } from './quadrature';

export interface Patch {
  /** In the view's unit, like the bounds. */
  area: Integral;
  /** In local coordinates. They hold the patch's boundary, and so its x and y. */
  bounds: Bounds;
}

/** An `Arc` in doubles. Whatever could cancel was formed before rounding. */
interface RoundedArc {
  /** The chord's middle, from the paraboloid's vertex and from the anchor. */
  middle: Vec3;
  offset: Vec3;
  half: Vec3;
  bulge: Vec3;
  shape: number;
  /** The z components of middle × half, middle × bulge and half × bulge. */
  crosses: Vec3;
}

/** Where the sweeps start: at the vertex, or at the anchor's distance from the axis, or at its height. */
type Start = 'vertex' | 'radius' | 'height';

/** No two points of the solid are this far apart, in the view's unit. */
const SOLID_REACH = 2;

function roundedVector(vector: IntegerVector, bits: number): Vec3 {
  return mapAxes((i) => fromFixedPoint(vector[i], bits));
}

function roundedArc({ from, to, bulge, shape }: Arc, anchor: IntegerVector, paraboloid: FixedParaboloid): RoundedArc {
  const bits = Number(paraboloid.bits);
  const local = mapAxes((i) => (from[i] + to[i]) >> 1n);
  const middle = mapAxes((i) => local[i] + paraboloid.apex[i]);
  const half = minus(to, local);
  const crosses = [crossInPlane(middle, half), crossInPlane(middle, bulge), crossInPlane(half, bulge)] as const;
  return {
    middle: roundedVector(middle, bits),
    offset: roundedVector(minus(local, anchor), bits),
    half: roundedVector(half, bits),
    bulge: roundedVector(bulge, bits),
    shape: fromFixedPoint(shape, bits),
    crosses: roundedVector(crosses, 2 * bits),
  };
}

/** No point of the arc is further than this from the origin of `centre`, along each axis. */
function reachOf(centre: Vec3, { half, bulge }: RoundedArc): Vec3 {
  return mapAxes((i) => Math.abs(centre[i]) + Math.abs(half[i]) + Math.abs(bulge[i]));
}

/** The shortest sweeps. Those that start elsewhere than at the vertex are right only if the patch does not hold it. */
function startFor(anchor: Vec3, arcs: RoundedArc[]): Start {
  const far = 4 * arcs.reduce((most, arc) => Math.max(most, lengthOf(reachOf(arc.offset, arc))), 0);
  const [radius, height] = [Math.hypot(anchor[0], anchor[1]), Math.abs(anchor[2])];
  if (radius > far && radius >= height) return 'radius';
  return height > far && (radius > far || height > SOLID_REACH) ? 'height' : 'vertex';
}

/** Like Math.hypot, which is slow. */
function norm(x: number, y: number): number {
  const squared = x * x + y * y;
  return squared > 1e-290 && squared < 1e290 ? Math.sqrt(squared) : Math.hypot(x, y);
}

/** 1 − t², where the sweep starts at t·p. The point p is (x, y, z), and (dx, dy, dz) from the anchor. */
function shareSwept(start: Start, x: number, y: number, z: number, dx: number, dy: number, dz: number): number {
  if (start === 'vertex') return 1;
  if (start === 'height') return dz / z;
  const radius = norm(x, y);
  return ((dx / radius) * (2 * x - dx) + (dy / radius) * (2 * y - dy)) / radius;
}

/** ∫ t·√(1 + (slope·t)²) dt, up to 1 from where 1 − t² is `share`. */
function sweep(slope: number, share: number): number {
  const atEnd = norm(1, slope);
  const atStart = norm(1, slope * Math.sqrt(1 - share));
  return (share * (atEnd + atStart * (atStart / (atEnd + atStart)))) / 3;
}

/** The size of the terms that make up an arc's integrand, to which its rounding errors are proportional. */
function sizeOf(arc: RoundedArc, start: Start, { alpha, beta }: LocalView): number {
  const [x, y] = reachOf(arc.middle, arc);
  const [dx, dy, dz] = reachOf(arc.offset, arc);
  const radius = norm(x, y);
  const shares = {
    vertex: 1,
    height: dz / Math.abs(arc.middle[2]),
    radius: (2 * ((dx / radius) * (x + dx) + (dy / radius) * (y + dy))) / radius,
  };
  const crosses = Math.abs(arc.crosses[0]) + 2 * Math.abs(arc.crosses[1]) + 2 * Math.abs(arc.crosses[2]);
  return crosses * shares[start] * norm(1, 2 * norm(alpha * x, beta * y));
}

function sweptBy(arc: RoundedArc, start: Start, view: LocalView): Integral {
  const { middle, offset, half, bulge, shape, crosses } = arc;
  const integrand = (t: number): number => {
    const weight = 1 / (1 + shape * t * t);
    const along = (1 + shape) * t * weight;
    const out = (1 - t * t) * weight;
    const stepX = along * half[0] + out * bulge[0];
    const stepY = along * half[1] + out * bulge[1];
    const stepZ = along * half[2] + out * bulge[2];
    const x = middle[0] + stepX;
    const y = middle[1] + stepY;
    const share = shareSwept(start, x, y, middle[2] + stepZ, offset[0] + stepX, offset[1] + stepY, offset[2] + stepZ);
    const alongRate = (1 + shape) * (1 - shape * t * t) * weight * weight;
    const outRate = -2 * (1 + shape) * t * weight * weight;
    const turning = crosses[0] * alongRate + crosses[1] * outRate + crosses[2] * (along * outRate - out * alongRate);
    return turning * sweep(2 * norm(view.alpha * x, view.beta * y), share);
  };
  const noise = 16 * ROUNDOFF * sizeOf(arc, start, view);
  const { value, error } = integrate(integrand, Math.max(noise, Number.MIN_VALUE / ROUNDOFF));
  return { value, error: error + noise };
}

function curvedArea(arcs: Arc[], paraboloid: FixedParaboloid, view: LocalView): Integral {
  const bits = Number(paraboloid.bits);
  const anchor = arcs[0].from;
  const rounded = arcs.map((arc) => roundedArc(arc, anchor, paraboloid));
  const fromVertex = mapAxes((i) => anchor[i] + paraboloid.apex[i]);
  const start = startFor(roundedVector(fromVertex, bits), rounded);
  const sum = new Float64Array(2);
  // A segment that was too shallow to place has an area of this order at most.
  let error = arcs.filter(({ bulge }) => bulge.every((x) => x === 0n)).length * 2 ** ((-3 / 8) * bits);
  for (const arc of rounded) {
    const swept = sweptBy(arc, start, view);
    // The patch lies on the other side of an arc than the face does.
    addToSum(sum, 0, -swept.value);
    error += swept.error;
  }
  return { value: Math.max(valueOfSum(sum, 0), 0), error };
}

function flatArea(arcs: Arc[], bits: number): Integral {
  const doubled = arcs.reduce((sum, { from, to }) => sum + crossInPlane(to, from), 0n);
  const value = Math.max(fromFixedPoint(doubled, 2 * bits + 1), 0);
  return { value, error: 4 * ROUNDOFF * value + arcs.length * 2 ** (4 - bits) };
}

function boundsOfArcs(arcs: Arc[], bits: number): Bounds {
  const corners = new Float64Array(12 * arcs.length);
  arcs.forEach(({ from, to, bulge }, k) => {
    for (let i = 0; i < 3; i++) {
      const [first, last, out] = [from[i], to[i], bulge[i]].map((x) => fromFixedPoint(x, bits));
      corners[12 * k + i] = first;
      corners[12 * k + 3 + i] = last;
      corners[12 * k + 6 + i] = first + out;
      corners[12 * k + 9 + i] = last + out;
    }
  });
  return boundsOf(corners) as Bounds;
}

/** Null if there are no arcs. */
export function patchOf(arcs: Arc[], paraboloid: FixedParaboloid, view: LocalView): Patch | null {
  if (arcs.length === 0) return null;
  const bits = Number(paraboloid.bits);
  const isFlat = paraboloid.exact.alpha === 0n && paraboloid.exact.beta === 0n;
  return { area: isFlat ? flatArea(arcs, bits) : curvedArea(arcs, paraboloid, view), bounds: boundsOfArcs(arcs, bits) };
}
