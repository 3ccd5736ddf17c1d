/** The filtered signs against big integers, on points that are flat or a few roundings from it. */
import { expect, test } from 'vitest';
import {
  Constructions,
  NAME_SIZE,
  nameEdgeAndPlane,
  nameThreePlanes,
  RECORD_SIZE,
} from '../../../src/geometry/exact/constructions';
import { orient2d, orient3d } from '../../../src/geometry/exact/orientation';
import { PointSet } from '../../../src/geometry/exact/point-set';
import { randomSource } from '../../support/degenerate-cases';
import { integerPoints } from '../../support/solid-checks';

const SCALES = [1e-300, 1e-100, 1e-20, 1, 1e20, 1e100, 1e300];
const signOf = (x) => Number(x > 0n) - Number(x < 0n);

/** By expansion along the first row. */
function determinant([first, ...rest]) {
  const minor = (column) => determinant(rest.map((row) => row.filter((_, k) => k !== column)));
  return rest.length === 0 ? first[0] : first.reduce((sum, x, k) => sum + (k % 2 ? -x : x) * minor(k), 0n);
}

const sideOf = (points) => 0 - signOf(determinant(points.map((p) => [...p, 1n])));

test.each(SCALES)('orientations are exact at the scale %d', (scale) => {
  const random = randomSource(1);
  const seen = new Set();
  for (let round = 0; round < 600; round++) {
    const number = () => (round % 2 ? random.real() * 10 ** -random.below(4) : random.below(9) / 8);
    const [a, b, c] = [0, 1, 2].map(() => [number(), number(), number()]);
    const [s, t] = [number(), round % 3 ? number() : 0];
    const d = a.map((x, k) => x + s * (b[k] - x) + t * (c[k] - x));
    const p = Float64Array.from([a, b, c, d].flat(), (x) => x * scale);
    const { points } = integerPoints(p);
    const turn = signOf(determinant([0, 1, 3].map((v) => [points[v][0], points[v][1], 1n])));
    expect([orient3d(p, 0, 1, 2, 3), orient2d(p, 0, 1, 3, 0, 1)]).toEqual([sideOf(points), turn]);
    seen.add(sideOf(points));
  }
  expect(seen.size).toBe(3);
});

test.each(SCALES.slice(1, -1))('constructed points lie on what made them, at the scale %d', (scale) => {
  const random = randomSource(2);
  // Triangle 3 is triangle 0 under another name, so that its signs must be computed.
  const triangles = Int32Array.of(0, 1, 2, 3, 4, 5, 6, 7, 8, 1, 2, 0);
  for (let round = 0; round < 100; round++) {
    const positions = Float64Array.from({ length: 27 }, () => scale * random.real());
    const names = new Int32Array(2 * NAME_SIZE);
    nameEdgeAndPlane(names, 3, 4, 0);
    nameThreePlanes(names.subarray(NAME_SIZE), 0, 1, 2);
    const records = new Float64Array(2 * RECORD_SIZE);
    for (const index of [0, 1]) new Constructions(positions, triangles).locate(names, records, index);
    const set = new PointSet({ positions, triangles, names, records });
    expect([set.side(3, 9), set.side(1, 9), set.side(3, 10)]).toEqual([0, 0, 0]);

    // The edge's point divides it as the two ends' heights do, and its doubles are the nearest.
    const { points } = integerPoints(Float64Array.of(...positions, ...records.subarray(0, 3)));
    const [from, to] = [3, 4].map((v) => determinant([0, 1, 2, v].map((k) => [...points[k], 1n])));
    for (let axis = 0; axis < 3; axis++) {
      const exact = points[4][axis] * from - points[3][axis] * to;
      const error = points[9][axis] * (from - to) - exact;
      expect((error * error) << 106n <= exact * exact).toBe(true);
    }
  }
});
