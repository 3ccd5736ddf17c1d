import { inflateSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { writeGrid } from '../../src/formats';
import { UsageError } from '../../src/geometry/runtime/problems';
import { bytesOf } from './files';

const planes = (first, spacing, cells) => Float64Array.from({ length: cells + 1 }, (_, i) => first + i * spacing);
const gridOf = (nx, ny, nz) => ({ planes: [planes(-1, 0.5, nx), planes(2, 0.25, ny), planes(1e6, 2, nz)] });
const field = (name, cells) => ({ name, values: Float64Array.from({ length: cells }, (_, i) => i / 10) });
const text = (name, grid, fields) => bytesOf(...writeGrid(name, { grid, fields }).pieces).toString();

/** The header and the blocks are encoded apart. */
function decodeArray(base64) {
  const blockCount = Number(Buffer.from(base64.slice(0, 12), 'base64').readBigUInt64LE());
  const headerLength = 4 * Math.ceil((8 * (3 + blockCount)) / 3);
  const header = Buffer.from(base64.slice(0, headerLength), 'base64');
  const word = (i) => Number(header.readBigUInt64LE(8 * i));
  let data = Buffer.from(base64.slice(headerLength), 'base64');
  const blocks = Array.from({ length: blockCount }, (_, i) => {
    const block = inflateSync(data.subarray(0, word(3 + i)));
    expect(block.length).toBe((i === blockCount - 1 && word(2)) || word(1));
    data = data.subarray(word(3 + i));
    return block;
  });
  return Buffer.concat(blocks);
}

test('CSV has a row for every cell, with i running fastest', () => {
  const rows = text('a.csv', gridOf(2, 3, 4), [field('alpha', 24), field('beta_x0', 24)]).split('\n');
  expect(rows.slice(0, 4)).toEqual(['i,j,k,alpha,beta_x0', '0,0,0,0,0', '1,0,0,0.1,0.1', '0,1,0,0.2,0.2']);
  expect(rows.slice(24)).toEqual(['1,2,3,2.3,2.3', '']);
});

test('field names stay text', () => {
  const fields = [field('=a,"ö"', 1), field('<b>&\0', 1)];
  expect(text('a.csv', gridOf(1, 1, 1), fields)).toContain('k,"\'=a,""ö""",');
  expect(text('a.vti', gridOf(1, 1, 1), fields)).toMatch(/Name="=a,&#34;ö&#34;".*Name="&#60;b&#62;&#38; "/s);
});

test.each([
  [2, 3, 4],
  [32, 64, 64],
  [50, 60, 70],
])('.vti holds the grid and the values of %d × %d × %d cells', (nx, ny, nz) => {
  const alpha = field('alpha', nx * ny * nz);
  const xml = text('a.vti', gridOf(nx, ny, nz), [alpha]);
  expect(xml).toContain(`WholeExtent="0 ${nx} 0 ${ny} 0 ${nz}" Origin="-1 2 1000000" Spacing="0.5 0.25 2"`);
  const [, base64] = /<CellData.*\s*<DataArray type="Float64" Name="alpha" format="binary">([^<]*)</.exec(xml);
  expect(decodeArray(base64).equals(Buffer.from(alpha.values.buffer))).toBe(true);
});

test('.vti takes rounded planes but not uneven ones', () => {
  const rounded = planes(0.3, 0.1, 7);
  expect(text('a.vti', { planes: [rounded, rounded, rounded] }, [])).toContain('Origin="0.3 0.3 0.3"');
  expect(() => text('a.vti', { planes: [rounded, rounded, Float64Array.of(0, 1, 3)] }, [])).toThrow(UsageError);
});
