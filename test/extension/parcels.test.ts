import { expect, test } from 'vitest';
import { Joiner, PIECE_BYTES, split } from '../../src/extension/parcels';

const counting = (Kind, length) => new Kind(length).map((_, i) => i);
const bytesOf = (array) => Buffer.from(array.buffer, array.byteOffset, array.byteLength);

function bytesIn(value) {
  if (ArrayBuffer.isView(value)) return value.buffer.byteLength;
  return typeof value === 'object' && value ? Object.values(value).reduce((sum, item) => sum + bytesIn(item), 0) : 0;
}

function delivered(parcels, joiner = new Joiner()) {
  return parcels.map((parcel) => joiner.take(structuredClone(parcel))).filter(Boolean);
}

test('a small message goes as it is', () => {
  const message = { type: 'result', positions: counting(Float32Array, 30_000) };
  const parcels = [...split(message)];
  expect(parcels).toHaveLength(1);
  expect(parcels[0]).toBe(message);
});

test('large arrays, and many of middling size, arrive whole in parcels of bounded size', () => {
  const shared = counting(Float64Array, 700_001).subarray(1);
  const arrays = [shared, counting(Uint32Array, PIECE_BYTES / 2), shared];
  for (let i = 0; i < 40; i++) arrays.push(counting(i % 2 ? Int32Array : Uint8Array, 100_000 + i));
  const parcels = [...split({ type: 'result', name: null, layers: arrays.map((values) => ({ values })) })];
  expect(Math.max(...parcels.map(bytesIn))).toBeLessThanOrEqual(PIECE_BYTES);
  expect(bytesIn(parcels)).toBe([...new Set(arrays)].reduce((sum, { byteLength }) => sum + byteLength, 0));

  const [{ name, layers }, next] = delivered([...parcels, { type: 'next' }]);
  expect([name, next]).toEqual([null, { type: 'next' }]);
  expect(layers.map(({ values }) => values.constructor)).toEqual(arrays.map((array) => array.constructor));
  expect(layers.every(({ values }, i) => bytesOf(values).equals(bytesOf(arrays[i])))).toBe(true);
});

test('a page that loads amid the pieces of a message takes the next one whole', () => {
  const message = { type: 'result', values: counting(Uint32Array, PIECE_BYTES) };
  const parcels = [...split(message)];
  const [{ values }] = delivered([parcels[1], ...parcels]);
  expect(bytesOf(values).equals(bytesOf(message.values))).toBe(true);
});
