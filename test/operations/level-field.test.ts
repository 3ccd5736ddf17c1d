import { describe, expect, test } from 'vitest';
import { surfaceOfFaces } from '../../src/geometry/cells/boundary-surface';
import { dot, lengthOf, plus, unit } from '../../src/geometry/mesh/vectors';
import { exactFill } from '../geometry/level/exact-fill';
import { ballShare, fieldOf, gridOf, planesOf, shareBelow } from '../geometry/level/fields';
import { allOf, blockOfCubes, build, field, lattice, prismFaces, prismOver, seeded } from '../support/cell-meshes';
import { run } from '../support/run-in-process';

const withFields = (cells, ...cellFields) => ({ cells: { ...cells, cellFields } });
const levelOf = (cells, alpha, options) => run('level', [withFields(cells, field('alpha', alpha))], options);
const polygonsOf = ({ mesh, polygons, polygonCells }) => planesOf({ ...mesh, polygons, cells: polygonCells });

/** Each cell as a closed mesh of its own. */
function solidsOf(points, list) {
  return list.map((cell) => {
    const used = [...new Set(cell.flat())];
    const renamed = (item) => (Array.isArray(item) ? item.map(renamed) : used.indexOf(item));
    const { cells } = build(
      used.map((point) => points[point]),
      [renamed(cell)],
    );
    return surfaceOfFaces(cells, Uint32Array.from(cells.owner.keys())).mesh;
  });
}

const shareUnder = (solid, normal, offset) => run('level', [solid], { normal, offset, mesh: false }).report.fraction;
const tetrahedraOf = (h) =>
  [
    [1, 2],
    [2, 3],
    [3, 7],
    [7, 4],
    [4, 5],
    [5, 1],
  ].map(([a, b]) => [h[0], h[a], h[b], h[6]]);

/** The sheared and the sinusoidal grid are those of López and Hernández. */
function gridsOf(n) {
  const random = seeded(1);
  const wave = (x, y) => (Math.sin(2 * Math.PI * x) * Math.sin(2 * Math.PI * y)) / 20;
  const moves = {
    sheared: (x, y, z) => [x + y / 7.5, y, z],
    sinusoidal: (x, y, z) => [x + wave(x, y), y + wave(x, y), z],
    warped: (...point) => point.map((x) => x + (0.3 * random()) / n),
  };
  const grids = Object.entries(moves).map(([name, move]) => {
    const { points, hexahedra } = lattice([n, n, 3], (...point) => move(...point.map((i) => i / n)));
    return [name, points, hexahedra];
  });
  const { points, hexahedra } = lattice([3, 3, 2], (...point) => point.map((i) => i / 3));
  const layer = lattice([n, n, 1], (...point) => point.map((i) => i / n));
  return [
    ...grids,
    ['tetrahedral', points, hexahedra.flatMap(tetrahedraOf)],
    ['one-layer', layer.points, layer.hexahedra],
  ];
}

describe.each(gridsOf(5))('a %s mesh', (name, points, list) => {
  const { cells } = build(points, list);
  const solids = solidsOf(points, list);

  test('gives a flat interface back', () => {
    const normal = unit([1, -2, name === 'one-layer' ? 0 : 0.7]);
    const offset = dot(normal, [0.5, 0.5, 0.3]);
    const result = levelOf(
      cells,
      solids.map((solid) => shareUnder(solid, normal, offset)),
    );
    expect(result.report.cutCells).toBeGreaterThan(5);
    for (const plane of polygonsOf(result)) {
      expect(lengthOf(plus(plane.normal, normal, -1))).toBeLessThan(1e-8);
      expect(plane.offset).toBeCloseTo(offset, 8);
    }
  });

  test('holds any fractions', () => {
    const random = seeded(2);
    const alpha = list.map((_, cell) => [random(), 1e-7, 1 - 1e-7, 0.5, 0, 1][Math.min(cell % 9, cell % 6)]);
    const result = levelOf(cells, alpha);
    const { report, planes } = result;
    const polygons = polygonsOf(result);
    expect([...planes.cells]).toEqual([...alpha.keys()].filter((cell) => alpha[cell] % 1 > 0));
    expect(report.maxVolumeError).toBeLessThan(1e-14);
    expect(report.interfaceArea).toBeCloseTo(
      polygons.reduce((sum, { area }) => sum + area, 0),
      12,
    );
    for (let cut = 0; cut < planes.cells.length; cut += 7) {
      const [cell, normal] = [planes.cells[cut], [...planes.normals.subarray(3 * cut, 3 * cut + 3)]];
      expect(exactFill(solids[cell], normal, planes.offsets[cut]).fraction).toBeCloseTo(alpha[cell], 13);
      const polygon = polygons.find((candidate) => candidate.cell === cell);
      expect(dot(normal, polygon.point)).toBeCloseTo(planes.offsets[cut], 14);
      expect(dot(normal, polygon.normal)).toBeCloseTo(1, 9);
    }
  });
});

test.each([[[1, 1, 1]], [[100, 1, 0.01]]])(
  'planes that graze the walls are found again in cells of size %j',
  (size) => {
    const { points, hexahedra } = lattice([8, 8, 8], (...point) => point.map((i, axis) => i * size[axis]));
    const { cells } = build(points, hexahedra);
    for (const normal of [
      [1, 2, 3],
      [3, -1, 0.4],
      [-0.2, 1, 5],
    ]) {
      const alpha = fieldOf(
        gridOf([8, 8, 8], (t) => 8 * t),
        (box) => shareBelow(box, normal, dot(normal, [3.3, 4, 4])),
      );
      for (const polygon of polygonsOf(levelOf(cells, alpha))) {
        const inCubes = unit(polygon.normal.map((x, axis) => x * size[axis]));
        expect(lengthOf(plus(inCubes, unit(normal), -1))).toBeLessThan(1e-8);
      }
    }
  },
);

