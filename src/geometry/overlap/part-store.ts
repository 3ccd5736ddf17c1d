/**
 * Parts made ready for clipping, in both roles: as a graph to be cut, and as a signed sum of convex pieces to cut with.
 * A convex part with flat faces is one piece. Any other is the tetrahedra from its middle to its triangles.
 */
import { ROUNDOFF } from '../exact/orientation';
import { withRoom } from '../runtime/int-list';
import { EdgeGraph } from './edge-graph';
import { Outline, type Parts } from './outline';

/** A record in `integers` has these fields, and then the links of its graph. */
export const NUMBERS_AT = 0;
export const POINT_COUNT = 1;
export const NODE_COUNT = 2;
export const PIECE_COUNT = 3;
export const PLANES_PER_PIECE = 4;
export const LINKS = 5;

/**
 * Its `numbers` begin with the origin, have the largest offset along each axis at REACH, then the points, and then the
 * pieces. A piece is its sign and its planes (x, y, z, d), each of which keeps (x, y, z) · point ≤ d.
 */
export const REACH = 3;
export const POINTS = 6;

/** A plane stands for a face that it misses by this share of the part's thickness: the volume changes by no more. */
const FLAT_SHARE = 2 ** -46;

export class PartStore {
  integers: Int32Array = new Int32Array(1 << 12);
  numbers: Float64Array = new Float64Array(1 << 12);
  private integersUsed = 0;
  private numbersUsed = 0;
  private readonly outline = new Outline();
  private readonly graph = new EdgeGraph();

  constructor(private readonly parts: Parts) {}

  get bytesUsed(): number {
    return 4 * this.integersUsed + 8 * this.numbersUsed;
  }

  clear(): void {
    this.integersUsed = this.numbersUsed = 0;
  }

  /** Returns the part's record. */
  add(part: number): number {
    const { outline, graph, parts } = this;
    parts.trace(part, false, outline);
    let piecesAt = this.writePoints();
    const planeCount = this.writeConvexPiece(piecesAt);
    if (planeCount > 0 && graph.build(outline)) return this.finish(piecesAt, 1, planeCount);
    parts.trace(part, true, outline);
    const middle = this.addMiddle();
    piecesAt = this.writePoints();
    const pieceCount = this.writeTetrahedra(piecesAt, middle);
    if (!graph.build(outline)) {
      this.closeEachTriangle(middle);
      graph.build(outline);
    }
    return this.finish(piecesAt, pieceCount, 4);
  }

  private writePoints(): number {
    const { origin, points, pointCount, loopCount } = this.outline;
    const at = this.numbersUsed;
    const end = at + POINTS + 3 * pointCount;
    this.numbers = withRoom(this.numbers, end + 17 * loopCount + 1);
    const { numbers } = this;
    for (let axis = 0; axis < 3; axis++) {
      let reach = 0;
      for (let i = axis; i < 3 * pointCount; i += 3) {
        numbers[at + POINTS + i] = points[i];
        reach = Math.max(reach, Math.abs(points[i]));
      }
      numbers[at + axis] = origin[axis];
      numbers[at + REACH + axis] = reach;
    }
    return end;
  }

  /** Returns the number of planes, or 0 unless the faces are flat and every point is behind them all. */
  private writeConvexPiece(at: number): number {
    const { numbers, outline } = this;
    const { points: p, pointCount, loopCount } = outline;
    const starts = outline.starts.items;
    const corners = outline.corners.items;
    const reach = this.numbersUsed + REACH;
    let count = 0;
    for (let loop = 0; loop < loopCount; loop++) {
      const first = starts[loop];
      const end = starts[loop + 1];
      const plane = at + 1 + 4 * count;
      numbers[plane] = numbers[plane + 1] = numbers[plane + 2] = 0;
      for (let i = first + 2; i < end; i++) this.addNormal(plane, corners[first], corners[i - 1], corners[i], 1);
      const x = numbers[plane];
      const y = numbers[plane + 1];
      const z = numbers[plane + 2];
      if (x === 0 && y === 0 && z === 0) {
        if (end - first > 3) return 0;
        continue;
      }
      let faceLow = Infinity;
      let faceHigh = -Infinity;
      for (let i = first; i < end; i++) {
        const height = x * p[3 * corners[i]] + y * p[3 * corners[i] + 1] + z * p[3 * corners[i] + 2];
        if (height < faceLow) faceLow = height;
        if (height > faceHigh) faceHigh = height;
      }
      let low = faceLow;
      let high = faceHigh;
      for (let i = 0; i < 3 * pointCount; i += 3) {
        const height = x * p[i] + y * p[i + 1] + z * p[i + 2];
        if (height < low) low = height;
        if (height > high) high = height;
      }
      const offset = (faceLow + faceHigh) / 2;
      const size = Math.abs(x) * numbers[reach] + Math.abs(y) * numbers[reach + 1] + Math.abs(z) * numbers[reach + 2];
      const allowed = FLAT_SHARE * (offset - low) + 4 * ROUNDOFF * size;
      if (!(high - offset <= allowed && offset - low > 16 * allowed)) return 0;
      numbers[plane + 3] = offset;
      count++;
    }
    numbers[at] = 1;
    return count < 4 ? 0 : count;
  }

