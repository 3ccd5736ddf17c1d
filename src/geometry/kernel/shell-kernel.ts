/** The short way to a kernel: a point deep in it proves that the mesh, as it was given, is one clean, outward shell. */
import { measureFaces } from '../boolean/measure';
import { estimateLargestBall } from '../convex/largest-ball';
import { HalfSpaces } from '../exact/half-spaces';
import { vertexSetOf } from '../exact/point-set';
import { hasPairedEdges, wrapsOnce } from '../mesh/star-shell';
import type { Bounds, SurfaceMesh } from '../mesh/surface-mesh';
import { weld } from '../mesh/weld';
import type { Arena } from '../runtime/arena';
import type { Context } from '../runtime/context';
import { deepPoint } from './inner-point';
import { builtKernel, type Kernel, roomyBox } from './kernel';

export interface ShellKernel {
  kernel: Kernel;
  solidVolume: number;
}

const SAMPLE_SIZE = 256;
/** A smaller mesh costs little more than its sample. */
const LEAST_SAMPLED = 16 * SAMPLE_SIZE;

/** Most solids have no kernel, and a few of their faces show it before any pass over all of them is wasted. */
function sampleHoldsBall({ positions, triangles }: SurfaceMesh, box: Bounds, arena: Arena): boolean {
  const count = triangles.length / 3;
  if (count < LEAST_SAMPLED) return true;
  const sample = { positions: new Float64Array(9 * SAMPLE_SIZE), triangles: new Uint32Array(3 * SAMPLE_SIZE) };
  for (let h = 0; h < sample.triangles.length; h++) {
    const vertex = triangles[3 * Math.floor((Math.floor(h / 3) * count) / SAMPLE_SIZE) + (h % 3)];
    for (let axis = 0; axis < 3; axis++) sample.positions[3 * h + axis] = positions[3 * vertex + axis];
    sample.triangles[h] = h;
  }
  return arena.scope(() => estimateLargestBall(new HalfSpaces(sample, box, arena)) !== null);
}

/** A closed shell of genus 0 has this many vertices. With any other count, some may be repeated. */
function hasVerticesOfShell({ positions, triangles }: SurfaceMesh): boolean {
  return positions.length / 3 === triangles.length / 6 + 2;
}

function volumeWithin({ constructions, count }: HalfSpaces, context: Context): number {
  const { positions, triangles } = constructions;
  const points = vertexSetOf({ positions, triangles });
  return measureFaces(points, triangles.subarray(0, 3 * count), 0, context).volume;
}

/** Null if the proof fails. The solid's boundary must then be worked out first. */
export function kernelOfShell(given: SurfaceMesh, existsOnly: boolean, context: Context): ShellKernel | null {
  const { arena } = context;
  if (given.triangles.length === 0) return null;
  context.progress('Checking', 0.01);
  const box = roomyBox([given]);
  if (!sampleHoldsBall(given, box, arena)) return null;
  const mesh = hasVerticesOfShell(given) ? given : weld(given, arena);
  if (!hasPairedEdges(mesh, arena)) return null;
  return arena.scope(() => {
    context.progress('Looking for a point of the kernel', 0.02);
    const spaces = new HalfSpaces(mesh, box, arena);
    const deep = deepPoint(spaces);
    if (deep === null || !wrapsOnce(mesh, deep.point, arena)) return null;
    return { solidVolume: volumeWithin(spaces, context), kernel: builtKernel(spaces, deep, existsOnly, context) };
  });
}
