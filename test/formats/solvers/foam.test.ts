import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { writeCells } from '../../../src/formats';
import { openFoamFile, readEntries } from '../../../src/formats/solvers/foam/dictionary';
import { Source } from '../../../src/formats/source';
import { cellVolumes } from '../../../src/geometry/cells/cell-volumes';
import { Arena } from '../../../src/geometry/runtime/arena';
import { bytesOf, read, refusalOf, TEXTS, warningCodes } from '../files';
import { FACES, fieldOf, foamFile, listOf, OWNER, openCase, POINTS, patchesOf, twoBoxes, under } from './foam-files';
import { cellMeshes, cellsOf, damage, essence, facesWhere, field, MIXED, sample, unlessRefused } from './meshes';

const MESH = 'constant/polyMesh';
const CASE = twoBoxes();
const BOXES = essence(openCase(CASE).cells);
const mapFiles = (files, change) => Object.fromEntries(Object.entries(files).map(change));
const meshOnly = (files) =>
  Object.fromEntries(
    Object.entries(files).flatMap(([path, file]) =>
      path.startsWith(MESH) ? [[path.slice(MESH.length + 1), file]] : [],
    ),
  );
const valuesOf = (file, name) => Array.from(file.cells.cellFields.find((item) => item.name === name)?.values ?? []);

test('reads the mesh, patches, zones and fields', () => {
  const file = openCase(CASE);
  const { cells } = file;
  expect(file).toMatchObject({ format: 'foam', warnings: [], dropped: [] });
  expect(Array.from(cellVolumes(cells))).toEqual([1, 1.5]);
  expect(cells.faceGroups.map(({ name, type, members }) => [name, type, members[0], members.length])).toEqual([
    ['inlet', 'patch', 1, 1],
    ['walls', 'wall', 2, 9],
  ]);
  expect(cells.cellGroups).toEqual([{ name: 'porous', members: Uint32Array.of(1) }]);
  expect(valuesOf(file, 'p')).toEqual([12.5, 27]);
  expect(valuesOf(file, 'R').slice(0, 6)).toEqual([11, 22, 33, 12, 23, 13]);
  expect(cells.pointFields).toEqual([{ name: 'x', components: 3, values: cells.positions }]);
});

const BINARIES = ['LE', 'BE'].flatMap((order) =>
  [32, 64].flatMap((label) => [32, 64].map((scalar) => ({ order, label, scalar, compact: true }))),
);

test.each([
  { compact: true },
  { order: 'LE' },
  ...BINARIES,
  ...BINARIES.slice(0, 4).map((encoding) => ({ ...encoding, arch: false })),
])('reads the same as %j', (encoding) => {
  expect(essence(openCase(twoBoxes(encoding)).cells)).toEqual(BOXES);
});

test.each([
  ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
  ['CR', (text) => text.replaceAll('\n', '\r')],
  ['a byte-order mark', (text) => `\ufeff${text}`],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['no-break spaces', (text) => text.replaceAll(' ', '\u00a0')],
  [
    'keywords in capitals',
    (text) =>
      text.replace(/FoamFile|internalField|nFaces|nonuniform|List<\w+>|\w+Field/g, (word) => word.toUpperCase()),
  ],
  ['comments everywhere', (text) => text.replace(/(\d|\))\n/g, '$1/* ) */// (\n')],
  ['short lists', (text) => text.replace(/(\d)\n\(\n/g, '$1(').replace(/([\d)])\n/g, '$1 ')],
  ['lists without a length', (text) => text.replace(/\d+\n\(\n/g, '(')],
])('reads the same with %s', (_, form) => {
  const file = openCase(mapFiles(CASE, ([path, content]) => [path, form(content.toString())]));
  expect(essence(file.cells)).toEqual(BOXES);
});

test('reads gzipped files, and old lists of neighbours', () => {
  const files = { ...CASE, [`${MESH}/neighbour`]: foamFile('labelList', listOf([1, ...Array(10).fill(-1)])) };
  expect(essence(openCase(mapFiles(files, ([path, content]) => [`${path}.gz`, gzipSync(content)])).cells)).toEqual(
    BOXES,
  );
});

