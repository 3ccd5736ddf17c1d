/** `context.map` across threads. Every thread claims chunks from one shared counter until none is left. */
import { MessageChannel, type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import { fallbacks } from '../geometry/exact/fallbacks';
import type { Task } from '../geometry/runtime/context';
import { type PackedError, packError, unpackError } from './failure';

const NEXT_CHUNK = 0;
const REPLIES = 1;

interface Assignment {
  task: string;
  input: unknown;
  chunks: number;
  /** New for each map, so that a helper that comes late finds its own map used up, and never joins a later one. */
  counters: Int32Array;
}

/** What one thread did of a map. */
interface Share {
  chunks: number[];
  outputs: unknown[];
  /** The chunks that nobody need wait for any more: those done, and after a failure those given up. */
  settled: number;
  failure?: { chunk: number; error: PackedError };
}

interface Reply extends Share {
  fallbacks: number[];
}

/** The input is touched only while a chunk is claimed: until that is settled, the map lasts and so does its memory. */
function doShare(task: Task<unknown, unknown>, { input, chunks, counters }: Assignment): Share {
  const share: Share = { chunks: [], outputs: [], settled: 0 };
  let run: ((chunk: number) => unknown) | undefined;
  for (;;) {
    const chunk = Atomics.add(counters, NEXT_CHUNK, 1);
    if (chunk >= chunks) return share;
    share.settled++;
    try {
      run ??= task.start(input);
      share.outputs.push(run(chunk));
      share.chunks.push(chunk);
    } catch (error) {
      share.failure = { chunk, error: packError(error) };
      share.settled += Math.max(0, chunks - Atomics.exchange(counters, NEXT_CHUNK, chunks));
    }
  }
}

function joinShares(shares: Share[], chunks: number): unknown[] {
  // Chunks are claimed in order, so the first that fails is the one that would fail on a single thread.
  const [failure] = shares.flatMap((share) => share.failure ?? []).sort((a, b) => a.chunk - b.chunk);
  if (failure) throw unpackError(failure.error);
  const outputs = new Array<unknown>(chunks).fill(undefined);
  for (const share of shares) for (let i = 0; i < share.chunks.length; i++) outputs[share.chunks[i]] = share.outputs[i];
  return outputs;
}

/** The helpers, as the job's worker sees them. They are started when there is first work for them. */
export class Helpers {
  private readonly ports: MessagePort[] = [];

  /** `start` gets a helper going on the other end of a channel. */
  constructor(private readonly start: (port: MessagePort) => void) {}

  hire(count: number): MessagePort[] {
    while (this.ports.length < count) {
      const { port1, port2 } = new MessageChannel();
      this.ports.push(port1);
      this.start(port2);
    }
    return this.ports.slice(0, count);
  }

  map<Input, Output>(task: Task<Input, Output>, input: Input, chunks: number, threads: number): Output[] {
    const ports = this.hire(Math.max(0, Math.min(threads, chunks) - 1));
    const counters = new Int32Array(ports.length > 0 ? new SharedArrayBuffer(8) : new ArrayBuffer(8));
    const assignment: Assignment = { task: task.name, input, chunks, counters };
    for (const port of ports) port.postMessage(assignment);

    const shares = [doShare(task, assignment)];
    let unsettled = chunks - shares[0].settled;
    for (let received = 0; unsettled > 0; ) {
      Atomics.wait(counters, REPLIES, received);
      for (const port of ports) {
        const reply: Reply | undefined = receiveMessageOnPort(port)?.message;
        if (!reply) continue;
        received++;
        unsettled -= reply.settled;
        shares.push(reply);
        for (let i = 0; i < fallbacks.length; i++) fallbacks[i] += reply.fallbacks[i];
      }
    }
    return joinShares(shares, chunks) as Output[];
  }
}

/** A helper's whole life. It replies only to maps of which it claimed a chunk. */
export function help(port: MessagePort, tasks: readonly Task<never, unknown>[]): void {
  port.on('message', (assignment: Assignment) => {
    const task = tasks.find(({ name }) => name === assignment.task);
    if (!task) throw new Error(`the task ${assignment.task} is not listed`);
    fallbacks.fill(0);
    const share = doShare(task, assignment);
    if (share.settled === 0) return;
    const moved = share.outputs
      .flatMap((output) => task.buffersOf?.(output) ?? [])
      .map(({ buffer }) => buffer as ArrayBuffer);
    port.postMessage({ ...share, fallbacks: Array.from(fallbacks) } satisfies Reply, moved);
    Atomics.add(assignment.counters, REPLIES, 1);
    Atomics.notify(assignment.counters, REPLIES);
  });
}
