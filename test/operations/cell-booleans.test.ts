import { describe, expect, test } from 'vitest';
import { boundarySurface } from '../../src/geometry/cells/boundary-surface';
import { matchesListing, shapedCellsOf } from '../../src/geometry/cells/cell-shapes';
import { cellVolumes } from '../../src/geometry/cells/cell-volumes';
import {
  brickFault,
  conformityFault,
  faultsAmong,
  grazingFault,
  pointOf,
  pointsOf,
  selfContactFault,
  slantedFault,
  tetrahedraOf,
  valuesOf,
} from '../support/cell-boolean-cases';
import { loopOf, loopsOfCells, topologyFault } from '../support/cell-checks';
import {
  allOf,
  blockOfCubes,
  build,
  CUBE,
  field,
  innerFaces,
  lattice,
  loops,
  prismFaces,
  seeded,
} from '../support/cell-meshes';
import { turned } from '../support/degenerate-cases';
import { run } from '../support/run-in-process';
import { box, insideOut, joined, meshOf, shifted, sphere, tetrahedron } from '../support/shapes';

const sum = (values) => values.reduce((total, x) => total + x, 0);
const moved = (cells, by) => ({ ...cells, positions: shifted(cells, by).positions });
const spun = (mesh, axis = [1, 2, 3], angle = 0.7, centre = [0, 0, 0]) => ({
  ...mesh,
  positions: turned(mesh, axis, angle, centre).positions,
});
const sizesOf = (groups) => Object.fromEntries(groups.map(({ name, members }) => [name, members.length]));
const shapeOf = (cells) =>
  loopsOfCells(cells)
    .map((faces) =>
      faces
        .map(({ length }) => length)
        .sort()
        .join(''),
    )
    .sort();
const square = (...corners) =>
  meshOf(corners, [
    [0, 1, 2],
    [0, 2, 3],
  ]);

function blockOf(counts, move, split = (hexahedra) => hexahedra) {
  const { points, hexahedra } = lattice(counts, move);
  return build(points, split(hexahedra)).cells;
}

function warpedBlock(counts, seed) {
  const random = seeded(seed);
  return blockOf(counts, (...at) => at.map((x) => x + 0.3 * random()));
}

/** Runs it, and checks what holds for every result. */
function checked(name, inputs, options) {
  const result = run(name, inputs, options);
  const { cells, report } = result;
  expect(topologyFault(cells)).toBeNull();
  expect(report.rounding.valid).toBe(true);
  const stated = valuesOf(cells, 'volume');
  expect(Math.max(0, ...cellVolumes(cells).map((volume, cell) => Math.abs(volume - stated[cell])))).toBeLessThan(1e-12);
  if (cells.listing) expect(matchesListing(cells, cells.listing)).toBe(true);
  return result;
}

function refusalOf(...call) {
  try {
    run(...call);
  } catch (error) {
    return error.details ?? error;
  }
}

describe('two cubes of eight cells, offset by a quarter', () => {
  const first = blockOf([2, 2, 2], (...at) => at.map((x) => x / 2));
  const second = moved(first, [0.25, 0.25, 0.25]);

  test.each([
    ['intersect', {}, 27, 27 / 64],
    ['subtract', {}, 7, 37 / 64],
    ['union', { priority: 'none' }, 41, 101 / 64],
    ['union', {}, 15, 101 / 64],
    ['union', { priority: 'last' }, 15, 101 / 64],
  ])('%s %o has %i cells, also when both are turned', (name, options, cells, volume) => {
    const upright = checked(name, [first, second], options);
    expect(upright.report).toMatchObject({ cells, volume, warnings: [] });
    expect(conformityFault(upright.cells)).toBeNull();
    const slanted = checked(name, [spun(first), spun(second)], options);
    expect(slanted.report.volume).toBeCloseTo(volume, 14);
    expect(shapeOf(slanted.cells)).toEqual(shapeOf(upright.cells));
  });

  test('the mesh with the priority keeps its volumes', () => {
    const whole = (options, parent) => {
      const { cells } = run('union', [first, second], options);
      return valuesOf(cells, 'volume').filter((_, cell) => valuesOf(cells, parent)[cell] >= 0);
    };
    expect(whole({}, 'parent_1')).toEqual(Array(8).fill(1 / 8));
    expect(whole({ priority: 'last' }, 'parent_2')).toEqual(Array(8).fill(1 / 8));
  });

  test.each([2 ** -300, 2 ** 300])('at the scale %d nothing else changes', (factor) => {
    const inputs = [first, second].map((mesh) => spun(mesh));
    const scaled = inputs.map((mesh) => ({ ...mesh, positions: mesh.positions.map((x) => x * factor) }));
    const [plain, extreme] = [inputs, scaled].map((meshes) => run('union', meshes));
    expect(extreme.cells.positions.map((x) => x / factor)).toEqual(plain.cells.positions);
    expect(extreme.report.volume / factor ** 3).toBe(plain.report.volume);
  });

  test('a shift of one unit in the last place gives slivers with exact volumes', () => {
    const block = moved(first, [1, 1, 1]);
    const other = { ...block, positions: block.positions.map((x, i) => (i % 3 === 0 && x < 2 ? x + 2 ** -52 : x)) };
    const { report } = checked('intersect', [block, other]);
    expect(report).toMatchObject({ cells: 12, smallestCell: { volume: 2 ** -54 } });
  });
});

