/** Finds the cells whose faces do not close. This only decides what is reported. */
import { distanceBetween } from '../mesh/measures';
import { mapAxes } from '../mesh/surface-mesh';
import { UnionFind } from '../runtime/union-find';
import { type CellFaces, cellFacesOf } from './cell-faces';
import { type CellMesh, NO_CELL } from './cell-mesh';
import { loopChecksum } from './loop-index';

/** Open edges that enclose less than this share of their length squared are a seam. A square hole has 1/16. */
const SEAM_AREA = 1e-5;

type Edge = [from: number, to: number];

export interface OpenCells {
  /** A face is missing or runs the wrong way, so the cell has no volume. */
  holed: number[];
  /** The faces meet, but not corner to corner: a hanging node is in one face and not in the next. */
  seamed: number[];
}

/** For each cell, a sum that is 0 if it is closed. */
function edgeChecksums({ faces: { starts, corners }, owner, neighbour, cellCount }: CellMesh): Int32Array {
  const sums = new Int32Array(cellCount);
  for (let face = 0; face < owner.length; face++) {
    const sum = loopChecksum(corners, starts[face], starts[face + 1]);
    sums[owner[face]] += sum;
    if (neighbour[face] !== NO_CELL) sums[neighbour[face]] -= sum;
  }
  return sums;
}

function openEdges({ faces: { starts, corners } }: CellMesh, sides: Uint32Array): Edge[] {
  const excess = new Map<string, { edge: Edge; count: number }>();
  for (const side of sides) {
    const loop = corners.subarray(starts[side >>> 1], starts[(side >>> 1) + 1]);
    loop.forEach((a, i) => {
      const b = loop[(i + 1) % loop.length];
      const edge: Edge = a < b ? [a, b] : [b, a];
      const entry = excess.get(edge.join()) ?? { edge, count: 0 };
      entry.count += a < b === !(side & 1) ? 1 : -1;
      excess.set(edge.join(), entry);
    });
  }
  return [...excess.values()].flatMap(({ edge: [a, b], count }) =>
    Array.from({ length: Math.abs(count) }, (): Edge => (count > 0 ? [a, b] : [b, a])),
  );
}

function connectedRims(edges: Edge[]): Edge[][] {
  const sets = new UnionFind(new Int32Array(edges.length));
  const edgeAt = new Map<number, number>();
  edges.forEach((edge, i) => {
    for (const point of edge) {
      sets.join(i, edgeAt.get(point) ?? i);
      edgeAt.set(point, i);
    }
  });
  const rims = edges.map((): Edge[] => []);
  for (const [i, edge] of edges.entries()) rims[sets.find(i)].push(edge);
  return rims.filter((rim) => rim.length > 0);
}

function isHole(p: Float64Array, rim: Edge[]): boolean {
  const length = rim.reduce((sum, [a, b]) => sum + distanceBetween(p, a, b), 0);
  const offset = (point: number, axis: number): number =>
    (p[3 * point + (axis % 3)] - p[3 * rim[0][0] + (axis % 3)]) / length;
  const doubledArea = mapAxes((axis) =>
    rim.reduce(
      (sum, [a, b]) => sum + offset(a, axis + 1) * offset(b, axis + 2) - offset(a, axis + 2) * offset(b, axis + 1),
      0,
    ),
  );
  return Math.hypot(...doubledArea) > 2 * SEAM_AREA;
}

/** A seam does not count. */
export function hasOpenCell(cells: CellMesh): boolean {
  return openCellsOf(cells).holed.length > 0;
}

export function openCellsOf(cells: CellMesh, cellFaces?: CellFaces): OpenCells {
  const found: OpenCells = { holed: [], seamed: [] };
  const checksums = edgeChecksums(cells);
  if (checksums.every((sum) => sum === 0)) return found;
  const { starts, sides } = cellFaces ?? cellFacesOf(cells);
  for (let cell = 0; cell < checksums.length; cell++) {
    if (checksums[cell] === 0) continue;
    const rims = connectedRims(openEdges(cells, sides.subarray(starts[cell], starts[cell + 1])));
    found[rims.some((rim) => isHole(cells.positions, rim)) ? 'holed' : 'seamed'].push(cell);
  }
  return found;
}
