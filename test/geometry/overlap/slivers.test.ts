import { describe, expect, test } from 'vitest';
import { volumeBelow } from '../../../src/geometry/overlap/integer-cutter';
import { overlapsOf } from '../../../src/geometry/overlap/overlap-matrix';
import { boundaryWindsOnce } from '../../../src/geometry/overlap/winds-once';
import { columnSums, rowSums } from '../../../src/geometry/remap/transfer';
import { singleThreadContext } from '../../../src/geometry/runtime/context';
import { allOf, build, CUBE, prismFaces, prismOver } from '../../support/cell-meshes';
import { block, moved, shaken, turned } from './meshes';

const context = singleThreadContext();
const overlaps = (source, target, options = {}) => overlapsOf(source, target, context, options);
const total = (values) => values.reduce((sum, value) => sum + value, 0);
const STEP = 2 ** -48;
/** It keeps volumes, and rounds none of the coordinates here. */
const sheared = (x, y, z) => [x + y, x + 2 * y + z, y + 2 * z];
const slanted = (cells, shift = 0) => moved(cells, (x, y, z) => sheared(x + shift, y, z));

describe.each([false, true])('with dual: %s', (dual) => {
  // The wall between the two is a saddle, whose shadow along x has an area of 1.
  const wall = (y, z) => 1 + (y * z) / 4;
  const notched = prismOver([
    [0, 0],
    [2, 0],
    [2, 2],
    [1, 2],
    [1, 1],
    [0, 1],
  ]);
  const PAIRS = {
    warped: [
      block([2, 2, 2], (x, y, z) => [x * wall(y, z), y, z]),
      block([1, 2, 2], (x, y, z) => [wall(y, z) + x, y, z]),
    ],
    tetrahedra: [block([2, 2, 2], undefined, true), block([1, 4, 1], (x, y, z) => [x + 1, y, z], true)],
    ...(!dual && {
      concave: [block([1, 1, 1], (x, y, z) => [x, y + 1, z]), build(notched, [prismFaces(allOf(notched))]).cells],
    }),
  };

  test.each(Object.keys(PAIRS))('%s cells share a sliver of a few roundings, and nothing if they touch', (name) => {
    const [left, right] = PAIRS[name];
    const shared = (shift) => overlaps(slanted(left, shift), slanted(right), { dual }).volumes;
    expect(shared(-STEP)).toHaveLength(0);
    expect(shared(0)).toHaveLength(0);
    expect(total(shared(STEP)) / STEP).toBeCloseTo(1, 6);
  });

  // Whole multiples of 2^−12 stay exact under the maps below, so that both meshes fill the very same region.
  const snapped = (amount, seed) => {
    const shake = shaken(amount, seed);
    return (...point) => shake(...point).map((x) => Math.round(4096 * x) / 4096);
  };
  const expectSums = (source, target) => {
    const matrix = overlaps(source, target, { dual });
    const worst = (sums, volumes) => Math.max(...sums.map((sum, i) => Math.abs(sum / volumes[i] - 1)));
    expect(worst(rowSums(matrix), matrix.targetVolumes)).toBeLessThan(1e-13);
    expect(worst(columnSums(matrix, matrix.sourceVolumes.length), matrix.sourceVolumes)).toBeLessThan(1e-13);
    return matrix;
  };
  const slant = (x, y, z) => [1237 * x + 411 * y - 977 * z, 1531 * y - 619 * x + 733 * z, 857 * x - 331 * y + 1409 * z];
  const determinant =
    1237 * (1531 * 1409 + 733 * 331) + 411 * (619 * 1409 + 733 * 857) - 977 * (619 * 331 - 1531 * 857);

  test.each([8, 14, 20, 26])('slanted cells 2^%d times as wide as thick keep their digits', (bits) => {
    const thin = (cells) => moved(cells, (x, y, z) => slant(x, y, z * 2 ** -bits));
    const matrix = expectSums(thin(block([2, 2, 2], snapped(0.1, 1), true)), thin(block([3, 2, 3], snapped(0.07, 2))));
    expect(Math.abs(total(matrix.targetVolumes) / (determinant * 2 ** -bits) - 1)).toBeLessThan(1e-13);
  });

  test('a boundary layer keeps its digits among cells a million times as thick', () => {
    const heights = [0, 2 ** -20, 2 ** -10, 1];
    const layer = moved(block([3, 2, 3], snapped(0, 1)), (x, y, z) => slant(x, y, heights[Math.round(3 * z)]));
    const even = moved(block([2, 2, 2], snapped(0.1, 3), true), slant);
    expectSums(layer, even);
    expectSums(even, layer);
  });
});

test('cells with a corner in common share a sliver', () => {
  const tetrahedron = (points) => slanted(build(points, [[0, 1, 2, 3]]).cells);
  const above = tetrahedron([
    [0, 0, 0],
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ]);
  const below = (lift) =>
    tetrahedron([
      [0, 0, 0],
      [0, 1, 0],
      [1, 0, lift],
      [0, 0, -1],
    ]);
  expect(overlaps(above, below(0)).volumes).toHaveLength(0);
  expect(total(overlaps(above, below(STEP)).volumes) / (STEP / 6)).toBeCloseTo(1, 6);
});

test('a small cell that a far larger one cuts keeps its digits', () => {
  const large = moved(block([1, 1, 1], undefined, true), (...point) => turned(...point.map((x) => 1e6 * (x - 0.5))));
  const matrix = overlaps(
    large,
    block([3, 3, 3], (...point) => point.map((x) => x - 0.4)),
  );
  expect(Math.max(...rowSums(matrix).map((sum) => Math.abs(27 * sum - 1)))).toBeLessThan(1e-14);
});

test('big integers give the volume of a tetrahedron below two planes', () => {
  // x < 1/2 and y < 1/2 each take an eighth off the unit tetrahedron.
  const corners = [
    [-1n, -1n, 1n],
    [1n, -1n, 1n],
    [-1n, 1n, 1n],
    [-1n, -1n, 1n],
  ];
  expect(volumeBelow(corners, 1n << 20n)).toBe(3n << 18n);
});

describe('a mesh onto itself', () => {
  const cubes = (scale, shift) => {
    const second = CUBE.map((point) => point.map((x) => scale * x + shift));
    return build([...CUBE, ...second], [allOf(CUBE), allOf(CUBE).map((k) => k + 8)]).cells;
  };

  test.each([
    ['apart', cubes(1, 2), true, [1, 1]],
    ['crossing', cubes(1, 0.5), false, [1, 1 / 8, 1 / 8, 1]],
    ['nested', cubes(0.5, 0.25), false, [1, 1 / 8, 1 / 8, 1 / 8]],
  ])('has the overlaps of its own cells: %s', (_, cells, windsOnce, volumes) => {
    expect(boundaryWindsOnce(cells, context)).toBe(windsOnce);
    expect([...overlaps(cells, cells).volumes]).toEqual(volumes);
  });
});
