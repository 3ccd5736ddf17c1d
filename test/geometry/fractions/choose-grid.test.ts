import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { chooseGrid } from '../../../src/geometry/fractions/choose-grid';
import { checkGridRequest } from '../../../src/geometry/fractions/grid-request';
import { cellCounts } from '../../../src/geometry/mesh/grid';
import { UsageError } from '../../../src/geometry/runtime/problems';

const ALPHA = { fields: 1, faces: false };
const WITH_FACES = { fields: 7, faces: true };
const cube = (low, high) => [low, low, low, high, high, high];
const xPlanes = (request, solid = null) => Array.from(chooseGrid(request, solid, ALPHA).grid.planes[0]);
const refused = (code) => expect.objectContaining({ details: expect.objectContaining({ code }) });

describe('placing planes', () => {
  test('decimal grids hit the doubles that their decimals are read as', () => {
    const digits = fc.integer({ min: -1e7, max: 1e7 });
    const grids = fc.tuple(
      digits,
      fc.integer({ min: 1, max: 999 }),
      fc.integer({ min: 1, max: 30 }),
      fc.integer({ min: -100, max: 90 }),
    );
    fc.assert(
      fc.property(grids, ([start, step, cells, power]) => {
        const written = Array.from({ length: cells + 1 }, (_, i) => Number(`${start + i * step}e${power}`));
        const [bounds, spacing] = [cube(written[0], written[cells]), Number(`${step}e${power}`)];
        expect(xPlanes({ bounds, cells: [cells, 1, 1] })).toEqual(written);
        expect(xPlanes({ bounds, spacing })).toEqual(written);
        expect(chooseGrid({ bounds, cells: [cells, 1, 1] }, null, ALPHA).spacing[0]).toBe(spacing);
      }),
      { seed: 2, numRuns: 300 },
    );
  });

  test('binary grids stay binary at any scale', () => {
    for (let power = -330; power <= 330; power++) {
      const planes = [-3, -2, -1, 0, 1, 2, 3, 4, 5].map((i) => i * 2 ** power);
      expect(xPlanes({ bounds: cube(planes[0], planes[8]), cells: [8, 1, 1] })).toEqual(planes);
    }
  });

  test('the outer planes are the bounds, whatever their digits', () => {
    const ends = fc.uniqueArray(fc.double({ min: -1e100, max: 1e100, noNaN: true }), { minLength: 2, maxLength: 2 });
    fc.assert(
      fc.property(ends, (pair) => {
        const [low, high] = pair.map((x) => x + 0).sort((a, b) => a - b);
        fc.pre(high - low > 1e-200);
        expect(xPlanes({ cells: [1, 1, 1] }, cube(low, high))).toEqual([low, high]);
      }),
      { seed: 2 },
    );
  });

  test('a spacing alone takes the fewest multiples that cover the solid', () => {
    expect(xPlanes({ spacing: 0.1 }, cube(-0.1, 0.3))).toEqual([-0.1, 0, 0.1, 0.2, 0.3]);
    expect(xPlanes({ spacing: 0.1 }, cube(0.3, 0.4))).toEqual([0.3, 0.4]);
    expect(xPlanes({ spacing: 0.1 }, cube(0.15, 0.1 + 0.2))).toEqual([0.1, 0.2, 0.3, 0.4]);
    expect(xPlanes({ spacing: 5 }, cube(-2, -1))).toEqual([-5, 0]);
  });

  test('a spacing that does not divide the bounds runs past them', () => {
    expect(xPlanes({ spacing: 0.3, bounds: cube(0, 1) })).toEqual([0, 0.3, 0.6, 0.9, 1.2]);
    expect(xPlanes({ spacing: 1 / 49, bounds: cube(0, 1) })).toHaveLength(50);
  });

  test.each([8, 1 / 8, 1 + 1e-12, 1e9])(
    'a grading of %d is the last width over the first, in equal ratios',
    (ratio) => {
      const planes = xPlanes({ cells: [4, 1, 1], grading: [ratio, 1, 5], bounds: cube(0, 3) });
      const widths = planes.slice(1).map((high, i) => high - planes[i]);
      expect([planes[0], planes[4]]).toEqual([0, 3]);
      for (let i = 1; i < 4; i++) expect(widths[i] / widths[i - 1] / Math.cbrt(ratio)).toBeCloseTo(1, 13);
    },
  );

  test('listed planes replace one axis, and are halved as they were written', () => {
    const { grid, finest } = chooseGrid({ xPlanes: [0.1, 0.2, 0.7], spacing: 0.5, refine: 1 }, cube(0, 1), ALPHA);
    expect(grid.planes.map((axis) => [...axis])).toEqual([
      [0.1, 0.2, 0.7],
      [0, 0.5, 1],
      [0, 0.5, 1],
    ]);
    expect([...finest.planes[0]]).toEqual([0.1, 0.15, 0.2, 0.45, 0.7]);
  });

  test('by default cells are nearly cubic, 32 along the longest side', () => {
    expect(cellCounts(chooseGrid({}, [0, 0, 0, 2.6, 10, 0.01], WITH_FACES).grid)).toEqual([8, 32, 1]);
  });
});

describe('grids that cannot be had', () => {
  test('wrong usage', () => {
    expect(() => checkGridRequest({ cells: [1, 1, 1], spacing: 1 })).toThrow(UsageError);
    expect(() => checkGridRequest({ bounds: [0, 1, 0, 1, 1, 1] })).toThrow('y runs from 1 to 1');
  });

  test.each([
    ['grid-too-large', { cells: [1e5, 1e5, 1e5] }, cube(0, 1)],
    ['grid-too-large', { cells: [1e8, 1, 1] }, cube(0, 1)],
    ['grid-too-large', { cells: [2e4, 2e4, 1] }, cube(0, 1)],
    ['grid-too-large', { spacing: 5e-324 }, cube(-1e100, 1e100)],
    ['grid-too-large', { spacing: 5e-324, bounds: cube(0, 1e100) }, null],
    ['grid-too-fine', { cells: [100, 1, 1] }, cube(1e15, 1e15 + 1)],
    ['grid-too-large', { refine: 16 }, cube(0, 1)],
    ['too-many-pieces', { cells: [9, 9, 3], piece: '1/4' }, cube(0, 1)],
    ['grid-too-fine', { grading: [1e-30, 1, 1] }, cube(0, 1)],
    ['grid-too-fine', { cells: [1, 1, 1], refine: 8 }, cube(1e15, 1e15 + 1)],
    ['grid-too-fine', {}, cube(1, 1)],
    ['grid-too-wide', { bounds: cube(-1.5e308, 1.5e308) }, null],
  ])('%s: %j', (code, request, solid) => expect(() => chooseGrid(request, solid, ALPHA)).toThrow(refused(code)));

  test('leaving out the faces is offered where it would do', () => {
    const request = { cells: [1024, 1024, 1024] };
    expect(() => chooseGrid(request, cube(0, 1), WITH_FACES)).toThrow('--no-faces');
    expect(xPlanes(request, cube(0, 1))).toHaveLength(1025);
  });
});
