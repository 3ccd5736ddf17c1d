import { CONTACT_SIZE } from '../arrangement/find-contacts';
import { exponentOf } from '../exact/integers';
import type { Arena } from '../runtime/arena';
import type { Faults } from './faults';
import type { Precision, Tracked } from './tracked-mesh';

export function snapFaults(
  state: Tracked,
  { soup, search }: Faults,
  precision: Precision,
  level: number,
  arena: Arena,
): Tracked | null {
  const { positions: p, triangles } = state.mesh;
  const marked = new Set<number>();
  for (let at = 0; at < search.contacts.length; at += CONTACT_SIZE) {
    for (let k = 0; k < 6; k++) marked.add(triangles[3 * soup.sources[search.contacts[at + (k & 1)]] + (k >> 1)]);
  }
  if (marked.size === 0 || level === 0) return null;
  const size = (v: number): number => Math.max(Math.abs(p[3 * v]), Math.abs(p[3 * v + 1]), Math.abs(p[3 * v + 2]));
  const sizes = Float64Array.from(marked, size).sort();
  const cell = 2 ** (exponentOf(sizes[sizes.length >> 1]) - (precision === 'float32' ? 23 : 52) + level);
  const key = (v: number): string => [0, 1, 2].map((axis) => Math.round(p[3 * v + axis] / cell)).join();
  const cells = new Set([...marked].map(key));
  for (let v = 0; v < state.shifts.length; v++) {
    if (!cells.has(key(v))) continue;
    const to = [0, 1, 2].map((axis) => Math.round(p[3 * v + axis] / cell) * cell);
    const d = Math.hypot(to[0] - p[3 * v], to[1] - p[3 * v + 1], to[2] - p[3 * v + 2]);
    if (d > 0) state.moved[v] = 1;
    state.shifts[v] += d;
    p.set(to, 3 * v);
  }
  return state;
}
