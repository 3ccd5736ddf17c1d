/** Some rows of the overlap matrix, with the bits that they have in the whole. */
import { type CellMesh, cellData, NO_CELL } from '../cells/cell-mesh';
import { selectLoops } from '../cells/loops';
import { type Overlaps, overlapsOf } from '../overlap/overlap-matrix';
import type { Context } from '../runtime/context';

/** What has values: the cells, or the points with their dual volumes. */
export type Items = 'cells' | 'points';

export function itemCount({ cellCount, positions }: CellMesh, on: Items): number {
  return on === 'cells' ? cellCount : positions.length / 3;
}

/** The ids from 0 up to `count` that pass the test. */
export function idsWhere(count: number, test: (id: number) => unknown): Uint32Array {
  const ids = new Uint32Array(count);
  let found = 0;
  for (let id = 0; id < count; id++) if (test(id)) ids[found++] = id;
  return ids.slice(0, found);
}

/** The same faces in the same order, with the items numbered so that the chosen ones come first. */
function withFirst(mesh: CellMesh, on: Items, chosen: Uint32Array): CellMesh {
  const newIds = new Int32Array(itemCount(mesh, on)).fill(-1);
  let next = 0;
  for (const id of chosen) newIds[id] = next++;
  for (let id = 0; id < newIds.length; id++) if (newIds[id] < 0) newIds[id] = next++;
  const bare = { ...mesh, ...cellData(), listing: undefined };
  if (on === 'cells') {
    const renumbered = (cell: number): number => (cell === NO_CELL ? NO_CELL : newIds[cell]);
    return { ...bare, owner: mesh.owner.map(renumbered), neighbour: mesh.neighbour.map(renumbered) };
  }
  const positions = new Float64Array(mesh.positions.length);
  for (let i = 0; i < positions.length; i++) positions[3 * newIds[Math.floor(i / 3)] + (i % 3)] = mesh.positions[i];
  return { ...bare, positions, faces: { ...mesh.faces, corners: mesh.faces.corners.map((point) => newIds[point]) } };
}

/** `rows` are rising ids of the target's items. The result has these rows alone, and their volumes. */
export function overlapsOfRows(
  source: CellMesh,
  target: CellMesh,
  on: Items,
  rows: Uint32Array,
  context: Context,
): Overlaps {
  const dual = on === 'points';
  if (rows.length === itemCount(target, on)) return overlapsOf(source, target, context, { dual });
  const found = overlapsOf(source, withFirst(target, on, rows), context, { dual, rows: [0, rows.length] });
  const { rowStarts, targetVolumes } = found;
  return {
    ...found,
    rowStarts: rowStarts.slice(0, rows.length + 1),
    targetVolumes: targetVolumes.slice(0, rows.length),
  };
}

export function selectRows(overlaps: Overlaps, rows: Uint32Array): Overlaps {
  const { rowStarts, columns, volumes, targetVolumes } = overlaps;
  if (rows.length === targetVolumes.length) return overlaps;
  const { starts, corners } = selectLoops({ starts: rowStarts, corners: columns }, rows);
  const kept = new Float64Array(corners.length);
  for (let i = 0; i < rows.length; i++)
    kept.set(volumes.subarray(rowStarts[rows[i]], rowStarts[rows[i] + 1]), starts[i]);
  return {
    rowStarts: starts,
    columns: corners,
    volumes: kept,
    sourceVolumes: overlaps.sourceVolumes,
    targetVolumes: Float64Array.from(rows, (row) => targetVolumes[row]),
  };
}
