/** The smallest balanced octree in which every cell that holds surface is a leaf of the finest level. */
import { nextAxis } from '../exact/orientation';
import { cellCounts, type Grid } from '../mesh/grid';
import type { Octree } from '../mesh/octree';
import type { SurfaceMesh } from '../mesh/surface-mesh';
import { CellTable } from './cell-table';
import { levelOf, padGrid } from './padded-grid';
import type { SparseFractions } from './sparse-fractions';

function parentsOfSurface(solids: readonly SparseFractions[]): CellTable {
  const parents = new CellTable();
  for (const found of solids) {
    const [i, j, k] = found.slabs;
    for (let cell = 0; cell < i.length; cell++)
      if (found.isOwn(cell)) parents.add((i[cell] - 1) >> 1, (j[cell] - 1) >> 1, (k[cell] - 1) >> 1);
  }
  return parents;
}

/** The 26 neighbours of a split node must exist, so the nodes of the level above that hold them are split too. */
function parentsOfNeighbours({ cells, count }: CellTable, [nx, ny, nz]: number[]): CellTable {
  const parents = new CellTable();
  const first = (at: number): number => Math.max(cells[at] - 1, 0) >> 1;
  const last = (at: number, slabs: number): number => Math.min(cells[at] + 1, slabs - 1) >> 1;
  for (let at = 0; at < 3 * count; at += 3) {
    for (let k = first(at + 2); k <= last(at + 2, nz); k++)
      for (let j = first(at + 1); j <= last(at + 1, ny); j++)
        for (let i = first(at); i <= last(at, nx); i++) parents.add(i, j, k);
  }
  return parents;
}

/** `solids` were cut on `finest`, which is `base` halved `depth` times, at least once. */
export function refine(base: Grid, finest: Grid, depth: number, solids: readonly SparseFractions[]): Octree {
  const [nx, ny, nz] = cellCounts(base);
  const split = [parentsOfSurface(solids)];
  for (let level = depth - 1; level > 0; level--)
    split.unshift(parentsOfNeighbours(split[0], [nx << level, ny << level, nz << level]));

  const size = split.reduce((leaves, nodes) => leaves + 7 * nodes.count, nx * ny * nz);
  const levels = new Uint8Array(size);
  const coordinates = new Int32Array(3 * size);
  let leaf = 0;
  const visit = (level: number, i: number, j: number, k: number): void => {
    if (level < depth && split[level].find(i, j, k) >= 0) {
      for (let child = 0; child < 8; child++)
        visit(level + 1, 2 * i + (child & 1), 2 * j + ((child >> 1) & 1), 2 * k + (child >> 2));
      return;
    }
    coordinates[3 * leaf] = i;
    coordinates[3 * leaf + 1] = j;
    coordinates[3 * leaf + 2] = k;
    levels[leaf++] = level;
  };
  for (let k = 0; k < nz; k++) for (let j = 0; j < ny; j++) for (let i = 0; i < nx; i++) visit(0, i, j, k);
  return { base, depth, finest, levels, coordinates };
}

/**
 * About how many cells a surface passes through, before any is cut: its shadows along the three axes, in cell faces.
 * Vertices beyond the grid are moved onto its sides, and a triangle wholly beyond a side does not count.
 */
export function estimateSurfaceCells({ positions, triangles }: SurfaceMesh, grid: Grid): number {
  const { planes } = padGrid(grid);
  const slabs = new Int32Array(positions.length);
  for (let at = 0; at < slabs.length; at++) slabs[at] = levelOf(planes[at % 3], positions[at]) >> 1;
  let cells = 0;
  for (let at = 0; at < triangles.length; at += 3) {
    const a = 3 * triangles[at];
    const b = 3 * triangles[at + 1];
    const c = 3 * triangles[at + 2];
    for (let u = 0; u < 3; u++) {
      const v = nextAxis(u);
      const w = nextAxis(v);
      const beyond = slabs[a + w] === 0 || slabs[a + w] === planes[w].length - 2;
      if (beyond && slabs[a + w] === slabs[b + w] && slabs[a + w] === slabs[c + w]) continue;
      const bu = slabs[b + u] - slabs[a + u];
      const bv = slabs[b + v] - slabs[a + v];
      cells += Math.abs(bu * (slabs[c + v] - slabs[a + v]) - bv * (slabs[c + u] - slabs[a + u])) / 2;
    }
  }
  return cells;
}
