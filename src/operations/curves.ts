import { truePosition } from '../geometry/arrangement/soup';
import { type CurveSet, cornersOf, polylinesOf, segmentsOf } from '../geometry/curves/curve-set';
import { type Overlay, overlayOf } from '../geometry/curves/overlay';
import { type Tracing, traceCurves } from '../geometry/curves/trace';
import { vertexAt } from '../geometry/mesh/surface-mesh';
import { describePoint, type Warning } from '../geometry/runtime/problems';
import { addToSum, valueOfSum } from '../geometry/runtime/sum';
import {
  describeImprint,
  IMPRINT_OPTIONS,
  type ImprintData,
  type ImprintOptions,
  type ImprintReport,
  imprinted,
} from './curves-imprint';
import { count, figure } from './figures';
import type { Layer } from './layers';
import type { Input, Operation } from './operation';
import { refusePointClouds } from './solid-input';
import { inputLayers } from './solid-output';

export interface CurvesReport extends Partial<ImprintReport> {
  loops: number;
  chains: number;
  /** Of the exact curves. Null if a double cannot hold it. */
  length: number | null;
  /** The straight pieces of the exact curves. */
  segments: number;
  points: number;
  branchPoints: number;
}

export type CurvesData = CurveSet & Partial<ImprintData>;

function reportOf({ curves, straight, points, branchPoints }: Tracing): CurvesReport {
  const loops = curves.filter(({ closed }) => closed).length;
  const total = new Float64Array(2);
  let segments = 0;
  for (const { vertices, closed, length } of curves) {
    addToSum(total, 0, length);
    segments += vertices.filter((point) => !straight[point]).length - Number(!closed);
  }
  const length = valueOfSum(total, 0);
  const chains = curves.length - loops;
  return { loops, chains, length, segments, points: points.length, branchPoints: branchPoints.length };
}

function flushWarnings(inputs: readonly Input[], { soup, nearlyFlush }: Overlay): Warning[] {
  if (!nearlyFlush) return [];
  const names = nearlyFlush.operands.map((k) => inputs[k].name).join(' and ');
  const place = describePoint(truePosition(soup, nearlyFlush.vertex));
  const message = `Faces of ${names} are only a rounding error apart near ${place}, so they share no area there, and any curve between them follows that error. If they are meant to be flush, give them equal coordinates.`;
  return [{ code: 'nearly-flush', message }];
}

function curveLayers({ positions, curves, points, branchPoints }: CurveSet): Layer[] {
  const lines = (name: string, closed: boolean): Layer[] => {
    const segments = segmentsOf(curves.filter((curve) => curve.closed === closed));
    return segments.length > 0 ? [{ kind: 'lines', name, role: 'highlight', positions, segments }] : [];
  };
  const dots = (name: string, vertices: Uint32Array): Layer[] => {
    const chosen = Float64Array.from(Array.from(vertices, (vertex) => vertexAt(positions, vertex)).flat());
    return chosen.length > 0 ? [{ kind: 'points', name, role: 'highlight', positions: chosen }] : [];
  };
  return [
    ...lines('Loops', true),
    ...lines('Chains', false),
    ...dots('Touching points', points),
    ...dots('Branch points', branchPoints),
  ];
}

export const curves: Operation<ImprintOptions, CurvesReport, CurvesData> = {
  name: 'curves',
  title: 'Intersection Curves',
  summary: 'The loops and chains along which surfaces meet. The surfaces may be open.',
  examples: [
    'curves wing.stl body.stl -o seam.obj',
    'curves hull.obj deck.obj --imprint -o joined.obj',
    'curves pipe.ply tank.ply --remesh --tolerance 0.01 -o shell.ply',
  ],
  inputs: { min: 2, max: Number.POSITIVE_INFINITY, usage: 'A B...' },
  options: IMPRINT_OPTIONS,
  saves: 'lines',
  cellMeshes: 'boundary',
  savesInstead: { kind: 'surface', flags: ['imprint', 'remesh'] },
  run(inputs, options, context) {
    refusePointClouds(inputs);
    const meshes = inputs.map(({ mesh }) => mesh);
    const overlay = overlayOf(meshes, context);
    for (const warning of flushWarnings(inputs, overlay)) context.warn(warning);
    context.progress('Tracing', 0.65);
    const tracing = traceCurves(overlay, context.arena);
    if (!options.imprint && !options.remesh) {
      const set = cornersOf(overlay, tracing);
      return {
        report: reportOf(tracing),
        data: set,
        product: { kind: 'lines', positions: set.positions, polylines: polylinesOf(set) },
        layers: () => [...inputLayers(inputs), ...curveLayers(set)],
      };
    }
    const { surfaces, report } = imprinted(overlay, tracing, options, context);
    const { mesh, operands } = surfaces;
    const classes = { names: inputs.map(({ name }) => name), ids: operands };
    return {
      report: { ...reportOf(tracing), ...report },
      data: surfaces,
      product: { kind: 'surface', mesh },
      layers: () => [{ kind: 'surface', name: 'Surfaces', role: 'result', mesh, classes }, ...curveLayers(surfaces)],
    };
  },
  describe: (report) => [
    { label: 'Length', value: figure(report.length), headline: true },
    { label: 'Loops', value: count(report.loops) },
    { label: 'Chains', value: count(report.chains) },
    { label: 'Segments', value: count(report.segments) },
    ...(report.points > 0 ? [{ label: 'Touching points', value: count(report.points) }] : []),
    ...(report.branchPoints > 0 ? [{ label: 'Branch points', value: count(report.branchPoints) }] : []),
    ...describeImprint(report),
  ],
};
