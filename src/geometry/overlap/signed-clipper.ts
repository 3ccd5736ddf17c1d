/**
 * The integral of the product of two parts' winding numbers, which for ordinary cells is the volume that they share.
 * One part's tetrahedra are cut by the planes of each piece of the other, in coordinates about a corner of the first.
 */
import { withRoom } from '../runtime/int-list';
import {
  GROSS_VOLUME,
  NUMBERS_AT,
  type PartStore,
  PIECE_COUNT,
  PLANES_PER_PIECE,
  POINT_COUNT,
  POINTS,
  REACH,
  TETRAHEDRA,
  TETRAHEDRAL_PIECE,
  TETRAHEDRON_COUNT,
} from './part-store';
import { Shortlist } from './shortlist';
import { MOST_PLANES, PLANE_STRIDE, TetrahedronCutter } from './tetrahedron-cutter';

/** How far rounding may move a plane, as a share of the two parts' sizes. */
const DISPLACEMENT = 2 ** -47;
/**
 * Bounds the error of a height over a plane, as a share of the products of three offsets that make it. It is far
 * above rounding, and covers a plane that stands for a nearly flat face too.
 */
export const HEIGHT_ERROR = 2 ** -40;
/** A volume above this share of a part's is beyond doubt, even if the part is a million times as wide as thick. */
export const CLEAR_SHARE = 2 ** -22;
/** Cutting a part costs digits of its own size, so one that is this much larger does the cutting, whatever that costs. */
const SIZE_RATIO = 16;

export class SignedClipper {
  /** Times six, in units cubed. */
  volume = 0.5;
  /** The same sum without its signs. */
  gross = 0.5;
  private readonly scale: number;
  private readonly cutter = new TetrahedronCutter();
  private readonly toCut = new Shortlist();
  private readonly toCutWith = new Shortlist();
  /** From the planes' origin to that of the part; then how far the planes are drawn in along each axis. */
  private readonly frame = new Float64Array(6);
  /** For each plane of a piece, the height of each point. */
  private heights: Float64Array = new Float64Array(0);
  /** For each point, the planes that it is below. */
  private sides: Int32Array = new Int32Array(0);

  constructor(unit: number) {
    this.scale = 1 / unit;
  }

  /** Sets `volume`, and tells whether rounding alone could have made it out of nothing. */
  measure(a: PartStore, first: number, b: PartStore, second: number): boolean {
    const atA = a.integers[first + NUMBERS_AT] + REACH;
    const atB = b.integers[second + NUMBERS_AT] + REACH;
    const sizeA = a.numbers[atA] + a.numbers[atA + 1] + a.numbers[atA + 2];
    const sizeB = b.numbers[atB] + b.numbers[atB + 1] + b.numbers[atB + 2];
    const morePieces = a.integers[first + PIECE_COUNT] - b.integers[second + PIECE_COUNT];
    const suitsA = (morePieces || b.integers[second + TETRAHEDRON_COUNT] - a.integers[first + TETRAHEDRON_COUNT]) >= 0;
    const cutsA = sizeB > SIZE_RATIO * sizeA || (sizeA <= SIZE_RATIO * sizeB && suitsA);
    return this.measureInRoles(cutsA ? a : b, cutsA ? first : second, cutsA ? b : a, cutsA ? second : first);
  }

