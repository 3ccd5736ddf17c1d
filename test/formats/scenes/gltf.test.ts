import { NodeIO } from '@gltf-transform/core';
import fc from 'fast-check';
import { Matrix4, Quaternion, Vector3 } from 'three';
import { describe, expect, test, vi } from 'vitest';
import { writeSurface } from '../../../src/formats';
import { boundsOf } from '../../../src/geometry/mesh/surface-mesh';
import { scaled, shifted, sphere } from '../../support/shapes';
import { signedVolume } from '../../support/solid-checks';
import { bytesOf, expectSoundOrRefused, read, refusalOf, soup, triples, warningCodes, withLimits } from '../files';
import { Asset, assetOf, CUBE } from './gltf-files';

const open = (asset) => read(asset.glb(), 'a.glb');
const namesOf = ({ parts }) => parts.map((part) => part.name);

describe('containers', () => {
  const asset = assetOf();

  test.each([
    ['GLB', asset.glb()],
    ['GLB padded with zeros', assetOf().with({ x: 'ab' }).glb('\0')],
    ['a data URI', asset.gltf()],
    ['a byte-order mark and CRLF', `\ufeff\r\n${asset.gltf().replaceAll('\n', '\r\n')}`],
    ['UTF-16', Buffer.from(`\ufeff${asset.gltf()}`, 'utf16le')],
    [
      'a missing image',
      assetOf()
        .with({ images: [{ uri: 'gone.png' }], extensionsRequired: ['KHR_texture_basisu'] })
        .gltf(),
    ],
    [
      'no scenes',
      assetOf()
        .with({ scenes: undefined, nodes: [{ mesh: 0 }, { children: [0] }] })
        .gltf(),
    ],
    ['no nodes', assetOf().with({ scenes: undefined, nodes: undefined }).gltf()],
  ])('reads %s, whatever the name', (_, content) => {
    const file = read(content, 'a.obj.txt');
    expect(soup(file.mesh)).toEqual(soup(CUBE));
    expect(file).toMatchObject({ format: 'gltf', unit: 'metre', warnings: [], dropped: [] });
  });

  test('reads a long data URI with escapes', () => {
    const { positions, triangles } = sphere([0, 0, 0], 1, 60);
    const mesh = { positions: positions.map((x) => Math.fround(x) + 0), triangles };
    const text = assetOf(mesh).gltf().replaceAll('/', '\\/').replaceAll('+', '\\u002B').replaceAll('A', '\\u0041');
    expect(text.length).toBeGreaterThan(3 * 2 ** 16);
    expect(soup(read(text, 'a.gltf').mesh).join()).toBe(soup(mesh).join());
  });

  test('finds a buffer beside the file', () => {
    const folder = { read: (path) => (path === 'data/a b.bin' ? asset.binary : undefined) };
    for (const uri of ['data/a%20b.bin', 'data\\a b.bin'])
      expect(soup(read(asset.gltf(uri), 'a', folder).mesh)).toEqual(soup(CUBE));
    expect(refusalOf(asset.gltf('b.bin'), 'a', folder)).toMatchObject({
      code: 'missing-file',
      place: 'buffers[0].uri',
    });
    expect(refusalOf(asset.gltf('b.bin'), 'a').reason).toContain('on a disk');
  });

  test.each([
    'https://example.invalid/a.bin',
    '//example.invalid/a.bin',
    '/a.bin',
    '%2Fa.bin',
    'C:\\a.bin',
    'file:a.bin',
  ])('does not follow %s', (uri) => {
    const folder = { read: vi.fn() };
    expect(refusalOf(asset.gltf(uri), 'a', folder).code).toBe('external-reference');
    expect(folder.read).not.toHaveBeenCalled();
  });
});

