import { Worker } from 'node:worker_threads';
import { Arena } from '../geometry/runtime/arena';
import type { Job, JobResult, Progress } from '../operations/job';
import { failureOf, unpackError, WorkerFailure } from './failure';
import type { Request, Response, WorkerData } from './messages';
import { packInputs } from './transport';

export interface CrewOptions {
  threads: number;
  consumeBytes?: boolean;
  onProgress?: (progress: Progress) => void;
}

interface Running extends Pick<CrewOptions, 'onProgress'> {
  resolve(result: JobResult): void;
  reject(reason: unknown): void;
}

/** The worker that runs jobs, its helpers and their memory. They work on one job at a time, and end together. */
export class Crew {
  ended = false;
  /** Roughly the most memory that a job has needed. */
  heldBytes = 0;
  private readonly workers: Worker[] = [];
  private readonly leader: Worker;
  private readonly staging = new Arena();
  private running?: Running;
  private inputBytes = 0;

  constructor(private readonly script: string) {
    this.leader = this.start({});
  }

  warm(threads: number): void {
    this.leader.postMessage({ type: 'warm', threads } satisfies Request);
  }

  run(job: Job, { threads, consumeBytes = false, onProgress }: CrewOptions): Promise<JobResult> {
    return new Promise((resolve, reject) => {
      const { value: inputs, transfer } = packInputs(job.inputs, this.staging, consumeBytes);
      this.inputBytes = transfer.reduce((sum, buffer) => sum + buffer.byteLength, this.staging.capacity);
      const request: Request = { type: 'run', job: { ...job, inputs }, threads, reportProgress: Boolean(onProgress) };
      this.leader.postMessage(request, transfer);
      this.running = { resolve, reject, onProgress };
      this.leader.ref();
    });
  }

  /** Stops every thread wherever it is. A running job is rejected with `reason`. */
  async end(reason?: unknown): Promise<void> {
    if (this.ended) return;
    this.ended = true;
    this.finish()?.reject(reason);
    await Promise.all(this.workers.map((worker) => worker.terminate()));
  }

  private start(workerData: WorkerData): Worker {
    // The process's own flags, such as --input-type or --inspect, would stop a worker from starting.
    const worker = new Worker(this.script, {
      workerData,
      transferList: workerData.port ? [workerData.port] : [],
      execArgv: [],
    });
    worker.on('message', (response: Response) => this.receive(response));
    worker.on('error', (error) => this.end(failureOf(error)));
    worker.on('exit', () => this.end(new WorkerFailure('A worker thread stopped unexpectedly. Try again.')));
    worker.unref();
    this.workers.push(worker);
    return worker;
  }

  private receive(response: Response): void {
    if (this.ended) return;
    try {
      if (response.type === 'hire') this.start({ port: response.port });
      else if (response.type === 'progress') this.running?.onProgress?.(response.progress);
      else this.settle(response);
    } catch (error) {
      this.end(response.type === 'progress' ? error : failureOf(error));
    }
  }

  private settle(response: Response & { type: 'done' | 'failed' }): void {
    this.heldBytes = Math.max(this.heldBytes, this.inputBytes + response.arenaBytes);
    if (response.type === 'done') this.finish()?.resolve(response.result);
    // After an unforeseen error the threads' state cannot be trusted.
    else if (response.error.kind === 'failure') this.end(unpackError(response.error));
    else this.finish()?.reject(unpackError(response.error));
  }

  private finish(): Running | undefined {
    const { running } = this;
    this.running = undefined;
    this.leader.unref();
    return running;
  }
}
