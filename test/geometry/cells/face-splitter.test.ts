import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FaceSplitter } from '../../../src/geometry/cells/face-splitter';
import { loops } from '../../support/cell-meshes';

const RUNS = { seed: 4, numRuns: 400 };

function split(points, loop = points.map((_, i) => i)) {
  const splitter = new FaceSplitter(Float64Array.from(points.flat()));
  splitter.split(loops([loop]), 0);
  const at = (k) => (k === loop.length ? [0, 1, 2].map((axis) => splitter.centre(axis)) : points[splitter.corners[k]]);
  const triangles = Array.from({ length: splitter.triangleCount }, (_, t) =>
    [...splitter.triangles.subarray(3 * t, 3 * t + 3)].map(at),
  );
  return { triangles, hasCentre: splitter.hasCentre };
}

/** The same text for the same oriented triangles, in any order and from any corner. */
const spelled = (triangles) =>
  triangles.map((t) => [0, 1, 2].map((i) => [...t.slice(i), ...t.slice(0, i)].join(' ')).sort()[0]).sort();

const areaInPlan = ([a, b, c]) => ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) / 2;

test('the triangles do not depend on numbering, first corner or side', () => {
  const coordinate = fc.oneof(
    fc.integer({ min: 0, max: 2 }),
    fc.integer({ min: 0, max: 99 }).map((n) => n / 49),
  );
  const face = fc.array(fc.tuple(coordinate, coordinate, coordinate), { minLength: 3, maxLength: 9 });
  const property = fc.property(face, fc.nat(8), fc.boolean(), (given, shift, flat) => {
    const points = flat ? given.map(([x, y]) => [x, y, 1]) : given;
    fc.pre(new Set(points.map(String)).size === points.length);
    const { triangles } = split(points);
    const rotated = points.map((_, i) => points[(i + shift) % points.length]);
    expect(spelled(split(rotated).triangles)).toEqual(spelled(triangles));
    expect(spelled(split(rotated.toReversed()).triangles)).toEqual(spelled(triangles.map((t) => t.toReversed())));
  });
  fc.assert(property, RUNS);
});

test('a warped quad is the fan about the mean of its corners', () => {
  const { triangles } = split([
    [0, 0, 0],
    [1, 0, 0],
    [1, 1, 1],
    [0, 1, 0],
  ]);
  expect(triangles.map(([apex]) => apex)).toEqual(Array(4).fill([0.5, 0.5, 0.25]));
});

test('a dart stays inside its outline while rounding explains its warp, and is otherwise a fan', () => {
  const dart = (z) =>
    split([
      [0, 0, 0],
      [4, 0, 0],
      [0.5, 0.5, z],
      [0, 4, 0],
    ]);
  expect(dart(1e-6).triangles.map(areaInPlan)).toEqual([1, 1]);
  expect(dart(0.1).hasCentre).toBe(true);
});

const HORSESHOE = [
  [0, 0],
  [5, 0],
  [5, 5],
  [4, 5],
  [4, 1],
  [1, 1],
  [1, 5],
  [0, 5],
];

test.each([
  ['level', () => 0],
  ['sloping, to within rounding', (x, y) => 0.1 * x + 0.7 * y + 1e6],
  ['warped', (x, y) => 0.01 * x * y],
])('a horseshoe that is %s stays inside its outline', (_, height) => {
  const { triangles, hasCentre } = split(HORSESHOE.map(([x, y]) => [x, y, height(x, y)]));
  expect(hasCentre).toBe(false);
  expect(triangles.reduce((sum, t) => sum + Math.abs(areaInPlan(t)), 0)).toBe(13);
});

test('a turned flat quad gets no centre, and a barely warped one does', () => {
  const turned = (z) =>
    [
      [0, 0, 0],
      [1, 0, 0],
      [1, 1, z],
      [0, 1, 0],
    ].map(([x, y, h]) => [0.6 * x - 0.8 * h + 0.1, y + 0.3 * x, 0.8 * x + 0.6 * h + 0.7]);
  expect(split(turned(0)).hasCentre).toBe(false);
  expect(split(turned(1e-13)).hasCentre).toBe(true);
});

test('hanging nodes give no triangle without area', () => {
  const outline = [
    [0, 0],
    [1, 0],
    [2, 0],
    [3, 0],
    [3, 1],
    [3, 2],
    [3, 3],
    [2, 3],
    [1, 3],
    [0, 3],
    [0, 2],
    [0, 1],
  ];
  for (const chosen of [outline, outline.filter((_, i) => i % 3 === 0 || i === 1)]) {
    const areas = split(chosen.map(([x, y]) => [x, y, 0])).triangles.map(areaInPlan);
    expect(Math.min(...areas)).toBeGreaterThan(0);
    expect(areas.reduce((sum, area) => sum + area)).toBe(9);
  }
});