describe('nodes', () => {
  test('nested transforms agree with three.js', () => {
    const numbers = (length) =>
      fc.array(fc.integer({ min: -9, max: 9 }).filter(Boolean), { minLength: length, maxLength: length });
    const property = fc.property(
      fc.array(fc.tuple(numbers(3), numbers(4), numbers(3), fc.boolean()), { minLength: 1, maxLength: 3 }),
      (steps) => {
        const world = new Matrix4();
        const nodes = steps.map(([translation, turn, scale, asMatrix], i) => {
          const rotation = new Quaternion(...turn).normalize();
          const matrix = new Matrix4().compose(new Vector3(...translation), rotation, new Vector3(...scale));
          world.multiply(matrix);
          const transform = asMatrix
            ? { matrix: matrix.elements }
            : { translation, rotation: rotation.toArray(), scale };
          return { ...transform, ...(i + 1 < steps.length ? { children: [i + 1] } : { mesh: 0 }) };
        });
        const file = open(assetOf().with({ nodes }));
        const expected = new Vector3(...soup(CUBE)[9]).applyMatrix4(world);
        expect(expected.distanceTo(new Vector3(...soup(file.mesh)[9]))).toBeLessThan(1e-10);
        expect(signedVolume(file.mesh) / Math.abs(world.determinant())).toBeCloseTo(1, 10);
        expect(warningCodes(file)).toEqual(world.determinant() < 0 ? ['mirrored-instances'] : []);
      },
    );
    fc.assert(property, { seed: 8, numRuns: 60 });
  });

  test('a quarter turn in float32 is exact', () => {
    const half = Math.fround(Math.SQRT1_2);
    const { mesh } = open(assetOf().with({ nodes: [{ mesh: 0, rotation: [half, 0, 0, half] }] }));
    expect(soup(mesh)).toEqual(soup(CUBE).map(([x, y, z]) => [x, 0 - z, y]));
  });

  test('only the default scene is read, with a part for each use of a mesh', () => {
    const nodes = [{ mesh: 0 }, { mesh: 0, name: 'left' }, { mesh: 0, translation: [2, 0, 0] }];
    const asset = assetOf().with({ scene: 1, scenes: [{ nodes: [0] }, { nodes: [1, 2] }], nodes });
    asset.json.meshes[0].name = 'cube';
    const file = open(asset);
    expect([signedVolume(file.mesh), namesOf(file), warningCodes(file)]).toEqual([
      2,
      ['left', 'cube'],
      ['skipped-elements'],
    ]);
  });

  test('instances lie within their node', () => {
    const asset = assetOf();
    const attributes = {
      TRANSLATION: asset.accessor(Float32Array.of(0, 0, 0, 5, 0, 0)),
      ROTATION: asset.accessor(Int8Array.of(0, 0, 0, 127, 0, 0, 127, 0), 'VEC4', { normalized: true }),
    };
    const nodes = [{ mesh: 0, scale: [2, 1, 1], extensions: { EXT_mesh_gpu_instancing: { attributes } } }];
    const { mesh } = open(asset.with({ nodes, extensionsRequired: ['EXT_mesh_gpu_instancing'] }));
    expect([signedVolume(mesh), boundsOf(mesh.positions)]).toEqual([4, [0, -1, 0, 10, 1, 1]]);
    expect(withLimits({ triangles: 23 }, () => refusalOf(asset.glb(), 'a')).reason).toContain('24 triangles');
  });

  test('warns of skins, morph targets, hidden nodes and flat transforms', () => {
    const skinned = open(assetOf().with({ nodes: [{ mesh: 0, skin: 0, scale: [2, 2, 2] }] }));
    expect([signedVolume(skinned.mesh), warningCodes(skinned)]).toEqual([1, ['unposed-meshes']]);
    expect(warningCodes(open(assetOf(CUBE, { targets: [{ POSITION: 0 }] })))).toEqual(['unposed-meshes']);
    const codesWith = (node) => warningCodes(open(assetOf().with({ nodes: [{ mesh: 0, ...node }] })));
    expect(codesWith({ extensions: { KHR_node_visibility: { visible: false } } })).toEqual([
      'skipped-elements',
      'no-geometry',
    ]);
    expect(codesWith({ scale: [1, 0, 1] })).toEqual(['flattened-instances']);
  });
});

