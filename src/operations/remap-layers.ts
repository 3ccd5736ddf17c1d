/** The picture of a remap: the covered cells, the uncovered ones as a ghost, and the source beside them. */
import { selectItems } from '../formats/vtk/dataset';
import { boundarySurface, surfaceOfFaces } from '../geometry/cells/boundary-surface';
import { type CellMesh, NO_CELL } from '../geometry/cells/cell-mesh';
import { selectCells } from '../geometry/cells/select-cells';
import { type Items, idsWhere } from '../geometry/remap/chosen-rows';
import type { Layer } from './layers';
import { type RemapRun, sharesOf } from './remap-run';

function coveredLayer({ fields, transfers, coverageName, part, target }: RemapRun, result: CellMesh): Layer {
  const covered = idsWhere(result.cellCount, (cell) => transfers.cells.hasValue(cell));
  const cellFields = result.cellFields.map((field) => selectItems(field, covered));
  const hasGapsOfItsOwn = fields.some(({ field }) => !field.values.every(Number.isFinite));
  return {
    kind: 'volume',
    name: 'Target',
    role: 'result',
    cells:
      covered.length === result.cellCount
        ? result
        : { ...selectCells(result, covered), cellFields, pointFields: result.pointFields },
    cellIds: covered.length === target.cells.cellCount ? undefined : covered.map((cell) => part.ids.cells[cell]),
    field: fields[0]?.field.name ?? coverageName,
    gapsAreUncovered: !hasGapsOfItsOwn,
  };
}

/** The faces that they share with covered cells would only veil those, and are drawn if there are no others. */
function uncoveredLayers({ transfers }: RemapRun, result: CellMesh): Layer[] {
  const { owner, neighbour } = result;
  const isUncovered = (cell: number): boolean => !transfers.cells.hasValue(cell);
  const uncovered = idsWhere(result.cellCount, isUncovered);
  if (uncovered.length === 0) return [];
  const outer = idsWhere(owner.length, (face) => neighbour[face] === NO_CELL && isUncovered(owner[face]));
  const { mesh } = outer.length > 0 ? surfaceOfFaces(result, outer) : boundarySurface(selectCells(result, uncovered));
  return [{ kind: 'surface', name: 'Uncovered cells', role: 'input', mesh }];
}

/** The source has a coverage too: the share of each of its cells that lies in the target. */
function sourceLayer({ source, fields, transfers, coverageName, isWhole }: RemapRun): Layer {
  const chosen = (on: Items) => fields.flatMap((each) => (each.on === on ? each.field : []));
  const values = sharesOf(transfers.cells.landed, transfers.cells.overlaps.sourceVolumes);
  const cellFields = [...chosen('cells'), ...(isWhole ? [{ name: coverageName, components: 1, values }] : [])];
  // Meshes that miss each other stay in place, which shows why.
  const aside = transfers.cells.overlaps.columns.length > 0;
  const cells = { ...source.cells, cellFields, pointFields: chosen('points') };
  return { kind: 'volume', name: aside ? 'Source, moved aside' : 'Source', role: 'input', cells, aside };
}

export function remapLayers(run: RemapRun, result: CellMesh): Layer[] {
  return [coveredLayer(run, result), ...uncoveredLayers(run, result), sourceLayer(run)];
}
