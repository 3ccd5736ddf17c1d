/** The meshes, the saved matrix and the fields that a call of `remap` names. */

import { readMatrix, type StoredMatrix, stampOf } from '../formats/matrix-market';
import { listed } from '../formats/solvers/listed';
import { rectilinearPositions } from '../formats/vtk/grids';
import { boundsOfBoundary } from '../geometry/cells/boundary-surface';
import { cellFacesOf } from '../geometry/cells/cell-faces';
import type { CellMesh, Field } from '../geometry/cells/cell-mesh';
import { openCellsOf } from '../geometry/cells/open-cells';
import { structuredCells } from '../geometry/cells/structured';
import { chooseGrid } from '../geometry/fractions/choose-grid';
import { cellCounts, type Grid } from '../geometry/mesh/grid';
import { type Bounds, boundsOf } from '../geometry/mesh/surface-mesh';
import type { Items } from '../geometry/remap/chosen-rows';
import type { FieldRule } from '../geometry/remap/transfer';
import { counted, Refusal, UsageError } from '../geometry/runtime/problems';
import { count, figure } from './figures';
import type { Input } from './operation';
import { checkNoGrid, type RemapOptions } from './remap-options';
import { didYouMean } from './suggest';

/** Each is a full hexahedron, with its faces. */
const MOST_GRID_CELLS = 20_000_000;

/** Beyond it and its inverse, a mesh's width gives volumes that no double holds. */
const WIDEST = 1e90;

export interface NamedCells {
  name: string;
  cells: CellMesh;
  box: Bounds;
  /** If the cells are a grid's. */
  grid?: Grid;
}

export interface ChosenField extends FieldRule {
  on: Items;
  field: Field;
}

export interface RemapInputs {
  source: NamedCells;
  target: NamedCells;
  stored?: StoredMatrix;
  fields: ChosenField[];
}

export function fieldsOn(cells: CellMesh, on: Items): Field[] {
  return on === 'cells' ? cells.cellFields : cells.pointFields;
}

function cellsOf({ name, cells, mesh }: Input, input: number): NamedCells {
  if (!cells?.cellCount) {
    throw new Refusal({
      code: 'not-a-cell-mesh',
      input,
      reason: `It ${mesh.triangles.length > 0 ? 'is a surface' : 'has no volume cells'}, and remap maps between volume meshes.`,
      remedy:
        'Give a mesh of cells, from a VTK or Gmsh file or an OpenFOAM case. To put a solid on cells, use fractions --on.',
    });
  }
  refuseOpenCells(cells, input);
  const box = boundsOfBoundary(cells) ?? (boundsOf(cells.positions) as Bounds);
  const width = Math.max(box[3] - box[0], box[4] - box[1], box[5] - box[2]);
  if (width > WIDEST || (width > 0 && width < 1 / WIDEST)) {
    const reason = `It is ${figure(width)} wide, so its volumes are out of the range of doubles.`;
    throw new Refusal({ code: 'out-of-range', input, reason, remedy: 'Scale both meshes with @scale.' });
  }
  return { name, cells, box };
}

export function refuseOpenCells(cells: CellMesh, input: number): void {
  const { holed } = openCellsOf(cells, cellFacesOf(cells));
  if (holed.length === 0) return;
  throw new Refusal({
    code: 'open-cells',
    input,
    place: `cell ${holed[0]}`,
    reason: `It has ${counted(holed.length, 'cell')} with a face missing or turned, and an open cell has no volume.`,
    remedy: 'Export the mesh again. inspect shows these cells.',
  });
}

