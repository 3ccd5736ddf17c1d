/** The smallest balanced octree in which every cell that holds surface is a leaf of the finest level. */
import { cellCounts, type Grid } from '../mesh/grid';
import type { Octree } from '../mesh/octree';
import { CellTable } from './cell-table';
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
