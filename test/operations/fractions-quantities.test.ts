/** Materials, centroids, areas and normals, against exact rationals. */
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { materialNames } from '../../src/operations/fractions-fields';
import { exactFractions, exactMoments, solidTetrahedron, toNumber } from '../geometry/fractions/exact-fractions';
import { box, mapped, scaled, shifted, sphere, tetrahedron } from '../support/shapes';
import { codesOf, cube, fieldsOf, largestDifference, run, span, sum } from './fractions-support';

const triple = (value) => fc.tuple(value, value, value);
const tetrahedra = (point) => fc.tuple(point, point, point, point).map(solidTetrahedron).filter(Boolean);
const forAll = (arbitrary, check) =>
  fc.assert(fc.property(arbitrary, check), { seed: 5, numRuns: 12, endOnFailure: true });

describe('moments', () => {
  const planes = { xPlanes: [0, 2, 3], yPlanes: [0, 2, 4], zPlanes: [1, 2] };
  const lattice = triple(fc.constantFrom(-1, 0, 1, 2, 3, 4));

  function expectExactMoments(solid, options = planes) {
    const { data } = run(solid, { ...options, moments: true, faces: false });
    const { cells, centroids, areas, normals } = data.wetted;
    const exact = exactMoments(solid, data.grid);
    expect([...cells]).toEqual(exact.flatMap(({ area }, cell) => (area > 0 ? cell : [])));
    cells.forEach((cell, n) => {
      const { centroid, area, flux } = exact[cell];
      expect(areas[n]).toBeCloseTo(area, 13);
      [cell % 2, cell >> 1, 0].forEach((slab, axis) => {
        const [low, high] = data.grid.planes[axis].subarray(slab);
        expect((centroids[3 * n + axis] - low) / (high - low)).toBeCloseTo(centroid?.[axis] ?? 0.5, 11);
        expect(normals[3 * n + axis]).toBeCloseTo(flux[axis] / area, 12);
      });
    });
  }

  test('of lattice tetrahedra', () => forAll(tetrahedra(lattice), (solid) => expectExactMoments(solid)));

  test('of tetrahedra in general position', () => {
    const anywhere = triple(fc.integer({ min: -100, max: 300 }).map((x) => (x + 0.5) / 64));
    forAll(fc.noBias(tetrahedra(anywhere)), (solid) => expectExactMoments(solid));
  });

  test('of boxes with walls in grid planes', () =>
    forAll(lattice, (low) => expectExactMoments(box(low, [low[0] + 2, low[1] + 1, low[2] + 1]))));

  test.each([1, -1])('of a corner with 1e-19 of its cell, on side %d', (side) => {
    const e = 2 ** -20;
    const corners = [
      [e + 2, -1, -1],
      [-1, e + 2, -1],
      [-1, -1, e + 2],
      [-1, -1, -1],
    ];
    const solid = solidTetrahedron(corners.map(([x, y, z]) => [2 + side * x, 2 + side * y, 1.5 + side * (z - 0.5)]));
    const { data } = run(solid, { ...planes, moments: true });
    const n = data.wetted.cells.indexOf(side > 0 ? 3 : 0);
    expect(((data.wetted.centroids[3 * n] - 2) * side) / e).toBeCloseTo(1 / 4, 6);
    expect(data.wetted.normals[3 * n] * side).toBeCloseTo(Math.sqrt(1 / 3), 14);
  });

  test.each([1e-100, 1, 1e100])('add up to those of the solid on an octree, at scale %d', (scale) => {
    const solid = scaled(tetrahedron([0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]), scale);
    const options = { bounds: span(-0.3 * scale, 1.1 * scale), cells: [2, 3, 2], refine: 2, moments: true };
    const { report, data } = run(solid, options);
    const { depth, finest, levels, coordinates } = data.octree;
    let moment = 0;
    data.alpha.forEach((alpha, leaf) => {
      const n = data.wetted.cells.indexOf(leaf);
      const [low, high] = [0, 1].map(
        (end) => finest.planes[1][(coordinates[3 * leaf + 1] + end) << (depth - levels[leaf])],
      );
      moment +=
        ((alpha * 1.4 ** 3) / 12 / 8 ** levels[leaf]) * (n < 0 ? (low + high) / 2 : data.wetted.centroids[3 * n + 1]);
    });
    expect(moment / scale).toBeCloseTo(1 / 24, 14);
    expect(report.wettedArea / scale ** 2).toBeCloseTo(1.5 + Math.sqrt(3) / 2, 13);
  });

  test('change no other value, and are saved for every cell', () => {
    const [solid, options] = [box([-1, -1, -1], [0.5, 2, 2]), { bounds: [0, 0, 0, 2, 1, 1], cells: [2, 1, 1] }];
    const ball = sphere([0, 0, 0], 1, 6);
    expect(fieldsOf(run(ball, { moments: true, cells: [5, 6, 7] }).data)).toEqual(
      fieldsOf(run(ball, { cells: [5, 6, 7] }).data),
    );
    const { file } = run(solid, { ...options, moments: true, faces: false }, { save: { name: 'a.csv' } });
    expect(
      Buffer.concat([...file])
        .toString()
        .trim()
        .split(/\r?\n/),
    ).toEqual([
      'i,j,k,alpha,centroid_x,centroid_y,centroid_z,wetted_area,normal_x,normal_y,normal_z',
      '0,0,0,0.5,0.25,0.5,0.5,1,1,0,0',
      '1,0,0,0,1.5,0.5,0.5,0,0,0,0',
    ]);
  });
});