describe('identities', () => {
  const warped = warpedBlock([3, 3, 2], 1);
  const tetrahedra = spun(blockOf([2, 2, 2], undefined, tetrahedraOf), [3, 1, 2], 0.4, [0, 3, 1]);

  test.each([
    ['intersect', {}],
    ['union', {}],
    ['union', { priority: 'none' }],
  ])('%s %o of a warped mesh with itself is that mesh', (name, options) => {
    const { cells } = checked(name, [warped, warped], options);
    expect(cells.positions).toEqual(warped.positions);
    expect(cells.listing).toEqual(warped.listing);
  });

  test('a mesh less itself is empty', () => {
    expect(run('subtract', [warped, warped]).report).toMatchObject({ cells: 0, volume: 0, smallestCell: null });
  });

  test('the cells of an intersection are the overlaps of remap', () => {
    const { cells } = checked('intersect', [warped, tetrahedra]);
    const found = new Map();
    const [sources, targets] = [valuesOf(cells, 'parent_1'), valuesOf(cells, 'parent_2')];
    valuesOf(cells, 'volume').forEach((volume, cell) => {
      const key = `${sources[cell]} ${targets[cell]}`;
      found.set(key, (found.get(key) ?? 0) + volume);
    });
    const { rowStarts, columns, volumes } = run('remap', [warped, tetrahedra]).matrix;
    expect(found.size).toBe(columns.length);
    for (let target = 0; target < tetrahedra.cellCount; target++)
      for (let at = rowStarts[target]; at < rowStarts[target + 1]; at++)
        expect(found.get(`${columns[at]} ${target}`)).toBeCloseTo(volumes[at], 13);
  });

  test.each([
    ['a mesh', tetrahedra],
    ['a solid', sphere([1, 1.5, 2], 1.3, 6)],
  ])('what is in %s and what is not add up to each parent', (_, other) => {
    const totals = new Float64Array(warped.cellCount);
    for (const name of ['intersect', 'subtract']) {
      const { cells } = checked(name, [warped, other]);
      const parents = valuesOf(cells, 'parent_1');
      for (const [cell, volume] of valuesOf(cells, 'volume').entries()) totals[parents[cell]] += volume;
    }
    for (const [cell, volume] of cellVolumes(warped).entries()) expect(totals[cell]).toBeCloseTo(volume, 13);
  });

  test.each(['first', 'last', 'none'])(
    'a union with the priority %s has the boundary of the solids’ union',
    (priority) => {
      const { report } = checked('union', [warped, tetrahedra], { priority });
      const solid = run(
        'union',
        [warped, tetrahedra].map((cells) => boundarySurface(cells).mesh),
      ).report;
      expect(report.volume).toBeCloseTo(solid.volume, 12);
      expect(report.area).toBeCloseTo(solid.area, 12);
    },
  );

  test('bricks on a lattice agree with a flood fill', () => {
    expect(faultsAmong(brickFault, 0, 60)).toEqual([]);
  });

  test('slanted and warped cells on a lattice agree with the Booleans of their boundaries', () => {
    expect(faultsAmong(slantedFault, 0, 40)).toEqual([]);
  });
});