describe('primitives', () => {
  const points = Float32Array.of(0, 0, 0, 1, 0, 0, 2, 1, 0, 3, 3, 0);
  const idsOf = (positions, corners) => Array.from(corners ?? [], (v: number) => positions[3 * v]);

  test.each([
    [0, [], []],
    [1, [], [0, 1, 2, 3]],
    [2, [], [0, 1, 1, 2, 2, 3, 3, 0]],
    [3, [], [0, 1, 1, 2, 2, 3]],
    [5, [0, 1, 2, 1, 3, 2], []],
    [6, [0, 1, 2, 0, 2, 3], []],
  ])('mode %d', (mode, triangles, segments) => {
    for (const indices of [undefined, Uint8Array.of(0, 1, 2, 3)]) {
      const asset = new Asset();
      const file = open(asset.mesh(asset.accessor(points), indices, { mode }));
      expect(file.mesh.positions).toHaveLength(12);
      expect([file.mesh.triangles, file.segments].map((ids) => idsOf(file.mesh.positions, ids))).toEqual([
        triangles,
        segments,
      ]);
    }
  });

  test('vertices that were split for their normals are joined, also across primitives', () => {
    const asset = new Asset();
    const POSITION = asset.accessor(Float32Array.from(soup(CUBE).flat()));
    const primitives = [0, 18].map((first) => ({
      attributes: { POSITION, NORMAL: POSITION, COLOR_0: POSITION, TEXCOORD_0: POSITION },
      indices: asset.accessor(
        Uint32Array.from({ length: 18 }, (_, i) => first + i),
        'SCALAR',
      ),
      material: 0,
    }));
    const file = open(asset.with({ meshes: [{ name: 'cube', primitives }] }));
    expect([file.mesh.positions.length, soup(file.mesh), namesOf(file)]).toEqual([24, soup(CUBE), ['cube']]);
    expect(file.dropped).toEqual(['colours', 'materials', 'texture coordinates']);
  });

  test('lines beside faces keep their ends', () => {
    const asset = assetOf();
    const POSITION = asset.accessor(Float32Array.of(1, 1, 1, 5, 5, 5));
    asset.json.meshes[0].primitives.push({ attributes: { POSITION }, mode: 1 });
    const file = open(asset);
    expect(soup({ ...file.mesh, triangles: file.segments }).join(' ')).toBe('1,1,1 5,5,5');
    expect([file.mesh.positions.length, warningCodes(file)]).toEqual([27, ['skipped-elements']]);
  });

  const cubeFrom = (accessorIn) => {
    const asset = new Asset();
    return soup(open(asset.mesh(accessorIn(asset), CUBE.triangles)).mesh);
  };

  test('interleaved', () => {
    const values = Float32Array.from(triples(CUBE.positions).flatMap((point) => [9, 9, ...point]));
    expect(
      cubeFrom((asset) => asset.accessor(values, 'VEC3', { count: 8, byteOffset: 8 }, { byteStride: 20 })),
    ).toEqual(soup(CUBE));
  });

  test.each([
    [Int8Array, -128, true, -1],
    [Uint8Array, 255, true, 1],
    [Int16Array, 32767, true, 1],
    [Uint16Array, 40000, false, 40000],
  ])('quantised (%#)', (Type, value, normalized, size) => {
    const values = Type.from(
      triples(CUBE.positions).flatMap((point) => [...point, 0]),
      (x) => x * value,
    );
    const found = cubeFrom((asset) =>
      asset.accessor(values, 'VEC3', { count: 8, normalized }, { byteStride: 4 * Type.BYTES_PER_ELEMENT }),
    );
    expect(found.join()).toBe(soup(scaled(CUBE, size)).join());
  });

  test.each([true, false])('sparse, over a view: %s', (hasView) => {
    const found = cubeFrom((asset) => {
      const indices = { bufferView: asset.view(Uint8Array.of(1, 2, 3, 4, 5, 6, 7)), componentType: 5121 };
      const sparse = {
        count: 7,
        indices,
        values: { bufferView: asset.view(Float32Array.from(CUBE.positions)), byteOffset: 12 },
      };
      return asset.accessor(new Float32Array(24).fill(9, 3), 'VEC3', {
        sparse,
        ...(!hasView && { bufferView: undefined }),
      });
    });
    expect(found).toEqual(soup(CUBE));
  });
});

