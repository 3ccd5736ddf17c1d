import type { Arena } from '../runtime/arena';
import { type Buckets, bucketsOf } from '../runtime/buckets';

const SEED = 0x2545f491;
const ROUNDS = 33;

/** Marsaglia's xorshift. */
function nextRandom(state: number): number {
  const first = state ^ (state << 13);
  const second = first ^ (first >>> 17);
  return second ^ (second << 5);
}

/** The numbers below `count` in an order that looks random and is the same on every run. */
export function shuffled(count: number, arena: Arena): Int32Array {
  const order = arena.take(Int32Array, count);
  for (let i = 0, state = SEED; i < count; i++) {
    state = nextRandom(state);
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
export function shuffledInRounds(count: number, arena: Arena): Buckets {
  const rounds = arena.take(Int32Array, count);
  for (let i = 0, state = SEED; i < count; i++) {
    state = nextRandom(state);
    rounds[i] = ROUNDS - 1 - Math.clz32(state);
  }
  return bucketsOf(rounds, ROUNDS, arena);
}
