/**
 * The overlap of two parts where doubles cannot be trusted. A cut needs only the corners' heights, and these are here
 * right to their last digits, so the error is a few roundings of the smaller part's volume, whatever its shape.
 * A result below that is enclosed by moving every height up and down, and failing that computed in big integers.
 */
import { nearestDouble } from '../exact/integers';
import { withRoom } from '../runtime/int-list';
import { FINE_ERROR, type FinePart, type Placed } from './fine-part';
import { volumeBelow } from './integer-cutter';
import { PLANE_STRIDE, TetrahedronCutter } from './tetrahedron-cutter';

/** A sum above this share of the tetrahedra that were cut for it is not made by rounding. */
const CLEAR_SHARE = 2 ** -30;
/** An enclosure this narrow stands for its value. */
const NARROW = 2 ** -16;
/** The last place of an exact volume is so far below the least double that truncation cannot make or lose an entry. */
const FRACTION_BITS = 1200;

const MEASURED = 1;
const SOME_BELOW = 2;
const SOME_ABOVE = 4;

export class FineClipper {
  private readonly cutter = new TetrahedronCutter();
  private knife!: FinePart;
  private placed!: Placed;
  /** For each plane of the knife, the height of each point of the subject, once it is measured. */
  private heights: Float64Array = new Float64Array(1024);
  /** For each plane, what measuring it found. */
  private found: Int32Array = new Int32Array(128);
  /** For each point, the planes of the current piece that it is below. */
  private below: Int32Array = new Int32Array(32);
  /** For each plane of the current piece, where its heights are, and their sign. */
  private readonly rows = new Int32Array(4);
  private readonly signs = new Int32Array(4);
  /** The subject's tetrahedra that no plane of the current piece keeps out. */
  private readonly near: number[] = [];

  /** Times six, in units cubed. It is 0 only if that is the exact overlap, rounded. */
  measure(a: FinePart, b: FinePart): number {
    const [smaller, larger] = a.gross <= b.gross ? [a, b] : [b, a];
    this.begin(smaller, larger);
    let sum = 0;
    let mass = 0;
    for (let piece = 0; piece < larger.volumes.length; piece++) {
      if (!this.select(piece)) continue;
      let inPiece = 0;
      for (const t of this.near) {
        inPiece += this.shareOf(t, 0, 0) * smaller.volumes[t];
        mass += Math.abs(smaller.volumes[t]);
      }
      sum += Math.sign(larger.volumes[piece]) * inPiece;
    }
    if (mass === 0 || Math.abs(sum) > CLEAR_SHARE * mass) return sum;
    if (smaller.isStar && !larger.isStar) this.begin(larger, smaller);
    return this.measureSliver();
  }

  private measureSliver(): number {
    const { volumes } = this.placed.part;
    const reached: number[] = [];
    let sum = 0;
    let doubt = 0;
    for (let piece = 0; piece < this.knife.volumes.length; piece++) {
      if (!this.select(piece)) continue;
      let inPiece = 0;
      let spread = 0;
      for (const t of this.near) {
        const most = this.shareOf(t, -FINE_ERROR, 0);
        if (most === 0) continue;
        const least = this.shareOf(t, FINE_ERROR, 0);
        inPiece += ((most + least) / 2) * volumes[t];
        spread += (most - least + 4 * FINE_ERROR * most) * Math.abs(volumes[t]);
      }
      if (spread === 0) continue;
      // A piece that the surface does not enter lies in the subject a whole number of times.
      const own = this.knife.volumes[piece];
      const isUnderHalf = 2 * (Math.abs(inPiece) + spread) < Math.abs(own);
      if (isUnderHalf && this.near.every((t) => this.shareOf(t, -FINE_ERROR, 1) === 0)) continue;
      reached.push(piece);
      sum += Math.sign(own) * inPiece;
      doubt += spread;
    }
    return doubt <= NARROW * Math.abs(sum) ? sum : this.measureExactly(reached);
  }

