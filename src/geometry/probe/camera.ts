import { boundsOf, mapAxes, type Vec3, vertexAt } from '../mesh/surface-mesh';
import { cross, dot, plus, unit } from '../mesh/vectors';

/** The ray of pixel (i, j) starts at exactly `origin` + i · `right` + j · `down`. Rows count from the top. */
export interface Camera {
  width: number;
  height: number;
  origin: Vec3;
  right: Vec3;
  down: Vec3;
  /** Of any length. */
  direction: Vec3;
  /** How far the rays go. */
  reach: number;
}

const USUAL_PIXELS = 512;

/** For a vector of any size but zero. */
export function unitAlong(vector: Vec3): Vec3 {
  const largest = Math.max(...vector.map(Math.abs));
  return unit(mapAxes((axis) => vector[axis] / largest + 0));
}

/** Right, down and ahead. Up is z, or y in a view along z. */
function axesOf(direction: Vec3): Vec3[] {
  const [x, y, z] = direction;
  const ahead = unitAlong(direction);
  const right = unitAlong(x === 0 && y === 0 ? [-z, 0, 0] : [y, -x, 0]);
  return [right, cross(ahead, right), ahead];
}

/**
 * It has square pixels and shows all the points, of which there is at least one, with a `border` of so many pixels
 * where there is room. Its rays start one pixel before the nearest.
 */
export function cameraFor(points: Float64Array, direction: Vec3, border: number, size?: readonly number[]): Camera {
  const axes = axesOf(direction);
  const anchor = vertexAt(points, 0);
  const seen = new Float64Array(points.length);
  for (let point = 0; 3 * point < points.length; point++) {
    const step = plus(vertexAt(points, point), anchor, -1);
    for (let k = 0; k < 3; k++) seen[3 * point + k] = dot(step, axes[k]);
  }
  const bounds = boundsOf(seen) as number[];
  const spans = mapAxes((k) => bounds[3 + k] - bounds[k]);
  const room = (size ?? [USUAL_PIXELS, USUAL_PIXELS]).map((count) => (count > 2 * border ? count - 2 * border : count));
  const pixel = Math.max(spans[0] / room[0], spans[1] / room[1]) || (spans[2] || 1) / room[0];
  const fitted = (k: number): number => Math.min(Math.max(Math.ceil(spans[k] / pixel), 1) + 2 * border, USUAL_PIXELS);
  const [width, height] = size ?? [fitted(0), fitted(1)];
  const lead = Math.max(pixel, 2 ** -48 * Math.max(spans[2], ...anchor.map(Math.abs)));
  const offsets = [width, height].map((count, k) => bounds[k] + (spans[k] - (count - 1) * pixel) / 2);
  const origin = [...offsets, bounds[2] - lead].reduce((sum, offset, k) => plus(sum, axes[k], offset), anchor);
  const [right, down] = axes.map((axis) => plus([0, 0, 0], axis, pixel));
  return { width, height, origin, right, down, direction, reach: spans[2] + 2 * lead };
}
