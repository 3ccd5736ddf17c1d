/** Uneven grids, octrees and pieces. */
import { describe, expect, test } from 'vitest';
import { leafBounds } from '../../src/geometry/mesh/octree';
import { UsageError } from '../../src/geometry/runtime/problems';
import { expectExactFractions } from '../geometry/fractions/exact-fractions';
import { box, mapped, sphere, tetrahedron } from '../support/shapes';
import { bytesOf, codesOf, cube, fieldsOf, largestDifference, run, span, sum } from './fractions-support';

const ball = sphere([0.1, 0.05, -0.02], 0.8, 7);
const wedge = tetrahedron([0.1, 0.2, -0.3], [5.3, 0.4, 0.1], [1.2, 3.9, 0.3], [2.1, 1.1, 2.7]);

describe('uneven grids', () => {
  test('planes may be an array, a typed array or a text', () => {
    const { report, data } = run(wedge, {
      xPlanes: [0, 0.5, 4],
      yPlanes: Float64Array.of(0, 3, 3.25),
      zPlanes: '0, 1\n2.5',
    });
    expect(data.grid.planes.map((axis) => [...axis])).toEqual([
      [0, 0.5, 4],
      [0, 3, 3.25],
      [0, 1, 2.5],
    ]);
    expectExactFractions(fieldsOf(data), report, [wedge], data.grid);
    expect(report.widths).toEqual({ min: [0.5, 0.25, 1], max: [3.5, 3, 1.5] });
  });

  test('a boundary layer a million times thinner than the other cells is exact', () => {
    const { report, data } = run(wedge, { cells: [1, 2, 4], grading: [1, 0.2, 1e6], bounds: [0, 0, 0.2, 4, 3, 2] });
    expectExactFractions(fieldsOf(data), report, [wedge], data.grid);
  });

  test('listed planes beyond the bounds are no extension of them', () =>
    expect(codesOf(run(cube, { xPlanes: [-1, 0.5, 3], bounds: span(0, 1) }).report)).toEqual([]));
});

