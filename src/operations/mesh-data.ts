/** Any mesh that comes from a program: a surface, lines, points or cells. */
import type { Part, PointRun } from '../formats/format';
import { loopChecksum } from '../geometry/cells/loop-index';
import { emptyMesh } from '../geometry/mesh/surface-mesh';
import type { NefSet } from '../geometry/nef/nef-set';
import { ArrayChecks, type LoopArrays } from './array-checks';
import { type CellArrays, checkedCells } from './cell-arrays';
import { checkedMesh, type MeshArrays } from './mesh-arrays';
import type { Input, Surface } from './operation';

export interface SurfaceArrays extends MeshArrays {
  /** The same faces as vertex loops, in the same order. */
  polygons?: LoopArrays;
  /** Two vertex ids for each piece of a line. */
  segments?: ArrayLike<number>;
  runs?: readonly PointRun[];
  parts?: readonly Part[];
}

/** A surface, a cell mesh, or anything that has a cell mesh as its `cells` or a point set as its `set`. */
export type MeshData = (SurfaceArrays | CellArrays | { cells: CellArrays } | { set: NefSet }) & { unit?: string };

const SURFACE_KEYS = ['positions', 'triangles', 'polygons', 'segments', 'runs', 'parts', 'unit'];
const CELL_KEYS = [
  'positions',
  'faces',
  'owner',
  'neighbour',
  'cellCount',
  'pointFields',
  'cellFields',
  'faceGroups',
  'cellGroups',
  'listing',
];

function picked(from: object, keys: string[]): object {
  return Object.fromEntries(keys.map((key) => [key, (from as Record<string, unknown>)?.[key]]));
}

type CellData = Extract<MeshData, CellArrays | { cells: CellArrays }>;

export function isSetData(data: MeshData): data is Extract<MeshData, { set: NefSet }> {
  const { set } = (data ?? {}) as { set?: unknown };
  return typeof set === 'object' && set !== null;
}

export function isCellData(data: MeshData): data is CellData {
  const { cells, owner } = (data ?? {}) as { cells?: unknown; owner?: unknown };
  return (typeof cells === 'object' && cells !== null) || (owner !== undefined && !('triangles' in data));
}

function cellArraysOf(data: CellData): CellArrays {
  return 'cells' in data ? data.cells : data;
}

/** Without the caller's other properties, which might not cross to another thread. */
export function meshDataOf(data: MeshData): MeshData {
  if (isSetData(data)) return { set: data.set, unit: data.unit };
  if (!isCellData(data)) return picked(data, SURFACE_KEYS) as MeshData;
  return { cells: picked(cellArraysOf(data), CELL_KEYS) as CellArrays, unit: data.unit };
}

function checkedParts(check: ArrayChecks, parts: SurfaceArrays['parts'], total: number): Part[] {
  let end = 0;
  return check.each(parts, 'parts', (part, path) => {
    const firstTriangle = check.whole(part.firstTriangle, `${path}.firstTriangle`, end);
    const triangleCount = check.whole(part.triangleCount, `${path}.triangleCount`, 1);
    end = firstTriangle + triangleCount;
    if (end > total) throw check.wrong(path, `end within the ${total} triangles`);
    return { name: check.text(part.name, `${path}.name`), firstTriangle, triangleCount };
  });
}

function checkedRuns(check: ArrayChecks, runs: readonly PointRun[], pointCount: number): PointRun[] {
  let next = 0;
  return check.each(runs, 'runs', (run, path) => {
    const firstPoint = check.whole(run.firstPoint, `${path}.firstPoint`, next);
    if (firstPoint >= (next === 0 ? Math.min(1, pointCount) : pointCount))
      throw check.wrong(path, `start within the ${pointCount} points, and the first run at 0`);
    next = firstPoint + 1;
    return { name: check.text(run.name, `${path}.name`), firstPoint };
  });
}

/** Whether each polygon has the edges of the run of triangles that stands for it. */
function isOutlineOf({ starts, corners }: LoopArrays, triangles: Uint32Array): boolean {
  const count = starts.length - 1;
  if (3 * (corners.length - 2 * count) !== triangles.length) return false;
  for (let face = 0; face < count; face++) {
    let sum = loopChecksum(corners, starts[face], starts[face + 1]);
    for (let t = starts[face] - 2 * face; t < starts[face + 1] - 2 * face - 2; t++)
      sum -= loopChecksum(triangles, 3 * t, 3 * t + 3);
    if ((sum | 0) !== 0) return false;
  }
  return true;
}

function checkedSurface(check: ArrayChecks, data: SurfaceArrays, name: string): Surface {
  const mesh = checkedMesh(data, name);
  const pointCount = mesh.positions.length / 3;
  // A program that changes the triangles of a mesh that it has read need not know of the polygons.
  const outlines = data.polygons?.starts && data.polygons.corners && isOutlineOf(data.polygons, mesh.triangles);
  return {
    mesh,
    polygons: outlines ? check.loops(data.polygons, 'polygons', pointCount) : undefined,
    segments: data.segments
      ? check.ids(check.numbers(data.segments, 'segments', 2), 'segments', pointCount, 'point')
      : undefined,
    ...(data.runs?.length ? { runs: checkedRuns(check, data.runs, pointCount) } : {}),
    parts: checkedParts(check, data.parts, mesh.triangles.length / 3),
  };
}

function checkedSet(check: ArrayChecks, set: NefSet): NefSet {
  const { labels, points, vertices, edges, facets, volumes } = set;
  const arrays = [
    ...[points?.positions, vertices?.marks, vertices?.hosts, edges?.ends, edges?.marks, edges?.hosts],
    ...[facets?.starts, facets?.tails, facets?.heads, facets?.marks, facets?.sides, volumes],
  ];
  if (!Array.isArray(labels) || !arrays.every(ArrayBuffer.isView))
    throw check.wrong('set', 'be one that set or readMesh returned');
  return set;
}

/** As a reader would give it: the surface of a cell mesh is empty. Throws a Refusal or a UsageError. */
export function checkedContent(data: MeshData, name: string): Omit<Input, 'name'> {
  const check = new ArrayChecks(name);
  const unit = data.unit === undefined ? undefined : check.text(data.unit, 'unit');
  if (isSetData(data)) return { mesh: emptyMesh(), set: checkedSet(check, data.set), unit };
  if (isCellData(data)) return { mesh: emptyMesh(), cells: checkedCells(check, cellArraysOf(data)), unit };
  return { ...checkedSurface(check, data, name), unit };
}
