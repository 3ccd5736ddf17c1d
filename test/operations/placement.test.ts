import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Refusal, UsageError } from '../../src/geometry/runtime/problems';
import { parsePlacement, placed } from '../../src/operations/placement';
import { box } from '../support/shapes';

const place = (point, placement) =>
  Array.from(placed({ positions: Float64Array.from(point), triangles: new Uint32Array(0) }, placement, 'p').positions);

function signedVolume({ positions, triangles }) {
  let sum = 0;
  for (let i = 0; i < triangles.length; i += 3) {
    const [a, b, c] = [0, 1, 2].map((k) => positions.subarray(3 * triangles[i + k]));
    for (const x of [0, 1, 2]) sum += a[x] * (b[(x + 1) % 3] * c[(x + 2) % 3] - b[(x + 2) % 3] * c[(x + 1) % 3]);
  }
  return sum / 6;
}

test('steps apply from left to right', () => {
  expect(place([1, 2, 3], '@scale=2@move=1,0,0')).toEqual([3, 4, 6]);
  expect(place([1, 2, 3], '@move=1,0,0@scale=2')).toEqual([4, 4, 6]);
  expect(place([1, 2, 3], ' @scale=1,-2,.5 @move=+1e1, 0, -3. ')).toEqual([11, -4, -1.5]);
});

test.each([
  ['0,0,1,90', [-0.2, 0.1, 0.3]],
  ['0,0,49,-270', [-0.2, 0.1, 0.3]],
  ['0,0,-1e-320,90', [0.2, -0.1, 0.3]],
  ['1e308,0,0,90', [0.1, -0.3, 0.2]],
  ['0,1,0,450', [0.3, 0.2, -0.1]],
  ['0,1,0,-180', [-0.1, 0.2, -0.3]],
  ['1,2,3,720', [0.1, 0.2, 0.3]],
])('the turn %s is exact and right-handed', (turn, expected) => {
  expect(place([0.1, 0.2, 0.3], `@rotate=${turn}`)).toEqual(expected);
});

test('any turn about z is the plane rotation, and keeps z exactly', () => {
  const property = fc.property(fc.double({ min: -800, max: 800, noNaN: true }), (degrees) => {
    const [x, y, z] = place([1, 0, 0.7], `@rotate=0,0,3,${degrees}`);
    expect(x).toBeCloseTo(Math.cos((degrees * Math.PI) / 180), 13);
    expect(y).toBeCloseTo(Math.sin((degrees * Math.PI) / 180), 13);
    expect(z).toBe(0.7);
  });
  fc.assert(property, { seed: 1 });
});

test('a third of a turn about the diagonal cycles the axes', () => {
  expect(place([1, 2, 3], '@rotate=1,1,1,120')).toEqual([3, 1, 2].map((x) => expect.closeTo(x, 14)));
});

test.each(['@scale=-1', '@scale=1,-1,1', '@scale=-1,-1,1', '@scale=-1@scale=-1,1,1'])('%s stays outward', (text) => {
  const mesh = box([0, 0, 0], [1, 2, 3]);
  expect(signedVolume(placed(mesh, text, 'box'))).toBe(6);
  expect(mesh).toEqual(box([0, 0, 0], [1, 2, 3]));
});

test('overflow is refused, even if a later step would undo it', () => {
  expect(() => place([1e200, 0, 0], '@scale=1e200@scale=1e-200')).toThrow(Refusal);
});

// biome-ignore format: a table
test.each([
  '@scale=0', '@scale=1,0,1', '@scale=1,2', '@scale=', '@scale=0x10', '@scale=1e999', '@move=1,,2', '@move=1,2',
  '@rotate=0,0,0,90', '@rotate=90', '@turn=1', 'scale=2', '@scale=2@',
])('%s is wrong usage', (text) => {
  expect(() => parsePlacement(text)).toThrow(UsageError);
});
