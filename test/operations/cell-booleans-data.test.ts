import { describe, expect, test } from 'vitest';
import { conformityFault, pointsOf, valuesOf } from '../support/cell-boolean-cases';
import { checked, moved, refusalOf, sizesOf, spun, square, sum, warpedBlock } from '../support/cell-boolean-checks';
import { allOf, blockOfCubes, build, CUBE, field, lattice, loops, prismFaces } from '../support/cell-meshes';
import { run } from '../support/run-in-process';
import { box, insideOut, joined, meshOf } from '../support/shapes';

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
