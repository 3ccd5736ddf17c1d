/** A depth buffer in doubles that knows which of its pixels it cannot vouch for. */
import { filteredCross } from '../exact/planar-points';
import { type Vec3, vertexAt } from '../mesh/surface-mesh';
import { dot, plus } from '../mesh/vectors';
import { type Camera, unitAlong } from './camera';
import { areOpposed, type SimplexTree } from './simplex-tree';

/** Of a vertex's offset from the camera. It covers the roundings of the projection and the skew of the camera's axes. */
const PROJECTION_ERROR = 2 ** -46;
/** A sure depth is right to this share of the camera's reach. */
const DEPTH_TOLERANCE = 2 ** -30;
/** The rows of a wider triangle are worth trimming. */
const NARROW = 8;

/** Column, row and depth of each vertex, all in pixels, and a bound on the error of each. */
function projected({ vertices: { positions, exact } }: SimplexTree, camera: Camera, pixel: number): Float64Array {
  const axes = [camera.right, camera.down, camera.direction].map(unitAlong);
  const sumOf = (vector: Vec3): number => Math.abs(vector[0]) + Math.abs(vector[1]) + Math.abs(vector[2]);
  const seen = new Float64Array((4 * positions.length) / 3);
  for (let vertex = 0; 3 * vertex < positions.length; vertex++) {
    const position = vertexAt(positions, vertex);
    const step = plus(position, camera.origin, -1);
    for (let k = 0; k < 3; k++) seen[4 * vertex + k] = dot(step, axes[k]) / pixel;
    seen[4 * vertex + 3] = (PROJECTION_ERROR * (sumOf(step) + (exact?.[vertex] ? sumOf(position) : 0))) / pixel;
  }
  return seen;
}

export class Raster {
  /** Some vertex is not ahead of the camera. */
  readonly startsAmid: boolean;
  private readonly pixel: number;
  private readonly seen: Float64Array;
  private readonly reach: number;
  private readonly tolerance: number;
  /** Two faces of a solid that lie on each other may bound nothing. Those of a sheet always count. */
  private readonly mayCancel: boolean;
  /** Of the nearest triangle that a pixel's ray surely passes through, away from its edges. */
  private readonly nearest: Float64Array;
  /** The ray meets no other triangle before this. */
  private readonly rivals: Float64Array;
  /** The columns of the row at hand. */
  private left = 0;
  private right = 0;

  constructor(
    tree: SimplexTree,
    private readonly camera: Camera,
  ) {
    this.pixel = Math.hypot(...camera.right);
    this.seen = projected(tree, camera, this.pixel);
    this.reach = camera.reach / this.pixel;
    this.tolerance = DEPTH_TOLERANCE * this.reach;
    this.mayCancel = tree.weights.some(Boolean);
    this.nearest = new Float64Array(camera.width * camera.height).fill(Number.POSITIVE_INFINITY);
    this.rivals = this.nearest.slice();
    this.startsAmid = this.seen.some((depth, at) => at % 4 === 2 && depth <= this.seen[at + 1]);
    if (!this.seen.every(Number.isFinite)) this.rivals.fill(0);
    const { corners } = tree;
    for (let h = 0; h < corners.length; h += 3) this.draw(4 * corners[h], 4 * corners[h + 1], 4 * corners[h + 2]);
  }

  /** NaN if the ray meets nothing, and undefined if only exact arithmetic can tell. */
  depthAt(pixel: number): number | undefined {
    const [nearest, rival] = [this.nearest[pixel], this.rivals[pixel]];
    if (Math.min(nearest, rival) > this.reach) return Number.NaN;
    return rival > nearest + this.tolerance ? nearest * this.pixel : undefined;
  }

