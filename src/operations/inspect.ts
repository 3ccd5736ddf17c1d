import type { Part } from '../formats/format';
import { truePosition } from '../geometry/arrangement/soup';
import { type Inspected, type Inspection, inspectMesh } from '../geometry/boolean/inspection';
import { type LinkedSoup, oddWindingsOf } from '../geometry/boolean/operands';
import { nextInTriangle } from '../geometry/mesh/edge-rings';
import { distanceBetween } from '../geometry/mesh/measures';
import { counted, describePoint, type Warning } from '../geometry/runtime/problems';
import { addToSum, valueOfSum } from '../geometry/runtime/sum';
import { type DefectReport, defectsOf, describeDefects } from './defects';
import { boundsRows, count, figure, figures, firstRows } from './figures';
import { closingWarnings, describeHoles, hollowWarnings, windingWarnings } from './input-notes';
import { type CellReport, cellFindings, describeCells } from './inspect-cells';
import type { Layer } from './layers';
import type { Findings, Input, Operation, OperationContext, Outcome, ReportRow } from './operation';
import { layersAsRead } from './view';

export interface SurfaceReport extends Inspection {
  /** As listed in the file, used or not. */
  points: number;
  /** The straight pieces of its lines, and their length. */
  segments: number;
  length: number;
  parts: { name: string; triangles: number }[];
  /** As the file states it. */
  unit: string | null;
  /** From `inspect` itself, for a mesh that has faces. */
  defects?: DefectReport;
}

type Only<Report, Other> = Report & { [Key in Exclude<keyof Other, keyof Report>]?: undefined };

/** It has `cells` if the mesh is a cell mesh. */
export type InspectReport = Only<SurfaceReport, CellReport> | Only<CellReport, SurfaceReport>;

function inspectionWarnings(input: Input, { operands, resolved }: Inspected): Warning[] {
  const holes = operands.closings[0]?.holes;
  if (holes) {
    const message = `${input.name}: ${describeHoles(holes)} The longest is near ${describePoint(holes.near)}. Repair closes them.`;
    return [{ code: 'open-mesh', message }];
  }
  const found = closingWarnings([input], operands);
  if (!resolved) {
    return found.map(({ code, message }) => ({
      code,
      message: `${message} That is what repair would do; as it stands, the mesh is not closed.`,
    }));
  }
  return [
    ...found.map(({ code, message }) => ({ code, message: `${message} Only for this report; repair makes it last.` })),
    ...hollowWarnings([input], resolved),
    ...windingWarnings([input], resolved),
  ];
}

export function openEdgesLayer({ soup, leaks }: LinkedSoup): Layer {
  const ends = leaks[0].flatMap(({ halfEdge }) => [soup.triangles[halfEdge], soup.triangles[nextInTriangle(halfEdge)]]);
  const positions = Float64Array.from(ends.flatMap((vertex) => truePosition(soup, vertex)));
  return { kind: 'lines', name: 'Open edges', role: 'highlight', positions, segments: Uint32Array.from(ends.keys()) };
}

/** What the editor shows of the file, and the open edges if there are any. */
function inspectionLayers(input: Input, { operands }: Inspected): Layer[] {
  // A cell mesh that comes this way stands for its boundary.
  const layers = layersAsRead({ ...input, cells: undefined });
  return operands.closings[0]?.holes ? [...layers, openEdgesLayer(operands)] : layers;
}

export function describeInspection(report: Inspection): ReportRow[] {
  const yesOrNo = (fact: boolean): string => (fact ? 'yes' : 'no');
  const { bounds, inertia, genus } = report;
  const rows: (ReportRow | false | null)[] = [
    { label: 'Volume', value: report.closed ? figure(report.volume) : 'none: not closed', headline: true },
    { label: 'Area', value: figure(report.area) },
    { label: 'Triangles', value: count(report.triangles) },
    { label: 'Vertices', value: count(report.vertices) },
    { label: 'Closed', value: yesOrNo(report.closed) },
    { label: 'Manifold', value: yesOrNo(report.manifold) },
    { label: 'Self-intersecting', value: yesOrNo(report.selfIntersecting) },
    { label: 'Shells', value: count(report.shells) },
    genus !== null && { label: 'Genus', value: count(genus) },
    ...boundsRows(bounds),
    report.centroid && { label: 'Centroid', value: figures(report.centroid) },
    inertia && { label: 'Inertia xx, yy, zz', value: figures([inertia[0][0], inertia[1][1], inertia[2][2]]) },
    inertia && { label: 'Inertia xy, xz, yz', value: figures([inertia[0][1], inertia[0][2], inertia[1][2]]) },
  ];
  return rows.filter((row) => row !== false && row !== null);
}