describe('finding the case', () => {
  const files = { ...CASE, 'b.FOAM': 'anything', 'system/controlDict': foamFile('dictionary', '') };

  test.each([
    '.',
    'a.foam',
    'b.FOAM',
    'a.OpenFOAM',
    'constant',
    MESH,
    `${MESH}/owner`,
    '0',
    '0/p',
    'system/controlDict',
  ])('by %s', (input) => {
    expect(essence(openCase(files, input).cells)).toEqual(BOXES);
  });

  test('a polyMesh folder needs no case', () => {
    for (const input of ['copy', 'copy/points'])
      expect(essence(openCase(under('copy', meshOnly(CASE)), input).cells).cells).toEqual(BOXES.cells);
  });

  test('content decides, and a case needs its folder', () => {
    expect(read(TEXTS.stl, 'a.foam').format).toBe('stl');
    expect(refusalOf('', 'a.foam')).toMatchObject({ code: 'missing-file' });
    expect(() => openCase({ ...CASE, 'a.stl': '' }, 'a.stl')).toThrow('empty');
  });

  test('the latest time is read and named, unless another is opened', () => {
    const timed = {
      ...CASE,
      '9/p': fieldOf('uniform 9'),
      '1e+01/p': fieldOf('uniform 10'),
      '0.orig/p': fieldOf('uniform -1'),
      99: 'a file',
    };
    const latest = openCase({
      ...timed,
      '1e+01/p~': fieldOf('uniform 0'),
      '1e+01/phi': fieldOf('uniform 0', { className: 'surfaceScalarField' }),
    });
    expect(latest).toMatchObject({
      warnings: [{ code: 'time-chosen', message: expect.stringContaining('1e+01') }],
      dropped: ['face fields'],
    });
    expect(latest.cells.cellFields).toEqual([{ name: 'p', components: 1, values: Float64Array.of(10, 10) }]);
    expect(valuesOf(openCase(timed, '9/p'), 'p')).toEqual([9, 9]);
    expect(valuesOf(openCase(timed, '0.orig/p'), 'p')).toEqual([-1, -1]);
  });

  const stretched = foamFile('vectorField', listOf(POINTS.map(([x, y, z]) => [x, y, 2 * z])));

  test('a mesh that moves has the points of its time', () => {
    const moving = { ...CASE, '1/polyMesh/points': stretched, '2/p': fieldOf('uniform 2') };
    expect(Array.from(cellVolumes(openCase(moving).cells))).toEqual([2, 3]);
    expect(essence(openCase(moving, MESH).cells)).toEqual(BOXES);
  });

  test('regions are joined, or chosen', () => {
    const solid = {
      ...meshOnly(CASE),
      points: foamFile('vectorField', listOf(POINTS.map(([x, y, z]) => [x + 2.5, y, z]))),
    };
    const regions = {
      ...under('constant/air/polyMesh', meshOnly(CASE)),
      ...under('constant/solid/polyMesh', solid),
      '0/air/p': CASE['0/p'],
    };
    const joined = openCase(regions);
    expect(valuesOf(joined, 'p')).toEqual([12.5, 27, Number.NaN, Number.NaN]);
    expect(essence(joined.cells).cellGroups.get('solid')).toEqual(Uint32Array.of(2, 3));
    expect(warningCodes(joined)).toEqual(['regions-joined']);
    for (const input of ['a{air}.foam', 'constant/air/polyMesh/faces', '0/air/p'])
      expect(valuesOf(openCase(regions, input), 'p')).toEqual([12.5, 27]);
  });

  test('a decomposed case is joined', () => {
    const piece = (i, patches) =>
      under(`processor${i}`, {
        ...under(MESH, {
          points: foamFile('vectorField', listOf(POINTS.slice(4 * i, 4 * i + 8))),
          faces: foamFile(
            'faceList',
            `6(${[FACES[i], FACES[1 - i], ...FACES.slice(2, 6)].map((face) => `4(${face.join(' ')})`).join(' ')})`,
          ),
          owner: foamFile('labelList', '6{0}'),
          neighbour: foamFile('labelList', '0()'),
          boundary: foamFile('polyBoundaryMesh', patchesOf([...patches, ['toOther', 'processor', 0, 1]])),
        }),
        '3/p': fieldOf(`nonuniform List<scalar> 1(${i})`),
      });
    const pieces = {
      'constant/g': '',
      ...piece(0, [
        ['inlet', 'patch', 1, 1],
        ['walls', 'wall', 2, 4],
      ]),
      ...piece(1, [['walls', 'wall', 1, 5]]),
    };
    const file = openCase(pieces);
    expect(essence(file.cells)).toMatchObject({ cells: BOXES.cells, innerFaces: 1, faceGroups: BOXES.faceGroups });
    expect(valuesOf(file, 'p')).toEqual([0, 1]);
    expect(file.warnings).toEqual([]);
    expect(warningCodes(openCase({ ...pieces, ...CASE }))).toEqual(['not-reconstructed']);
    expect(() => openCase({ 'processors4/constant/polyMesh/faces': '' })).toThrow('reconstructPar');
  });
});

