/** Cells that a file holds but that are no part of its mesh: copies of another piece's, and blanked ones. */
import type { Field } from '../../geometry/cells/cell-mesh';
import { selectLoops } from '../../geometry/cells/loops';
import { visitPoints } from './cell-list';
import { type CellList, type Dataset, isExtent, selectItems } from './dataset';
import { cellTotal, listedCells } from './grids';

export const GHOST_FIELD = 'vtkGhostType';
export const DUPLICATE = 1;
export const HIDDEN_POINT = 2;
const REFINED_CELL = 8;
const HIDDEN_CELL = 32;
export const LEFT_OUT_CELL = DUPLICATE | REFINED_CELL | HIDDEN_CELL;

/** Older VTK and VisIt mark a copy with any number but 0. */
const OLDER_FIELDS = ['vtkGhostLevels', 'avtGhostZones'];

export function isGhostField({ name, components }: Field): boolean {
  return components === 1 && (name === GHOST_FIELD || OLDER_FIELDS.includes(name));
}

/** For each point or cell, which of the wanted flags it has. */
export function ghostFlags(fields: Field[], count: number, wanted: number): Uint8Array {
  const flags = new Uint8Array(count);
  for (const { name, values } of fields.filter(isGhostField))
    for (let i = 0; i < count; i++) flags[i] |= wanted & (name === GHOST_FIELD ? values[i] : Number(values[i] > 0));
  return flags;
}

/** The indices at which `marks` has this value. */
export function indicesOf(marks: Uint8Array, value: number): Uint32Array {
  const indices = new Uint32Array(marks.length);
  let count = 0;
  for (let i = 0; i < marks.length; i++) if (marks[i] === value) indices[count++] = i;
  return indices.subarray(0, count);
}

/** Changes the cells' numbers in place. */
function withoutUnusedPoints(dataset: Dataset, cells: CellList): Dataset {
  const used = new Uint8Array(dataset.positions.length / 3);
  const newIds = new Uint32Array(used.length);
  const visitAll = (visit: (at: number) => void): void => {
    for (let cell = 0; cell < cells.types.length; cell++) visitPoints(cells, cell, visit);
  };
  visitAll((at) => {
    used[cells.corners[at]] = 1;
  });
  const kept = indicesOf(used, 1);
  for (let i = 0; i < kept.length; i++) newIds[kept[i]] = i;
  visitAll((at) => {
    cells.corners[at] = newIds[cells.corners[at]];
  });
  const positions = selectItems({ name: '', components: 3, values: dataset.positions }, kept).values;
  return { ...dataset, cells, positions, pointFields: dataset.pointFields.map((field) => selectItems(field, kept)) };
}

export function cellCountOf({ cells }: Dataset): number {
  return isExtent(cells) ? cellTotal(cells) : cells.types.length;
}

/** Also without the fields that mark them. */
export function withoutGhosts(dataset: Dataset): Dataset {
  const leftOut = ghostFlags(dataset.cellFields, cellCountOf(dataset), LEFT_OUT_CELL);
  const hidden = ghostFlags(dataset.pointFields, dataset.positions.length / 3, HIDDEN_POINT);
  const plain = {
    ...dataset,
    pointFields: dataset.pointFields.filter((field) => !isGhostField(field)),
    cellFields: dataset.cellFields.filter((field) => !isGhostField(field)),
  };
  const hasHidden = hidden.includes(HIDDEN_POINT);
  if (!hasHidden && !leftOut.some(Boolean)) return plain;

  const all = isExtent(dataset.cells) ? listedCells(dataset.cells) : dataset.cells;
  let cell = 0;
  const hideWithPoint = (at: number): void => {
    leftOut[cell] |= hidden[all.corners[at]];
  };
  for (; hasHidden && cell < leftOut.length; cell++) visitPoints(all, cell, hideWithPoint);
  const kept = indicesOf(leftOut, 0);
  const cells = { ...selectLoops(all, kept), types: all.types.filter((_, i) => leftOut[i] === 0) };
  return withoutUnusedPoints(
    { ...plain, cellFields: plain.cellFields.map((field) => selectItems(field, kept)) },
    cells,
  );
}
