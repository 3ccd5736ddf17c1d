import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { writeGrid } from '../../src/formats';
import { cellVolumes } from '../../src/geometry/cells/cell-volumes';
import { readMesh } from '../../src/library/mesh-files';
import { filesInTheWay, saveFiles } from '../../src/workers/save-file';
import { scratchFolder } from '../support/scratch';
import { bytesOf, read, withLimits } from './files';
import { boxesOfCells, contentOf, EVEN, octreeOf, pieceOf, UNEVEN, valueIn, volumeOf } from './grids';

const OCTREE = octreeOf(2, (i, j, k) => i === 1 && j + k === 0);
const fileOf = (name, content, options?) => bytesOf(...writeGrid(name, content, options).pieces);
const rowsOf = (content) => fileOf('a.csv', content).toString().trimEnd().split('\n');

function expectHolds(cells, { boxes, fields }) {
  expect(boxesOfCells(cells)).toEqual(boxes);
  expect([...cellVolumes(cells)]).toEqual(boxes.map(volumeOf));
  expect(cells.cellFields.slice(0, 2)).toMatchObject(fields);
}

async function save(path, content) {
  const { pieces, companions } = writeGrid(path, content);
  await saveFiles(path, pieces, companions);
}

test.each([
  ['a.vti', contentOf(EVEN)],
  ['piece.vti', pieceOf(EVEN, 2, 3)],
  ['a.vtr', contentOf(UNEVEN)],
  ['piece.vtr', pieceOf(UNEVEN, 3, 3)],
  ['grid.vtu.gz', contentOf(UNEVEN)],
  ['octree.vtu', OCTREE],
  ['large-octree.vtu', octreeOf(7, (i, j, k) => (i + j + k) % 3 === 0)],
])('%s reads back with its cells and values', (name, content) => {
  for (const ascii of [false, true]) expectHolds(read(fileOf(name, content, { ascii }), name).cells, content);
});

test("an octree's leaves share their corners, and have their level", () => {
  const { positions, cellFields } = read(fileOf('a.vtu', OCTREE), 'a.vtu').cells;
  expect(positions.length / 3).toBe(27 + 27 - 8);
  expect(cellFields[2]).toMatchObject({ name: 'level', values: Float64Array.from(OCTREE.octree.levels) });
});

test.each([
  ['pvti', EVEN, 1],
  ['pvti', EVEN, 3],
  ['pvtr', UNEVEN, 5],
])('%s: pieces that are saved at the same time open as the whole grid', async (extension, grid, count) => {
  const folder = scratchFolder();
  const path = join(folder, `a & b.${extension}`);
  const pieces = Array.from({ length: count }, (_, i) => pieceOf(grid, i + 1, count));
  await Promise.all([...pieces, ...pieces].map((piece) => save(path, piece)));
  expect(readdirSync(folder).sort()).toEqual([
    ...pieces.map((_, i) => `a & b-${i + 1}-of-${count}.${extension.slice(1)}`),
    `a & b.${extension}`,
  ]);
  const { cells, warnings } = await readMesh(path);
  expect(warnings).toEqual([]);
  expectHolds(cells, contentOf(grid));
  expect(await filesInTheWay(path, writeGrid(path, pieces[0]).companions)).toEqual([]);
});

test('an index names the piece that is missing, and takes none from a run that was split otherwise', async () => {
  const path = join(scratchFolder(), 'a.pvti');
  for (const [number, count] of [
    [1, 3],
    [2, 3],
    [3, 3],
    [1, 2],
  ])
    await save(path, pieceOf(EVEN, number, count));
  await expect(readMesh(path)).rejects.toThrow('The piece "a-2-of-2.vti" is missing');
  await save(path, contentOf(EVEN));
  expectHolds((await readMesh(path)).cells, contentOf(EVEN));
});

test('a whole case has the cells in order, and a patch for each side', async () => {
  const path = join(scratchFolder(), 'case', 'a.foam');
  await save(path, contentOf(UNEVEN));
  const { cells } = await readMesh(path);
  expectHolds(cells, contentOf(UNEVEN));
  const sizes = Object.fromEntries(cells.faceGroups.map(({ name, members }) => [name, members.length]));
  expect(sizes).toEqual({ xMin: 10, xMax: 10, yMin: 15, yMax: 15, zMin: 6, zMax: 6 });
});

test("the pieces' tables are the whole table's rows", () => {
  for (const grid of [EVEN, UNEVEN])
    expect([1, 2, 3].flatMap((number) => rowsOf(pieceOf(grid, number, 3)).slice(1))).toEqual(
      rowsOf(contentOf(grid)).slice(1),
    );
});

