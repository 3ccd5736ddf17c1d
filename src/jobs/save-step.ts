/** Saves what the steps write, and keeps them from replacing what the job reads. */
import type { Companion } from '../formats/format';
import { listed } from '../formats/solvers/listed';
import { Refusal } from '../geometry/runtime/problems';
import type { Job, JobResult } from '../operations/job';
import { reportFile } from '../operations/report-file';
import { checkReadable, checkWritable, KnownFiles } from '../workers/path-checks';
import type { PoolRunOptions, WorkerPool } from '../workers/pool';
import { runAndSave } from '../workers/run-and-save';
import { filesInTheWay, inNewFolders } from '../workers/save-file';
import type { JobFiles } from './job-files';
import { filesWrittenBy, givenFilesOf, type Step } from './steps';

export interface SavingContext {
  pool: WorkerPool;
  files: JobFiles;
  /** Asked before `output` replaces these files of an existing OpenFOAM case. By default the step is refused. */
  mayReplace?(output: string, existing: string[]): boolean | Promise<boolean>;
}

export class StepSaver {
  /** On a disk: the job's inputs, and the files that were read beside them so far. */
  private readonly read: KnownFiles;
  private readonly givenFiles: string[][];

  constructor(
    private readonly steps: readonly Step[],
    private readonly context: SavingContext,
  ) {
    this.givenFiles = givenFilesOf(steps);
    this.read = new KnownFiles(this.pathsOf(this.givenFiles.flat()));
  }

  /** What the disk can tell about a step before anything runs. */
  check(index: number): void {
    for (const path of this.pathsOf(this.givenFiles[index])) checkReadable(path);
    for (const path of this.pathsOf(filesWrittenBy(this.steps[index]))) {
      this.checkNotRead(path);
      checkWritable(path, true);
    }
  }

  async run({ output, ascii, report }: Step, job: Job, options: PoolRunOptions): Promise<JobResult> {
    const { pool, files } = this.context;
    const signal = options.signal as AbortSignal | undefined;
    const path = output === undefined ? undefined : files.pathOf(output);
    let result: JobResult;
    if (path === undefined) {
      result = await pool.run({ ...job, save: output === undefined ? undefined : { name: output, ascii } }, options);
      if (output !== undefined) await files.write(output, result.file ?? [], result.companions, signal);
    } else {
      const saving = { ...options, approve: this.approve.bind(this) };
      result = await inNewFolders(path, () => runAndSave(pool, { ...job, save: { name: path, path, ascii } }, saving));
    }
    this.read.add(result.filesRead ?? []);
    if (report !== undefined) await files.write(report, reportFile(report, result, job), [], signal);
    return result;
  }

  private pathsOf(files: string[]): string[] {
    return files.flatMap((file) => this.context.files.pathOf(file) ?? []);
  }

  private checkNotRead(path: string): void {
    const input = this.read.find(path);
    if (input === undefined) return;
    const reason = `Saving it would replace the input ${input}.`;
    throw new Refusal({ code: 'replaces-input', file: path, reason, remedy: 'Choose another name.' });
  }

  private async approve(path: string, filesRead: string[], companions?: Companion[]): Promise<void> {
    this.read.add(filesRead);
    this.checkNotRead(path);
    const existing = await filesInTheWay(path, companions);
    if (existing.length === 0 || (await this.context.mayReplace?.(path, existing))) return;
    throw new Refusal({
      code: 'replaces-case',
      file: path,
      reason: `Saving it would replace ${listed(existing)}.`,
      remedy: 'Choose another folder, or run the job with --replace-case.',
    });
  }
}