test('a ball has its area, and polygons without needless corners', () => {
  const alpha = fieldOf(gridOf([12, 12, 12]), (box) => ballShare(box, 0.37));
  const { report, polygons } = levelOf(blockOfCubes([12, 12, 12]), alpha);
  expect(report.interfaceArea / (4 * Math.PI * (12 * 0.37) ** 2)).toBeCloseTo(1, 1);
  expect(polygons.starts).toHaveLength(report.cutCells + 1);
  expect(Math.max(...polygons.starts.slice(1).map((end, i) => end - polygons.starts[i]))).toBe(6);
});

test('a concave cell has a polygon for each arm', () => {
  const points = prismOver([
    [0, 0],
    [3, 0],
    [3, 2],
    [2, 2],
    [2, 1],
    [1, 1],
    [1, 2],
    [0, 2],
  ]);
  const result = levelOf(build(points, [prismFaces(allOf(points))]).cells, [0.8], { normal: [0, 2, 0] });
  expect(polygonsOf(result).map(({ area, offset }) => [area, offset])).toEqual(
    [0, 1].map(() => [expect.closeTo(1, 14), expect.closeTo(1.5, 14)]),
  );
});

test('a cell with a cavity has an interface with a hole', () => {
  const { points } = lattice([3, 3, 3]);
  const cubeOf = (low, high) =>
    [low, high].flatMap((k) =>
      [
        [low, low],
        [high, low],
        [high, high],
        [low, high],
      ].map(([i, j]) => i + 4 * j + 16 * k),
    );
  const faces = [...prismFaces(cubeOf(0, 3)), ...prismFaces(cubeOf(1, 2)).map((face) => face.toReversed())];
  const result = levelOf(build(points, [faces]).cells, [0.5], { normal: [0, 0, -1] });
  expect(polygonsOf(result).reduce((sum, { area, normal }) => sum - area * normal[2], 0)).toBeCloseTo(8, 13);
});

test('cells with points of their own still find their neighbours', () => {
  const { points, hexahedra } = lattice([3, 1, 1]);
  const loose = build(
    hexahedra.flat().map((point) => points[point]),
    hexahedra.map((h, cell) => h.map((_, i) => 8 * cell + i)),
  );
  const { planes, codes } = levelOf(loose.cells, [1, 0.25, 0]);
  expect([...planes.normals, ...planes.offsets]).toEqual([1, 0, 0, 1.25].map((x) => expect.closeTo(x, 14)));
  expect(codes).toEqual([]);
});

describe('the field', () => {
  const cells = blockOfCubes([4, 1, 1]);
  const named = (...names) => names.map((name) => field(name, [1, 1, 0.5, 0]));
  const pressure = field('p', [9, 8, 7, 6]);

  test.each([
    [named('beta_x0', 'alpha_steel', 'alpha'), 'alpha', []],
    [named('k', 'alpha.water.orig', 'alpha.water'), 'alpha.water', []],
    [named('alpha.oil', 'alpha.air'), 'alpha.oil', ['several-phases']],
    [[pressure, field('zone', [0, 0, 1, 1]), ...named('__proto__')], '__proto__', []],
  ])('is found by its name or range', (fields, name, codes) => {
    const result = run('level', [withFields(cells, ...fields)]);
    expect(result.report).toMatchObject({ subject: 'field', field: name, cutCells: 1, interfaceArea: 1 });
    expect(result.codes).toEqual(codes);
  });

  test('is asked for where it is in doubt', () => {
    const input = withFields(cells, pressure, ...named('f', 'g'), field('U', Array(12).fill(0), 3));
    expect(() => run('level', [input])).toThrow('several lie within 0 to 1. Its cell fields are "p", "f", "g", "U".');
    expect(() => run('level', [input], { field: 'h' })).toThrow('no cell field "h"');
    expect(() => run('level', [input], { field: 'U' })).toThrow('has 3 components');
    expect(run('level', [input], { field: 'g' }).report.field).toBe('g');
  });

  test('gives way to a fraction, which fills the whole mesh', () => {
    const { report, codes } = levelOf(cells, [1, 1, 0.5, 0], { fraction: 0.25 });
    expect(report).toMatchObject({ subject: 'solid', offset: 0.25, volume: 1 });
    expect(codes).toEqual(['boundary-of-cells']);
  });

  test('may have traces, strays and gaps', () => {
    const { report, codes } = levelOf(cells, [1.2, 0.5, 1e-30, Number.NaN]);
    expect(report).toMatchObject({ cutCells: 1, faintCells: 1, interfaceArea: 1 });
    expect(codes).toEqual(['fractions-out-of-range', 'non-finite-values']);
    expect(levelOf(cells, [1, 0.5, 1e-30, 0], { threshold: 0 }).report.cutCells).toBe(2);
    expect(levelOf(cells, [1, 1, 0, 0]).codes).toEqual(['no-cut-cells']);
    expect(levelOf(cells, [0.5, 0.5, 0.5, 0.5]).codes).toEqual(['normals-guessed']);
  });

  test('leaves out a cell without volume', () => {
    const { points, hexahedra } = lattice([3, 1, 1], (x, y, z) => [Math.min(x, 2), y, z]);
    const { report, codes } = levelOf(build(points, hexahedra).cells, [1, 0.5, 0.5]);
    expect(report.cutCells).toBe(1);
    expect(codes).toEqual(['unsound-cells']);
  });
});