  private measureInRoles(subject: PartStore, record: number, knife: PartStore, knifeRecord: number): boolean {
    const { frame } = this;
    const own = subject.numbers;
    const other = knife.numbers;
    const ownAt = subject.integers[record + NUMBERS_AT];
    const otherAt = knife.integers[knifeRecord + NUMBERS_AT];
    const planeCount = knife.integers[knifeRecord + PLANES_PER_PIECE];
    const pieceCount = knife.integers[knifeRecord + PIECE_COUNT];
    const pieces = otherAt + POINTS + 3 * knife.integers[knifeRecord + POINT_COUNT];
    frame[0] = (own[ownAt] - other[otherAt]) * this.scale;
    frame[1] = (own[ownAt + 1] - other[otherAt + 1]) * this.scale;
    frame[2] = (own[ownAt + 2] - other[otherAt + 2]) * this.scale;
    frame[3] = frame[4] = frame[5] = 0;
    const { toCut, toCutWith } = this;
    if (pieceCount > 1) {
      this.volume = 0;
      toCutWith.takeNear(knife, knifeRecord, subject, record, frame, -1);
      if (toCutWith.tetrahedronCount === 0) return true;
      toCut.takeNear(subject, record, knife, knifeRecord, frame, 1);
      if (toCut.tetrahedronCount === 0) return true;
    } else if (!isTetrahedron(subject, record)) toCut.takeAll(subject, record);
    this.cutByPieces(subject, record, other, pieces, pieceCount, planeCount);
    const { volume, gross } = this;
    if (volume === 0) return true;
    if (Math.abs(volume) > CLEAR_SHARE * own[ownAt + GROSS_VOLUME]) return false;
    // What the pieces lose when their planes are drawn in is what rounding can do to them.
    for (let axis = 0; axis < 3; axis++)
      frame[3 + axis] = DISPLACEMENT * (own[ownAt + REACH + axis] + other[otherAt + REACH + axis]);
    this.cutByPieces(subject, record, other, pieces, pieceCount, planeCount);
    this.volume = volume;
    return Math.abs(volume) <= 2 * (gross - this.gross) + DISPLACEMENT * gross;
  }

  /** The signed volume of a part within one piece of four planes, which are about the part's own origin. */
  volumeWithin(subject: PartStore, record: number, piece: Float64Array): number {
    this.frame.fill(0);
    this.toCut.takeAll(subject, record);
    this.cutByPieces(subject, record, piece, 0, 1, 4);
    return this.volume;
  }

  private cutByPieces(
    subject: PartStore,
    record: number,
    pieces: Float64Array,
    from: number,
    pieceCount: number,
    planeCount: number,
  ): void {
    const { tetrahedra, tetrahedronCount } = this.toCutWith;
    this.volume = this.gross = 0;
    if (pieceCount === 1) this.addPiece(subject, record, pieces, from, planeCount);
    else
      for (let i = 0; i < tetrahedronCount; i++)
        this.addPiece(subject, record, pieces, from + TETRAHEDRAL_PIECE * tetrahedra[i], 4);
  }

  private addPiece(subject: PartStore, record: number, pieces: Float64Array, piece: number, planeCount: number): void {
    if (isTetrahedron(subject, record)) this.cutTetrahedron(subject, record, pieces, piece, planeCount);
    else this.cutPolyhedron(subject, record, pieces, piece, planeCount);
  }

  /** The commonest part needs no list of tetrahedra. Its first point is its origin. */
  private cutTetrahedron(subject: PartStore, record: number, pieces: Float64Array, piece: number, count: number): void {
    const { integers, numbers: p } = subject;
    const { frame, cutter } = this;
    const { heights } = cutter;
    const at = integers[record + NUMBERS_AT] + POINTS;
    const bx = p[at + 3];
    const by = p[at + 4];
    const bz = p[at + 5];
    const cx = p[at + 6];
    const cy = p[at + 7];
    const cz = p[at + 8];
    const dx = p[at + 9];
    const dy = p[at + 10];
    const dz = p[at + 11];
    let cutting = 0;
    for (let plane = piece + 1; plane < piece + 4 * count; plane += 4) {
      const x = pieces[plane];
      const y = pieces[plane + 1];
      const z = pieces[plane + 2];
      const base = heightOfOrigin(frame, x, y, z, pieces[plane + 3]);
      const b = x * bx + y * by + z * bz + base;
      const c = x * cx + y * cy + z * cz + base;
      const d = x * dx + y * dy + z * dz + base;
      const below = +(base < 0) + +(b < 0) + +(c < 0) + +(d < 0);
      if (below === 0) return;
      heights[PLANE_STRIDE * cutting] = base;
      heights[PLANE_STRIDE * cutting + 1] = b;
      heights[PLANE_STRIDE * cutting + 2] = c;
      heights[PLANE_STRIDE * cutting + 3] = d;
      cutting += +(below < 4);
    }
    cutter.cut(cutting);
    const volume = cutter.share * p[integers[record + NUMBERS_AT] + GROSS_VOLUME];
    this.volume += pieces[piece] * volume;
    this.gross += volume;
  }

