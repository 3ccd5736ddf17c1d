/**
 * A solid's walls do not overlap, but rounding its constructed vertices can press both sides of a hair-thin gap into
 * one grid plane. A face there must count their common area once.
 */
import { nextAxis } from '../exact/orientation';
import type { SurfaceMesh } from '../mesh/surface-mesh';
import { CellTable, type Slabs } from './cell-table';
import { lowFace, type PaddedGrid } from './padded-grid';
import type { Piece } from './piece';
import { highestOf, lowestOf, TriangleCutter } from './triangle-cutter';

/** A polygon in a cell's face, which is the unit square. */
interface Patch {
  u: number[];
  v: number[];
  box: [u0: number, v0: number, u1: number, v1: number];
}

function patchOf(piece: Piece, cell: Int32Array, origin: Float64Array, grid: PaddedGrid, normal: number): Patch {
  const [u, v] = [nextAxis(normal), nextAxis(nextAxis(normal))].map((axis) => {
    const [low, high] = grid.planes[axis].subarray(cell[axis]);
    const inFace = (corner: number): number => (piece.points[3 * corner + axis] - (low - origin[axis])) / (high - low);
    return Array.from({ length: piece.size }, (_, corner) => inFace(corner));
  });
  return { u, v, box: [Math.min(...u), Math.min(...v), Math.max(...u), Math.max(...v)] };
}

function heightAt({ u, v }: Patch, side: number, at: number): number {
  const to = (side + 1) % u.length;
  return v[side] + ((at - u[side]) / (u[to] - u[side])) * (v[to] - v[side]);
}

/** The area beneath both a side of one patch and a side of another; negative if they run in opposite directions. */
function areaBeneathBoth(a: Patch, i: number, b: Patch, j: number): number {
  const [a0, a1, b0, b1] = [a.u[i], a.u[(i + 1) % a.u.length], b.u[j], b.u[(j + 1) % b.u.length]];
  const left = Math.max(Math.min(a0, a1), Math.min(b0, b1));
  const right = Math.min(Math.max(a0, a1), Math.max(b0, b1));
  if (left >= right) return 0;
  const [aLeft, aRight] = [heightAt(a, i, left), heightAt(a, i, right)];
  const [bLeft, bRight] = [heightAt(b, j, left), heightAt(b, j, right)];
  const [p, q] = [aLeft - bLeft, aRight - bRight];
  const meanGap = p * q < 0 ? (p * p + q * q) / (2 * Math.abs(p - q)) : Math.abs(p + q) / 2;
  const meanLower = (aLeft + aRight + bLeft + bRight) / 4 - meanGap / 2;
  return Math.sign(a1 - a0) * Math.sign(b1 - b0) * (right - left) * meanLower;
}

/** A polygon is the signed sum of the trapezoids beneath its sides, so this needs no decision that could go wrong. */
function commonArea(a: Patch, b: Patch): number {
  if (a.box[0] >= b.box[2] || b.box[0] >= a.box[2] || a.box[1] >= b.box[3] || b.box[1] >= a.box[3]) return 0;
  let area = 0;
  for (let i = 0; i < a.u.length; i++) for (let j = 0; j < b.u.length; j++) area += areaBeneathBoth(a, i, b, j);
  return Math.abs(area);
}

/** The area that opposite walls have in common in the low face, on `axis`, of each of the cells listed among `slabs`. */
export function overlapsOf(mesh: SurfaceMesh, grid: PaddedGrid, axis: number, slabs: Slabs, cells: number[]): number[] {
  if (cells.length === 0) return [];
  const table = new CellTable();
  for (const cell of cells) table.add(slabs[0][cell], slabs[1][cell], slabs[2][cell]);
  const offsets = new Set(cells.map((cell) => grid.planes[axis][slabs[axis][cell]]));
  const walls = cells.map(() => ({ up: [] as Patch[], down: [] as Patch[] }));
  const above = new Int32Array(3);
  const cutter = new TriangleCutter(mesh, grid, (piece, cell, origin) => {
    const looksUp = piece.wall() === lowFace(axis);
    above.set(cell);
    if (!looksUp) above[axis]++;
    const found = table.find(above[0], above[1], above[2]);
    if (found >= 0) walls[found][looksUp ? 'up' : 'down'].push(patchOf(piece, cell, origin, grid, axis));
  });
  cutter.wanted.first[2] = Math.max(0, slabs[2][cells[0]] - 1);
  cutter.wanted.last[2] = slabs[2][cells[cells.length - 1]];
  for (let face = 0; face < mesh.triangles.length / 3; face++) {
    const offset = lowestOf(mesh, face, axis);
    if (offset === highestOf(mesh, face, axis) && offsets.has(offset)) cutter.cut(face);
  }
  return walls.map(({ up, down }) => {
    let area = 0;
    for (const a of up) for (const b of down) area += commonArea(a, b);
    return area;
  });
}
