/** Structured grids as cell meshes. Their neighbours are known, so no faces need matching. */
import type { Warning } from '../runtime/problems';
import { boundaryFaces } from './boundary-surface';
import { type BuiltCells, type CellExtras, matchedGroup } from './cell-builder';
import { type CellMesh, cellData, NO_CELL } from './cell-mesh';
import { mirrorListedCell } from './cell-shapes';
import { Cones } from './cell-volumes';
import { FaceSplitter } from './face-splitter';
import { LoopIndex } from './loop-index';
import { reverseLoop } from './loops';
import { CELL_SHAPES, SHAPES } from './shape-table';

const HEXAHEDRON = CELL_SHAPES.indexOf('hexahedron');

/** For each face of a hexahedron, the axis across it and the way out along that axis. */
const FACE_AXES = [2, 2, 1, 0, 1, 0];
const FACE_WAYS = [-1, 1, -1, 1, 1, -1];

export function evenStarts(count: number, size: number): Uint32Array {
  const starts = new Uint32Array(count + 1);
  for (let i = 1; i <= count; i++) starts[i] = size * i;
  return starts;
}

/** The eight points of each cell, in VTK's order. */
export function cellCorners([nx, ny, nz]: number[]): Uint32Array {
  const row = nx + 1;
  const layer = row * (ny + 1);
  const steps = [0, 1, row + 1, row, layer, layer + 1, layer + row + 1, layer + row];
  const corners = new Uint32Array(8 * nx * ny * nz);
  for (let k = 0, at = 0; k < nz; k++)
    for (let j = 0; j < ny; j++)
      for (let i = 0; i < nx; i++) for (let c = 0; c < 8; c++) corners[at++] = i + row * j + layer * k + steps[c];
  return corners;
}

/** Each cell owns its high faces, and its low ones where they are on the boundary. */
function gridFaces(counts: number[], listed: Uint32Array): Pick<CellMesh, 'faces' | 'owner' | 'neighbour'> {
  const [nx, ny, nz] = counts;
  const cellCount = listed.length / 8;
  const faceCount = cellCount && 3 * cellCount + nx * ny + ny * nz + nz * nx;
  const strides = [1, nx, nx * ny];
  const corners = new Uint32Array(4 * faceCount);
  const owner = new Int32Array(faceCount);
  const neighbour = new Int32Array(faceCount);
  const { faces } = SHAPES[HEXAHEDRON];
  const place = [0, 0, 0];
  for (let cell = 0, face = 0; cell < cellCount; cell++) {
    for (let side = 0; side < 6; side++) {
      const axis = FACE_AXES[side];
      const beyond = place[axis] + FACE_WAYS[side];
      const isInner = beyond >= 0 && beyond < counts[axis];
      if (isInner && FACE_WAYS[side] < 0) continue;
      for (let c = 0; c < 4; c++) corners[4 * face + c] = listed[8 * cell + faces[side][c]];
      owner[face] = cell;
      neighbour[face++] = isInner ? cell + strides[axis] : NO_CELL;
    }
    for (let axis = 0; axis < 3 && ++place[axis] === counts[axis]; axis++) place[axis] = 0;
  }
  return { faces: { starts: evenStarts(faceCount, 4), corners }, owner, neighbour };
}

function isLeftHanded(cells: CellMesh): boolean {
  const cones = new Cones(new FaceSplitter(cells.positions));
  cones.begin(0);
  for (const face of boundaryFaces(cells)) cones.addSide(cells.faces, 2 * face);
  return cones.sixVolumes < 0;
}

/**
 * The hexahedra between points that are listed with i fastest. Cell (i, j, k) has index i + nx · (j + ny · k). The
 * axes may have either handedness.
 */
export function structuredCells(
  positions: Float64Array,
  pointCounts: readonly number[],
  { faceGroups = [], ...data }: CellExtras = {},
): BuiltCells {
  const counts = pointCounts.map((count) => Math.max(count - 1, 0));
  const corners = cellCorners(counts);
  const cellCount = corners.length / 8;
  const listing = {
    shapes: new Uint8Array(cellCount).fill(HEXAHEDRON),
    corners: { starts: evenStarts(cellCount, 8), corners },
  };
  const cells = { positions, ...gridFaces(counts, corners), cellCount, ...cellData(data), listing };
  if (isLeftHanded(cells)) {
    for (let face = 0; face < cells.owner.length; face++) reverseLoop(cells.faces, face);
    for (let cell = 0; cell < cellCount; cell++) mirrorListedCell(listing, cell);
  }
  const warnings: Warning[] = [];
  if (faceGroups.length > 0) {
    const index = new LoopIndex(cells.faces, positions.length / 3);
    cells.faceGroups = faceGroups.map((group) => matchedGroup(group, index, warnings));
  }
  return { cells, warnings };
}
