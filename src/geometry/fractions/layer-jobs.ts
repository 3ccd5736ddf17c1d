/** Cutting a mesh in parallel, a few layers of cells to a chunk. No cell's values depend on the chunks. */
import { nextAxis } from '../exact/orientation';
import type { SurfaceMesh } from '../mesh/surface-mesh';
import type { Arena } from '../runtime/arena';
import { greater, lesser } from '../runtime/branchless';
import { chunkCount } from '../runtime/buckets';
import type { Context, Task } from '../runtime/context';
import { highFace, innerSlabs, type Layers, levelOf, lowFace, type PaddedGrid } from './padded-grid';
import type { TriangleCutter } from './triangle-cutter';

export interface Cutting {
  mesh: SurfaceMesh;
  grid: PaddedGrid;
  /** The padding is cut along this many axes: 0 for the grid's own cells alone, 1 for alpha, 3 for the faces too. */
  axes: number;
  layers: Layers;
}

export interface LayerJob extends Cutting {
  /** The layers in each chunk. */
  thickness: number;
  /** Chunk c cuts the triangles `assigned[starts[c]]` up to, but without, `assigned[starts[c + 1]]`. */
  starts: Uint32Array;
  assigned: Uint32Array;
}

/** In cells that hold surface. A triangle counts as several. */
const WORK_PER_CHUNK = 2 ** 14;
const WORK_PER_TRIANGLE = 4;

/** For each vertex, the bits of the grid's sides that it lies beyond. */
function sidesBeyond({ positions }: SurfaceMesh, { planes }: PaddedGrid, arena: Arena): Uint8Array {
  const sides = arena.filled(Uint8Array, positions.length / 3);
  for (let axis = 0; axis < 3; axis++) {
    const low = planes[axis][1];
    const high = planes[axis][planes[axis].length - 2];
    for (let v = 0; v < sides.length; v++) {
      if (positions[3 * v + axis] < low) sides[v] |= lowFace(axis);
      else if (positions[3 * v + axis] > high) sides[v] |= highFace(axis);
    }
  }
  return sides;
}

/** Whether a triangle wholly beyond these sides may touch the grid, or cast a shadow on it along a swept axis. */
function matters(sides: number, axes: number): boolean {
  for (let axis = 0; axis < axes && sides !== 0; axis++) if (sides === lowFace(axis)) return true;
  return sides === 0;
}

/**
 * About how many cells will hold surface, those of the padding included, before any is cut: the shadows along the three
 * axes, in cell faces, of the triangles that matter. Vertices beyond the grid are moved onto its sides.
 */
export function estimateSurfaceCells(mesh: SurfaceMesh, grid: PaddedGrid, axes: number, arena: Arena): number {
  const { positions, triangles } = mesh;
  return arena.scope(() => {
    const sides = sidesBeyond(mesh, grid, arena);
    const slabs = arena.take(Int32Array, positions.length);
    for (let at = 0; at < slabs.length; at++) slabs[at] = levelOf(grid.planes[at % 3], positions[at]) >> 1;
    let cells = 0;
    for (let at = 0; at < triangles.length; at += 3) {
      if (!matters(sides[triangles[at]] & sides[triangles[at + 1]] & sides[triangles[at + 2]], axes)) continue;
      const a = 3 * triangles[at];
      const b = 3 * triangles[at + 1];
      const c = 3 * triangles[at + 2];
      for (let u = 0; u < 3; u++) {
        const v = nextAxis(u);
        const bu = slabs[b + u] - slabs[a + u];
        const bv = slabs[b + v] - slabs[a + v];
        cells += Math.abs(bu * (slabs[c + v] - slabs[a + v]) - bv * (slabs[c + u] - slabs[a + u])) / 2;
      }
    }
    return cells;
  });
}

export function cutChunk(job: LayerJob, cutter: TriangleCutter, chunk: number): void {
  const { grid, axes, layers, thickness, starts, assigned } = job;
  const { first, last } = cutter.wanted;
  for (let axis = axes; axis < 2; axis++) {
    first[axis] = 1;
    last[axis] = innerSlabs(grid, axis);
  }
  first[2] = layers[0] + chunk * thickness;
  last[2] = Math.min(layers[1], first[2] + thickness - 1);
  for (let i = starts[chunk]; i < starts[chunk + 1]; i++) cutter.cut(assigned[i]);
}

/** Lists the triangles that each chunk must cut, in the mesh's order. */
function assignTriangles(cutting: Cutting, thickness: number, chunks: number, arena: Arena): LayerJob {
  const { mesh, grid, axes, layers } = cutting;
  const { positions, triangles: corners } = mesh;
  const [bottom, top] = layers;
  const heights = grid.planes[2];
  const sides = sidesBeyond(mesh, grid, arena);
  const levels = arena.take(Int32Array, sides.length);
  for (let v = 0; v < levels.length; v++) levels[v] = levelOf(heights, positions[3 * v + 2]);
  const triangles = corners.length / 3;
  const firstChunk = arena.filled(Int32Array, triangles);
  const endChunk = arena.filled(Int32Array, triangles);
  const starts = arena.filled(Uint32Array, chunks + 1);
  for (let face = 0; face < triangles; face++) {
    const a = corners[3 * face];
    const b = corners[3 * face + 1];
    const c = corners[3 * face + 2];
    // A level on a plane counts for the layers on both sides, since a wall may go to either.
    const first = greater(bottom, (lesser(levels[a], lesser(levels[b], levels[c])) - 1) >> 1);
    const last = lesser(top, greater(levels[a], greater(levels[b], levels[c])) >> 1);
    if (first > last || !matters(sides[a] & sides[b] & sides[c], axes)) continue;
    firstChunk[face] = (first - bottom) / thickness;
    endChunk[face] = (last - bottom) / thickness + 1;
    for (let chunk = firstChunk[face]; chunk < endChunk[face]; chunk++) starts[chunk + 1]++;
  }
  for (let chunk = 0; chunk < chunks; chunk++) starts[chunk + 1] += starts[chunk];
  const assigned = arena.take(Uint32Array, starts[chunks]);
  const next = starts.slice();
  for (let face = 0; face < triangles; face++)
    for (let chunk = firstChunk[face]; chunk < endChunk[face]; chunk++) assigned[next[chunk]++] = face;
  return { mesh, grid, axes, layers, thickness, starts, assigned };
}

/** The outputs of the chunks, from the bottom up. */
export function mapLayers<Output>(task: Task<LayerJob, Output>, cutting: Cutting, context: Context): Output[] {
  const { arena } = context;
  const { mesh, grid, layers } = cutting;
  const [nx, ny, nz] = [innerSlabs(grid, 0), innerSlabs(grid, 1), layers[1] - layers[0] + 1];
  const work = nx * ny + ny * nz + nz * nx + (WORK_PER_TRIANGLE * mesh.triangles.length) / 3;
  const thickness = Math.ceil(nz / chunkCount(work, WORK_PER_CHUNK));
  const chunks = Math.ceil(nz / thickness);
  return arena.scope(() => {
    const shared = { positions: arena.copyOf(mesh.positions), triangles: arena.copyOf(mesh.triangles) };
    return context.map(task, assignTriangles({ ...cutting, mesh: shared }, thickness, chunks, arena), chunks);
  });
}
