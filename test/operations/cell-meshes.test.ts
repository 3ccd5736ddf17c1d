import { describe, expect, test } from 'vitest';
import { singleThreadContext } from '../../src/geometry/runtime/context';
import { Refusal, UsageError } from '../../src/geometry/runtime/problems';
import { cellMesh } from '../../src/library/cell-mesh';
import { findOperation } from '../../src/operations/list';
import { savedKind } from '../../src/operations/options';
import { runJob } from '../../src/operations/run-job';
import { blockOfCubes, build, field, lattice, loops, prismFaces, seeded } from '../support/cell-meshes';
import { run } from '../support/run-in-process';
import { box } from '../support/shapes';

function job(operation, inputs, more = {}) {
  const result = runJob(
    findOperation(operation),
    { operation, inputs, options: {}, data: true, ...more },
    singleThreadContext(),
  );
  return { ...result, codes: result.report.warnings.map(({ code }) => code) };
}

const saved = (input, name, more = {}) => {
  const result = job('convert', [input], { save: { name, ...more } });
  return { ...result, input: { name, bytes: new Uint8Array(Buffer.concat(result.file)) } };
};
const text = (name, content) => ({ name, bytes: new TextEncoder().encode(content) });
const textOf = ({ bytes }) => new TextDecoder().decode(bytes);

const { points, hexahedra } = lattice([2, 1, 1], (x, y, z) => [x * x, y, z]);
const pair = build(points, hexahedra, {
  cellFields: [field('p', [2, -1]), field('U', [3, 4, 0, 0, 0, 1], 3), field('__proto__', [NaN, 1])],
  pointFields: [
    field(
      'p',
      points.map(([x]) => x),
    ),
  ],
  cellGroups: [{ name: 'long', members: Uint32Array.of(1) }],
  faceGroups: [{ name: 'floor', type: 'wall', faces: loops(hexahedra.map((cell) => cell.slice(0, 4))) }],
}).cells;
const pairInput = { name: 'pair', mesh: pair };

