/**
 * A shortcut for the commonest pair: a tetrahedron of a mesh, cut by one convex part. A point belongs to many
 * tetrahedra, so its heights over the part's planes are found once, and the tetrahedra need no preparing.
 */
import { withRoom } from '../runtime/int-list';
import { HULL_AT, HULL_PLANES, heightError, NUMBERS_AT, type PartStore } from './part-store';
import type { Regions } from './regions';
import { CLEAR_SHARE } from './signed-clipper';
import { PLANE_STRIDE, TetrahedronCutter } from './tetrahedron-cutter';

/** A point's entry in `marks`: the part that it was measured for, where its heights are, and two sets of planes. */
const PART = 0;
const HEIGHTS_AT = 1;
const BELOW = 2;
const CLEARLY_ABOVE = 3;

export class TetrahedraClipper {
  /** Times six, in units cubed. */
  volume = 0.5;
  private readonly cutter = new TetrahedronCutter();
  private readonly marks: Int32Array;
  /** For each point, its height over each plane, and then a bound on their errors. */
  private heights: Float64Array = new Float64Array(1024);
  private used = 0;
  private part = 0;
  private numbers: Float64Array = new Float64Array(0);
  private numbersAt = 0;
  private planesAt = 0;
  private planeCount = 0;

  constructor(private readonly mesh: Regions) {
    this.marks = new Int32Array((4 * mesh.positions.length) / 3);
  }

  cutWith({ integers, numbers }: PartStore, record: number): void {
    this.part++;
    this.used = 0;
    this.numbers = numbers;
    this.numbersAt = integers[record + NUMBERS_AT];
    this.planesAt = integers[record + HULL_AT];
    this.planeCount = integers[record + HULL_PLANES];
  }

  /** Whether one plane certainly keeps the tetrahedron out. This comes before `measure`. */
  misses(cell: number): boolean {
    const { marks, part } = this;
    const { tetrahedra } = this.mesh;
    let above = -1;
    for (let i = 4 * cell; i < 4 * cell + 4; i++) {
      const point = tetrahedra[i];
      if (marks[4 * point + PART] !== part) this.measurePoint(point);
      above &= marks[4 * point + CLEARLY_ABOVE];
    }
    return above !== 0;
  }

  /** Sets `volume`, which is 0 only if they are apart. Returns false if it is too small to be sure of. */
  measure(cell: number): boolean {
    const { marks, heights, cutter } = this;
    const { tetrahedra } = this.mesh;
    const a = 4 * tetrahedra[4 * cell];
    const b = 4 * tetrahedra[4 * cell + 1];
    const c = 4 * tetrahedra[4 * cell + 2];
    const d = 4 * tetrahedra[4 * cell + 3];
    const atA = marks[a + HEIGHTS_AT];
    const atB = marks[b + HEIGHTS_AT];
    const atC = marks[c + HEIGHTS_AT];
    const atD = marks[d + HEIGHTS_AT];
    const count = this.planeCount;
    const cutting = ((1 << count) - 1) & ~(marks[a + BELOW] & marks[b + BELOW] & marks[c + BELOW] & marks[d + BELOW]);
    if (cutting === 0) {
      this.volume = this.mesh.sixVolumes[cell];
      return true;
    }
    const own = cutter.heights;
    let planes = 0;
    for (let left = cutting; left !== 0; left &= left - 1, planes++) {
      const k = 31 - Math.clz32(left & -left);
      own[PLANE_STRIDE * planes] = heights[atA + k];
      own[PLANE_STRIDE * planes + 1] = heights[atB + k];
      own[PLANE_STRIDE * planes + 2] = heights[atC + k];
      own[PLANE_STRIDE * planes + 3] = heights[atD + k];
    }
    cutter.cut(planes);
    this.volume = cutter.share * this.mesh.sixVolumes[cell];
    if (cutter.share > 0) return cutter.share > CLEAR_SHARE;
    const error = heights[atA + count] + heights[atB + count] + heights[atC + count] + heights[atD + count];
    for (let at = 0; at < PLANE_STRIDE * planes; at += PLANE_STRIDE) for (let i = at; i < at + 4; i++) own[i] -= error;
    cutter.cut(planes);
    return cutter.share === 0;
  }

  private measurePoint(point: number): void {
    const { marks, numbers: n, numbersAt, planeCount, used } = this;
    const { positions, unit } = this.mesh;
    if (used + planeCount >= this.heights.length) this.heights = withRoom(this.heights, used + planeCount + 1);
    const { heights } = this;
    const scale = 1 / unit;
    const x = (positions[3 * point] - n[numbersAt]) * scale;
    const y = (positions[3 * point + 1] - n[numbersAt + 1]) * scale;
    const z = (positions[3 * point + 2] - n[numbersAt + 2]) * scale;
    const error = heightError(n, numbersAt, Math.abs(x), Math.abs(y), Math.abs(z));
    let below = 0;
    let above = 0;
    for (let k = 0, plane = this.planesAt; k < planeCount; k++, plane += 4) {
      const height = n[plane] * x + n[plane + 1] * y + n[plane + 2] * z - n[plane + 3];
      heights[used + k] = height;
      below |= +(height < 0) << k;
      above |= +(height > error) << k;
    }
    heights[used + planeCount] = error;
    marks[4 * point + PART] = this.part;
    marks[4 * point + HEIGHTS_AT] = used;
    marks[4 * point + BELOW] = below;
    marks[4 * point + CLEARLY_ABOVE] = above;
    this.used = used + planeCount + 1;
  }
}
