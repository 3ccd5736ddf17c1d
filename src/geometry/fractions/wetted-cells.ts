/** The centroid of the solid in each cell that holds surface, and the area and mean normal of that surface. */
import type { Context, Task } from '../runtime/context';
import { CellSums, type SummedCells } from './cell-sums';
import { cutChunk, type LayerJob, mapLayers } from './layer-jobs';
import type { Layout } from './layout';
import { ANCHOR_SUMS, LocalPiece } from './local-piece';
import type { SparseFractions } from './sparse-fractions';
import { clampShare } from './sweep';
import { TriangleCutter } from './triangle-cutter';

/** The cells that hold surface: the cut ones, and those that a wall in one of their faces looks into. */
export interface WettedCells {
  /** The index of each among the cells or leaves, increasing. */
  cells: Uint32Array;
  /** x, y, z of the centroid of its solid part; the cell's centre if it has none. */
  centroids: Float64Array;
  /** The area of the surface in it. */
  areas: Float64Array;
  /** x, y, z of the mean of the outward unit normal over that area. It is shorter than 1 where the surface bends. */
  normals: Float64Array;
}

/** For each axis, with x along it from the anchor: the flux through the pieces of x, and of x² / 2. */
const VOLUME = ANCHOR_SUMS;
const MOMENT = VOLUME + 3;
const NORMAL = MOMENT + 3;
const AREA = NORMAL + 3;

function addMoments(sums: CellSums, at: number, local: LocalPiece, size: number): void {
  const p = local.points;
  for (let axis = 0; axis < 3; axis++) {
    let volume = 0;
    let moment = 0;
    for (let corner = 1; corner + 1 < size; corner++) {
      const a = p[axis];
      const b = p[3 * corner + axis];
      const c = p[3 * corner + 3 + axis];
      const shadow = local.shadow(corner, axis);
      volume += shadow * (a + b + c);
      moment += shadow * (a * (a + b) + b * (b + c) + c * (c + a));
    }
    sums.add(at + VOLUME + axis, volume / 3);
    sums.add(at + MOMENT + axis, moment / 12);
    sums.add(at + NORMAL + axis, local.area * local.normal[axis]);
  }
  sums.add(at + AREA, local.area);
}

export const wettedCellsTask: Task<LayerJob, SummedCells> = {
  name: 'wetted-cells',
  start(job) {
    const sums = new CellSums(AREA + 1);
    const local = new LocalPiece(job.grid, sums);
    const cutter: TriangleCutter = new TriangleCutter(job.mesh, job.grid, (piece, cell, origin) =>
      addMoments(sums, local.load(piece, cell, origin, cutter.face), local, piece.size),
    );
    return (chunk) => {
      cutChunk(job, cutter, chunk);
      return sums.drain();
    };
  },
};

/** In the unit cube, by the divergence theorem. Of the cell's faces, only the two on that axis have a flux. */
function centroidAlong(axis: number, sums: Float64Array[], n: number, low: number, high: number): number {
  const anchor = sums[axis][n];
  const volume = sums[VOLUME + axis][n] + high * (1 - anchor) + low * anchor;
  const moment = sums[MOMENT + axis][n] + (high * (1 - anchor) ** 2 - low * anchor ** 2) / 2;
  // A sliver whose volume is lost in rounding lies along its surface.
  return clampShare(volume > 0 ? anchor + moment / volume : anchor);
}

function ownIndices(found: SparseFractions, layout: Layout): Uint32Array {
  const indices = new Uint32Array(found.flags.length);
  let count = 0;
  for (let cell = 0; cell < indices.length; cell++)
    if (found.isOwn(cell)) indices[count++] = layout.indexOf(found, cell);
  return indices.slice(0, count).sort();
}

/** The place of a cell among the wetted ones, or −1. */
export function findWetted({ cells }: WettedCells, index: number): number {
  let place = 0;
  for (let beyond = cells.length; beyond - place > 1; ) {
    const middle = (place + beyond) >> 1;
    if (cells[middle] > index) beyond = middle;
    else place = middle;
  }
  return cells[place] === index ? place : -1;
}

/** `found` must have its faces. */
export function wettedCells(found: SparseFractions, layout: Layout, context: Context): WettedCells {
  const { planes } = found.cutting.grid;
  const cells = ownIndices(found, layout);
  const [centroids, areas, normals] = [3, 1, 3].map((width) => new Float64Array(width * cells.length));
  const wetted = { cells, centroids, areas, normals };
  for (const { slabs, sums } of mapLayers(wettedCellsTask, { ...found.cutting, axes: 0 }, context)) {
    for (let n = 0; n < slabs[0].length; n++) {
      const cell = found.locate(slabs[0][n], slabs[1][n], slabs[2][n]);
      const place = findWetted(wetted, layout.indexOf(found, cell));
      let longest = 0;
      for (let axis = 0; axis < 3; axis++) {
        const low = planes[axis][slabs[axis][n]];
        const side = planes[axis][slabs[axis][n] + 1] - low;
        const share = found.isCut(cell)
          ? centroidAlong(axis, sums, n, found.sections[2 * axis][cell], found.sections[2 * axis + 1][cell])
          : 0.5;
        centroids[3 * place + axis] = low + share * side;
        normals[3 * place + axis] = sums[NORMAL + axis][n] / sums[AREA][n];
        longest = Math.max(longest, side);
      }
      areas[place] = sums[AREA][n] * longest * longest;
    }
  }
  return wetted;
}
