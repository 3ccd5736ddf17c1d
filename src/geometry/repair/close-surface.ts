import { truePosition } from '../arrangement/soup';
import { doubledArea } from '../mesh/measures';
import { extentOf, type SurfaceMesh, type Vec3 } from '../mesh/surface-mesh';
import { sequence } from '../runtime/buckets';
import type { Context } from '../runtime/context';
import type { Change } from './changes';
import { Draft, NO_SOURCE } from './draft';
import { fillHoles, fillJointHoles } from './fill-holes';
import { dropStraySheets, settleAttachedSheets } from './loose-sheets';
import { orientSheets } from './orient';
import { leakLoops } from './outlines';
import { dropBackSides, dropRepeatedFaces } from './repeated-faces';
import { boundsOfSheet, isPlainEdge } from './sheets';
import { stitchCracks, stitchEdges } from './stitch';

const SETTLING_ROUNDS = 8;

export interface Closing {
  /** Whether to stitch cracks and fill holes. Otherwise nothing is moved and nothing is added. */
  closeHoles: boolean;
  /** Every gap up to this is stitched, and no wider one. */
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
  /** No stitch moved anything further. */
  stitchDistance: number;
  /** The share of the area that fills holes. */
  filledShare: number;
  /** The share of the input's area that was dropped as loose. */
  looseShare: number;
  /** A place on a sheet that has only one side, like a Möbius strip. */
  oneSided?: Vec3;
  /** What is still open, if anything. With `closeHoles`, nothing is. */
  holes?: Holes;
}

/** Removes a surface's leaks, the gentlest steps first. */
export function closeSurface(mesh: SurfaceMesh, closing: Closing, { arena }: Context): ClosedSurface {
  return arena.scope(() => {
    const { closeHoles } = closing;
    const draft = new Draft(mesh, arena);
    if (closeHoles) dropBackSides(draft);
    stitchEdges(draft, 0);
    // A flap's free edges or a reversed face's could pass for cracks.
    settle(draft);
    const stitchDistance = closeHoles ? stitch(draft, closing.stitchDistance) : 0;
    if (draft.changes.some(({ code }) => code === 'stitched-vertices' || code === 'stitched-edges')) settle(draft);
    const twist = draft.leaks.find(({ halfEdge }) => isPlainEdge(draft.rings, halfEdge));
    const oneSided = twist && truePosition(draft, draft.corners[twist.halfEdge]);
    if (closeHoles) fillJointHoles(draft);
    dropStraySheets(draft, closeHoles);
    if (closeHoles) fillHoles(draft);
    const { kept, filled } = areasOf(draft);
    return {
      mesh: draft.toMesh(),
      sources: draft.sources.slice(),
      changes: draft.changes,
      stitchDistance,
      filledShare: filled > 0 ? filled / (kept + filled) : 0,
      looseShare: draft.looseArea > 0 ? draft.looseArea / (kept + draft.looseArea) : 0,
      oneSided,
      holes: holesOf(draft),
    };
  });
}

function stitch(draft: Draft, distance: number | undefined): number {
  if (distance === 0) return 0;
  const scale = 2 ** -draft.exponent;
  const size = sizeOf(draft);
  if (distance === undefined) return stitchCracks(draft, size) / scale;
  stitchCracks(draft, size, Math.min(distance * scale, 2 * size));
  return distance;
}

/** The longest side of the faces' bounds. A stray point far away has no say. */
function sizeOf(draft: Draft): number {
  return draft.triangleCount > 0 ? extentOf(boundsOfSheet(draft, sequence(draft.triangleCount, draft.arena))) : 0;
}

/** Turns and drops faces. Each step joins sheets, which gives the next more to go by. */
export function settle(draft: Draft): void {
  dropRepeatedFaces(draft);
  orientSheets(draft);
  for (let round = 0; round < SETTLING_ROUNDS && settleAttachedSheets(draft); round++) {
    dropRepeatedFaces(draft);
    orientSheets(draft);
  }
}

function areasOf({ positions, corners, sources, triangleCount }: Draft): { kept: number; filled: number } {
  const areas = { kept: 0, filled: 0 };
  for (let t = 0; t < triangleCount; t++) {
    const area = doubledArea(positions, corners, t) / 2;
    if (sources[t] === NO_SOURCE) areas.filled += area;
    else areas.kept += area;
  }
  return areas;
}

function holesOf(draft: Draft): Holes | undefined {
  if (draft.leaks.length === 0) return undefined;
  const loops = leakLoops(draft);
  const longest = loops.reduce((best, loop) => (loop.length > best.length ? loop : best));
  return { count: loops.length, edges: draft.leaks.length, near: truePosition(draft, draft.corners[longest[0]]) };
}
