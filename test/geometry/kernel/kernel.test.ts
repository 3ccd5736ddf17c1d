import { describe, expect, test } from 'vitest';
import { BIG_INTEGER, fallbacks } from '../../../src/geometry/exact/fallbacks';
import { kernelOf } from '../../../src/geometry/kernel/kernel';
import { singleThreadContext } from '../../../src/geometry/runtime/context';
import { bruteForce, highestSide, isClosedManifold, planesOf, pointsOf } from '../../support/half-space-oracle';
import { box, mapped, meshOf, shifted, sphere, tetrahedron } from '../../support/shapes';

const context = singleThreadContext();
const kernelOfMesh = (mesh, existsOnly = false) => kernelOf({ mesh, planes: mesh }, existsOnly, context);

/** A convex polygon of 2n + 1 corners on a parabola. */
const parabola = (n) => Array.from({ length: 2 * n + 1 }, (_, i) => [i - n, (i - n) ** 2]);
const parabolaArea = (n) => (4 * n ** 3 - n) / 3;

function cone(base, height) {
  const n = base.length;
  const sides = base.map((_, i) => [i, (i + 1) % n, n]);
  return meshOf([...base.map(([x, y]) => [x, y, 0]), [0, 1, height]], [base.map((_, i) => n - 1 - i), ...sides]);
}

describe('a convex mesh is its own kernel', () => {
  test('thousands of planes through one vertex, and thousands of triangles in one plane, need next to no big integers', () => {
    const mesh = mapped(cone(parabola(2000), 3e6), (x, y, z) => [1000 * x + z, y + z, z - x]);
    const before = fallbacks[BIG_INTEGER];
    const { shape } = kernelOfMesh(mesh);
    expect(fallbacks[BIG_INTEGER] - before).toBeLessThan(100);
    expect(pointsOf(shape.mesh.positions)).toEqual(pointsOf(mesh.positions));
    expect(shape.volume / (1001 * 1e6 * parabolaArea(2000))).toBeCloseTo(1, 14);
    expect(isClosedManifold(shape.mesh)).toBe(true);
  });

  test('a long box has its ball in the middle', () => {
    expect(kernelOfMesh(box([0, 0, 0], [1, 2, 10]), true).inner).toEqual({
      point: [0.5, 1, 5],
      location: 'inside',
      radius: 0.5,
    });
  });

  test('a tetrahedron gets its insphere', () => {
    const { inner } = kernelOfMesh(tetrahedron([0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]), true);
    for (const x of [...inner.point, inner.radius]) expect(x).toBeCloseTo(1 / (3 + Math.sqrt(3)), 9);
  });
});

test('a sphere whose quads are flat only up to rounding matches brute force', () => {
  const mesh = sphere([0.1, 0.2, 0.3], 1, 4);
  const want = bruteForce(planesOf(mesh));
  const { shape } = kernelOfMesh(mesh);
  expect(pointsOf(shape.mesh.positions)).toEqual(want.vertices);
  expect(shape.volume / want.volume).toBeCloseTo(1, 14);
});

describe('slivers', () => {
  test.each([1e-6, 1e-12, 1e-15, 1e-30, 1e-100])(
    'a slanted one of thickness %d has its volume and a true point',
    (thickness) => {
      const mesh = tetrahedron([1, -1, 0], [0, 1, -1], [-1, 0, 1], [thickness, 0, 0]);
      for (const existsOnly of [false, true]) {
        const { dimension, inner, shape } = kernelOfMesh(mesh, existsOnly);
        expect(dimension).toBe(3);
        expect(inner.location).toBe('inside');
        expect(highestSide(planesOf(mesh), inner.point)).toBe(-1);
        expect(inner.radius).toBeGreaterThan(thickness / 8);
        expect(inner.radius).toBeLessThan(thickness / Math.sqrt(12));
        if (!existsOnly) expect(shape.volume / (thickness / 2)).toBeCloseTo(1, 14);
      }
    },
  );

  test('a plate one unit in the last place thick has doubles on its boundary only', () => {
    const mesh = shifted(box([0, 0, 0], [1, 1, 2 ** -52]), [0, 0, 1]);
    const { dimension, inner, shape } = kernelOfMesh(mesh);
    expect([dimension, inner.location, inner.radius, shape.volume]).toEqual([3, 'boundary', 0, 2 ** -52]);
    expect(highestSide(planesOf(mesh), inner.point)).toBe(0);
  });
});

test('a slanted polygon whose middle is no double gets a point next to it that lies exactly in its plane', () => {
  const { positions, triangles } = tetrahedron([0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]);
  const mesh = { positions, triangles: Uint32Array.of(...triangles, 3, 2, 1) };
  const { dimension, inner } = kernelOfMesh(mesh);
  expect([dimension, inner.location]).toEqual([2, 'boundary']);
  expect(highestSide(planesOf(mesh), inner.point)).toBe(0);
  for (const x of inner.point) expect(x).toBeCloseTo(1 / 3, 14);
});
