import {
  errorBetween,
  HULL_AT,
  HULL_PLANES,
  NUMBERS_AT,
  type PartStore,
  POINT_COUNT,
  POINTS,
  TETRAHEDRA,
  TETRAHEDRON_COUNT,
} from './part-store';

/** The tetrahedra of a part that are worth a closer look, and their points. */
export class Shortlist {
  tetrahedra = new Int32Array(0);
  tetrahedronCount = 0;
  points = new Int32Array(0);
  pointCount = 0;
  /** For each point, the planes of the hull that it is above. */
  private beyond = new Int32Array(0);
  private needed = new Int32Array(0);

  takeAll({ integers }: PartStore, record: number): void {
    this.tetrahedronCount = integers[record + TETRAHEDRON_COUNT];
    this.pointCount = integers[record + POINT_COUNT];
    this.reserve(Math.max(this.tetrahedronCount, this.pointCount));
    for (let i = 0; i < this.tetrahedronCount; i++) this.tetrahedra[i] = i;
    for (let i = 0; i < this.pointCount; i++) this.points[i] = i;
  }

  /** Those that no plane of another part's hull certainly keeps out. `sign` · `shift` leads from its origin to this part's. */
  takeNear(store: PartStore, record: number, other: PartStore, hull: number, shift: Float64Array, sign: number): void {
    const { integers, numbers: p } = store;
    const pointCount = integers[record + POINT_COUNT];
    const tetrahedronCount = integers[record + TETRAHEDRON_COUNT];
    this.reserve(Math.max(tetrahedronCount, pointCount));
    const { beyond, needed, tetrahedra, points } = this;
    const at = integers[record + NUMBERS_AT] + POINTS;
    const planes = other.numbers;
    const error = errorBetween(other, hull, store, record);
    this.tetrahedronCount = this.pointCount = 0;
    for (let point = 0; point < pointCount; point++) beyond[point] = needed[point] = 0;
    for (let k = 0, plane = other.integers[hull + HULL_AT]; k < other.integers[hull + HULL_PLANES]; k++, plane += 4) {
      const x = planes[plane];
      const y = planes[plane + 1];
      const z = planes[plane + 2];
      const offset = planes[plane + 3] + error - sign * (x * shift[0] + y * shift[1] + z * shift[2]);
      let allAbove = 1;
      for (let point = 0, i = at; point < pointCount; point++, i += 3) {
        const above = +(x * p[i] + y * p[i + 1] + z * p[i + 2] > offset);
        beyond[point] |= above << k;
        allAbove &= above;
      }
      if (allAbove === 1) return;
    }
    for (let t = 0, i = record + TETRAHEDRA; t < tetrahedronCount; t++, i += 4) {
      if (beyond[integers[i]] & beyond[integers[i + 1]] & beyond[integers[i + 2]] & beyond[integers[i + 3]]) continue;
      tetrahedra[this.tetrahedronCount++] = t;
      needed[integers[i]] = needed[integers[i + 1]] = needed[integers[i + 2]] = needed[integers[i + 3]] = 1;
    }
    for (let point = 0; point < pointCount; point++) {
      points[this.pointCount] = point;
      this.pointCount += needed[point];
    }
  }

  private reserve(count: number): void {
    if (count <= this.points.length) return;
    this.tetrahedra = new Int32Array(2 * count);
    this.points = new Int32Array(2 * count);
    this.beyond = new Int32Array(2 * count);
    this.needed = new Int32Array(2 * count);
  }
}
