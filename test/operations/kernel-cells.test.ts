import { describe, expect, test } from 'vitest';
import { boundarySurface } from '../../src/geometry/cells/boundary-surface';
import { allOf, build, CUBE, field, lattice, prismFaces, prismOver, seeded } from '../support/cell-meshes';
import { run } from '../support/run-in-process';

const kernels = (cells) => run('kernel', [{ cells }]);
const pairs = (numbers) => numbers.flatMap((x, i) => (i % 2 ? [] : [[x, numbers[i + 1]]]));

/** One cell for each outline, side by side. */
function prisms(...outlines) {
  const points = [];
  const list = outlines.map((outline, k) => {
    const own = prismOver(pairs(outline).map(([x, y]) => [x + 8 * k, y]));
    return prismFaces(own.map((point) => points.push(point) - 1));
  });
  return build(points, list).cells;
}

const SQUARE = [0, 0, 1, 0, 1, 1, 0, 1];
const L = [0, 0, 2, 0, 2, 1, 1, 1, 1, 2, 0, 2];
const U = [0, 0, 3, 0, 3, 2, 2, 2, 2, 1, 1, 1, 1, 2, 0, 2];
/** Its two inner walls lie in one plane and face opposite ways. */
const Z = [0, 0, 2, 0, 2, 1, 3, 1, 3, 2, 1, 2, 1, 1, 0, 1];

function shaken(seed, amount, counts, move = (point) => point) {
  const random = seeded(seed);
  const { points, hexahedra } = lattice(counts, (...point) => move(point.map((x) => x + amount * (random() - 0.5))));
  return { points, hexahedra, cells: build(points, hexahedra).cells };
}

describe('the kernels of cells', () => {
  test('are known for a cube, an L, a U and a Z, and the worst come first', () => {
    const { report, ratios, dimensions, cells } = kernels(prisms(SQUARE, L, U, Z));
    expect([...dimensions]).toEqual([3, 3, -1, 2]);
    expect([...ratios]).toEqual([1, 1 / 3, 0, 0]);
    expect(report).toMatchObject({ starShaped: false, starShapedCells: 3, flatKernelCells: 1, cells: 4, volume: 2 });
    expect(report.volumeRatio).toBe(2 / 13);
    expect(report.worstCells.map(({ cell }) => cell)).toEqual([2, 3, 1]);
    expect([...cells.cellFields.find(({ name }) => name === 'star_shaped').values]).toEqual([1, 1, 0, 1]);
  });

  test('are the whole of a tetrahedron, a pyramid and a wedge', () => {
    const base = [
      [0, 0, 0],
      [2, 0, 0],
      [2, 2, 0],
      [0, 2, 0],
    ];
    const points = [...base, [1, 1, 2], [0, 0, -1], [1, -2, 1], [2, 0, -1], [2, 2, -1]];
    const { ratios, dimensions } = kernels(
      build(points, [[0, 1, 4, 6], [0, 1, 2, 3, 4], prismFaces([5, 7, 8, 0, 1, 2])]).cells,
    );
    expect([...ratios, ...dimensions]).toEqual([1, 1, 1, 3, 3, 3]);
  });

  test.each([0.1, 0.6])('of hexahedra shaken by %f equal those of each cell as a solid', (amount) => {
    const { points, hexahedra, cells } = shaken(7, amount, [3, 2, 2]);
    const { ratios, dimensions } = kernels(cells);
    for (const [cell, corners] of hexahedra.entries()) {
      const alone = run('kernel', [boundarySurface(build(points, [corners]).cells).mesh]).report;
      expect(dimensions[cell]).toBe(alone.dimension);
      expect(ratios[cell]).toBeCloseTo(alone.volumeRatio, 13);
      expect(ratios[cell]).toBeLessThan(1);
    }
  });

  test('do not depend on the scale', () => {
    const at = (factor) => kernels(shaken(3, 0.5, [2, 2, 2], (point) => point.map((x) => x * factor)).cells).ratios;
    expect(at(2 ** -300)).toEqual(at(1));
    expect(at(2 ** 300)).toEqual(at(1));
  });

  test('fill turned boxes, whose faces are flat only up to rounding, hanging nodes included', () => {
    const [c, s] = [Math.cos(0.7), Math.sin(0.7)];
    const turn = ([x, y, z]) => [c * x - s * y, c * (s * x + c * y) - s * z, s * (s * x + c * y) + c * z];
    expect([...new Set(kernels(shaken(1, 0, [3, 3, 3], turn).cells).ratios)]).toEqual([1]);
    const points = prismOver(pairs([0, 0, 0.3, 0, 0.7, 0, 1, 0, 1, 1, 0, 1])).map(turn);
    expect(kernels(build(points, [prismFaces(allOf(points))]).cells).ratios[0]).toBeCloseTo(1, 13);
  });

  test('are whole for a collapsed cell, and empty for a flat or an open one', () => {
    const list = [[0, 1, 2, 2, 4, 5, 6, 6], [0, 1, 2, 3], prismFaces(allOf(CUBE)).slice(1)];
    const found = list.map((cell) => kernels(build(CUBE, [cell]).cells));
    expect(found.map(({ ratios }) => ratios[0])).toEqual([1, 0, 0]);
    expect(found.map(({ report }) => report.starShapedCells)).toEqual([1, 0, 0]);
    expect(found[2].codes).toContain('open-cells');
  });

  test('keep the other fields, and replace their own', () => {
    const given = { ...prisms(L), cellFields: [field('p', [5]), field('kernel_ratio', [9])] };
    const fields = kernels(given).cells.cellFields.map(({ name, values }) => `${name} ${values[0].toFixed(2)}`);
    expect(fields).toEqual(['kernel_ratio 0.33', 'star_shaped 1.00', 'kernel_dimension 3.00', 'p 5.00']);
  });
});
