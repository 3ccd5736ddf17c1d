/**
 * Parts made ready for clipping, in both roles: as signed tetrahedra to be cut, and as signed convex pieces to cut with.
 * A convex part with flat faces is one piece. Any other is the tetrahedra from its middle to its triangles.
 */
import { ROUNDOFF, UNDERFLOW } from '../exact/orientation';
import { withRoom } from '../runtime/int-list';
import { Outline, type Parts } from './outline';
import { MOST_PLANES } from './tetrahedron-cutter';

/** A record in `integers` has these fields, and then four points for each tetrahedron. */
export const NUMBERS_AT = 0;
export const POINT_COUNT = 1;
export const TETRAHEDRON_COUNT = 2;
export const PIECE_COUNT = 3;
export const PLANES_PER_PIECE = 4;
/** Where in `numbers` some planes lie that have the whole part below them, and how many they are. */
export const HULL_AT = 5;
export const HULL_PLANES = 6;
/** +1 if all pieces are positive, 0 if one is too flat to tell and was left empty, and otherwise −1. */
export const LEAST_SIGN = 7;
export const TETRAHEDRA = 8;

/**
 * Its `numbers` are the origin, the largest offset along each axis, the tetrahedra's volume without signs, the points,
 * the pieces, and each tetrahedron's volume. A piece is its sign and its planes (x, y, z, d), each of which keeps
 * (x, y, z) · point ≤ d. Volumes are kept times six, so that those of a grid add up without rounding.
 */
export const REACH = 3;
export const GROSS_VOLUME = 6;
export const POINTS = 7;
/** How many numbers a piece with four planes has. */
export const TETRAHEDRAL_PIECE = 17;

/**
 * Bounds the error of a height over a plane, as a share of the products of three offsets that make it. It is far
 * above rounding, and covers a plane that stands for a nearly flat face too.
 */
const HEIGHT_ERROR = 2 ** -40;

/** The bound for the planes of the part whose numbers begin `at`, and points up to x, y and z from its origin. */
export function heightError(numbers: Float64Array, at: number, x: number, y: number, z: number): number {
  const u = numbers[at + REACH];
  const v = numbers[at + REACH + 1];
  const w = numbers[at + REACH + 2];
  return HEIGHT_ERROR * ((x + u) * v * w + (y + v) * w * u + (z + w) * u * v) + UNDERFLOW;
}

/** The bound for one part's planes and the points of another, whose box meets its own. */
export function errorBetween(
  knife: PartStore,
  knifeRecord: number,
  { integers, numbers }: PartStore,
  record: number,
): number {
  const at = integers[record + NUMBERS_AT] + REACH;
  const knifeAt = knife.integers[knifeRecord + NUMBERS_AT];
  return heightError(knife.numbers, knifeAt, 2 * numbers[at], 2 * numbers[at + 1], 2 * numbers[at + 2]);
}

/** A plane stands for a face that it misses by this share of the part's thickness: the volume changes by no more. */
const FLAT_SHARE = 2 ** -46;

export class PartStore {
  integers: Int32Array = new Int32Array(1 << 12);
  numbers: Float64Array = new Float64Array(1 << 12);
  private integersUsed = 0;
  private numbersUsed = 0;
  private readonly outline = new Outline();

  constructor(private readonly parts: Parts) {}

  get bytesUsed(): number {
    return 4 * this.integersUsed + 8 * this.numbersUsed;
  }

  clear(): void {
    this.integersUsed = this.numbersUsed = 0;
  }

  /** Returns the part's record. */
  add(part: number): number {
    const { outline, parts } = this;
    parts.trace(part, false, outline);
    if (outline.loopCount <= MOST_PLANES) {
      const at = this.writePoints();
      const planeCount = this.writeConvexPiece(at);
      if (planeCount > 0) return this.finish(at, 1, planeCount, 0);
    }
    const hullAt = this.numbersUsed;
    const hullPlanes = this.writeHull();
    parts.trace(part, true, outline);
    const middle = this.addMiddle();
    const at = this.writePoints();
    const record = this.finish(at, this.writeTetrahedra(at, middle), 4, middle);
    this.integers[record + HULL_AT] = hullAt;
    this.integers[record + HULL_PLANES] = hullPlanes;
    for (let piece = 0; piece < outline.loopCount && this.integers[record + LEAST_SIGN] !== 0; piece++) {
      const sign = this.numbers[at + TETRAHEDRAL_PIECE * piece];
      if (sign < 1) this.integers[record + LEAST_SIGN] = sign;
    }
    return record;
  }

