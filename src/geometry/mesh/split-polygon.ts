/**
 * Splits faces into triangles. A face of n corners always gives n − 2 triangles that have all of its edges, so a
 * closed surface stays closed whatever its faces look like.
 */
import { cross, integerVertex, latticeExponent, signOf } from '../exact/integers';
import { collinear, nextAxis, ORIENT_3D_BOUND, orient2d, ROUNDOFF, UNDERFLOW } from '../exact/orientation';
import { clipEars, type View, viewAlong } from './clip-ears';
import type { Polygons } from './polygons';
import { vertexAt } from './surface-mesh';

export interface SplitPolygons {
  /** Face by face, in order. */
  triangles: Uint32Array;
  /** Faces that are further from flat than rounded coordinates explain. */
  warped: number[];
  /** Faces that turned out to cross themselves, so that some of their triangles overlap. */
  tangled: number[];
}

/** One face at a time, seen from its first corner. */
class Face {
  private start = 0;
  private end = 0;
  /** Twice the vector area, rounded: the sum of the normals of the fan's triangles. */
  private readonly normal = new Float64Array(3);
  /** For each component of `normal`, the sum of the sizes of its terms. */
  private readonly permanent = new Float64Array(3);

  constructor(
    private readonly positions: Float64Array,
    private readonly corners: Uint32Array,
  ) {}

  select(start: number, end: number): void {
    this.start = start;
    this.end = end;
    for (let axis = 0; axis < 3; axis++) {
      let sum = 0;
      let permanent = 0;
      for (let i = start + 1; i + 1 < end; i++) {
        const left = this.term(i, i + 1, axis);
        const right = this.term(i + 1, i, axis);
        sum += left - right;
        permanent += Math.abs(left) + Math.abs(right);
      }
      this.normal[axis] = sum;
      this.permanent[axis] = permanent;
    }
  }

  /** Whether every triangle of the fan certainly faces along the normal. Then they cannot leave the outline. */
  hasClearFan(): boolean {
    for (let i = this.start + 1; i + 1 < this.end; i++) {
      let volume = 0;
      let bound = UNDERFLOW;
      for (let axis = 0; axis < 3; axis++) {
        const left = this.term(i, i + 1, axis);
        const right = this.term(i + 1, i, axis);
        volume += this.normal[axis] * (left - right);
        bound += Math.abs(this.normal[axis]) * (ORIENT_3D_BOUND * (Math.abs(left) + Math.abs(right)) + UNDERFLOW);
      }
      if (!(volume > bound)) return false;
    }
    return true;
  }

  /** The coordinates in which the face is large and runs counter-clockwise; undefined if it has no area in any. */
  view(): View | undefined {
    const sizes = this.normal.map(Math.abs);
    const axis = sizes.indexOf(Math.max(...sizes));
    // Each term has four roundings, and the sum one more for each corner.
    const bound = (this.end - this.start + 4) * (ROUNDOFF * this.permanent[axis] + UNDERFLOW);
    return sizes[axis] > bound ? viewAlong(axis, this.normal[axis]) : this.exactView();
  }

  /** This only decides a warning. Six significant digits or six decimals are taken to be rounding, up to a point. */
  isWarped(): boolean {
    const { normal } = this;
    let low = 0;
    let high = 0;
    let size = 0;
    let reach = 0;
    for (let i = this.start + 1; i < this.end; i++) {
      let height = 0;
      for (let axis = 0; axis < 3; axis++) {
        height += normal[axis] * this.offset(i, axis);
        size = Math.max(size, Math.abs(this.offset(i, axis)));
        reach = Math.max(reach, Math.abs(this.positions[3 * this.corners[i] + axis]));
      }
      low = Math.min(low, height);
      high = Math.max(high, height);
    }
    const rounding = Math.min(Math.max(2e-5 * reach + 2e-6, 1e-3 * size), 0.05 * size);
    return high - low > rounding * (Math.abs(normal[0]) + Math.abs(normal[1]) + Math.abs(normal[2]));
  }

  private offset(corner: number, axis: number): number {
    return this.positions[3 * this.corners[corner] + axis] - this.positions[3 * this.corners[this.start] + axis];
  }

  /** One of the two products in a component of the cross product of two corners' offsets. */
  private term(first: number, second: number, axis: number): number {
    const u = nextAxis(axis);
    return this.offset(first, u) * this.offset(second, nextAxis(u));
  }

  private exactView(): View | undefined {
    const values = Array.from(this.corners.subarray(this.start, this.end)).flatMap((v) => vertexAt(this.positions, v));
    const lattice = latticeExponent(values);
    const count = this.end - this.start;
    const normal = [0n, 0n, 0n];
    for (let i = 0; i < count; i++) {
      const part = cross(integerVertex(values, i, lattice), integerVertex(values, (i + 1) % count, lattice));
      for (let axis = 0; axis < 3; axis++) normal[axis] += part[axis];
    }
    const axis = normal.reduce((best, x, i) => (x * x > normal[best] * normal[best] ? i : best), 0);
    return normal[axis] === 0n ? undefined : viewAlong(axis, signOf(normal[axis]));
  }
}

/** Straight and repeated corners count as convex. The second test finds outlines that loop or double back. */
function isConvex(positions: Float64Array, loop: Uint32Array, { u, v }: View): boolean {
  return loop.every((vertex, i) => {
    const next = loop[(i + 1) % loop.length];
    if (orient2d(positions, vertex, next, loop[(i + 2) % loop.length], u, v) < 0) return false;
    return orient2d(positions, loop[0], vertex, next, u, v) >= 0;
  });
}

/** A face without area is a line, or else a bow tie whose halves cancel. */
function hasFlatFan(positions: Float64Array, loop: Uint32Array): boolean {
  return loop.every((vertex, i) => i < 2 || collinear(positions, loop[0], loop[i - 1], vertex));
}

/** Convex faces are fanned from their first corner. Others are split without leaving their outline. */
export function splitPolygons(positions: Float64Array, { starts, corners }: Polygons): SplitPolygons {
  const faceCount = Math.max(starts.length - 1, 0);
  const triangles = new Uint32Array(3 * (corners.length - 2 * faceCount));
  const result: SplitPolygons = { triangles, warped: [], tangled: [] };
  const face = new Face(positions, corners);
  for (let index = 0, at = 0; index < faceCount; index++) {
    const start = starts[index];
    const end = starts[index + 1];
    const first = at;
    for (let i = start + 1; i + 1 < end; i++) {
      triangles[at++] = corners[start];
      triangles[at++] = corners[i];
      triangles[at++] = corners[i + 1];
    }
    if (end - start === 3) continue;
    face.select(start, end);
    if (face.isWarped()) result.warped.push(index);
    if (face.hasClearFan()) continue;
    const view = face.view();
    const loop = corners.subarray(start, end);
    const staysInside = view
      ? isConvex(positions, loop, view) || clipEars(positions, loop, view, triangles.subarray(first, at))
      : hasFlatFan(positions, loop);
    if (!staysInside) result.tangled.push(index);
  }
  return result;
}
