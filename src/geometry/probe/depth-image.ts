/** The first hit of a parallel ray from each pixel. */
import type { ExactPoint, IntegerVector } from '../exact/integers';
import { inProportion } from '../exact/rationals';
import { plus } from '../mesh/vectors';
import { type Camera, unitAlong } from './camera';
import { PathWalk } from './crossings';
import type { Locator } from './place';
import { Raster } from './raster';

export interface DepthImage extends Camera {
  /** Row by row from the top: the distance from the start of a pixel's ray to its hit, or NaN. */
  depths: Float64Array;
}

export function depthImageOf(locator: Locator, camera: Camera): DepthImage {
  const { width, height, origin, right, down, reach } = camera;
  const direction = inProportion(camera.direction) as unknown as IntegerVector;
  const grid = inProportion([...origin, ...right, ...down, 1]);
  const exactDepthAt = (pixel: number): number => {
    const [column, row] = [BigInt(pixel % width), BigInt(Math.floor(pixel / width))];
    const along = (axis: number): bigint => grid[axis] + column * grid[3 + axis] + row * grid[6 + axis];
    const from: ExactPoint = [along(0), along(1), along(2), grid[9]];
    const hit = new PathWalk(locator, { from, direction }).firstHit();
    return hit && hit.distance <= reach ? hit.distance : Number.NaN;
  };
  const depths = new Float64Array(width * height);
  for (let pixel = 0; pixel < depths.length; ) {
    // A mesh that leaves many pixels in doubt turns into its set, whose triangles leave few.
    const { tree } = locator;
    const raster = new Raster(tree, camera);
    // Only from outside is the nearest triangle of a mesh sure to be on its set's boundary.
    if (raster.startsAmid) locator.simplify?.();
    for (; pixel < depths.length && locator.tree === tree; pixel++)
      depths[pixel] = raster.depthAt(pixel) ?? exactDepthAt(pixel);
  }
  return { ...camera, depths };
}

/** Null if nothing was hit. */
export function depthRangeOf({ depths }: DepthImage): [nearest: number, furthest: number] | null {
  let [nearest, furthest] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (const depth of depths) {
    if (depth < nearest) nearest = depth;
    if (depth > furthest) furthest = depth;
  }
  return nearest <= furthest ? [nearest, furthest] : null;
}

/** x, y, z of the hits of every `stride`-th row and column. */
export function hitPointsOf(image: DepthImage, stride = 1): Float64Array {
  const { width, height, origin, right, down, depths } = image;
  const ahead = unitAlong(image.direction);
  const points = new Float64Array(3 * Math.ceil(width / stride) * Math.ceil(height / stride));
  let count = 0;
  for (let row = 0; row < height; row += stride) {
    for (let column = 0; column < width; column += stride) {
      const depth = depths[row * width + column];
      if (depth >= 0) points.set(plus(plus(plus(origin, right, column), down, row), ahead, depth), 3 * count++);
    }
  }
  return points.slice(0, 3 * count);
}
