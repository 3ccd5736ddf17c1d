import { describe, expect, test } from 'vitest';
import { bytesOf, read, refusalOf, TEXTS, warningCodes } from './files';

const SETTERS = {
  char: 'Int8',
  uchar: 'Uint8',
  uint8: 'Uint8',
  short: 'Int16',
  ushort: 'Uint16',
  int: 'Int32',
  int32: 'Int32',
  uint: 'Uint32',
  int64: 'BigInt64',
  float: 'Float32',
  float32: 'Float32',
  double: 'Float64',
};

function encode(type, value, encoding) {
  if (encoding === 'ascii') return `${value} `;
  const view = new DataView(new ArrayBuffer(Number(/\d+/.exec(SETTERS[type])) / 8));
  view[`set${SETTERS[type]}`](0, type === 'int64' ? BigInt(value) : value, encoding === 'binary_little_endian');
  return view.buffer;
}

/** Each element is [name, property declarations, records]. */
function ply(encoding, elements, { lineEnd = '\n', notes = [] } = {}) {
  const header = ['ply', `format ${encoding} 1.0`, ...notes];
  const body = [];
  for (const [name, properties, records] of elements) {
    header.push(`element ${name} ${records.length}`, ...properties.map((property) => `property ${property}`));
    for (const record of records) {
      for (const [i, value] of record.entries()) {
        const [type, lengthType, itemType] = properties[i].split(' ');
        if (type !== 'list') body.push(encode(type, value, encoding));
        else body.push(encode(lengthType, value.length, encoding), ...value.map((x) => encode(itemType, x, encoding)));
      }
      if (encoding === 'ascii') body.push(lineEnd);
    }
  }
  return bytesOf([...header, 'end_header', ''].join(lineEnd), ...body);
}

// biome-ignore format: one point a triple
const POINTS = [[10, 0, 0], [1, 0, 0], [0, 1, 0], [1, 1, 0], [0, 2, 0]];
const vertices = (type = 'float', points = POINTS) => ['vertex', [`${type} x`, `${type} y`, `${type} z`], points];
const faces = (list = 'uchar int vertex_indices', corners = [0, 1, 2]) => ['face', [`list ${list}`], [[corners]]];

function expectTriangle(file) {
  expect(Array.from(file.mesh.positions)).toEqual(POINTS.flat());
  expect(Array.from(file.mesh.triangles)).toEqual([0, 1, 2]);
  expect(file.warnings).toEqual([]);
}

describe.each(['ascii', 'binary_little_endian', 'binary_big_endian'])('%s', (encoding) => {
  test.each(Object.keys(SETTERS))('takes the type %s from the header', (type) => {
    expectTriangle(read(ply(encoding, [vertices(type), faces(`${type} ${type} vertex_index`)]), 'a'));
  });

  test.each(['\n', '\r\n', '\r'])('the body may start with a line feed after %j', (lineEnd) => {
    const notes = ['comment Größe 寸法 end_header', 'obj_info scanner 7', 'Created by Blender'];
    expectTriangle(read(ply(encoding, [vertices('uchar'), faces()], { lineEnd, notes }), 'a'));
  });

  test('steps over other properties and elements, in any order', () => {
    const file = read(
      ply(encoding, [
        ['edge', ['int vertex1', 'list ushort double weights'], [[1, [2, 3]]]],
        ['face', ['list uchar float texcoord', 'list int uint vertex_indices', 'uchar red'], [[[0, 1], [0, 1, 2], 9]]],
        ['vertex', ['float nx', 'double z', 'short x', 'float y'], POINTS.map(([x, y, z]) => [Number.NaN, z, x, y])],
      ]),
      'a',
    );
    expectTriangle(file);
    expect(file.dropped).toEqual(['colours', 'edges', 'texture coordinates']);
  });

  test('unrolls strips, with restarts and links', () => {
    const strips = ['tristrips', ['list int int vertex_indices'], [[[0, 1, 2, 3, 4, -1, 4, 3, 2, 2, 1, 1, 0, 3]]]];
    const { mesh } = read(ply(encoding, [vertices(), strips]), 'a');
    expect(Array.from(mesh.triangles)).toEqual([0, 1, 2, 2, 1, 3, 2, 3, 4, 4, 3, 2, 0, 1, 3]);
  });

  test('reads points without faces', () => {
    const { mesh } = read(ply(encoding, [vertices()]), 'a');
    expect([mesh.positions.length, mesh.triangles.length]).toEqual([15, 0]);
  });

  test('reads edges as pairs or as polylines', () => {
    const pairs = ['edge', ['int vertex2', 'uchar red', 'int vertex1'], [[1, 9, 4]]];
    const file = read(
      ply(encoding, [vertices(), pairs, ['edge', ['list uchar int vertex_index'], [[[0, 2, 3]]]]]),
      'a',
    );
    expect(Array.from(file.segments)).toEqual([4, 1, 0, 2, 2, 3]);
    expect(file).toMatchObject({ warnings: [], dropped: ['colours'] });
    expect(warningCodes(read(ply(encoding, [vertices(), faces(), pairs]), 'a'))).toEqual(['skipped-elements']);
    expect(refusalOf(ply(encoding, [vertices('float', [[0, 0, 0]]), pairs]), 'a').code).toBe('index-out-of-range');
  });

  test('warns of data after the last element', () => {
    expect(warningCodes(read(bytesOf(ply(encoding, [vertices()]), '1 2 3'), 'a'))).toEqual(['trailing-data']);
  });

  test('refuses bad values and missing parts', () => {
    const codeOf = (...elements) => refusalOf(ply(encoding, elements), 'a').code;
    expect(codeOf(vertices(), faces(undefined, [0, 1, 5]))).toBe('index-out-of-range');
    expect(codeOf(vertices(), faces(undefined, [0, 1, -1]))).toBe('index-out-of-range');
    expect(codeOf(vertices('float', [[0, Number.NaN, 0]]))).toBe('non-finite-coordinate');
    expect(codeOf(['vertex', ['float x', 'float y'], [[0, 0]]])).toBe('malformed-file');
    expect(codeOf(vertices(), faces('uchar int other'))).toBe('malformed-file');
    expect(refusalOf(ply(encoding, [vertices(), faces()]).subarray(0, -3), 'a').code).toBe('truncated-file');
  });
});

test.each([
  ['vertex 4', 'vertex 4000000000', 'truncated-file', 3],
  ['float y', 'real y', 'malformed-file', 5],
  ['end_header\n', '', 'malformed-file', 9],
  ['1.5 0 0', '1.5 0', 'malformed-file', 11],
])('refuses %j changed to %j', (from, to, code, line) => {
  expect(refusalOf(TEXTS.ply.replace(from, to), 'a')).toMatchObject({ code, place: `line ${line}` });
});

test('warns of values that the header does not declare', () => {
  expect(warningCodes(read(TEXTS.ply.replace('1.5 0 0', '1.5 0 0 7'), 'a'))).toEqual(['trailing-data']);
});
