import { gunzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { checkOutputName, outputFormats, outputPrecision, writeSurface } from '../../src/formats';
import { emptyMesh } from '../../src/geometry/mesh/surface-mesh';
import { Refusal, UsageError } from '../../src/geometry/runtime/problems';
import { meshOf, sphere } from '../support/shapes';
import { bytesOf, read, soup, TETRAHEDRON } from './files';

const meshes = (coordinate) =>
  fc
    .array(fc.tuple(coordinate, coordinate, coordinate), { minLength: 1 })
    .chain((points) =>
      fc
        .array(fc.array(fc.nat(points.length - 1), { minLength: 3, maxLength: 3 }))
        .map((faces) => meshOf(points, faces)),
    );

const DOUBLES = fc.oneof(fc.double({ noNaN: true, noDefaultInfinity: true }), fc.integer(), fc.integer().map(Math.sin));
const FLOATS = fc.float({ noNaN: true, noDefaultInfinity: true }).filter((x) => x === 0 || Math.abs(x) > 1e-37);

describe.each([
  ['a.stl', false],
  ['a.stl', true],
  ['a.obj', false],
  ['a.off', false],
  ['a.ply', false],
  ['a.ply', true],
  ['a.PLY.GZ', false],
])('%s, ascii %s', (name, ascii) => {
  const written = (mesh, polygons?) => bytesOf(...writeSurface(name, mesh, { ascii, polygons }));
  const isStl = name === 'a.stl';

  test('what is written reads back', () => {
    const coordinate = outputPrecision(name, { ascii }) === 'float32' ? FLOATS : DOUBLES;
    const property = fc.property(meshes(coordinate.map((x) => x + 0)), (mesh) => {
      const file = read(written(mesh), name);
      expect(soup(file.mesh)).toEqual(soup(mesh));
      if (!isStl) expect(file.mesh).toEqual(mesh);
      expect(file).toMatchObject({ warnings: [], dropped: [] });
    });
    fc.assert(property, { seed: 2, numRuns: 100 });
  });

  test('a file of many pieces reads back', () => {
    const { positions, triangles } = sphere([0.5, 1e3, -7], 3, 30);
    const mesh = { positions: positions.map(Math.fround), triangles };
    expect(soup(read(written(mesh), name).mesh).join()).toBe(soup(mesh).join());
  });

  test('an empty mesh reads back', () => {
    expect(read(written(emptyMesh()), name)).toMatchObject({ mesh: emptyMesh(), warnings: [] });
  });

  test('polygons are kept where the format has them', () => {
    const loop = Array.from({ length: 300 }, (_, i) => i);
    const mesh = meshOf(
      loop.map((i) => [i, i * i, 0]),
      [[2, 1, 0], loop],
    );
    const polygons = { starts: Uint32Array.of(0, 3, 303), corners: Uint32Array.of(2, 1, 0, ...loop) };
    const file = read(written(mesh, polygons), name);
    expect(file.polygons).toEqual(isStl ? undefined : polygons);
    expect(soup(file.mesh)).toEqual(soup(mesh));
  });

  function expectSoundOrRefused(bytes) {
    let mesh: { positions: Float64Array; triangles: Uint32Array };
    try {
      mesh = read(bytes, name).mesh;
    } catch (error) {
      expect(error).toBeInstanceOf(Refusal);
      expect(error.details.file).toBe(name);
      return;
    }
    expect(mesh.positions.every(Number.isFinite)).toBe(true);
    expect(mesh.triangles.every((vertex) => 3 * vertex < mesh.positions.length)).toBe(true);
  }

  test('a truncated file gives a sound mesh or a refusal', () => {
    const bytes = written(TETRAHEDRON);
    for (let length = 0; length < bytes.length; length++) expectSoundOrRefused(bytes.subarray(0, length));
  });

  test('a mutated file gives a sound mesh or a refusal', () => {
    const words = fc.constantFrom(...'\n|\r| |#|\\\n|-|/|.|e|0| 1 2 3|99999999999|\0|\u00a0|\ufeff|list '.split('|'));
    const edit = fc.tuple(fc.nat(), fc.nat(6), fc.oneof(words, fc.uint8Array({ maxLength: 3 })));
    const original = written(TETRAHEDRON);
    const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 3 }), (edits) => {
      let bytes = original;
      for (const [place, removed, inserted] of edits) {
        const at = place % bytes.length;
        bytes = bytesOf(bytes.subarray(0, at), inserted, bytes.subarray(at + removed));
      }
      expectSoundOrRefused(bytes);
    });
    fc.assert(property, { seed: 3, numRuns: 1000 });
  });
});

test('text has the shortest digits', () => {
  const text = bytesOf(
    ...writeSurface(
      'a.obj',
      meshOf(
        [
          [0.1, 1 / 3, -0],
          [1e21, 2147483648, -1000],
        ],
        [],
      ),
    ),
  ).toString();
  expect(text).toContain('v 0.1 0.3333333333333333 0\nv 1e+21 2147483648 -1000\n');
});

test('gzip holds the plain file, and neither a time nor a name', () => {
  const packed = bytesOf(...writeSurface('a.stl.gz', TETRAHEDRON));
  expect(gunzipSync(packed)).toEqual(bytesOf(...writeSurface('b.stl', TETRAHEDRON)));
  expect(Array.from(packed.subarray(3, 8))).toEqual([0, 0, 0, 0, 0]);
});

test('the name picks the format and its precision', () => {
  expect(outputFormats('surface').map((format) => format.extension)).toEqual(['stl', 'obj', 'off', 'ply']);
  expect(outputPrecision('A.STL.gz')).toBe('float32');
  expect(checkOutputName('lines', 'a.b/c.Obj.gz')).toBe('obj');
  for (const name of ['a.csv', 'stl', 'a.stl/b', 'a.gz', 'a.constructor'])
    expect(() => checkOutputName('surface', name)).toThrow(UsageError);
  expect(() => checkOutputName('grid', 'a.stl')).toThrow('.vti or .csv');
});
