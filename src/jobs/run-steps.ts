/** Runs a checked job file, for the command, the library and the editor. */
import { Refusal } from '../geometry/runtime/problems';
import type { Job, JobInput, JobResult } from '../operations/job';
import { findOperation } from '../operations/list';
import type { MeshData } from '../operations/mesh-data';
import { savingChangesProduct } from '../operations/pass-on';
import { parseShapeInput } from '../operations/shapes';
import type { PoolRunOptions } from '../workers/pool';
import type { RunOptions } from '../workers/run-options';
import { type SavingContext, StepSaver } from './save-step';
import { inJobWords, stepFailure } from './step-failure';
import { type JobFile, makerOf, pathKey, type Step, type StepInput, stepLabel, stepsNeededBy } from './steps';

export { diskFiles, type JobFiles } from './job-files';
export { StepRefusal } from './step-failure';
export { filesOf, stepsNeededBy } from './steps';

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

/** One pass over some of a job's steps, which holds their results for as long as later ones need them. */
class Pass {
  readonly meshes = new Map<number, MeshData | undefined>();
  /** Outputs that are kept in memory instead of being written. */
  readonly unwritten = new Map<number, Uint8Array>();

  constructor(
    private readonly steps: readonly Step[],
    private readonly order: readonly number[],
    private readonly context: StepsContext,
  ) {}

  /** The inputs that the step `maker` makes for the steps after `index`. */
  usesOf(maker: number, index = maker): StepInput[] {
    const { steps, order } = this;
    return order
      .filter((user) => user > index)
      .flatMap((user) => steps[user].inputs.filter((input) => makerOf(steps, user, input) === maker));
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

  /** For run number `run` of the `runs` that the step takes. Each step has an equal share of the progress. */
  runOptions(index: number, run = 0, runs = 1): PoolRunOptions {
    const { signal, threads, onProgress } = this.context;
    const { steps, order } = this;
    const prefix = steps.length > 1 ? `Step ${index + 1} of ${steps.length}: ` : '';
    const report: RunOptions['onProgress'] = ({ stage, fraction }) =>
      onProgress?.({
        stage: prefix + stage,
        fraction: (order.indexOf(index) + (run + fraction) / runs) / order.length,
      });
    return { signal, threads, onProgress: onProgress && report, consumeBytes: true };
  }

  async jobOf(index: number): Promise<Job> {
    const { operation, inputs: given, options = {} } = this.steps[index];
    const inputs: JobInput[] = [];
    // One at a time, since there may be more files than a process can have open.
    for (const input of given)
      inputs.push({ ...(await this.inputOf(index, input)), placement: input.placement, alias: input.alias });
    return { operation, inputs, options, statistics: this.context.statistics };
  }

  /** Runs a step by `saving`, and once more for its mesh if saving would change that. */
  async run(
    index: number,
    saving: (job: Job, options: PoolRunOptions) => Promise<JobResult>,
    saves: boolean,
  ): Promise<StepResult> {
    const step = this.steps[index];
    const passOn = this.usesOf(index).some((input) => 'step' in input);
    const { output: name, ascii } = step;
    const twice =
      passOn && saves && name !== undefined && savingChangesProduct(findOperation(step.operation), { name, ascii });
    const job = { ...(await this.jobOf(index)), passOn: passOn && !twice };
    const result = await saving(job, this.runOptions(index, 0, twice ? 2 : 1));
    const { passed } = twice
      ? await this.context.pool.run({ ...(await this.jobOf(index)), passOn }, this.runOptions(index, 1, 2))
      : result;
    this.meshes.set(index, passed);
    for (const held of [this.meshes, this.unwritten])
      for (const maker of held.keys()) if (this.usesOf(maker, index).length === 0) held.delete(maker);
    const warnings = result.report.warnings.map(({ code, message }) => ({ code, message: inJobWords(message, step) }));
    const done = {
      step,
      index,
      report: { ...result.report, warnings },
      rows: result.rows,
      filesRead: result.filesRead,
    };
    this.context.onStep?.(done);
    return done;
  }

  private async inputOf(index: number, input: StepInput): Promise<JobInput> {
    if ('shape' in input) return parseShapeInput(input.shape) as JobInput;
    const maker = makerOf(this.steps, index, input);
    if ('step' in input) return { name: input.step, mesh: this.meshes.get(maker) as MeshData };
    const { files } = this.context;
    const name = input.file.replace(/(?<=[^/])\/+$/, '');
    const unwritten = this.unwritten.get(maker);
    if (unwritten) return { name, bytes: new Uint8Array(unwritten) };
    return { name, path: files.pathOf(name), bytes: await files.read(name) };
  }
}

/**
 * Runs every step and writes its files. Files on a disk are checked first. Rejects with a StepRefusal, a WorkerFailure
 * or the signal's reason; what the steps before have saved then stays. With `only`, it runs that step and those that
 * it needs.
 */
export async function runSteps({ steps }: JobFile, context: StepsContext, only?: number): Promise<StepResult[]> {
  const order = only === undefined ? [...steps.keys()] : [...stepsNeededBy(steps, only), only];
  const pass = new Pass(steps, order, context);
  const saver = new StepSaver(steps, context);
  for (const index of order) await pass.within(index, () => saver.check(index));
  const results: StepResult[] = [];
  for (const index of order) {
    const saving = saver.run.bind(saver, steps[index]);
    results.push(await pass.within(index, () => pass.run(index, saving, true)));
  }
  return results;
}

function severalFilesRefusal(step: Step, index: number): Refusal {
  return new Refusal({
    code: 'needs-saving',
    file: step.output,
    reason: `A later step reads this output of ${stepLabel(step, index)}, which is part of several files and must be saved first.`,
    remedy: 'Run the whole job.',
  });
}

/**
 * The job of one step, with neither `save` nor `draw`. It runs the steps that this one needs, and writes nothing. The
 * progress leaves the last share for the job itself. Rejects as `runSteps` does.
 */
export async function jobOfStep({ steps }: JobFile, target: number, context: StepsContext): Promise<Job> {
  const needed = stepsNeededBy(steps, target);
  const pass = new Pass(steps, [...needed, target], context);
  for (const index of needed) {
    const { output = '', ascii } = steps[index];
    const files = pass.usesOf(index).flatMap((input) => ('file' in input ? input.file : []));
    const inMemory = async (job: Job, options: PoolRunOptions): Promise<JobResult> => {
      if (files.length === 0) return context.pool.run(job, options);
      const save = { name: output, path: context.files.pathOf(output), ascii };
      const result = await context.pool.run({ ...job, save }, options);
      if (result.companions?.length || files.some((file) => pathKey(file) !== pathKey(output)))
        throw severalFilesRefusal(steps[index], index);
      pass.unwritten.set(index, Buffer.concat(result.file ?? []));
      return result;
    };
    await pass.within(index, () => pass.run(index, inMemory, files.length > 0));
  }
  return pass.within(target, () => pass.jobOf(target));
}
