import { type Inspected, type Inspection, inspectMesh } from '../geometry/boolean/inspection';
import { oddWindingsOf } from '../geometry/boolean/operands';
import { roundSolid } from '../geometry/boolean/rounding';
import { inFloats } from '../geometry/boolean/tracked-mesh';
import type { SurfaceMesh } from '../geometry/mesh/surface-mesh';
import { describeInspection, inspect, inspectionLayers, inspectionWarnings } from './inspect';
import type { Operation, OperationContext } from './operation';
import { warnOfRounding } from './solid-output';

function isValidSolid({ facts, operands, resolved }: Inspected): boolean {
  const { collapsed, flat } = operands.soup;
  if (!resolved || facts.selfIntersecting || operands.closings[0] || collapsed[0] + flat[0] > 0) return false;
  const [{ insideOut, overlapping }] = oddWindingsOf(resolved.arrangement);
  return insideOut === undefined && overlapping === undefined;
}

/** A valid solid stays valid. Any other mesh keeps its triangles as they are: changing them is the job of repair. */
function stored(mesh: SurfaceMesh, context: OperationContext): SurfaceMesh {
  if (context.precision === 'float64' || mesh.positions.every((x) => Math.fround(x) === x)) return mesh;
  if (!context.arena.scope(() => isValidSolid(inspectMesh(mesh, context)))) return inFloats(mesh);
  const rounded = roundSolid(mesh, 'float32', context);
  warnOfRounding(rounded, context);
  return rounded.mesh;
}

export const convert: Operation<Record<never, never>, Inspection, { mesh: SurfaceMesh }> = {
  name: 'convert',
  title: 'Convert',
  summary: 'Writes a mesh in another format, placed if you wish, and inspects what was written.',
  examples: ['convert part.obj -o part.stl', 'convert part.stl@scale=0.001 -o metres.ply.gz'],
  inputs: inspect.inputs,
  options: {},
  saves: 'surface',
  needsOutput: true,
  run([input], _options, context) {
    if (input.dropped?.length) {
      context.warn({
        code: 'attributes-dropped',
        message: `${input.name}: Only the geometry is kept, without its ${input.dropped.join(', ')}.`,
      });
    }
    const output = { ...input, mesh: stored(input.mesh, context) };
    const { mesh } = output;
    const inspected = inspectMesh(mesh, context);
    for (const warning of inspectionWarnings(output, inspected)) context.warn(warning);
    const own = { positions: mesh.positions.slice(), triangles: mesh.triangles.slice() };
    return {
      report: inspected.facts,
      data: { mesh: own },
      product: { kind: 'surface', mesh },
      layers: () => inspectionLayers(output, inspected),
    };
  },
  describe: describeInspection,
};
