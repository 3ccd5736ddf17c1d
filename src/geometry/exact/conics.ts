/**
 * The part of a triangle in which a quadratic function is negative, with every decision made on integers. Zero counts
 * as positive, which is the limit of adding a small constant. So two faces always agree about their common edge.
 */
import { integerRoot } from './fixed-point';
import { cross, dot, type IntegerVector } from './integers';

/** The symmetric matrix M of the function λᵀMλ of a triangle's barycentric coordinates. */
export type Conic = readonly [IntegerVector, IntegerVector, IntegerVector];

/** The weights of corners 1 and 2, in fixed point. */
export type FacePoint = readonly [u: bigint, v: bigint];

export type Stretch = readonly [from: FacePoint, to: FacePoint];

/** The boundary of the negative part, which lies on its left. */
export interface Outline {
  /** The stretches of the edge from corner 1 to corner 2. A fan from corner 0 needs no others. */
  farSides: Stretch[];
  /** The ends of the conic's arcs. */
  arcs: Stretch[];
  /** 1 if the negative part is the conic's convex side, −1 if the rest is. */
  convexSide: bigint;
}

/** The conic's terms of second degree, uu·u² + 2uv·u·v + vv·v². */
export interface Curvature {
  uu: bigint;
  uv: bigint;
  vv: bigint;
  /** Positive for an ellipse, negative for a hyperbola. */
  determinant: bigint;
}

interface Crossing {
  point: FacePoint;
  entering: boolean;
  /** The weights of a point of the triangle's boundary between this crossing and the next. */
  witness: IntegerVector;
}

const CORNERS: Conic = [
  [1n, 0n, 0n],
  [0n, 1n, 0n],
  [0n, 0n, 1n],
];

export function curvatureOf([first, second, third]: Conic): Curvature {
  const uu = first[0] - 2n * first[1] + second[1];
  const uv = first[0] - first[1] - first[2] + second[2];
  const vv = first[0] - 2n * first[2] + third[2];
  return { uu, uv, vv, determinant: uu * vv - uv * uv };
}

/** Zero if the conic is made of straight lines, or is a point. */
export function determinantOf(conic: Conic): bigint {
  return dot(conic[0], cross(conic[1], conic[2]));
}

function polarForm(conic: Conic, p: IntegerVector, q: IntegerVector): bigint {
  return p[0] * dot(conic[0], q) + p[1] * dot(conic[1], q) + p[2] * dot(conic[2], q);
}

/** The weights of the centre, if the conic is an ellipse round a point strictly inside the triangle. */
export function enclosedCentre(conic: Conic): IntegerVector | undefined {
  const { uu, determinant } = curvatureOf(conic);
  if (determinant <= 0n || uu * determinantOf(conic) >= 0n) return undefined;
  const weightOf = (i: number): bigint => dot(cross(conic[(i + 1) % 3], conic[(i + 2) % 3]), [1n, 1n, 1n]);
  const centre = [weightOf(0), weightOf(1), weightOf(2)] as const;
  return centre.every((weight) => weight > 0n) ? centre : undefined;
}

/** A positive multiple of the same function, on the triangle from a point inside to one edge. */
export function conicTowardsEdge(conic: Conic, inner: IntegerVector, edge: number): Conic {
  const total = inner[0] + inner[1] + inner[2];
  const corner = (i: number): IntegerVector => [total * CORNERS[i][0], total * CORNERS[i][1], total * CORNERS[i][2]];
  const [from, to] = [corner(edge), corner((edge + 1) % 3)];
  const row = (p: IntegerVector): IntegerVector => [
    polarForm(conic, p, inner),
    polarForm(conic, p, from),
    polarForm(conic, p, to),
  ];
  return [row(inner), row(from), row(to)];
}

/** Where a(1 − t)² + 2bt(1 − t) + ct² falls below zero (`entering`) or rises to it, by the form that does not cancel. */
function rootOf(a: bigint, b: bigint, c: bigint, entering: boolean, bits: bigint): bigint {
  const root = integerRoot((b * b - a * c) << (2n * bits));
  const signedRoot = entering ? -root : root;
  const descent = (a - b) << bits;
  const cancels = entering ? descent > 0n : descent < 0n;
  return cancels ? (a << (2n * bits)) / (descent - signedRoot) : (descent + signedRoot) / (a - 2n * b + c);
}

function crossingsOf(conic: Conic, edge: number, bits: bigint): Crossing[] {
  const next = (edge + 1) % 3;
  const [a, b, c] = [conic[edge][edge], conic[edge][next], conic[next][next]];
  const crossing = (entering: boolean, witness: IntegerVector): Crossing => {
    const t = rootOf(a, b, c, entering, bits);
    const rest = (1n << bits) - t;
    return { point: edge === 0 ? [t, 0n] : edge === 1 ? [rest, t] : [0n, rest], entering, witness };
  };
  const endsInside = c < 0n;
  if (a < 0n !== endsInside) return [crossing(endsInside, CORNERS[next])];
  const crossesTwice = endsInside ? b > 0n && b * b >= a * c : b < 0n && b * b > a * c;
  if (!crossesTwice) return [];
  const extremum: [bigint, bigint, bigint] = [0n, 0n, 0n];
  extremum[edge] = endsInside ? b - c : c - b;
  extremum[next] = endsInside ? b - a : a - b;
  return [crossing(!endsInside, extremum), crossing(endsInside, CORNERS[next])];
}

function farSidesOf(conic: Conic, crossings: Crossing[], bits: bigint): Stretch[] {
  const ends = crossings.map(({ point }) => point);
  if (conic[1][1] < 0n) ends.unshift([1n << bits, 0n]);
  if (conic[2][2] < 0n) ends.push([0n, 1n << bits]);
  return Array.from({ length: ends.length / 2 }, (_, i) => [ends[2 * i], ends[2 * i + 1]]);
}

/**
 * One side of a conic is convex, or for a hyperbola two convex sets. Each of these meets the triangle's boundary in
 * stretches, and an arc joins the end of each to the start of the next. Undefined if nothing is negative. The conic must
 * have no `enclosedCentre`; then it has no closed arc, and none of more than half an ellipse.
 */
export function outlineOf(conic: Conic, bits: bigint): Outline | undefined {
  const byEdge = [0, 1, 2].map((edge) => crossingsOf(conic, edge, bits));
  const crossings = [...byEdge[0], ...byEdge[1], ...byEdge[2]];
  if (crossings.length === 0 && conic[0][0] >= 0n) return undefined;
  const { uu, vv, determinant } = curvatureOf(conic);
  const hasBranches = determinant < 0n;
  const negativeIsConvex = hasBranches ? determinantOf(conic) <= 0n : uu + vv >= 0n;
  const sameBranch = (p: Crossing, q: Crossing): boolean =>
    !hasBranches || polarForm(conic, p.witness, q.witness) < 0n === negativeIsConvex;
  const at = (i: number): Crossing => crossings[i % crossings.length];
  const arcs: Stretch[] = [];
  for (let i = 0; i < crossings.length; i++) {
    if (at(i).entering !== negativeIsConvex) continue;
    let next = i + 2;
    while (!sameBranch(at(i), at(next))) next += 2;
    const [end, start] = [at(i + 1).point, at(next).point];
    arcs.push(negativeIsConvex ? [end, start] : [start, end]);
  }
  return { farSides: farSidesOf(conic, byEdge[1], bits), arcs, convexSide: negativeIsConvex ? 1n : -1n };
}
