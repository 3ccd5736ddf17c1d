import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { gridFractions } from '../../../src/geometry/fractions/grid-fractions';
import { GridLayout } from '../../../src/geometry/fractions/layout';
import { wettedCells } from '../../../src/geometry/fractions/wetted-cells';
import { singleThreadContext } from '../../../src/geometry/runtime/context';
import { box, joined, mapped, scaled, shifted, sphere } from '../../support/shapes';
import { denseFractions } from './dense';
import { expectExactFractions, solidTetrahedron } from './exact-fractions';

const context = singleThreadContext();
const RUNS = 25;

const gridOf = (...axes) => ({ planes: axes.map((planes) => Float64Array.from(planes)) });
const steps = (cells, low, high) => Array.from({ length: cells + 1 }, (_, i) => low + ((high - low) * i) / cells);
const fieldsOf = (found) => found.fields;
const movedGrid = (grid, move) => ({ planes: grid.planes.map((planes, axis) => planes.map((x) => move(x, axis))) });
const triple = (value) => fc.tuple(value, value, value);
const tetrahedra = (point) => fc.tuple(point, point, point, point).map(solidTetrahedron).filter(Boolean);
const forAll = (arbitrary, check) =>
  fc.assert(fc.property(arbitrary, check), { seed: 2, numRuns: RUNS, endOnFailure: true });

function expectExact(solids, grid, mesh = joined(...solids)) {
  const found = denseFractions(mesh, grid, true, context);
  expectExactFractions(fieldsOf(found), found, solids, grid);
  expect(denseFractions(mesh, grid, false, context).fields[0]).toEqual(found.fields[0]);
}

function largestDifference(a, b) {
  return a.reduce((largest, x, i) => Math.max(largest, Math.abs(x - b[i])), 0);
}

describe('against exact rationals', () => {
  const grid = gridOf([0, 2, 4, 6], [0, 2, 4], [0, 1, 2, 4, 5]);
  const lattice = triple(fc.constantFrom(-2, -1, 0, 1, 2, 3, 4, 5, 6));
  const nodes = triple(fc.constantFrom(-2, 0, 2, 4, 6));
  const boxes = fc
    .tuple(triple(fc.constantFrom(-2, -1, 0, 1, 2, 3, 4)), triple(fc.constantFrom(1, 2, 3, 4, 6)))
    .map(([low, size]) => box(low, [low[0] + size[0], low[1] + size[1], low[2] + size[2]]));

  test('lattice tetrahedra', () => forAll(tetrahedra(lattice), (solid) => expectExact([solid], grid)));

  test('tetrahedra on grid nodes', () => forAll(tetrahedra(nodes), (solid) => expectExact([solid], grid)));

  test('tetrahedra in general position', () => {
    const anywhere = triple(fc.integer({ min: -2000, max: 7000 }).map((x) => (x + 0.5) / 1024));
    forAll(fc.noBias(tetrahedra(anywhere)), (solid) =>
      expectExact([solid], gridOf([0, 1, 2, 4], [0, 2, 4], [1, 3, 4])),
    );
  });

  test('lattice boxes', () => forAll(boxes, (solid) => expectExact([solid], grid)));

  test('sheared lattice boxes', () =>
    forAll(boxes, (solid) => expectExact([mapped(solid, (x, y, z) => [x + y - 2, y, z - y + 2])], grid)));

  const small = gridOf([0, 2, 4], [0, 2, 4], [2, 4]);

  test.each([
    ['in tenths, which doubles miss', (x) => x / 10],
    ['far from the origin', (x, axis) => x / 10 + [5e6, -3e9, 1e12][axis]],
    ['at 1e-100', (x) => x * 1e-100],
    ['at 1e100', (x) => x * 1e100],
    ['in cells a billion times longer than wide', (x, axis) => x * [1e-9, 0.3, 1e9][axis]],
  ])('tetrahedra %s', (_, move) =>
    forAll(tetrahedra(lattice.map((point) => point.map(move))), (solid) =>
      expectExact([solid], movedGrid(small, move)),
    ),
  );

  test('tetrahedra a hair off the nodes, with faces almost in grid planes', () => {
    const hairs = triple(fc.constantFrom(0, 0, 2 ** -50, -(2 ** -50), 1e-30, -1e-30, 3e-7, -1e-11));
    const points = fc.tuple(nodes, hairs).map(([node, hair]) => node.map((x, axis) => x + hair[axis]));
    forAll(tetrahedra(points), (solid) => expectExact([solid], small));
  });

  test.each([300, 1e5, 3e38])('tetrahedra with corners at %d', (reach) => {
    const far = triple(fc.constantFrom(-1, -0.7, 0, 0.3, 1)).map((point) => point.map((x) => x * reach));
    const opposite = (point) => point.map((x) => -x);
    const solids = fc.oneof(
      fc.tuple(far, far, far, lattice),
      fc.tuple(far, far, far).map(([a, b, c]) => [a, opposite(a), b, c]),
      fc.tuple(far, lattice, lattice).map(([a, b, c]) => [a, opposite(a), b, c]),
    );
    const around = movedGrid(small, (x) => x - 2.5);
    forAll(solids.map(solidTetrahedron).filter(Boolean), (solid) => expectExact([solid], around));
  });

  test('separate sheets on both sides of a face leave it whole or empty', () => {
    const [left, right] = [box([0.1, 0.1, 2.1], [1.9, 3.3, 3.7]), box([2.1, 0.3, 2.2], [3.9, 3.1, 3.9])];
    expectExact([left, right], small);
  });

  test('solids that meet along an edge in a grid plane, with walls that look both ways', () =>
    expectExact([box([0.3, 0.1, 1], [1.1, 1.7, 2]), box([1.1, 0.1, 2], [1.9, 1.7, 3])], grid));

  test.each([0, 1, 2])('two sheets pressed into one plane count once, on axis %d', (axis) => {
    const turn = (mesh) => mapped(mesh, (...p) => [0, 1, 2].map((i) => p[(i + 5 - axis) % 3]));
    const below = box([0.25, 0.5, 1], [3, 1.5, 2]);
    const above = mapped(box([0.5, 0.25, 2], [2.5, 1, 3]), (x, y, z) => [x, y + x / 4, z]);
    expectExact([turn(below), turn(above)], gridOf([0, 2, 4], [0, 2, 4], [0, 2, 4]));
  });
});