describe('shapes of cells', () => {
  const cornersOf = (mesh, cell) => loopOf(mesh.listing.corners, cell).map((point) => pointOf(mesh, point));

  test('cells away from the cut keep their corners, and those inside the solid go', () => {
    const block = warpedBlock([7, 5, 5], 2);
    const { cells, report } = checked('subtract', [block, box([-1, 0.6, 0.6], [3.6, 4.6, 4.6])]);
    const beyond = [...valuesOf(cells, 'parent_1').entries()].filter(([, parent]) => parent % 7 > 3);
    expect(report).toMatchObject({ cells: 175 - 27, untouchedCells: 75 });
    expect(beyond.map(([cell]) => cornersOf(cells, cell))).toEqual(
      beyond.map(([, parent]) => cornersOf(block, parent)),
    );
  });

  test('so they do if rounding needs mending', () => {
    const block = warpedBlock([4, 1, 1], 4);
    const codes = Array.from({ length: 12 }, (_, i) => {
      const [a, b] = [0, 5].map((point) => pointOf(block, point));
      const nearEdge = (share) => a.map((x, k) => x + share * (b[k] - x));
      const solid = tetrahedron(nearEdge(0.1 + i / 50), nearEdge(0.9 - i / 70), [-1, 0.5, 2], [1, 0.3, -2]);
      const { cells, codes } = checked('subtract', [block, solid]);
      expect(cornersOf(cells, cells.cellCount - 1)).toEqual(cornersOf(block, 3));
      return codes;
    });
    expect(codes.flat()).toContain('rounding-mended');
  });

  test('warped cells keep their volumes where a solid grazes their edges', () => {
    expect(faultsAmong(grazingFault, 0, 15)).toEqual([]);
  });

  test('a box across a grid leaves hexahedra', () => {
    const { cells } = checked('intersect', [blockOfCubes([3, 3, 3]), box([0.5, 0.5, 0.5], [2.5, 2.5, 2.5])]);
    expect(shapeOf(cells)).toEqual(Array(27).fill('444444'));
    expect(new Set(shapedCellsOf(cells).shapes).size).toBe(1);
  });

  test('a body within one cell is a void, and a rod through a face leaves a hole', () => {
    const block = blockOfCubes([2, 1, 1]);
    const inner = box([0.25, 0.25, 0.25], [0.75, 0.75, 0.75]);
    expect(checked('subtract', [block, inner]).report).toMatchObject({
      cells: 2,
      volume: 1.875,
      voids: 1,
      untouchedCells: 1,
    });
    expect(checked('intersect', [block, inner]).report).toMatchObject({ cells: 1, volume: 0.125, voids: 0 });
    const rod = box([0.5, 0.25, 0.25], [1.5, 0.75, 0.75]);
    for (const place of [(mesh) => mesh, spun])
      expect(checked('subtract', [place(block), place(rod)]).report).toMatchObject({ cells: 2, voids: 0 });
    expect(run('subtract', [block, rod]).report.openedFaces).toBe(1);
  });

  test('a mesh within one cell of another keeps its cells', () => {
    const small = blockOf([3, 3, 3], (...at) => at.map((x) => 1.125 + x / 4));
    const { report } = checked('union', [small, blockOfCubes([3, 3, 3])]);
    expect(report).toMatchObject({ cells: 54, volume: 27, area: 54, voids: 1, untouchedCells: 53 });
    expect(checked('intersect', [blockOfCubes([3, 3, 3]), small]).cells.listing).toEqual(small.listing);
  });

  test('meshes that only touch are joined, and have nothing in common', () => {
    const inputs = [blockOfCubes([2, 2, 2]), moved(blockOfCubes([1, 1, 1]), [2, 0.5, 0.5])];
    const { cells, report } = checked('union', inputs);
    expect(report).toMatchObject({ cells: 9, area: 28 });
    expect(sizesOf(cells.faceGroups)).toEqual({ interface: 4 });
    expect(conformityFault(cells)).toBeNull();
    expect(run('intersect', inputs).report.cells).toBe(0);
    expect(report.warnings).toEqual([]);
    expect(run('union', [inputs[0], moved(inputs[1], [1e-9, 0, 0])]).codes).toContain('not-joined');
  });

  test('a solid less a mesh is one cell', () => {
    expect(checked('subtract', [box([1, 1, 1], [3, 3, 3]), blockOfCubes([2, 2, 2])]).report).toMatchObject({
      cells: 1,
      volume: 7,
    });
  });
});

