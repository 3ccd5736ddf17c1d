/** The threads that all of the library's functions share. */
import { UsageError } from '../geometry/runtime/problems';
import { WorkerPool } from '../workers/pool';
import type { RunOptions } from '../workers/run-options';

let pool: WorkerPool | undefined;

export function libraryPool(): WorkerPool {
  pool ??= new WorkerPool();
  return pool;
}

/** Callers without types can pass anything. */
export function checkRunOptions(options: RunOptions): void {
  if (typeof options !== 'object' || Array.isArray(options) || 'positions' in options) {
    throw new UsageError('The call is name(inputs, options): a list of meshes, then an object of options.');
  }
  if (options.signal && typeof options.signal.addEventListener !== 'function') {
    throw new UsageError('The option signal must be an AbortSignal.');
  }
  if (options.onProgress && typeof options.onProgress !== 'function') {
    throw new UsageError('The option onProgress must be a function.');
  }
}
