/** Which cell of a grid is under the pointer. */
import { Box3, type Plane, Ray, Vector3 } from 'three';
import { firstNotBelow } from '../../src/geometry/runtime/sorted';
import { boxOfSpan } from '../../src/operations/scene-cell-index';
import type { Slice } from '../../src/operations/scene-volume-types';
import type { CellField } from './cell-field';
import { isKept } from './section-plane';

/** Of the cells from `low` up to, but without, `high`: the one that holds `x`, or else the nearest. */
function slabAt(planes: Float32Array, x: number, low: number, high: number): number {
  return Math.max(low, Math.min(high - 1, firstNotBelow(planes, x) - 1));
}

export function cellAtPoint({ layer, index, counts }: CellField, point: Vector3): number {
  const [i, j, k] = layer.planes.map((planes, axis) => slabAt(planes, point.getComponent(axis), 0, counts[axis]));
  return index.find(i, j, k);
}

/** The first drawn cell along a ray. It steps from cell to cell by their indices, so it cannot get stuck. */
export function cellOnRay(
  { layer, index, counts, levels }: CellField,
  slice: Slice | null,
  ray: Ray,
): number | undefined {
  const { planes } = layer;
  const low = [0, 0, 0];
  const high = [...counts];
  if (slice && slice.keep >= 0) low[slice.axis] = slice.index;
  if (slice && slice.keep <= 0) high[slice.axis] = slice.index + 1;
  const box = new Box3().setFromArray([...low, ...high].map((plane, i) => planes[i % 3][plane]));
  const entry = box.containsPoint(ray.origin) ? ray.origin : ray.intersectBox(box, new Vector3());
  if (!entry) return undefined;
  const [origin, direction] = [ray.origin.toArray(), ray.direction.toArray()];
  let at = planes.map((list, axis) => slabAt(list, entry.getComponent(axis), low[axis], high[axis]));
  while (at.every((place, axis) => place >= low[axis] && place < high[axis])) {
    const cell = index.find(at[0], at[1], at[2]);
    if (levels[cell] > 0) return cell;
    const span = index.spanOf(cell);
    const from = at.map((place, axis) => (direction[axis] > 0 ? place : Math.max(span[axis], low[axis])));
    const to = at.map((place, axis) => (direction[axis] > 0 ? Math.min(span[axis] + span[3], high[axis]) : place + 1));
    const exits = direction.map((step, axis) =>
      step === 0 ? Infinity : (planes[axis][step > 0 ? to[axis] : from[axis]] - origin[axis]) / step,
    );
    const t = Math.min(...exits);
    at = direction.map((step, axis) => {
      if (axis === exits.indexOf(t)) return step > 0 ? to[axis] : from[axis] - 1;
      return slabAt(planes[axis], origin[axis] + t * step, from[axis], to[axis]);
    });
  }
  return undefined;
}

export interface CellHit {
  cell: number;
  point: Vector3;
  /** The numbers of the planes round what a slice leaves of it: the low ones, then the high ones. */
  limits: number[];
}

/** The same with the place, and with only what a section leaves. */
export function hitOnGrid(
  field: CellField,
  slice: Slice | null,
  plane: Plane | undefined,
  ray: Ray,
): CellHit | undefined {
  const isBeyond = plane !== undefined && !isKept(ray.origin, plane);
  const start = isBeyond ? ray.intersectPlane(plane, new Vector3()) : ray.origin;
  const rest = start && new Ray(start, ray.direction);
  const cell = rest ? cellOnRay(field, slice, rest) : undefined;
  if (!rest || cell === undefined) return undefined;
  const span = field.index.spanOf(cell);
  const box = new Box3().setFromArray(boxOfSpan(field.layer.planes, span));
  const point = box.containsPoint(rest.origin) ? rest.origin : rest.intersectBox(box, new Vector3());
  if (!point || (!isBeyond && !isKept(point, plane))) return undefined;
  const limits = [0, 1, 2, 3, 4, 5].map((i) => span[i % 3] + (i < 3 ? 0 : span[3]));
  if (slice && slice.keep >= 0) limits[slice.axis] = Math.max(limits[slice.axis], slice.index);
  if (slice && slice.keep <= 0) limits[3 + slice.axis] = Math.min(limits[3 + slice.axis], slice.index + 1);
  return { cell, point, limits };
}
