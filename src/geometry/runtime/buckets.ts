import type { Arena } from './arena';
import type { UnionFind } from './union-find';

/** Bucket b holds `items[starts[b]]` up to, but without, `items[starts[b + 1]]`, in rising order. */
export interface Buckets {
  starts: Int32Array;
  items: Int32Array;
}

/** Puts each index i into the bucket `keys[i]`, or into none if that is negative. The result lies in the arena. */
export function bucketsOf(keys: Int32Array | Uint32Array, bucketCount: number, arena: Arena): Buckets {
  const starts = arena.filled(Int32Array, bucketCount + 1);
  for (let i = 0; i < keys.length; i++) if (keys[i] >= 0) starts[keys[i]]++;
  accumulate(starts);
  const items = arena.take(Int32Array, starts[bucketCount]);
  for (let i = keys.length - 1; i >= 0; i--) if (keys[i] >= 0) items[--starts[keys[i]]] = i;
  return { starts, items };
}

/** Turns counts into running totals. */
export function accumulate(counts: Int32Array): void {
  for (let i = 1; i < counts.length; i++) counts[i] += counts[i - 1];
}

export function bucket({ starts, items }: Buckets, key: number): Int32Array {
  return items.subarray(starts[key], starts[key + 1]);
}

/** The items 0 … n − 1 by the set of their keys, in the arena. An item with a negative key is in no group. */
export function groupsOf(keys: Int32Array, sets: UnionFind, arena: Arena): Int32Array[] {
  const numbers = new Map<number, number>();
  const groupOf = arena.filled(Int32Array, keys.length, -1);
  for (let i = 0; i < keys.length; i++) {
    if (keys[i] < 0) continue;
    const root = sets.find(keys[i]);
    if (!numbers.has(root)) numbers.set(root, numbers.size);
    groupOf[i] = numbers.get(root) as number;
  }
  const buckets = bucketsOf(groupOf, numbers.size, arena);
  return Array.from({ length: numbers.size }, (_, group) => bucket(buckets, group));
}

/** The lists end to end, in the arena. */
export function concatenated(lists: readonly Int32Array[], arena: Arena): Int32Array {
  const all = arena.take(
    Int32Array,
    lists.reduce((sum, list) => sum + list.length, 0),
  );
  let at = 0;
  for (const list of lists) {
    all.set(list, at);
    at += list.length;
  }
  return all;
}

/** 0 … count − 1, in the arena. */
export function sequence(count: number, arena: Arena): Int32Array {
  const numbers = arena.take(Int32Array, count);
  for (let i = 0; i < count; i++) numbers[i] = i;
  return numbers;
}

/** Where chunk k of `chunks` begins, if `count` items are shared evenly. */
export function chunkStart(count: number, chunk: number, chunks: number): number {
  return Math.floor((count * chunk) / chunks);
}

/** Enough chunks to keep the threads level, each with at least `least` items. */
export function chunkCount(count: number, least: number): number {
  return Math.max(1, Math.min(64, Math.floor(count / least)));
}
