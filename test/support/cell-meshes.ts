import { CellBuilder } from '../../src/geometry/cells/cell-builder';
import { NO_CELL } from '../../src/geometry/cells/cell-mesh';
import { cellVolumes } from '../../src/geometry/cells/cell-volumes';

/** Numbers from 0 to 1, the same for each seed. */
export function seeded(seed) {
  let state = seed >>> 0;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}

/** The points of a grid of unit cubes, moved by `move`, and the corners of each cube in VTK's order. */
export function lattice([nx, ny, nz], move = (x, y, z) => [x, y, z]) {
  const points = [];
  const hexahedra = [];
  const id = (i, j, k) => i + (nx + 1) * (j + (ny + 1) * k);
  const square = (i, j, k) => [id(i, j, k), id(i + 1, j, k), id(i + 1, j + 1, k), id(i, j + 1, k)];
  for (let k = 0; k <= nz; k++) {
    for (let j = 0; j <= ny; j++) {
      for (let i = 0; i <= nx; i++) {
        points.push(move(i, j, k));
        if (i < nx && j < ny && k < nz) hexahedra.push([...square(i, j, k), ...square(i, j, k + 1)]);
      }
    }
  }
  return { points, hexahedra };
}

const SHAPE_OF_COUNT = {
  4: 'tetrahedron',
  5: 'pyramid',
  6: 'wedge',
  8: 'hexahedron',
  10: 'pentagonalPrism',
  12: 'hexagonalPrism',
};

/** A cell is a list of corners, or for a polyhedron a list of faces. */
export function build(points, list, extras = {}) {
  const builder = new CellBuilder(Float64Array.from(points.flat()));
  for (const cell of list) {
    if (Array.isArray(cell[0])) builder.addPolyhedron([cell.length, ...cell.flatMap((face) => [face.length, ...face])]);
    else builder.addCell(SHAPE_OF_COUNT[cell.length], cell);
  }
  const { cells, warnings } = builder.finish(extras);
  return { cells, warnings, codes: warnings.map(({ code }) => code) };
}

export function blockOfCubes(counts, extras = {}) {
  const { points, hexahedra } = lattice(counts);
  return build(points, hexahedra, extras).cells;
}

/** The outward faces of a prism whose corners are its base, counter-clockwise from above, and then its top. */
export function prismFaces(corners) {
  const n = corners.length / 2;
  const walls = corners.slice(0, n).map((_, i) => [i, (i + 1) % n, n + ((i + 1) % n), n + i].map((k) => corners[k]));
  return [corners.slice(0, n).reverse(), corners.slice(n), ...walls];
}

export function loops(lists) {
  const starts = [0];
  for (const list of lists) starts.push(starts.at(-1) + list.length);
  return { starts: Uint32Array.from(starts), corners: Uint32Array.from(lists.flat()) };
}

export const field = (name, values, components = 1) => ({ name, components, values: Float64Array.from(values) });

export const volumesOf = (cells) => [...cellVolumes(cells)];
export const innerFaces = ({ neighbour }) => neighbour.filter((cell) => cell !== NO_CELL).length;
export const prismOver = (outline) => [0, 1].flatMap((z) => outline.map(([x, y]) => [x, y, z]));
export const CUBE = prismOver([
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
]);
export const allOf = (points) => points.map((_, i) => i);
