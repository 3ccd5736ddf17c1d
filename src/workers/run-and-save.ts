/** A job whose product and report go to a disk, for the command and the library. */
import { rm } from 'node:fs/promises';
import type { Companion } from '../formats/format';
import { splitName } from '../formats/names';
import type { Job, JobResult } from '../operations/job';
import { reportFile } from '../operations/report-file';
import type { PoolRunOptions, WorkerPool } from './pool';
import { newSpool, saveOrRefuse } from './save-file';

export interface SavingOptions extends PoolRunOptions {
  /** The file to save the report in. */
  report?: string;
  /** Called before each file is saved, with what the job read. It may reject, to keep the file as it is. */
  approve?(name: string, filesRead: string[], companions?: Companion[]): Promise<void>;
}

/** A table of a grid is larger than the fields that it lists. Other files are compressed, or share the fields' memory. */
function isTable(name: string): boolean {
  const { extension, gzipped } = splitName(name);
  return extension === 'csv' && !gzipped;
}

/** Rejects as `WorkerPool.run` does. */
export async function runAndSave(
  pool: WorkerPool,
  job: Job,
  { report, approve, ...options }: SavingOptions,
): Promise<JobResult> {
  const { save } = job;
  const signal = options.signal as AbortSignal | undefined;
  const spool = save && isTable(save.name) ? await newSpool(save.name) : undefined;
  try {
    const result = await pool.run({ ...job, save: save && { ...save, spool } }, options);
    const { file, companions, filesRead = [] } = result;
    if (save && file) {
      await approve?.(save.name, filesRead, companions);
      await saveOrRefuse(save.name, spool ? { spool } : file, companions, signal);
    }
    if (report !== undefined) {
      await approve?.(report, filesRead);
      await saveOrRefuse(report, reportFile(report, result, job), [], signal);
    }
    return result;
  } finally {
    if (spool) await rm(spool, { force: true });
  }
}
