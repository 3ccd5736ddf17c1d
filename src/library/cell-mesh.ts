/** Cell meshes from lists of corners, which is how most programs hold them. */
import { CellBuilder } from '../geometry/cells/cell-builder';
import type { CellMesh } from '../geometry/cells/cell-mesh';
import { CELL_SHAPES, type CellShape, SHAPES } from '../geometry/cells/shape-table';
import type { Warning } from '../geometry/runtime/problems';
import { ArrayChecks, type LoopArrays } from '../operations/array-checks';
import { type CellArrays, checkedFields, checkedGroups, checkedLabel } from '../operations/cell-arrays';

/** Cells of one shape with their corners in VTK's order, one cell after the other; or one polyhedron by its faces. */
export type CellBlock =
  { shape: CellShape; corners: ArrayLike<number> } | { shape: 'polyhedron'; faces: readonly ArrayLike<number>[] };

export interface CellListing extends Pick<CellArrays, 'positions' | 'pointFields' | 'cellFields' | 'cellGroups'> {
  blocks: readonly CellBlock[];
  /** Faces by their corners, in either direction. */
  faceGroups?: readonly { name: string; type?: string; faces: LoopArrays }[];
}

/** Returns how many cells it added. */
function addBlock(
  builder: CellBuilder,
  block: CellBlock,
  check: ArrayChecks,
  path: string,
  pointCount: number,
): number {
  if (block.shape === 'polyhedron') {
    const faces = check.each(block.faces, `${path}.faces`, (face, at) => check.ids(face, at, pointCount, 'point'));
    if (faces.length === 0) throw check.wrong(`${path}.faces`, 'list the corners of each face');
    builder.addPolyhedron([faces.length, ...faces.flatMap((face) => [face.length, ...face])]);
    return 1;
  }
  const shape = SHAPES[CELL_SHAPES.indexOf(block.shape)];
  if (!shape) throw check.wrong(`${path}.shape`, `be one of ${CELL_SHAPES.join(', ')}, polyhedron`);
  const given = check.numbers(block.corners, `${path}.corners`, shape.cornerCount);
  const corners = check.ids(given, `${path}.corners`, pointCount, 'point');
  for (let at = 0; at < corners.length; at += shape.cornerCount) builder.addCell(block.shape, corners, at);
  return corners.length / shape.cornerCount;
}

/** Matches the faces that cells share and turns those that are inside out. Throws a Refusal or a UsageError. */
export function cellMesh(listing: CellListing): { cells: CellMesh; warnings: Warning[] } {
  const check = new ArrayChecks('cellMesh');
  const positions = check.positions(listing?.positions);
  const pointCount = positions.length / 3;
  const builder = new CellBuilder(positions);
  if (!listing.blocks) throw check.wrong('blocks', 'be an array');
  const counts = check.each(listing.blocks, 'blocks', (block, path) =>
    addBlock(builder, block, check, path, pointCount),
  );
  const cellCount = counts.reduce((sum, count) => sum + count, 0);
  return builder.finish({
    pointFields: checkedFields(check, listing.pointFields, 'pointFields', pointCount),
    cellFields: checkedFields(check, listing.cellFields, 'cellFields', cellCount),
    cellGroups: checkedGroups(check, listing.cellGroups, 'cell', cellCount),
    faceGroups: check.each(listing.faceGroups, 'faceGroups', (group, path) => ({
      ...checkedLabel(check, group, path),
      faces: check.loops(group.faces, `${path}.faces`, pointCount),
    })),
  });
}
