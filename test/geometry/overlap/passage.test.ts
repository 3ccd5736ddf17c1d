import { expect, test } from 'vitest';
import { boundarySurface } from '../../../src/geometry/cells/boundary-surface';
import { CellSurface } from '../../../src/geometry/overlap/cell-surface';
import { Passage } from '../../../src/geometry/overlap/passage';
import { measureCells, regionsOf } from '../../../src/geometry/overlap/regions';
import { solidSharesOf } from '../../../src/geometry/overlap/solid-shares';
import { Viewpoint } from '../../../src/geometry/overlap/viewpoint';
import { singleThreadContext } from '../../../src/geometry/runtime/context';
import { treeOf } from '../../../src/geometry/search/box-tree';
import { build, seeded } from '../../support/cell-meshes';
import { run } from '../../support/run-in-process';
import { box } from '../../support/shapes';
import { block, moved } from './meshes';

const sharesOf = (solid, cells) => solidSharesOf(solid, cells, { faces: true }, singleThreadContext());
const kindOf = (share) => (share === 0 || share === 1 ? share : 'cut');

function prism(outline, height) {
  const n = outline.length;
  const points = [0, height].flatMap((z) => outline.map(([x, y]) => [x, y, z]));
  const walls = outline.map((_, i) => [i, (i + 1) % n, n + ((i + 1) % n), n + i]);
  return build(points, [[outline.map((_, i) => n - 1 - i), outline.map((_, i) => n + i), ...walls]]).cells;
}

function tetrahedron(corners) {
  const mesh = {
    positions: Float64Array.from(corners.flat()),
    triangles: Uint32Array.of(0, 2, 1, 0, 1, 3, 1, 2, 3, 0, 3, 2),
  };
  return run('union', [mesh, mesh]).mesh;
}

const L_SHAPE = prism(
  [
    [0, 0],
    [4, 0],
    [4, 2],
    [2, 2],
    [2, 4],
    [0, 4],
  ],
  4,
);
const SADDLE = block([1, 1, 1], (x, y, z) => [4 * x, 4 * y, z * (x === y ? 4 : 2)]);
const CELLS = {
  cubes: block([2, 2, 2], (...point) => point.map((x) => 4 * x)),
  tetrahedra: block([1, 1, 1], (...point) => point.map((x) => 4 * x), true),
  'a concave cell': L_SHAPE,
  'a warped cell': SADDLE,
  'a collapsed cell': block([1, 1, 1], (x, y, z) => [4 * x * (1 - z), 4 * y, 4 * z]),
};

/** The exact verdicts on every cell and face, also where the share leaves no doubt. */
function verdictsOf(mesh, cells) {
  const { arena } = singleThreadContext();
  const triangles = Int32Array.from(mesh.triangles);
  const solid = { positions: mesh.positions, triangles, forest: treeOf(mesh.positions, triangles, arena) };
  const regions = regionsOf(cells, false, 4, arena);
  measureCells(regions, 0, cells.cellCount);
  const viewpoint = new Viewpoint(solid, 4);
  const passage = new Passage(solid, regions, viewpoint, new CellSurface(regions, 4));
  const { starts, sides } = regions.cellFaces;
  const [alpha, beta] = [[], []];
  for (let cell = 0; cell < cells.cellCount; cell++) {
    passage.enter(cell, viewpoint.enter(regions.boxes, cell));
    alpha.push(passage.cutsCell() ? 'cut' : passage.shareOfUncut());
    for (let at = starts[cell]; at < starts[cell + 1]; at++)
      beta[sides[at] >>> 1] = passage.cutsFace(at - starts[cell]);
  }
  return { alpha, beta };
}

// Among small whole numbers a part is either absent or large, so the clipper in doubles is an oracle.
test.each(Object.keys(CELLS))('signs and volumes agree on %s, for solids on the same lattice', (name) => {
  const random = seeded(7);
  const corner = () => [0, 1, 2].map(() => 2 * Math.floor(5 * random()) - 2);
  const seen = new Set();
  for (let round = 0; round < 250; round++) {
    const [a, b] = [corner(), corner()];
    const block = () =>
      box(
        a,
        a.map((x, k) => x + Math.abs(b[k]) + 1 + (round & 1)),
      );
    const solid = round % 3 ? tetrahedron([a, b, corner(), corner()]) : block();
    if (solid.triangles.length === 0) continue;
    const { alpha, beta } = sharesOf(solid, CELLS[name]);
    expect([...alpha, ...beta].filter((x) => kindOf(x) === 'cut' && Math.min(x, 1 - x) < 1e-9)).toEqual([]);
    const verdicts = verdictsOf(solid, CELLS[name]);
    expect(verdicts.alpha, `round ${round}`).toEqual([...alpha].map(kindOf));
    expect(verdicts.beta, `round ${round}`).toEqual([...beta].map((x) => kindOf(x) === 'cut'));
    for (const verdict of verdicts.alpha) seen.add(verdict);
  }
  expect(seen.has('cut') && seen.has(0)).toBe(true);
});

const ULP = 2 ** -51;

test('a solid in the notch of a concave cell cuts it only if it reaches beyond the notch', () => {
  const shares = (low) => sharesOf(box([low, 2, 1], [3, 3, 2]), L_SHAPE).alpha[0];
  expect([2 + ULP, 2, 2 - ULP].map(shares).map(kindOf)).toEqual([0, 0, 'cut']);
});

test('a warped cell is full of itself, and cut once a corner moves by the least amount', () => {
  const solid = boundarySurface(SADDLE).mesh;
  const raised = (by) => moved(SADDLE, (x, y, z) => [x, y, x === 4 && y === 4 && z > 0 ? z + by : z]);
  const own = sharesOf(solid, SADDLE);
  expect([...own.alpha, ...own.beta]).toEqual(Array(7).fill(1));
  expect(kindOf(sharesOf(solid, raised(2 * ULP)).alpha[0])).toBe('cut');
});

test('a speck far below the rounding error still cuts its cell, and the face that it lies across', () => {
  const { alpha, beta } = sharesOf(box([2 - ULP, 1, 1], [2 + ULP, 1 + ULP, 1 + ULP]), CELLS.cubes);
  expect([...alpha].map(kindOf)).toEqual(['cut', 'cut', 0, 0, 0, 0, 0, 0]);
  expect([...beta].map(kindOf).filter((kind) => kind !== 0)).toEqual(['cut']);
});

test('a flat cell is full where it lies in the solid', () => {
  const flat = moved(block([1, 1, 1]), (x, y) => [x, y, x]);
  const wedge = (shift) =>
    tetrahedron([
      [-9, -9, -9 - shift],
      [9, -9, 9 - shift],
      [0, 30, -shift],
      [0, 0, 30],
    ]);
  expect([2 ** -20, -(2 ** -20)].map((shift) => sharesOf(wedge(shift), flat).alpha[0])).toEqual([1, 0]);
});