describe('materials', () => {
  test('each is what the earlier ones leave of it', () => {
    const first = tetrahedron([0.1, 0.2, -0.3], [5.3, 0.4, 0.1], [1.2, 3.9, 0.3], [2.1, 1.1, 2.7]);
    const solids = [first, box([1, 0, 0], [4, 2, 1.5]), box([0.5, 1, 1], [6, 3, 2])];
    const { report, data } = run(solids, { materials: true, cells: [3, 2, 1], bounds: [0, 0, 0, 6, 4, 2] });
    const unions = solids.map((_, m) =>
      exactFractions(solids.slice(0, m + 1), data.grid).map(([alpha]) => toNumber(alpha)),
    );
    data.materials.forEach(({ name, alpha }, m) => {
      const exact = unions[m].map((share, cell) => share - (unions[m - 1]?.[cell] ?? 0));
      expect(largestDifference(exact, alpha)).toBeLessThan(1e-14);
      expect(report.materials[m]).toMatchObject({
        name,
        field: `alpha_part_${m}`,
        volume: expect.closeTo(8 * sum(exact), 13),
      });
    });
    expect(largestDifference(unions[2], data.alpha)).toBeLessThan(1e-14);
  });

  test.each([{ cells: [17, 19, 13] }, { cells: [4, 5, 3], refine: 2 }])(
    'sum to 1 at most in any order, and to exactly 1 in a full cell, with %j',
    (grid) => {
      const ball = sphere([0.4, 0.5, 0.6], 0.33, 6);
      const tank = mapped(cube, (x, y, z) => [x + y / 9, y, z]);
      const { report, data } = run([ball, shifted(ball, [0.1, 0.03, -0.1]), tank], { ...grid, materials: true });
      const [a, b, c] = data.materials.map(({ alpha }) => alpha);
      expect(a.filter((share, cell) => share * b[cell] * c[cell] > 0).length).toBeGreaterThan(10);
      const faults = data.alpha.filter((whole, i) =>
        [a[i] + b[i] + c[i], c[i] + b[i] + a[i], a[i] + c[i] + b[i]].some((total) =>
          whole === 1 ? total !== 1 : total > 1 || Math.abs(total - whole) > 1e-14,
        ),
      );
      expect(faults).toHaveLength(0);
      for (const { volume, solidVolume } of report.materials) expect(volume).toBeCloseTo(solidVolume, 14);
    },
  );

  test('one that is hidden by an earlier one is pointed out', () => {
    const { report } = run([scaled(cube, 2), cube], { materials: true, cells: [3, 3, 3] });
    expect(report.materials.map(({ volume }) => volume)).toEqual([expect.closeTo(8, 14), 0]);
    expect(codesOf(report)).toEqual(['empty-material']);
  });

  test('are named after their files', () => {
    const names = ['Öl tank.stl.gz', 'a.stl', 'A.obj', 'a.stl@move=0.5,0,0', 'in/b.v2.stl', 'sphere:0,0,0,0.5', '.stl'];
    expect(materialNames(names.map((name) => ({ name })))).toEqual([
      'Öl_tank',
      'a',
      'A_2',
      'a_3',
      'in_b_v2',
      'sphere',
      'material',
    ]);
  });
});
