/**
 * The one rule that gives a face of a cell its shape.
 *
 * A warped face is the fan of triangles about the mean of its corners, which gives a hexahedron its trilinear volume.
 * A flat face is split along diagonals inside its outline, and so is a warped one whose fan would fold over itself.
 * Only a clearly warped quad keeps even a folded fan: like the bilinear patch, that cannot cross itself.
 * The rule reads the corners' positions in an order that these alone decide, so its triangles do not depend on
 * numbering, on the first corner, or on the side from which the face is seen.
 */
import { collinear, orient3d, ROUNDOFF } from '../exact/orientation';
import { clipEars, type View, viewAlong } from '../mesh/clip-ears';
import { unitOf } from '../mesh/measures';
import { MOST_PLUMP_CORNERS, PlumpEars } from '../mesh/plump-ears';
import type { Polygons } from '../mesh/polygons';

/** A fan with a triangle under this share of the face is passed over: that is a straight corner, or nearly one. */
const SLIVER_SHARE = 2 ** -30;
/** Up to this warp, a concave quad is taken for a flat one whose coordinates were rounded. */
const SLIGHT_WARP = 2 ** -10;
/** Up to this share of the coordinates, a warp may come from mending a rounded mesh. */
const MENDED_WARP = 2 ** -42;
const MOST_APEXES_TRIED = 16;
/** Only an outline that retraces itself ties for longer, and following every tie would take quadratic time. */
const LONGEST_TIE = 64;

function comparePoints(p: Float64Array, a: number, b: number): number {
  return p[3 * a] - p[3 * b] || p[3 * a + 1] - p[3 * b + 1] || p[3 * a + 2] - p[3 * b + 2];
}

/** Holds one face at a time. */
export class FaceSplitter {
  cornerCount = 0;
  /** Point ids, in the rule's order. */
  corners = new Uint32Array(0);
  /** Each corner and then the centre, less the first corner, in multiples of `unit`. */
  offsets = new Float64Array(0);
  triangleCount = 0;
  /** Indices into `corners`, where `cornerCount` stands for the centre. They run the same way as the face. */
  triangles = new Uint32Array(0);
  /** Whether any other way of splitting it inside its outline gives the same shape. */
  flat = true;
  /** A power of two near the mesh's size, which keeps products in range. */
  readonly unit: number;
  private readonly ears = new PlumpEars();
  private readonly normal = new Float64Array(3);
  /** The corners' largest height over the mean plane, as a share of the face's size. */
  private warp = 0;
  /** How far rounding may have moved a corner, in units, if that explains the face's warp. Else 0. */
  private noise = 0;
  private size = 0;
  private backwards = false;

  constructor(
    readonly positions: Float64Array,
    unit = unitOf(positions),
  ) {
    this.unit = Math.min(Math.max(unit, 2 ** -1000), 2 ** 1000);
  }

  get hasCentre(): boolean {
    return this.triangleCount === this.cornerCount;
  }

  /** By more than rounding, or mending after it, can explain. */
  get isClearlyWarped(): boolean {
    return !this.flat && this.noise === 0;
  }

  /** The triangles as loops of point ids, with `centre` as that of the centre. */
  facets(centre: number, idOf = (point: number): number => point): number[][] {
    const pointAt = (corner: number): number => (corner === this.cornerCount ? centre : idOf(this.corners[corner]));
    return Array.from({ length: this.triangleCount }, (_, t) =>
      [0, 1, 2].map((k) => pointAt(this.triangles[3 * t + k])),
    );
  }

  /** One coordinate of the mean of the corners, rounded. */
  centre(axis: number): number {
    return this.positions[3 * this.corners[0] + axis] + this.unit * this.offsets[3 * this.cornerCount + axis];
  }

  split(faces: Polygons, face: number): void {
    this.load(faces, face);
    const count = this.cornerCount;
    this.triangleCount = 0;
    this.flat = true;
    if (count === 3) {
      this.addTriangle(0, 1, 2);
      return;
    }
    this.findCentreAndNormal();
    this.flat = this.isFlat();
    const mayFold = count === 4 && this.warp > SLIGHT_WARP;
    if (!this.flat && this.tryFan(count, 0, count, mayFold)) return;
    for (let apex = 0; apex < Math.min(count, MOST_APEXES_TRIED); apex++)
      if (this.tryFan(apex, apex + 1, count - 2)) return;
    if (!this.tryPlumpEars()) this.splitByEars();
  }

