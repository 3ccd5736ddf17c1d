import { truePosition } from '../arrangement/soup';
import { leakLoops } from '../mesh/leaks';
import { splitPolygons } from '../mesh/split-polygon';
import { boundsOf, extentOf, type SurfaceMesh, type Vec3 } from '../mesh/surface-mesh';
import type { Context } from '../runtime/context';
import type { Change } from './changes';
import { Draft, NO_SOURCE } from './draft';
import { dropRepeatedFaces, dropStraySheets, orientSheets, settleAttachedSheets } from './sheets';
import { stitchEdges, stitchVertices } from './stitch';

/** Cracks up to this share of a mesh's longest side are stitched: some float32 roundings, or six printed digits. */
const STITCH_SHARE = 1e-6;
const SETTLING_ROUNDS = 8;

export interface Closing {
  /** Whether to stitch cracks and fill holes. Otherwise nothing is moved and nothing is added. */
  closeHoles: boolean;
  stitchDistance?: number;
}

export interface Holes {
  count: number;
  edges: number;
  /** A vertex on the hole with the most edges. */
  near: Vec3;
}

export interface ClosedSurface {
  mesh: SurfaceMesh;
  sources: Int32Array;
  changes: Change[];
  stitchDistance: number;
  /** What is still open, if anything. */
  holes?: Holes;
}

export function defaultStitchDistance({ positions }: SurfaceMesh): number {
  const bounds = boundsOf(positions);
  return bounds ? STITCH_SHARE * extentOf(bounds) : 0;
}

/** Removes a surface's leaks, the gentlest steps first. */
export function closeSurface(mesh: SurfaceMesh, closing: Closing, context: Context): ClosedSurface {
  return context.arena.scope(() => {
    const draft = new Draft(mesh, context.arena);
    const stitchDistance = closing.closeHoles ? (closing.stitchDistance ?? defaultStitchDistance(mesh)) : 0;
    if (closing.closeHoles) stitchVertices(draft, stitchDistance * 2 ** -draft.exponent, context);
    stitchEdges(draft, stitchDistance * 2 ** -draft.exponent, context);
    dropRepeatedFaces(draft);
    orientSheets(draft);
    // Dropping a flap joins the sheets on either side of it.
    for (let round = 0; round < SETTLING_ROUNDS && settleAttachedSheets(draft); round++) orientSheets(draft);
    dropStraySheets(draft);
    if (closing.closeHoles) fillHoles(draft);
    const { changes, sources } = draft;
    return { mesh: draft.toMesh(), sources: sources.slice(), changes, stitchDistance, holes: holesOf(draft) };
  });
}

function fillHoles(draft: Draft): void {
  const loops = leakLoops(draft.corners, draft.leaks).map((loop) => loop.reverse());
  if (loops.length === 0) return;
  const starts = new Uint32Array(loops.length + 1);
  for (let i = 0; i < loops.length; i++) starts[i + 1] = starts[i] + loops[i].length;
  const lids = splitPolygons(draft.positions, { starts, corners: Uint32Array.from(loops.flat()) }).triangles;
  const { corners, sources } = draft;
  draft.note('filled-holes', loops.length, loops[0][0]);
  draft.rewrite((add) => {
    for (let at = 0; at < corners.length; at += 3) add(corners[at], corners[at + 1], corners[at + 2], sources[at / 3]);
    for (let at = 0; at < lids.length; at += 3) add(lids[at], lids[at + 1], lids[at + 2], NO_SOURCE);
  });
}

function holesOf(draft: Draft): Holes | undefined {
  if (draft.leaks.length === 0) return undefined;
  const loops = leakLoops(draft.corners, draft.leaks);
  const longest = loops.reduce((best, loop) => (loop.length > best.length ? loop : best));
  return { count: loops.length, edges: draft.leaks.length, near: truePosition(draft, longest[0]) };
}
