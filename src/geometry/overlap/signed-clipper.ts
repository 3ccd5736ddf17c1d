/**
 * The integral of the product of two parts' winding numbers, which for ordinary cells is the volume that they share.
 * One part's tetrahedra are cut by the planes of each piece of the other, in coordinates about a corner of the first.
 */
import { withRoom } from '../runtime/int-list';
import {
  errorBetween,
  GROSS_VOLUME,
  LEAST_SIGN,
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

/** The error of a sum of cut volumes, as a share of that sum without signs. */
const SUM_ERROR = 2 ** -40;
/** A volume above this share of a part's is beyond doubt, for parts that suit doubles. */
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
  /** From the planes' origin to that of the part; then what is added to every height. */
  private readonly frame = new Float64Array(4);
  /** For each plane of a piece, the height of each point. */
  private heights: Float64Array = new Float64Array(0);
  /** For each point, the planes that it is below. */
  private sides: Int32Array = new Int32Array(0);

  constructor(unit: number) {
    this.scale = 1 / unit;
  }

  /** Sets `volume`, and tells whether it is certain that this is, or is not, zero. */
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

  /** Whether the hull of one part certainly keeps out the other, whatever their shapes and sizes. */
  areApart(a: PartStore, first: number, b: PartStore, second: number): boolean {
    this.setFrame(a, first, b, second);
    return !this.listNear(a, first, b, second);
  }

  private setFrame(subject: PartStore, record: number, knife: PartStore, knifeRecord: number): void {
    const ownAt = subject.integers[record + NUMBERS_AT];
    const otherAt = knife.integers[knifeRecord + NUMBERS_AT];
    for (let axis = 0; axis < 3; axis++)
      this.frame[axis] = (subject.numbers[ownAt + axis] - knife.numbers[otherAt + axis]) * this.scale;
    this.frame[3] = 0;
  }

  private listNear(subject: PartStore, record: number, knife: PartStore, knifeRecord: number): boolean {
    const { toCut, toCutWith, frame } = this;
    toCutWith.takeNear(knife, knifeRecord, subject, record, frame, -1);
    if (toCutWith.tetrahedronCount === 0) return false;
    toCut.takeNear(subject, record, knife, knifeRecord, frame, 1);
    return toCut.tetrahedronCount > 0;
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
    this.setFrame(subject, record, knife, knifeRecord);
    this.volume = 0;
    if (pieceCount > 1 && !this.listNear(subject, record, knife, knifeRecord)) return true;
    if (pieceCount === 1 && !isTetrahedron(subject, record)) this.toCut.takeAll(subject, record);
    this.cutByPieces(subject, record, other, pieces, pieceCount, planeCount);
    const { volume, gross } = this;
    if (Math.abs(volume) > CLEAR_SHARE * own[ownAt + GROSS_VOLUME]) return true;
    if (knife.integers[knifeRecord + LEAST_SIGN] === 0 || subject.integers[record + LEAST_SIGN] === 0) return false;
    // Nothing must stay nothing when the planes are pushed out by their error, and a volume must outlast drawing them in.
    frame[3] = (gross === 0 ? -1 : 1) * errorBetween(knife, knifeRecord, subject, record);
    this.cutByPieces(subject, record, other, pieces, pieceCount, planeCount);
    this.volume = volume;
    return gross === 0 ? this.gross === 0 : Math.abs(volume) > 2 * (gross - this.gross) + SUM_ERROR * gross;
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
  return x * frame[0] + y * frame[1] + z * frame[2] - offset + frame[3];
}

function isTetrahedron({ integers }: PartStore, record: number): boolean {
  return integers[record + POINT_COUNT] === 4 && integers[record + PIECE_COUNT] === 1;
}