describe('meshes that meet themselves', () => {
  function sideBySide(left, right) {
    const cubes = [
      ...left.hexahedra,
      ...right.hexahedra.map((cube) => cube.map((point) => point + left.points.length)),
    ];
    return build([...left.points, ...right.points], cubes).cells;
  }
  const left = lattice([1, 4, 1]);
  const drill = spun(box([0.25, 0.25, -1], [1.75, 0.75, 2]), [0, 0, 1], 0.1);

  test.each([
    ['a baffle', lattice([1, 4, 1], (x, y, z) => [x + 1, y, z])],
    ['hanging nodes', lattice([1, 8, 2], (x, y, z) => [x + 1, y / 2, z / 2])],
    ['an overlap', lattice([1, 4, 1], (x, y, z) => [x + 0.5, y + 0.125, z + 0.125])],
  ])('with %s, each side is cut as if it were alone', (name, right) => {
    const { cells, codes } = checked('subtract', [sideBySide(left, right), drill]);
    const alone = [left, right].map(
      ({ points, hexahedra }) => run('subtract', [build(points, hexahedra).cells, drill]).cells,
    );
    expect(shapeOf(cells)).toEqual(alone.flatMap(shapeOf).sort());
    expect(innerFaces(cells)).toBe(sum(alone.map(innerFaces)));
    expect(cells.positions.length).toBe(sum(alone.map(({ positions }) => positions.length)));
    expect(codes).toEqual(name === 'an overlap' ? ['cells-overlap'] : []);
  });

  test('on a lattice, every cell closes and keeps what it would keep alone', () => {
    expect([...faultsAmong(selfContactFault, 0, 25), ...faultsAmong(selfContactFault, 1321, 1)]).toEqual([]);
  });
});

