import { expect, test } from 'vitest';
import { boundarySurface } from '../../../src/geometry/cells/boundary-surface';
import { overlapsOf } from '../../../src/geometry/overlap/overlap-matrix';
import { singleThreadContext } from '../../../src/geometry/runtime/context';
import { allOf, build, CUBE, prismFaces, prismOver, seeded } from '../../support/cell-meshes';
import { run } from '../../support/run-in-process';

const context = singleThreadContext();
const star = (count, radius) =>
  prismOver(
    Array.from({ length: count }, (_, i) => {
      const angle = (2 * Math.PI * i) / count;
      return [0.5 + radius(i) * Math.cos(angle), 0.5 + radius(i) * Math.sin(angle)];
    }),
  );

const SHAPES = {
  tetrahedron: [0, 1, 3, 4].map((k) => CUBE[k]),
  pyramid: CUBE.slice(0, 5),
  wedge: [0, 3, 1, 4, 7, 5].map((k) => CUBE[k]),
  hexahedron: CUBE,
  concave: star(14, (i) => (i % 2 ? 0.3 : 0.8)),
  round: star(27, () => 0.6),
  rounder: star(60, () => 0.6),
};

/** On `whole` numbers, faces are exactly flat and often meet those of the other cell in a plane, an edge or a corner. */
function randomCell(random, whole) {
  const names = Object.keys(SHAPES).slice(0, whole ? 4 : undefined);
  const shape = SHAPES[names[Math.floor(random() * names.length)]];
  const draw = () => (whole ? Math.floor(3 * random()) - 1 : random() - 0.5);
  const rows = [0, 1, 2].map((axis) => [0, 1, 2, 3].map((k) => draw() + (k === axis ? 4 : 0)));
  const warp = !whole && shape.length <= 8 && random() < 0.5 ? 0.5 : 0;
  const points = shape.map(([x, y, z]) => rows.map(([a, b, c, d]) => a * x + b * y + c * z + 2 * d + warp * draw()));
  return build(points, [points.length > 8 ? prismFaces(allOf(points)) : allOf(points)]).cells;
}

test.each([false, true])(
  'random cells share the volume of their exact intersection (on whole numbers: %s)',
  (whole) => {
    const random = seeded(7);
    let overlapping = 0;
    for (let i = 0; i < 60; i++) {
      const [a, b] = [randomCell(random, whole), randomCell(random, whole)];
      const { volume } = run('intersect', [boundarySurface(a).mesh, boundarySurface(b).mesh]).report;
      const { volumes, sourceVolumes } = overlapsOf(a, b, context);
      expect(volumes.length, `pair ${i}`).toBe(volume > 0 ? 1 : 0);
      expect(Math.abs((volumes[0] ?? 0) - volume), `pair ${i}`).toBeLessThan(1e-14 * sourceVolumes[0]);
      overlapping += volumes.length;
    }
    expect(overlapping).toBeGreaterThan(20);
  },
);
