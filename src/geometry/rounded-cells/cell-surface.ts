import { nextAxis, orient2d, ROUNDOFF, UNDERFLOW } from '../exact/orientation';
import { volumeSign } from '../exact/volume-sign';
import { magnitudeOf } from '../mesh/measures';
import type { SurfaceMesh } from '../mesh/surface-mesh';
import type { Arena } from '../runtime/arena';
import type { Buckets } from '../runtime/buckets';
import { IntList } from '../runtime/int-list';

/** The triangles of one cell after another. A side is twice a triangle, plus 1 if the cell sees it reversed. */
export class CellSurface {
  /** Counter-clockwise from outside. */
  private readonly corners = new IntList();
  private readonly scale: number;
  private readonly bounds = new Float64Array(6);
  /** For each vertex, a bit for each side of the cell's box that it lies in, and for each that has a triangle at it. */
  private readonly touched: Uint8Array;
  private readonly covered: Uint8Array;
  private first = 0;

  constructor(
    private readonly mesh: SurfaceMesh,
    private readonly sides: Buckets,
    arena: Arena,
  ) {
    this.scale = 1 / magnitudeOf(mesh.positions);
    this.touched = arena.take(Uint8Array, mesh.positions.length / 3);
    this.covered = arena.take(Uint8Array, mesh.positions.length / 3);
  }

  load(cell: number): void {
    const { triangles } = this.mesh;
    const { starts, items } = this.sides;
    this.first = starts[cell];
    this.corners.length = 0;
    for (let i = starts[cell]; i < starts[cell + 1]; i++) {
      const at = 3 * (items[i] >> 1);
      const turn = items[i] & 1;
      this.corners.push3(triangles[at], triangles[at + 1 + turn], triangles[at + 2 - turn]);
    }
  }

  hasPositiveVolume(): boolean {
    const { positions: p } = this.mesh;
    const { scale } = this;
    const { items, length } = this.corners;
    const apex = 3 * items[0];
    let [sum, error] = [0, 0];
    for (let at = 0; at < length; at += 3) {
      const a = 3 * items[at];
      const b = 3 * items[at + 1];
      const c = 3 * items[at + 2];
      const x = (p[a] - p[apex]) * scale;
      const y = (p[a + 1] - p[apex + 1]) * scale;
      const z = (p[a + 2] - p[apex + 2]) * scale;
      const bx = (p[b] - p[a]) * scale;
      const by = (p[b + 1] - p[a + 1]) * scale;
      const bz = (p[b + 2] - p[a + 2]) * scale;
      const cx = (p[c] - p[a]) * scale;
      const cy = (p[c + 1] - p[a + 1]) * scale;
      const cz = (p[c + 2] - p[a + 2]) * scale;
      sum += x * (by * cz - bz * cy) + y * (bz * cx - bx * cz) + z * (bx * cy - by * cx);
      const bulk =
        Math.abs(x) * (Math.abs(by * cz) + Math.abs(bz * cy)) +
        Math.abs(y) * (Math.abs(bz * cx) + Math.abs(bx * cz)) +
        Math.abs(z) * (Math.abs(bx * cy) + Math.abs(by * cx));
      // Eight roundings in a cone, and one in the sum. Twice that covers those of the bound itself.
      error += ROUNDOFF * (16 * bulk + 2 * Math.abs(sum)) + 64 * UNDERFLOW;
    }
    return sum > error || volumeSign(p, this.corners.view()) > 0;
  }

  /**
   * Marks the triangles that need a search for contacts. Those in the sides of the cell's box do not, if all of them face
   * out and the rest reaches those sides only at their corners: they can then overlap only where their rims cross, and
   * those are edges of the rest. That spares the faces in a grid's planes.
   */
  markDoubtful(marks: Uint8Array): void {
    const { touched } = this;
    const { items, length } = this.corners;
    this.findTouchedSides();
    const isPlain = this.sidesArePlain();
    for (let at = 0; at < length; at += 3) {
      const isSide = touched[items[at]] & touched[items[at + 1]] & touched[items[at + 2]];
      if (!isPlain || !isSide) marks[this.sides.items[this.first + at / 3] >> 1] = 1;
    }
  }

  private findTouchedSides(): void {
    const { positions: p } = this.mesh;
    const { bounds, touched, covered } = this;
    const { items, length } = this.corners;
    for (let axis = 0; axis < 3; axis++) {
      let low = p[3 * items[0] + axis];
      let high = low;
      for (let at = 1; at < length; at++) {
        const x = p[3 * items[at] + axis];
        if (x < low) low = x;
        if (x > high) high = x;
      }
      bounds[2 * axis] = low;
      bounds[2 * axis + 1] = high;
    }
    const [x0, x1, y0, y1, z0, z1] = [bounds[0], bounds[1], bounds[2], bounds[3], bounds[4], bounds[5]];
    for (let at = 0; at < length; at++) {
      const x = p[3 * items[at]];
      const y = p[3 * items[at] + 1];
      const z = p[3 * items[at] + 2];
      const low = +(x === x0) | (+(y === y0) << 2) | (+(z === z0) << 4);
      const high = +(x === x1) | (+(y === y1) << 2) | (+(z === z1) << 4);
      touched[items[at]] = low | (high << 1);
      covered[items[at]] = 0;
    }
  }

  private sidesArePlain(): boolean {
    const { touched, covered } = this;
    const { items, length } = this.corners;
    let used = 0;
    for (let at = 0; at < length; at += 3) {
      const bits = touched[items[at]] & touched[items[at + 1]] & touched[items[at + 2]];
      if (bits === 0) continue;
      const side = 31 - Math.clz32(bits);
      const u = nextAxis(side >> 1);
      const turn = orient2d(this.mesh.positions, items[at], items[at + 1], items[at + 2], u, nextAxis(u));
      if (bits !== 1 << side || turn !== (side & 1 ? 1 : -1)) return false;
      used |= bits;
      for (let k = at; k < at + 3; k++) covered[items[k]] |= bits;
    }
    for (let at = 0; at < length; at++) if ((touched[items[at]] & used) !== covered[items[at]]) return false;
    return true;
  }
}
