import { describe, expect, test } from 'vitest';
import { cellVolumes } from '../../../src/geometry/cells/cell-volumes';
import { overlapsOf } from '../../../src/geometry/overlap/overlap-matrix';
import { singleThreadContext } from '../../../src/geometry/runtime/context';
import { allOf, build, CUBE, prismFaces, prismOver } from '../../support/cell-meshes';
import { block, GRANDY, moved, shaken, turned } from './meshes';

const context = singleThreadContext();
const overlaps = (source, target, options = {}) => overlapsOf(source, target, context, options);
const total = (values) => values.reduce((sum, value) => sum + value, 0);

function entriesOf({ rowStarts, columns, volumes }) {
  const entries = [];
  for (let row = 0; row + 1 < rowStarts.length; row++)
    for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) entries.push([row, columns[at], volumes[at]]);
  return entries;
}

/** The largest gap between a row's (0) or column's (1) sum and its volume, as a share of the largest volume. */
function gap(matrix, side) {
  const volumes = side === 0 ? matrix.targetVolumes : matrix.sourceVolumes;
  const left = volumes.slice();
  for (const entry of entriesOf(matrix)) left[entry[side]] -= entry[2];
  return Math.max(...left.map(Math.abs)) / Math.max(...volumes.map(Math.abs));
}

function expectPartition(matrix) {
  expect(gap(matrix, 0)).toBeLessThan(1e-13);
  expect(gap(matrix, 1)).toBeLessThan(1e-13);
}

const L_SHAPE = prismOver([
  [0, 0],
  [1, 0],
  [1, 0.3],
  [0.3, 0.3],
  [0.3, 1],
  [0, 1],
  [1, 1],
]);
const FILLING_THE_CUBE = {
  hexahedra: block([3, 4, 5]),
  tetrahedra: block([3, 2, 3], shaken(0.05, 1), true),
  warped: block([4, 3, 3], shaken(0.07, 2)),
  concave: build(L_SHAPE, [prismFaces([0, 1, 2, 3, 4, 5, 7, 8, 9, 10, 11, 12]), [3, 2, 6, 4, 10, 9, 13, 11]]).cells,
  hanging: build([...CUBE, [0.5, 0, 0]], [[[3, 2, 1, 8, 0], ...prismFaces(allOf(CUBE)).slice(1)]]).cells,
};
const TANGLED = moved(block([4, 4, 4]), shaken(0.24, 3));
const pairsOf = (meshes) => Object.keys(meshes).flatMap((a) => Object.keys(meshes).map((b) => [a, b]));

describe("Grandy's meshes", () => {
  const whole = (name) => {
    if (name !== 'cylinder')
      return block([1, 1, 1], name === 'cube' ? undefined : (x, y, z) => [x * (1 - y) * (1 - z), y * (1 - z), z]);
    const rim = Array.from({ length: 12 }, (_, i) => 2 * Math.PI * (i / 12));
    const points = prismOver(rim.map((angle) => [0.5 + Math.cos(angle) / 2, 0.5 + Math.sin(angle) / 2]));
    return build(points, [prismFaces(allOf(points))]).cells;
  };

  test.each(pairsOf(GRANDY))('%s onto %s keeps what the two regions share', (a, b) => {
    const matrix = overlaps(GRANDY[a], GRANDY[b]);
    expect(Math.abs(total(matrix.volumes) / overlaps(whole(a), whole(b)).volumes[0] - 1)).toBeLessThan(1e-13);
    if (a === 'cube' || a === b) expect(gap(matrix, 0)).toBeLessThan(1e-13);
    if (b === 'cube' || a === b) expect(gap(matrix, 1)).toBeLessThan(1e-13);
  });

  test.each(Object.keys(GRANDY))('%s shifted by 1e-8 of a cell loses only what leaves it', (name) => {
    const shift = (cells) => moved(cells, (...point) => point.map((x) => x + 2e-9));
    const expected = overlaps(whole(name), shift(whole(name))).volumes[0];
    expect(Math.abs(total(overlaps(GRANDY[name], shift(GRANDY[name])).volumes) / expected - 1)).toBeLessThan(1e-13);
  });
});

