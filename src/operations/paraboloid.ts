import type { Rounding } from '../geometry/boolean/rounding';
import { boundsOf, extentOf, type SurfaceMesh, type Vec3 } from '../geometry/mesh/surface-mesh';
import { type Clipped, clipByParaboloid } from '../geometry/paraboloid/clip';
import type { Paraboloid } from '../geometry/paraboloid/paraboloid';
import { type Tessellation, tessellate } from '../geometry/paraboloid/tessellation';
import { Refusal, type Warning } from '../geometry/runtime/problems';
import { count, figure, figures } from './figures';
import type { Layer } from './layers';
import type { Input, Operation, OperationContext, Outcome, Product, ReportRow } from './operation';
import { chosenFrame, chosenParaboloid, domeOver, type PlacementOptions } from './paraboloid-placement';
import { SOLID_OPTIONS, type SolidOptions, solidOf } from './solid-input';
import { inputLayers, roughly, roundingRow, warnOfRounding } from './solid-output';

export interface ParaboloidOptions extends PlacementOptions, SolidOptions {
  tessellate: boolean;
  segments: number;
}

/** The mesh only approximates the clipped shape. No other figure of the report depends on it. */
export interface TessellationReport {
  triangles: number;
  /** Its volume less the true one. */
  volumeError: number | null;
  /** The largest distance of its patch from the paraboloid, measured at seven points of each triangle. */
  maxDeviation: number | null;
  manifold: boolean;
  rounding: Rounding;
}

export interface ParaboloidReport {
  /** Of the kept part. Null if a double cannot hold it; likewise the other figures. */
  volume: number | null;
  /** The kept share of the solid's volume, from 0 to 1. */
  volumeRatio: number | null;
  /** The integrals of the input's x, y and z over the kept part. */
  firstMoments: [number | null, number | null, number | null];
  /** Null if nothing is kept. */
  centroid: Vec3 | null;
  /** Of the patch: the part of the kept shape's boundary that lies on the paraboloid. */
  surfaceArea: number | null;
  /** An estimate of that figure's absolute error. */
  surfaceAreaError: number | null;
  shape: 'elliptic' | 'hyperbolic' | 'cylindrical' | 'plane';
  alpha: number;
  beta: number;
  origin: Vec3;
  /** The paraboloid's z axis, then its x axis, as the option `frame` takes them. */
  frame: number[];
  /** Null unless the shape was drawn, saved or asked for. */
  tessellation: TessellationReport | null;
}

export interface ParaboloidData {
  /** With the option `tessellate`: the clipped shape as a closed mesh. */
  mesh?: SurfaceMesh;
  /** For each of its triangles, 1 on the patch and 0 on a face of the solid. */
  onPatch?: Uint32Array;
}

/** Sums of a few such lengths do not overflow. */
const LARGEST_EXTENT = 1e306;
/** A mesh whose volume is off by more than this share gets a warning. */
const COARSE_SHARE = 0.01;

function refuseHugeSolid({ positions }: SurfaceMesh): void {
  const bounds = boundsOf(positions);
  if (!bounds || extentOf(bounds) <= LARGEST_EXTENT) return;
  throw new Refusal({
    code: 'too-large',
    input: 0,
    reason: `It is more than ${LARGEST_EXTENT} across.`,
    remedy: 'Scale it down with @scale.',
  });
}

function shapeOf({ alpha, beta }: Paraboloid): ParaboloidReport['shape'] {
  if (alpha === 0 || beta === 0) return alpha === beta ? 'plane' : 'cylindrical';
  return alpha > 0 === beta > 0 ? 'elliptic' : 'hyperbolic';
}

function reportOf(clipped: Clipped, surface: Paraboloid, solidVolume: number): ParaboloidReport {
  const { volume, firstMoments, centroid, surfaceArea, surfaceAreaError, cut } = clipped;
  const { alpha, beta, origin, axes } = surface;
  const ratio = Number.isFinite(volume + solidVolume) ? Math.min(volume / solidVolume, 1) : Number.NaN;
  return {
    volume,
    volumeRatio: cut ? ratio : Number(centroid !== null),
    firstMoments,
    centroid,
    surfaceArea,
    surfaceAreaError,
    shape: shapeOf(surface),
    alpha,
    beta,
    origin,
    frame: [...axes[2], ...axes[0]],
    tessellation: null,
  };
}

function missWarning({ centroid }: Clipped, surface: Paraboloid, solid: SurfaceMesh): Warning {
  const { origin } = domeOver(solid.positions, surface);
  const message = `The paraboloid does not cut the solid, so ${centroid ? 'all' : 'none'} of it is kept. Its vertex is at ${surface.origin.join(',')}; --origin ${origin.join(',')} puts it within the solid's bounds.`;
  return { code: 'not-cut', message };
}

function tessellationReport(made: Tessellation, { volume }: Clipped): TessellationReport {
  const { mesh, deviation, manifold, rounding } = made;
  const volumeError = (made.volume ?? Number.NaN) - volume;
  return { triangles: mesh.triangles.length / 3, volumeError, maxDeviation: deviation, manifold, rounding };
}

function warnIfCoarse({ volumeError }: TessellationReport, { volume }: Clipped, context: OperationContext): void {
  const share = Math.abs(volumeError ?? 0) / volume;
  if (!(share > COARSE_SHARE)) return;
  const message = `The volume of the mesh is off by ${roughly(100 * share)} %, since the shape is thin beside its facets. Raise --segments for a closer mesh. The report's own figures are not affected.`;
  context.warn({ code: 'coarse-tessellation', message });
}