  /** Reads the corners from the lowest position on, towards the lower of its neighbours. */
  private load({ starts, corners }: Polygons, face: number): void {
    const start = starts[face];
    const count = starts[face + 1] - start;
    if (count > this.corners.length) {
      this.corners = new Uint32Array(2 * count);
      this.offsets = new Float64Array(6 * count + 3);
      this.triangles = new Uint32Array(6 * count);
    }
    this.cornerCount = count;
    const { positions: p, offsets } = this;
    let at = 0;
    let step = 1;
    // A triangle has one shape in any order.
    if (count > 3) {
      step = this.lowerWay(corners, start, 0);
      for (let i = 1; i < count; i++) {
        let order = comparePoints(p, corners[start + i], corners[start + at]);
        if (order > 0) continue;
        const way = this.lowerWay(corners, start, i);
        order ||= this.compareWalks(corners, start, i, way, at, step);
        if (order >= 0) continue;
        at = i;
        step = way;
      }
    }
    this.backwards = step < 0;
    const origin = 3 * corners[start + at];
    const scale = 1 / this.unit;
    for (let i = 0; i < count; i++, at = this.wrapped(at + step)) {
      const corner = corners[start + at];
      this.corners[i] = corner;
      offsets[3 * i] = (p[3 * corner] - p[origin]) * scale;
      offsets[3 * i + 1] = (p[3 * corner + 1] - p[origin + 1]) * scale;
      offsets[3 * i + 2] = (p[3 * corner + 2] - p[origin + 2]) * scale;
    }
  }

  private wrapped(index: number): number {
    return index < 0 ? index + this.cornerCount : index >= this.cornerCount ? index - this.cornerCount : index;
  }

  private lowerWay(corners: Uint32Array, start: number, from: number): number {
    return this.compareWalks(corners, start, from, 1, from, -1) <= 0 ? 1 : -1;
  }

  /** Orders two walks round the face, from corners of equal position, by the positions that they meet. */
  private compareWalks(
    corners: Uint32Array,
    start: number,
    a: number,
    stepA: number,
    b: number,
    stepB: number,
  ): number {
    for (let i = 1; i < Math.min(this.cornerCount, LONGEST_TIE); i++) {
      const first = corners[start + this.wrapped(a + i * stepA)];
      const order = comparePoints(this.positions, first, corners[start + this.wrapped(b + i * stepB)]);
      if (order !== 0) return order;
    }
    return 0;
  }

  private findCentreAndNormal(): void {
    const { offsets: o, normal, cornerCount: count } = this;
    for (let axis = 0; axis < 3; axis++) {
      let sum = 0;
      for (let i = 1; i < count; i++) sum += o[3 * i + axis];
      o[3 * count + axis] = sum / count;
      normal[axis] = 0;
    }
    for (let i = 3; i < 3 * count - 3; i += 3) {
      normal[0] += o[i + 1] * o[i + 5] - o[i + 2] * o[i + 4];
      normal[1] += o[i + 2] * o[i + 3] - o[i] * o[i + 5];
      normal[2] += o[i] * o[i + 4] - o[i + 1] * o[i + 3];
    }
  }

