import fc from 'fast-check';
import { expect, test } from 'vitest';
import { splitPolygons } from '../../../src/geometry/mesh/split-polygon';

function split(points, place = ([x, y, z = 0]) => [x, y, z]) {
  const polygons = { starts: Uint32Array.of(0, points.length), corners: Uint32Array.from(points.keys()) };
  const { triangles, warped, tangled } = splitPolygons(Float64Array.from(points.flatMap(place)), polygons);
  const list = points.slice(2).map((_, t) => Array.from(triangles.subarray(3 * t, 3 * t + 3)));
  return { list, warped, tangled };
}

const pairs = (text) => text.split(' ').map((point) => point.split(',').map(Number));

/** Exact for the whole numbers used here. */
const area = (a, b, c) => (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);

function expectSameBoundary(count, list) {
  const balance = new Map();
  const add = (a, b) => {
    const key = Math.min(a, b) * count + Math.max(a, b);
    balance.set(key, (balance.get(key) ?? 0) + Math.sign(b - a));
  };
  for (const triangle of list) for (let i = 0; i < 3; i++) add(triangle[i], triangle[(i + 1) % 3]);
  for (let i = 0; i < count; i++) add((i + 1) % count, i);
  expect([...balance.values()].every((sum) => sum === 0)).toBe(true);
}

/** Triangles with the outline's boundary add up to its winding number, so if none is reversed, none is outside. */
function expectInside(points, place?, leastArea = 0) {
  const { list, tangled } = split(points, place);
  expectSameBoundary(points.length, list);
  expect(list.filter((triangle) => area(...triangle.map((i) => points[i])) < leastArea)).toEqual([]);
  expect(tangled).toEqual([]);
}

const rotated = (points, by) => points.map((_, i) => points[(i + by) % points.length]);

const PLACES = [
  ([x, y]) => [x, y, 0],
  ([x, y]) => [y, 5, x],
  ([x, y]) => [x + y, y - x, 3 * x + 2 * y + 1e15],
  ([x, y]) => [y * 2 ** 600, x * 2 ** 600, 0],
  ([x, y]) => [0, x * 2 ** -600, y * 2 ** -600],
  ([x, y]) => [x * 2 ** 45 + y, x * 2 ** 45 - y, 0],
];

test.each([
  ['a square', '0,0 1,0 1,1 0,1'],
  ['straight corners', '0,0 1,0 2,0 2,2 0,2 0,1'],
  ['a repeated corner', '0,0 1,0 1,0 1,1 0,1'],
  ['a warped quad', '0,0,0 1,0,0.9 1,1,0 0,1,0.9'],
  ['a line', '0,0 1,1 3,3 2,2'],
])('%s is fanned from the first corner', (_, text) => {
  const points = pairs(text);
  for (let by = 0; by < points.length; by++)
    expect(split(rotated(points, by)).list).toEqual(points.slice(2).map((_, i) => [0, i + 1, i + 2]));
});

test.each([
  ['an L with straight corners', '0,0 1,0 2,0 2,1 1,1 1,2 0,2 0,1', 1],
  ['a bridged hole', '0,0 6,0 6,6 0,6 0,0 2,2 2,4 4,4 4,2 2,2', 1],
  ['a bent bridge', '0,0 9,0 9,9 0,9 0,0 3,1 4,4 4,6 6,6 4,4 3,1', 1],
  ['a hole that touches an edge', '0,0 3,0 2,2 4,2 3,0 6,0 6,6 0,6', 0],
  ['two parts on a bent thread', '0,0 1,0 1,1 5,1 5,5 6,5 6,6 5,5 5,1 1,1', 0],
  ['spikes', '0,0 4,0 7,-1 4,0 4,4 2,2 4,4 0,4', 0],
])('%s stays inside its outline', (_, text, leastArea) => {
  const points = pairs(text);
  for (const place of PLACES) for (const by of points.keys()) expectInside(rotated(points, by), place, leastArea);
});

