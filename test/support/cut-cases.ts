/** Cuts whose planes pass within rounding of a solid's vertices, edges and faces. */
import { boundsOf } from '../../src/geometry/mesh/surface-mesh';
import { caseOf, turned } from './degenerate-cases';
import { box, insideOut, joined, mapped, meshOf } from './shapes';

export function octahedron() {
  const points = [0, 1, 2].flatMap((axis) => [1, -1].map((x) => [0, 1, 2].map((k) => (k === axis ? x : 0))));
  const faces = [0, 1].flatMap((x) =>
    [2, 3].flatMap((y) => [4, 5].map((z) => ((x + y + z) % 2 === 0 ? [x, y, z] : [x, z, y]))),
  );
  return meshOf(points, faces);
}

/** As a user would work it out, in doubles. */
export function planeOfTriangle({ positions, triangles }, t) {
  const [a, b, c] = [0, 1, 2].map((k) => [
    ...positions.subarray(3 * triangles[3 * t + k], 3 * triangles[3 * t + k] + 3),
  ]);
  const [u, v] = [b, c].map((point) => point.map((x, k) => x - a[k]));
  const normal = [0, 1, 2].map((k) => u[(k + 1) % 3] * v[(k + 2) % 3] - u[(k + 2) % 3] * v[(k + 1) % 3]);
  const unit = normal.map((x) => x / Math.hypot(...normal));
  return [...unit, -unit.reduce((sum, x, k) => sum + x * a[k], 0)];
}

const stairs = () => [0, 1, 2].map((k) => box([k, 0, 0], [k + 1, 3, k + 1]));

/** Solids, and the options with which to cut them. */
export function nearMiss(random) {
  const [axis, angle] = [[random.below(2), random.below(3), 1], (1 + random.below(44)) / 29];
  const tenth = (mesh) => mapped(mesh, (x, y, z) => [x * 0.1 + 0.7, y * 0.1, z * 0.3]);
  const meshes = random.pick([
    () => [octahedron()],
    () => [tenth(octahedron())],
    () => stairs().map(tenth),
    () => stairs().map((mesh) => turned(mesh, axis, angle)),
    () => [turned(box([0, 0, 0], [1, 2, 3]), axis, angle)],
    () => caseOf(random).slice(0, 1),
    () => caseOf(random).slice(0, 2),
  ])();
  const plane = Array.from({ length: random.pick([0, 0, 1, 2, 4]) }, () => {
    const mesh = random.pick(meshes);
    return planeOfTriangle(mesh, random.below(mesh.triangles.length / 3));
  }).filter((row) => row.every(Number.isFinite));
  const cells = Array(3).fill(random.pick([1, 2, 3, 5, 6, 10]));
  const bounds = boundsOf(Float64Array.from(meshes.flatMap(({ positions }) => boundsOf(positions))));
  return {
    meshes,
    options: {
      cells,
      bounds,
      plane: plane.length > 0 ? plane.flat() : undefined,
      keep: random.pick(['inside', 'inside', 'outside', 'both']),
    },
  };
}

/** A cube of side 2 with two cavities. The planes through its middle miss one, and leave a hole at the other. */
export function hollowCube() {
  const cavities = [box([0.25, 0.25, 0.25], [0.5, 0.5, 0.5]), box([1.25, 1.25, 0.5], [1.5, 1.5, 1.5])];
  return joined(box([0, 0, 0], [2, 2, 2]), ...cavities.map(insideOut));
}

/** A staircase, turned, and the planes of some of its faces. */
export function turnedStairs() {
  const meshes = stairs().map((mesh) => turned(mesh, [1, 2, 3], 0.7));
  const planes = meshes.flatMap((mesh) => [2, 6, 10].map((t) => planeOfTriangle(mesh, t)));
  return { meshes, plane: planes.flat() };
}