function gridOver(box: Bounds, options: RemapOptions): NamedCells {
  const { grid, bounds } = chooseGrid({ ...options, piece: undefined }, box, { fields: 0, faces: false });
  const counts = cellCounts(grid);
  if (counts[0] * counts[1] * counts[2] > MOST_GRID_CELLS) {
    throw new Refusal({
      code: 'grid-too-large',
      reason: `The grid has ${counts.join(' × ')} cells, and the limit for remap is ${count(MOST_GRID_CELLS)}.`,
      remedy: 'Use fewer --cells, a larger --spacing or smaller --bounds.',
    });
  }
  const pointCounts = grid.planes.map((planes) => planes.length);
  return {
    name: 'the grid',
    cells: structuredCells(rectilinearPositions(grid.planes), pointCounts).cells,
    box: bounds,
    grid,
  };
}

/** A name may itself hold commas, so the longest run of words that is a name is taken. */
function namesIn(text: RemapOptions['field'], known: string[]): string[] {
  const words = text === undefined ? [] : String(text).split(',');
  const names: string[] = [];
  while (words.length > 0) {
    const spellings = (end: number): string[] => [words.slice(0, end).join(',')].flatMap((run) => [run, run.trim()]);
    const end = words.findLastIndex((_, i) => spellings(i + 1).some((name) => known.includes(name))) + 1;
    if (end === 0) throw missingField(words[0].trim(), known);
    names.push(spellings(end).find((name) => known.includes(name)) as string);
    words.splice(0, end);
  }
  return names;
}

function missingField(name: string, known: string[]): Refusal {
  const offer = known.length > 0 ? `Its fields are ${known.map((each) => `"${each}"`).join(', ')}.` : 'It has none.';
  return new Refusal({
    code: 'missing-field',
    input: 0,
    reason: `It has no field "${name}". ${offer}`,
    remedy: didYouMean(name, known, known.length > 0 ? 'Name one of these.' : 'Check that the source comes first.'),
  });
}

function chosenFields(source: CellMesh, options: RemapOptions): ChosenField[] {
  const { field, materials, mode, extensive, minOverlap } = options;
  const known = [...new Set([...source.cellFields, ...source.pointFields].map(({ name }) => name))];
  const fractions = namesIn(materials, known);
  const wanted = field === undefined ? known : [...namesIn(field, known), ...fractions];
  return (['cells', 'points'] as const).flatMap((on) =>
    [...new Set(wanted)].flatMap((name) => {
      const rule: FieldRule = fractions.includes(name)
        ? { mode: 'average', extensive: false, minOverlap }
        : { mode, extensive, minOverlap };
      return fieldsOn(source, on).flatMap((each) => (each.name === name ? { on, field: each, ...rule } : []));
    }),
  );
}

export function ownFieldOf(target: CellMesh, { on, field }: ChosenField): Field | undefined {
  return fieldsOn(target, on).find(({ name, components }) => name === field.name && components === field.components);
}

function checkOwnFields(target: NamedCells, fields: ChosenField[]): void {
  const lacking = fields.filter((chosen) => !ownFieldOf(target.cells, chosen));
  if (lacking.length === 0) return;
  throw new Refusal({
    code: 'missing-field',
    file: target.name,
    reason: `It has no values to keep for ${listed(lacking.map(({ field, on }) => `"${field.name}" on ${on}`))}.`,
    remedy: 'Choose other fields with --field, or give these a value with --fill.',
  });
}

export function remapInputs(inputs: Input[], options: RemapOptions): RemapInputs {
  const file = inputs.at(-1)?.matrixFile;
  const meshes = file ? inputs.slice(0, -1) : inputs;
  if (meshes.length === 0 || meshes.length > 2 || meshes.some(({ matrixFile }) => matrixFile))
    throw new UsageError('remap takes a source, then a target unless that is a grid, and last a saved matrix, if any.');
  if (meshes.length > 1) checkNoGrid(options);
  const [source, target = gridOver(source.box, options)] = meshes.map(cellsOf);
  const fields = chosenFields(source.cells, options);
  if (options.keepTarget && options.fill === undefined) checkOwnFields(target, fields);
  return { source, target, fields, stored: file && readMatrix(file, stampOf(source.cells), stampOf(target.cells)) };
}
