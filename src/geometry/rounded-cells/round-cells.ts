/** A mesh whose points were rounded is searched exactly, and mended until the search finds nothing. */
import type { Rounding } from '../boolean/rounding';
import type { CellMesh } from '../cells/cell-mesh';
import { hasOpenCell } from '../cells/open-cells';
import { type Vec3, vertexAt } from '../mesh/surface-mesh';
import type { Context } from '../runtime/context';
import { type Attempt, type ExactCells, mendedCells } from './cell-mender';
import { compacted } from './compacted';
import { cellFaults, faultCount } from './faults';

export interface RoundedCells {
  mesh: CellMesh;
  /** Valid: each cell is closed and has a positive volume, no face is collapsed, and none meets another out of turn. */
  rounding: Rounding;
  /** If it was mended: for each cell, its id before that. */
  keptCells?: Int32Array;
  /** Near a fault that is left. */
  fault?: Vec3;
}

export function roundCells(result: ExactCells, context: Context): RoundedCells {
  const { mesh, shifts } = result;
  const moved = new Uint8Array(shifts.length);
  let maxShift = 0;
  for (let point = 0; point < shifts.length; point++) {
    moved[point] = +(shifts[point] > 0);
    maxShift = Math.max(maxShift, shifts[point]);
  }
  const isClosed = (cells: CellMesh): boolean => !hasOpenCell(cells);
  const faults = maxShift > 0 ? cellFaults(mesh, moved, false, context, result.abutting) : undefined;
  if (!faults || faultCount(faults) === 0) return { mesh, rounding: { valid: isClosed(mesh), maxShift } };
  const first = { stage: { mesh, sources: mesh.owner.map((_, face) => face) }, faults, maxShift };
  const best = mendedCells(result, first, context);
  const mended = best === first ? { mesh } : compacted(best.stage, mesh);
  const fault = placeOfFault(best);
  return { ...mended, rounding: { valid: !fault && isClosed(mended.mesh), maxShift: best.maxShift }, fault };
}

function placeOfFault({ stage: { mesh }, faults: { surface, pairs, hollow } }: Attempt): Vec3 | undefined {
  if (pairs.length > 0) return vertexAt(surface.mesh.positions, surface.mesh.triangles[3 * pairs[0]]);
  if (hollow.length === 0) return undefined;
  const face = mesh.owner.findIndex((cell, i) => cell === hollow[0] || mesh.neighbour[i] === hollow[0]);
  return vertexAt(mesh.positions, mesh.faces.corners[mesh.faces.starts[face]]);
}
