import { expect, test } from 'vitest';
import { loopOf, massesOfCells, topologyFault } from '../support/cell-checks';
import { randomSource } from '../support/degenerate-cases';
import { torus } from '../support/round-shapes';
import { run } from '../support/run-in-process';
import { box, insideOut, joined, sphere } from '../support/shapes';

/** For each cell, the outward area vectors of its faces that are no walls. */
function openVectors({ positions, faces, owner, neighbour, cellCount, faceGroups }) {
  const walls = new Set(faceGroups.flatMap(({ type, members }) => (type === 'wall' ? [...members] : [])));
  const cells = Array.from({ length: cellCount }, () => []);
  owner.forEach((cell, face) => {
    if (walls.has(face)) return;
    const loop = loopOf(faces, face).map((point) => positions.subarray(3 * point, 3 * point + 3));
    const shadow = (u, v) =>
      loop.reduce((sum, a, i) => sum + (a[v] * loop.at(i - 1)[u] - a[u] * loop.at(i - 1)[v]) / 2, 0);
    const vector = [shadow(1, 2), shadow(2, 0), shadow(0, 1)];
    cells[cell].push(vector);
    cells[neighbour[face]]?.push(vector.map((x) => -x));
  });
  return cells;
}

const sum = (values) => values.reduce((total, value) => total + value, 0);

test('a small cell goes to the neighbour with which it shares most', () => {
  const ell = [box([0, 0, 0], [2, 1, 1]), box([0, 0, 0], [1, 2, 1]), box([1, 1, 0], [1.25, 1.5, 1])];
  const { volume, box: boxes, alpha, report } = run('cut', ell, { cells: [2, 2, 1], mergeBelow: 0.2 });
  expect([[...boxes], [...volume], [...alpha]]).toEqual([
    [0, 1, 2],
    [1, 1, 1.125],
    [1, 1, 1.125],
  ]);
  expect(report.merged).toEqual({ absorbed: 1, stillSmall: 0 });
});

test('without a grid, a cell is small beside the largest on its side', () => {
  const options = { bounds: [-9, -9, -9, 9, 9, 9], plane: [1, 0, 0, -2, 1, 0, 0, -3.75], mergeBelow: 0.3 };
  const bar = box([0, 0, 0], [4, 1, 1]);
  const { volume, report } = run('cut', [bar], options);
  expect([[...volume], report.merged]).toEqual([[2, 2], { absorbed: 1, stillSmall: 0 }]);
  const both = run('cut', [bar], { ...options, keep: 'both' }).report;
  expect([both.inside.cells, both.outside.cells]).toEqual([2, 2]);
});

test('the figures and the adjacency number the cells as the mesh does, also if it lacks some', () => {
  const plane = [1, 1, 0, -1, 1, 1, 0, -3, 1, 1, 2 ** -60, -1];
  const { cells, volume, openSides, adjacency, report } = run('cut', [box([0, 0, 1], [2, 2, 2])], { plane });
  expect([report.cells, report.lostCells, cells.cellCount, openSides[0].length]).toEqual([4, 1, 3, 3]);
  for (const [cell, mass] of massesOfCells(cells).entries()) expect(volume[cell]).toBeCloseTo(mass.volume, 13);
  expect([[...adjacency.starts], adjacency.cells[0], adjacency.cells[3]]).toEqual([[0, 1, 3, 4], 1, 1]);
});

test('parts that close round a hollow make a cell with a void', () => {
  const hollow = joined(box([0, 0, 0], [8, 8, 8]), insideOut(box([1, 1, 1], [7, 7, 7])));
  const options = { cells: [2, 2, 1], bounds: [-8, -8, 0, 16, 16, 8], mergeBelow: 0.5 };
  const { report, cells } = run('cut', [hollow], options);
  expect(report).toMatchObject({ cells: 1, voids: 1, volume: 512 - 216, innerFaces: 0 });
  expect(topologyFault(cells)).toBeNull();
});

test('seeded merges leave a conforming mesh whose figures are those of its faces', () => {
  for (let seed = 0; seed < 24; seed++) {
    const random = randomSource(seed);
    const mesh = random.pick([sphere([0.1, 0, 0], 2, 4), torus(1.5, 0.5, 7)]);
    const options = {
      cells: [0, 1, 2].map(() => 1 + random.below(6)),
      bounds: [-2.13, -2.07, -1.1, 2.2, 2.31, 2.03],
      keep: random.pick(['inside', 'outside', 'both']),
      plane: random.pick([[], [], [1, 2, 3, 0.3]]),
    };
    const mergeBelow = random.pick([0.05, 0.3, 1]);
    const [before, after] = [run('cut', [mesh], options), run('cut', [mesh], { ...options, mergeBelow })];
    const { cells, report } = after;
    expect(topologyFault(cells), `seed ${seed}`).toBeNull();
    expect(new Set(cells.faces.corners).size).toBe(report.points);
    expect(cells.owner.every((cell, face) => cells.neighbour[face] < 0 || cell < cells.neighbour[face])).toBe(true);
    expect(report.patches).toEqual(before.report.patches);
    expect(report.cells + report.merged.absorbed).toBe(before.report.cells);
    expect(report.merged.absorbed).toBeLessThanOrEqual(before.alpha.filter((alpha) => alpha < mergeBelow).length);
    const open = openVectors(cells);
    const gaps = massesOfCells(cells).flatMap(({ volume, centroid }, cell) => {
      const { starts, cells: others } = after.adjacency;
      const isAlone = others.slice(starts[cell], starts[cell + 1]).every((i) => after.inside[i] !== after.inside[cell]);
      expect(after.alpha[cell] >= mergeBelow || isAlone, `seed ${seed}, cell ${cell}`).toBe(true);
      const facing = (axis, sign) => open[cell].filter((v) => sign * v[axis] > 0.99 * Math.hypot(...v));
      return [
        volume - after.volume[cell],
        ...centroid.map((x, k) => volume * (x - after.centroid[3 * cell + k])),
        ...[0, 1, 2].map((k) => sum(open[cell].map((v) => v[k])) + after.wallVector[3 * cell + k]),
        ...after.openSides.map(
          (areas, side) => areas[cell] - sum(facing(side >> 1, side & 1 ? 1 : -1).map((v) => Math.hypot(...v))),
        ),
        after.openArea[cell] - sum(open[cell].map((v) => Math.hypot(...v))),
      ];
    });
    const sides = ['inside', 'outside'].map((side) => report[side].volume - before.report[side].volume);
    expect(Math.max(...[...gaps, ...sides].map(Math.abs)), `seed ${seed}`).toBeLessThan(1e-13);
  }
});

test('a whole box has an alpha of exactly 1 beside any plane, and so is never small', () => {
  const options = { cells: [7, 7, 3], plane: [1, 1, 0, -1e-3] };
  const { alpha, report } = run('cut', [box([0, 0, 0], [0.3, 0.7, 0.9])], options);
  expect(alpha.filter((share) => share !== 1).length).toBe(6);
  expect(report.cells).toBe(150);
});
