import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, describe, expect, test } from 'vitest';
import { readMesh, writeCells, writeGrid, writeSurface } from '../../src/formats';
import { CellBuilder } from '../../src/geometry/cells/cell-builder';
import { NO_CELL } from '../../src/geometry/cells/cell-mesh';
import { cellVolumes } from '../../src/geometry/cells/cell-volumes';
import { diskFolder } from '../../src/workers/disk-folder';
import { field, KINDS, rowOf, valuesByName } from '../formats/vtk/meshes';
import { meshOf } from '../support/shapes';
import { runPython } from './python.mjs';

const cwd = mkdtempSync(join(tmpdir(), 'exact-mesh-vtk-'));
afterAll(() => rmSync(cwd, { recursive: true, force: true }));

const python = (script, input?) => runPython([fileURLToPath(new URL(script, import.meta.url))], { cwd, input });
const open = (name) => readMesh(readFileSync(join(cwd, name)), name, undefined, diskFolder(join(cwd, name)));
const near = (values, digits = 12) => Array.from(values, (value: number) => expect.closeTo(value, digits));
const sum = (values) => values.reduce((total, value) => total + value, 0);
const sorted = (values) => Array.from(values).sort((a: number, b: number) => a - b);

function measures({ mesh: { positions, triangles }, segments = [] }) {
  const step = (from, to) => [0, 1, 2].map((axis) => positions[3 * to + axis] - positions[3 * from + axis]);
  let [area, length] = [0, 0];
  for (let i = 0; i < triangles.length; i += 3) {
    const [u, v] = [step(triangles[i], triangles[i + 1]), step(triangles[i], triangles[i + 2])];
    area += Math.hypot(u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]) / 2;
  }
  for (let i = 0; i < segments.length; i += 2) length += Math.hypot(...step(segments[i], segments[i + 1]));
  return { area, length };
}

describe('we read what VTK and meshio write', () => {
  const expected = python('vtk_write.py');
  const names = Object.keys(expected);
  const inPieces = (name) => /^pieces-(cells|sphere)/.test(name);

  test.each(names.filter((name) => !inPieces(name)))('%s', (name) => {
    const file = open(name);
    const { positions, volumes, pointFields, cellFields, area, length } = expected[name];
    if (positions) expect([...(file.cells ?? file.mesh).positions]).toEqual(positions);
    const codes = file.warnings.map(({ code }) => code);
    expect(codes.includes('high-order-cells')).toBe(name.startsWith('curved'));
    expect(codes.filter((code) => !/high-order-cells|skipped-elements|cells-turned/.test(code))).toEqual([]);
    if (!volumes) {
      expect(measures(file)).toEqual({ area: expect.closeTo(area, 12), length: expect.closeTo(length, 12) });
      return;
    }
    expect([...cellVolumes(file.cells)]).toEqual(near(volumes));
    expect(valuesByName(file.cells.pointFields)).toEqual(pointFields);
    expect(valuesByName(file.cells.cellFields)).toEqual(cellFields);
  });

  test.each(names.filter(inPieces))('%s', (name) => {
    const { cells, ...file } = open(name);
    const { positions, volumes, pointFields, area } = expected[name];
    expect(sorted((cells ?? file.mesh).positions)).toEqual(sorted(positions.map((x) => x + 0)));
    expect(file.warnings.map(({ code }) => code)).toEqual(/1\./.test(name) ? ['ghost-cells'] : []);
    if (!volumes) {
      expect(measures(file).area).toBeCloseTo(area, 12);
      return;
    }
    expect(sum(cellVolumes(cells))).toBeCloseTo(sum(volumes), 12);
    expect(sorted(cells.pointFields[0].values)).toEqual(sorted(pointFields.RTData));
    expect(cells.neighbour.filter((cell) => cell === NO_CELL)).toHaveLength(2 * (6 * 3 + 3 * 2 + 2 * 6));
  });

  test('LZMA is refused by name', () => {
    expect(() => open('lzma.vtu')).toThrow('"vtkLZMADataCompressor", which is not supported');
  });
});