describe('inspect', () => {
  test('counts and measures', () => {
    expect(run('inspect', [pair]).report).toMatchObject({
      cells: 2,
      volume: 4,
      points: 12,
      faces: 11,
      boundaryFaces: 10,
      area: 18,
      shapes: { hexahedron: 2 },
      regions: 1,
      smallestCell: { cell: 0, volume: 1 },
      largestCell: { cell: 1, volume: 3 },
      faceGroups: [{ name: 'floor', type: 'wall', faces: 2 }],
      cellGroups: [{ name: 'long', cells: 1, volume: 3 }],
      centroid: [2, 0.5, 0.5].map((x) => expect.closeTo(x, 14)),
      bounds: [0, 0, 0, 4, 1, 1],
    });
  });

  test('gives the range and integral of scalars, vectors, gaps, and a name on both points and cells', () => {
    const { report, codes } = run('inspect', [pair]);
    expect(Object.entries(report.fields)).toMatchObject([
      ['p', { on: 'cells', min: -1, max: 2, integral: -1 }],
      ['U', { min: [0, 0, 0], max: [3, 4, 1], integral: [3, 4, 3], magnitude: { min: 1, max: 5 } }],
      ['__proto__', { min: 1, max: 1, integral: 3, nonFinite: 1 }],
      ['p (points)', { on: 'points', min: 0, max: 4, integral: expect.closeTo(8, 13) }],
    ]);
    expect(codes).toEqual(['non-finite-values']);
  });

  test('integrates a linear point field exactly over warped cells', () => {
    const random = seeded(2);
    const warped = lattice([3, 3, 3], (...p) => p.map((x) => (x % 3 ? x + 0.4 * random() : x)));
    const pointFields = [
      field(
        'f',
        warped.points.map(([x, y, z]) => 1 + x - 2 * y + 5 * z),
      ),
    ];
    const { report } = run('inspect', [build(warped.points, warped.hexahedra, { pointFields }).cells]);
    expect(report.fields.f.integral).toBeCloseTo(27 * 7, 11);
  });

  test.each([
    ['inverted-cells', [0, 2, 1, 3], { invertedCells: 1, volume: 3 }],
    ['flat-cells', [0, 1, 1, 3], { flatCells: 1, volume: 3 }],
  ])('warns of %s and draws them', (code, planes, facts) => {
    const row = lattice([3, 1, 1], (x, y, z) => [planes[x], y, z]);
    const { report, scene } = job('inspect', [{ name: 'row', mesh: build(row.points, row.hexahedra).cells }], {
      draw: true,
    });
    expect(report).toMatchObject({ ...facts, warnings: [{ code, message: expect.stringContaining('cell 1, near') }] });
    expect(scene.layers.map(({ kind }) => kind)).toEqual(['volume', 'lines']);
  });

  test('tells a missing face from a hanging node', () => {
    const faces = prismFaces(hexahedra[0]);
    for (const kept of [faces.slice(1), faces.slice(2)]) {
      const { report, codes } = run('inspect', [build(points, [kept]).cells]);
      expect([report.volume, report.openCells, codes]).toEqual([null, 1, ['open-cells']]);
    }
    const hanging = faces.with(0, [0, 3, 4, 1, 12]);
    const { report, codes } = run('inspect', [build([...points, [0.25, 0, 0]], [hanging]).cells]);
    expect([report.volume, report.openCells, codes]).toEqual([1, 0, ['hanging-nodes']]);
  });

  test('takes a mesh without cells, and one whose volume no double holds', () => {
    expect(job('inspect', [{ name: 'none', mesh: build([], []).cells }], { draw: true }).report).toMatchObject({
      cells: 0,
      volume: 0,
      smallestCell: null,
    });
    for (const placement of ['@scale=1e-200', '@scale=1e200']) {
      const { report, codes } = job('inspect', [{ name: 'a', mesh: blockOfCubes([1, 1, 2]), placement }]);
      expect([report.volume, report.flatCells, codes[0]]).toEqual([null, 0, 'figure-out-of-range']);
    }
  });

  test('a mirrored mesh stays positive, and its vectors are said to be as they were', () => {
    const { report, codes } = job('inspect', [{ ...pairInput, placement: '@scale=-2,1,1' }]);
    expect([report.volume, report.invertedCells, report.bounds]).toEqual([8, 0, [-8, 0, 0, 0, 1, 1]]);
    expect(codes).toContain('fields-not-turned');
    expect(job('inspect', [{ ...pairInput, placement: '@scale=2@move=1,0,0' }]).codes).not.toContain(
      'fields-not-turned',
    );
  });
});

