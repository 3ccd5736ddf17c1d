/** The kept part of a triangle, as a polygon and the segments of a conic that lie between its chords and their arcs. */
import {
  type Conic,
  type Curvature,
  conicTowardsEdge,
  curvatureOf,
  determinantOf,
  enclosedCentre,
  type FacePoint,
  outlineOf,
} from '../exact/conics';
import { integerRoot, magnitude } from '../exact/fixed-point';
import { type IntegerVector, minus } from '../exact/integers';
import { mapAxes } from '../mesh/surface-mesh';

/**
 * The points middle + s·half + y·bulge with s² = (1 − y)(1 + shape·y) and y ≥ 0, where the chord is middle ± half. The
 * shape is 0 for a parabola, 1 for half an ellipse and −1 for a pair of lines; the Bézier weight is
 * (1 − shape) / (1 + shape). A straight arc has no bulge.
 */
export interface Arc {
  from: IntegerVector;
  to: IntegerVector;
  bulge: IntegerVector;
  shape: bigint;
}

/** All in fixed point. */
export interface Pieces {
  /** The polygons, as signed fans. */
  triangles: [IntegerVector, IntegerVector, IntegerVector][];
  /** Seen from outside the solid, the kept part of the face is on their left. */
  arcs: Arc[];
}

interface Segment {
  bulge: FacePoint;
  shape: bigint;
  /** The arc is two straight lines that meet at the end of the bulge. */
  isCorner: boolean;
}

const NO_BULGE: IntegerVector = [0n, 0n, 0n];

class FaceCutter {
  private readonly curvature: Curvature;
  private readonly isDegenerate: boolean;
  /** The depth of φ under a chord, below which the rounding of its ends could mislead. */
  private readonly leastDepth: bigint;
  private readonly edges: [IntegerVector, IntegerVector];

  constructor(
    private readonly conic: Conic,
    private readonly corners: readonly IntegerVector[],
    private readonly bits: bigint,
    private readonly pieces: Pieces,
  ) {
    this.curvature = curvatureOf(conic);
    this.isDegenerate = determinantOf(conic) === 0n;
    this.edges = [minus(corners[1], corners[0]), minus(corners[2], corners[0])];
    // A segment of depth h has an area of order √h at most. So one left out weighs 2^(−9/8 · bits): less than a rounding.
    const size = conic.reduce((sum, row) => sum + magnitude(row[0]) + magnitude(row[1]) + magnitude(row[2]), 0n);
    this.leastDepth = size << (bits + bits / 4n);
  }

  addSide(from: FacePoint, to: FacePoint): void {
    this.pieces.triangles.push([this.corners[0], this.pointAt(from), this.pointAt(to)]);
  }

  /** Halves the arc until its shape is within ±1/4, where the series for its segment converge fast. */
  addArc(from: FacePoint, to: FacePoint, convexSide: bigint): void {
    const segment = this.segmentOn(from, to, convexSide);
    if (!segment) {
      this.addChord(from, to, NO_BULGE, 0n);
      return;
    }
    const { bulge, shape, isCorner } = segment;
    const shoulder: FacePoint = [((from[0] + to[0]) >> 1n) + bulge[0], ((from[1] + to[1]) >> 1n) + bulge[1]];
    if (isCorner) {
      this.addChord(from, shoulder, NO_BULGE, 0n);
      this.addChord(shoulder, to, NO_BULGE, 0n);
    } else if (magnitude(shape) >> (this.bits - 2n) === 0n) {
      this.addChord(from, to, this.vectorAlong(bulge), shape);
    } else {
      this.addArc(from, shoulder, convexSide);
      this.addArc(shoulder, to, convexSide);
    }
  }

  private addChord(start: FacePoint, end: FacePoint, bulge: IntegerVector, shape: bigint): void {
    const [from, to] = [this.pointAt(start), this.pointAt(end)];
    this.pieces.triangles.push([this.corners[0], from, to]);
    this.pieces.arcs.push({ from, to, bulge, shape });
  }

  /** Follows the diameter that is conjugate to the chord, from the chord's middle to the conic. */
  private segmentOn(from: FacePoint, to: FacePoint, convexSide: bigint): Segment | undefined {
    const { uu, uv, vv, determinant } = this.curvature;
    const [du, dv] = [to[0] - from[0], to[1] - from[1]];
    const [towardsU, towardsV] = [uv * du + vv * dv, -(uu * du + uv * dv)];
    const depth = convexSide * (towardsU * dv - towardsV * du);
    if (depth <= this.leastDepth) return undefined;
    const [atCorner, mixedU, mixedV] = this.conic[0];
    const [mu, mv] = [from[0] + to[0], from[1] + to[1]];
    const slopeU = ((mixedU - atCorner) << (this.bits + 1n)) + uu * mu + uv * mv;
    const slopeV = ((mixedV - atCorner) << (this.bits + 1n)) + uv * mu + vv * mv;
    const rise = convexSide * (slopeU * towardsU + slopeV * towardsV);
    const turn = determinant * depth * depth;
    const discriminant = rise * rise + turn;
    const isCorner = this.isDegenerate || discriminant <= 0n;
    const divisor = isCorner ? rise : rise + integerRoot(discriminant);
    if (divisor <= 0n) return undefined;
    return {
      bulge: [(towardsU * depth) / (2n * divisor), (towardsV * depth) / (2n * divisor)],
      shape: (turn << this.bits) / (divisor * divisor),
      isCorner,
    };
  }

  private vectorAlong([u, v]: FacePoint): IntegerVector {
    return mapAxes((i) => (u * this.edges[0][i] + v * this.edges[1][i]) >> this.bits);
  }

  private pointAt(point: FacePoint): IntegerVector {
    const offset = this.vectorAlong(point);
    return mapAxes((i) => this.corners[0][i] + offset[i]);
  }
}

/** Adds the part of a triangle where the exact `conic` is negative. The corners are in fixed point. */
export function addFacePieces(conic: Conic, corners: readonly IntegerVector[], bits: bigint, pieces: Pieces): void {
  const centre = enclosedCentre(conic);
  if (centre) {
    // Three triangles round an ellipse's centre leave no arc that is closed, or nearly so.
    const total = centre[0] + centre[1] + centre[2];
    const hub = mapAxes((i) => corners.reduce((sum, corner, k) => sum + centre[k] * corner[i], 0n) / total);
    for (let edge = 0; edge < 3; edge++)
      addFacePieces(conicTowardsEdge(conic, centre, edge), [hub, corners[edge], corners[(edge + 1) % 3]], bits, pieces);
    return;
  }
  const outline = outlineOf(conic, bits);
  if (!outline) return;
  const cutter = new FaceCutter(conic, corners, bits, pieces);
  for (const [from, to] of outline.farSides) cutter.addSide(from, to);
  for (const [from, to] of outline.arcs) cutter.addArc(from, to, outline.convexSide);
}
