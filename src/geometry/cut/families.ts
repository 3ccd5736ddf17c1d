import type { CuttingPlanes } from '../exact/cutting-planes';
import { signOf } from '../exact/integers';
import { ROUNDOFF, UNDERFLOW } from '../exact/orientation';
import { areParallel, normalsAgree, viewAxis } from '../exact/plane-signs';
import { firstNotBelow } from '../runtime/sorted';

/** A place among the planes of a family: 2s in the open slab that has s planes below it, and 2i + 1 in plane i. */
export type Rank = number;

export function isInPlane(rank: Rank): boolean {
  return (rank & 1) === 1;
}

/** Distinct parallel planes, rising along the normal of the first one that was given. */
export class Family {
  /** Ids among the cutting planes. */
  readonly planes: Int32Array;
  /** For each, +1 if its own normal points up, else −1. */
  readonly signs: Int8Array;
  /** The rounded product of `normal` with any point of each plane. */
  private readonly heights: Float64Array;
  private readonly normal: Float64Array;

  /** `up` is the plane whose normal points up. `rising` must be in order. */
  constructor(
    private readonly cutting: CuttingPlanes,
    readonly up: number,
    rising: readonly number[],
  ) {
    const { coefficients, firstPlane } = cutting;
    const axis = viewAxis(cutting, up);
    this.normal = coefficients.slice(4 * (up - firstPlane), 4 * (up - firstPlane) + 3);
    this.planes = Int32Array.from(rising);
    const scales = rising.map((plane) => this.normal[axis] / coefficients[4 * (plane - firstPlane) + axis]);
    this.signs = Int8Array.from(scales, Math.sign);
    this.heights = Float64Array.from(rising, (plane, i) => -scales[i] * coefficients[4 * (plane - firstPlane) + 3]);
  }

  rankOf(point: number): Rank {
    const { normal, heights } = this;
    const { points } = this.cutting;
    const x = normal[0] * points.coordinate(point, 0);
    const y = normal[1] * points.coordinate(point, 1);
    const z = normal[2] * points.coordinate(point, 2);
    const height = x + y + z;
    // Four roundings in the point's height, and two in that of a plane near it.
    const error = 8 * ROUNDOFF * (Math.abs(x) + Math.abs(y) + Math.abs(z)) + UNDERFLOW;
    const slab = firstNotBelow(heights, height);
    const isClear =
      (slab === 0 || height - heights[slab - 1] > error) && (slab === heights.length || heights[slab] - height > error);
    return isClear ? 2 * slab : this.rankFrom(slab, point);
  }

  private rankFrom(guess: number, point: number): Rank {
    const { cutting, planes, signs } = this;
    let slab = guess;
    for (; slab < planes.length; slab++) {
      const side = signs[slab] * cutting.side(planes[slab], point);
      if (side === 0) return 2 * slab + 1;
      if (side < 0) break;
    }
    for (; slab > 0; slab--) {
      const side = signs[slab - 1] * cutting.side(planes[slab - 1], point);
      if (side === 0) return 2 * slab - 1;
      if (side > 0) break;
    }
    return 2 * slab;
  }
}

/**
 * Adds planes to groups of parallel ones, each of which is rising along the normal of its `up`. A plane that is there
 * already, in any scale or direction, is left out. Returns whether it was new.
 */
export function enterPlane(cutting: CuttingPlanes, groups: { up: number; rising: number[] }[], plane: number): boolean {
  const group = groups.find(({ up }) => areParallel(cutting, up, plane));
  if (!group) return groups.push({ up: plane, rising: [plane] }) > 0;
  const { up, rising } = group;
  const axis = viewAxis(cutting, up);
  const upwards = signOf(cutting.plane(up)[axis]);
  // A plane meets the axis at −d / n[axis].
  const above = (other: number): number => {
    const [p, q] = [cutting.plane(plane), cutting.plane(other)];
    return upwards * normalsAgree(cutting, plane, other) * signOf(q[3] * p[axis] - p[3] * q[axis]);
  };
  let low = 0;
  for (let high = rising.length; low < high; ) {
    const middle = (low + high) >> 1;
    const order = above(rising[middle]);
    if (order === 0) return false;
    if (order > 0) low = middle + 1;
    else high = middle;
  }
  rising.splice(low, 0, plane);
  return true;
}