describe('convert', () => {
  test.each(['vtu', 'vtk', 'msh'])('keeps cells and fields in .%s, mirrored too', (extension) => {
    const { input, report } = saved({ ...pairInput, placement: '@scale=-1,1,1' }, `a.${extension}`);
    const again = job('inspect', [input]);
    expect(again.report).toMatchObject({ cells: 2, volume: 4, fields: { p: report.fields.p, U: report.fields.U } });
    expect(again.codes).not.toContain('cells-turned');
  });

  test('saves the boundary where the format holds no cells, with quads and groups', () => {
    const { input, report, codes } = saved(pairInput, 'a.obj');
    expect(codes).toEqual(['boundary-of-cells']);
    expect(report).toMatchObject({ volume: 4, closed: true, triangles: 20, parts: [{ name: 'floor', triangles: 4 }] });
    expect(textOf(input).match(/^f( \d+){4}$/gm)).toHaveLength(10);
    expect(job('inspect', [input]).report.parts).toContainEqual({ name: 'floor', triangles: 4 });
  });

  test('offers cells and surfaces for a cell mesh, and surfaces alone otherwise', () => {
    const offers = (mesh, options = {}) => job('convert', [{ name: 'a', mesh }], { draw: true, options }).saves;
    const cube = box([0, 0, 0], [1, 1, 1]);
    expect([offers(pair), offers(pair, { boundary: true }), offers(cube)]).toEqual([
      ['wholeCells', 'surface'],
      ['surface'],
      ['surface'],
    ]);
    expect(['a.foam', 'a.stl'].map((name) => savedKind(findOperation('convert'), {}, name))).toEqual([
      'cells',
      'surface',
    ]);
    expect(saved(pairInput, 'a.foam').companions.length).toBeGreaterThan(4);
    expect(() => saved({ name: 'a', mesh: cube }, 'a.foam')).toThrow('A surface cannot be saved');
  });

  const SHEET = text('a.obj', 'v 0 0 0\nv 3 0 0\nv 3 4 0\nv 0 4 0\ng lid\nf 1 2 3 4\nl 1 3\n');

  test('keeps quads, parts and lines, also in a mirror', () => {
    const { input, codes } = saved({ ...SHEET, placement: '@scale=1,1,-1' }, 'b.obj');
    expect(textOf(input)).toMatch(/^f 1 4 3 2$/m);
    expect(job('inspect', [input]).report).toMatchObject({ segments: 1, length: 5, parts: [{ name: 'lid' }] });
    expect(codes).not.toContain('attributes-dropped');
  });

  test('says what the format left out, and reports what is in the file', () => {
    const { report } = saved(SHEET, 'b.stl');
    expect(report).toMatchObject({ segments: 0, parts: [] });
    expect(report.warnings.at(-1).message).toContain('without its lines, part names');
  });

  test('keeps parts and lines through rounding to float32', () => {
    const parts = [
      { name: 'a', firstTriangle: 0, triangleCount: 5 },
      { name: 'b', firstTriangle: 7, triangleCount: 5 },
    ];
    const mesh = { ...box([0, 0, 0], [0.1, 0.1, 0.1]), parts, segments: [0, 1] };
    const { report } = run('convert', [mesh], { precision: 'float32' });
    expect(report).toMatchObject({
      length: Math.fround(0.1),
      parts: [
        { name: 'a', triangles: 5 },
        { name: 'b', triangles: 5 },
      ],
    });
  });

  test.each([
    ['points', 'v 0 0 0\nv 3 4 0\n', { points: 2, segments: 0 }],
    ['lines', 'v 0 0 0\nv 3 4 0\nl 1 2\n', { points: 2, segments: 1, length: 5 }],
  ])('%s convert, but are neither a solid nor an STL file', (noun, content, facts) => {
    const input = text('a.obj', content);
    expect(job('inspect', [saved(input, 'b.ply').input]).report).toMatchObject({ ...facts, volume: null });
    expect(() => saved(input, 'b.stl')).toThrow(`It has ${noun} but no faces`);
    expect(() => job('kernel', [input])).toThrow(`a.obj: It has ${noun} but no faces`);
  });
});

describe('operations on surfaces', () => {
  const cube = box([0, 0, 0], [2, 1, 1]);

  test.each(['xor', 'csg'])('%s refuses a cell mesh', (name) => {
    expect(() => run(name, [pair, cube])).toThrow(/input 1: It is a cell mesh.* boundary/);
  });

  test('the others take its boundary', () => {
    for (const { report, codes } of [run('fractions', [pair], { cells: [2, 2, 2] }), run('repair', [pair])])
      expect([report.volume, codes]).toEqual([4, ['boundary-of-cells']]);
    expect(run('curves', [pair, box([1, -1, -1], [9, 2, 2])]).report).toMatchObject({ loops: 1, length: 4 });
  });

  test.each([
    [['inch', ''], ['inch', ''], [], 'inch'],
    [['inch', ''], ['inch', '@scale=2'], [], 'inch'],
    [['millimetre', ''], ['inch', ''], ['different-units'], 'millimetre'],
    [['inch', '@scale=25.4'], ['millimetre', ''], [], 'millimetre'],
    [[undefined, ''], ['inch', '@rotate=1,1,0,30'], ['unknown-unit'], 'inch'],
    [[undefined, '@scale=0.001'], ['metre', ''], [], 'metre'],
  ])('units %j and %j', (a, b, codes, unit) => {
    const inputs = [a, b].map(([unit, placement], i) => ({ name: `in${i}`, mesh: { ...cube, unit }, placement }));
    const result = job('union', inputs, { save: { name: 'a.3mf' } });
    expect(result.codes.filter((code) => code.includes('unit'))).toEqual(codes);
    const file = { name: 'a.3mf', bytes: new Uint8Array(Buffer.concat(result.file)) };
    expect(job('inspect', [file]).report.unit).toBe(unit);
  });
});

