import { boundaryFaces } from '../cells/boundary-surface';
import type { CellMesh } from '../cells/cell-mesh';
import { overlapsOf } from '../overlap/overlap-matrix';
import { boundaryWindsOnce } from '../overlap/winds-once';
import type { Context } from '../runtime/context';
import { idsWhere } from './chosen-rows';
import { rowSums } from './transfer';

/** A cell counts as covered fully, and once, if its coverage is this near to 1. */
export const COVERAGE_SLACK = 1e-6;

/**
 * The cells at the boundary that the mesh covers more than once. A region that is covered twice ends at boundary
 * faces, so there are such cells if any overlap, and the inner ones need no test.
 */
export function doublyCoveredCells(mesh: CellMesh, context: Context): Uint32Array {
  if (boundaryWindsOnce(mesh, context)) return new Uint32Array(0);
  const isOuter = new Uint8Array(mesh.cellCount);
  for (const face of boundaryFaces(mesh)) isOuter[mesh.owner[face]] = 1;
  const overlaps = overlapsOf(mesh, mesh, context, { wanted: isOuter, rough: true });
  const covered = rowSums(overlaps);
  const { targetVolumes } = overlaps;
  return idsWhere(
    mesh.cellCount,
    (row) => targetVolumes[row] > 0 && covered[row] > (1 + COVERAGE_SLACK) * targetVolumes[row],
  );
}