  private draw(a: number, b: number, c: number): void {
    const { seen, tolerance } = this;
    const { width, height } = this.camera;
    const error = 2 * Math.max(seen[a + 3], seen[b + 3], seen[c + 3]);
    const left = Math.max(Math.ceil(Math.min(seen[a], seen[b], seen[c]) - error), 0);
    const right = Math.min(Math.floor(Math.max(seen[a], seen[b], seen[c]) + error), width - 1);
    const top = Math.max(Math.ceil(Math.min(seen[a + 1], seen[b + 1], seen[c + 1]) - error), 0);
    const bottom = Math.min(Math.floor(Math.max(seen[a + 1], seen[b + 1], seen[c + 1]) + error), height - 1);
    const front = Math.min(seen[a + 2], seen[b + 2], seen[c + 2]) - error;
    const back = Math.max(seen[a + 2], seen[b + 2], seen[c + 2]) + error;
    if (left > right || top > bottom || back < 0) return;
    const [bx, by, bz] = [seen[b] - seen[a], seen[b + 1] - seen[a + 1], seen[b + 2] - seen[a + 2]];
    const [cx, cy, cz] = [seen[c] - seen[a], seen[c + 1] - seen[a + 1], seen[c + 2] - seen[a + 2]];
    const area = bx * cy - by * cx;
    const slopeX = (bz * cy - by * cz) / area;
    const slopeY = (bx * cz - bz * cx) / area;
    const span = Math.abs(bx) + Math.abs(by) + Math.abs(cx) + Math.abs(cy);
    const isSteady = 4 * error * (1 + ((back - front) * span) / Math.abs(area)) < tolerance;
    for (let row = top; row <= bottom; row++) {
      this.left = left;
      this.right = right;
      if (right - left > NARROW) this.trim(a, b, c, row, error);
      for (let column = this.left; column <= this.right; column++) {
        const ab = this.sideOf(a, b, column, row, error);
        const bc = this.sideOf(b, c, column, row, error);
        const ca = this.sideOf(c, a, column, row, error);
        if (areOpposed(ab, bc, ca)) continue;
        const depth = seen[a + 2] + slopeX * (column - seen[a]) + slopeY * (row - seen[a + 1]);
        if (!isSteady) this.addRival(row * width + column, front);
        else if (depth < -tolerance) continue;
        else if (ab * bc * ca === 0 || depth <= tolerance) this.addRival(row * width + column, depth - tolerance);
        else this.addHit(row * width + column, depth);
      }
    }
  }

  private sideOf(from: number, to: number, column: number, row: number, error: number): number {
    const { seen } = this;
    const [x, y] = [seen[from], seen[from + 1]];
    return filteredCross(seen[to] - x, seen[to + 1] - y, column - x, row - y, error);
  }

  /** Keeps the columns near the part of the triangle that is near the row. */
  private trim(a: number, b: number, c: number, row: number, error: number): void {
    const { seen } = this;
    const margin = 0.5 + error;
    let least = Number.POSITIVE_INFINITY;
    let most = Number.NEGATIVE_INFINITY;
    for (let k = 0; k < 3; k++) {
      const from = k === 0 ? a : k === 1 ? b : c;
      const to = k === 0 ? b : k === 1 ? c : a;
      const rise = seen[to + 1] - seen[from + 1];
      // A level edge gives infinite shares, or NaN at the very margin.
      const above = (row - margin - seen[from + 1]) / rise || 0;
      const below = (row + margin - seen[from + 1]) / rise || 0;
      const start = Math.max(Math.min(above, below), 0);
      const end = Math.min(Math.max(above, below), 1);
      if (start > end) continue;
      const first = seen[from] + (seen[to] - seen[from]) * start;
      const last = seen[from] + (seen[to] - seen[from]) * end;
      least = Math.min(least, first, last);
      most = Math.max(most, first, last);
    }
    this.left = Math.max(this.left, Math.ceil(least - margin));
    this.right = Math.min(this.right, Math.floor(most + margin));
  }

  private addHit(pixel: number, depth: number): void {
    if (this.mayCancel) this.addRival(pixel, Math.max(depth, this.nearest[pixel]) - this.tolerance);
    if (depth < this.nearest[pixel]) this.nearest[pixel] = depth;
  }

  private addRival(pixel: number, depth: number): void {
    if (depth < this.rivals[pixel]) this.rivals[pixel] = depth;
  }
}