describe('arrays from a program', () => {
  test('may be plain', () => {
    const plain = JSON.parse(JSON.stringify(blockOfCubes([2, 1, 1]), (_, x) => (ArrayBuffer.isView(x) ? [...x] : x)));
    expect(run('inspect', [{ cells: plain }]).report).toMatchObject({ volume: 2, shapes: { hexahedron: 2 } });
  });

  test('a listing or polygons that no longer fit are left out', () => {
    const stale = { ...blockOfCubes([1, 1, 2]), listing: pair.listing };
    expect(job('inspect', [saved({ name: 'a', mesh: stale }, 'a.vtu').input]).report.volume).toBe(2);
    const square = { positions: points.flat(), polygons: loops([[0, 1, 4, 3]]) };
    expect(run('convert', [{ ...square, triangles: [0, 1, 4, 0, 4, 3] }]).polygons).toBeDefined();
    expect(run('convert', [{ ...square, triangles: [0, 4, 1, 0, 3, 4] }]).polygons).toBeUndefined();
  });

  test.each([
    [{ positions: pair.positions.with(4, NaN) }, Refusal, 'vertex 1'],
    [{ positions: pair.positions.slice(3) }, Refusal, 'faces.corners['],
    [{ faces: undefined }, UsageError, 'faces.corners must'],
    [{ faces: { ...pair.faces, starts: pair.faces.starts.with(1, 2) } }, UsageError, 'faces.starts must'],
    [{ owner: pair.owner.with(3, -1) }, Refusal, 'owner[3]'],
    [{ neighbour: [...pair.neighbour].with(0, 0.5) }, Refusal, 'neighbour[0]'],
    [{ neighbour: pair.neighbour.with(0, 0) }, UsageError, 'neighbour[0] must differ'],
    [{ neighbour: [] }, UsageError, 'each of the 11 faces'],
    [{ cellCount: 1e12 }, UsageError, 'cellCount'],
    [{ cellFields: [field('a', [1])] }, UsageError, 'cellFields[0].values'],
    [{ cellFields: [field('a', [1, 2]), field('a', [1, 2])] }, UsageError, 'cellFields[1].name'],
    [{ pointFields: { a: [] } }, UsageError, 'pointFields must be an array'],
    [{ faceGroups: [null] }, UsageError, 'faceGroups[0]'],
    [{ cellGroups: [{ name: 'a', members: [2] }] }, Refusal, 'It names cell 2'],
  ])('fault %# is named', (change, type, words) => {
    const call = () => run('inspect', [{ ...pair, ...change }]);
    expect(call).toThrow(type);
    expect(call).toThrow(words);
  });

  test('cellMesh builds from blocks', () => {
    const blocks = [
      { shape: 'hexahedron', corners: hexahedra[0] },
      { shape: 'polyhedron', faces: prismFaces(hexahedra[1]) },
    ];
    const { cells } = cellMesh({ positions: points.flat(), blocks, cellFields: [{ name: 'p', values: [1, 2] }] });
    expect(run('inspect', [cells]).report).toMatchObject({ faces: 11, fields: { p: { integral: 7 } } });
    const withBlock = (block) => () => cellMesh({ positions: points.flat(), blocks: [block] });
    expect(withBlock({ shape: 'brick', corners: [] })).toThrow('blocks[0].shape must be one of');
    expect(withBlock({ shape: 'wedge', corners: [0, 1] })).toThrow('a multiple of 6');
    expect(withBlock({ shape: 'tetrahedron', corners: [0, 1, 2, 12] })).toThrow('It names point 12');
  });
});
