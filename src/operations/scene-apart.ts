/** Cells one by one: with all their faces for an exploded view, and in colours that tell neighbours apart. */
import { cellFacesOf } from '../geometry/cells/cell-faces';
import { type CellMesh, NO_CELL } from '../geometry/cells/cell-mesh';
import { drawnFaces } from './scene-faces';
import type { SheetIds } from './scene-views';
import type { SceneFaces } from './scene-volume-types';

/** The page needs about 110 bytes for each. A hexahedron has twelve. */
const MOST_TRIANGLES = 2_000_000;

/** How many of the palette's colours the cells take. */
const COLOURS = 12;

export function fitsApart({ faces: { starts }, neighbour }: CellMesh): boolean {
  let triangles = 0;
  for (let face = 0; face < neighbour.length && triangles <= MOST_TRIANGLES; face++)
    triangles += (starts[face + 1] - starts[face] - 2) * (neighbour[face] === NO_CELL ? 1 : 2);
  return triangles <= MOST_TRIANGLES;
}

/** A face between two cells comes twice. */
export function facesApart(mesh: CellMesh): { drawn: SceneFaces; ids: Required<SheetIds> } {
  const { sides } = cellFacesOf(mesh);
  const { drawn, ids } = drawnFaces(
    mesh,
    sides.map((side) => side >>> 1),
  );
  const cells = sides.map((side) => (side & 1 ? mesh.neighbour : mesh.owner)[side >>> 1]);
  return { drawn, ids: { ...ids, cells } };
}

/** Cells that share a face differ, unless one has earlier neighbours of every colour. */
export function cellColours(mesh: CellMesh): Uint16Array {
  const { starts, sides } = cellFacesOf(mesh);
  const colours = new Uint16Array(mesh.cellCount);
  for (let cell = 0; cell < colours.length; cell++) {
    let taken = 0;
    for (let at = starts[cell]; at < starts[cell + 1]; at++) {
      const other = (sides[at] & 1 ? mesh.owner : mesh.neighbour)[sides[at] >>> 1];
      if (other !== NO_CELL && other < cell) taken |= 1 << colours[other];
    }
    // The first few keep the palette's order. Later ones are scattered, or the rows of a grid would make stripes.
    let colour = (cell < COLOURS ? cell : Math.imul(cell ^ (cell >>> 5), 0x9e3779b1) >>> 16) % COLOURS;
    for (let tried = 0; tried < COLOURS && taken & (1 << colour); tried++) colour = (colour + 1) % COLOURS;
    colours[cell] = colour;
  }
  return colours;
}
