import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readMesh, writeCells } from '../../src/formats';
import { cellVolumes } from '../../src/geometry/cells/cell-volumes';
import { areaOf } from '../../src/geometry/mesh/measures';
import { singleThreadContext } from '../../src/geometry/runtime/context';
import { boundaryOfCells } from '../../src/operations/parts';
import { runJob } from '../../src/operations/run-job';
import { trace } from '../../src/operations/trace';
import { tetrahedraOf } from '../geometry/trace/meshes';
import { allOf, blockOfCubes, build, CUBE, field, lattice, prismFaces, seeded } from '../support/cell-meshes';
import { runCommand } from '../support/command';
import { run } from '../support/run-in-process';
import { scratchFolder } from '../support/scratch';

const cells = blockOfCubes([3, 2, 1]);
const none = new Uint32Array(0);
const points = (...list) => ({ positions: Float64Array.from(list.flat()), triangles: none });
const well = points([-1, 0.5, 0.5], [1.5, 0.5, 0.5], [1.5, 1, 0.5], [4, 1, 0.5]);
const fracture = { ...points([0, 0, 0.5], [4, 0, 0.5], [0, 4, 0.5]), triangles: Uint32Array.of(0, 1, 2) };

function job(meshes, options, extras) {
  const inputs = meshes.map((mesh, i) => ({ name: `input ${i + 1}`, mesh }));
  return runJob(trace, { operation: 'trace', inputs, options, ...extras }, singleThreadContext());
}

const saved = (meshes, options, name) => Buffer.concat(job(meshes, options, { save: { name } }).file);

describe('the report', () => {
  test('of a well has its lengths, and its pieces have their distances', () => {
    const { report, length, pieces, codes } = run('trace', [cells, well], { polyline: true });
    expect(report).toMatchObject({ length: 3.5, outsideLength: 2, totalLength: 5.5, area: 0, pieces: 5 });
    expect(report).toMatchObject({ tracedCells: 3, piecesOnFaces: 2 });
    expect([...length]).toEqual([1, 1.5, 1, 0, 0, 0]);
    expect([...pieces.distances]).toEqual([1, 2, 2, 2.5, 2.5, 3, 3, 3.5, 3.5, 4.5]);
    expect(codes).toEqual([]);
  });

  test('of lines with a surface has both, and distances restart with each line', () => {
    const both = { ...fracture, segments: Uint32Array.of(0, 1, 0, 2) };
    const { report, area, pieces } = run('trace', [cells, both]);
    expect(report).toMatchObject({ length: 5, outsideLength: 3, area: 5.5, outsideArea: 2.5, totalArea: 8 });
    expect([...area]).toEqual([1, 1, 1, 1, 1, 0.5]);
    expect([...pieces.distances.subarray(0, 11)]).toEqual([0, 1, 1, 2, 2, 3, 0, 1, 1, 2, Number.NaN]);
  });

  test("of a mesh's own boundary has all of it", () => {
    const { report } = run('trace', [cells, boundaryOfCells(cells).mesh]);
    expect(report).toMatchObject({ area: 22, outsideArea: 0, pieces: 44, piecesOnFaces: 44 });
  });

  test('of an empty input is empty', () => {
    const { report, codes } = run('trace', [cells, points()]);
    expect([report.length, report.area, report.pieces, codes]).toEqual([0, 0, 0, []]);
  });
});

describe('a warning tells of', () => {
  test('points that are joined unasked', () => {
    expect(run('trace', [cells, well]).codes).toEqual(['points-joined']);
  });

  test('another unit', () => {
    const millimetres = points([0, 500, 500], [3000, 1500, 500]);
    const [warning] = run('trace', [cells, millimetres], { polyline: true }).report.warnings;
    expect(warning).toMatchObject({ code: 'barely-overlapping', message: expect.stringContaining('@scale=0.001') });
  });

  test('a cell that lacks a face', () => {
    const open = build(CUBE, [prismFaces(allOf(CUBE)).slice(0, 5)]).cells;
    const { codes, report } = run('trace', [open, fracture]);
    expect([codes, report.area]).toEqual([['open-cells'], 1]);
  });

  test('overlapping cells and replaced fields', () => {
    const [a, b] = [0, 0.5].map((shift) => lattice([1, 1, 1], (x, y, z) => [x + shift, y, z]));
    const pair = build([...a.points, ...b.points], [a.hexahedra[0], b.hexahedra[0].map((id) => id + 8)]).cells;
    const found = run('trace', [{ ...pair, cellFields: [field('area', [7, 7]), field('k', [1, 2])] }, fracture]);
    expect(found.codes).toEqual(['overlapping-cells', 'fields-replaced']);
    expect(found.report.warnings[0].message).toContain('an area of 0.5');
    expect(found.cells.cellFields).toEqual([field('length', [0, 0]), field('area', [1, 0.5]), field('k', [1, 2])]);
  });
});

test.each([
  [[fracture, cells], 'Give the cell mesh first: input 2, then input 1.'],
  [[fracture, fracture], 'input 1: It has no volume cells'],
  [[cells, cells], 'input 2: It is a cell mesh'],
  [[cells, points([1, 1, 1])], 'input 2: It has a single point'],
  [[cells, points([1, 1, 1], [1e308, 0, 0])], 'input 2: It has a coordinate beyond'],
])('wrong inputs are refused (%#)', (inputs, message) => {
  expect(() => run('trace', inputs)).toThrow(message);
});

