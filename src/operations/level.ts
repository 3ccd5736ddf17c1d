import { emptyMesh } from '../geometry/mesh/surface-mesh';
import { UsageError } from '../geometry/runtime/problems';
import { count, figure, figures } from './figures';
import { DEFAULT_THRESHOLD, fieldLevel } from './level-field';
import { refusal } from './level-fill';
import { polygonLevel, polygonOf } from './level-polygon';
import { solidLevel } from './level-solid';
import type { FieldLevelReport, LevelData, LevelOptions, LevelOutcome, LevelReport } from './level-types';
import type { Input, Operation, OperationContext, ReportRow } from './operation';
import { flagOf } from './options';
import { SOLID_OPTIONS } from './solid-input';
import { roughly, roundingRow } from './solid-output';
import { layersAsRead } from './view';

/** Each says by itself where the plane or planes go. */
const GOALS = ['fraction', 'offset', 'volume', 'field'] as const;

function outcomeOf(input: Input, options: LevelOptions, context: OperationContext): LevelOutcome {
  const goals = GOALS.filter((name) => options[name] !== undefined);
  if (goals.length > 1) throw new UsageError(`Give only one of ${goals.map(flagOf).join(' and ')}.`);
  if (options.normal?.every((x) => x === 0)) throw new UsageError('The option --normal must not be 0,0,0.');
  const { name, cells } = input;
  if (!cells) {
    if (options.field !== undefined)
      throw refusal(
        'no-cells',
        'It is no cell mesh, so it has no field of fractions.',
        'Leave out --field, or first run fractions on it.',
      );
    const polygon = polygonOf(input, context);
    return polygon ? polygonLevel(input, polygon, options, context) : solidLevel(input, options, context);
  }
  const hasFields = cells.cellFields.length + cells.pointFields.length > 0;
  if (goals.length > 0 ? goals[0] === 'field' : hasFields) return fieldLevel(input, cells, options, context);
  const message = `${name}: It is a cell mesh, and is filled as the one solid within its boundary.`;
  context.warn({ code: 'boundary-of-cells', message });
  return solidLevel(input, options, context);
}

function describeField(report: FieldLevelReport): ReportRow[] {
  const { field, cells, cutCells, faintCells, interfaceArea, maxVolumeError } = report;
  return [
    { label: 'Interface area', value: figure(interfaceArea), headline: true },
    { label: 'Field', value: field },
    { label: 'Cut cells', value: `${count(cutCells)} of ${count(cells)}` },
    ...(faintCells > 0 ? [{ label: 'Within the threshold', value: count(faintCells) }] : []),
    { label: 'Largest volume error', value: `${roughly(maxVolumeError)} of a cell` },
  ];
}

function describe(report: LevelReport): ReportRow[] {
  if (report.subject === 'field') return describeField(report);
  const { offset, normal, depth, fraction, centroid, triangles, rounding } = report;
  const sizes =
    report.subject === 'solid'
      ? [
          { label: 'Volume', value: `${figure(report.volume)} of ${figure(report.totalVolume)}` },
          { label: 'Cap area', value: figure(report.capArea) },
        ]
      : [
          { label: 'Area', value: `${figure(report.area)} of ${figure(report.totalArea)}` },
          { label: 'Line length', value: figure(report.capLength) },
        ];
  return [
    { label: 'Offset', value: figure(offset), headline: true },
    { label: 'Normal', value: figures(normal) },
    { label: 'Depth', value: figure(depth) },
    { label: 'Filled', value: `${figure(100 * fraction)} %` },
    ...sizes,
    { label: 'Centroid', value: figures(centroid) },
    ...(rounding ? [{ label: 'Triangles', value: count(triangles ?? 0) }, roundingRow(rounding)] : []),
  ];
}

export const level: Operation<LevelOptions, LevelReport, LevelData> = {
  name: 'level',
  title: 'Fill Level',
  summary:
    'Finds the plane under which a given share of a solid or polygon lies, or the interface in a field of fractions.',
  examples: [
    'level tank.stl --fraction 0.3 -o fuel.stl',
    'level hull.obj --normal 0,0.1,1 --volume 12.5',
    'level tank.stl --offset 40 --json',
    'level dam/case.foam --field alpha.water -o interface.vtp',
  ],
  inputs: { min: 1, max: 1, usage: 'FILE' },
  options: {
    fraction: {
      kind: 'number',
      atLeast: 0,
      atMost: 1,
      slider: true,
      placeholder: 'F',
      label: 'Fill to',
      help: "The share of the volume, or of a polygon's area, under the plane. By default one half.",
      insteadOf: 'volume',
    },
    normal: {
      kind: 'numbers',
      parts: ['X', 'Y', 'Z'],
      label: 'Normal',
      help: 'Which way is up: the filled part is where normal · x ≤ offset. By default +z, or +y for a polygon that faces along z.',
    },
    offset: {
      kind: 'number',
      placeholder: 'D',
      label: 'Offset',
      help: 'Put the plane here, and find the share under it.',
      insteadOf: 'fraction',
    },
    volume: {
      kind: 'number',
      atLeast: 0,
      placeholder: 'V',
      label: 'Volume',
      help: 'Fill to this volume, or a polygon to this area.',
      insteadOf: 'offset',
    },
    field: {
      kind: 'text',
      placeholder: 'NAME',
      label: 'Field',
      help: 'The cell field of fractions whose interface is wanted. By default alpha, alpha.*, or the only one within 0 to 1.',
      insteadOf: 'fraction',
    },
    threshold: {
      kind: 'number',
      atLeast: 0,
      atMost: 0.5,
      default: DEFAULT_THRESHOLD,
      placeholder: 'T',
      label: 'Threshold',
      help: 'In a field, a cell within this of 0 or 1 counts as empty or full.',
    },
    mesh: {
      kind: 'flag',
      default: true,
      label: 'Mesh output',
      help: 'Build the filled part or the interface, to draw, save or return it. Without it there are only the figures.',
    },
    ...SOLID_OPTIONS,
  },
  saves: 'surface',
  savesNothing: { mesh: false },
  run([input], options, context) {
    const outcome = outcomeOf(input, options, context);
    if (options.mesh) return outcome;
    return {
      report: outcome.report,
      data: { mesh: emptyMesh() },
      layers: () => layersAsRead(input),
      charts: outcome.charts,
    };
  },
  describe,
};
