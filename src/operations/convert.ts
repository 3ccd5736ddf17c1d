import { holds } from '../formats/losses';
import { type Inspected, inspectMesh } from '../geometry/boolean/inspection';
import { oddWindingsOf } from '../geometry/boolean/operands';
import { roundSolid } from '../geometry/boolean/rounding';
import { inFloats } from '../geometry/boolean/tracked-mesh';
import type { CellMesh } from '../geometry/cells/cell-mesh';
import type { SurfaceMesh } from '../geometry/mesh/surface-mesh';
import { Refusal } from '../geometry/runtime/problems';
import { describeReport, type InspectReport, inspect, surfaceFindings } from './inspect';
import { cellFindings } from './inspect-cells';
import type { Input, Operation, OperationContext, Outcome, Surface } from './operation';
import { hasFormatFor } from './options';
import { boundaryWarning, orderByLabel, partsOfRuns } from './parts';
import { warnOfRounding } from './solid-output';

export interface ConvertData extends Surface {
  /** Of a cell mesh. `mesh` is then its boundary. */
  cells?: CellMesh;
}

type Converted = Outcome<InspectReport, ConvertData>;

function isValidSolid({ facts, operands, resolved }: Inspected): boolean {
  const { collapsed, flat } = operands.soup;
  if (!resolved || facts.selfIntersecting || operands.closings[0] || collapsed[0] + flat[0] > 0) return false;
  const [{ insideOut, overlapping }] = oddWindingsOf(resolved.arrangement);
  return insideOut === undefined && overlapping === undefined;
}

/** Mending may renumber the vertices, so the lines get their own. */
function withLines(solid: SurfaceMesh, points: Float64Array, given: Uint32Array): Surface {
  const ids = new Map([...new Set(given)].map((point, i) => [point, solid.positions.length / 3 + i]));
  const positions = new Float64Array(solid.positions.length + 3 * ids.size);
  positions.set(solid.positions);
  for (const [point, id] of ids) positions.set(points.subarray(3 * point, 3 * point + 3), 3 * id);
  return { mesh: { ...solid, positions }, segments: given.map((point) => ids.get(point) as number) };
}

function roundedSolid({ mesh, parts = [], segments, unit }: Surface, context: OperationContext): Surface {
  const labels = new Uint32Array(mesh.triangles.length / 3).fill(parts.length);
  for (const [i, { firstTriangle, triangleCount }] of parts.entries())
    labels.fill(i, firstTriangle, firstTriangle + triangleCount);
  const rounded = roundSolid(mesh, 'float32', context, labels);
  warnOfRounding(rounded, context);
  const order = orderByLabel(rounded.labels);
  const { positions, triangles } = rounded.mesh;
  const solid = { positions, triangles: triangles.map((_, at) => triangles[3 * order[Math.floor(at / 3)] + (at % 3)]) };
  const names = parts.map(({ name }) => name);
  return {
    ...(segments?.length ? withLines(solid, inFloats(mesh).positions, segments) : { mesh: solid }),
    parts: partsOfRuns(
      order.map((triangle) => rounded.labels[triangle]),
      names,
    ),
    unit,
  };
}

/** A valid solid stays valid. Any other mesh keeps its triangles as they are: changing them is the job of repair. */
function stored(surface: Surface, context: OperationContext): Surface {
  const { mesh } = surface;
  if (context.precision === 'float64' || mesh.positions.every((x) => Math.fround(x) === x)) return surface;
  if (context.arena.scope(() => isValidSolid(inspectMesh(mesh, context)))) return roundedSolid(surface, context);
  return { ...surface, mesh: inFloats(mesh) };
}

/** What is left of a surface in the file, which is what the report is about. */
function asSaved(surface: Surface, { save }: OperationContext): Surface {
  if (!save) return surface;
  const { mesh, segments, parts, unit } = surface;
  const keeps = (feature: Parameters<typeof holds>[1]): boolean => holds(save.name, feature, { ...save, unit });
  if (mesh.triangles.length === 0 && mesh.positions.length > 0 && !keeps('points')) {
    throw new Refusal({
      code: 'no-faces',
      input: 0,
      reason: `It has ${segments?.length ? 'lines' : 'points'} but no faces, and the format of "${save.name}" holds only faces.`,
      remedy: 'Save it as PLY, OBJ or VTP.',
    });
  }
  return {
    mesh: keeps('faces') ? mesh : { ...mesh, triangles: new Uint32Array(0) },
    segments: keeps('lines') ? segments : undefined,
    parts: keeps('parts') ? parts : undefined,
    unit: keeps('unit') ? unit : undefined,
  };
}

function surfaceOf({ mesh, polygons, segments, parts, unit }: Input): Surface {
  return { mesh, ...(polygons && { polygons }), ...(segments && { segments }), parts, ...(unit && { unit }) };
}

function convertSurface(input: Input, context: OperationContext): Converted {
  const surface = stored(surfaceOf(input), context);
  const findings = surfaceFindings({ ...asSaved(surface, context), name: input.name }, context);
  return { ...findings, data: surface, product: { kind: 'surface', ...surface } };
}

export const convert: Operation<{ boundary: boolean }, InspectReport, ConvertData> = {
  name: 'convert',
  title: 'Convert',
  summary: 'Writes a mesh in another format, placed if you wish, and inspects what was written.',
  examples: [
    'convert part.obj -o part.stl',
    'convert part.stl@scale=0.001 -o metres.ply.gz',
    'convert duct.msh -o duct/case.foam',
    'convert flow.vtu --boundary -o walls.vtk',
  ],
  inputs: inspect.inputs,
  options: {
    boundary: {
      kind: 'flag',
      default: false,
      label: 'Boundary only',
      help: 'Of a cell mesh, keep only the boundary surface, with the face groups as its parts.',
    },
  },
  saves: 'surface',
  savesCells: 'whole',
  needsOutput: true,
  run([input], options, context) {
    const { cells, dropped, name } = input;
    if (dropped?.length) {
      const message = `${name}: ${cells ? 'It is converted' : 'Only the geometry is kept,'} without its ${dropped.join(', ')}.`;
      context.warn({ code: 'attributes-dropped', message });
    }
    if (!cells || options.boundary) return convertSurface(input, context);
    if (context.save && !hasFormatFor('cells', context.save.name)) {
      context.warn(boundaryWarning(context.save.name));
      return convertSurface(input, context);
    }
    const data = { ...surfaceOf(input), cells };
    return { ...cellFindings(input, cells, context), data, product: { kind: 'cells', cells } };
  },
  describe: describeReport,
};