describe('embedding', () => {
  const block = blockOfCubes([3, 2, 2]);

  test('an open surface through the mesh becomes a zone of faces', () => {
    const sheet = square([0.25, -1, -1], [0.25, 3, -1], [1.25, 3, 3], [1.25, -1, 3]);
    const { cells, report } = checked('union', [block, sheet], { embed: true });
    expect(report).toMatchObject({ cells: 16, volume: 12, area: 32, warnings: [] });
    expect(report.embeddedArea).toBeCloseTo(Math.sqrt(17), 14);
    expect(sizesOf(cells.faceGroups)).toEqual({ input_2: 4 });
    expect(conformityFault(cells)).toBeNull();
  });

  test('a surface along faces names them, and one that ends in a cell is continued through it', () => {
    const upright = (x, top) => square([x, -1, -1], [x, 3, -1], [x, 3, top], [x, -1, top]);
    const flush = checked('union', [block, upright(1, 1.5)], { embed: true });
    expect(flush.report).toMatchObject({ cells: 12, embeddedArea: 3, warnings: [] });
    const ending = checked('union', [block, upright(0.5, 1.5)], { embed: true });
    expect(ending.report).toMatchObject({ cells: 16, embeddedArea: 3, warnings: [] });
    expect(sizesOf(ending.cells.faceGroups)).toEqual({ input_2: 4 });
    expect(run('union', [block, upright(9, 3)], { embed: true }).codes).toEqual(['nothing-embedded']);
  });

  test('a closed surface gives a zone of cells, and adds none unless it is united', () => {
    const inputs = [blockOfCubes([5, 5, 5]), box([0.5, 0.5, 0.5], [4.5, 4.5, 6])];
    const { cells, report } = checked('union', inputs, { embed: true });
    const [zone] = cells.cellGroups;
    expect(report.volume).toBe(125);
    expect(sum([...zone.members].map((cell) => valuesOf(cells, 'volume')[cell]))).toBe(72);
    expect(checked('union', inputs).report).toMatchObject({ cells: 126, volume: 141 });
  });

  test.each([
    ['within one cell', 0.3],
    ['across several', 1.7],
  ])('a slanted disc %s is embedded whole, and divides only the cells that it meets', (_, radius) => {
    const warped = warpedBlock([5, 5, 3], 5);
    const rim = Array.from({ length: 9 }, (_, i) => [Math.cos(0.7 * i), Math.sin(0.7 * i)].map((x) => radius * x));
    const points = rim.map(([x, y]) => [2.6 + x, 2.6 + y, 1.6 + 0.3 * x + 0.1 * y]);
    const disc = meshOf(
      points,
      points.slice(2).map((_, i) => [0, i + 1, i + 2]),
    );
    const { cells, report } = checked('union', [warped, disc], { embed: true });
    const traced = run('trace', [warped, disc]);
    expect(report.embeddedArea).toBeCloseTo(traced.report.area, 13);
    const parents = valuesOf(cells, 'parent_1');
    const divided = new Set(parents.filter((parent, cell) => parent === parents[cell - 1]));
    expect([...divided]).toEqual([...traced.area.keys()].filter((cell) => traced.area[cell] > 0));
  });

  test('a surface that leaves a cell in one piece says how much is left out', () => {
    const ring = run('subtract', [blockOfCubes([1, 1, 1]), box([0.25, 0.25, -1], [0.75, 0.75, 2])]).cells;
    const across = box([0.5, 0.5, -1], [0.5, 2, 2]);
    const { report } = checked('union', [ring, across], { embed: true });
    expect(report).toMatchObject({ cells: 1, embeddedArea: 0 });
    expect(report.warnings).toMatchObject([
      { code: 'not-embedded', message: expect.stringContaining('area of 0.25 ') },
    ]);
  });

  test('faces that lie back to back are embedded once', () => {
    const sheet = square([0.5, -1, -1], [0.5, 3, -1], [0.5, 3, 3], [0.5, -1, 3]);
    const glued = joined(box([-1, -1, -1], [0.5, 3, 3]), box([0.5, -1, -1], [4, 3, 3]));
    for (const surface of [joined(sheet, insideOut(sheet)), glued])
      expect(checked('union', [block, surface], { embed: true }).report).toMatchObject({ cells: 16, embeddedArea: 4 });
  });

  test('surfaces may cross', () => {
    const cross = joined(
      square([0.5, -1, -1], [0.5, 3, -1], [0.5, 3, 3], [0.5, -1, 3]),
      square([-1, 0.5, -1], [4, 0.5, -1], [4, 0.5, 3], [-1, 0.5, 3]),
    );
    expect(checked('union', [block, cross], { embed: true }).report).toMatchObject({ cells: 24, embeddedArea: 10 });
  });
});

describe('fields and groups', () => {
  const linear = ([x, y, z]) => 1 + 2 * x - 3 * y + 5 * z;
  const withFields = (cells, base) => ({
    ...cells,
    cellFields: [
      field(
        'p',
        Array.from({ length: cells.cellCount }, (_, cell) => base + cell),
      ),
    ],
    pointFields: [field('T', pointsOf(cells).map(linear))],
  });
  const first = withFields(warpedBlock([2, 2, 2], 3), 100);
  const second = withFields(spun(blockOfCubes([2, 2, 2]), [1, 1, 0], 0.5, [2, 0, 0]), 200);

  test('a union has one field of each name, and a linear point field stays linear', () => {
    const { cells, codes } = checked('union', [first, second]);
    const [ones, twos] = [valuesOf(cells, 'parent_1'), valuesOf(cells, 'parent_2')];
    expect(codes).toEqual([]);
    expect(valuesOf(cells, 'p')).toEqual(ones.map((parent, cell) => (parent >= 0 ? 100 + parent : 200 + twos[cell])));
    for (const [point, at] of pointsOf(cells).entries())
      expect(cells.pointFields[0].values[point]).toBeCloseTo(linear(at), 11);
  });

  test('an intersection has the fields of both', () => {
    const { cells } = checked('intersect', [first, second]);
    expect(cells.cellFields.map(({ name }) => name)).toEqual(['p', 'p_2', 'parent_1', 'parent_2', 'volume']);
    expect(valuesOf(cells, 'p_2')).toEqual(valuesOf(cells, 'parent_2').map((parent) => 200 + parent));
  });

  test('a field that one mesh lacks is NaN there, with a warning', () => {
    const { cells, codes } = run('union', [first, moved(blockOfCubes([1, 1, 1]), [5, 0, 0])]);
    expect(valuesOf(cells, 'p').slice(-2)).toEqual([107, Number.NaN]);
    expect(codes).toEqual(['not-joined', 'partial-fields']);
  });

  test('patches keep what is still boundary, zones follow their parents, and walls are named', () => {
    const block = blockOfCubes([2, 1, 1], {
      faceGroups: [
        { name: 'outlet', type: 'patch', faces: loops([[2, 5, 11, 8]]) },
        { name: 'fan', faces: loops([[1, 4, 10, 7]]) },
      ],
      cellGroups: [{ name: 'porous', members: Uint32Array.of(1) }],
    });
    const slotted = checked('subtract', [block, box([0.5, 0.25, -1], [3, 0.5, 2])]).cells;
    expect(sizesOf(slotted.faceGroups)).toEqual({ outlet: 2, fan: 2, input_2: 5 });
    expect(slotted.faceGroups.map(({ type }) => type)).toEqual(['patch', undefined, 'wall']);
    expect(sizesOf(slotted.cellGroups)).toEqual({ porous: 2 });
    const longer = checked('union', [block, moved(blockOfCubes([1, 1, 1]), [1.5, 0.5, 0])]).cells;
    expect(sizesOf(longer.faceGroups)).toEqual({ outlet: 1, fan: 1, interface: 2 });
  });
});

