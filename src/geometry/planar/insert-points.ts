import { sortByMorton } from '../search/morton';
import type { Triangulation } from './triangulation';

const FEW_POINTS = 40;

/**
 * Inserts all points after the first three. Many points go in growing random rounds, each along a Z-curve (Amenta, Choi
 * and Rote): chance keeps the flips few, and the curve keeps the walks short.
 */
export function insertAllPoints(triangulation: Triangulation): void {
  const { count, coordinates } = triangulation.points;
  if (count <= FEW_POINTS) {
    for (let point = 3; point < count; point++) triangulation.insert(point);
    return;
  }
  const items = shuffled(3, count);
  const spare = (): Int32Array => new Int32Array(items.length);
  const order = { points: coordinates, items, codes: spare(), spareItems: spare(), spareCodes: spare() };
  for (let end = items.length; end > 8; end >>= 2) sortByMorton(order, end >> 2, end);
  for (let i = 0; i < items.length; i++) triangulation.insert(items[i]);
}

function shuffled(start: number, end: number): Int32Array {
  const items = new Int32Array(end - start);
  for (let i = 0, random = 1; i < items.length; i++) {
    random = (Math.imul(random, 1664525) + 1013904223) | 0;
    const j = Math.floor(((random >>> 0) / 2 ** 32) * (i + 1));
    items[i] = items[j];
    items[j] = start + i;
  }
  return items;
}
