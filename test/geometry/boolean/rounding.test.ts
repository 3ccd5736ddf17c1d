import { expect, test } from 'vitest';
import { subdivided, turned } from '../../support/degenerate-cases';
import { run } from '../../support/run-in-process';
import { box, mapped, shifted, sphere, tetrahedron } from '../../support/shapes';
import { faultOf, signedVolume } from '../../support/solid-checks';

const ULP = { float32: 2 ** -23, float64: 2 ** -52 };
const ball = turned(sphere([0, 0, 0], 1, 7), [3, 1, 2], 1);
const plate = subdivided(box([-1, -1, -0.125], [1, 1, 0]));

/** `size` is the largest coordinate. */
function expectValid({ mesh, report }, precision, size) {
  expect(report.rounding.valid).toBe(true);
  expect(faultOf(mesh)).toBeNull();
  if (precision === 'float32') expect(mesh.positions.map(Math.fround)).toEqual(mesh.positions);
  const { maxShift } = report.rounding;
  expect(maxShift).toBeLessThan(32 * ULP[precision] * size);
  expect(Math.abs(signedVolume(mesh) - report.volume)).toBeLessThanOrEqual(
    maxShift * report.area + 1e-13 * report.volume,
  );
}

const grid = (...lists) => lists.reduce((rows, list) => rows.flatMap((row) => list.map((x) => [...row, x])), [[]]);

test.each(grid(['union', 'subtract'], ['float32', 'float64'], [0.3, 1e-3, 1e-6, 1e-7, 1e-15]))(
  '%s in %s of a ball and its copy turned by %d is valid',
  (operation, precision, angle) => {
    expectValid(run(operation, [ball, turned(ball, [1, 2, 3], angle)], { precision }), precision, 1);
  },
);

test.each(grid(['float32', 'float64'], [0, 1e6], [1e-3, 1e-6, 1e-9, 1e-12, 1e-15]))(
  'in %s, %d from the origin, a plate on a plate tilted by %d is valid',
  (precision, distance, angle) => {
    const upper = turned(shifted(plate, [0.3, 0.2, 0.125]), [1, 2, 0], angle);
    const meshes = [plate, upper].map((mesh) => shifted(turned(mesh, [2, 1, 3], 0.5), [distance, 0, 0]));
    for (const operation of ['union', 'intersect']) {
      expectValid(run(operation, meshes, { precision }), precision, distance + 2);
    }
  },
);

test('each of 20 steps through float32 is valid', () => {
  const pyramid = tetrahedron([-1, -0.5, 0], [0.9, -0.4, 0.1], [0, 0.8, -0.3], [0.1, 0, 0.7]);
  let solid = pyramid;
  for (let step = 0; step < 20; step++) {
    const tool = turned(pyramid, [1, step, 3], 10 ** -(1 + (step % 7)));
    const result = run(step % 2 ? 'intersect' : 'union', [solid, tool], { precision: 'float32' });
    expectValid(result, 'float32', 1);
    solid = result.mesh;
  }
});

test('maxShift is the largest move where rounding alone is enough', () => {
  const solid = box([0.1, 0.2, 0.3], [1.1, 1.3, 1.7]);
  const moves = mapped(solid, (...p) => [Math.hypot(...p.map((x) => Math.fround(x) - x)), 0, 0]).positions;
  const { report, codes } = run('union', [solid, solid], { precision: 'float32' });
  expect(report.rounding.maxShift / Math.max(...moves)).toBeCloseTo(1, 12);
  expect(codes).toEqual([]);
});

test('a solid that rounds to nothing says so', () => {
  const far = box([1e9, 1e9, 1e9], [1e9 + 1, 1e9 + 1, 1e9 + 1]);
  const { report, codes } = run('union', [far, far], { precision: 'float32' });
  expect(report).toMatchObject({ volume: 1, triangles: 0, rounding: { valid: true, maxShift: Math.sqrt(3) } });
  expect(codes).toEqual(['rounding-vanished']);
});

test('a sliver that rounding turns inside out is not kept', () => {
  const u = ULP.float32;
  const sliver = tetrahedron([0, 0, 1 + 0.6 * u], [1, 0, 1], [0, 1, 1], [0.25, 0.25, 1 + 0.45 * u]);
  expect(signedVolume(sliver)).toBeGreaterThan(0);
  const { mesh } = run('union', [sliver, box([2, 2, 2], [3, 3, 3])], { precision: 'float32' });
  expect(signedVolume(mesh)).toBe(1);
});

test.each([
  ['a corner', tetrahedron([1, 0, 1], [2.1, 0, 1], [2, 1.1, 1], [2, 0, 2.1])],
  ['an edge', tetrahedron([1, 0, 1], [1.1, 1.1, 0.1], [0, 1, 1], [1.1, 1.1, 2.1])],
  ['an edge of faces that do not move', tetrahedron([1, 0, 1], [1, 1, 0], [0, 1, 1], [1, 1, 2])],
])('nor is one that shares %s with a solid', (_, solid) => {
  const u = ULP.float32;
  const sliver = tetrahedron([0, 0, 1 + 0.6 * u], [1, 0, 1], [0, 1, 1], [0.25, 0.25, 1 + 0.45 * u]);
  expect(Math.min(signedVolume(sliver), signedVolume(solid))).toBeGreaterThan(0);
  const { mesh } = run('union', [sliver, solid], { precision: 'float32' });
  expect(run('inspect', [mesh]).codes).toEqual([]);
  expect(mesh.triangles).toHaveLength(12);
});

test('the kernel of a ball, whose corners come in clusters, is valid', () => {
  const { mesh, report } = run('kernel', [sphere([0, 0, 0], 1, 24)]);
  expect(report.rounding.valid).toBe(true);
  expect(faultOf(mesh)).toBeNull();
});
