/** A grid's field saved into a case that exists. */
import { gunzipSync, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { writeCells, writeGrid } from '../../../src/formats';
import { CellBuilder } from '../../../src/geometry/cells/cell-builder';
import { bytesOf, withLimits } from '../files';
import { boxesOf, contentOf, EVEN, UNEVEN, valueIn, volumeOf } from '../grids';
import { foamFile, folderAround, listOf, openCase } from './foam-files';

const filesOf = ({ companions }) =>
  Object.fromEntries(
    companions.filter(({ path }) => path.startsWith('constant/')).map(({ path, pieces }) => [path, bytesOf(...pieces)]),
  );
const MESH = filesOf(writeGrid('a.foam', contentOf(UNEVEN)));
const VALUES = boxesOf(UNEVEN).map(valueIn);

/** A mesh whose cells are these boxes, in this order, with each coordinate passed through `shift`. */
function meshOf(boxes, shift = (x) => x) {
  const ends = ['000', '100', '110', '010', '001', '101', '111', '011'];
  const corners = boxes.map((box) =>
    ends.map((end) => String([0, 1, 2].map((axis) => box[axis + 3 * Number(end[axis])]))),
  );
  const points = [...new Set(corners.flat())];
  const builder = new CellBuilder(Float64Array.from(String(points).split(','), (x) => shift(Number(x))));
  for (const cell of corners)
    builder.addCell(
      'hexahedron',
      cell.map((point) => points.indexOf(point)),
    );
  return filesOf(writeCells('a.foam', builder.finish().cells));
}

function save(files, path = '0/alpha.water', { grid = UNEVEN, ascii = false, materials = 0 } = {}) {
  const fields = contentOf(grid).fields.slice(0, 1 + materials);
  const { pieces, warnings } = writeGrid(path, { grid, fields }, { ascii, folder: () => folderAround(files, path) });
  const bytes = bytesOf(...pieces);
  const readBack = () => openCase({ ...files, [path]: bytes }, path).cells.cellFields.map(({ values }) => [...values]);
  return { bytes, text: bytes.toString('latin1'), codes: warnings.map(({ code }) => code), readBack };
}

test.each([false, true])('a new field reads back with its case (ascii: %s)', (ascii) => {
  const { text, codes, readBack } = save(MESH, '0/alpha.water', { ascii });
  expect(readBack()).toEqual([VALUES]);
  expect(text).toMatch(ascii ? /format +ascii;.*object +alpha.water;/s : /format +binary;/);
  expect(codes).toEqual([]);
});

test("the values follow the mesh's own order of cells", () => {
  const boxes = boxesOf(UNEVEN).map((_, i, all) => all[(7 * i + 3) % all.length]);
  expect(save(meshOf(boxes)).readBack()).toEqual([boxes.map(valueIn)]);
});

test('the name picks a material, a region and compression', () => {
  expect(save(MESH, '0/alpha.air', { materials: 1 }).codes).toEqual(['materials-summed']);
  expect(save(MESH, '0.5/alpha.oil', { materials: 1 }).readBack()).toEqual([boxesOf(UNEVEN).map(volumeOf)]);
  const region = Object.fromEntries(Object.entries(MESH).map(([path, bytes]) => [path.replace('/', '/air/'), bytes]));
  expect(save(region, '0/air/alpha').readBack()).toEqual([VALUES]);
  expect(gunzipSync(save(MESH, '0/alpha.water.gz').bytes)).toEqual(save(MESH).bytes);
});

test("a new field's conditions fit the patches", () => {
  const types = ['empty', 'wall', 'cyclic', 'cyclicAMI', 'symmetryPlane', 'wedge'];
  const left = [...types];
  const boundary = MESH['constant/polyMesh/boundary'].toString().replace(/patch;/g, () => `${left.shift()};`);
  const { text } = save({ ...MESH, 'constant/polyMesh/boundary': boundary });
  const found = Array.from(text.matchAll(/[xyz]M..\s+\{\s+type +(\w+);/g), ([, type]) => type);
  expect(found).toEqual(types.with(1, 'zeroGradient'));
});

const BEFORE = 'dimensions [0 0 0 1 0 0 0]; // Température\nstart 0.25;\n';
const conditions = (value) =>
  `\nboundaryField { #includeEtc "caseDicts/setConstraintTypes"\n top { value ${value}; other $internalFields; } }`;
const oldField = (encoding?, after = conditions('$internalField')) =>
  foamFile('volScalarField', [BEFORE, 'internalField /* old */ uniform $start;', after], encoding);

test.each(['0/alpha.water', '0/alpha.water.gz', '0/alpha.water.orig', '0.orig/alpha.water'])(
  'the settings of %s are kept',
  (path) => {
    const { bytes, codes } = save({ ...MESH, [path]: path.endsWith('.gz') ? gzipSync(oldField()) : oldField() });
    const values = `internalField   nonuniform List<scalar>\n${listOf(VALUES, 'scalar')};`;
    expect(bytes.toString()).toBe(
      foamFile('volScalarField', [BEFORE, values, conditions('uniform $start')]).toString(),
    );
    expect(codes).toEqual(path.endsWith('.gz') ? ['field-has-twin'] : []);
  },
);

test.each([{ order: 'LE' }, { order: 'BE' }, { order: 'LE', scalar: 32 }, { order: 'BE', scalar: 32 }])(
  'a binary field keeps its encoding and its lists: %o',
  (encoding) => {
    const after = [
      '\nboundaryField { top { value nonuniform List<scalar>',
      listOf([0.1, -3e-9], 'scalar', encoding),
      '; } }',
    ];
    const old = oldField(encoding, after);
    const { bytes, readBack } = save({ ...MESH, '0/alpha.water': old });
    expect(readBack()).toEqual([VALUES]);
    expect(bytes.subarray(bytes.indexOf('boundaryField'))).toEqual(old.subarray(old.indexOf('boundaryField')));
    expect(save({ ...MESH, '0/alpha.water': bytes }).bytes).toEqual(bytes);
  },
);

test('another kind of file is not overwritten, but an empty one is', () => {
  expect(save({ ...MESH, '0/alpha.water': '\n' }).bytes).toEqual(save(MESH).bytes);
  expect(() => save({ ...MESH, '0/U': foamFile('volVectorField', 'internalField uniform (0 0 0);') }, '0/U')).toThrow(
    'not a volScalarField',
  );
});

test('another mesh is refused, with the options that would fit it', () => {
  const even = meshOf(boxesOf(EVEN));
  expect(() => save(even)).toThrow(/misses the nearest plane.*give --cells 3,2,5 --bounds -1,2,0,0.5,2.5,10\./);
  expect(() => save(MESH, '0/a', { grid: EVEN })).toThrow('--x-planes');
  const graded = { planes: EVEN.planes.with(0, Float64Array.of(0, 1, 3, 7)) };
  expect(() => save(meshOf(boxesOf(graded)))).toThrow('--bounds 0,2,0,7,2.5,10 --grading 4,1,1.');
  expect(() => save(meshOf(boxesOf(UNEVEN).slice(1)))).toThrow(/It has 29 cells.*fills a box/);
  const [first, second, ...rest] = boxesOf(UNEVEN);
  const long = [...first.slice(0, 3).with(1, 2), ...second.slice(3)];
  expect(() => save(meshOf([long, second.with(5, 3), ...rest]))).toThrow("Its cell 0 is not one of the grid's");
});

test('rounded points pass, and a shifted mesh does not', () => {
  const boxes = boxesOf(UNEVEN);
  expect(save(meshOf(boxes, (x) => x * (1 + 1e-10))).codes).toEqual([]);
  expect(save(meshOf(boxes, (x) => x * (1 + 4e-6))).codes).toEqual(['mesh-off-grid']);
  expect(() => save(meshOf(boxes, (x) => x + 1e-4))).toThrow('misses the nearest plane');
});

const withBlocks = (blocks) => ({
  'system/blockMeshDict': foamFile('dictionary', `n 2; all (3 $n 5);\nblocks (${blocks});`),
});

test.each([
  'hex (0 1 2 3 4 5 6 7) (3 2 5) simpleGrading (1 1 1)',
  '// hex (old)\n hex(0 1 2 3 4 5 6 7) fluid (3 $n 5) simpleGrading (1 1 1)',
  'hex (0 1 2 3 4 5 6 7) $all simpleGrading (1 1 1)',
])('before blockMesh, the counts are checked: %s', (block) => {
  const { bytes, text, codes } = save(withBlocks(block));
  expect(codes).toEqual(['mesh-unchecked']);
  expect(text).toMatch(/"\.\*"\s+\{\s+type +zeroGradient;.*wedge\s+\{\s+type +wedge;/s);
  expect([...openCase({ ...MESH, '0/a': bytes }).cells.cellFields[0].values]).toEqual(VALUES);
});

test.each([
  [withBlocks('hex (0 1 2 3 4 5 6 7) (2 3 5)'), 'Its blockMeshDict has 2 × 3 × 5 cells'],
  [withBlocks('hex (0 1 2 3 4 5 6 7) (3 2 5) hex (1 8 9 2 5 10 11 6) (3 2 5)'), /one block.*Run blockMesh first/],
  [withBlocks('hex (0 1 2 3 4 5 6 7) (3 2 #eval{ 2 + 3 })'), /#eval.*Run blockMesh first/],
  [withBlocks('hex'), 'Run blockMesh first'],
  [{ 'notes.txt': '' }, /no mesh in constant.polyMesh.*end the name with .vti/],
])('a case that cannot be checked, or does not fit, is refused: %#', (files, message) => {
  expect(() => save(files)).toThrow(message);
});

test('a mesh that is too large to read is checked by its dictionary', () => {
  const saveLarge = (files) => withLimits({ fittedCells: 29 }, () => save({ ...MESH, ...files }));
  expect(saveLarge(withBlocks('hex (0 1 2 3 4 5 6 7) (3 2 5)')).codes).toEqual(['mesh-unchecked']);
  expect(() => saveLarge({})).toThrow('too large to be read');
});