function shapeLayer({ mesh, labels }: Tessellation): Layer {
  const classes = { names: ['Faces of the solid', 'Paraboloid patch'], ids: labels };
  return { kind: 'surface', name: 'Clipped shape', role: 'result', mesh, classes };
}

function run(
  inputs: Input[],
  options: ParaboloidOptions,
  context: OperationContext,
): Outcome<ParaboloidReport, ParaboloidData> {
  const frame = chosenFrame(options);
  const solid = solidOf(inputs, options, context);
  refuseHugeSolid(solid.mesh);
  const surface = chosenParaboloid(options, frame, solid.mesh.positions);
  context.progress('Clipping', 0.5);
  const clipped = clipByParaboloid(solid.mesh, surface);
  if (!clipped.cut && solid.mesh.triangles.length > 0) context.warn(missWarning(clipped, surface, solid.mesh));
  const report = reportOf(clipped, surface, solid.volume);

  let made: Tessellation | undefined;
  const tessellation = (): Tessellation => {
    if (made) return made;
    const { precision } = context;
    made = tessellate(solid.mesh, clipped, { segments: options.segments, precision }, { ...context, progress() {} });
    warnOfRounding(made, context);
    report.tessellation = tessellationReport(made, clipped);
    warnIfCoarse(report.tessellation, clipped, context);
    return made;
  };
  if (options.tessellate || context.save) context.progress('Tessellating', 0.7);
  return {
    report,
    data: options.tessellate ? { mesh: tessellation().mesh, onPatch: tessellation().labels } : {},
    get product(): Product {
      return { kind: 'surface', mesh: tessellation().mesh };
    },
    layers: () => [...inputLayers(inputs), shapeLayer(tessellation())],
  };
}

function describeTessellation({ triangles, volumeError, maxDeviation, rounding }: TessellationReport): ReportRow[] {
  const errors = `volume off by ${roughly(volumeError ?? Number.NaN)}, patch by up to ${roughly(maxDeviation ?? Number.NaN)}`;
  return [
    { label: 'Mesh', value: `a tessellation with ${count(triangles)} triangles` },
    { label: 'Error of the mesh', value: errors },
    roundingRow(rounding),
  ];
}

function describe(report: ParaboloidReport): ReportRow[] {
  const { volume, volumeRatio, firstMoments, centroid, surfaceArea, surfaceAreaError, frame, tessellation } = report;
  const areaError = surfaceAreaError ? ` ± ${roughly(surfaceAreaError)}` : '';
  const percent = Number((100 * (volumeRatio ?? Number.NaN)).toPrecision(4));
  return [
    { label: 'Volume', value: figure(volume), headline: true },
    { label: 'Share of the solid', value: `${figure(percent)} %` },
    { label: 'First moments', value: figures(firstMoments) },
    { label: 'Centroid', value: figures(centroid) },
    { label: 'Patch area', value: figure(surfaceArea) + areaError },
    { label: 'Surface', value: `${report.shape}, alpha ${report.alpha}, beta ${report.beta}` },
    { label: 'Origin', value: report.origin.join(', ') },
    { label: 'Axis', value: figures(frame.slice(0, 3)) },
    { label: 'Direction of x', value: figures(frame.slice(3)) },
    ...(tessellation ? describeTessellation(tessellation) : []),
  ];
}

export const paraboloid: Operation<ParaboloidOptions, ParaboloidReport, ParaboloidData> = {
  name: 'paraboloid',
  title: 'Clip by Paraboloid',
  summary: 'Measures the part of a solid where αx² + βy² + z ≤ 0: its volume, first moments and curved area.',
  examples: [
    'paraboloid cell.off --alpha 1 --beta 1',
    'paraboloid part.stl --alpha 2 --beta -1 --origin 0.5,0.5,0.5 --frame 0,1,1,1,0,0 -o clipped.obj',
  ],
  inputs: { min: 1, max: 1, usage: 'FILE' },
  options: {
    alpha: {
      kind: 'number',
      placeholder: 'A',
      label: 'Alpha',
      help: 'The coefficient of x². If only one coefficient is given, both have its value; with none, a dome is fitted to the solid.',
    },
    beta: { kind: 'number', placeholder: 'B', label: 'Beta', help: 'The coefficient of y².' },
    origin: {
      kind: 'numbers',
      parts: ['X', 'Y', 'Z'],
      label: 'Origin',
      help: "The paraboloid's vertex: 0,0,0 if a coefficient is given, otherwise within the solid's bounds.",
    },
    axis: {
      kind: 'numbers',
      parts: ['X', 'Y', 'Z'],
      insteadOf: 'frame',
      label: 'Axis',
      help: "The direction of the paraboloid's z axis, away from the kept side, at any length. The default is 0,0,1.",
    },
    frame: {
      kind: 'numbers',
      parts: ['ZX', 'ZY', 'ZZ', 'XX', 'XY', 'XZ'],
      insteadOf: 'axis',
      label: 'Frame',
      help: "The directions of the paraboloid's z and x axes, at any lengths. The second is made square to the first.",
    },
    tessellate: {
      kind: 'flag',
      default: false,
      label: 'Always tessellate',
      help: 'Make the mesh of the clipped shape and report its error, even if it is neither drawn nor saved.',
    },
    segments: {
      kind: 'number',
      placeholder: 'N',
      default: 96,
      integer: true,
      atLeast: 2,
      atMost: 512,
      label: 'Segments',
      help: 'The number of facets across the curved patch of the mesh. Volume, moments and area do not depend on it.',
    },
    ...SOLID_OPTIONS,
  },
  saves: 'surface',
  cellMeshes: 'boundary',
  run,
  describe,
};
