/**
 * The solid that was last drawn. A slider runs the same job again and again with another fraction, and finding the
 * solid by the inside rule takes most of each run. It is known by its content, so a result never depends on it.
 */
import type { Filling } from '../geometry/level/filling';
import type { SurfaceMesh } from '../geometry/mesh/surface-mesh';
import type { Warning } from '../geometry/runtime/problems';
import type { Input } from './operation';
import type { SolidOptions } from './solid-input';

export interface KnownSolid {
  filling: Filling;
  /** What was said about the input on the way. */
  warnings: Warning[];
}

/** About 100 MB stay in use for a mesh this large. */
const MOST_TRIANGLES = 500_000;

let last: { key: string; mesh: SurfaceMesh; solid: KnownSolid } | undefined;

function keyOf({ name }: Input, { assumeClean, closeHoles }: SolidOptions): string {
  return JSON.stringify([name, assumeClean, closeHoles]);
}

function areEqual(a: ArrayLike<number>, b: ArrayLike<number>): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

export function recall(input: Input, options: SolidOptions): KnownSolid | undefined {
  const { positions, triangles } = input.mesh;
  if (last?.key !== keyOf(input, options)) return undefined;
  return areEqual(last.mesh.positions, positions) && areEqual(last.mesh.triangles, triangles) ? last.solid : undefined;
}

export function remember(input: Input, options: SolidOptions, solid: KnownSolid): void {
  if (last?.solid === solid) return;
  const { positions, triangles } = input.mesh;
  last =
    triangles.length > 3 * MOST_TRIANGLES
      ? undefined
      : { key: keyOf(input, options), mesh: { positions: positions.slice(), triangles: triangles.slice() }, solid };
}
