/** Rounding can turn slivers over or push them through a surface. They are mended as a solid's are, but the curves stay. */

import type { Precision } from '../boolean/tracked-mesh';
import type { Edit, EditableSurface } from '../mend/editable-surface';
import { cornerAfter } from '../mend/edits';
import { faultsOf } from '../mend/faults';
import { mended } from '../mend/mend';
import type { Overseer } from '../mend/mender';
import { distanceBetween, projectOnEdge } from '../mesh/measures';
import type { Context } from '../runtime/context';
import { withoutCollapsed } from './collapsed';
import { segmentsOf, withVertices } from './curve-set';
import { crossingTriangles, type Imprint } from './imprint';
import type { SeamedMesh } from './seamed-mesh';

/** For each round, how far its edits may reach, in units in the last place. */
const SCHEDULE = [
  [1, 2, 4],
  [4, 8, 16],
  [16, 64],
];

/** Keeps each operand's surface whole, and follows the curves' vertices as they are merged. */
class SeamKeeper implements Overseer {
  private readonly mergedInto = new Map<number, number>();
  /** For each vertex on a curve, its neighbours along curves, which may have been merged since. */
  private readonly links = new Map<number, number[]>();

  constructor(private readonly mesh: SeamedMesh) {
    segmentsOf(mesh.curves).forEach((vertex, i, ends) => {
      this.link(vertex, [ends[i ^ 1]]);
    });
  }

  current(vertex: number): number {
    let at = vertex;
    for (let next = this.mergedInto.get(at); next !== undefined; next = this.mergedInto.get(at)) at = next;
    return at;
  }

  allows(edit: Edit, surface: EditableSurface, shift: number): boolean {
    const { covers } = this.mesh;
    const cornersOf = (t: number): number[] => [...surface.triangles.subarray(3 * t, 3 * t + 3)];
    if (!edit.merge) {
      const [t, u] = edit.triangles;
      const shared = cornersOf(t).filter((corner) => cornersOf(u).includes(corner));
      return covers[t] === covers[u] && shared.length === 2 && !this.isOnCurve(shared[0], shared[1]);
    }
    const { vertex, target } = edit.merge;
    const lost = edit.triangles.filter((t) => cornersOf(t).includes(target));
    const others = target < surface.vertexCount ? surface.star(target) : [];
    const kept = [...edit.triangles, ...others].filter((t) => !lost.includes(t));
    // A triangle that vanishes must leave a neighbour of its own surface to carry the curve on its side.
    const strandsCurve = (t: number): boolean => {
      const tip = cornersOf(t).find((corner) => corner !== vertex && corner !== target) as number;
      const isCarried = kept.some((u) => covers[u] === covers[t] && cornersOf(u).includes(tip));
      return !isCarried && (this.isOnCurve(tip, vertex) || this.isOnCurve(tip, target));
    };
    return !lost.some(strandsCurve) && !stacksTriangles(edit) && this.keepsBorders(vertex, target, surface, shift);
  }

  /** Sliding within a flat face leaves a solid as it is, but a vertex on a border would take the border along. */
  private keepsBorders(vertex: number, target: number, surface: EditableSurface, shift: number): boolean {
    const { covers } = this.mesh;
    const { positions } = surface;
    if (distanceBetween(positions, vertex, target) <= shift) return true;
    const spokes = surface
      .star(vertex)
      .flatMap((t) => [1, 2].map((steps) => [covers[t], cornerAfter(surface, t, vertex, steps)]));
    return spokes.every(([cover, end]) => {
      const isBorder = spokes.filter((spoke) => spoke[0] === cover && spoke[1] === end).length % 2 === 1;
      if (!isBorder || end === target) return true;
      const { share, distance } = projectOnEdge(positions, end, target, vertex);
      return share >= 0 && share <= 1 && distance <= shift;
    });
  }

  notice({ merge }: Edit): void {
    if (!merge) return;
    this.mergedInto.set(merge.vertex, merge.target);
    this.link(merge.target, this.links.get(merge.vertex) ?? []);
  }

  private link(vertex: number, others: readonly number[]): void {
    this.links.set(vertex, [...(this.links.get(vertex) ?? []), ...others]);
  }

  private isOnCurve(a: number, b: number): boolean {
    return this.links.get(a)?.some((link) => this.current(link) === b) ?? false;
  }
}

/** A solid can do without two triangles that lie back to back, but surfaces cannot. */
function stacksTriangles({ triangles, corners }: Edit): boolean {
  const keys = triangles
    .map((_, i) => [...new Set(corners.slice(3 * i, 3 * i + 3))].sort())
    .filter((distinct) => distinct.length === 3)
    .map(String);
  return new Set(keys).size < keys.length;
}

function mendedOnce({ seamed, maxShift }: Imprint, precision: Precision, reaches: number[], context: Context): Imprint {
  const count = seamed.positions.length / 3;
  const [shifts, moved] = [new Float64Array(count), new Uint8Array(count).fill(1)];
  const state = { mesh: seamed, labels: seamed.covers, shifts, moved, largestShift: 0 };
  const keeper = new SeamKeeper(seamed);
  const { mesh, labels, largestShift } = mended(
    state,
    faultsOf(seamed, moved, context),
    precision,
    reaches,
    context,
    keeper,
  );
  const curves = withVertices(seamed, (vertices) => vertices.map((vertex) => keeper.current(vertex)));
  return {
    seamed: withoutCollapsed({ ...curves, ...mesh, covers: labels }, context.arena),
    maxShift: maxShift + largestShift,
  };
}

/** It stops when a round brings no gain. `crossings` counts the triangles that are still at fault. */
export function mendedSeam(rounded: Imprint, precision: Precision, context: Context): Imprint & { crossings: number } {
  const quiet: Context = { ...context, progress() {} };
  let best = { ...rounded, crossings: rounded.maxShift === 0 ? 0 : crossingTriangles(rounded.seamed, quiet).size };
  for (const reaches of SCHEDULE) {
    if (best.crossings === 0) break;
    const edited = context.arena.scope(() => mendedOnce(best, precision, reaches, quiet));
    const crossings = crossingTriangles(edited.seamed, quiet).size;
    if (crossings >= best.crossings) break;
    best = { ...edited, crossings };
  }
  return best;
}
