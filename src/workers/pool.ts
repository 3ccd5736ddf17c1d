import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { UsageError } from '../geometry/runtime/problems';
import type { Job, JobResult } from '../operations/job';
import { Crew } from './crew';
import { WorkerFailure } from './failure';
import type { RunOptions } from './run-options';

export { WorkerFailure };

/** Each thread costs memory and a message for every map, which few jobs repay beyond this many. */
const MOST_DEFAULT_THREADS = 16;
const MOST_THREADS = 256;
/** Shared memory is returned to the system promptly only when its threads end. */
const MOST_IDLE_BYTES = 128 << 20;

export interface PoolOptions {
  /** For jobs that name no number of their own. */
  threads?: number;
  /** The workers' script. By default worker.js, beside the bundle that holds this code. */
  script?: string;
  /** How long an idle pool keeps a large amount of memory. */
  idleSeconds?: number;
}

export interface PoolRunOptions extends RunOptions {
  /** The caller has no more use for the inputs' bytes, so they may be moved to the worker without a copy. */
  consumeBytes?: boolean;
}

interface Entry {
  job: Job;
  options: PoolRunOptions & { threads: number };
  resolve(result: JobResult): void;
  reject(reason: unknown): void;
}

function checkedThreads(threads: number): number {
  if (Number.isInteger(threads) && threads >= 1 && threads <= MOST_THREADS) return threads;
  throw new UsageError(`The number of threads must be a whole number from 1 to ${MOST_THREADS}.`);
}

/** Runs jobs in order on threads that stay warm. While idle it keeps no process alive. */
export class WorkerPool {
  private readonly threads: number;
  private readonly script: string;
  private readonly idleSeconds: number;
  private readonly waiting = new Set<Entry>();
  private running?: Entry;
  private crew?: Crew;
  private idleTimer?: NodeJS.Timeout;

  constructor(options: PoolOptions = {}) {
    this.threads = checkedThreads(options.threads ?? Math.min(availableParallelism(), MOST_DEFAULT_THREADS));
    this.script = options.script ?? join(__dirname, 'worker.js');
    this.idleSeconds = options.idleSeconds ?? 30;
  }

  /** Starts the threads now, so that the next job need not wait for them. */
  warm(threads: number = this.threads): void {
    this.liveCrew().warm(threads);
  }

  /**
   * Rejects with a Refusal, a UsageError, a WorkerFailure or the signal's reason. The job's arrays are read when its
   * turn comes, so they must not change until it settles.
   */
  async run(job: Job, options: PoolRunOptions = {}): Promise<JobResult> {
    const { signal } = options;
    const threads = checkedThreads(options.threads ?? this.threads);
    if (signal?.aborted) throw signal.reason;
    let cancel = (): void => {};
    try {
      return await new Promise<JobResult>((resolve, reject) => {
        const entry: Entry = { job, options: { ...options, threads }, resolve, reject };
        cancel = () => this.cancel(entry, signal?.reason);
        signal?.addEventListener('abort', cancel);
        this.waiting.add(entry);
        if (!this.running) this.drain();
      });
    } finally {
      signal?.removeEventListener('abort', cancel);
    }
  }

  /** Rejects every unfinished job and ends the threads. A later job starts new ones. */
  async dispose(): Promise<void> {
    const reason = new WorkerFailure('The job was stopped because Exact Mesh is shutting down.');
    for (const entry of this.waiting) this.cancel(entry, reason);
    await this.endCrew(reason);
  }

  private cancel(entry: Entry, reason: unknown): void {
    if (entry === this.running) this.endCrew(reason);
    this.waiting.delete(entry);
    entry.reject(reason);
  }

  private async drain(): Promise<void> {
    clearTimeout(this.idleTimer);
    // A set's iterator also visits the entries that are added meanwhile.
    for (const entry of this.waiting) {
      this.waiting.delete(entry);
      this.running = entry;
      try {
        entry.resolve(await this.liveCrew().run(entry.job, entry.options));
      } catch (error) {
        entry.reject(error);
      }
    }
    this.running = undefined;
    if (this.crew?.ended) this.crew = undefined;
    if (this.crew && this.crew.heldBytes > MOST_IDLE_BYTES) {
      this.idleTimer = setTimeout(() => this.endCrew(), 1000 * this.idleSeconds).unref();
    }
  }

  private liveCrew(): Crew {
    if (!this.crew || this.crew.ended) this.crew = new Crew(this.script);
    return this.crew;
  }

  private async endCrew(reason?: unknown): Promise<void> {
    const { crew } = this;
    this.crew = undefined;
    clearTimeout(this.idleTimer);
    await crew?.end(reason);
  }
}