  /** The faces' mean planes, pushed out to clear every point. Returns their number. */
  private writeHull(): number {
    const { outline } = this;
    const count = Math.min(outline.loopCount, MOST_PLANES);
    this.numbers = withRoom(this.numbers, this.numbersUsed + 4 * count);
    for (let loop = 0; loop < count; loop++, this.numbersUsed += 4) {
      const plane = this.numbersUsed;
      this.writeNormal(plane, loop);
      let high = 0;
      for (let point = 1; point < outline.pointCount; point++) high = Math.max(high, this.heightOf(plane, point));
      this.numbers[plane + 3] = high;
    }
    return count;
  }

  private writeNormal(plane: number, loop: number): void {
    const { numbers, outline } = this;
    const corners = outline.corners.items;
    const first = outline.starts.items[loop];
    const end = outline.starts.items[loop + 1];
    numbers[plane] = numbers[plane + 1] = numbers[plane + 2] = 0;
    for (let i = first + 2; i < end; i++) this.addNormal(plane, corners[first], corners[i - 1], corners[i], 1);
  }

  private writePoints(): number {
    const { origin, points, pointCount, loopCount } = this.outline;
    const at = this.numbersUsed;
    const end = at + POINTS + 3 * pointCount;
    const room = end + TETRAHEDRAL_PIECE * loopCount + this.outline.corners.length + 1;
    if (room > this.numbers.length) this.numbers = withRoom(this.numbers, room);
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
      this.writeNormal(plane, loop);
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
    // Below this, rounding decides which side of its planes is the inside, and the piece is left empty.
    const noise = 16 * ROUNDOFF * numbers[reach] * numbers[reach + 1] * numbers[reach + 2];
    for (let i = 0, at = piecesAt; i < outline.corners.length; i += 3, at += TETRAHEDRAL_PIECE) {
      const a = corners[i];
      const b = corners[i + 1];
      const c = corners[i + 2];
      this.writePlane(at + 1, a, b, c, 1);
      const sixVolumes = numbers[at + 4] - this.heightOf(at + 1, middle);
      const sign = Math.abs(sixVolumes) > noise ? Math.sign(sixVolumes) : 0;
      numbers[at] = sign;
      if (sign < 1) this.writePlane(at + 1, a, b, c, sign);
      this.writePlane(at + 5, middle, b, a, sign);
      this.writePlane(at + 9, middle, c, b, sign);
      this.writePlane(at + 13, middle, a, c, sign);
    }
    return outline.loopCount;
  }

  /** Adds the tetrahedra from `apex` to a fan over each loop, and returns the record. */
  private finish(piecesAt: number, pieceCount: number, planesPerPiece: number, apex: number): number {
    const { outline, numbers } = this;
    const record = this.integersUsed;
    const room = record + TETRAHEDRA + 4 * outline.corners.length;
    if (room > this.integers.length) this.integers = withRoom(this.integers, room);
    const { integers } = this;
    const starts = outline.starts.items;
    const corners = outline.corners.items;
    const volumes = piecesAt + pieceCount * (1 + 4 * planesPerPiece);
    let count = 0;
    let gross = 0;
    for (let loop = 0; loop < outline.loopCount; loop++) {
      const first = starts[loop];
      const end = starts[loop + 1];
      let holdsApex = false;
      for (let i = first; i < end; i++) holdsApex ||= corners[i] === apex;
      for (let i = first + 2; i < end && !holdsApex; i++) {
        const at = record + TETRAHEDRA + 4 * count;
        integers[at] = apex;
        integers[at + 1] = corners[first];
        integers[at + 2] = corners[i - 1];
        integers[at + 3] = corners[i];
        numbers[volumes + count] = outline.sixVolumes(apex, corners[first], corners[i - 1], corners[i]);
        gross += Math.abs(numbers[volumes + count++]);
      }
    }
    numbers[this.numbersUsed + GROSS_VOLUME] = gross;
    integers[record + NUMBERS_AT] = this.numbersUsed;
    integers[record + POINT_COUNT] = outline.pointCount;
    integers[record + TETRAHEDRON_COUNT] = count;
    integers[record + PIECE_COUNT] = pieceCount;
    integers[record + PLANES_PER_PIECE] = planesPerPiece;
    integers[record + HULL_AT] = piecesAt + 1;
    integers[record + HULL_PLANES] = planesPerPiece;
    integers[record + LEAST_SIGN] = 1;
    this.integersUsed += TETRAHEDRA + 4 * count;
    this.numbersUsed = volumes + count;
    return record;
  }
}
