import { describe, expect, test } from 'vitest';
import { boundarySurface } from '../../../src/geometry/cells/boundary-surface';
import { NO_CELL } from '../../../src/geometry/cells/cell-mesh';
import {
  CELL_SHAPES,
  matchesListing,
  POLYHEDRON,
  shapedCellsOf,
  turnedCells,
} from '../../../src/geometry/cells/cell-shapes';
import {
  allOf,
  blockOfCubes,
  build,
  CUBE,
  innerFaces,
  lattice,
  loops,
  prismFaces,
  prismOver,
  seeded,
  volumesOf,
} from '../../support/cell-meshes';
import { isClosed, signedVolume } from '../../support/solid-checks';

const upsideDown = (hexahedron) => [...hexahedron.slice(4), ...hexahedron.slice(0, 4)];

function shuffled(list, random) {
  return list
    .map((item) => [random(), item])
    .sort((a, b) => a[0] - b[0])
    .map(([, item]) => item);
}

/** Each face from a random corner, in a random direction and order. */
function scrambled(faces, random) {
  const scramble = (face) => {
    const shift = Math.floor(random() * face.length);
    const rotated = [...face.slice(shift), ...face.slice(0, shift)];
    return random() < 0.5 ? rotated : rotated.reverse();
  };
  return shuffled(faces.map(scramble), random);
}

/** The integral of the trilinear map's Jacobian, for which two Gauss points on each axis are exact. */
function trilinearVolume(corners) {
  let volume = 0;
  for (const unit of CUBE) {
    const at = unit.map((end) => 0.5 + (end - 0.5) / Math.sqrt(3));
    const slope = (k, along) =>
      CUBE[k].reduce((w, end, i) => w * (i === along ? 2 * end - 1 : end ? at[i] : 1 - at[i]), 1);
    const [a, b, c] = [0, 1, 2].map((along) =>
      [0, 1, 2].map((axis) => corners.reduce((sum, p, k) => sum + slope(k, along) * p[axis], 0)),
    );
    volume +=
      [0, 1, 2].reduce(
        (sum, i) => sum + a[i] * (b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3]),
        0,
      ) / 8;
  }
  return volume;
}

const SAMPLES = [
  [
    'tetrahedron',
    [
      [0, 0, 0],
      [6, 0, 0],
      [0, 1, 0],
      [0, 0, 1],
    ],
    1,
  ],
  ['pyramid', [...CUBE.slice(0, 4), [0, 0, 3]], 1],
  [
    'wedge',
    prismOver([
      [0, 0],
      [0, 1],
      [1, 0],
    ]),
    0.5,
  ],
  ['hexahedron', CUBE, 1],
  [
    'pentagonalPrism',
    prismOver([
      [0, 0],
      [2, 0],
      [2, 1],
      [1, 2],
      [0, 1],
    ]),
    3,
  ],
  [
    'hexagonalPrism',
    prismOver([
      [0, 0],
      [2, 0],
      [2, 1],
      [1, 1],
      [1, 2],
      [0, 2],
    ]),
    3,
  ],
];

describe.each(SAMPLES)('a %s', (shape, points, volume) => {
  test("in VTK's order is not turned, and keeps its listing", () => {
    const { cells, codes } = build(points, [allOf(points)]);
    expect([codes, volumesOf(cells)]).toEqual([[], [volume]]);
    const { shapes, corners } = shapedCellsOf(cells);
    expect([CELL_SHAPES[shapes[0]], [...corners.corners]]).toEqual([shape, allOf(points)]);
  });

  test('of the other handedness is turned, in its listing too', () => {
    const mirrored = points.map(([x, y, z]) => [-x, y, z]);
    const { cells, warnings } = build(mirrored, [allOf(points)]);
    expect(volumesOf(cells)).toEqual([volume]);
    expect(warnings).toEqual([
      { code: 'cells-turned', message: expect.stringMatching(/^Turned 1 cell .* some programs/) },
    ]);
    expect(build(mirrored, [[...cells.listing.corners.corners]]).codes).toEqual([]);
    expect(matchesListing(cells, cells.listing)).toBe(true);
    expect(matchesListing(turnedCells(cells), cells.listing)).toBe(false);
  });

  test('is found again among scrambled faces', () => {
    const { faces } = build(points, [allOf(points)]).cells;
    const lists = Array.from(faces.starts.subarray(1), (end, i) => [...faces.corners.subarray(faces.starts[i], end)]);
    for (let seed = 0; seed < 20; seed++) {
      const { cells, codes } = build(points, [scrambled(lists, seeded(seed))]);
      expect([codes, volumesOf(cells)]).toEqual([[], [volume]]);
      const listing = shapedCellsOf(cells);
      expect(listing.shapes[0]).toBe(shape.endsWith('Prism') ? POLYHEDRON : CELL_SHAPES.indexOf(shape));
      expect(matchesListing(cells, listing)).toBe(true);
    }
  });
});

