import type { Arena } from '../runtime/arena';

const SEED = 0x2545f491;

/** The numbers below `count` in an order that looks random and is the same on every run. */
export function shuffled(count: number, arena: Arena): Int32Array {
  const order = arena.take(Int32Array, count);
  let state = SEED;
  for (let i = 0; i < count; i++) {
    // Marsaglia's xorshift.
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    const j = Math.floor(((state >>> 0) / 2 ** 32) * (i + 1));
    order[i] = order[j];
    order[j] = i;
  }
  return order;
}

/**
 * Random samples that double in size, each in increasing order. Neighbouring faces then follow each other, which
 * spares the cache, and the expected work stays that of a full shuffle (Amenta, Choi and Rote 2003).
 */
export function shuffledInRounds(count: number, arena: Arena): Int32Array {
  const order = shuffled(count, arena);
  for (let end = count; end > 1; end >>= 1) order.subarray(end >> 1, end).sort();
  return order;
}