describe.each([false, true])('with dual: %s', (dual) => {
  const meshes = { ...FILLING_THE_CUBE, tangled: TANGLED };
  test.each(pairsOf(meshes))('%s onto %s divides every volume', (a, b) => {
    const matrix = overlaps(meshes[a], meshes[b], { dual });
    expectPartition(matrix);
    expect(Math.abs(total(matrix.targetVolumes) - 1)).toBeLessThan(1e-14);
  });

  const { hexahedra, tetrahedra, warped } = FILLING_THE_CUBE;
  const untangled = { ...GRANDY, hexahedra, tetrahedra, warped, regular: block([3, 3, 3], undefined, true) };
  test.each(Object.keys(untangled))('%s onto itself is diagonal, also when turned', (name) => {
    for (const cells of [untangled[name], moved(untangled[name], turned)]) {
      const matrix = overlaps(cells, cells, { dual });
      expect(entriesOf(matrix).filter(([row, column]) => row !== column)).toEqual([]);
      expectPartition(matrix);
    }
  });

  test('a range of rows has the same values', () => {
    const rows = entriesOf(overlaps(tetrahedra, warped, { dual })).filter(([row]) => row >= 7 && row < 20);
    expect(entriesOf(overlaps(tetrahedra, warped, { dual, rows: [7, 20] }))).toEqual(rows);
  });

  test.each([2 ** -300, 2 ** 300])('a scale of %d changes no digit', (scale) => {
    const scaled = (cells) => moved(cells, (...point) => point.map((x) => x * scale));
    const { volumes } = overlaps(scaled(tetrahedra), scaled(warped), { dual });
    expect(volumes.map((volume) => volume / scale ** 3)).toEqual(overlaps(tetrahedra, warped, { dual }).volumes);
  });

  test('far from the origin, no digit is lost', () => {
    const far = (cells) => moved(cells, (x, y, z) => [x + 5e5, y + 6e6, z - 1e3]);
    expectPartition(overlaps(far(tetrahedra), far(warped), { dual }));
  });
});

test('inverted cells keep their sign', () => {
  expect(Math.min(...cellVolumes(TANGLED))).toBeLessThan(0);
  expect(overlaps(TANGLED, GRANDY.cube).sourceVolumes).toEqual(cellVolumes(TANGLED));
});

test('concave cells onto themselves are diagonal', () => {
  const cells = moved(FILLING_THE_CUBE.concave, turned);
  expect([...overlaps(cells, cells).columns]).toEqual([0, 1]);
});

test('the dual volumes of a grid are the boxes about its points', () => {
  const { targetVolumes } = overlaps(GRANDY.cube, block([2, 2, 2]), { dual: true });
  expect([0, 1, 4, 13].map((point) => targetVolumes[point])).toEqual([1 / 64, 1 / 32, 1 / 16, 1 / 8]);
});

test('swapping the meshes transposes the matrix, and columns rise', () => {
  const { tetrahedra, warped } = FILLING_THE_CUBE;
  const forth = entriesOf(overlaps(tetrahedra, warped));
  const back = entriesOf(overlaps(warped, tetrahedra)).sort((a, b) => a[1] - b[1] || a[0] - b[0]);
  expect(back.map(([row, column]) => [column, row])).toEqual(forth.map(([row, column]) => [row, column]));
  expect(Math.max(...forth.map((entry, i) => Math.abs(entry[2] - back[i][2])))).toBeLessThan(1e-16);
});

test('meshes that touch along a slanted plane share nothing, and a sliver counts', () => {
  const sheared = (shift) => (x, y, z) => [7 * (x + shift) + 3 * y + 5 * z, 11 * y + z, 13 * z + x + shift];
  const left = block([4, 4, 4], sheared(0), true);
  const right = (shift) => block([2, 2, 2], (x, y, z) => sheared(shift)(x, y + 1 / 16, z + 1 / 32), true);
  expect(entriesOf(overlaps(left, right(1)))).toEqual([]);
  expect(overlaps(left, right(1 - 2 ** -48)).volumes.length).toBeGreaterThan(0);
});

test('a mesh without cells gives empty rows', () => {
  const empty = build([], []).cells;
  expect([...overlaps(empty, block([2, 1, 1])).rowStarts]).toEqual([0, 0, 0]);
  expect([...overlaps(GRANDY.cube, empty).rowStarts]).toEqual([0]);
});