  private cutPolyhedron(subject: PartStore, record: number, pieces: Float64Array, piece: number, count: number): void {
    const { integers, numbers: p } = subject;
    const at = integers[record + NUMBERS_AT] + POINTS;
    const pointCount = integers[record + POINT_COUNT];
    if (pointCount > this.sides.length) {
      this.sides = withRoom(this.sides, pointCount);
      this.heights = new Float64Array(MOST_PLANES * this.sides.length);
    }
    const { frame, heights, sides } = this;
    const { points, pointCount: listed, tetrahedra, tetrahedronCount } = this.toCut;
    for (let n = 0; n < listed; n++) sides[points[n]] = 0;
    for (let k = 0; k < count; k++) {
      const plane = piece + 1 + 4 * k;
      const x = pieces[plane];
      const y = pieces[plane + 1];
      const z = pieces[plane + 2];
      const base = heightOfOrigin(frame, x, y, z, pieces[plane + 3]);
      let anyBelow = 0;
      for (let n = 0; n < listed; n++) {
        const point = points[n];
        const i = at + 3 * point;
        const height = x * p[i] + y * p[i + 1] + z * p[i + 2] + base;
        const below = +(height < 0);
        heights[k * pointCount + point] = height;
        sides[point] |= below << k;
        anyBelow |= below;
      }
      if (anyBelow === 0) return;
    }
    const { cutter } = this;
    const all = (1 << count) - 1;
    const volumes =
      at + 3 * pointCount + integers[record + PIECE_COUNT] * (1 + 4 * integers[record + PLANES_PER_PIECE]);
    let sum = 0;
    let gross = 0;
    for (let n = 0; n < tetrahedronCount; n++) {
      const t = tetrahedra[n];
      const i = record + TETRAHEDRA + 4 * t;
      const a = integers[i];
      const b = integers[i + 1];
      const c = integers[i + 2];
      const d = integers[i + 3];
      if ((sides[a] | sides[b] | sides[c] | sides[d]) !== all) continue;
      let cutting = 0;
      for (let left = all & ~(sides[a] & sides[b] & sides[c] & sides[d]); left !== 0; left &= left - 1) {
        const row = pointCount * (31 - Math.clz32(left & -left));
        const to = PLANE_STRIDE * cutting++;
        cutter.heights[to] = heights[row + a];
        cutter.heights[to + 1] = heights[row + b];
        cutter.heights[to + 2] = heights[row + c];
        cutter.heights[to + 3] = heights[row + d];
      }
      cutter.cut(cutting);
      sum += cutter.share * p[volumes + t];
      gross += cutter.share * Math.abs(p[volumes + t]);
    }
    this.volume += pieces[piece] * sum;
    this.gross += gross;
  }
}

function heightOfOrigin(frame: Float64Array, x: number, y: number, z: number, offset: number): number {
  const height = x * frame[0] + y * frame[1] + z * frame[2] - offset;
  return frame[3] === 0 ? height : height + Math.abs(x) * frame[3] + Math.abs(y) * frame[4] + Math.abs(z) * frame[5];
}

function isTetrahedron({ integers }: PartStore, record: number): boolean {
  return integers[record + POINT_COUNT] === 4 && integers[record + PIECE_COUNT] === 1;
}
