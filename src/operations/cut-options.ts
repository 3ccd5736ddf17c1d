/** The options of `cut`, and which of them go together. */
import type { Keep } from '../geometry/cut/cut-solid';
import type { Coefficients } from '../geometry/exact/cutting-planes';
import { checkGridRequest, type GridRequest } from '../geometry/fractions/grid-request';
import { UsageError } from '../geometry/runtime/problems';
import { FRACTIONS_OPTIONS } from './fractions-options';
import type { OptionSpec } from './operation';
import { type RowListSpec, rowsOf } from './options';
import { SOLID_OPTIONS, type SolidOptions } from './solid-input';

export interface CutOptions extends SolidOptions, Omit<GridRequest, 'refine' | 'piece'> {
  /** A, B, C and D of each plane: in rows, or one after the other. */
  plane?: readonly number[] | readonly (readonly number[])[];
  keep: Keep;
  mergeBelow: number;
}

const { cells, spacing, bounds, grading, xPlanes, yPlanes, zPlanes } = FRACTIONS_OPTIONS;

/** Few enough to tell the pieces apart in a picture. */
export const BOXES_ALONG_LONGEST = 8;

const plane: RowListSpec = {
  kind: 'text',
  numberList: true,
  rowParts: ['A', 'B', 'C', 'D'],
  arePlanes: true,
  placeholder: 'A,B,C,D',
  label: 'Planes',
  help: 'Cut by the plane Ax + By + Cz + D = 0. Repeat it for more planes.',
};

export const CUT_OPTIONS: Record<keyof CutOptions, OptionSpec> = {
  cells: {
    ...cells,
    reportedAs: 'boxes',
    help: `The number of boxes along each axis. By default they are nearly cubic, with ${BOXES_ALONG_LONGEST} along the longest side; with any planes, there is one.`,
  },
  spacing,
  bounds: { ...bounds, help: "The low and high corners of the box that is divided. By default it is the solid's own." },
  plane,
  keep: {
    kind: 'choice',
    choices: ['inside', 'outside', 'both'],
    default: 'inside',
    label: 'Keep',
    help: "The side of the solid's surface that is made into cells.",
  },
  mergeBelow: {
    kind: 'number',
    placeholder: 'F',
    atLeast: 0,
    atMost: 1,
    default: 0,
    slider: true,
    label: 'Merge below',
    help: 'Merge each cell under this share of its grid box, or without a grid of the largest cell, with a neighbour on the same side of the surface.',
  },
  ...SOLID_OPTIONS,
  grading,
  xPlanes,
  yPlanes,
  zPlanes,
};

export function givenPlanes({ plane = [] }: CutOptions): Coefficients[] {
  return rowsOf(plane.flat(), 4) as unknown as Coefficients[];
}

export function checkCutOptions(options: CutOptions): void {
  checkGridRequest(options);
  const flat = givenPlanes(options).find(([a, b, c]) => a === 0 && b === 0 && c === 0);
  if (flat) throw new UsageError(`--plane ${flat} is no plane: its normal A,B,C is zero. Give A, B or C a value.`);
}
