import { checkGridRequest, chooseGrid, type GridRequest } from '../geometry/fractions/choose-grid';
import { type GridFractions, gridFractions } from '../geometry/fractions/grid-fractions';
import { boundsOfTriangles, volumeOutside } from '../geometry/fractions/outside-volume';
import { type CellField, cellCounts, type Grid } from '../geometry/mesh/grid';
import type { Bounds } from '../geometry/mesh/surface-mesh';
import { count, figure, figures } from './figures';
import type { FractionsData, FractionsReport } from './fractions-types';
import { fractionsView } from './fractions-view';
import { fractionsWarnings, sticksOut } from './fractions-warnings';
import type { Operation, ReportRow } from './operation';
import { SOLID_OPTIONS, type Solid, type SolidOptions, solidOf } from './solid-input';

export interface FractionsOptions extends SolidOptions, GridRequest {
  faces: boolean;
}

const NONE = new Float64Array(0);
const AXES = [0, 1, 2];
const FIELDS_WITH_FACES = 7;
const SMALLEST_NORMAL = 2 ** -1022;

/** Its array is made when it is first read: a report needs none, and a picture only alpha. */
function lazyField(name: string, make: () => Float64Array): CellField {
  let values: Float64Array | undefined;
  return {
    name,
    get values() {
      values ??= make();
      return values;
    },
  };
}

function fieldsOf(found: GridFractions, faces: boolean): CellField[] {
  const betas = AXES.flatMap((axis) => [
    lazyField(`beta_${'xyz'[axis]}0`, () => found.lowBeta(axis)),
    lazyField(`beta_${'xyz'[axis]}1`, () => found.highBeta(axis)),
  ]);
  return [lazyField('alpha', () => found.alpha()), ...(faces ? betas : [])];
}

function dataOf(grid: Grid, fields: CellField[]): FractionsData {
  const data = { grid };
  for (const field of fields) Object.defineProperty(data, field.name, { enumerable: true, get: () => field.values });
  return data as FractionsData;
}

function outsideVolumeOf(solid: Solid, box: Bounds | null, grid: Bounds): number {
  if (!box || !sticksOut(box, grid)) return 0;
  const apart = AXES.some((axis) => box[3 + axis] <= grid[axis] || box[axis] >= grid[3 + axis]);
  return apart ? solid.volume : volumeOutside(solid.mesh, grid);
}

/** NaN if a volume that is not zero has underflowed. */
function heldVolume(volume: number, positive: boolean): number {
  return positive && volume < SMALLEST_NORMAL ? Number.NaN : volume;
}

function describe(report: FractionsReport): ReportRow[] {
  const { volume, outsideVolume, residual, cells, bounds } = report;
  return [
    { label: 'Volume', value: figure(volume), headline: true },
    ...(outsideVolume === 0 ? [] : [{ label: 'Outside the grid', value: figure(outsideVolume) }]),
    { label: 'Residual', value: figure(Number(residual.toPrecision(2))) },
    { label: 'Cells', value: cells.join(' × ') },
    { label: 'Full cells', value: count(report.fullCells) },
    { label: 'Cut cells', value: count(report.cutCells) },
    { label: 'Empty cells', value: count(report.emptyCells) },
    { label: 'Spacing', value: figures(report.spacing) },
    { label: 'From', value: figures(bounds.slice(0, 3)) },
    { label: 'To', value: figures(bounds.slice(3)) },
  ];
}

export const fractions: Operation<FractionsOptions, FractionsReport, FractionsData> = {
  name: 'fractions',
  title: 'Volume Fractions',
  summary: 'Finds the share of each cell and face of a Cartesian grid that lies inside the solids.',
  examples: [
    'fractions part.stl --cells 64,64,32 -o part.vti',
    'fractions part.stl@scale=0.001 --spacing 0.01 --bounds -1,-1,0,1,1,0.5 --no-faces -o alpha.csv',
  ],
  inputs: { min: 1, max: Infinity, usage: 'FILE...' },
  options: {
    cells: {
      kind: 'numbers',
      parts: ['NX', 'NY', 'NZ'],
      integer: true,
      atLeast: 1,
      label: 'Cells',
      help: 'The number of cells along each axis. By default they are nearly cubic, with 32 along the longest side.',
    },
    spacing: {
      kind: 'number',
      placeholder: 'H',
      above: 0,
      label: 'Spacing',
      help: 'The side of cubic cells, in place of their number.',
      insteadOf: 'cells',
    },
    bounds: {
      kind: 'numbers',
      parts: ['X0', 'Y0', 'Z0', 'X1', 'Y1', 'Z1'],
      label: 'Bounds',
      help: "The grid's low and high corners. By default the grid covers the solid.",
    },
    faces: {
      kind: 'flag',
      default: true,
      label: 'Face fractions',
      help: "Also give the solid's share of each cell's six faces.",
    },
    ...SOLID_OPTIONS,
  },
  saves: 'grid',
  cellMeshes: 'boundary',
  run(inputs, options, context) {
    checkGridRequest(options);
    const fieldCount = options.faces ? FIELDS_WITH_FACES : 1;
    // A grid that is given in full can be refused before any work on the solid.
    const given = options.bounds && chooseGrid(options, null, fieldCount);
    const solid = solidOf(inputs, options, context);
    const box = boundsOfTriangles(solid.mesh);
    const { grid, bounds, spacing } = given ?? chooseGrid(options, box, fieldCount);

    context.progress('Cutting cells', 0.6);
    const found = gridFractions(solid.mesh, grid, options.faces, context);
    const { fullCells, cutCells } = found;
    const volume = heldVolume(found.volume, fullCells + cutCells > 0);
    const solidVolume = heldVolume(solid.volume, box !== null);
    const outsideVolume = outsideVolumeOf(solid, box, bounds);
    const report: FractionsReport = {
      method: 'exact',
      histogram: { edges: [], counts: [] },
      smallestCutCells: { solid: [], open: [] },
      volume,
      outsideVolume,
      solidVolume,
      residual: box ? Math.abs(volume + outsideVolume - solidVolume) / solidVolume : 0,
      fullCells,
      cutCells,
      emptyCells: found.cells - fullCells - cutCells,
      cells: cellCounts(grid),
      bounds,
      spacing,
    };
    for (const warning of fractionsWarnings(box, options.bounds, report)) context.warn(warning);

    const fields = fieldsOf(found, options.faces);
    return {
      report,
      data: dataOf(grid, fields),
      product: { kind: 'grid', grid, fields },
      ...fractionsView({
        inputs,
        solid: solid.mesh,
        report,
        grid,
        fields,
        valuesAt: (index) => fields.map(({ values }) => values[index]),
        wetted: () => ({ cells: new Uint32Array(0), centroids: NONE, areas: NONE, normals: NONE }),
      }),
    };
  },
  describe,
};