describe('saving', () => {
  test('gives the cells with their fields', () => {
    expect(String(saved([cells, well], {}, 'a.csv'))).toMatch(/^cell,length,area\n0,1,0\n1,1.5,0\n/);
    expect(readMesh(saved([cells, fracture], {}, 'a.vtu'), 'a.vtu').cells.cellFields[1]).toEqual(
      field('area', [1, 1, 1, 1, 1, 0.5]),
    );
  });

  test('gives a table of the pieces', () => {
    const tetrahedron = build(
      [
        [0, 0, 0],
        [1, 0, 0],
        [0, 1, 0],
        [0, 0, 1],
      ],
      [[0, 1, 2, 3]],
    ).cells;
    const text = String(
      saved([tetrahedron, points([0.5, 0.25, 0.125], [0.5, -0.25, 0.125])], { pieces: true }, 'a.csv'),
    );
    const [header, ...rows] = text
      .trimEnd()
      .split('\n')
      .map((line) => line.split(','));
    const [start, end] = rows.map((row) => Object.fromEntries(header.map((name, i) => [name, row[i]])));
    expect(rows.map((row) => row.length)).toEqual([header.length, header.length]);
    expect(start).toMatchObject({
      length: '0.25',
      area: '',
      on_cell: 'interior',
      on_element: 'vertex',
      weight1: '0.5',
    });
    expect(end).toMatchObject({ length: '', y: '0', u: '0.5', distance: '0.25', on_cell: 'face', weight2: '0' });
    expect(end).toMatchObject({ on_element: 'edge', on_element_id: '0', on_element_id2: '1', point3: '3' });
  });

  test('gives the pieces their cells and measures in VTK files', () => {
    const { file } = job([cells, well], { pieces: true }, { save: { name: 'a.vtk', ascii: true } });
    expect(String(Buffer.concat(file))).toMatch(
      /cell .*\s0 1 1 1 2\s.*element .*\s0 0 1 2 2\s.*length .*\s1 0.5 0.5 0.5 1\s/s,
    );
  });

  test.each(['vtp', 'vtk', 'obj', 'ply'])('gives the pieces as .%s', (extension) => {
    const name = `a.${extension}`;
    const read = (input) => readMesh(saved([cells, input], { pieces: true }, name), name);
    expect(areaOf(read(fracture).mesh)).toBe(5.5);
    expect(read(well).segments).toHaveLength(10);
    expect(read(points()).mesh.positions).toHaveLength(0);
  });
});

test('the picture has the cells that own a piece', () => {
  const line = points([1.5, 0.5, 0.5], [1.5, 1.75, 0.5]);
  const inputs = [
    { name: 'rock', cells, ...boundaryOfCells(cells) },
    { name: 'well', mesh: line },
  ];
  const layers = trace.run(inputs, { polyline: true }, singleThreadContext()).layers();
  const volume = layers.find(({ kind }) => kind === 'volume');
  expect(layers[0]).toMatchObject({ name: 'rock', role: 'input' });
  expect([...cellVolumes(volume.cells)]).toEqual([1, 1]);
  expect([...volume.cellIds]).toEqual([1, 4]);
  expect(volume.cells.cellFields).toEqual([field('length', [0.5, 0.75]), field('area', [0, 0])]);
  const { scene } = job([cells, fracture], {}, { draw: true });
  expect(scene.layers.map(({ name }) => name)).toEqual(['input 1', 'input 2', 'Cells', 'Pieces', 'Outlines of pieces']);
});

test('the command adds up, and writes the same bytes on any number of threads', () => {
  const folder = scratchFolder();
  const random = seeded(2);
  const grid = lattice([7, 7, 7], (...point) => point.map((x) => 1e6 + x + 0.3 * random()));
  const [mesh, surface] = ['rock.vtu', 'fractures.obj'].map((name) => join(folder, name));
  writeFileSync(
    mesh,
    Buffer.concat(writeCells(mesh, build(grid.points, grid.hexahedra.flatMap(tetrahedraOf)).cells).pieces),
  );
  const vertex = () => `v ${[0, 1, 2].map(() => 1e6 - 1 + 9 * random()).join(' ')}\n`;
  writeFileSync(
    surface,
    Array.from({ length: 12 }, () => `${vertex()}${vertex()}${vertex()}f -3 -2 -1\nl -1 -2\n`).join(''),
  );
  const tables = [];
  for (const threads of ['1', '3']) {
    const output = join(folder, `pieces${threads}.csv`);
    const report = JSON.parse(
      runCommand(folder, 'trace', mesh, surface, '--pieces', '--json', '--threads', threads, '-o', output).stdout,
    );
    expect(report.pieces).toBeGreaterThan(1000);
    expect((report.area + report.outsideArea) / report.totalArea).toBeCloseTo(1, 14);
    expect((report.length + report.outsideLength) / report.totalLength).toBeCloseTo(1, 14);
    tables.push(readFileSync(output, 'latin1'));
  }
  expect(tables[0].length).toBeGreaterThan(1e5);
  expect(tables[0] === tables[1]).toBe(true);
});
