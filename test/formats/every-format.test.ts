import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { readMesh } from '../../src/formats';
import { gunzip } from '../../src/formats/gzip';
import { Source } from '../../src/formats/source';
import { Arena } from '../../src/geometry/runtime/arena';
import { bytesOf, outcomeOf, read, refusalOf, soup, TETRAHEDRON, TEXTS, withLimits } from './files';

const FORMS = {
  plain: (text) => text,
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  'CR CR LF': (text) => text.replaceAll('\n', '\r\r\n'),
  'a byte-order mark': (text) => `\ufeff${text}`,
  'UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16 without a mark': (text) => Buffer.from(text, 'utf16le'),
  'big-endian UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  tabs: (text) => text.replaceAll(' ', '\t'),
  'no-break spaces': (text) => text.replaceAll(' ', '\u00a0'),
  'blanks round lines': (text) => ` ${text.replaceAll('\n', ' \t\n  ')}`,
  'blank lines': (text) => `\n${text.replaceAll('\n', '\n\n')}`,
  'no final newline': (text) => text.trimEnd(),
  'a DOS end mark': (text) => `${text}\x1a`,
  capitals: (text) => text.toUpperCase(),
  'lower case': (text) => text.toLowerCase(),
  'odd numbers': (text) =>
    text.replaceAll('1.5 0 0', '+15.D-1 +0. .0').replaceAll('0 2 0\n', '0 0.002E+003 0\n').replaceAll('-0.25', '-.25'),
  'negative zeros': (text) => text.replace('1.5 0 0', '1.5 -0 -0.0e-400'),
  gzip: (text) => gzipSync(text),
  'gzip twice': (text) => gzipSync(gzipSync(text)),
  'gzip in two members': (text) => bytesOf(gzipSync(text.slice(0, 30)), gzipSync(text.slice(30))),
};

describe.each(Object.entries(TEXTS))('%s', (format, text) => {
  const name = `part.${format}`;
  const line = `line ${text.slice(0, text.indexOf('1.5')).split('\n').length}`;

  test.each(Object.keys(FORMS))('reads the same with %s', (form) => {
    const file = read(FORMS[form](text), name);
    expect(soup(file.mesh)).toEqual(soup(TETRAHEDRON));
    expect(file.mesh.positions).toHaveLength(12);
    expect(file).toMatchObject({ format, warnings: [], dropped: [] });
  });

  test.each(['a.STL', 'a.obj', 'a.Off', 'a.ply.gz', 'a.txt', 'a'])(
    'is known by its content under the name %s',
    (as) => {
      expect(read(text, as).format).toBe(format);
    },
  );

  test('keeps map coordinates as doubles', () => {
    expect(read(text.replaceAll('1.5', '5412345.678901234'), name).mesh.positions).toContain(5412345.678901234);
  });

  test.each([
    ['nan', 'non-finite-coordinate'],
    ['-inf', 'non-finite-coordinate'],
    ['1.#INF', 'non-finite-coordinate'],
    ['1e999', 'non-finite-coordinate'],
    ['1,5', 'decimal-comma'],
    ['-1,5e+00', 'decimal-comma'],
    ['1.5.2', 'malformed-file'],
    ['1e', 'malformed-file'],
    ['.', 'malformed-file'],
    ['1.5mm', 'malformed-file'],
  ])('refuses the coordinate %s at its line', (word, code) => {
    for (const form of ['plain', 'CRLF', 'CR', 'UTF-16']) {
      const details = refusalOf(FORMS[form](text.replace('1.5', word)), name);
      expect(details).toMatchObject({ code, file: name, place: line });
      expect(details.reason).toContain(word);
    }
  });

  test.each([
    ['', 'empty'],
    [' \r\n', 'empty'],
    [Buffer.alloc(134), 'empty'],
    ['version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 9\n', 'Git LFS'],
    ['\n<!DOCTYPE html>\n<html></html>', 'web page'],
    [bytesOf([0x64, 0x86, 3, 0], Buffer.alloc(200, 1)), "compiler's object file"],
    [bytesOf('PK\x03\x04', Buffer.alloc(200, 1)), 'zip'],
    ['ISO-10303-21;\nHEADER;', 'STEP'],
    [`${'made by'.padEnd(72)}S      1\n`, 'IGES'],
    ['Kaydara FBX Binary  \0', 'FBX'],
    ['<?xml version="1.0"?>\n<COLLADA>', 'COLLADA'],
    ['LASF\0\0\0\0', 'LAS'],
  ])('names impostor %#', (content, words) => {
    expect(refusalOf(content, name).reason).toContain(words);
  });

  test('refuses junk, also of the size of whole STL records', () => {
    const noise = Buffer.from(Array.from({ length: 584 }, (_, i) => (i * i * 31 + i * 7) % 251));
    for (const junk of ['hello world\n', 'solid advice\n', 'text '.repeat(200).slice(0, 584), noise])
      expect(refusalOf(junk, name).file).toBe(name);
  });

  test.each([
    ['points', 3],
    ['triangles', 3],
  ])('refuses more %s than the limit', (what, limit) => {
    const refused = withLimits({ [what]: limit }, () => refusalOf(text, name));
    expect(refused.code).toBe('file-too-large');
    expect(withLimits({ [what]: limit + 1 }, () => read(text, name)).mesh.triangles).toHaveLength(12);
  });

  test('is never taken for a table of points when its first lines are damaged or lost', () => {
    const lines = text.split('\n');
    const damaged = [`x${text}`, ...[1, 2, format === 'ply' ? 9 : 3].map((lost) => lines.slice(lost).join('\n'))];
    for (const content of damaged) {
      for (const as of [name, 'a.txt']) expect(outcomeOf(content, as).format).not.toBe('xyz');
    }
  });

  test('reads from the middle of a shared buffer', () => {
    const bytes = new Uint8Array(new SharedArrayBuffer(text.length + 9), 3, text.length);
    bytes.set(Buffer.from(text));
    expect(soup(readMesh(bytes, name).mesh)).toEqual(soup(TETRAHEDRON));
  });
});

describe('gzip', () => {
  const packed = gzipSync(TEXTS.obj);

  test('refuses a file that is cut off or fails its checksum', () => {
    expect(refusalOf(packed.subarray(0, -10), 'a.obj.gz').code).toBe('truncated-file');
    const damaged = Buffer.from(packed);
    damaged[damaged.length - 6] ^= 1;
    expect(refusalOf(damaged, 'a.obj.gz').reason).toContain('damaged');
  });

  test('stops at the limit', () => {
    const source = new Source('a.gz', gzipSync(Buffer.alloc(1e6)), new Arena());
    expect(gunzip(source, 1e6).bytes).toHaveLength(1e6);
    expect(() => gunzip(source, 1e6 - 1)).toThrow(/a\.gz: Unpacked, the file is larger/);
  });
});
