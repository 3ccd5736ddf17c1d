/** The options of `fractions`, and which of them go together. */
import { AXIS_NAMES, checkGridRequest, type GridRequest } from '../geometry/fractions/grid-request';
import { UsageError } from '../geometry/runtime/problems';
import type { OptionSpec } from './operation';
import { flagOf, type NumberListSpec } from './options';
import { SOLID_OPTIONS, type SolidOptions } from './solid-input';

export interface FractionsOptions extends SolidOptions, GridRequest {
  on: boolean;
  faces: boolean;
  materials: boolean;
  moments: boolean;
  method: 'exact' | 'plane-fit';
}

function planesOption(axis: number): NumberListSpec {
  const name = AXIS_NAMES[axis];
  const letter = name.toUpperCase();
  return {
    kind: 'text',
    numberList: true,
    placeholder: `${letter}0,${letter}1,...`,
    label: `Planes along ${name}`,
    help: `The increasing ${name} of every plane, in place of what the other options say about that axis.`,
  };
}

export const FRACTIONS_OPTIONS: Record<keyof FractionsOptions, OptionSpec> = {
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
  refine: {
    kind: 'number',
    placeholder: 'N',
    integer: true,
    atLeast: 0,
    atMost: 20,
    default: 0,
    label: 'Refine',
    help: 'Halve the cells round the surface N times, into a 2:1 balanced octree.',
  },
  on: {
    kind: 'flag',
    default: false,
    label: 'On the last input, a cell mesh',
    help: 'Fill the cells of this mesh, in place of a grid. In the editor and in job files, it is the last input.',
  },
  method: {
    kind: 'choice',
    choices: ['exact', 'plane-fit'],
    default: 'exact',
    label: 'Method',
    help: 'plane-fit replaces the surface in each cut cell by a plane, and reports its error against the exact values.',
  },
  faces: {
    kind: 'flag',
    default: true,
    label: 'Face fractions',
    help: "Also give the solid's share of each cell's faces.",
  },
  moments: {
    kind: 'flag',
    default: false,
    label: 'Centroids, areas and normals',
    help: "Also give the solid's centroid, the wetted area and the mean normal in each cut cell.",
  },
  materials: {
    kind: 'flag',
    default: false,
    label: 'Inputs as materials',
    help: 'Also give the share of each input. Where inputs overlap, the earlier one has the place.',
  },
  ...SOLID_OPTIONS,
  grading: {
    kind: 'numbers',
    parts: ['GX', 'GY', 'GZ'],
    above: 0,
    label: 'Grading',
    help: "On each axis, the width of the last cell over that of the first, as in blockMesh's simpleGrading.",
  },
  xPlanes: planesOption(0),
  yPlanes: planesOption(1),
  zPlanes: planesOption(2),
  piece: {
    kind: 'text',
    placeholder: 'K/N',
    label: 'Piece',
    help: 'Compute only slab K of N along z, from 1, in memory proportional to that slab. On a cell mesh, run K of its cells.',
  },
};

export const GRID_OPTIONS = [
  'cells',
  'spacing',
  'bounds',
  'refine',
  'grading',
  'xPlanes',
  'yPlanes',
  'zPlanes',
] as const;

export function checkNoGridOptions(options: FractionsOptions): void {
  const stray = options.method === 'exact' ? GRID_OPTIONS.find((name) => options[name]) : 'method';
  if (stray)
    throw new UsageError(`${flagOf(stray)} is for a grid, and --on fills a given mesh. Leave out one of them.`);
}

export function checkFractionsOptions(options: FractionsOptions): void {
  checkGridRequest(options);
  if (options.method === 'exact') return;
  if (options.materials)
    throw new UsageError(
      "Fitted planes would not keep the materials' sum within 1, so --materials needs --method exact.",
    );
  if (options.moments)
    throw new UsageError('--moments measures the true surface and not a fitted plane, so it needs --method exact.');
}
