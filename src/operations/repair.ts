import { type Inspection, inspectMesh } from '../geometry/boolean/inspection';
import { linkedSoupOf } from '../geometry/boolean/operands';
import { flatPolygonsOf } from '../geometry/boolean/polygons';
import type { Rounding } from '../geometry/boolean/rounding';
import type { Change } from '../geometry/repair/changes';
import { type Repaired, repairMesh } from '../geometry/repair/repair-mesh';
import { figure } from './figures';
import { describeChange, guessWarnings, noInsideRefusal } from './input-notes';
import { describeInspection, inspect, openEdgesLayer } from './inspect';
import type { Layer } from './layers';
import type { Input, Operation, OperationContext, ReportRow } from './operation';
import { refusePointClouds } from './solid-input';
import { inputLayers, POLYGONS_OPTION, roundingRow, type SolidData, warnOfRounding } from './solid-output';

export interface RepairOptions {
  stitchDistance?: number;
  simplify: boolean;
  polygons: boolean;
}

export interface RepairReport extends Inspection {
  /** One for each kind of change, in the order in which they were made. Empty for a clean mesh. */
  changes: (Change & { message: string })[];
  /** No vertex was moved further than this to close a crack. */
  stitchDistance: number;
  rounding: Rounding;
}

function repairLayers(input: Input, { mesh, labels, changes }: Repaired, { arena }: OperationContext): Layer[] {
  const filled = labels.includes(1) && { classes: { names: [input.name, 'Filled holes'], ids: labels } };
  const layers: Layer[] = [{ kind: 'surface', name: 'Result', role: 'result', mesh, ...filled }];
  if (changes.length === 0) return layers;
  const given = linkedSoupOf([input.mesh], arena);
  if (given.leaks[0].length > 0) layers.push({ ...openEdgesLayer(given), name: 'Edges that did not match' });
  const positions = Float64Array.from(changes.flatMap(({ near }) => near));
  return [...inputLayers([input]), ...layers, { kind: 'points', name: 'Changes', role: 'highlight', positions }];
}

function describeRepair(report: RepairReport): ReportRow[] {
  const [volume, ...facts] = describeInspection(report);
  const changes = report.changes.map(({ message }, i) => ({ label: `Change ${i + 1}`, value: message }));
  return [
    volume,
    ...(changes.length > 0 ? changes : [{ label: 'Changes', value: 'none: the mesh was clean' }]),
    { label: 'Stitch distance', value: figure(report.stitchDistance) },
    roundingRow(report.rounding),
    ...facts,
  ];
}

export const repair: Operation<RepairOptions, RepairReport, Omit<SolidData, 'operands'>> = {
  name: 'repair',
  title: 'Repair',
  summary:
    'Makes a valid solid of a mesh with cracks, holes, reversed faces, flaps or crossings, and lists the changes.',
  examples: ['repair scan.ply -o solid.stl', 'repair export.stl --stitch-distance 0.05 --simplify -o part.obj'],
  inputs: inspect.inputs,
  options: {
    stitchDistance: {
      kind: 'number',
      atLeast: 0,
      placeholder: 'DISTANCE',
      label: 'Stitch distance',
      help: "Stitch every gap up to this wide, in the mesh's units, and no wider one. By default it follows the cracks found.",
    },
    simplify: {
      kind: 'flag',
      default: false,
      label: 'Simplify',
      help: 'Remove vertices that lie exactly in flat faces or on straight edges. The shape stays the same.',
    },
    polygons: POLYGONS_OPTION,
  },
  saves: 'surface',
  cellMeshes: 'boundary',
  needsOutput: true,
  run([input], options, context) {
    refusePointClouds([input]);
    const repairing = { ...options, precision: context.precision };
    const repaired = context.arena.scope(() => repairMesh(input.mesh, repairing, context));
    if (!repaired) throw noInsideRefusal(0);
    for (const warning of guessWarnings(input, repaired.closed)) context.warn(warning);
    warnOfRounding(repaired, context);
    const { mesh, rounding } = repaired;
    const { stitchDistance } = repaired.closed;
    const changes = repaired.changes.map((change) => ({ ...change, message: describeChange(change, stitchDistance) }));
    context.progress('Inspecting', 0.95);
    const { facts } = context.arena.scope(() => inspectMesh(mesh, { ...context, progress() {} }));
    const data = { mesh, ...(options.polygons && { polygons: flatPolygonsOf(mesh, context.arena) }) };
    return {
      report: { ...facts, changes, stitchDistance, rounding },
      data,
      product: { kind: 'surface', ...data },
      layers: () => repairLayers(input, repaired, context),
    };
  },
  describe: describeRepair,
};
