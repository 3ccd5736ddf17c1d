/** The part of `curves` that splits the surfaces. */
import type { Rounding } from '../geometry/boolean/rounding';
import { crossingTriangles, imprintOf } from '../geometry/curves/imprint';
import { mendedSeam } from '../geometry/curves/mend-seam';
import type { Overlay } from '../geometry/curves/overlay';
import { defaultTolerance, type Remeshed, remeshed } from '../geometry/curves/remesh/remesh';
import { type SeamedMesh, type Surfaces, surfacesOf } from '../geometry/curves/seamed-mesh';
import type { Tracing } from '../geometry/curves/trace';
import { counted, type Warning } from '../geometry/runtime/problems';
import { count, figure } from './figures';
import type { OperationContext, OptionSpec, ReportRow } from './operation';
import { roughly, roundingRow } from './solid-output';

export interface ImprintOptions {
  imprint: boolean;
  remesh: boolean;
  tolerance?: number;
}

export const IMPRINT_OPTIONS = {
  imprint: {
    kind: 'flag',
    default: false,
    label: 'Imprint',
    help: 'Split the surfaces along the curves, and save the surfaces instead of the curves.',
  },
  remesh: {
    kind: 'flag',
    default: false,
    label: 'Remesh the seam',
    help: 'Imprint, and then improve the triangles along the curves. Borders, creases and corners are kept.',
  },
  tolerance: {
    kind: 'number',
    placeholder: 'D',
    above: 0,
    label: 'Remeshing tolerance',
    help: 'How far --remesh may move the surfaces and the curves. By default a tenth of the mean edge on the curves, at most.',
  },
} as const satisfies Record<keyof ImprintOptions, OptionSpec>;

export interface ImprintReport {
  triangles: number;
  /** The result has the first input's triangles first, and so on: this many of each. */
  trianglesPerInput: number[];
  /** Valid means that, as stored, triangles meet only in shared vertices and edges, or are copies in a shared area. */
  rounding: Rounding;
  /** With `remesh`: as given or chosen. */
  tolerance?: number;
  remeshing?: Pick<Remeshed, 'before' | 'after' | 'maxDeviation'>;
}

export type ImprintData = Pick<Surfaces, 'mesh' | 'operands'>;

function crossingWarning(triangles: number, { precision }: OperationContext): Warning {
  const remedy = precision === 'float32' ? ' OBJ, OFF and PLY hold doubles, which may be enough.' : '';
  const message = `Some detail is too fine for ${precision} coordinates: as rounded, ${counted(triangles, 'triangle')} cross or touch others away from the curves.${remedy}`;
  return { code: 'rounding-invalid', message };
}

function withBetterSeam(
  mesh: SeamedMesh,
  options: ImprintOptions,
  context: OperationContext,
): { seamed: SeamedMesh } & Pick<ImprintReport, 'tolerance' | 'remeshing'> {
  if (!options.remesh) return { seamed: mesh };
  context.progress('Remeshing', 0.75);
  const tolerance = options.tolerance ?? defaultTolerance(mesh);
  const { seamed, gaveUp, ...remeshing } = remeshed(mesh, tolerance, context.precision, context);
  if (gaveUp) {
    const message =
      'The surfaces are so close that remeshing made them cross, so they are only imprinted. Try a smaller --tolerance.';
    context.warn({ code: 'not-remeshed', message });
  }
  return { seamed, tolerance, remeshing };
}

export function imprinted(
  overlay: Overlay,
  tracing: Tracing,
  options: ImprintOptions,
  context: OperationContext,
): { surfaces: Surfaces; report: ImprintReport } {
  context.progress('Rounding', 0.7);
  const { precision } = context;
  const rounded = mendedSeam(imprintOf(overlay, tracing, precision, context), precision, context);
  const { seamed, ...remeshing } = withBetterSeam(rounded.seamed, options, context);
  // Remeshing may remove crossings, but adds none.
  const crossings =
    options.remesh && rounded.crossings > 0 ? crossingTriangles(seamed, context).size : rounded.crossings;
  if (crossings > 0) context.warn(crossingWarning(crossings, context));
  const surfaces = surfacesOf(seamed, overlay);
  const trianglesPerInput = new Array<number>(overlay.soup.starts.length - 1).fill(0);
  for (const operand of surfaces.operands) trianglesPerInput[operand]++;
  const rounding = { valid: crossings === 0, maxShift: rounded.maxShift };
  return { surfaces, report: { triangles: surfaces.operands.length, trianglesPerInput, rounding, ...remeshing } };
}

function remeshingRows({ before, after, maxDeviation }: NonNullable<ImprintReport['remeshing']>): ReportRow[] {
  const degrees = (angle: number | null): string => (angle === null ? figure(null) : `${roughly(angle)}°`);
  return [
    { label: 'Smallest seam angle', value: `${degrees(before.minAngle)} → ${degrees(after.minAngle)}` },
    { label: 'Mean smallest angle', value: `${degrees(before.meanMinAngle)} → ${degrees(after.meanMinAngle)}` },
    { label: 'Slivers under 10°', value: `${count(before.slivers)} → ${count(after.slivers)}` },
    { label: 'Moved by remeshing', value: `at most ${roughly(maxDeviation)}` },
  ];
}

export function describeImprint({ triangles, rounding, remeshing }: Partial<ImprintReport>): ReportRow[] {
  if (triangles === undefined || !rounding) return [];
  return [
    { label: 'Triangles', value: count(triangles) },
    roundingRow(rounding),
    ...(remeshing ? remeshingRows(remeshing) : []),
  ];
}