describe('refusals', () => {
  const block = blockOfCubes([2, 1, 1]);
  const cutter = box([0.5, 0.5, 0.5], [3, 3, 3]);

  test('an open surface, with its place and the way to embed it', () => {
    const open = { ...cutter, triangles: cutter.triangles.slice(3) };
    expect(refusalOf('subtract', [block, open])).toMatchObject({
      code: 'open-mesh',
      file: 'input 2',
      place: expect.stringMatching(/^near/),
    });
    expect(refusalOf('union', [block, open]).remedy).toContain('--embed');
    expect(run('subtract', [block, open], { closeHoles: true }).report.volume).toBe(1.625);
  });

  test.each([
    ['inside out', (x, y, z) => [x === 2 ? 0.5 : x, y, z]],
    ['no volume', (x, y, z) => [Math.min(x, 1), y, z]],
    ['cross each other', (x, y, z) => [x === 2 && y + z === 2 ? 0.75 : x, y, z]],
  ])('a cell: %s', (words, move) => {
    const positions = Float64Array.from(lattice([2, 1, 1], move).points.flat());
    expect(refusalOf('intersect', [cutter, { ...block, positions }])).toMatchObject({
      code: 'invalid-cell',
      file: 'input 2',
      place: expect.stringMatching(/^cell 1, near/),
      reason: expect.stringContaining(words),
    });
  });

  test('a cell whose faces leave a gap, but not one whose hanging node is exactly on its edge', () => {
    const withNode = (gap) => {
      const faces = prismFaces(allOf(CUBE));
      return build([...CUBE, [0.5, gap, 0]], [faces.with(0, [3, 2, 1, 8, 0])]).cells;
    };
    const corner = box([0.25, -1, -1], [0.75, 0.5, 0.5]);
    expect(run('subtract', [withNode(0), corner]).report).toMatchObject({ cells: 1, volume: 0.875 });
    expect(refusalOf('subtract', [withNode(1e-9), corner]).reason).toContain('leave a gap');
  });

  test('an open cell', () => {
    const faces = { starts: block.faces.starts.slice(0, -1), corners: block.faces.corners.slice(0, -4) };
    const open = {
      ...block,
      faces,
      owner: block.owner.slice(0, -1),
      neighbour: block.neighbour.slice(0, -1),
      listing: undefined,
    };
    expect(refusalOf('union', [open, cutter])).toMatchObject({
      code: 'invalid-cell',
      reason: expect.stringContaining('is open'),
    });
  });

  test('embedding without a mesh or a surface', () => {
    for (const inputs of [
      [block, block],
      [cutter, cutter],
    ])
      expect(refusalOf('union', inputs, { embed: true }).name).toBe('UsageError');
  });
});
