/** The clipped shape as a mesh: the exact intersection of the solid with the space under a faceted paraboloid. */
import { boundaryOf } from '../boolean/boundary';
import { closedOperands, resolveOperands } from '../boolean/operands';
import { resultOf, type SolidResult } from '../boolean/result';
import { inAll } from '../boolean/rules';
import type { Precision } from '../boolean/tracked-mesh';
import { timesPowerOfTwo } from '../exact/integers';
import { type Bounds, boundsOf, emptyMesh, type SurfaceMesh } from '../mesh/surface-mesh';
import type { Context } from '../runtime/context';
import type { Clipped } from './clip';
import { heightAt, type LocalView, localPositions, worldPoint } from './local-view';

/** Its `labels` are 0 on the solid's faces and 1 on the patch. */
export interface Tessellation extends SolidResult {
  /** The largest distance from the paraboloid that was found on the patch. */
  deviation: number;
}

type Cut = NonNullable<Clipped['cut']>;

const PATCH = 1;
/** How far the cutter reaches beyond the solid, in the view's unit. */
const CLEARANCE = 1 / 16;
/** Barycentric weights. A facet strays furthest at the middle of an edge or near its own. */
const SAMPLES = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
  [1 / 2, 1 / 2, 0],
  [0, 1 / 2, 1 / 2],
  [1 / 2, 0, 1 / 2],
  [1 / 3, 1 / 3, 1 / 3],
];

/** Without `to`. */
function steps(from: number, to: number, count: number): number[] {
  return Array.from({ length: count }, (_, i) => from + ((to - from) * i) / count);
}

/** `count` strips across the patch and one beyond it on each side; from there on, as wide as `count` across the solid. */
function nodesAlong(axis: number, patch: Bounds, solid: Bounds, count: number): number[] {
  const [low, high] = [solid[axis] - CLEARANCE, solid[3 + axis] + CLEARANCE];
  if (count === 0) return [low, high];
  const strip = (patch[3 + axis] - patch[axis]) / count;
  const [from, to] = [patch[axis] - strip, patch[3 + axis] + strip];
  const outer = (a: number, b: number): number[] =>
    steps(a, b, Math.max(Math.ceil((count * (b - a)) / (high - low)), 0));
  const nodes = [...outer(low, from), ...steps(from, to, count + 2), ...outer(to, high), Math.max(to, high)];
  return nodes.filter((x, i) => i === 0 || x > nodes[i - 1]);
}

/** A strip of width w sags by |alpha|·w²/4, so the flatter direction needs fewer, and a straight one none. */
function stripCounts({ view, bounds }: Cut, segments: number): number[] {
  const needs = [view.alpha, view.beta].map((bend, i) => Math.sqrt(Math.abs(bend)) * (bounds[3 + i] - bounds[i]));
  const most = Math.max(...needs);
  return needs.map((need, i) => {
    if ([view.alpha, view.beta][i] === 0) return 0;
    return need < most ? Math.max(2 * Math.ceil((segments * need) / most / 2), 2) : segments;
  });
}

/** The facets over a grid, with walls down to a floor. They are flat, since the height is a sum of two parabolas. */
function cutterOf(view: LocalView, xs: number[], ys: number[], lowest: number): SurfaceMesh {
  const points = ys.flatMap((y) => xs.map((x) => [x, y, heightAt(view, x, y)]));
  const deepest = points.reduce((least, point) => Math.min(least, point[2]), lowest);
  const floor = deepest - CLEARANCE * (1 + Math.abs(deepest));
  const at = (i: number, j: number): number => i + xs.length * j;
  const [lastX, lastY] = [xs.length - 1, ys.length - 1];
  const triangles: number[] = [];
  const addQuad = (a: number, b: number, c: number, d: number): number => triangles.push(a, b, c, a, c, d);
  for (let j = 0; j < lastY; j++)
    for (let i = 0; i < lastX; i++) addQuad(at(i, j), at(i + 1, j), at(i + 1, j + 1), at(i, j + 1));
  const rim = [
    ...steps(0, lastX, lastX).map((i) => at(i, 0)),
    ...steps(0, lastY, lastY).map((j) => at(lastX, j)),
    ...steps(lastX, 0, lastX).map((i) => at(i, lastY)),
    ...steps(lastY, 0, lastY).map((j) => at(0, j)),
  ];
  const hub = points.push([(xs[0] + xs[lastX]) / 2, (ys[0] + ys[lastY]) / 2, floor]) - 1;
  rim.forEach((top, k) => {
    const next = (k + 1) % rim.length;
    points.push([points[top][0], points[top][1], floor]);
    addQuad(rim[next], top, hub + 1 + k, hub + 1 + next);
    triangles.push(hub, hub + 1 + next, hub + 1 + k);
  });
  return {
    positions: Float64Array.from(points.flatMap(([x, y, z]) => worldPoint(view, x, y, z))),
    triangles: Uint32Array.from(triangles),
  };
}

/** To first order, |φ| / |∇φ|. */
function deviationOf({ mesh, labels }: SolidResult, view: LocalView): number {
  const local = localPositions(view, mesh.positions);
  let largest = 0;
  for (let face = 0; face < labels.length; face++) {
    if (labels[face] !== PATCH) continue;
    const [a, b, c] = mesh.triangles.subarray(3 * face, 3 * face + 3);
    for (const [u, v, w] of SAMPLES) {
      const x = u * local[3 * a] + v * local[3 * b] + w * local[3 * c];
      const y = u * local[3 * a + 1] + v * local[3 * b + 1] + w * local[3 * c + 1];
      const z = u * local[3 * a + 2] + v * local[3 * b + 2] + w * local[3 * c + 2];
      const gradient = Math.hypot(view.slopeX + 2 * view.alpha * x, view.slopeY + 2 * view.beta * y, 1);
      largest = Math.max(largest, Math.abs(z - heightAt(view, x, y)) / gradient);
    }
  }
  return timesPowerOfTwo(largest, view.exponent);
}

function commonPart(meshes: SurfaceMesh[], precision: Precision, context: Context): SolidResult {
  const { arrangement } = resolveOperands(closedOperands(meshes, { closeHoles: false }, context), false, context);
  return resultOf(boundaryOf(arrangement, inAll(meshes.length), context.arena), { precision }, context);
}

/** `segments` is the number of facets across the patch. */
export function tessellate(
  solid: SurfaceMesh,
  { cut, centroid }: Clipped,
  { segments, precision }: { segments: number; precision: Precision },
  context: Context,
): Tessellation {
  if (!cut) return { ...commonPart([centroid ? solid : emptyMesh()], precision, context), deviation: 0 };
  const box = boundsOf(localPositions(cut.view, solid.positions)) as Bounds;
  const [xs, ys] = stripCounts(cut, segments).map((count, axis) => nodesAlong(axis, cut.bounds, box, count));
  const result = commonPart([solid, cutterOf(cut.view, xs, ys, box[2])], precision, context);
  return { ...result, deviation: deviationOf(result, cut.view) };
}
