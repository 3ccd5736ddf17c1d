/** The files of a cell mesh that has been given the shares of solids. */
import { type CellMesh, type Field, NO_CELL } from '../geometry/cells/cell-mesh';
import { cellVolumes } from '../geometry/cells/cell-volumes';
import type { WrittenCells } from './format';
import { FieldFile } from './grids/foam-field';
import { gzip } from './gzip';
import { writeCells } from './index';
import { checkOutputName, FOAM_FIELD, splitName } from './names';
import type { Folder } from './source';

export interface FilledCells {
  /** Its cell fields begin with the shares. */
  cells: CellMesh;
  shares: Field[];
}

/** For each cell, the mean of its faces' corners. */
function middlesOf({ positions, faces, owner, neighbour, cellCount }: CellMesh): Float64Array {
  const sums = new Float64Array(3 * cellCount);
  const counts = new Uint32Array(cellCount);
  for (const cells of [owner, neighbour]) {
    for (let face = 0; face < cells.length; face++) {
      const cell = cells[face];
      for (let at = faces.starts[face]; cell !== NO_CELL && at < faces.starts[face + 1]; at++, counts[cell]++)
        for (let axis = 0; axis < 3; axis++) sums[3 * cell + axis] += positions[3 * faces.corners[at] + axis];
    }
  }
  return sums.map((sum, i) => sum / counts[Math.floor(i / 3)]);
}

/** A copy of the case's mesh in another format may have been rounded, but not moved or numbered anew. */
function differenceOf(own: CellMesh, given: CellMesh): string | undefined {
  if (own.cellCount !== given.cellCount) return `It has ${own.cellCount} cells, and not ${given.cellCount}.`;
  const [ownMiddles, givenMiddles, volumes] = [middlesOf(own), middlesOf(given), cellVolumes(own)];
  const at = ownMiddles.findIndex(
    (x, i) => Math.abs(x - givenMiddles[i]) > Math.cbrt(Math.abs(volumes[Math.floor(i / 3)])) / 100,
  );
  return at < 0 ? undefined : `Its cell ${Math.floor(at / 3)} lies elsewhere.`;
}

function writeField({ cells, shares }: FilledCells, name: string, ascii?: boolean, around?: Folder): WrittenCells {
  const file = new FieldFile(name, around);
  const mesh = file.mesh();
  const difference = mesh ? differenceOf(mesh, cells) : 'It has no mesh yet.';
  if (difference) {
    file.target.refuse({
      code: 'different-mesh',
      reason: `The shares are not for the cells of this field's case. ${difference}`,
      remedy: 'Give that case as the cell mesh, and place the solids instead of it.',
    });
  }
  const { pieces, warnings } = file.write(shares, { mesh, ascii });
  return { pieces: splitName(name).gzipped ? gzip(pieces) : pieces, warnings };
}

/** A table holds the shares alone. `folder` is the one that the file will be in. */
export function writeFilledCells(
  name: string,
  content: FilledCells,
  { ascii, folder }: { ascii?: boolean; folder?: () => Folder | undefined },
): WrittenCells {
  const format = checkOutputName('filledCells', name);
  if (format === FOAM_FIELD) return writeField(content, name, ascii, folder?.());
  const { cells, shares } = content;
  return writeCells(name, format === 'csv' ? { ...cells, cellFields: shares, pointFields: [] } : cells, { ascii });
}