describe('refusals', () => {
  const changed = (change) => {
    const asset = assetOf();
    change(asset.json, asset);
    return asset.gltf();
  };
  const tower = (levels, width) => [
    ...Array.from({ length: levels }, (_, i) => ({ children: Array(width).fill(i + 1) })),
    { mesh: 0 },
  ];
  const undeclaredDraco = (json) => {
    json.accessors[0].bufferView = undefined;
    json.meshes[0].primitives[0].extensions = { KHR_draco_mesh_compression: {} };
  };

  test.each([
    [
      'Draco',
      assetOf()
        .with({ extensionsRequired: ['KHR_draco_mesh_compression'] })
        .glb(),
      'unsupported-variant',
      'KHR_draco',
    ],
    [
      'meshopt',
      assetOf()
        .with({ extensionsRequired: ['EXT_meshopt_compression'] })
        .glb(),
      'unsupported-variant',
      'EXT_meshopt',
    ],
    ['Draco that is not declared', changed(undeclaredDraco), 'unsupported-variant', 'KHR_draco'],
    [
      'an unknown extension',
      assetOf()
        .with({ extensionsRequired: ['X_bend'] })
        .glb(),
      'unsupported-variant',
      'X_bend',
    ],
    [
      'version 1',
      assetOf()
        .with({ asset: { version: '1.0' } })
        .gltf(),
      'unsupported-variant',
      '1.0',
    ],
    ['other JSON', '{"name": "a"}', 'malformed-file', 'not glTF'],
    ['a stray comma', assetOf().gltf().replace('"2.0"', '"2.0",,'), 'malformed-file', 'well-formed'],
    ['JSON that is cut off', assetOf().gltf().slice(0, -9), 'truncated-file', 'ends'],
    ['a GLB that is cut off', assetOf().glb().subarray(0, -4), 'truncated-file', 'chunk'],
    ['damaged base64', assetOf().gltf().replace('AAAA', 'A!AA'), 'malformed-file', 'base64'],
    [
      'a count beyond the data',
      changed((json) => Object.assign(json.accessors[0], { count: 9 })),
      'malformed-file',
      'too short',
    ],
    [
      'a count without data',
      changed((json) => Object.assign(json.accessors[0], { count: 9e7, bufferView: undefined })),
      'malformed-file',
      'no data',
    ],
    [
      'a bad index',
      changed((json) => Object.assign(json.accessors[0], { count: 7 })),
      'index-out-of-range',
      'vertex 7',
    ],
    [
      'a broken triangle',
      changed((json) => Object.assign(json.accessors[1], { count: 35 })),
      'malformed-file',
      '35 corners',
    ],
    ['NaN', changed((_, asset) => asset.binary.writeFloatLE(Number.NaN)), 'non-finite-coordinate', 'NaN'],
    ['a missing node', assetOf().with({ nodes: [] }).gltf(), 'index-out-of-range', 'nodes[0]'],
    [
      'a cycle',
      assetOf()
        .with({ nodes: [{ children: [0] }] })
        .gltf(),
      'malformed-file',
      'cycle',
    ],
    [
      'a tower that multiplies out',
      assetOf()
        .with({ nodes: tower(60, 10) })
        .gltf(),
      'file-too-large',
      'copies',
    ],
    [
      'a tower that is too high',
      assetOf()
        .with({ nodes: tower(5000, 1) })
        .gltf(),
      'file-too-large',
      'nesting',
    ],
    ['deep brackets', `{"asset":${'['.repeat(1e5)}`, 'file-too-large', 'brackets'],
  ])('%s', (_, content, code, words) => {
    expect(refusalOf(content, 'a.gltf')).toMatchObject({ code, reason: expect.stringContaining(words) });
  });

  test('any value in any place gives a sound mesh or a refusal', () => {
    const asset = assetOf(CUBE, { mode: 4 }).with({
      scene: 0,
      nodes: [
        { children: [1], scale: [1, 2, 3] },
        { mesh: 0, name: 'a' },
      ],
    });
    const paths = (value) =>
      Object.entries(Object(value) === value ? value : {}).flatMap(([key, item]) => [
        [key],
        ...paths(item).map((path) => [key, ...path]),
      ]);
    for (const path of paths(JSON.parse(asset.gltf()))) {
      for (const value of [undefined, null, -1, 0, 1, 2.5, 5, 1e300, 2 ** 31, 'a', [], [0], {}, true]) {
        const json = JSON.parse(asset.gltf());
        path.slice(0, -1).reduce((item, key) => item[key], json)[path.at(-1)] = value;
        expectSoundOrRefused(JSON.stringify(json), 'a.gltf');
      }
    }
  });
});

describe('writing', () => {
  test('glTF-Transform reads the parts, and finds the stated bounds', async () => {
    const parts = ['lid', 'Gehäuse'].map((name, i) => ({ name, firstTriangle: 2 * i, triangleCount: 2 + 8 * i }));
    const mesh = shifted(CUBE, [0.1, 0.2, -0.3]);
    const bytes = new Uint8Array(bytesOf(...writeSurface('a.glb', mesh, { parts })));
    expect([bytes.length % 4, Buffer.from(bytes).readUInt32LE(8)]).toEqual([0, bytes.length]);
    const io = new NodeIO();
    const { json } = await io.binaryToJSON(bytes);
    const nodes = (await io.readBinary(bytes)).getRoot().getDefaultScene().listChildren();
    expect(nodes.map((node) => node.getName())).toEqual(['lid', 'Gehäuse']);
    const pieces = nodes.map((node, i) => {
      const [primitive] = node.getMesh().listPrimitives();
      const positions = primitive.getAttribute('POSITION');
      expect(json.accessors[2 * i]).toMatchObject({ min: positions.getMin([]), max: positions.getMax([]) });
      return soup({ positions: positions.getArray(), triangles: primitive.getIndices().getArray() });
    });
    expect(pieces.flat()).toEqual(soup({ ...mesh, positions: mesh.positions.map(Math.fround) }));
  });

  test('refuses what float32 cannot hold', () => {
    expect(() => writeSurface('a.gltf', scaled(CUBE, 1e39))).toThrow(/too large for glTF/);
  });
});
