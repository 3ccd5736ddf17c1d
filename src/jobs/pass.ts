/** One pass over some of a job's steps, which holds their results for as long as later ones need them. */
import type { Job, JobInput, JobResult } from '../operations/job';
import { findOperation } from '../operations/list';
import type { MeshData } from '../operations/mesh-data';
import { savingChangesProduct } from '../operations/pass-on';
import { parseShapeInput } from '../operations/shapes';
import type { PoolRunOptions } from '../workers/pool';
import type { RunOptions } from '../workers/run-options';
import type { SavingContext } from './save-step';
import { inJobWords, stepFailure } from './step-failure';
import { makersOf, type Step, type StepInput } from './steps';

export interface StepResult extends Pick<JobResult, 'report' | 'rows' | 'filesRead'> {
  step: Step;
  index: number;
}

export interface StepsContext extends SavingContext, RunOptions {
  /** What messages call the job file. */
  name: string;
  statistics?: boolean;
  /** Called when a step is done and its files are saved. */
  onStep?(result: StepResult): void;
}

/** Runs a step's job so that its output is made. */
export type Saving = (job: Job, options: PoolRunOptions) => Promise<JobResult>;

export class Pass {
  /** For each step, the inputs that it makes for later steps of this pass, in order. */
  readonly uses: { user: number; input: StepInput }[][];
  /** Outputs that are kept in memory instead of being written. */
  readonly unwritten = new Map<number, Uint8Array>();
  private readonly meshes = new Map<number, MeshData | undefined>();
  private readonly makers: number[][];

  constructor(
    private readonly steps: readonly Step[],
    private readonly order: readonly number[],
    private readonly context: StepsContext,
  ) {
    this.makers = makersOf(steps);
    this.uses = steps.map(() => []);
    for (const user of order)
      for (const [k, input] of steps[user].inputs.entries()) this.uses[this.makers[user][k]]?.push({ user, input });
  }

  /** An error in `work` is told as the step's. */
  async within<Result>(index: number, work: () => Result | Promise<Result>): Promise<Result> {
    const { signal, name } = this.context;
    try {
      if (signal?.aborted) throw signal.reason;
      return await work();
    } catch (error) {
      throw signal?.aborted ? signal.reason : stepFailure(error, name, this.steps[index], index);
    }
  }

  async jobOf(index: number): Promise<Job> {
    const { operation, inputs: given, options = {} } = this.steps[index];
    const inputs: JobInput[] = [];
    // One at a time, since there may be more files than a process can have open.
    for (const [k, input] of given.entries()) {
      const { placement, alias } = input;
      inputs.push({ ...(await this.inputOf(input, this.makers[index][k])), placement, alias });
    }
    return { operation, inputs, options, statistics: this.context.statistics };
  }

  async run(index: number, saving?: Saving): Promise<StepResult> {
    const step = this.steps[index];
    const { report, rows, filesRead, passed } = await this.within(index, () => this.resultOf(index, saving));
    this.meshes.set(index, passed);
    for (const maker of this.makers[index]) {
      if (this.uses[maker]?.at(-1)?.user !== index) continue;
      this.meshes.delete(maker);
      this.unwritten.delete(maker);
    }
    const warnings = report.warnings.map(({ code, message }) => ({ code, message: inJobWords(message, step) }));
    const result = { step, index, report: { ...report, warnings }, rows, filesRead };
    this.context.onStep?.(result);
    return result;
  }

  /** The step runs a second time for its mesh, if saving would change that. */
  private async resultOf(index: number, saving?: Saving): Promise<JobResult> {
    const { pool } = this.context;
    const { operation, output, ascii } = this.steps[index];
    const passOn = this.uses[index].some(({ input }) => 'step' in input);
    const job = { ...(await this.jobOf(index)), passOn };
    if (!saving) return pool.run(job, this.runOptions(index));
    if (
      !passOn ||
      output === undefined ||
      !savingChangesProduct(findOperation(operation), { name: output, ascii }, job.inputs)
    )
      return saving(job, this.runOptions(index));

    const { passed, report } = await pool.run(job, { ...this.runOptions(index, 0, 2), consumeBytes: false });
    const saved = await saving({ ...job, passOn: false }, this.runOptions(index, 1, 2));
    const { warnings } = saved.report;
    warnings.push(...report.warnings.filter(({ message }) => !warnings.some((other) => other.message === message)));
    return { ...saved, passed };
  }

  /** For run number `run` of the `runs` that the step takes. Each step has an equal share of the progress. */
  private runOptions(index: number, run = 0, runs = 1): PoolRunOptions {
    const { signal, threads, onProgress } = this.context;
    const { steps, order } = this;
    const prefix = steps.length > 1 ? `Step ${index + 1} of ${steps.length}: ` : '';
    const before = order.indexOf(index);
    const report: RunOptions['onProgress'] = ({ stage, fraction }) =>
      onProgress?.({ stage: prefix + stage, fraction: (before + (run + fraction) / runs) / order.length });
    return { signal, threads, onProgress: onProgress && report, consumeBytes: true };
  }

  private async inputOf(input: StepInput, maker: number): Promise<JobInput> {
    if ('shape' in input) return parseShapeInput(input.shape) as JobInput;
    if ('step' in input) return { name: input.step, mesh: this.meshes.get(maker) as MeshData };
    const { files } = this.context;
    const name = input.file.replace(/(?<=[^/])\/+$/, '');
    const unwritten = this.unwritten.get(maker);
    if (unwritten) return { name, bytes: new Uint8Array(unwritten) };
    return { name, path: files.pathOf(name), bytes: await files.read(name) };
  }
}
