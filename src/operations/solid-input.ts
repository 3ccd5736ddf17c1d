/** Inputs as solids, for every operation that needs an inside. */
import type { Arrangement } from '../geometry/arrangement/arrangement';
import { triangleOfPlane } from '../geometry/arrangement/faces';
import { type Boundary, boundaryOf, nearestMesh, planesOf } from '../geometry/boolean/boundary';
import { measure } from '../geometry/boolean/measure';
import { closedOperands, type Operands, type Resolved, resolveOperands } from '../geometry/boolean/operands';
import { inAny, type Rule } from '../geometry/boolean/rules';
import type { SurfaceMesh } from '../geometry/mesh/surface-mesh';
import { Refusal } from '../geometry/runtime/problems';
import {
  closingWarnings,
  guessWarnings,
  hollowWarnings,
  noInsideRefusal,
  openMeshRefusal,
  searchWarnings,
  windingWarnings,
} from './input-notes';
import { remembered, type Step } from './memory';
import type { Input, OperationContext, OptionSpec } from './operation';

export interface SolidOptions {
  assumeClean: boolean;
  closeHoles: boolean;
}

export const SOLID_OPTIONS = {
  assumeClean: {
    kind: 'flag',
    default: false,
    label: 'Assume clean inputs',
    help: 'Skip the search for places where an input crosses itself. Faster, and right only if there are none.',
  },
  closeHoles: {
    kind: 'flag',
    default: false,
    label: 'Close holes',
    help: 'Stitch cracks and fill holes in an open input, where it would otherwise be refused.',
  },
} as const satisfies Record<keyof SolidOptions, OptionSpec>;

export function refusePointClouds(inputs: readonly Input[]): void {
  const input = inputs.findIndex(({ mesh }) => mesh.triangles.length === 0 && mesh.positions.length > 0);
  if (input < 0) return;
  const content = inputs[input].segments?.length ? 'lines' : 'points';
  throw new Refusal({
    code: 'no-faces',
    input,
    reason: `It has ${content} but no faces, so it is no surface.`,
    remedy: `Export it with its faces, or build a surface from the ${content} first.`,
  });
}

/** Refuses inputs that have no inside, and warns of what had to be assumed about the others. */
export function arrangedInputs(
  inputs: readonly Input[],
  options: SolidOptions,
  context: OperationContext,
): Resolved & { operands: Operands } {
  refusePointClouds(inputs);
  const meshes = inputs.map(({ mesh }) => mesh);
  const operands = closedOperands(meshes, { closeHoles: options.closeHoles }, context);
  operands.closings.forEach((closing, input) => {
    if (closing?.holes) throw openMeshRefusal(input, closing.holes);
    if (closing?.mesh.triangles.length === 0) throw noInsideRefusal(input);
  });
  const resolved = resolveOperands(operands, options.assumeClean, context);
  const warnings = [
    ...closingWarnings(inputs, operands),
    ...operands.closings.flatMap((closing, k) => (closing ? guessWarnings(inputs[k], closing) : [])),
    ...hollowWarnings(inputs, resolved),
    ...windingWarnings(inputs, resolved),
    ...searchWarnings(inputs, resolved),
  ];
  for (const warning of warnings) context.warn(warning);
  return { ...resolved, operands };
}

/** The same for every Boolean of these inputs. */
export function rememberedArrangement(
  inputs: readonly Input[],
  options: SolidOptions,
  context: OperationContext,
): Arrangement {
  const step: Step<Arrangement> = {
    key: ['arrangement', options.assumeClean, options.closeHoles],
    make: (own) => arrangedInputs(inputs, options, own).arrangement,
    bytesOf: ({ patches }) => patches.firstFaces.byteLength + patches.junctions.byteLength,
  };
  return remembered(step, inputs, context);
}

export interface BareSolid {
  /** Closed and outward, with no inner walls. Vertices that had to be constructed are the nearest doubles. */
  mesh: SurfaceMesh;
  volume: number;
}

export interface Solid extends BareSolid {
  /** For each face, an input triangle that spans its plane exactly and faces its way. */
  planes: SurfaceMesh;
  /** For each face, the index of that triangle in its input; −1 if it was made to fill a hole. */
  sources: Int32Array;
}

function firstHalfOf(context: OperationContext): OperationContext {
  return { ...context, progress: (stage, fraction) => context.progress(stage, fraction / 2) };
}

/** As in `Solid`. */
export function sourcesOf({ soup, planes }: Boundary, { closings }: Operands): Int32Array {
  const sources = new Int32Array(planes.length);
  for (let face = 0; face < sources.length; face++) {
    const t = triangleOfPlane(planes[face]);
    sources[face] = closings[soup.operands[t]]?.sources[soup.sources[t]] ?? soup.sources[t];
  }
  return sources;
}

/** The union of the inputs by the inside rule. */
export function solidOf(inputs: readonly Input[], options: SolidOptions, context: OperationContext): Solid {
  const { arena } = context;
  return arena.scope(() => {
    const { arrangement, operands } = arrangedInputs(inputs, options, firstHalfOf(context));
    const boundary = boundaryOf(arrangement, inAny, arena);
    return {
      mesh: nearestMesh(boundary, arena).mesh,
      planes: planesOf(boundary),
      sources: sourcesOf(boundary, operands),
      volume: measure(boundary, context).volume,
    };
  });
}

/** The union of the inputs; then, if `withShares`, what is left of each input by those before it. */
export function unionAndShares(
  inputs: readonly Input[],
  options: SolidOptions,
  withShares: boolean,
  context: OperationContext,
): BareSolid[] {
  const { arena } = context;
  const firstIn = inputs.map(
    (_, input): Rule =>
      (windings) =>
        windings[0] === input,
  );
  return arena.scope(() => {
    const { arrangement } = arrangedInputs(inputs, options, firstHalfOf(context));
    return [inAny, ...(withShares ? firstIn : [])].map((rule) =>
      arena.scope(() => {
        const boundary = boundaryOf(arrangement, rule, arena);
        return { mesh: nearestMesh(boundary, arena).mesh, volume: measure(boundary, context).volume };
      }),
    );
  });
}
