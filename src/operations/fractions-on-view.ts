/** The picture of `fractions --on`: the cells that hold something, cut open, within the ghosts of the inputs. */
import { selectItems } from '../formats/vtk/dataset';
import type { CellMesh } from '../geometry/cells/cell-mesh';
import { cellMiddles } from '../geometry/cells/cell-middles';
import { selectCells } from '../geometry/cells/select-cells';
import { type Bounds, boundsOf, mapAxes, vertexAt } from '../geometry/mesh/surface-mesh';
import { idsWhere } from '../geometry/remap/chosen-rows';
import type { Layer, VolumeLayer } from './layers';
import type { Input } from './operation';
import { inputLayers } from './solid-output';

/** Across the thinnest direction, through the fullest cell near the middle, which may itself be in a hole. */
function firstCutOf(held: CellMesh, alpha: Float64Array): VolumeLayer['firstCut'] {
  const middles = cellMiddles(held);
  const box = boundsOf(middles) as Bounds;
  const sizes = mapAxes((axis) => box[axis + 3] - box[axis]);
  const gap = (cell: number): number =>
    Math.hypot(...mapAxes((axis) => middles[3 * cell + axis] - box[axis] - sizes[axis] / 2));
  let best = 0;
  for (let cell = 1; cell < alpha.length; cell++)
    if ((alpha[cell] - alpha[best] || gap(best) - gap(cell)) > 0) best = cell;
  return { axis: sizes.lastIndexOf(Math.min(...sizes)), through: vertexAt(middles, best) };
}

export function filledCellLayers(inputs: Input[], cells: CellMesh, alpha: Float64Array, firstCell: number): Layer[] {
  const ids = idsWhere(alpha.length, (cell) => alpha[cell] !== 0);
  const numbered = (own: Uint32Array): Uint32Array => own.map((cell) => firstCell + cell);
  const cellIds = numbered(idsWhere(alpha.length, () => true));
  const all: VolumeLayer = { kind: 'volume', name: 'All cells', role: 'input', cells, field: 'alpha', cellIds };
  if (ids.length === 0) return [...inputLayers(inputs.slice(0, -1)), { ...all, role: 'result' }];
  const cellFields = cells.cellFields.map((field) => selectItems(field, ids));
  const held = { ...selectCells(cells, ids), cellFields, pointFields: cells.pointFields };
  const firstCut = firstCutOf(held, cellFields[0].values);
  return [
    ...inputLayers(inputs),
    { ...all, name: 'Cut and full cells', role: 'result', cells: held, cellIds: numbered(ids), firstCut },
    all,
  ];
}
