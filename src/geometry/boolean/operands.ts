/** From meshes as users bring them to an arrangement of closed operands. */
import { type Arrangement, arrange, arrangeFully, type Search, searchOperands } from '../arrangement/arrangement';
import { withSharedTriangles } from '../arrangement/shared-triangles';
import { type Soup, soupOf } from '../arrangement/soup';
import { edgeRingsOf, triangleOf } from '../mesh/edge-rings';
import { type Leak, leaksCancel, leaksOf } from '../mesh/leaks';
import type { SurfaceMesh } from '../mesh/surface-mesh';
import { type ClosedSurface, type Closing, closeSurface } from '../repair/close-surface';
import type { Arena } from '../runtime/arena';
import type { Context } from '../runtime/context';

export interface LinkedSoup {
  soup: Soup;
  rings: Int32Array;
  /** For each operand, the edges that it does not walk equally often both ways. */
  leaks: Leak[][];
}

export interface Operands extends LinkedSoup {
  /** For each operand that leaked, what was done about it. Some may still have holes. */
  closings: (ClosedSurface | undefined)[];
}

export function linkedSoupOf(meshes: readonly SurfaceMesh[], arena: Arena): LinkedSoup {
  const soup = soupOf(meshes, arena);
  const rings = edgeRingsOf(soup.triangles, soup.firstFarVertex, arena);
  const leaks = meshes.map((): Leak[] => []);
  for (const leak of leaksOf(soup.triangles, rings, soup.operands))
    leaks[soup.operands[triangleOf(leak.halfEdge)]].push(leak);
  return { soup, rings, leaks };
}

export function closedOperands(meshes: readonly SurfaceMesh[], closing: Closing, context: Context): Operands {
  context.progress('Checking', 0.05);
  const linked = linkedSoupOf(meshes, context.arena);
  const { positions, triangles } = linked.soup;
  const closings = linked.leaks.map((leaks, k) =>
    leaksCancel(positions, triangles, leaks) ? undefined : closeSurface(meshes[k], closing, context),
  );
  if (closings.every((closed) => !closed)) return { ...linked, closings };
  const closedMeshes = closings.map((closed, k) => closed?.mesh ?? meshes[k]);
  return { ...linkedSoupOf(closedMeshes, context.arena), closings };
}

/** An operand that was mended, or has seams, touches itself whatever the caller assumes. */
export function operandsToSearch({ leaks, closings, soup }: Operands, assumeClean: boolean): boolean[] {
  return leaks.map((seams, k) => !assumeClean || seams.length > 0 || soup.flat[k] > 0 || closings[k] !== undefined);
}

export interface Resolved {
  arrangement: Arrangement;
  search: Search;
  /** `assumeClean` turned out to be untrue, and the operands were searched after all. */
  wasNotClean: boolean;
}

/** The operands must have no holes. */
export function resolveOperands(operands: Operands, assumeClean: boolean, context: Context): Resolved {
  const shared = withSharedTriangles(operands.soup, operands.rings, context.arena);
  const { soup, rings } = shared ?? operands;
  if (assumeClean) {
    const withItself = operandsToSearch(operands, true);
    // What the second operand shares is in the first one's tree.
    if (shared) withItself[0] ||= withItself[1];
    const search = searchOperands(soup, withItself, context);
    const arrangement = arrange(soup, rings, search, context);
    if (arrangement) return { arrangement, search, wasNotClean: false };
  }
  const search = searchOperands(soup, operandsToSearch(operands, false), context);
  return { arrangement: arrangeFully(soup, rings, search, context), search, wasNotClean: assumeClean };
}

export interface OddWindings {
  /** A face beside a place that the operand winds round backwards. */
  insideOut?: number;
  /** A face beside a place that it winds round more than once. */
  overlapping?: number;
}

/** For each operand, where its winding number is neither 0 nor 1. */
export function oddWindingsOf({ soup, faces, patches, fronts }: Arrangement): OddWindings[] {
  const odd = soup.flat.map((): OddWindings => ({}));
  const seen = new Set<number>();
  patches.firstFaces.forEach((face, patch) => {
    for (const winding of [fronts[patch], faces.windings.add(fronts[patch], faces.jumps[face])]) {
      if (seen.has(winding)) continue;
      seen.add(winding);
      const vector = faces.windings.vector(winding);
      for (let i = 0; i < vector.length; i += 2) {
        if (vector[i + 1] < 0) odd[vector[i]].insideOut ??= face;
        if (Math.abs(vector[i + 1]) > 1) odd[vector[i]].overlapping ??= face;
      }
    }
  });
  return odd;
}
