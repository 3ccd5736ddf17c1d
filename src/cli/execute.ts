/** Carries out a parsed command line. */
import { checkOutputName } from '../formats/names';
import type { Job, JobInput, JobResult } from '../operations/job';
import { savedKind } from '../operations/options';
import { fileRefusal, readInputFile } from '../workers/files';
import { WorkerPool } from '../workers/pool';
import { saveFiles } from '../workers/save-file';
import { checkNotAnInput, checkNothingInTheWay, checkWritable, type InputPath, outputPath, parseInput } from './paths';
import type { Call } from './program';
import { clearProgress, jsonReport, printMessage, readableReport, showProgress, showsProgress } from './terminal';

const INTERRUPTIONS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** With this much to read, the helpers are worth starting before a task asks for them. */
const LARGE_INPUT_BYTES = 1 << 20;

/** Lets `work` tidy up after an interruption, then ends the process by the same signal, as shells expect. */
async function interruptibly<Result>(work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
  const controller = new AbortController();
  const interrupt = (name: NodeJS.Signals): void => controller.abort(name);
  for (const name of INTERRUPTIONS) process.once(name, interrupt);
  try {
    return await work(controller.signal);
  } finally {
    clearProgress();
    for (const name of INTERRUPTIONS) process.off(name, interrupt);
    if (controller.signal.aborted) process.kill(process.pid, controller.signal.reason);
  }
}

async function readInputs(paths: InputPath[], pool: WorkerPool): Promise<JobInput[]> {
  const inputs: JobInput[] = [];
  let size = 0;
  // One at a time, since there may be more files than a process can have open.
  for (const path of paths) {
    const bytes = await readInputFile(path.name);
    inputs.push({ ...path, path: path.name, bytes });
    size += bytes.length;
  }
  if (size >= LARGE_INPUT_BYTES) pool.warm();
  return inputs;
}

async function runAndSave(pool: WorkerPool, job: Job, overwrite: boolean, signal: AbortSignal): Promise<JobResult> {
  const onProgress = showsProgress ? showProgress : undefined;
  const result = await pool.run(job, { signal, onProgress, consumeBytes: true });
  const { file, companions, filesRead = [] } = result;
  if (!job.save || !file) return result;
  const { name } = job.save;
  if (!overwrite) {
    checkNotAnInput(name, filesRead);
    await checkNothingInTheWay(name, companions);
  }
  await saveFiles(name, file, companions, signal).catch((error) => Promise.reject(fileRefusal('write', name, error)));
  return result;
}

export async function execute(call: Call): Promise<void> {
  const { operation, options, ascii, statistics, overwriteInput = false } = call;
  const output = call.output && outputPath(call.output);
  const pool = new WorkerPool({ threads: call.threads });
  const paths = call.inputs.map((word) => parseInput(word, operation.inputs.named ?? false));
  const saves = savedKind(operation, options, output);
  if (output !== undefined && saves) {
    checkOutputName(saves, output);
    if (!overwriteInput)
      checkNotAnInput(
        output,
        paths.map(({ name }) => name),
      );
    checkWritable(output);
  }

  // The job's thread starts while the files are read.
  pool.warm(1);
  const inputs = await readInputs(paths, pool);
  const save = output === undefined ? undefined : { name: output, ascii };
  const job: Job = { operation: operation.name, inputs, options, save, statistics };
  const result = await interruptibly((signal) => runAndSave(pool, job, overwriteInput, signal));

  for (const { message } of result.report.warnings) printMessage('warning', message);
  process.stdout.write(call.json ? jsonReport(result) : readableReport(result, output));
}
