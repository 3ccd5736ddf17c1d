/** The part of `curves` that splits the surfaces. */
import type { Rounding } from '../geometry/boolean/rounding';
import { crossingTriangles, imprintOf } from '../geometry/curves/imprint';
import type { Overlay } from '../geometry/curves/overlay';
import { type Surfaces, surfacesOf } from '../geometry/curves/seamed-mesh';
import type { Tracing } from '../geometry/curves/trace';
import { counted, type Warning } from '../geometry/runtime/problems';
import { count } from './figures';
import type { OperationContext, OptionSpec, ReportRow } from './operation';
import { roundingRow } from './solid-output';

export interface ImprintOptions {
  imprint: boolean;
}

export const IMPRINT_OPTIONS = {
  imprint: {
    kind: 'flag',
    default: false,
    label: 'Imprint',
    help: 'Split the surfaces along the curves, and save the surfaces instead of the curves.',
  },
} as const satisfies Record<keyof ImprintOptions, OptionSpec>;

export interface ImprintReport {
  triangles: number;
  /** The result has the first input's triangles first, and so on: this many of each. */
  trianglesPerInput: number[];
  /** Valid means that, as stored, triangles meet only in shared vertices and edges, or are copies in a shared area. */
  rounding: Rounding;
}

export type ImprintData = Pick<Surfaces, 'mesh' | 'operands'>;

function crossingWarning(triangles: number, { precision }: OperationContext): Warning {
  const remedy = precision === 'float32' ? ' OBJ, OFF and PLY hold doubles, which may be enough.' : '';
  const message = `Some detail is too fine for ${precision} coordinates: as rounded, ${counted(triangles, 'triangle')} cross or touch others away from the curves.${remedy}`;
  return { code: 'rounding-invalid', message };
}

export function imprinted(
  overlay: Overlay,
  tracing: Tracing,
  _options: ImprintOptions,
  context: OperationContext,
): { surfaces: Surfaces; report: ImprintReport } {
  context.progress('Rounding', 0.7);
  const { seamed, maxShift } = imprintOf(overlay, tracing, context.precision, context);
  const crossings = maxShift === 0 ? 0 : crossingTriangles(seamed, context).size;
  if (crossings > 0) context.warn(crossingWarning(crossings, context));
  const surfaces = surfacesOf(seamed, overlay);
  const trianglesPerInput = new Array<number>(overlay.soup.starts.length - 1).fill(0);
  for (const operand of surfaces.operands) trianglesPerInput[operand]++;
  const rounding = { valid: crossings === 0, maxShift };
  return { surfaces, report: { triangles: surfaces.operands.length, trianglesPerInput, rounding } };
}

export function describeImprint({ triangles, rounding }: Partial<ImprintReport>): ReportRow[] {
  if (triangles === undefined || !rounding) return [];
  return [{ label: 'Triangles', value: count(triangles) }, roundingRow(rounding)];
}