test.each([1, 2, 3, 4, 5])(
  'warped hexahedra have their trilinear volumes, however they are listed (seed %i)',
  (seed) => {
    const random = seeded(seed);
    const { points, hexahedra } = lattice([3, 2, 4], (...p) => p.map((x) => x + 0.3 * random()));
    const order = shuffled(allOf(points), random);
    const list = shuffled(hexahedra, random);
    const relisted = list.map((cell) => {
      const corners = cell.map((point) => order.indexOf(point));
      return [corners, upsideDown(corners), scrambled(prismFaces(corners), random)][Math.floor(3 * random())];
    });
    const { cells } = build(
      order.map((point) => points[point]),
      relisted,
    );
    const expected = list.map((cell) => trilinearVolume(cell.map((point) => points[point])));
    expect(volumesOf(cells)).toEqual(expected.map((volume) => expect.closeTo(volume, 13)));
    expect(innerFaces(cells)).toBe(2 * 2 * 4 + 3 * 1 * 4 + 3 * 2 * 3);
    expect(matchesListing(cells, shapedCellsOf({ ...cells, listing: undefined }))).toBe(true);
    const { mesh } = boundarySurface(cells);
    expect(isClosed(mesh)).toBe(true);
    expect(signedVolume(mesh)).toBeCloseTo(
      expected.reduce((a, b) => a + b),
      12,
    );
  },
);

test('volumes lose no digits far from the origin, and signs hold at any scale', () => {
  const random = seeded(9);
  const { points, hexahedra } = lattice([2, 2, 2], (...p) => p.map((x) => x + Math.floor(256 * random()) / 1024));
  const mapped = (move) =>
    build(
      points.map((p) => p.map(move)),
      hexahedra,
    );
  expect(volumesOf(mapped((x) => x + 2 ** 30).cells)).toEqual(volumesOf(mapped((x) => x).cells));
  for (const scale of [1e-200, 1e200]) {
    expect(mapped((x) => x * scale).codes).toEqual([]);
    expect(mapped((x) => -x * scale).codes).toEqual(['cells-turned']);
  }
});

test('the boundary of flat faces has no new points, and none from inside', () => {
  const { mesh, polygons, pointOf } = boundarySurface(blockOfCubes([2, 2, 2]));
  expect([mesh.positions.length / 3, mesh.triangles.length / 3, polygons.starts.length - 1]).toEqual([26, 48, 24]);
  expect(pointOf.includes(-1)).toBe(false);
});

