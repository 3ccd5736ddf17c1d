/** What every operation with a solid for a result reports, draws and saves. */
import { flatPolygonsOf } from '../geometry/boolean/polygons';
import type { SolidResult } from '../geometry/boolean/result';
import type { Rounded, Rounding } from '../geometry/boolean/rounding';
import type { Polygons } from '../geometry/mesh/polygons';
import type { SurfaceMesh } from '../geometry/mesh/surface-mesh';
import { count, figure } from './figures';
import type { Layer } from './layers';
import type { Input, OperationContext, OptionSpec, Outcome, ReportRow } from './operation';

export interface SolidReport {
  /** Of the exact result, before rounding; likewise the area. Null if a double cannot hold it. */
  volume: number | null;
  area: number | null;
  triangles: number;
  manifold: boolean;
  rounding: Rounding;
}

export interface SolidData {
  mesh: SurfaceMesh;
  /** For each triangle, the index of the input that it comes from. */
  operands: Uint32Array;
  /** With the option `polygons`. */
  polygons?: Polygons;
}

export const POLYGONS_OPTION = {
  kind: 'flag',
  default: false,
  label: 'Save polygons',
  help: 'Join flat neighbouring triangles into polygons, in the formats that have them (OBJ, OFF and PLY).',
} as const satisfies OptionSpec;

export function inputLayers(inputs: readonly Input[]): Layer[] {
  return inputs.map(({ name, mesh }) => ({ kind: 'surface', name, role: 'input', mesh }));
}

export function roughly(x: number): string {
  return figure(Number(x.toPrecision(2)));
}

export function warnOfRounding({ mesh, rounding, mended }: Omit<Rounded, 'labels'>, context: OperationContext): void {
  const { precision } = context;
  const remedy =
    precision === 'float32'
      ? 'Save it as OBJ, OFF or PLY, which hold doubles.'
      : 'Move the inputs nearer to the origin.';
  if (!rounding.valid) {
    const message = `Rounded to ${precision}, the result crosses itself, and this could not be mended. ${remedy}`;
    context.warn({ code: 'rounding-invalid', message });
  } else if (mended && mesh.triangles.length === 0) {
    const message = `The result is thinner than the spacing of ${precision} coordinates, so its mesh is empty. The volume and area are those of the exact result. ${remedy}`;
    context.warn({ code: 'rounding-vanished', message });
  } else if (mended) {
    const message = `Some detail was too fine for ${precision} coordinates and was mended to keep the mesh valid. Nothing moved by more than ${roughly(rounding.maxShift)}.`;
    context.warn({ code: 'rounding-mended', message });
  }
}

export function solidOutcome(
  result: SolidResult,
  inputs: readonly Input[],
  withPolygons: boolean,
  context: OperationContext,
): Outcome<SolidReport, SolidData> {
  const { mesh, labels, volume, area, manifold, rounding } = result;
  warnOfRounding(result, context);
  const polygons = withPolygons ? { polygons: flatPolygonsOf(mesh, context.arena) } : {};
  const classes = { names: inputs.map(({ name }) => name), ids: labels };
  return {
    report: { volume, area, triangles: mesh.triangles.length / 3, manifold, rounding },
    data: { mesh, operands: labels, ...polygons },
    product: { kind: 'surface', mesh, ...polygons },
    layers: () => [...inputLayers(inputs), { kind: 'surface', name: 'Result', role: 'result', mesh, classes }],
  };
}

export function roundingRow({ valid, maxShift }: Rounding): ReportRow {
  const moved = maxShift === 0 ? 'no vertex moved' : `largest move ${roughly(maxShift)}`;
  return { label: 'After rounding', value: `${valid ? 'valid' : 'not valid'}, ${moved}` };
}

export function describeSolid({ volume, area, triangles, manifold, rounding }: SolidReport): ReportRow[] {
  return [
    { label: 'Volume', value: figure(volume), headline: true },
    { label: 'Area', value: figure(area) },
    { label: 'Triangles', value: triangles === 0 ? '0 (the result is empty)' : count(triangles) },
    { label: 'Manifold', value: manifold ? 'yes' : 'no: parts touch along an edge or at a point' },
    roundingRow(rounding),
  ];
}