describe('an octree', () => {
  /** The leaf that each cell of the finest grid lies in. */
  function leafOfCells({ depth, levels, coordinates }, [nx, ny, nz]) {
    const leafOf = new Int32Array(nx * ny * nz).fill(-1);
    levels.forEach((level, leaf) => {
      const side = 2 ** (depth - level);
      const [i, j, k] = coordinates
        .subarray(3 * leaf)
        .slice(0, 3)
        .map((x) => x * side);
      for (let row = 0; row < side * side; row++) {
        const start = i + nx * (j + (row % side) + ny * (k + Math.floor(row / side)));
        leafOf.fill(leaf, start, start + side);
      }
    });
    return leafOf;
  }

  describe.each([
    ['a ball', ball, { bounds: span(-2, 2) }],
    ['a ball that sticks out of a graded grid', ball, { bounds: span(-0.3, 3), grading: [2, 1, 0.5] }],
    ['a box with walls in planes of several levels', box([0, -0.25, -0.5], [1.125, 2, 0.3]), { bounds: span(-2, 2) }],
  ])('round %s', (_, mesh, options) => {
    const { report, data } = run(mesh, { ...options, cells: [2, 3, 2], refine: 4 });
    const { octree } = data;
    const [xPlanes, yPlanes, zPlanes] = octree.finest.planes;
    const uniform = run(mesh, options.grading ? { xPlanes, yPlanes, zPlanes } : { ...options, cells: [32, 48, 32] });
    const leafOf = leafOfCells(octree, [32, 48, 32]);

    test('tiles the grid, with the very values of the uniform grid of its last level', () => {
      expect(leafOf.includes(-1)).toBe(false);
      expect(sum(Array.from(octree.levels, (level) => 8 ** (4 - level)))).toBe(leafOf.length);
      fieldsOf(data).forEach((values, field) => {
        expect(
          largestDifference(
            fieldsOf(uniform.data)[field],
            Float64Array.from(leafOf, (leaf) => values[leaf]),
          ),
        ).toBe(0);
      });
    });

    test('is balanced across faces, edges and corners, and no finer than that needs', () => {
      const { levels, coordinates } = octree;
      const finestNear = new Uint8Array(levels.length);
      leafOf.forEach((leaf, cell) => {
        const [i, j, k] = [cell % 32, Math.floor(cell / 32) % 48, Math.floor(cell / 1536)];
        for (let z = Math.max(k - 1, 0); z <= Math.min(k + 1, 31); z++)
          for (let y = Math.max(j - 1, 0); y <= Math.min(j + 1, 47); y++)
            for (let x = Math.max(i - 1, 0); x <= Math.min(i + 1, 31); x++)
              finestNear[leaf] = Math.max(finestNear[leaf], levels[leafOf[x + 32 * y + 1536 * z]]);
      });
      expect(finestNear.every((level, leaf) => level <= levels[leaf] + 1)).toBe(true);
      const fields = fieldsOf(data);
      const isNeeded = new Map();
      levels.forEach((level, leaf) => {
        const parent = [level, ...coordinates.subarray(3 * leaf, 3 * leaf + 3).map((x) => x >> 1)].join();
        const holdsSurface = fields.some((values) => values[leaf] !== fields[0][leaf]);
        const { leaves = 0, needed = false } = isNeeded.get(parent) ?? {};
        isNeeded.set(parent, {
          leaves: leaves + 1,
          needed: needed || !level || holdsSurface || finestNear[leaf] > level,
        });
      });
      expect([...isNeeded.values()].filter(({ leaves, needed }) => leaves === 8 && !needed)).toEqual([]);
    });

    test('reports its leaves', () => {
      const { volume, cutCells, histogram } = uniform.report;
      const fullCells = data.alpha.filter((alpha) => alpha === 1).length;
      const emptyCells = data.alpha.filter((alpha) => alpha === 0).length;
      expect(report).toMatchObject({ volume, cutCells, histogram, fullCells, emptyCells, cells: [2, 3, 2] });
      expect(sum(report.octree.leavesByLevel)).toBe(data.alpha.length);
      for (const { index, alpha, center } of report.smallestCutCells.open) {
        const bounds = leafBounds(octree, index);
        expect(data.alpha[index]).toBe(alpha);
        expect(center[2]).toBeCloseTo((bounds[2] + bounds[5]) / 2, 14);
      }
    });
  });

  test('costs what its cut cells do, though its last level has 10¹⁸ cells', () => {
    const { report } = run(sphere([0.3, 0.6, 0.5], 1e-5, 7), { bounds: span(0, 1), cells: [1, 1, 1], refine: 20 });
    expect(report.cutCells).toBeGreaterThan(1000);
    expect(report.octree.leaves).toBeLessThan(10 * report.cutCells);
    expect(report.residual).toBeLessThan(1e-14);
    expect(report.warnings).toEqual([]);
  });

  test.each([{}, { bounds: span(-0.1, 0.1) }])('is refused before it is cut if it cannot fit, with %j', (grid) =>
    expect(() => run(ball, { ...grid, refine: 12 })).toThrow(/An octree of some .* smaller --refine/),
  );
});

