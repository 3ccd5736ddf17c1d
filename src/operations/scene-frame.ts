/** From the model's coordinates to the scene's. */
import { type Bounds, mapAxes } from '../geometry/mesh/surface-mesh';
import type { Frame } from './scene-types';

/** Float32 cannot place a face that reaches further than this, and the GPU's products must stay finite. */
const FARTHEST = 1e6;

/** Half the longest side, halved first so that it cannot overflow. */
export function halfSize(box: Bounds): number {
  return Math.max(...mapAxes((axis) => box[3 + axis] / 2 - box[axis] / 2));
}

export function frameAround(focus: Bounds | null): Frame {
  if (!focus) return { origin: [0, 0, 0], unit: 1 };
  return { origin: mapAxes((axis) => focus[axis] / 2 + focus[3 + axis] / 2), unit: halfSize(focus) || 1 };
}

export function inFrame(coordinate: number, axis: number, { origin, unit }: Frame): number {
  return Math.max(-FARTHEST, Math.min(FARTHEST, (coordinate - origin[axis]) / unit));
}

export function boundsInFrame(box: Bounds | null, frame: Frame): Bounds | null {
  return box && (box.map((x, i) => inFrame(x, i % 3, frame)) as Bounds);
}

export function positionsInFrame(positions: Float64Array, frame: Frame): Float32Array {
  const moved = new Float32Array(positions.length);
  for (let i = 0; i < moved.length; i++) moved[i] = inFrame(positions[i], i % 3, frame);
  return moved;
}

/**
 * Only the vertices that `ids` uses, with the old id of each. The new ids come back in an array of their own: a view
 * would take its whole buffer to the viewer.
 */
export function usedPart(
  positions: Float64Array,
  ids: Uint32Array,
): { positions: Float64Array; ids: Uint32Array; oldIds: Uint32Array } {
  const newIds = new Int32Array(positions.length / 3).fill(-1);
  const renumbered = new Uint32Array(ids.length);
  const oldIds = new Uint32Array(Math.min(newIds.length, ids.length));
  const used = new Float64Array(3 * oldIds.length);
  let count = 0;
  for (let i = 0; i < ids.length; i++) {
    const id = ids[i];
    if (newIds[id] < 0) {
      for (let axis = 0; axis < 3; axis++) used[3 * count + axis] = positions[3 * id + axis];
      oldIds[count] = id;
      newIds[id] = count++;
    }
    renumbered[i] = newIds[id];
  }
  return { positions: used.subarray(0, 3 * count), ids: renumbered, oldIds: oldIds.subarray(0, count) };
}