describe('VTK and meshio read what we write', () => {
  const extrasWith = (name) => (points, cells) => ({
    pointFields: [field('U', 3, points), field(name, 1, points)],
    cellFields: [field('p', 1, cells), field('metadata', 9, cells)].slice(0, name === 'T' ? 1 : 2),
    cellGroups: [{ name: 'core', members: Uint32Array.of(0, 1) }],
  });
  const standard = ['tetrahedron', 'pyramid', 'wedge', 'hexahedron'];
  const rows = {
    all: { kinds: Object.keys(KINDS), name: 'é <&"> 5% #', meshio: [] },
    standard: { kinds: standard, name: 'T', meshio: ['vtu', 'vtk'] },
    polyhedra: { kinds: ['octahedron', 'octahedron'], name: 'T', meshio: ['vtu'] },
  };
  const asked = { vtk: [], meshio: [] };
  const save = (name, pieces, forMeshio) => {
    writeFileSync(join(cwd, name), Buffer.concat(pieces));
    for (const reader of forMeshio ? ['vtk', 'meshio'] : ['vtk']) asked[reader].push(name);
    return (forMeshio ? ['vtk', 'meshio'] : ['vtk']).map((reader) => [reader, name]);
  };
  const inBothEncodings = (stem, extensions, meshio, write) =>
    extensions.flatMap((extension) =>
      [false, true].flatMap((ascii) => {
        const name = `ours-${stem}-${ascii ? 'text' : 'binary'}.${extension}`;
        return save(name, write(name, ascii), meshio.includes(extension));
      }),
    );

  for (const [stem, { kinds, name: fieldName, meshio }] of Object.entries(rows)) {
    const cells = rowOf(kinds, extrasWith(fieldName));
    const files = inBothEncodings(
      stem,
      ['vtu', 'vtk'],
      meshio,
      (name, ascii) => writeCells(name, cells, { ascii }).pieces,
    );
    test.each(files)('%s reads %s', (reader, name) => {
      const theirs = found[reader][name];
      expect(theirs.positions).toEqual([...cells.positions]);
      expect(theirs.signedVolumes).toEqual(near(kinds.map((kind) => KINDS[kind].volume)));
      expect(theirs.types.map((type) => type === 42)).toEqual(kinds.map((kind) => kind === 'octahedron'));
      expect(theirs.pointFields).toEqual(valuesByName(cells.pointFields));
      const group = kinds.map((_, cell) => (cell < 2 ? 0 : -1));
      expect(theirs.cellFields).toEqual({ ...valuesByName(cells.cellFields), group });
      if (reader === 'vtk') expect(theirs.constants).toEqual({ 'group:core': [0] });
    });
  }

  const twins = new CellBuilder(rowOf(['octahedron']).positions);
  twins.addPolyhedron([6, 3, 0, 1, 2, 3, 0, 2, 3, 3, 0, 1, 4, 3, 1, 2, 4, 3, 2, 3, 4, 3, 3, 0, 4]);
  twins.addPolyhedron([6, 3, 0, 1, 2, 3, 0, 2, 3, 3, 0, 1, 5, 3, 1, 2, 5, 3, 2, 3, 5, 3, 3, 0, 5]);
  const { cells: neighbours } = twins.finish();
  const twinFiles = inBothEncodings(
    'twins',
    ['vtu', 'vtk'],
    [],
    (name, ascii) => writeCells(name, neighbours, { ascii }).pieces,
  );
  test.each(twinFiles)('%s sees a shared face from both sides in %s', (reader, name) => {
    expect(found[reader][name].signedVolumes).toEqual(near([1 / 3, 1 / 3]));
  });

  const values = [Number.NaN, Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  const odd = rowOf(['hexahedron'], () => ({
    cellFields: values.map((value, i) => ({ name: `f${i}`, components: 1, values: Float64Array.of(value) })),
  }));
  const oddFiles = inBothEncodings('odd', ['vtu'], ['vtu'], (name, ascii) => writeCells(name, odd, { ascii }).pieces);
  test.each(oddFiles)('%s reads NaN and the infinities in %s', (reader, name) => {
    expect(found[reader][name].cellFields).toEqual({ f0: ['NaN'], f1: ['inf'], f2: ['-inf'] });
  });

  const house = meshOf(KINDS.pentagonalPrism.points, [
    [0, 1, 2, 3, 4],
    [0, 5, 6, 1],
    [1, 6, 7],
  ]);
  const options = {
    polygons: { starts: Uint32Array.of(0, 5, 9, 12), corners: Uint32Array.of(0, 1, 2, 3, 4, 0, 5, 6, 1, 1, 6, 7) },
    segments: Uint32Array.of(4, 9, 5, 6),
    parts: [{ name: 'side wall', firstTriangle: 3, triangleCount: 2 }],
  };
  const kinds = ['vtp', 'vtu', 'vtk'];
  const surfaces = inBothEncodings('house', kinds, ['vtu'], (name, ascii) =>
    writeSurface(name, house, { ...options, ascii }),
  );
  test.each(surfaces)('%s reads %s', (reader, name) => {
    const theirs = found[reader][name];
    expect(theirs).toMatchObject({ positions: [...house.positions], types: [3, 3, 7, 9, 5], length: 3 });
    expect(theirs.area).toBeCloseTo(5.5, 12);
    expect(theirs.cellFields).toEqual({ part: [-1, -1, -1, 0, -1] });
    if (reader === 'vtk') expect(theirs.constants).toEqual({ 'part:side wall': [0] });
  });

  for (const points of [[], KINDS.tetrahedron.points]) {
    const cloud = meshOf(points, []);
    const clouds = inBothEncodings(`${points.length}-points`, kinds, [], (name, ascii) =>
      writeSurface(name, cloud, { ascii }),
    );
    test.each(clouds)('%s reads %s', (reader, name) => {
      expect(found[reader][name]).toMatchObject({ positions: points.flat(), types: points.map(() => 1) });
    });
  }

  const alpha = field('alpha', 1, 6);
  const planes = [Float64Array.of(1, 2, 3, 4), Float64Array.of(0, 2, 4), Float64Array.of(-1, -0.75)];
  test.each(save('ours.vti', writeGrid('ours.vti', { grid: { planes }, fields: [alpha] }).pieces, false))(
    '%s reads %s',
    (reader, name) => {
      expect(found[reader][name]).toMatchObject({ volumes: Array(6).fill(0.5), cellFields: valuesByName([alpha]) });
    },
  );

  const found = python('vtk_read.py', asked);
});