  private addNormal(plane: number, a: number, b: number, c: number, sign: number): void {
    const { numbers } = this;
    const p = this.outline.points;
    const bx = p[3 * b] - p[3 * a];
    const by = p[3 * b + 1] - p[3 * a + 1];
    const bz = p[3 * b + 2] - p[3 * a + 2];
    const cx = p[3 * c] - p[3 * a];
    const cy = p[3 * c + 1] - p[3 * a + 1];
    const cz = p[3 * c + 2] - p[3 * a + 2];
    numbers[plane] += sign * (by * cz - bz * cy);
    numbers[plane + 1] += sign * (bz * cx - bx * cz);
    numbers[plane + 2] += sign * (bx * cy - by * cx);
  }

  private writePlane(plane: number, a: number, b: number, c: number, sign: number): void {
    const { numbers } = this;
    numbers[plane] = numbers[plane + 1] = numbers[plane + 2] = 0;
    this.addNormal(plane, a, b, c, sign);
    numbers[plane + 3] = this.heightOf(plane, a);
  }

  private heightOf(plane: number, point: number): number {
    const { numbers } = this;
    const p = this.outline.points;
    return (
      numbers[plane] * p[3 * point] + numbers[plane + 1] * p[3 * point + 1] + numbers[plane + 2] * p[3 * point + 2]
    );
  }

  private addMiddle(): number {
    const { points, pointCount } = this.outline;
    let x = 0;
    let y = 0;
    let z = 0;
    for (let i = 0; i < 3 * pointCount; i += 3) {
      x += points[i];
      y += points[i + 1];
      z += points[i + 2];
    }
    return this.outline.addPoint(x / pointCount, y / pointCount, z / pointCount);
  }

  private writeTetrahedra(piecesAt: number, middle: number): number {
    const { numbers, outline } = this;
    const corners = outline.corners.items;
    const reach = this.numbersUsed + REACH;
    // Below this, rounding decides which side of its planes is the inside.
    const noise = 16 * ROUNDOFF * numbers[reach] * numbers[reach + 1] * numbers[reach + 2];
    let count = 0;
    for (let i = 0; i < outline.corners.length; i += 3) {
      const a = corners[i];
      const b = corners[i + 1];
      const c = corners[i + 2];
      const at = piecesAt + 17 * count;
      this.writePlane(at + 1, a, b, c, 1);
      const sixVolumes = numbers[at + 4] - this.heightOf(at + 1, middle);
      if (!(Math.abs(sixVolumes) > noise)) continue;
      const sign = sixVolumes > 0 ? 1 : -1;
      numbers[at] = sign;
      if (sign < 0) this.writePlane(at + 1, a, b, c, sign);
      this.writePlane(at + 5, middle, b, a, sign);
      this.writePlane(at + 9, middle, c, b, sign);
      this.writePlane(at + 13, middle, a, c, sign);
      count++;
    }
    return count;
  }

  /** Faces with hanging nodes make no graph, but the tetrahedra over their triangles do. */
  private closeEachTriangle(middle: number): void {
    const { outline } = this;
    const triangles = outline.corners.drain();
    outline.starts.length = 1;
    for (let i = 0; i < triangles.length; i += 3) {
      outline.addTriangle(triangles[i], triangles[i + 1], triangles[i + 2]);
      for (let k = 0; k < 3; k++) outline.addTriangle(middle, triangles[i + ((k + 1) % 3)], triangles[i + k]);
    }
  }

  private finish(piecesAt: number, pieceCount: number, planesPerPiece: number): number {
    const { nodeCount, links } = this.graph;
    const record = this.integersUsed;
    this.integersUsed += LINKS + 4 * nodeCount;
    this.integers = withRoom(this.integers, this.integersUsed);
    const { integers } = this;
    integers[record + NUMBERS_AT] = this.numbersUsed;
    integers[record + POINT_COUNT] = this.outline.pointCount;
    integers[record + NODE_COUNT] = nodeCount;
    integers[record + PIECE_COUNT] = pieceCount;
    integers[record + PLANES_PER_PIECE] = planesPerPiece;
    for (let i = 0; i < 4 * nodeCount; i++) integers[record + LINKS + i] = links[i];
    this.numbersUsed = piecesAt + pieceCount * (1 + 4 * planesPerPiece);
    return record;
  }
}
