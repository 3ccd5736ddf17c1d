/** What passes between the calling thread and the worker that runs its jobs. */
import type { MessagePort } from 'node:worker_threads';
import type { Job, JobResult, Progress } from '../operations/job';
import type { PackedError } from './failure';

export type Request =
  { type: 'run'; job: Job; threads: number; reportProgress: boolean } | { type: 'warm'; threads: number };

export type Response =
  /** Asks for a helper that listens on `port`. The calling thread starts it, so that it can also end it. */
  | { type: 'hire'; port: MessagePort }
  | { type: 'progress'; progress: Progress }
  | { type: 'done'; result: JobResult; arenaBytes: number }
  | { type: 'failed'; error: PackedError; arenaBytes: number };

/** A worker that is given a port is a helper. */
export interface WorkerData {
  port?: MessagePort;
}
