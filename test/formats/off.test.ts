import { expect, test } from 'vitest';
import { bytesOf, read, refusalOf, warningCodes } from './files';

const body = (vertexEnd = '', face = '4 0 1 2 3') =>
  `${['0 0 0', '1 0 0', '1 1 0', '0 1 0'].map((point) => `${point}${vertexEnd}\n`).join('')}${face}\n`;

test.each([
  ['counts on the next line', `OFF\n4 1 99\n${body()}`, []],
  ["counts on the keyword's line", `OFF 4 1 0\n${body()}`, []],
  ['counts joined to the keyword', `OFF4 1 0\n${body()}`, []],
  ['no edge count', `OFF\n4 1\n${body()}`, []],
  ['no keyword', `4 1 0\n${body()}`, []],
  ['comments anywhere', `# a\n\nOFF# b\n# c\n4 1 0 # d\n${body(' # e\n\n#f')}# g`, []],
  ['a face colour', `OFF\n4 1 0\n${body('', '4 0 1 2 3 0.5 0.5 1')}`, ['colours']],
  ['a face over two lines', `OFF\n4 1 0\n${body('', '4 0 1\n2 3')}`, []],
  ['COFF', `COFF\n4 1 0\n${body(' 255 0 0 255')}`, ['colours']],
  ['NOFF', `NOFF\n4 1 0\n${body(' 0 0 1')}`, []],
  ['STCNOFF', `STCNOFF\n4 1 0\n${body(' 0 0 1 1 1 1 1 0 0')}`, ['colours', 'texture coordinates']],
  ['nOFF in three dimensions', `nOFF\n3\n4 1 0\n${body()}`, []],
  ['undeclared columns', `OFF\n4 1 0\n${body(' 9 9 9')}`, ['other vertex or face properties']],
])('reads %s', (_, text, dropped) => {
  const file = read(text, 'a.off');
  expect(Array.from(file.mesh.positions)).toEqual([0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0]);
  expect(Array.from(file.mesh.triangles)).toEqual([0, 1, 2, 0, 2, 3]);
  expect(file).toMatchObject({ dropped, warnings: [] });
});

test.each([
  ['four dimensions', `4OFF\n4 1 0\n${body(' 1')}`, 'unsupported-variant', 1],
  ['two dimensions', `nOFF\n2\n4 1 0\n${body()}`, 'unsupported-variant', 2],
  ['binary nOFF', 'nOFF BINARY\n\0\0\0\0', 'unsupported-variant', 1],
  ['indices from 1', `OFF\n4 1 0\n${body('', '4 1 2 3 4')}`, 'index-out-of-range', 7],
  ['a negative count', `OFF\n-4 1 0\n${body()}`, 'malformed-file', 2],
  ['a count beyond the file', `OFF\n4000000000000 1 0\n${body()}`, 'truncated-file', 2],
  ['a missing face', `OFF\n4 2 0\n${body()}`, 'truncated-file', 7],
  ['a face that lacks a corner', `OFF\n4 2 0\n${body('', '3 0 1\n3 0 2 3')}`, 'malformed-file', 7],
])('refuses %s', (_, text, code, line) => {
  expect(refusalOf(text, 'a.off')).toMatchObject({ code, place: `line ${line}` });
});

test('warns of faces beyond the count', () => {
  expect(warningCodes(read(`OFF\n4 0 0\n${body()}`, 'a.off'))).toEqual(['trailing-data']);
});

const EMPTY_STL_BYTES = 84;
const integers = (...values) => Buffer.from(Uint32Array.from(values).buffer).swap32();
const floats = (...values) => Buffer.from(Float32Array.from(values).buffer).swap32();

test.each([
  ['OFF BINARY\n', [], [], []],
  ['CNOFF BINARY # made\r\n', [0, 0, 1, 1, 1, 1, 1], [], ['colours']],
  ['OFF BINARY\n', [], [1, 0, 0], ['colours']],
])('reads %j', (keyword, extras, colour, dropped) => {
  const points = [0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1.5, 0];
  const vertices = [0, 3, 6, 9].map((at) => floats(...points.slice(at, at + 3), ...extras));
  const bytes = bytesOf(
    keyword,
    integers(4, 1, 0),
    ...vertices,
    integers(4, 0, 1, 2, 3, colour.length),
    floats(...colour),
  );
  const file = read(bytes, 'a');
  expect(Array.from(file.mesh.positions)).toEqual(points);
  expect(Array.from(file.mesh.triangles)).toEqual([0, 1, 2, 0, 2, 3]);
  expect(file).toMatchObject({ dropped, warnings: [] });
  for (let length = keyword.length; length < bytes.length; length++)
    if (length !== EMPTY_STL_BYTES) expect(refusalOf(bytes.subarray(0, length), 'a').remedy).toContain('cut off');
  expect(refusalOf(bytesOf(bytes, integers(0)), 'a').reason).toContain('More data');
});