describe('fields', () => {
  const withField = (value, options) => openCase({ ...CASE, '0/f': fieldOf(value, options) });
  const className = 'volVectorField';

  test.each([
    ['uniform -1e-3', {}, [-0.001, -0.001]],
    ['uniform (1 2 3)', { className }, [1, 2, 3, 1, 2, 3]],
    ['uniform (4)', { className: 'volSphericalTensorField' }, [4, 4]],
    ['nonuniform List<scalar> 2{7}', {}, [7, 7]],
    ['nonuniform 2(-nan -inf)', {}, [Number.NaN, -Infinity]],
    ['uniform $a', { before: 'b 3; a $b; b 4;' }, [3, 3]],
    ['$a', { before: '#include "x"\na uniform 5;' }, [5, 5]],
    [`uniform ($:in.u \${v} $!in/u)`, { className, before: 'in { u 1; } v 2;' }, [1, 2, 1, 1, 2, 1]],
    ['uniform $v', { className, before: 'code #{ }; " #}; v (0 0 1);' }, [0, 0, 1, 0, 0, 1]],
  ])('%s', (value, options, values) => {
    expect(valuesOf(withField(value, options), 'f')).toEqual(values);
  });

  test.each([
    ['uniform $a', 'a 1;\n#include "/etc/settings"', '#include'],
    ['#codeStream { code #{ os << 1; #}; }', '', '#codeStream'],
    ['uniform #calc "1+1"', '', '#calc'],
    ['uniform $a', `a 1; ${'a $a;'.repeat(5000)}`, 'macros'],
    ['uniform 1', '#if 0', '#if'],
    ['uniform $a', 'a $a;', '$a is not defined'],
    ['nonuniform List<scalar> 3(1 2 3)', '', '3 values for 2 cells'],
    ['nonuniform List<scalar> 4000000000{1}', '', 'too often'],
    ['uniform 1', 'a{'.repeat(5000), 'nested'],
  ])('%s is skipped with its cause', (value, before, words) => {
    const file = withField(value, { before });
    expect(file.warnings).toEqual([{ code: 'field-skipped', message: expect.stringContaining(words) }]);
    expect(essence(file.cells)).toEqual(BOXES);
  });

  test('an empty file is no silent loss', () => {
    expect(warningCodes(openCase({ ...CASE, '0/p': '' }))).toEqual(['field-skipped']);
  });

  test('an entry knows its place, also after binary data', () => {
    const bytes = twoBoxes({ order: 'LE' })['0/R'];
    const entries = readEntries(openFoamFile(new Source('R', bytes, new Arena())).lexer);
    expect(entries.map(({ keyword }) => keyword)).toEqual(['dimensions', 'internalField', 'boundaryField']);
    const [{ keyword, start, end }] = entries[2].entries;
    expect([keyword, bytes.toString('latin1', start, end)]).toEqual(['.*', '".*" { type zeroGradient; }']);
  });
});

