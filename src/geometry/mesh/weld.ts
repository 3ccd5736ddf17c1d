import { Arena } from '../runtime/arena';
import type { SurfaceMesh } from './surface-mesh';

/** Mixes the six words of a position. `words` views the positions array, in which no −0 may be left. */
export function hashPosition(words: Int32Array, vertex: number): number {
  let hash = 0;
  for (let i = 6 * vertex; i < 6 * vertex + 6; i += 2) {
    hash = Math.imul(hash ^ words[i] ^ Math.imul(words[i + 1], 0x85ebca6b), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  hash = Math.imul(hash, 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}

export function wordsOf(positions: Float64Array): Int32Array {
  return new Int32Array(positions.buffer, positions.byteOffset, 2 * positions.length);
}

/** The size of an open-addressing table that `count` entries fill by a third at most. */
export function hashTableSize(count: number): number {
  return 2 ** (32 - Math.clz32(3 * count + 1));
}

/** Gives each distinct position one id, in order of first appearance. −0 and 0 are one coordinate. */
export class Welder {
  count = 0;
  private readonly slots: Int32Array;
  private readonly words: Int32Array;

  /** `positions` receives the distinct positions, and has room for all that will be added. */
  constructor(
    readonly positions: Float64Array,
    arena: Arena,
  ) {
    this.slots = arena.filled(Int32Array, hashTableSize(positions.length / 3), -1);
    this.words = wordsOf(positions);
  }

  add(x: number, y: number, z: number): number {
    const { positions, slots, count } = this;
    positions[3 * count] = x + 0;
    positions[3 * count + 1] = y + 0;
    positions[3 * count + 2] = z + 0;
    const mask = slots.length - 1;
    let slot = hashPosition(this.words, count) & mask;
    for (let id = slots[slot]; id >= 0; id = slots[slot]) {
      if (positions[3 * id] === x && positions[3 * id + 1] === y && positions[3 * id + 2] === z) return id;
      slot = (slot + 1) & mask;
    }
    slots[slot] = count;
    return this.count++;
  }
}

/** Joins vertices of equal position. Every triangle stays, even one that then names a vertex twice. */
export function weld(mesh: SurfaceMesh, arena: Arena = new Arena()): SurfaceMesh {
  return arena.scope(() => {
    const { positions, triangles } = mesh;
    const welder = new Welder(arena.take(Float64Array, positions.length), arena);
    const ids = arena.take(Uint32Array, positions.length / 3);
    for (let v = 0; v < ids.length; v++)
      ids[v] = welder.add(positions[3 * v], positions[3 * v + 1], positions[3 * v + 2]);
    const welded = new Uint32Array(triangles.length);
    for (let i = 0; i < welded.length; i++) welded[i] = ids[triangles[i]];
    return { positions: welder.positions.slice(0, 3 * welder.count), triangles: welded };
  });
}