test('a table has the corners of uneven cells, and the level of leaves', () => {
  const uneven = contentOf(UNEVEN);
  expect(rowsOf(uneven)[0]).toBe('i,j,k,alpha,alpha_oil,x0,y0,z0,x1,y1,z1');
  expect(
    rowsOf(uneven)
      .slice(1)
      .map((row) => row.split(',').slice(3).map(Number)),
  ).toEqual(uneven.boxes.map((box) => [valueIn(box), volumeOf(box), ...box]));
  const [header, first, , third] = rowsOf(OCTREE);
  expect(header).toBe('i,j,k,alpha,alpha_oil,level,x0,y0,z0,x1,y1,z1');
  expect(first).toBe(`0,0,0,${valueIn(OCTREE.boxes[0])},1,0,0,10,20,1,11,21`);
  expect(third).toBe(`3,0,0,${valueIn(OCTREE.boxes[2])},0.125,1,1.5,10,20,2,10.5,20.5`);
});

test('a long table keeps runs of equal values apart, also when it is compressed', () => {
  const grid = { planes: [40, 30, 20].map((n) => Float64Array.from({ length: n + 1 }, (_, i) => i)) };
  const values = Float64Array.from({ length: 24000 }, (_, cell) => (cell % 97 === 0 ? Number.NaN : (cell >> 4) % 3));
  const content = { grid, fields: [{ name: 'alpha', values }] };
  expect(Float64Array.from(rowsOf(content).slice(1), (row) => Number(row.split(',')[3]))).toEqual(values);
  expect(gunzipSync(fileOf('a.csv.gz', content)).equals(fileOf('a.csv', content))).toBe(true);
});

function npyOf(bytes) {
  const file = Buffer.from(bytes);
  const start = 10 + file.readUInt16LE(8);
  expect([file.toString('latin1', 0, 8), start % 64, file[start - 1]]).toEqual(['\x93NUMPY\x01\x00', 0, 10]);
  return { header: file.toString('latin1', 10, start).trim(), data: Uint8Array.from(file.subarray(start)).buffer };
}

test('.npy has the first field without copying it, and tells of the others', () => {
  const content = contentOf(EVEN);
  const { pieces, warnings } = writeGrid('a.npy', content);
  const { header, data } = npyOf(bytesOf(...pieces));
  expect(header).toBe("{'descr': '<f8', 'fortran_order': True, 'shape': (3, 2, 5), }");
  expect(new Float64Array(data)).toEqual(content.fields[0].values);
  expect(pieces.some(({ buffer }) => buffer === content.fields[0].values.buffer)).toBe(true);
  expect(warnings).toMatchObject([{ code: 'fields-dropped', message: expect.stringContaining('alpha_oil') }]);
});

test('.npz has every field, the planes and the leaves', () => {
  const files = unzipSync(fileOf('a.npz', OCTREE));
  expect(Object.keys(files).join(' ').replaceAll('.npy', '')).toBe('alpha alpha_oil x y z level ijk bounds');
  expect(new Float64Array(npyOf(files['alpha_oil.npy']).data)).toEqual(OCTREE.fields[1].values);
  expect(npyOf(files['level.npy']).header).toBe("{'descr': '|u1', 'fortran_order': False, 'shape': (15,), }");
  expect([...new Float64Array(npyOf(files['bounds.npy']).data)]).toEqual(OCTREE.boxes.flat());
});

test.each(['a.vti', 'a.vtr', 'a.vtu', 'a.pvti', 'a.csv', 'a.npz'])(
  '%s keeps no field that can be made on demand',
  (name) => {
    const { grid, fields } = contentOf(EVEN);
    const onDemand = fields.map(({ name, values }) => ({
      name,
      make: () => values,
      get values() {
        throw new Error('kept');
      },
    }));
    expect(writeGrid(name, { grid, fields: onDemand })).toEqual(writeGrid(name, { grid, fields }));
  },
);

test.each([
  ['a.vti', contentOf(UNEVEN), 'uneven spacing cannot be saved as "a.vti". End the name with .vtr'],
  ['a.pvti', pieceOf(UNEVEN, 1, 5), 'uneven spacing'],
  ['a.npy', OCTREE, 'An octree cannot be saved as "a.npy". End the name with .vtu, .csv or .npz'],
  ['case/0/alpha', OCTREE, 'An octree cannot'],
  ['a.foam', pieceOf(EVEN, 1, 2), 'A piece cannot be saved for OpenFOAM'],
  ['a.pvti.gz', contentOf(EVEN), 'cannot end with .gz'],
  ['case/0/a.stl', contentOf(EVEN), 'A grid cannot'],
  ['alpha.water', contentOf(EVEN), 'as in case/0/alpha.water'],
])('%s is not for this grid', (name, content, message) => {
  expect(() => writeGrid(name, content)).toThrow(message);
});

test('too many hexahedra are refused', () => {
  expect(() => withLimits({ cells: 29 }, () => writeGrid('a.vtu', contentOf(EVEN)))).toThrow('Save it as .vti or .vtr');
});
