/** The options of `remap`, and which of them go together. */
import type { GridRequest } from '../geometry/fractions/grid-request';
import { REMAP_MODES, type RemapMode } from '../geometry/remap/transfer';
import { UsageError } from '../geometry/runtime/problems';
import { FRACTIONS_OPTIONS } from './fractions-options';
import type { OptionSpec } from './operation';
import type { NameListSpec } from './options';

export interface RemapOptions extends Omit<GridRequest, 'refine'> {
  field?: string | readonly string[];
  mode: RemapMode;
  extensive: boolean;
  materials?: string | readonly string[];
  minOverlap: number;
  fill?: number;
  keepTarget: boolean;
  assumeClean: boolean;
}

const GRID_OPTIONS = ['cells', 'spacing', 'bounds', 'grading', 'xPlanes', 'yPlanes', 'zPlanes'] as const;

function namesOption(label: string, help: string): NameListSpec {
  return { kind: 'text', nameList: true, placeholder: 'NAME,...', label, help };
}

const { cells, spacing, bounds, grading, xPlanes, yPlanes, zPlanes } = FRACTIONS_OPTIONS;

export const REMAP_OPTIONS: Record<keyof RemapOptions, OptionSpec> = {
  field: namesOption('Fields', 'The fields to map, on cells or on points. By default, all.'),
  mode: {
    kind: 'choice',
    choices: REMAP_MODES,
    default: 'conservative',
    label: 'Mode',
    help: 'Where the boundaries differ, raw keeps the integral over the overlap, conservative the whole integral, and average constants and bounds.',
  },
  extensive: {
    kind: 'flag',
    default: false,
    label: 'Values are totals',
    help: 'The values are totals for each cell, such as a mass, and not densities.',
  },
  materials: namesOption('Material fractions', 'Fields that are averaged in any mode, so that they still sum to 1.'),
  minOverlap: {
    kind: 'number',
    default: 0.001,
    atLeast: 0,
    atMost: 1,
    placeholder: 'SHARE',
    label: 'Least overlap',
    help: 'An overlap of at most this share of a cell only grazes it, as rounded coordinates do. A source cell that grazes the target is not moved into it.',
  },
  fill: {
    kind: 'number',
    placeholder: 'VALUE',
    label: 'Fill value',
    help: 'The value of the cells that the source does not cover. By default they are NaN.',
  },
  keepTarget: {
    kind: 'flag',
    default: false,
    label: "Keep the target's values",
    help: "Cells that the source does not cover keep their values from the target's field of the same name.",
  },
  assumeClean: {
    kind: 'flag',
    default: false,
    label: 'Assume clean',
    help: "Skip the search for the source's cells that overlap each other.",
  },
  cells: { ...cells, help: `Without a target, the source is mapped onto a grid. ${cells.help}` },
  spacing,
  bounds: { ...bounds, help: "The grid's low and high corners. By default it covers the source." },
  grading,
  xPlanes,
  yPlanes,
  zPlanes,
  piece: {
    kind: 'text',
    placeholder: 'K/N',
    label: 'Piece',
    help: "Compute only run K of N of the target's cells, from 1.",
  },
};

export function checkNoGrid(options: RemapOptions): void {
  if (GRID_OPTIONS.every((name) => options[name] === undefined)) return;
  throw new UsageError(
    'The target is either a second mesh or a grid. Leave out that mesh, or the options of the grid.',
  );
}