  /** Exactly flat, or so nearly that the centre's height over the face would be lost in rounding the centre. */
  private isFlat(): boolean {
    const { offsets: o, normal, positions, cornerCount: count } = this;
    let height = 0;
    let size = 0;
    for (let i = 3; i < 3 * count; i += 3) {
      height = Math.max(height, Math.abs(normal[0] * o[i] + normal[1] * o[i + 1] + normal[2] * o[i + 2]));
      size = Math.max(size, Math.abs(o[i]), Math.abs(o[i + 1]), Math.abs(o[i + 2]));
    }
    this.warp = height / size / Math.max(Math.abs(normal[0]), Math.abs(normal[1]), Math.abs(normal[2]));
    let reach = 0;
    for (let axis = 0; axis < 3; axis++)
      reach += Math.abs(normal[axis]) * (Math.abs(positions[3 * this.corners[0] + axis]) / this.unit + size);
    const isFlat = height <= 8 * ROUNDOFF * reach || this.isExactlyFlat();
    const at = 3 * this.corners[0];
    const distance = (Math.abs(positions[at]) + Math.abs(positions[at + 1]) + Math.abs(positions[at + 2])) / this.unit;
    this.size = size;
    this.noise = isFlat || height <= MENDED_WARP * reach ? 8 * ROUNDOFF * (distance + size) : 0;
    return isFlat;
  }

  private isExactlyFlat(): boolean {
    const { positions: p, corners, cornerCount: count } = this;
    let b = 1;
    while (b < count - 1 && comparePoints(p, corners[0], corners[b]) === 0) b++;
    let c = b + 1;
    while (c < count && collinear(p, corners[0], corners[b], corners[c])) c++;
    for (let d = c + 1; d < count; d++) if (orient3d(p, corners[0], corners[b], corners[c], corners[d])) return false;
    return true;
  }

  /** Takes the fan from `apex` over `edges` edges, unless it folds: each of its triangles must face along the normal. */
  private tryFan(apex: number, from: number, edges: number, mayFold = false): boolean {
    const { offsets: o, normal } = this;
    const area = Math.sqrt(normal[0] * normal[0] + normal[1] * normal[1] + normal[2] * normal[2]);
    const least = area * Math.max(SLIVER_SHARE * area, this.noise * this.size);
    this.triangleCount = 0;
    for (let i = 0; i < edges; i++) {
      const b = this.wrapped(from + i);
      const c = this.wrapped(b + 1);
      const bx = o[3 * b] - o[3 * apex];
      const by = o[3 * b + 1] - o[3 * apex + 1];
      const bz = o[3 * b + 2] - o[3 * apex + 2];
      const cx = o[3 * c] - o[3 * apex];
      const cy = o[3 * c + 1] - o[3 * apex + 1];
      const cz = o[3 * c + 2] - o[3 * apex + 2];
      const along = normal[0] * (by * cz - bz * cy) + normal[1] * (bz * cx - bx * cz) + normal[2] * (bx * cy - by * cx);
      if (!(along > least || mayFold)) return false;
      this.addTriangle(apex, b, c);
    }
    return true;
  }

  /** A warped face keeps the exact clipper's diagonals, since they are its shape. */
  private tryPlumpEars(): boolean {
    const { cornerCount: count, triangles } = this;
    if (this.noise === 0 || count > MOST_PLUMP_CORNERS) return false;
    if (!this.ears.clip(this.offsets, count, this.view(), this.noise, triangles)) return false;
    this.triangleCount = 0;
    for (let i = 0; i < 3 * (count - 2); i += 3) this.addTriangle(triangles[i], triangles[i + 1], triangles[i + 2]);
    return true;
  }

  private view(): View {
    const { normal } = this;
    let axis = 0;
    for (let other = 1; other < 3; other++) if (Math.abs(normal[other]) > Math.abs(normal[axis])) axis = other;
    return viewAlong(axis, normal[axis]);
  }

  private splitByEars(): void {
    const { positions, corners, cornerCount: count } = this;
    const points = new Float64Array(3 * count);
    for (let i = 0; i < points.length; i++) points[i] = positions[3 * corners[Math.floor(i / 3)] + (i % 3)];
    const loop = new Uint32Array(count).map((_, i) => i);
    const ears = new Uint32Array(3 * (count - 2));
    clipEars(points, loop, this.view(), ears);
    this.triangleCount = 0;
    for (let i = 0; i < ears.length; i += 3) this.addTriangle(ears[i], ears[i + 1], ears[i + 2]);
  }

  private addTriangle(a: number, b: number, c: number): void {
    const at = 3 * this.triangleCount++;
    this.triangles[at] = a;
    this.triangles[at + 1] = this.backwards ? c : b;
    this.triangles[at + 2] = this.backwards ? b : c;
  }
}