describe('a damaged mesh', () => {
  test.each([
    ['points', '4000000000((0 0 0))', /points, line \d+: The file is too short/],
    ['points', '1((0 nan 0))', /not a finite number/],
    ['points', '1((0 0,5 0))', /decimal comma/],
    ['points', listOf(POINTS.slice(1)), /names point 11, but the mesh has 11 points/],
    ['faces', '1(2(0 1))', /fewer than three corners/],
    ['owner', listOf(OWNER.slice(1)), /10 owners for 11 faces/],
    ['owner', listOf(OWNER.with(3, 2e9)), /cell 2 has no face/],
    ['neighbour', '1(0)', /the owner 0 and the neighbour 0/],
    ['boundary', patchesOf([['all', 'wall', 0, 3]]), /patch "all"/],
    ['cellZones', '1(z { cellLabels 1(2); })', /names cell 2/],
  ])('%s: %s', (name, body, message) => {
    expect(() => openCase({ ...CASE, [`${MESH}/${name}`]: foamFile('list', body) })).toThrow(message);
  });

  test('a missing file is named', () => {
    const { [`${MESH}/owner`]: _, ...rest } = CASE;
    expect(() => openCase(rest)).toThrow(`lacks the file ${MESH}/owner`);
    expect(() => openCase({ 'system/blockMeshDict': '' }, '.')).toThrow('blockMesh');
  });

  describe.each([{}, { order: 'LE', compact: true }])('%j', (encoding) => {
    const files = twoBoxes(encoding);

    test('a mesh file that is cut off is refused, or whole', () => {
      for (const path of Object.keys(files).filter((name) => name.startsWith(MESH)))
        for (let length = 0; length < files[path].length; length += 5) {
          const file = unlessRefused(() => openCase({ ...files, [path]: files[path].subarray(0, length) }));
          if (file) expect(essence(file.cells)).toEqual(BOXES);
        }
    });

    test('mutations give a refusal, or arrays that agree', () => {
      const property = fc.property(fc.constantFrom(...Object.keys(files)), damage, (path, damaged) => {
        const cells = unlessRefused(() => openCase({ ...files, [path]: damaged(files[path]) }))?.cells;
        if (!cells) return;
        expect(cellVolumes(cells)).toHaveLength(cells.cellCount);
        expect(cells.faces.corners.every((p) => 3 * p < cells.positions.length)).toBe(true);
        for (const { values, components } of cells.cellFields)
          expect(values).toHaveLength(components * cells.cellCount);
      });
      fc.assert(property, { seed: 6, numRuns: 600 });
    });
  });
});

describe.each([
  ['a.foam', false],
  ['a.foam', true],
  ['a.foam.gz', false],
])('writing %s, ascii %s', (name, ascii) => {
  function again(cells) {
    const { pieces, companions, warnings } = writeCells(name, cells, { ascii });
    const files = Object.fromEntries(
      [{ path: name, pieces }, ...companions].map((file) => [file.path, bytesOf(...file.pieces)]),
    );
    const file = openCase(files, name);
    return { ...file, files, warnings: [...warnings, ...file.warnings] };
  }

  test("a mesh reads back, with its faces in OpenFOAM's order", () => {
    const property = fc.property(cellMeshes, (given) => {
      const { cells, warnings } = again(given);
      expect(essence(cells)).toEqual(essence(given));
      expect(warnings).toEqual([]);
      const pairs = Array.from(cells.neighbour, (cell, face) => [cells.owner[face], cell]).slice(
        0,
        essence(given).innerFaces,
      );
      expect(pairs.every(([owner, neighbour]) => owner < neighbour)).toBe(true);
      expect(pairs).toEqual(pairs.toSorted((a, b) => a[0] - b[0] || a[1] - b[1]));
    });
    fc.assert(property, { seed: 7, numRuns: 25 });
  });

  test('a case that was read is written with the same faces and patch types', () => {
    const { cells } = openCase(CASE);
    expect(again(cells).cells).toEqual(cells);
  });

  test('unused points go, and an empty mesh is one', () => {
    const { cells } = again(
      cellsOf({ ...MIXED, elements: MIXED.elements.slice(1, 3) }, { pointFields: [field('f', 1, 17)] }),
    );
    expect(cells.pointFields[0].values).toEqual(field('f', 1, 17).values.slice(4, 12));
    expect(Array.from(cellVolumes(cells))).toEqual([0.5, 0.5]);
    expect(again(cellsOf({ points: [], elements: [] })).cells.cellCount).toBe(0);
  });

  test('what OpenFOAM cannot hold is changed, with warnings', () => {
    const cells = sample();
    const boundary = facesWhere(cells, () => true).filter((face) => cells.neighbour[face] < 0);
    const file = again({
      ...cells,
      cellFields: [
        field('../../up', 1, 10),
        field('p', 1, 10),
        field('P', 1, 10),
        field('uv', 2, 10),
        field('a.gz', 1, 10),
      ],
      faceGroups: [
        { name: '1 "all"; }', members: boundary },
        { ...cells.faceGroups[0], type: 'cyclic' },
      ],
    });
    expect(file.cells.faceGroups.map(({ name, type, members }) => [name, type, members.length])).toEqual([
      ['_1__all____', 'patch', boundary.length - 1],
      ['inlet', 'patch', 1],
    ]);
    expect(file.cells.cellFields.map((item) => item.name).sort()).toEqual([
      'P_2',
      '_.._.._up',
      'a.gz_',
      'p',
      'uv.0',
      'uv.1',
    ]);
    expect(warningCodes(file)).toEqual(['patches-overlap', 'patch-types-dropped', 'fields-split', 'names-changed']);
  });
});
