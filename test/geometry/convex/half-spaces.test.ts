import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { findConflict } from '../../../src/geometry/convex/linear-program';
import { intersectHalfSpaces } from '../../../src/geometry/convex/polytope';
import { HalfSpaces } from '../../../src/geometry/exact/half-spaces';
import { measurePolytope } from '../../../src/geometry/kernel/measure';
import { boundsOf } from '../../../src/geometry/mesh/surface-mesh';
import { weld } from '../../../src/geometry/mesh/weld';
import { Arena } from '../../../src/geometry/runtime/arena';
import { singleThreadContext } from '../../../src/geometry/runtime/context';
import {
  bruteForce,
  haveCommonPoint,
  highestSide,
  isClosedManifold,
  isLeastConflict,
  planesOf,
  pointsOf,
} from '../../support/half-space-oracle';
import { box, mapped, meshOf } from '../../support/shapes';

const arena = new Arena();
const RUNS = 200;

const soupOf = (corners) =>
  weld(
    meshOf(
      corners.flat(),
      corners.map((_, t) => [3 * t, 3 * t + 1, 3 * t + 2]),
    ),
    arena,
  );
const hasArea = (plane) => plane.some((x) => x !== 0n);

const latticePoint = fc.tuple(...[0, 1, 2].map(() => fc.integer({ min: -2, max: 2 })));
const face = fc.record({
  corners: fc.tuple(latticePoint, latticePoint, latticePoint),
  kind: fc.constantFrom(
    'round',
    'round',
    'round',
    'round',
    'round',
    'through',
    'through',
    'repeated',
    'two-sided',
    'any',
  ),
});

/** Most faces keep the origin inside, and many pass through it, so that every dimension occurs. */
function trianglesOf({ corners: [a, b, c], kind }) {
  const first = kind === 'through' || kind === 'two-sided' ? [0, 0, 0] : a;
  const turned = kind !== 'any' && highestSide(planesOf(soupOf([[first, b, c]])), [0, 0, 0]) > 0;
  const [p, q, r] = turned ? [first, c, b] : [first, b, c];
  if (kind === 'two-sided')
    return [
      [p, q, r],
      [q, p, r],
    ];
  return kind === 'repeated'
    ? [
        [p, q, r],
        [q, p.map((x, k) => q[k] + r[k] - x), r],
      ]
    : [[p, q, r]];
}

const placements = {
  'a lattice': (x, y, z) => [x, y, z],
  'a sheared lattice far away': (x, y, z) => [2 ** 45 + 3 * x + y, -(2 ** 40) + y - 2 * z, x + 7 * z],
  'a turned lattice, rounded': (x, y, z) => [0.6 * x - 0.8 * y + 0.1, 0.8 * x + 0.6 * y + 0.3 * z, 0.7 * z - x / 3],
  'a lattice of 1e-100': (x, y, z) => [x * 1e-100, (y + x) * 1e-100, z * 1e-100],
  'a lattice of 1e100': (x, y, z) => [x * 1e99, (y + x) * 1e99, z * 1e99],
  'a lattice of 1e-100 by 1e100': (x, y, z) => [x * 1e-100, y * 1e100, z],
  'a lattice with noise of 1e-100': (x, y, z) => [
    x * 1e90 + y * 1e-100,
    y * 1e90 + z * 1e-100,
    z * 1e90 + x * x * 1e-100,
  ],
};

function problemOf(faces, place) {
  const triangles = faces.flatMap(trianglesOf).map((corners) => corners.map((corner) => place(...corner)));
  const mesh = soupOf(triangles.filter((corners) => hasArea(planesOf(soupOf([corners]))[0])));
  const bounds = boundsOf(mapped(box([-6, -6, -6], [6, 6, 6]), place).positions);
  return { mesh, bounds, planes: planesOf(mesh) };
}

describe.each(Object.entries(placements))('planes through %s', (name, place) => {
  const faces = fc.array(face, { minLength: 1, maxLength: 9, size: 'max' });
  const numRuns = /e-?100/.test(name) ? RUNS / 8 : RUNS;

  test('the clipper finds the vertices, dimension and volume of brute force', () => {
    const seen = new Set();
    const property = fc.property(faces, (list) =>
      arena.scope(() => {
        const { mesh, bounds, planes } = problemOf(list, place);
        const want = bruteForce([...planes, ...planesOf(box(bounds.slice(0, 3), bounds.slice(3)))]);
        const polytope = intersectHalfSpaces(new HalfSpaces(mesh, bounds, arena), arena);
        const got = measurePolytope(polytope, singleThreadContext(arena));
        seen.add(want.dimension);
        expect(polytope.dimension).toBe(want.dimension);
        expect(pointsOf(got.mesh.positions)).toEqual(want.vertices);
        expect(Math.abs(got.volume - want.volume)).toBeLessThanOrEqual(1e-14 * want.volume);
        if (want.dimension === 3) expect(isClosedManifold(got.mesh)).toBe(true);
      }),
    );
    fc.assert(property, { seed: 7, numRuns });
    if (name === 'a lattice') expect([...seen].sort()).toEqual([-1, 0, 1, 2, 3]);
  });

  test('the linear program agrees with elimination, and its conflicts need no box', () => {
    const sizes = new Set();
    const anyFaces = faces.map((list) => list.map((item, i) => (i % 3 ? { ...item, kind: 'any' } : item)));
    const property = fc.property(anyFaces, (list) =>
      arena.scope(() => {
        const { mesh, bounds, planes } = problemOf(list, place);
        const conflict = findConflict(new HalfSpaces(mesh, bounds, arena), arena);
        sizes.add(conflict?.length ?? 0);
        if (conflict === null) expect(haveCommonPoint(planes)).toBe(true);
        else expect(isLeastConflict(conflict.map((i) => planes[i]))).toBe(true);
      }),
    );
    fc.assert(property, { seed: 11, numRuns });
    expect(Math.max(...sizes)).toBe(4);
  });
});

test('planes that meet only beyond the range of doubles have a common point', () => {
  // The floor z = 1e100 passes below the ceilings, which rise by 1e-300, only at x = 1e400.
  const floor = [
    [0, 0, 1e100],
    [0, 1, 1e100],
    [1e100, 0, 1e100],
  ];
  const ceiling = [
    [0, 0, 0],
    [1e100, 0, 1e-200],
    [0, 1, 0],
  ];
  const mesh = soupOf([
    floor,
    ceiling,
    [ceiling[1], ceiling[2], [0, 2, 0]],
    [
      [0, 0, 0],
      [1, 0, 0],
      [0, 0, 1],
    ],
    [
      [0, 0, 0],
      [0, 0, 1],
      [1, 0, 0],
    ],
  ]);
  expect(haveCommonPoint(planesOf(mesh))).toBe(true);
  expect(findConflict(new HalfSpaces(mesh, boundsOf(mesh.positions), arena), arena)).toBeNull();
});
