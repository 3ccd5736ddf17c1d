import { UsageError } from '../geometry/runtime/problems';
import { runJobFile } from '../jobs/run-job-file';
import type { RunReport } from '../jobs/run-report';
import { checkedValue } from '../operations/options';
import type { RunOptions } from '../workers/run-options';
import { checkRunOptions, libraryPool } from './pool';

export interface JobFileOptions extends RunOptions {
  /** Adds `stages` and `fallbacks` to each step's report. */
  statistics?: boolean;
  /** Lets an output replace the mesh and fields of an existing OpenFOAM case. */
  replaceCase?: boolean;
}

/** Runs the steps of a job file, `NAME.mesh.json`, and saves their outputs. */
export async function run(path: string, options?: JobFileOptions): Promise<{ report: RunReport }> {
  if (typeof path !== 'string') throw new UsageError('The call is run(path, options), with the path of a job file.');
  checkRunOptions(options ?? {});
  const { signal, onProgress, threads, statistics = false, replaceCase = false, ...others } = options ?? {};
  const [unknown] = Object.keys(others);
  if (unknown !== undefined)
    throw new UsageError(`run has no option "${unknown}". A step's options go in the job file.`);
  checkedValue('statistics', { kind: 'flag' }, statistics);
  checkedValue('replaceCase', { kind: 'flag' }, replaceCase);
  const context = { pool: libraryPool(), signal, onProgress, threads, statistics, mayReplace: () => replaceCase };
  return { report: await runJobFile(path, context) };
}
