/** A grid as a whole OpenFOAM case, with a patch for each side of its box. */
import { boundaryFaces } from '../../geometry/cells/boundary-surface';
import type { CellMesh, Group } from '../../geometry/cells/cell-mesh';
import { structuredCells } from '../../geometry/cells/structured';
import type { Grid } from '../../geometry/mesh/grid';
import type { GridContent, WrittenCells } from '../format';
import { writeFoamCase } from '../solvers/foam/write';
import { rectilinearPositions } from '../vtk/grids';
import { checkCellTotal, valuesOf } from './content';

/** A little over 256³. A mesh with all its faces takes some 400 bytes a cell while it is written. */
const MOST_CELLS = 20_000_000;

function sidesOf(cells: CellMesh, { planes }: Grid): Group[] {
  const { positions, faces } = cells;
  const boundary = Uint32Array.from(boundaryFaces(cells));
  const liesIn = (face: number, axis: number, plane: number): boolean =>
    positions[3 * faces.corners[4 * face] + axis] === plane &&
    positions[3 * faces.corners[4 * face + 2] + axis] === plane;
  return planes.flatMap((along, axis) =>
    [along[0], along[along.length - 1]].map((plane, end) => ({
      name: 'xyz'[axis] + (end === 0 ? 'Min' : 'Max'),
      members: boundary.filter((face) => liesIn(face, axis, plane)),
    })),
  );
}

export function writeGridCase(content: GridContent, name: string, ascii?: boolean): WrittenCells {
  const { grid, fields } = content;
  checkCellTotal(content, MOST_CELLS, name, 'Make the mesh with blockMesh, and save the field as CASE/0/NAME.');
  const { cells } = structuredCells(
    rectilinearPositions(grid.planes),
    grid.planes.map((planes) => planes.length),
  );
  const cellFields = fields.map((field) => ({ name: field.name, components: 1, values: valuesOf(field) }));
  return writeFoamCase({ ...cells, cellFields, faceGroups: sidesOf(cells, grid) }, { ascii }, name);
}