function partSizes(parts: Part[] = []): SurfaceReport['parts'] {
  const sizes = new Map<string, number>();
  for (const { name, triangleCount } of parts) sizes.set(name, (sizes.get(name) ?? 0) + triangleCount);
  return [...sizes].map(([name, triangles]) => ({ name, triangles }));
}

function lengthOf(positions: Float64Array, segments: Uint32Array): number {
  const sum = new Float64Array(2);
  for (let at = 0; at < segments.length; at += 2)
    addToSum(sum, 0, distanceBetween(positions, segments[at], segments[at + 1]));
  return valueOfSum(sum, 0);
}

export function surfaceFindings(
  input: Input,
  context: OperationContext,
  inspected: Inspected = inspectMesh(input.mesh, context),
): Findings<SurfaceReport> {
  const { mesh, segments = new Uint32Array(0) } = input;
  for (const warning of inspectionWarnings(input, inspected)) context.warn(warning);
  const report = {
    ...inspected.facts,
    points: mesh.positions.length / 3,
    segments: segments.length / 2,
    length: lengthOf(mesh.positions, segments),
    parts: partSizes(input.parts),
    unit: input.unit ?? null,
  };
  return { report, layers: () => inspectionLayers(input, inspected) };
}

function findingsWithDefects(input: Input, context: OperationContext): Omit<Outcome<SurfaceReport, unknown>, 'data'> {
  const inspected = inspectMesh(input.mesh, context);
  const { report, layers } = surfaceFindings(input, context, inspected);
  if (report.triangles === 0) return { report, layers };
  const { asGiven, resolved } = inspected;
  const isRightSideOut = resolved && oddWindingsOf(resolved.arrangement)[0].insideOut === undefined;
  const defects = defectsOf(input, 0, context, { ...asGiven, isRightSideOut });
  return { report: { ...report, defects: defects.report }, layers, defects: () => defects.groups };
}

function describeSurface(report: SurfaceReport): ReportRow[] {
  const { points, segments, length, parts, unit } = report;
  const hasFaces = report.triangles > 0 || points === 0;
  const pointRow = { label: 'Points', value: count(points), headline: segments === 0 };
  const lineRows = [
    { label: 'Length of lines', value: figure(length), headline: !hasFaces },
    { label: 'Segments', value: count(segments) },
  ];
  const partRows = parts.map(({ name, triangles }) => ({
    label: `Part ${name}`,
    value: counted(triangles, 'triangle'),
  }));
  return [
    ...(hasFaces ? describeInspection(report) : []),
    ...(report.defects ? describeDefects(report.defects) : []),
    ...(segments > 0 ? lineRows : []),
    ...(hasFaces ? [] : [pointRow, ...boundsRows(report.bounds)]),
    ...(unit === null ? [] : [{ label: 'Unit', value: unit }]),
    ...firstRows(partRows, 'parts'),
  ];
}

export function describeReport(report: InspectReport): ReportRow[] {
  return report.cells === undefined ? describeSurface(report) : describeCells(report);
}

export const inspect: Operation<Record<never, never>, InspectReport> = {
  name: 'inspect',
  title: 'Inspect',
  summary:
    'Whether a mesh is closed, manifold and free of crossings, with its defects, volume, area and moments; for a cell mesh, its cells and fields.',
  examples: ['inspect part.stl', 'inspect part.stl@scale=0.001 --json', 'inspect flow.vtu'],
  inputs: { min: 1, max: 1, usage: 'FILE' },
  options: {},
  run: ([input], _options, context) => ({
    ...(input.cells ? cellFindings(input, input.cells, context) : findingsWithDefects(input, context)),
    data: {},
  }),
  describe: describeReport,
  followUp: ({ triangles, closed, selfIntersecting, defects }) =>
    triangles && (!closed || selfIntersecting || defects?.reversedFaces.count || defects?.zeroAreaFaces.count)
      ? 'repair'
      : undefined,
};
