/** Where cell meshes can be cut away, and which cells each cut leaves. Cells are kept or hidden whole. */
import { type CellMesh, NO_CELL } from '../geometry/cells/cell-mesh';
import { mapAxes } from '../geometry/mesh/surface-mesh';
import { firstNotBelow } from '../geometry/runtime/sorted';
import type { Slice, Spans } from './scene-volume-types';

/** So that a count of planes fits a byte. */
const MOST_PLANES = 255;

const MOST_SAMPLES = 1 << 16;

/** Multiples of it spread evenly, and never fall in step with the rows of a grid. */
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** Centres this close, in a scene about 2 across, are one layer of cells that rounding has blurred. */
const SAME_LAYER = 2 ** -20;

/** The low corner, then the high corner, of each cell. */
export function cellBoxes({
  positions,
  faces: { starts, corners },
  owner,
  neighbour,
  cellCount,
}: CellMesh): Float32Array {
  const boxes = new Float32Array(6 * cellCount);
  for (let i = 0; i < boxes.length; i++) boxes[i] = i % 6 < 3 ? Infinity : -Infinity;
  const widen = (at: number, low: number, high: number): void => {
    if (low < boxes[at]) boxes[at] = low;
    if (high > boxes[at + 3]) boxes[at + 3] = high;
  };
  for (let face = 0; face < owner.length; face++) {
    for (let axis = 0; axis < 3; axis++) {
      let low = Infinity;
      let high = -Infinity;
      for (let corner = starts[face]; corner < starts[face + 1]; corner++) {
        const x = positions[3 * corners[corner] + axis];
        if (x < low) low = x;
        if (x > high) high = x;
      }
      widen(6 * owner[face] + axis, low, high);
      if (neighbour[face] !== NO_CELL) widen(6 * neighbour[face] + axis, low, high);
    }
  }
  return boxes;
}

function sampledCentres(boxes: Float32Array, axis: number): number[] {
  const cells = boxes.length / 6;
  const centres = Array.from({ length: Math.min(cells, MOST_SAMPLES) }, (_, i) => {
    const cell = cells > MOST_SAMPLES ? Math.floor(((i * GOLDEN) % 1) * cells) : i;
    return (boxes[6 * cell + axis] + boxes[6 * cell + 3 + axis]) / 2;
  });
  return centres.filter(Number.isFinite);
}

/** Evenly by distance and by count at once, so that both a refined region and a coarse far field get their share. */
function thinned(sorted: Float32Array): Float32Array {
  const [first, last] = [sorted[0], sorted[sorted.length - 1]];
  const stepOf = (i: number): number =>
    Math.floor(((i / (sorted.length - 1) + (sorted[i] - first) / (last - first)) / 2) * (MOST_PLANES - 1));
  return sorted.filter((_, i) => i === 0 || stepOf(i) > stepOf(i - 1));
}

/** The planes pass through the centres of cells, so a mesh in layers is cut one clean layer at a time. */
export function cutPlanes(boxesOfMeshes: Float32Array[]): Float32Array[] {
  return mapAxes((axis) => {
    const centres = Float32Array.from(boxesOfMeshes.flatMap((boxes) => sampledCentres(boxes, axis))).sort();
    const layers = centres.filter((x, i) => i === 0 || x - centres[i - 1] > SAME_LAYER);
    return layers.length > MOST_PLANES ? thinned(layers) : layers;
  });
}

export function spansOf(boxes: Float32Array, planes: Float32Array[]): Spans {
  const spans = new Uint8Array(boxes.length);
  for (let i = 0; i < spans.length; i++) spans[i] = firstNotBelow(planes[i % 3], boxes[i]);
  return spans;
}

/** 1 for each cell that stays. */
export function cellsLeftBy(slice: Slice | null, spans: Spans): Uint8Array {
  const left = new Uint8Array(spans.length / 6).fill(1);
  if (!slice) return left;
  const { axis, index, keep } = slice;
  for (let cell = 0; cell < left.length; cell++) {
    const isAbove = spans[6 * cell + axis] > index;
    const isBelow = spans[6 * cell + 3 + axis] <= index;
    if ((isAbove && keep <= 0) || (isBelow && keep >= 0)) left[cell] = 0;
  }
  return left;
}