  private measureExactly(pieces: number[]): number {
    const { knife, signs } = this;
    const { part } = this.placed;
    let sum = 0n;
    for (const piece of pieces) {
      this.select(piece);
      const planes = knife.sides.slice(4 * piece, 4 * piece + 4).map((side) => side >> 1);
      for (const t of this.near) {
        if (this.shareOf(t, -FINE_ERROR, 0) === 0) continue;
        const points = part.tetrahedra.slice(4 * t, 4 * t + 4);
        const corners = points.map((point) => [
          ...planes.map((plane, k) => BigInt(signs[k]) * knife.integerHeightOver(plane, part, point)),
          1n,
        ]);
        const volume = -part.integerHeightOver(part.sides[4 * t] >> 1, part, points[0]) << BigInt(FRACTION_BITS);
        sum += BigInt(Math.sign(knife.volumes[piece])) * volumeBelow(corners, volume);
      }
    }
    return nearestDouble(sum, part.denominatorWith(part), -FRACTION_BITS);
  }

  private begin(subject: FinePart, knife: FinePart): void {
    this.knife = knife;
    this.placed = knife.place(subject);
    this.heights = withRoom(this.heights, knife.planeCount * subject.pointCount);
    this.below = withRoom(this.below, subject.pointCount);
    this.found = withRoom(this.found, knife.planeCount).fill(0, 0, knife.planeCount);
  }

  /** Makes a tetrahedron of the knife the current piece, and tells whether anything is near it. */
  private select(piece: number): boolean {
    const { knife, heights, below, near, rows, signs } = this;
    const { pointCount, tetrahedra } = this.placed.part;
    const volume = knife.volumes[piece];
    if (volume === 0) return false;
    for (let k = 0; k < 4; k++) {
      const side = knife.sides[4 * piece + k];
      const reversed = (side & 1) ^ +(volume < 0);
      const found = this.found[side >> 1] || this.measurePlane(side >> 1);
      if ((found & (reversed ? SOME_ABOVE : SOME_BELOW)) === 0) return false;
      rows[k] = pointCount * (side >> 1);
      signs[k] = 1 - 2 * reversed;
    }
    for (let point = 0; point < pointCount; point++) {
      let planes = 0;
      for (let k = 0; k < 4; k++) planes |= +(signs[k] * heights[rows[k] + point] < 0) << k;
      below[point] = planes;
    }
    near.length = 0;
    for (let i = 0; i < tetrahedra.length; i += 4) {
      const planes =
        below[tetrahedra[i]] | below[tetrahedra[i + 1]] | below[tetrahedra[i + 2]] | below[tetrahedra[i + 3]];
      if (planes === 15) near.push(i >> 2);
    }
    return near.length > 0;
  }

  private measurePlane(plane: number): number {
    const { knife, placed, heights } = this;
    const { pointCount } = placed.part;
    let found = MEASURED;
    for (let point = 0; point < pointCount; point++) {
      const height = knife.heightOver(plane, placed, point);
      heights[plane * pointCount + point] = height;
      found |= (+(height < 0) * SOME_BELOW) | (+(height > 0) * SOME_ABOVE);
    }
    this.found[plane] = found;
    return found;
  }

  /**
   * A tetrahedron's share in the current piece, with every height raised by a share of its size. With `first` at 1
   * the apex is moved onto its triangle, and the result tells whether that enters the piece.
   */
  private shareOf(t: number, raise: number, first: number): number {
    const { cutter, heights, rows, signs } = this;
    const { tetrahedra } = this.placed.part;
    for (let i = 0; i < 4; i++) {
      const point = tetrahedra[4 * t + Math.max(i, first)];
      for (let k = 0; k < 4; k++) {
        const height = signs[k] * heights[rows[k] + point];
        cutter.heights[PLANE_STRIDE * k + i] = height + raise * Math.abs(height);
      }
    }
    cutter.cut(4);
    return cutter.share;
  }
}
