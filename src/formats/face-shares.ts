/** The share of each face of a cell mesh, as files. */
import type { CellMesh } from '../geometry/cells/cell-mesh';
import { PieceWriter } from './piece-writer';
import { ofOneType } from './vtk/cell-list';
import { POLYGON } from './vtk/cell-types';
import { scalars, writeVtp } from './vtk/xml-writers';

const COMMA = 44;
const LINE_FEED = 10;

/** `firstCell` is the number that cell 0 has in the whole mesh. */
function sidesOf({ owner, neighbour }: CellMesh, firstCell: number): Int32Array[] {
  return [owner, neighbour].map((cells) => cells.map((cell) => (cell < 0 ? cell : firstCell + cell)));
}

export function writeFaceTable(cells: CellMesh, beta: Float64Array, firstCell: number): Uint8Array[] {
  const [owner, neighbour] = sidesOf(cells, firstCell);
  const { starts, corners } = cells.faces;
  const out = new PieceWriter().ascii('face,owner,neighbour,beta,x,y,z\n');
  for (let face = 0; face < beta.length; face++) {
    out.number(face).uint8(COMMA).number(owner[face]).uint8(COMMA).number(neighbour[face]);
    out.uint8(COMMA).number(beta[face]);
    for (let axis = 0; axis < 3; axis++) {
      let sum = 0;
      for (let at = starts[face]; at < starts[face + 1]; at++) sum += cells.positions[3 * corners[at] + axis];
      out.uint8(COMMA).number(sum / (starts[face + 1] - starts[face]));
    }
    out.uint8(LINE_FEED);
  }
  return out.finish();
}

export function writeFacePolygons(
  cells: CellMesh,
  beta: Float64Array,
  firstCell: number,
  ascii?: boolean,
): Uint8Array[] {
  const { positions, faces } = cells;
  const [owner, neighbour] = sidesOf(cells, firstCell);
  const none = { starts: new Uint32Array(1), corners: new Uint32Array() };
  const cellArrays = [scalars('beta', beta), scalars('owner', owner), scalars('neighbour', neighbour)];
  const polydata = { vertices: none, lines: none, polygons: faces };
  return writeVtp(
    { positions, cells: ofOneType(POLYGON, faces), polydata, pointArrays: [], cellArrays, fieldArrays: [] },
    ascii,
  );
}