/** Grows an outline by gluing lattice triangles to its edges, which leaves slits and places where it touches itself. */
function grownOutline(choices) {
  const outline = pairs('0,0 1,0 0,1');
  const taken = new Set(['1,1']);
  const steps = pairs('1,0 0,1 -1,1 -1,0 0,-1 1,-1');
  for (const choice of choices) {
    const at = choice % outline.length;
    const [a, b] = [outline[at], outline[(at + 1) % outline.length]];
    const [dx, dy] = steps[(steps.findIndex(([x, y]) => x === b[0] - a[0] && y === b[1] - a[1]) + 5) % 6];
    const tip = [a[0] + dx, a[1] + dy];
    const cell = `${a[0] + b[0] + tip[0]},${a[1] + b[1] + tip[1]}`;
    if (!taken.has(cell)) outline.splice(at + 1, 0, tip);
    taken.add(cell);
  }
  return outline;
}

test('outlines that touch themselves and have straight and repeated corners stay inside', () => {
  const choices = fc.array(fc.noBias(fc.nat(9999)), { maxLength: 120, size: 'max' });
  const property = fc.property(choices, fc.nat(), fc.nat(2), fc.constantFrom(...PLACES), (list, by, style, place) => {
    const outline = grownOutline(list);
    const isStraight = (point, i) => {
      const [before, after] = [outline.at(i - 1), outline[(i + 1) % outline.length]];
      return before[0] + after[0] === 2 * point[0] && before[1] + after[1] === 2 * point[1];
    };
    const repeated = outline.flatMap((point, i) => (i % 3 === 0 ? [point, point] : [point]));
    expectInside(rotated([outline, repeated, outline.filter((p, i) => !isStraight(p, i))][style], by), place);
  });
  fc.assert(property, { seed: 4, numRuns: 1000 });
});

test('any loop keeps its edges', () => {
  const point = fc.tuple(fc.nat(4), fc.nat(4), fc.nat(1));
  const property = fc.property(fc.array(point, { minLength: 3, maxLength: 14 }), (points) =>
    expectSameBoundary(points.length, split(points).list),
  );
  fc.assert(property, { seed: 5, numRuns: 1000 });
});

test('a gear, a comb and a spiral of thousands of corners are split without flat triangles', () => {
  const steps = Array.from({ length: 5000 }, (_, i) => i);
  const polar = (radius, angle) => [Math.round(radius * Math.cos(angle)), Math.round(radius * Math.sin(angle))];
  const arm = (offset) => steps.map((i) => polar(1e4 + 100 * i + offset, i / 20));
  const gear = steps.map((i) => polar(i % 2 ? 1e6 : 9e5, (2 * Math.PI * i) / steps.length));
  const comb = [[0, -1], [4999, -1], ...steps.map((i) => [4999 - i, i % 4 < 2 ? 50 : 0])];
  for (const outline of [gear, comb, [...arm(5000), ...arm(0).reverse()]]) expectInside(outline, undefined, 1);
});

test('an outline that crosses itself is reported', () => {
  expect(split(pairs('0,0 4,0 1,3 2,3')).tangled).toEqual([0]);
  expect(split(pairs('0,0 1,0 0,1 1,1')).tangled).toEqual([0]);
  expect(split(pairs('0,0 1,1 3,3 2,2')).tangled).toEqual([]);
});

test('a face is warped only beyond the rounding of its coordinates', () => {
  const square = pairs('0,0 1,0 1,1 0,1');
  const tilted =
    (size, offset) =>
    ([x, y]) =>
      [x, y, x / 3 + y / 7].map((t) => Number((offset + size * t).toPrecision(6)));
  expect(split(square, tilted(0.1, 123.456)).warped).toEqual([]);
  for (const offset of [0, 5e6]) expect(split(square, ([x, y]) => [x + offset, y, 0.2 * x * y]).warped).toEqual([0]);
});
