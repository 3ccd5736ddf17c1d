/** `level` for a field of fractions in a cell mesh. */
import type { CellMesh, Field } from '../geometry/cells/cell-mesh';
import { cellInterface } from '../geometry/level/cell-interface';
import { splitPolygons } from '../geometry/mesh/split-polygon';
import { counted, Refusal } from '../geometry/runtime/problems';
import { figure } from './figures';
import { DEFAULT_FRACTION } from './level-fill';
import type { LevelOptions, LevelOutcome } from './level-types';
import type { Input, OperationContext } from './operation';
import { inputLayers } from './solid-output';

/** Solvers leave traces smaller than this in cells far from the interface. */
export const DEFAULT_THRESHOLD = 1e-8;
/** Solvers also overshoot 0 and 1 a little. */
const OVERSHOOT = 1e-3;
const MOST_NAMES = 20;
/** OpenFOAM's untouched copy of a field, and its value at the step before. */
const SPARE_COPY = /(\.orig|_0)$/;

function strayCount({ values }: Field): number {
  let count = 0;
  for (let cell = 0; cell < values.length; cell++)
    if (values[cell] < -OVERSHOOT || values[cell] > 1 + OVERSHOOT) count++;
  return count;
}

function quoted(fields: Field[]): string {
  const names = fields.slice(0, MOST_NAMES).map(({ name }) => `"${name}"`);
  return names.join(', ') + (fields.length > MOST_NAMES ? ` and ${fields.length - MOST_NAMES} more` : '');
}

function fieldRefusal({ cellFields, pointFields }: CellMesh, reason: string): Refusal {
  const onCells = cellFields.length > 0 ? `Its cell fields are ${quoted(cellFields)}.` : 'It has no cell fields.';
  const onPoints = pointFields.length > 0 ? ` Fields on points cannot be used: ${quoted(pointFields)}.` : '';
  return new Refusal({
    code: 'no-fraction-field',
    input: 0,
    reason: `${reason} ${onCells}${onPoints}`,
    remedy: 'Name a cell field of fractions with --field, or give --fraction to fill the whole mesh as one solid.',
    retryWith: { label: 'Fill as a Solid', options: { field: null, fraction: DEFAULT_FRACTION } },
  });
}

function namedField(cells: CellMesh, name: string): Field {
  const field = cells.cellFields.find((candidate) => candidate.name === name);
  if (!field) throw fieldRefusal(cells, `It has no cell field "${name}".`);
  if (field.components !== 1)
    throw fieldRefusal(cells, `The field "${name}" has ${field.components} components, and a fraction has one.`);
  return field;
}

function likeliestField(cells: CellMesh, name: string, context: OperationContext): Field {
  const scalars = cells.cellFields.filter(({ components }) => components === 1);
  const plain = scalars.find((field) => field.name === 'alpha') ?? scalars.find((field) => /^alpha$/i.test(field.name));
  if (plain) return plain;
  const all = scalars.filter((field) => /^alpha[._]/i.test(field.name));
  const phases = all.some((field) => !SPARE_COPY.test(field.name))
    ? all.filter((field) => !SPARE_COPY.test(field.name))
    : all;
  if (phases.length > 1) {
    const message = `${name}: It has the phases ${quoted(phases)}, and the first is used. Choose another with --field.`;
    context.warn({ code: 'several-phases', message });
  }
  if (phases.length > 0) return phases[0];
  const bounded = scalars.filter((field) => strayCount(field) === 0);
  // A field of only 0 and 1, such as a region's number, has no interface to offer.
  const graded = bounded.filter(({ values }) => values.some((value) => value > 0 && value < 1));
  const candidates = graded.length > 0 ? graded : bounded;
  if (candidates.length === 1) return candidates[0];
  throw fieldRefusal(
    cells,
    `No cell field is named alpha, and ${candidates.length === 0 ? 'none lies' : 'several lie'} within 0 to 1.`,
  );
}

export function fieldLevel(
  input: Input,
  cells: CellMesh,
  options: LevelOptions,
  context: OperationContext,
): LevelOutcome {
  const field =
    options.field === undefined ? likeliestField(cells, input.name, context) : namedField(cells, options.field);
  const { normal, threshold = DEFAULT_THRESHOLD } = options;
  const found = cellInterface(cells, field.values, { normal, threshold }, context);
  const { positions, polygons, planes, unsound, unguided } = found;

  const warn = (code: string, count: number, words: string): void => {
    if (count > 0) context.warn({ code, message: `${input.name}: In ${counted(count, 'cell')}, ${words}` });
  };
  const quotedName = quoted([field]);
  const unknown = field.values.reduce((count, value) => count + Number(Number.isNaN(value)), 0);
  warn(
    'fractions-out-of-range',
    strayCount(field),
    `${quotedName} is outside 0 to 1. Such a cell counts as empty or full.`,
  );
  warn('non-finite-values', unknown, `${quotedName} is not a number. Such a cell is left out.`);
  warn(
    'unsound-cells',
    unsound.length,
    `the first of them cell ${unsound[0]}, there is no volume to divide: such a cell is open, flat or inside out, and gets no plane.`,
  );
  warn(
    'normals-guessed',
    unguided.length,
    `the first of them cell ${unguided[0]}, no neighbour has another value, so the normal is +z. Set another with --normal.`,
  );
  if (planes.cells.length === 0) {
    const message = `${input.name}: No cell has ${quotedName} further than ${figure(threshold)} from both 0 and 1, so there is no interface within a cell.`;
    if (unsound.length === 0) context.warn({ code: 'no-cut-cells', message });
  }

  const mesh = { positions, triangles: splitPolygons(positions, polygons).triangles };
  return {
    report: {
      subject: 'field',
      field: field.name,
      cells: cells.cellCount,
      cutCells: planes.cells.length,
      faintCells: found.faintCount,
      interfaceArea: found.area,
      maxVolumeError: found.largestError,
    },
    data: { mesh, polygons, polygonCells: found.cells, planes },
    product: { kind: 'surface', mesh, polygons },
    layers: () => [...inputLayers([input]), { kind: 'surface', name: 'Interface', role: 'result', mesh }],
  };
}
