import type { Progress } from '../operations/job';

/** The part of an AbortSignal that is used, so that the library's types need neither the DOM's nor Node's. */
export interface CancelSignal {
  readonly aborted: boolean;
  readonly reason: unknown;
  addEventListener(type: 'abort', listener: () => void): void;
  removeEventListener(type: 'abort', listener: () => void): void;
}

export interface RunOptions {
  /** Aborting stops the job at once, and rejects it with the signal's reason. */
  signal?: CancelSignal;
  /** Called as each stage begins. If it throws, the job stops and is rejected with that error. */
  onProgress?: (progress: Progress) => void;
  /** The most threads to use. The result does not depend on it. By default, one for each processor, up to 16. */
  threads?: number;
}
