import { describe, expect, test } from 'vitest';
import { writeSurface } from '../../src/formats';
import { box, joined, meshOf, scaled, shifted } from '../support/shapes';
import { bytesOf, FACETS, read, refusalOf, soup, TETRAHEDRON, TEXTS, warningCodes } from './files';

function binary({ mesh = TETRAHEDRON, title = '', count = mesh.triangles.length / 3, spare = 0, normal = 0 } = {}) {
  const corners = soup(mesh);
  const bytes = Buffer.alloc(84 + (50 * corners.length) / 3);
  bytes.write(title, 'latin1');
  bytes.writeUInt32LE(count, 80);
  for (let t = 0; t < corners.length / 3; t++) {
    const values = [normal, normal, normal, ...corners.slice(3 * t, 3 * t + 3).flat()];
    for (const [i, x] of values.entries()) bytes.writeFloatLE(x as number, 84 + 50 * t + 4 * i);
    bytes.writeUInt16LE(spare, 84 + 50 * t + 48);
  }
  return bytes;
}

describe('reading', () => {
  test.each([
    ['a binary title that looks like text', binary({ title: 'solid a\nfacet normal 0 0 0\n'.padEnd(80) }), []],
    ['a binary title that looks like UTF-16', binary({ title: '\xff\xfes\0o\0l\0i\0d\0' }), []],
    ['a binary title that looks like PLY', binary({ title: 'ply\n' }), []],
    ['junk in the spare bytes', binary({ spare: 0x1234 }), []],
    ['NaN normals', binary({ normal: Number.NaN }), []],
    ['an unset count', binary({ count: 0, title: 'solid a'.padEnd(80) }), ['wrong-count']],
    ['a low count', binary({ count: 3 }), ['wrong-count']],
    ['a huge count', binary({ count: 0xffffffff }), ['wrong-count']],
    ['a wrong count and a title like OBJ', binary({ count: 9, title: 'v 1' }), ['wrong-count']],
    ['spare bytes at the end', bytesOf(binary(), 'endsolid\n'), ['trailing-data']],
    ['padding of whole records', bytesOf(binary(), Buffer.alloc(100)), ['trailing-data']],
    ['no name', `  solid\n${FACETS}endsolid`, []],
    ['a name padded with zero bytes', `solid a\0\0\0\n${FACETS}endsolid`, []],
    ['endings in two words', TEXTS.stl.replaceAll('end', 'End '), []],
    ['one long line', TEXTS.stl.replaceAll('\n', ' '), []],
    ['text normals that are no numbers', TEXTS.stl.replaceAll('normal 0 0 0', 'normal nan -1.#IND -nan(ind)'), []],
    ['no normals', TEXTS.stl.replaceAll(' normal 0 0 0', ''), []],
    ['no last line', `solid a\n${FACETS}`, ['missing-end']],
    ['words after the last line', `${TEXTS.stl}made by hand\n`, ['trailing-data']],
  ])('%s', (_, content, codes) => {
    const file = read(content, 'a.stl');
    expect(soup(file.mesh)).toEqual(soup(TETRAHEDRON));
    expect(warningCodes(file)).toEqual(codes);
  });

  test('notes colours as dropped, without a warning', () => {
    expect(read(binary({ spare: 0x801f }), 'a')).toMatchObject({ dropped: ['colours'], warnings: [] });
  });

  test('refuses a file cut off within a record or facet', () => {
    expect(refusalOf(binary().subarray(0, 250), 'a.stl')).toMatchObject({ code: 'truncated-file', place: 'byte 250' });
    expect(refusalOf(binary({ count: 0 }).subarray(0, 250), 'a.stl').code).toBe('truncated-file');
    expect(refusalOf(binary().subarray(0, 84), 'a.stl').code).toBe('truncated-file');
    const text = TEXTS.stl.slice(0, TEXTS.stl.indexOf('1.5') + 3);
    expect(refusalOf(text, 'a.stl')).toMatchObject({ code: 'truncated-file', place: 'line 6' });
  });

  test('refuses a coordinate that is not finite at its byte', () => {
    const bytes = binary();
    bytes.writeFloatLE(Number.POSITIVE_INFINITY, 146);
    expect(refusalOf(bytes, 'a.stl')).toMatchObject({ code: 'non-finite-coordinate', place: 'byte 146' });
  });

  test('does not lose facets that follow junk', () => {
    expect(refusalOf(`${TEXTS.stl}junk\n${TEXTS.stl}`, 'a.stl').place).toBe('line 31');
  });

  test('keeps the names of several solids and welds them as one surface', () => {
    const solid = (name) => `solid ${name}\n${FACETS}endsolid ${name}\n`;
    const file = read(
      bytesOf(solid('入口 #1 left'), Buffer.from(solid('Gehäuse'), 'latin1'), `\ufeff${solid('c')}`),
      'a',
    );
    expect(file.parts).toEqual(
      ['入口 #1 left', 'Gehäuse', 'c'].map((name, i) => ({ name, firstTriangle: 4 * i, triangleCount: 4 })),
    );
    expect(file.mesh.positions).toHaveLength(12);
  });

  test('joins equal corners only, and keeps a collapsed triangle', () => {
    const { mesh } = read(TEXTS.stl.replace('1.5', '1.5000000000000002').replace('vertex 0 2 0', 'vertex 0 0 0'), 'a');
    expect(mesh.positions).toHaveLength(15);
    expect(Array.from(mesh.triangles.subarray(0, 3))).toEqual([0, 0, 1]);
  });

  test('welds a mesh with far more vertices than a closed one has', () => {
    const triangle = meshOf(
      [
        [0, 0, 0],
        [1, 0, 0],
        [0, 1, 0],
      ],
      [[0, 1, 2]],
    );
    const apart = joined(...Array.from({ length: 200 }, (_, z) => shifted(triangle, [0, 0, z])));
    const { mesh } = read(binary({ mesh: joined(apart, apart) }), 'a.stl');
    expect(mesh.positions).toEqual(apart.positions);
    expect(soup(mesh)).toEqual(soup(joined(apart, apart)));
  });
});

describe('writing', () => {
  const cube = box([0, 0, 0], [1, 1, 1]);

  test('binary has outward unit normals and does not begin with "solid"', () => {
    const bytes = bytesOf(...writeSurface('a.stl', scaled(cube, 7)));
    expect(bytes).toHaveLength(84 + 50 * 12);
    expect(bytes.toString('latin1')).not.toMatch(/^solid/i);
    expect([84, 88, 92].map((at) => bytes.readFloatLE(at))).toEqual([0, 0, -1]);
  });

  test.each([1e39, 1e-50, 1e200])('coordinates of %d need text', (size) => {
    expect(() => writeSurface('a.stl', scaled(cube, size))).toThrow(/a\.stl: .* binary STL\. Save as \.ply/);
    expect(bytesOf(...writeSurface('a.stl', scaled(cube, size), { ascii: true })).toString()).toContain(
      'normal 0 0 -1',
    );
  });

  test('the largest float32 and noise beside ordinary coordinates fit', () => {
    const { mesh } = read(bytesOf(...writeSurface('a.stl', box([-1e-60, 0, 0], [3.4028234663852886e38, 1, 1]))), 'a');
    expect(soup(mesh)).toEqual(soup(box([0, 0, 0], [3.4028234663852886e38, 1, 1])));
  });
});
