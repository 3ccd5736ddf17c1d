/** Exact orientation signs of input vertices, for all finite doubles. Vertices are ids into one positions array. */
import { orient2d as expansion2d, orient3d as expansion3d } from 'robust-predicates';
import { BIG_INTEGER, EXTENDED_PRECISION, fallbacks } from './fallbacks';
import { cross, dot, integerVertex, latticeExponent, minus, signOf, toInteger } from './integers';

/** The relative error of one rounding. */
export const ROUNDOFF = 2 ** -53;
/** Added to a filter's bound, it covers products that underflow. Overflow gives Infinity or NaN, which no filter passes. */
export const UNDERFLOW = 2 ** -1000;
/** Error bounds as multiples of the determinant's permanent (Shewchuk 1997: 3 and 7 roundoffs, plus higher orders). */
export const ORIENT_2D_BOUND = 4 * ROUNDOFF;
export const ORIENT_3D_BOUND = 8 * ROUNDOFF;

/** Products of three such numbers' differences, and their rounding errors, neither overflow nor underflow. */
function suitsExpansions(x: number): boolean {
  const size = Math.abs(x);
  return size < 1e90 && (size > 1e-80 || size === 0);
}

function vertexSuitsExpansions(p: Float64Array, at: number): boolean {
  return suitsExpansions(p[at]) && suitsExpansions(p[at + 1]) && suitsExpansions(p[at + 2]);
}

/** The two axes that span the view along an axis, in right-handed order, are `nextAxis(axis)` and the one after it. */
export function nextAxis(axis: number): number {
  return axis === 2 ? 0 : axis + 1;
}

/** +1 if a, b, c run counter-clockwise in the coordinates (u, v), −1 if clockwise, 0 if they are on one line. */
export function orient2d(p: Float64Array, a: number, b: number, c: number, u: number, v: number): number {
  const left = (p[3 * b + u] - p[3 * a + u]) * (p[3 * c + v] - p[3 * a + v]);
  const right = (p[3 * b + v] - p[3 * a + v]) * (p[3 * c + u] - p[3 * a + u]);
  const bound = ORIENT_2D_BOUND * (Math.abs(left) + Math.abs(right)) + UNDERFLOW;
  if (left - right > bound) return 1;
  if (right - left > bound) return -1;
  return exactOrient2d(p, a, b, c, u, v);
}

function exactOrient2d(p: Float64Array, a: number, b: number, c: number, u: number, v: number): number {
  const au = p[3 * a + u];
  const av = p[3 * a + v];
  const bu = p[3 * b + u];
  const bv = p[3 * b + v];
  const cu = p[3 * c + u];
  const cv = p[3 * c + v];
  if (((au === bu || av === cv) && (av === bv || au === cu)) || (bu === cu && bv === cv)) return 0;
  if (vertexSuitsExpansions(p, 3 * a) && vertexSuitsExpansions(p, 3 * b) && vertexSuitsExpansions(p, 3 * c)) {
    fallbacks[EXTENDED_PRECISION]++;
    const clockwise = expansion2d(au, av, bu, bv, cu, cv);
    return clockwise < 0 ? 1 : clockwise > 0 ? -1 : 0;
  }
  fallbacks[BIG_INTEGER]++;
  const values = [au, av, bu, bv, cu, cv];
  const lattice = latticeExponent(values);
  const [ax, ay, bx, by, cx, cy] = values.map((x) => toInteger(x, lattice));
  return signOf((bx - ax) * (cy - ay) - (by - ay) * (cx - ax));
}

/** The sign of one component of the normal (b − a) × (c − a). */
export function normalSign(p: Float64Array, a: number, b: number, c: number, axis: number): number {
  const u = nextAxis(axis);
  return orient2d(p, a, b, c, u, nextAxis(u));
}

export function collinear(p: Float64Array, a: number, b: number, c: number): boolean {
  return orient2d(p, a, b, c, 0, 1) === 0 && orient2d(p, a, b, c, 1, 2) === 0 && orient2d(p, a, b, c, 2, 0) === 0;
}

/** +1 if d is on the side that the normal (b − a) × (c − a) points to, −1 if on the other, 0 if in the plane. */
export function orient3d(p: Float64Array, a: number, b: number, c: number, d: number): number {
  const ax = p[3 * a];
  const ay = p[3 * a + 1];
  const az = p[3 * a + 2];
  const bx = p[3 * b] - ax;
  const by = p[3 * b + 1] - ay;
  const bz = p[3 * b + 2] - az;
  const cx = p[3 * c] - ax;
  const cy = p[3 * c + 1] - ay;
  const cz = p[3 * c + 2] - az;
  const dx = p[3 * d] - ax;
  const dy = p[3 * d + 1] - ay;
  const dz = p[3 * d + 2] - az;
  const volume = dx * (by * cz - bz * cy) + dy * (bz * cx - bx * cz) + dz * (bx * cy - by * cx);
  // An underflow in a 2 × 2 minor is magnified by the factor in front of it.
  const bound =
    Math.abs(dx) * (ORIENT_3D_BOUND * (Math.abs(by * cz) + Math.abs(bz * cy)) + UNDERFLOW) +
    Math.abs(dy) * (ORIENT_3D_BOUND * (Math.abs(bz * cx) + Math.abs(bx * cz)) + UNDERFLOW) +
    Math.abs(dz) * (ORIENT_3D_BOUND * (Math.abs(bx * cy) + Math.abs(by * cx)) + UNDERFLOW) +
    UNDERFLOW;
  if (volume > bound) return 1;
  if (volume < -bound) return -1;
  return exactOrient3d(p, a, b, c, d);
}

function shareCoordinate(p: Float64Array, a: number, b: number, c: number, d: number): boolean {
  return p[a] === p[b] && p[a] === p[c] && p[a] === p[d];
}

/** `orient3d` for callers whose own filter has failed. */
export function exactOrient3d(p: Float64Array, a: number, b: number, c: number, d: number): number {
  if (d === a || d === b || d === c) return 0;
  const i = 3 * a;
  const j = 3 * b;
  const k = 3 * c;
  const l = 3 * d;
  for (let axis = 0; axis < 3; axis++) if (shareCoordinate(p, i + axis, j + axis, k + axis, l + axis)) return 0;
  if (
    vertexSuitsExpansions(p, i) &&
    vertexSuitsExpansions(p, j) &&
    vertexSuitsExpansions(p, k) &&
    vertexSuitsExpansions(p, l)
  ) {
    fallbacks[EXTENDED_PRECISION]++;
    // biome-ignore format: one vertex a line
    const below = expansion3d(
      p[i], p[i + 1], p[i + 2],
      p[j], p[j + 1], p[j + 2],
      p[k], p[k + 1], p[k + 2],
      p[l], p[l + 1], p[l + 2],
    );
    return below < 0 ? 1 : below > 0 ? -1 : 0;
  }
  return integerOrient3d(p, [i, j, k, l]);
}

function integerOrient3d(p: Float64Array, offsets: number[]): number {
  fallbacks[BIG_INTEGER]++;
  const values = offsets.flatMap((at) => [p[at], p[at + 1], p[at + 2]]);
  const lattice = latticeExponent(values);
  const [a, b, c, d] = offsets.map((_, vertex) => integerVertex(values, vertex, lattice));
  return signOf(dot(cross(minus(b, a), minus(c, a)), minus(d, a)));
}
