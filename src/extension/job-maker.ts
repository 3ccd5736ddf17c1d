/** Turns a call into a job: reads its files, and computes the results that it takes as operands. */
import type * as vscode from 'vscode';
import { Refusal, type Warning } from '../geometry/runtime/problems';
import { jobOfStep, type StepsContext } from '../jobs/run-steps';
import { stepLabel } from '../jobs/steps';
import type { CommonReport, Job, JobInput } from '../operations/job';
import type { MeshData } from '../operations/mesh-data';
import { parseShapeInput } from '../operations/shapes';
import { type Call, isFile, placementText } from './call';
import { baseName, diskPath, readFile } from './files';
import { fileOfJob, filesBeside, type LoadedStep } from './job-calls';
import { unlessStopped, type Watch } from './runner';
import type { Threads } from './threads';
import { Endings } from './unfinished';

export interface Making extends Watch {
  /** Refuse a file that looks half written. */
  wary?: boolean;
}

/** A job, and what was said on the way to its operands. */
export interface Made {
  job: Job;
  warnings: Warning[];
}

/** The panel's buttons would apply a remedy to its own call, and not to the step that was refused. */
function withoutButtons(error: unknown): never {
  throw error instanceof Refusal ? new Refusal({ ...error.details, input: -1, retryWith: undefined }) : error;
}

/** That of a call whose result is an operand. */
export class EarlierRefusal extends Refusal {
  constructor(
    readonly call: Call,
    { details }: Refusal,
  ) {
    super(details);
  }
}

function warningsIn(name: string, { warnings }: CommonReport): Warning[] {
  return warnings.map(({ code, message }) => ({ code, message: `In ${name}: ${message}` }));
}

export class JobMaker {
  private earlier = new WeakMap<Call, { mesh: MeshData; warnings: Warning[] }>();
  private readonly endings = new Endings();

  constructor(private readonly threads: Threads) {}

  /** Earlier results are kept while only the last call changes. This is for when their files may have. */
  forget(): void {
    this.earlier = new WeakMap();
  }

  /** For the settings of this moment, with the files as they are now. Rejects with a Refusal. */
  async ofCall(call: Call, making: Making): Promise<Made> {
    call.checkExpression();
    const job = await this.jobOf(call, making);
    return { job, warnings: call.chain.flatMap((each) => this.earlier.get(each)?.warnings ?? []) };
  }

  /** Through the runner of job files, so that a preview is what a run would write. */
  async ofStep({ file, job, index }: LoadedStep, making: Making): Promise<Made> {
    const warnings: Warning[] = [];
    const files = filesBeside(file);
    const context: StepsContext = {
      ...this.threads.forSteps,
      ...making,
      name: baseName(file),
      files: { ...files, read: (path) => this.read(fileOfJob(file, path), making, files.read(path)) },
      onStep: (done) => warnings.push(...warningsIn(stepLabel(done.step, done.index), done.report)),
    };
    return { job: await jobOfStep(job, index, context).catch(withoutButtons), warnings };
  }

  private async jobOf(call: Call, making: Making): Promise<Job> {
    const { names, sources } = call;
    const settings = call.operands.map((operand) => ({ placement: placementText(operand), alias: operand.alias }));
    const job: Job = { operation: call.operation.name, inputs: [], options: { ...call.options } };
    for (const [i, source] of sources.entries()) {
      let input: JobInput;
      if (typeof source === 'string') input = parseShapeInput(source) as JobInput;
      else if (isFile(source)) {
        // A file that is used twice keeps its ending, which hints at the format.
        const name = names[sources.findIndex((other) => isFile(other) && String(other) === String(source))];
        input = { name, path: diskPath(source), bytes: await this.read(source, making, readFile(source)) };
      } else input = { name: names[i], mesh: await this.resultOf(source, names[i], making) };
      job.inputs.push({ ...input, ...settings[i] });
    }
    return job;
  }

  private async read(file: vscode.Uri, { signal, wary }: Making, reading: Promise<Uint8Array>): Promise<Uint8Array> {
    const bytes = await unlessStopped(reading, signal);
    if (wary) this.endings.check(String(file), baseName(file), bytes);
    this.endings.note(String(file), bytes);
    return bytes;
  }

  private async resultOf(call: Call, name: string, making: Making): Promise<MeshData> {
    const known = this.earlier.get(call);
    if (known) return known.mesh;
    const job = { ...(await this.jobOf(call, making)), passOn: true };
    const result = await this.threads.run('operations', job, making).catch((error) => {
      throw error instanceof Refusal ? new EarlierRefusal(call, error) : error;
    });
    making.signal.throwIfAborted();
    call.noteResult(result);
    this.earlier.set(call, { mesh: result.passed as MeshData, warnings: warningsIn(name, result.report) });
    return result.passed as MeshData;
  }
}
