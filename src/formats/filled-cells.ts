/** The files of a cell mesh that has been given the shares of solids. */
import type { CellMesh, Field } from '../geometry/cells/cell-mesh';
import { cellMiddles } from '../geometry/cells/cell-middles';
import { cellVolumes } from '../geometry/cells/cell-volumes';
import { UsageError } from '../geometry/runtime/problems';
import { writeCellTable } from './cell-table';
import { writeFacePolygons, writeFaceTable } from './face-shares';
import type { WrittenCells } from './format';
import { FieldFile } from './grids/foam-field';
import { packed, writeCells } from './index';
import { type CellPiece, WHOLE, writeIndexed } from './mapped-cells';
import { checkOutputName, FOAM_FIELD } from './names';
import { faceFieldFile } from './solvers/foam/face-field';
import { FACE_ZONE } from './solvers/foam/poly-mesh';
import { writeFoamCase } from './solvers/foam/write';
import type { Folder } from './source';

export interface FilledCells {
  /** Its cell fields begin with the shares. */
  cells: CellMesh;
  /** With the moments, if there are any. */
  shares: Field[];
  /** For each face. */
  beta?: Float64Array;
  piece?: CellPiece;
}

function holdsFaces(name: string): boolean {
  return /(\.vtp|(^|[\\/._-])faces\.csv)(\.gz)?$/i.test(name);
}

/** Throws a UsageError if the file cannot be made with these options. */
export function checkFilledName(name: string, { faces, isPiece }: { faces: boolean; isPiece: boolean }): void {
  const format = checkOutputName('filledCells', name);
  if (isPiece && (format === 'foam' || format === FOAM_FIELD))
    throw new UsageError('A piece cannot be saved for OpenFOAM. Leave out --piece, or save it as .pvtu.');
  if (!faces && holdsFaces(name))
    throw new UsageError(`"${name}" is for the shares of the faces. Leave out --no-faces, or choose another name.`);
}

/** A copy of the case's mesh in another format may have been rounded, but not moved or numbered anew. */
function differenceOf(own: CellMesh, given: CellMesh): string | undefined {
  if (own.cellCount !== given.cellCount) return `It has ${own.cellCount} cells, and not ${given.cellCount}.`;
  const [ownMiddles, givenMiddles, volumes] = [cellMiddles(own), cellMiddles(given), cellVolumes(own)];
  const at = ownMiddles.findIndex(
    (x, i) => Math.abs(x - givenMiddles[i]) > Math.cbrt(Math.abs(volumes[Math.floor(i / 3)])) / 100,
  );
  return at < 0 ? undefined : `Its cell ${Math.floor(at / 3)} lies elsewhere.`;
}

function hasSameFaces(own: CellMesh, given: CellMesh): boolean {
  const listsOf = ({ owner, neighbour, faces }: CellMesh) => [owner, neighbour, faces.corners];
  const others = listsOf(given);
  return listsOf(own).every(
    (list, k) => list.length === others[k].length && list.every((id, i) => id === others[k][i]),
  );
}

/** "beta.water" beside "alpha.water". It replaces only a file of its own kind. */
function faceFieldBeside(
  file: FieldFile,
  mesh: CellMesh,
  { cells, beta, shares }: FilledCells,
  ascii?: boolean,
): Omit<WrittenCells, 'pieces'> {
  if (!beta) return {};
  const { target, folder, place } = file;
  const isOfMaterial = shares.slice(1).some(({ name }) => name === place.object.replace('.', '_'));
  const object = isOfMaterial ? 'beta' : place.object.replace(/^alpha|^/, (start) => (start ? 'beta' : 'beta.'));
  const path = object + place.file.slice(place.object.length);
  const leftOut = (reason: string): Omit<WrittenCells, 'pieces'> => ({
    warnings: [{ code: 'faces-not-saved', message: `${target.name}: The faces' shares are not saved. ${reason}` }],
  });
  const innerCount = mesh.neighbour.filter((cell) => cell >= 0).length;
  if (!hasSameFaces(mesh, cells) || mesh.neighbour.subarray(0, innerCount).includes(-1))
    return leftOut("The faces are not numbered as the case's. Give that case as the cell mesh, or use --no-faces.");
  const old = folder.open(path);
  if (old && old.className !== 'surfacescalarfield')
    return leftOut(`They would replace ${path}, which is another kind of file. Rename that, or use --no-faces.`);
  const patches = mesh.faceGroups.filter(({ type }) => type !== FACE_ZONE);
  const isBinary = !ascii && file.isBinary();
  return {
    companions: [
      { path, goesWithFile: true, pieces: packed(path, faceFieldFile(object, beta, innerCount, patches, isBinary)) },
    ],
  };
}

function writeField(content: FilledCells, name: string, ascii?: boolean, around?: Folder): WrittenCells {
  const { cells, shares } = content;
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
  const beside = faceFieldBeside(file, mesh as CellMesh, content, ascii);
  return { ...beside, pieces: packed(name, pieces), warnings: [...warnings, ...(beside.warnings ?? [])] };
}

/** A table holds the shares alone. `folder` is the one that the file will be in. */
export function writeFilledCells(
  name: string,
  content: FilledCells,
  { ascii, folder }: { ascii?: boolean; folder?: () => Folder | undefined },
): WrittenCells {
  const format = checkOutputName('filledCells', name);
  if (format === FOAM_FIELD) return writeField(content, name, ascii, folder?.());
  const { cells, shares, beta, piece = WHOLE } = content;
  if (beta && holdsFaces(name)) {
    const write = format === 'csv' ? writeFaceTable : writeFacePolygons;
    return { pieces: packed(name, write(cells, beta, piece.firstCell, ascii)) };
  }
  switch (format) {
    case 'csv': {
      const { pieces } = writeCellTable({ ...cells, cellFields: shares, pointFields: [] }, piece.firstCell);
      return { pieces: packed(name, pieces) };
    }
    case 'pvtu':
      return writeIndexed(name, cells, piece, ascii);
    case 'foam': {
      const written = writeFoamCase(cells, { ascii, faceField: beta && { name: 'beta', values: beta } }, name);
      return { ...written, pieces: packed(name, written.pieces) };
    }
    default:
      return writeCells(name, cells, { ascii });
  }
}
