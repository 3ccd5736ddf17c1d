import { gunzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { checkOutputName, holds, outputFormats, outputPrecision, surfaceLosses, writeSurface } from '../../src/formats';
import { emptyMesh } from '../../src/geometry/mesh/surface-mesh';
import { UsageError } from '../../src/geometry/runtime/problems';
import { box, joined, meshOf, sphere } from '../support/shapes';
import { bytesOf, expectSoundOrRefused, mutations, read, soup, TETRAHEDRON, triples } from './files';

const pointLists = (coordinate) => fc.array(fc.tuple(coordinate, coordinate, coordinate), { minLength: 3 });

const meshes = (coordinate, distinctCorners) =>
  pointLists(coordinate)
    .map((points) => (distinctCorners ? [...new Map(points.map((point) => [point.join(), point])).values()] : points))
    .filter((points) => points.length >= 3)
    .chain((points) => {
      const face = (distinctCorners ? fc.uniqueArray : fc.array)(fc.nat(points.length - 1), {
        minLength: 3,
        maxLength: 3,
      });
      return fc.array(face, { minLength: 1 }).map((faces) => meshOf(points, faces));
    });

const DOUBLES = fc.oneof(fc.double({ noNaN: true, noDefaultInfinity: true }), fc.integer(), fc.integer().map(Math.sin));
const FLOATS = fc.float({ noNaN: true, noDefaultInfinity: true }).filter((x) => x === 0 || Math.abs(x) > 1e-37);

const TEXT_TOO = ['stl', 'ply', 'vtp', 'vtk', 'vtu', 'msh'];
/** These do not number the vertices as the mesh does. */
const RENUMBERING = ['a.stl', 'a.glb', 'a.gltf'];

const OUTPUTS = [
  ...outputFormats('surface').map(({ extension }) => [`a.${extension}`, false]),
  ...TEXT_TOO.map((extension) => [`a.${extension}`, true]),
  ['a.PLY.GZ', false],
];

const run = (name, firstTriangle, triangleCount) => ({ name, firstTriangle, triangleCount });

describe.each(OUTPUTS)('%s, ascii %s', (name: string, ascii: boolean) => {
  const written = (mesh, options = {}) => bytesOf(...writeSurface(name, mesh, { ascii, ...options }));
  const readBack = (mesh, options = {}) => read(written(mesh, options), name);
  const keeps = (feature, options = {}) => holds(name, feature, { ascii, ...options });
  const coordinate = (outputPrecision(name, { ascii }) === 'float32' ? FLOATS : DOUBLES).map((x) => x + 0);

  test.runIf(keeps('faces'))('what is written reads back', () => {
    // 3MF forbids a triangle that names a vertex twice.
    const property = fc.property(meshes(coordinate, name === 'a.3mf'), (mesh) => {
      const file = readBack(mesh);
      expect(soup(file.mesh)).toEqual(soup(mesh));
      if (!RENUMBERING.includes(name)) expect(file.mesh).toEqual(mesh);
      expect(file).toMatchObject({ warnings: [], dropped: [], parts: [] });
    });
    fc.assert(property, { seed: 2, numRuns: 60 });
  });

  test.runIf(keeps('faces'))('a file of many pieces reads back', () => {
    const { positions, triangles } = sphere([0.5, 1e3, -7], 3, 50);
    const mesh = { positions: positions.map(Math.fround), triangles };
    expect(soup(readBack(mesh).mesh).join()).toBe(soup(mesh).join());
  });

  test('an empty mesh reads back', () => {
    expect(readBack(emptyMesh())).toMatchObject({ mesh: emptyMesh(), warnings: [] });
  });

  test.runIf(keeps('points'))('a point cloud reads back', () => {
    const property = fc.property(pointLists(coordinate), (points) => {
      expect(readBack(meshOf(points, []))).toMatchObject({ mesh: meshOf(points, []), warnings: [], dropped: [] });
    });
    fc.assert(property, { seed: 4, numRuns: 40 });
  });

  test.runIf(keeps('lines'))('lines read back', () => {
    const { positions } = TETRAHEDRON;
    const property = fc.property(fc.array(fc.tuple(fc.nat(3), fc.nat(3)), { minLength: 1 }), (pairs) => {
      const segments = Uint32Array.from(pairs.flat());
      const file = readBack({ ...emptyMesh(), positions }, { segments });
      expect(soup({ ...file.mesh, triangles: file.segments })).toEqual(soup({ positions, triangles: segments }));
      expect(file.warnings).toEqual([]);
    });
    fc.assert(property, { seed: 5, numRuns: 30 });
  });

  test.runIf(keeps('faces'))('polygons are kept where the format has them', () => {
    const loop = Array.from({ length: 300 }, (_, i) => i);
    const mesh = meshOf(
      loop.map((i) => [i, i * i, 0]),
      [[2, 1, 0], loop],
    );
    const polygons = { starts: Uint32Array.of(0, 3, 303), corners: Uint32Array.of(2, 1, 0, ...loop) };
    const parts = keeps('parts') ? [run('lid', 0, 1), run('wall', 1, 298)] : [];
    const file = readBack(mesh, { polygons, parts });
    expect(file.polygons).toEqual(keeps('polygons') ? polygons : undefined);
    expect(soup(file.mesh)).toEqual(soup(mesh));
    expect(file.parts).toEqual(parts);
  });

  const boxes = joined(box([0, 0, 0], [1, 1, 1]), box([1, 0, 0], [2, 1, 1]));

  test.runIf(keeps('parts')).each([
    ['solids', [run('Gehäuse 入口 #1', 0, 12), run('__proto__', 12, 12)]],
    ['patches', [run('a <b> & c', 2, 3), run('=1+1', 5, 8), run('a <b> & c', 20, 2)]],
  ])('the names of %s read back', (_, parts) => {
    const file = readBack(boxes, { parts });
    expect(file).toMatchObject({ parts, warnings: [] });
    expect(soup(file.mesh)).toEqual(soup(boxes));
  });

  test.runIf(keeps('parts'))('no name changes the geometry', () => {
    const risky = fc.constantFrom(
      ...'\n|\r| |\\|"|\0|\u2028|\ud800|endsolid|facet normal |solid |v 1 2 3|#|]]>|é'.split('|'),
    );
    const names = fc.oneof(
      fc.array(risky).map((words) => words.join('')),
      fc.constant('é'.repeat(5000)),
    );
    const property = fc.property(names, names, (first, second) => {
      const file = readBack(boxes, { parts: [run(first, 0, 5), run(second, 5, 19)] });
      expect(soup(file.mesh)).toEqual(soup(boxes));
      expect(file.warnings).toEqual([]);
    });
    fc.assert(property, { seed: 6, numRuns: 60 });
  });

  test('the losses that are announced are those that occur', () => {
    const options = { ascii, parts: [run('a', 0, 24)], segments: Uint32Array.of(0, 6), unit: 'inch' };
    const cloud = { ...emptyMesh(), positions: boxes.positions };
    const file = readBack(boxes, options);
    const found = {
      faces: file.mesh.triangles.length,
      lines: readBack(cloud, options).segments,
      'part names': file.parts.length,
      'unit (inch)': file.unit === 'inch',
    };
    expect(surfaceLosses(name, boxes, options)).toEqual(Object.keys(found).filter((what) => !found[what]));
    expect(surfaceLosses(name, cloud, { ascii })).toEqual(
      triples(readBack(cloud).mesh.positions).length ? [] : ['points'],
    );
  });

  test('a truncated file gives a sound mesh or a refusal', () => {
    const bytes = written(TETRAHEDRON);
    for (let length = 0; length < bytes.length; length++) expectSoundOrRefused(bytes.subarray(0, length), name);
  });

  test('a mutated file gives a sound mesh or a refusal', () => {
    const words = '\n|\r| |#|\\\n|-|/|.|e|0| 1 2 3|99999999999|\0|\u00a0|\ufeff|list |,|"'.split('|');
    const property = fc.property(mutations(written(TETRAHEDRON), words), (bytes) => {
      expectSoundOrRefused(bytes, name);
    });
    fc.assert(property, { seed: 3, numRuns: 500 });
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
  expect(outputFormats('surface')[0].extension).toBe('stl');
  expect(outputPrecision('a.glb')).toBe('float32');
  expect(outputPrecision('A.STL.gz')).toBe('float32');
  expect(checkOutputName('lines', 'a.b/c.Obj.gz')).toBe('obj');
  for (const name of ['a.csv', 'stl', 'a.stl/b', 'a.gz', 'a.constructor'])
    expect(() => checkOutputName('surface', name)).toThrow(UsageError);
  expect(() => checkOutputName('grid', 'a.stl')).toThrow('.vti, .vtr, .vtu, .csv');
});