describe('unusual cells', () => {
  test.each([
    ['wedge', [0, 1, 2, 2, 4, 5, 6, 6], 5, 1 / 2],
    ['pyramid', [0, 1, 2, 3, 4, 4, 4, 4], 5, 1 / 3],
    ['tetrahedron', [0, 1, 2, 2, 4, 4, 4, 4], 4, 1 / 6],
    ['sheet', [0, 1, 2, 3, 0, 1, 2, 3], 2, 0],
    ['point', [0, 0, 0, 0, 0, 0, 0, 0], 0, 0],
  ])('a hexahedron collapsed to a %s', (_, corners, faces, volume) => {
    const { cells, codes } = build(CUBE, [corners]);
    expect([codes, cells.owner.length, innerFaces(cells), volumesOf(cells)]).toEqual([[], faces, 0, [volume]]);
    expect(isClosed(boundarySurface(cells).mesh)).toBe(true);
  });

  test('a collapsed hexahedron is the neighbour of a true wedge', () => {
    const { cells } = build(CUBE, [
      [0, 1, 2, 2, 4, 5, 6, 6],
      [0, 3, 2, 4, 7, 6],
    ]);
    expect([innerFaces(cells), volumesOf(cells)]).toEqual([1, [0.5, 0.5]]);
  });

  test.each([
    [0, 1, 2],
    [0, 2, 1],
    [1, 0, 2],
    [1, 2, 0],
    [2, 0, 1],
    [2, 1, 0],
  ])('a sheet between two cubes leaves no boundary there (order %i %i %i)', (...order) => {
    const {
      points,
      hexahedra: [low, high],
    } = lattice([1, 1, 2]);
    const list = [low, [...high.slice(0, 4), ...high.slice(0, 4)], high];
    const { cells } = build(
      points,
      order.map((i) => list[i]),
    );
    expect(volumesOf(cells)).toEqual(order.map((i) => [1, 0, 1][i]));
    expect(innerFaces(cells)).toBe(2);
  });

  test('layers that pinch out are stacked, and are neither copies nor crowded', () => {
    const {
      points,
      hexahedra: [low, high],
    } = lattice([1, 1, 2]);
    const sheet = [...high.slice(0, 4), ...high.slice(0, 4)];
    const { cells, codes } = build(points, [low, sheet, sheet, sheet, high]);
    expect([codes, innerFaces(cells), boundarySurface(cells).faceOf.length]).toEqual([[], 4, 20]);
  });

  test('one cell listed inside out is turned, and named', () => {
    const { points, hexahedra } = lattice([3, 1, 1]);
    const { cells, warnings } = build(points, hexahedra.with(1, upsideDown(hexahedra[1])));
    expect([volumesOf(cells), innerFaces(cells)]).toEqual([[1, 1, 1], 2]);
    expect(warnings[0].message).toMatch(/^Turned 1 cell .* tangled: the first is cell 1, near/);
  });

  test('a cell that is inverted in space stays negative, so that the total holds', () => {
    const { points, hexahedra } = lattice([3, 1, 1], (x, y, z) => [[0, 2, 1, 3][x], y, z]);
    const { cells, codes } = build(points, hexahedra);
    expect([codes, volumesOf(cells), innerFaces(cells)]).toEqual([[], [2, -1, 2], 2]);
  });

  test('a copy of a cell has no neighbours and takes none away', () => {
    const {
      points,
      hexahedra: [a, b],
    } = lattice([2, 1, 1]);
    const { cells, codes } = build(points, [a, prismFaces(upsideDown(a)), b]);
    expect([codes, volumesOf(cells)]).toEqual([['duplicate-cells'], [1, 1, 1]]);
    expect([...cells.neighbour.filter((cell) => cell !== NO_CELL)]).toEqual([2]);
  });

  test('of three cells at a face, two on opposite sides are neighbours', () => {
    const points = [
      [0, 0, 0],
      [6, 0, 0],
      [0, 1, 0],
      [0, 0, 1],
      [0, 0, 2],
      [0, 0, -3],
    ];
    const { cells, codes } = build(points, [
      [0, 1, 2, 3],
      [0, 1, 2, 4],
      [0, 2, 1, 5],
    ]);
    expect([codes, volumesOf(cells), innerFaces(cells)]).toEqual([['overused-faces'], [1, 2, 3], 1]);
    expect(signedVolume(boundarySurface(cells).mesh)).toBe(6);
  });

  test.each([
    ['a cavity', 1, 63],
    ['a second shell', 9, 65],
  ])('a polyhedron with %s, its faces in any direction', (_, shift, volume) => {
    const points = [...CUBE.map((p) => p.map((x) => 4 * x)), ...CUBE.map((p) => p.map((x) => x + shift))];
    const faces = [allOf(CUBE), allOf(CUBE).map((i) => i + 8)].flatMap(prismFaces);
    for (let seed = 0; seed < 20; seed++)
      expect(volumesOf(build(points, [scrambled(faces, seeded(seed))]).cells)).toEqual([volume]);
  });

  test('a polyhedron whose faces each have their own points', () => {
    const points = prismFaces(allOf(CUBE)).flatMap((face) => face.map((i) => CUBE[i]));
    const faces = [0, 4, 8, 12, 16, 20].map((i) => [i, i + 1, i + 2, i + 3]);
    expect(volumesOf(build(points, [scrambled(faces, seeded(1))]).cells)).toEqual([1]);
  });

  test('fifty thousand cells round one edge', () => {
    const count = 50_000;
    const ring = Array.from({ length: count }, (_, i) => [
      Math.cos((2 * Math.PI * i) / count),
      Math.sin((2 * Math.PI * i) / count),
      0,
    ]);
    const { cells, codes } = build(
      [[0, 0, 0], [0, 0, 1], ...ring],
      ring.map((_, i) => [0, 2 + i, 2 + ((i + 1) % count), 1]),
    );
    expect([codes, innerFaces(cells)]).toEqual([[], count]);
  });
});

test('face groups find their faces in either direction, and tell of those that no cell has', () => {
  const faces = loops([
    [4, 7, 6, 5],
    [5, 6, 7, 4],
    [0, 1, 2, 3],
    [0, 1, 6, 7],
  ]);
  const { cells, codes } = build(CUBE, [allOf(CUBE)], { faceGroups: [{ name: 'lids', type: 'wall', faces }] });
  expect(cells.faceGroups).toEqual([{ name: 'lids', type: 'wall', members: Uint32Array.of(0, 1) }]);
  expect(codes).toEqual(['unmatched-faces']);
});