describe('two sheets pressed into a z plane', () => {
  const mesh = joined(box([0.25, 0.5, 1], [1.5, 1.5, 2]), box([0.5, 0.25, 2], [1.75, 1, 3]));
  const grid = gridOf([0, 2], [0, 2], [0, 2, 4]);

  test('count once in the slabs on both sides', () => {
    const [below, above] = [0, 1].map((layer) => gridFractions(mesh, grid, true, context, [layer, layer + 1]));
    const area = (1.25 + 0.9375 - 0.5) / 4;
    expect(below.betas[5][below.locate(1, 1, 1)]).toBeCloseTo(area, 15);
    expect(above.betas[4][above.locate(1, 1, 2)]).toBe(below.betas[5][below.locate(1, 1, 1)]);
  });

  test('leave the centroids where they are', () => {
    const { centroids } = wettedCells(gridFractions(mesh, grid, true, context), new GridLayout(grid), context);
    expect(largestDifference(centroids, [0.875, 1, 1.5, 1.125, 0.625, 2.5])).toBeLessThan(1e-14);
  });
});

describe("Pan's formulas", () => {
  const cell = gridOf([0, 1], [0, 1], [0, 1]);

  /** The share of the unit cube where the mean of the first d coordinates is below a. */
  function shareBelow(a, d) {
    const choose = [
      [1, 1],
      [1, 2, 1],
      [1, 3, 3, 1],
    ][d - 1];
    const sum = choose.reduce((total, ways, k) => total + (-1) ** k * ways * Math.max(d * a - k, 0) ** d, 0);
    return sum / [1, 2, 6][d - 1];
  }

  /** Near the cube, the points where that mean lies between `low` and `high`. */
  const slab = (low, high, d) =>
    mapped(box([d * low, -8, -8], [d * high, 8, 8]), (s, y, z) => [s - (d > 1 ? y : 0) - (d > 2 ? z : 0), y, z]);
  const alphaOf = (mesh) => denseFractions(mesh, cell, false, context).fields[0][0];

  test.each([1, 2, 3])('a plane with %d equal components in its normal, from both sides', (d) => {
    for (const a of steps(24, 0, 1)) {
      expect(alphaOf(slab(-1, a, d))).toBeCloseTo(shareBelow(a, d), 14);
      expect(alphaOf(slab(a, 2, d))).toBeCloseTo(1 - shareBelow(a, d), 14);
    }
  });

  test('a slab that thins to nothing, and the gap between two', () => {
    for (const a of steps(20, 0, 0.549)) {
      const g = 1 - Math.max(a - 0.1, 0);
      const between = shareBelow(g, 3) - shareBelow(a, 3);
      expect(alphaOf(slab(a, g, 3))).toBeCloseTo(between, 14);
      expect(alphaOf(joined(slab(-1, a, 3), slab(g, 2, 3)))).toBeCloseTo(1 - between, 14);
    }
  });
});

