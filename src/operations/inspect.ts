import { truePosition } from '../geometry/arrangement/soup';
import { type Inspected, type Inspection, inspectMesh } from '../geometry/boolean/inspection';
import type { LinkedSoup } from '../geometry/boolean/operands';
import { nextInTriangle } from '../geometry/mesh/edge-rings';
import { describePoint, type Warning } from '../geometry/runtime/problems';
import { count, figure, figures } from './figures';
import { closingWarnings, describeHoles, hollowWarnings, windingWarnings } from './input-notes';
import type { Layer } from './layers';
import type { Input, Operation, ReportRow } from './operation';

export function inspectionWarnings(input: Input, { operands, resolved }: Inspected): Warning[] {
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

/** The mesh, and its open edges if it has any. */
export function inspectionLayers({ name, mesh }: Input, { operands }: Inspected): Layer[] {
  if (mesh.triangles.length === 0) return [{ kind: 'points', name, role: 'result', positions: mesh.positions }];
  const surface: Layer = { kind: 'surface', name, role: 'result', mesh };
  return operands.closings[0]?.holes ? [surface, openEdgesLayer(operands)] : [surface];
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
    bounds && { label: 'Lowest corner', value: figures(bounds.slice(0, 3)) },
    bounds && { label: 'Highest corner', value: figures(bounds.slice(3)) },
    report.centroid && { label: 'Centroid', value: figures(report.centroid) },
    inertia && { label: 'Inertia xx, yy, zz', value: figures([inertia[0][0], inertia[1][1], inertia[2][2]]) },
    inertia && { label: 'Inertia xy, xz, yz', value: figures([inertia[0][1], inertia[0][2], inertia[1][2]]) },
  ];
  return rows.filter((row) => row !== false && row !== null);
}

export const inspect: Operation<Record<never, never>, Inspection> = {
  name: 'inspect',
  title: 'Inspect',
  summary: 'Whether a mesh is closed, manifold and free of crossings, with its volume, area, centroid and inertia.',
  examples: ['inspect part.stl', 'inspect part.stl@scale=0.001 --json'],
  inputs: { min: 1, max: 1, usage: 'FILE' },
  options: {},
  run([input], _options, context) {
    const inspected = inspectMesh(input.mesh, context);
    for (const warning of inspectionWarnings(input, inspected)) context.warn(warning);
    return { report: inspected.facts, data: {}, layers: () => inspectionLayers(input, inspected) };
  },
  describe: describeInspection,
  followUp: ({ triangles, closed, selfIntersecting }) =>
    triangles > 0 && (!closed || selfIntersecting) ? 'repair' : undefined,
};
