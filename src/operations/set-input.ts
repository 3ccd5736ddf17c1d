/** Inputs as point sets, for the operations that keep surfaces, lines and points. */
import { closedOperands } from '../geometry/boolean/operands';
import { FINEST_ANGLE } from '../geometry/exact/rational-maps';
import type { SurfaceMesh } from '../geometry/mesh/surface-mesh';
import type { PlacedSource } from '../geometry/nef/evaluate';
import type { MeshSource } from '../geometry/nef/sources';
import type { ClosedSurface } from '../geometry/repair/close-surface';
import { counted, describePoint, type Warning } from '../geometry/runtime/problems';
import { closingWarnings, guessWarnings } from './input-notes';
import type { Input, OperationContext, OptionSpec } from './operation';
import { exactMapOf } from './placement';
import { SOLID_OPTIONS } from './solid-input';

export interface SetInputOptions {
  closeHoles: boolean;
  angleTolerance: number;
}

export const SET_INPUT_OPTIONS = {
  closeHoles: {
    ...SOLID_OPTIONS.closeHoles,
    help: 'Stitch cracks and fill holes in an open input, which is otherwise taken as a surface without an inside.',
  },
  angleTolerance: {
    kind: 'number',
    placeholder: 'DEGREES',
    default: FINEST_ANGLE,
    atLeast: FINEST_ANGLE,
    atMost: 1,
    label: 'Angle tolerance',
    help: 'How far, in degrees, an exact rotation may be from the angle given. A wider one makes shorter coordinates.',
  },
} as const satisfies Record<keyof SetInputOptions, OptionSpec>;

function wiresOf({ positions, triangles }: SurfaceMesh, segments: Uint32Array | undefined): MeshSource['wires'] {
  if (segments?.length) return { positions, ends: segments };
  if (triangles.length > 0) return undefined;
  return { positions, ends: Uint32Array.from({ length: (2 * positions.length) / 3 }, (_, end) => end >> 1) };
}

function isSolid(closing: ClosedSurface | undefined): boolean {
  return !closing || (!closing.holes && closing.mesh.triangles.length > 0);
}

/** Faces that bound nothing are lost in closing a surface, and so are added again. */
function surfacesOf(mesh: SurfaceMesh, closing: ClosedSurface | undefined, closeHoles: boolean): MeshSource {
  if (mesh.triangles.length === 0) return {};
  if (!isSolid(closing)) return { sheet: mesh };
  return { solid: closing?.mesh ?? mesh, ...(closing?.looseShare && !closeHoles ? { sheet: mesh } : {}) };
}

function openWarnings({ name }: Input, { holes }: ClosedSurface): Warning[] {
  if (!holes) return [];
  const message = `${name}: It has ${counted(holes.count, 'open rim')}, one near ${describePoint(holes.near)}, and is taken as a surface without an inside. If it is meant to be a solid, use --close-holes.`;
  return [{ code: 'open-surface', message }];
}

/** A closed mesh is a closed solid, and an open one a surface with its rim. Lines and bare points stand for themselves. */
export function sourcesOf(
  inputs: readonly Input[],
  options: SetInputOptions,
  context: OperationContext,
): PlacedSource[] {
  const meshes = inputs.map(({ mesh, beforeTurn }) => beforeTurn?.mesh ?? mesh);
  const closings = context.arena.scope(() => closedOperands(meshes, options, context).closings);
  const ofSolids = closings.map((closing) => {
    const changes = closing?.changes.filter(({ code }) => options.closeHoles || code !== 'loose-faces') ?? [];
    return closing && isSolid(closing) ? { ...closing, changes } : undefined;
  });
  const warnings = [
    ...closingWarnings(inputs, { closings: ofSolids }),
    ...ofSolids.flatMap((closing, k) => (closing && options.closeHoles ? guessWarnings(inputs[k], closing) : [])),
    ...closings.flatMap((closing, k) => (closing ? openWarnings(inputs[k], closing) : [])),
  ];
  for (const warning of warnings) context.warn(warning);
  return inputs.map(({ set, segments, beforeTurn }, k) => ({
    source: set
      ? { set }
      : { ...surfacesOf(meshes[k], closings[k], options.closeHoles), wires: wiresOf(meshes[k], segments) },
    map: exactMapOf(beforeTurn?.steps ?? [], options.angleTolerance),
  }));
}