describe('on larger grids', () => {
  const ball = sphere([0.125, -0.25, 0], 1, 12);
  const grid = gridOf(steps(16, -1, 1), steps(8, -1.5, 0.5), steps(32, -0.75, 1.25));
  const fields = fieldsOf(denseFractions(ball, grid, true, context));

  test('neighbours agree on their face', () => {
    [1, 16, 128].forEach((stride, axis) => {
      const hasNext = (_, cell) => Math.floor(cell / stride) % [16, 8, 32][axis] < [15, 7, 31][axis];
      const nextLow = fields[1 + 2 * axis].map((_, cell, low) => low[cell + stride]);
      expect(fields[2 + 2 * axis].filter(hasNext)).toEqual(nextLow.filter(hasNext));
    });
  });

  test.each([2 ** -330, 2 ** 330])('scaling by %d changes no bit', (factor) => {
    const far = movedGrid(grid, (x) => x * factor);
    expect(fieldsOf(denseFractions(scaled(ball, factor), far, true, context))).toEqual(fields);
  });

  test('an exact shift changes nothing', () => {
    const offset = [2 ** 30, -(2 ** 29), 2 ** 28];
    const far = shifted(ball, offset);
    const back = shifted(far, [-offset[0], -offset[1], -offset[2]]);
    const farGrid = movedGrid(grid, (x, axis) => x + offset[axis]);
    const [a, b] = [denseFractions(far, farGrid, true, context), denseFractions(back, grid, true, context)];
    expect(fieldsOf(a)).toEqual(fieldsOf(b));
  });

  test('a grid in several chunks adds up to the coarse one, whichever chunk runs first', () => {
    const fine = gridOf(steps(128, -1, 1), steps(64, -1.5, 0.5), steps(256, -0.75, 1.25));
    let chunksRun = 0;
    const backwards = {
      ...context,
      map(task, input, chunks) {
        chunksRun = chunks;
        const run = task.start(input);
        return Array.from({ length: chunks }, (_, i) => run(chunks - 1 - i)).reverse();
      },
    };
    const found = denseFractions(ball, fine, true, context);
    const [alpha, lowZ] = [found.fields[0], found.fields[5]];
    expect(largestDifference(denseFractions(ball, fine, true, backwards).fields[0], alpha)).toBe(0);
    expect(chunksRun).toBeGreaterThan(2);
    const [coarseAlpha, coarseLowZ] = [0, 1].map(() => new Float64Array(fields[0].length));
    alpha.forEach((share, cell) => {
      const [i, j, k] = [cell % 128, (cell >> 7) % 64, cell >> 13];
      const coarse = (i >> 3) + 16 * ((j >> 3) + 8 * (k >> 3));
      coarseAlpha[coarse] += share / 512;
      if (k % 8 === 0) coarseLowZ[coarse] += lowZ[cell] / 64;
    });
    expect(largestDifference(coarseAlpha, fields[0])).toBeLessThan(1e-13);
    expect(largestDifference(coarseLowZ, fields[5])).toBeLessThan(1e-13);
  });

  const rows = [1000, 100_000].flatMap((cells) => [0, 1, 2].map((axis) => [cells, axis]));

  test.each(rows)('a wedge through %d cells in a row is right in each, on axis %d', (cells, axis) => {
    const turn = (list) => [0, 1, 2].map((i) => list[(i + 3 - axis) % 3]);
    const wedge = mapped(box([0, -1, -1], [cells, 1, 2]), (x, y, z) => turn([x, y > 0 ? x / cells : y, z]));
    const found = denseFractions(wedge, gridOf(...turn([steps(cells, 0, cells), [0, 1], [0, 1]])), true, context);
    const [alpha, low] = [found.fields[0], found.fields[1 + 2 * axis]];
    expect(
      largestDifference(
        alpha,
        alpha.map((_, i) => (i + 0.5) / cells),
      ),
    ).toBeLessThan(1e-12);
    expect(
      largestDifference(
        low,
        low.map((_, i) => i / cells),
      ),
    ).toBeLessThan(1e-12);
    expect(found.cutCells).toBe(cells);
  });
});