describe('pieces', () => {
  const tower = mapped(box([-0.4, -0.3, -3], [0.5, 0.6, 3]), (x, y, z) => [x + z / 50, y + x / 7, z]);
  const huge = tetrahedron([-3e4, -3e4, -3e4], [3e4, -3e4, 2e4], [0.1, 6e4, 1e4], [3e4, 0, -3e4]);
  const pressed = [box([-0.7, -0.6, -0.5], [0.3, 0.2, 0]), box([0.3, -0.6, 0], [0.7, 0.2, 0.5])];
  const grid = { cells: [9, 7, 12], bounds: span(-1, 1) };

  describe.each([
    ['a ball', [ball], grid],
    ['a ball without faces', [ball], { ...grid, faces: false }],
    ['a tower, whose columns are never whole', [tower], { ...grid, grading: [1, 2, 3] }],
    ['triangles of many blocks', [huge], grid],
    ['walls in the planes between them', pressed, grid],
    ['materials with moments', [ball, tower], { ...grid, materials: true, moments: true }],
    ['fitted planes', [ball], { ...grid, method: 'plane-fit' }],
  ])('of %s', (_, meshes, options) => {
    const arraysOf = (data) =>
      [
        ...fieldsOf(data),
        ...(data.materials ?? []).map(({ alpha }) => alpha),
        data.wetted?.centroids,
        data.wetted?.areas,
      ].filter(Boolean);
    const whole = run(meshes, options);

    test.each([1, 5, 12])('%d of them, joined, are the single run bit for bit', (count) => {
      const pieces = Array.from({ length: count }, (_, k) => run(meshes, { ...options, piece: `${k + 1}/${count}` }));
      arraysOf(whole.data).forEach((values, field) => {
        expect(Buffer.concat(pieces.map(({ data }) => bytesOf(arraysOf(data)[field]))).equals(bytesOf(values))).toBe(
          true,
        );
      });
      expect(whole.report.fullCells + whole.report.cutCells).toBeGreaterThan(30);
      const reports = pieces.map(({ report }) => report);
      for (const figure of ['fullCells', 'cutCells', 'emptyCells'])
        expect(sum(reports.map((report) => report[figure]))).toBe(whole.report[figure]);
      expect(sum(reports.map(({ volume }) => volume))).toBeCloseTo(whole.report.volume, 14);
      for (const report of reports) {
        expect(codesOf(report)).toEqual(codesOf(whole.report));
        if (!options.method) expect(report.residual).toBeLessThan(1e-14);
      }
    });
  });

  test('with many batches below them, and triangles that are left out of those, still have the same z faces', () => {
    const options = { cells: [40, 40, 2000], bounds: [-1, -1, -1, 1, 1, 1] };
    const cone = tetrahedron([-0.1, -0.1, -0.99], [0.1, -0.1, -0.99], [0, 0.1, -0.99], [0.013, 0.017, 3]);
    const meshes = [cone, sphere([0.6, 0.6, 0], 0.1, 5)];
    const { data } = run(meshes, { ...options, piece: '100/100' });
    expect(data.beta_z0.some((share) => share % 1 > 0)).toBe(true);
    expect(bytesOf(data.beta_z0).equals(bytesOf(run(meshes, options).data.beta_z0.subarray(-32000)))).toBe(true);
  });

  test('one of a grid of 10¹² cells has only its own', () => {
    const options = { cells: [1000, 1000, 1e6], bounds: span(0, 1), piece: '500000/1000000', faces: false };
    const { report, data } = run(box([0.25, 0.25, 0.1], [0.2705, 0.26, 0.9]), options);
    expect(report).toMatchObject({
      fullCells: 200,
      cutCells: 10,
      piece: { firstLayer: 499999, layers: 1 },
      warnings: [],
    });
    expect([...data.grid.planes[2]]).toEqual([0.499999, 0.5]);
    expect(data.alpha).toHaveLength(1e6);
  });

  test('each says so if the whole grid misses the solid', () =>
    expect(codesOf(run(cube, { bounds: span(2, 3), piece: '2/3' }).report)).toEqual(['grid-misses-solid']));
});

test.each([
  [{ piece: '0/4' }, 'K from 1 to N'],
  [{ piece: '5/4' }, 'K from 1 to N'],
  [{ piece: '2' }, 'K/N'],
  [{ piece: '1/2', refine: 1 }, '--refine cannot be given with --piece'],
  [{ spacing: 1, grading: [2, 1, 1] }, 'not with --spacing'],
  [{ xPlanes: [0] }, 'at least two'],
  [{ yPlanes: [0, 1, 1] }, '--y-planes must increase'],
  [{ zPlanes: '0,a' }, 'a list of numbers'],
  [{ zPlanes: [0, Number.NaN] }, 'a list of numbers'],
  [{ xPlanes: [0, 1], grading: [2, 1, 1] }, 'must be 1 there'],
  [{ xPlanes: [0, 1], yPlanes: [0, 1], zPlanes: [0, 1], cells: [2, 2, 2] }, 'leave out --cells'],
  [{ method: 'plane-fit', materials: true }, '--method exact'],
  [{ method: 'plane-fit', moments: true }, '--method exact'],
])('%j is wrong usage', (options, advice) => {
  expect(() => run(cube, options)).toThrow(UsageError);
  expect(() => run(cube, options)).toThrow(advice);
});
