/** A worker whose jobs exercise the pool itself. */
import { threadId } from 'node:worker_threads';
import { BIG_INTEGER, fallbacks } from '../../src/geometry/exact/fallbacks';
import { Refusal } from '../../src/geometry/runtime/problems';
import { serve } from '../../src/workers/serve';

/** Holds a chunk until all are being worked on, which forces each onto a thread of its own. */
function meet(arrived, count) {
  Atomics.add(arrived, 0, 1);
  Atomics.notify(arrived, 0);
  for (let seen = Atomics.load(arrived, 0); seen < count; seen = Atomics.load(arrived, 0))
    Atomics.wait(arrived, 0, seen);
}

function spin(beat) {
  for (;;) Atomics.add(beat, 0, 1);
}

const refusal = (reason) => new Refusal({ code: 'probe', reason, remedy: 'Stop.' });

const together = {
  name: 'together',
  start:
    ({ arrived, chunks, leader, act, beat }) =>
    (chunk) => {
      meet(arrived, chunks);
      fallbacks[BIG_INTEGER] += 10;
      if (act === 'spin') spin(beat);
      if (act === 'refuse' && chunk > 0) throw refusal(`Chunk ${chunk}.`);
      if (act === 'exit' && threadId !== leader) process.exit(3);
      return { chunk, threadId };
    },
};

/** Its memory is reused by the next map, so a helper that starts late would see the wrong round. */
const stamped = {
  name: 'stamped',
  start({ memory, round }) {
    if (memory[0] !== round) process.exit(4);
    return (chunk) => memory[0] * 1000 + chunk;
  },
};

const jobs = {
  thread: () => ({ threadId }),
  echo: ({ inputs }) => inputs,
  together({ options }, context) {
    const before = fallbacks[BIG_INTEGER];
    const input = { ...options, arrived: context.arena.filled(Int32Array, 1), leader: threadId };
    const outputs = context.map(together, input, options.chunks);
    return { outputs, fallbacks: fallbacks[BIG_INTEGER] - before };
  },
  rounds: ({ options }, { arena, map }) =>
    Array.from({ length: options.rounds }, (_, round) =>
      arena.scope(() => map(stamped, { memory: arena.filled(Int32Array, 1, round), round }, round % 7)),
    ),
  take: ({ options }, { arena }) => ({ threadId, offset: arena.take(Uint8Array, options.bytes).byteOffset }),
  keep({ options }, context) {
    let isMade = false;
    const make = ({ arena }) => (isMade = arena.take(Uint8Array, options.bytes).length > 0);
    context.memory.recall({ key: [`${options.bytes}`], make, bytesOf: () => 0 }, [], context, true);
    return { threadId, isMade };
  },
  stages(_, context) {
    context.progress('One', 0);
    context.progress('Two', 0.5);
  },
  exit: () => process.exit(1),
  bug: () => null.length,
  allocate: () => new ArrayBuffer(2 ** 52),
  hoard() {
    for (const kept = []; ; ) kept.push(new Array(1e5).fill(0.5));
  },
};

serve((job, context) => ({ data: jobs[job.operation](job, context) }), [together, stamped]);
