import { setImmediate } from 'node:timers/promises';
import type { Job, JobInput, JobResult } from '../operations/job';
import { WorkerPool } from '../workers/pool';
import type { Watch } from './runner';
import { setting } from './settings';

/** A pool runs one job at a time. Opening a file must wait neither for an operation nor for another file's check. */
export type Lane = 'operations' | 'viewers' | 'checks';

/** Clicking from file to file closes one viewer before it opens the next. */
const LINGER_MS = 3000;

/** Copying this much takes a few milliseconds, even into fresh pages. */
const SLICE_BYTES = 4 << 20;

/** A worker needs bytes of its own. They are copied in slices, since other extensions share this thread. */
async function withOwnBytes(input: JobInput, signal: AbortSignal): Promise<JobInput> {
  if (!('bytes' in input)) return input;
  const bytes = new Uint8Array(input.bytes.length);
  for (let at = 0; at < bytes.length; at += SLICE_BYTES) {
    if (at > 0) await setImmediate();
    signal.throwIfAborted();
    bytes.set(input.bytes.subarray(at, at + SLICE_BYTES), at);
  }
  return { ...input, bytes };
}

/** The extension's workers. They stay warm while anything holds them, and end soon after. */
export class Threads {
  private readonly pools: Record<Lane, WorkerPool> = {
    operations: new WorkerPool(),
    viewers: new WorkerPool({ threads: 1 }),
    checks: new WorkerPool({ threads: 1 }),
  };
  private holders = 0;
  private timer?: NodeJS.Timeout;

  /** Returns the function that lets them go, to be called once. */
  hold(): () => void {
    this.holders++;
    clearTimeout(this.timer);
    return () => {
      if (--this.holders === 0) this.timer = setTimeout(() => this.dispose(), LINGER_MS);
    };
  }

  /** What the runner of job files needs. */
  get forSteps(): { pool: WorkerPool; threads?: number } {
    return { pool: this.pools.operations, threads: setting('threads') || undefined };
  }

  warm(): void {
    this.pools.operations.warm(this.forSteps.threads);
  }

  /** Rejects as `WorkerPool.run` does. The job stays as it is, so it can be run again. */
  async run(lane: Lane, job: Job, { signal, onProgress }: Watch): Promise<JobResult> {
    const inputs: JobInput[] = [];
    for (const input of job.inputs) inputs.push(await withOwnBytes(input, signal));
    const threads = lane === 'operations' ? this.forSteps.threads : undefined;
    return this.pools[lane].run({ ...job, inputs }, { signal, onProgress, threads, consumeBytes: true });
  }

  dispose(): void {
    clearTimeout(this.timer);
    for (const pool of Object.values(this.pools)) pool.dispose();
  }
}
