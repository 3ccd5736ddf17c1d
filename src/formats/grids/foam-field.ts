/** One field as a file in a time folder of an existing OpenFOAM case. */
import type { CellMesh } from '../../geometry/cells/cell-mesh';
import { cellCounts, type Grid } from '../../geometry/mesh/grid';
import { Arena } from '../../geometry/runtime/arena';
import type { Warning } from '../../geometry/runtime/problems';
import type { GridContent, SavedField, WrittenCells } from '../format';
import { LIMITS } from '../limits';
import { outputChoices } from '../names';
import { blockCounts } from '../solvers/foam/block-mesh';
import { CaseFolder } from '../solvers/foam/case-folder';
import { type FieldPlace, fieldPlaceOf } from '../solvers/foam/case-names';
import type { FoamFile } from '../solvers/foam/dictionary';
import { meshOfCase } from '../solvers/foam/read';
import { newScalarField, withInternalField } from '../solvers/foam/scalar-field';
import { listed } from '../solvers/listed';
import { type Folder, Source } from '../source';
import { cellTotal, valuesOf } from './content';
import { cellOrder, otherMeshRefusal } from './foam-order';

/** `alpha.water` takes the material's `alpha_water`, if there is one. */
function fieldFor(object: string, fields: SavedField[], warnings: Warning[]): SavedField {
  const named = fields.find(({ name }) => name === object || name === object.replace('.', '_'));
  const materials = fields.flatMap(({ name }) => (name.startsWith('alpha_') ? name.replace('_', '.') : []));
  if (!named && materials.length > 0) {
    const message = `${object} is named after no material, so it holds their sum. For one alone, save ${listed(materials)}.`;
    warnings.push({ code: 'materials-summed', message });
  }
  return named ?? fields[0];
}

function inOrder(values: Float64Array, order: Int32Array): Float64Array {
  return order.every((index, cell) => index === cell) ? values : values.map((_, cell) => values[order[cell]]);
}

/** Before blockMesh has run, or if its mesh is too large to read, only the counts in its dictionary can be checked. */
function checkBlock(target: Source, folder: CaseFolder, { root, region }: FieldPlace, grid: Grid): Warning {
  const meshFolder = `${root}/constant/${region}/polyMesh`;
  const [state, remedy] = folder.has(meshFolder, 'faces')
    ? [
        `the mesh in ${folder.nameOf(meshFolder)} is too large to be read`,
        'The case needs a blockMeshDict with one block and plain numbers of cells.',
      ]
    : [`there is no mesh in ${folder.nameOf(meshFolder)}`, 'Run blockMesh first.'];
  const dictionary =
    folder.open(`${root}/system/${region}/blockMeshDict`) ??
    folder.open(`${meshFolder}/blockMeshDict`) ??
    target.refuse({
      code: 'missing-file',
      reason: `The name is that of an OpenFOAM field, but ${state}.`,
      remedy: `${remedy} For another format, end the name with ${outputChoices('grid')}.`,
    });
  const counts = blockCounts(dictionary, remedy);
  if (String(counts) !== String(cellCounts(grid))) {
    const detail = `Its blockMeshDict has ${counts.join(' × ')} cells.`;
    throw otherMeshRefusal(target.name, grid, detail, `Give --cells ${counts} and the block's --bounds.`);
  }
  const message = `${target.name}: Only the numbers of cells in blockMeshDict were checked, since ${state}. The block must have the grid's place and grading, run along +x, +y and +z in turn, and not be renumbered.`;
  return { code: 'mesh-unchecked', message };
}

/** The file whose settings the field keeps. An empty one has none. */
function modelOf(folder: CaseFolder, { root, region, object, file }: FieldPlace): FoamFile | undefined {
  for (const path of [file, object, `${object}.orig`, `${root}/0.orig/${region}/${object}`]) {
    const model = folder.open(path);
    if (model && (model.className || model.lexer.remaining > 0)) return model;
  }
  return undefined;
}

/** OpenFOAM reads a field with or without ".gz", and which of the two it prefers is easy to overlook. */
function twinWarnings(name: string, folder: CaseFolder, { file }: FieldPlace): Warning[] {
  const twin = file.endsWith('.gz') ? file.slice(0, -'.gz'.length) : `${file}.gz`;
  const message = `${name}: The folder also has ${twin}, which OpenFOAM or ParaView may read in its place. Remove that.`;
  return folder.list('.').includes(twin) ? [{ code: 'field-has-twin', message }] : [];
}

/** A field's file in its case. `name` is a field's by `fieldPlaceOf`, and `around` the folder that it will be in. */
export class FieldFile {
  readonly target: Source;
  readonly folder: CaseFolder;
  readonly place: FieldPlace;

  constructor(name: string, around?: Folder) {
    const target: Source = new Source(name, new Uint8Array(), new Arena());
    if (!around) {
      const reason = 'An OpenFOAM field must fit its case, which cannot be reached from here.';
      target.refuse({ code: 'cannot-write', reason, remedy: 'Save it into a case on a disk.' });
    }
    this.target = target;
    this.folder = new CaseFolder(target, around);
    this.place = fieldPlaceOf(name) as FieldPlace;
  }

  mesh(): CellMesh | undefined {
    return meshOfCase(this.target, this.folder, this.place);
  }

  /** A file that is replaced keeps its form. */
  isBinary(): boolean {
    const old = modelOf(this.folder, this.place);
    return !old || old.lexer.binary !== undefined;
  }

  /** Writes the one of `fields` that the name asks for. `order` has the index of the value for each of the case's cells. */
  write(
    fields: SavedField[],
    { mesh, order, ascii }: { mesh?: CellMesh; order?: Int32Array; ascii?: boolean },
  ): { pieces: Uint8Array[]; warnings: Warning[] } {
    const { target, folder, place } = this;
    const warnings: Warning[] = [];
    const old = modelOf(folder, place);
    const given = valuesOf(fieldFor(place.object, fields, warnings));
    const values = order ? inOrder(given, order) : given;
    const pieces = old
      ? withInternalField(old, values)
      : newScalarField(place.object, values, mesh?.faceGroups, !ascii);
    return { pieces, warnings: [...warnings, ...twinWarnings(target.name, folder, place)] };
  }
}

export function writeGridField(content: GridContent, name: string, ascii?: boolean, around?: Folder): WrittenCells {
  const file = new FieldFile(name, around);
  const { grid, fields } = content;
  const mesh = cellTotal(content) <= LIMITS.fittedCells ? file.mesh() : undefined;
  const { order, warnings } = mesh
    ? cellOrder(mesh, grid, name)
    : { order: undefined, warnings: [checkBlock(file.target, file.folder, file.place, grid)] };
  const written = file.write(fields, { mesh, order, ascii });
  return { pieces: written.pieces, warnings: [...warnings, ...written.warnings] };
}
