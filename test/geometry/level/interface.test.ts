import fc from 'fast-check';
import { expect, test } from 'vitest';
import { interfacePolygons } from '../../../src/geometry/level/interface';
import { dot, lengthOf, plus, unit } from '../../../src/geometry/mesh/vectors';
import { ballShare, boxOf, fieldOf, gridOf, planesOf, shareBelow } from './fields';

const stretched = (t, axis) => t + 0.3 * (axis - 0.8) * t * (1 - t);

test('each polygon holds the alpha of its cell, whatever the field', () => {
  const shares = fc.oneof(
    fc.constantFrom(0, 1, 0.5, 1 / 6),
    fc.integer({ min: 1, max: 999 }).map((n) => n / 1000),
  );
  const grid = gridOf([3, 2, 4], stretched);
  fc.assert(
    fc.property(fc.array(shares, { minLength: 24, maxLength: 24 }), (alpha) => {
      const planes = planesOf(interfacePolygons(grid, alpha));
      expect(planes.map(({ cell }) => cell)).toEqual([...alpha.keys()].filter((cell) => alpha[cell] % 1 > 0));
      for (const { cell, normal, offset } of planes)
        expect(shareBelow(boxOf(grid, cell), normal, offset)).toBeCloseTo(alpha[cell], 12);
    }),
    { seed: 2, numRuns: 60 },
  );
});

test.each([
  [
    [7, 6, 5],
    [1, 2, 3],
  ],
  [
    [7, 6, 5],
    [-5, 0.3, 1],
  ],
  [
    [7, 6, 5],
    [0, 0, -1],
  ],
  [
    [9, 8, 1],
    [1, -3, 0],
  ],
])('a flat interface is found again on uneven %j cells, up to the border: %j', (counts, direction) => {
  const grid = gridOf(counts, stretched);
  const normal = unit(direction);
  const alpha = fieldOf(grid, (box) => shareBelow(box, normal, dot(normal, [0.5, 0.45, 0.5])));
  const planes = planesOf(interfacePolygons(grid, alpha));
  expect(planes.length).toBeGreaterThan(8);
  for (const plane of planes) expect(lengthOf(plus(plane.normal, normal, -1))).toBeLessThan(1e-9);
});

test('a ball has its area, and normals that improve with the grid', () => {
  const errors = [10, 20].map((n) => {
    const grid = gridOf([n, n, n]);
    const planes = planesOf(
      interfacePolygons(
        grid,
        fieldOf(grid, (box) => ballShare(box, 0.37)),
      ),
    );
    const area = planes.reduce((sum, plane) => sum + plane.area, 0);
    expect(area / (4 * Math.PI * 0.37 ** 2)).toBeCloseTo(1, 1);
    const errorOf = ({ cell, normal }) => {
      const { low, size } = boxOf(grid, cell);
      return lengthOf(plus(normal, unit(low.map((x, axis) => x + size[axis] / 2 - 0.5)), -1));
    };
    return planes.reduce((sum, plane) => sum + plane.area * errorOf(plane), 0) / area;
  });
  expect(errors[1]).toBeLessThan(0.6 * errors[0]);
  expect(errors[1]).toBeLessThan(0.04);
});

test('given normals are used, and a zero one gives way to the field', () => {
  const given = { cells: [0, 1, 2], normals: [9, 9, 9, 0, -2, 0, 0, 0, 0] };
  const planes = planesOf(interfacePolygons(gridOf([4, 1, 1]), [1, 0.75, 0.25, 0], given));
  expect(planes.map(({ normal }) => normal.map((x) => x + 0))).toEqual([
    [0, -1, 0],
    [1, 0, 0],
  ]);
});

test('a sheet thinner than a cell lies along itself', () => {
  const grid = gridOf([3, 3, 3]);
  const planes = planesOf(
    interfacePolygons(
      grid,
      fieldOf(grid, ({ low }) => (low[1] === 1 / 3 ? 0.2 : 0)),
    ),
  );
  expect(planes.map(({ normal }) => Math.abs(normal[1]))).toEqual(Array(9).fill(1));
});

test.each([2 ** -330, 2 ** 330])('the scale %d does not matter', (scale) => {
  const grid = gridOf([5, 4, 3], stretched);
  const alpha = fieldOf(grid, (box) => ballShare(box, 0.4));
  const { positions } = interfacePolygons({ planes: grid.planes.map((p) => p.map((x) => x * scale)) }, alpha);
  expect(positions.map((x) => x / scale)).toEqual(interfacePolygons(grid, alpha).positions);
});
