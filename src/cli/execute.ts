/** Carries out a parsed command line. */

import type { Companion } from '../formats/format';
import { checkOutputName, splitName } from '../formats/names';
import { UsageError } from '../geometry/runtime/problems';
import type { Job, JobInput } from '../operations/job';
import { optionWithoutProduct, savedKind } from '../operations/options';
import { checkReportName, jsonReport } from '../operations/report-file';
import { readInputFile } from '../workers/files';
import { checkWritable } from '../workers/path-checks';
import { WorkerPool } from '../workers/pool';
import { runAndSave, type SavingOptions } from '../workers/run-and-save';
import { flagFor } from './flags';
import { interruptibly } from './interruption';
import { checkInputFile } from './mistakes';
import { checkNotAnInput, checkNothingInTheWay, type InputPath, outputPath, parseInput } from './paths';
import type { Call } from './program';
import { progressBar } from './progress-bar';
import { printMessage, printReport, readableReport } from './terminal';

/** With this much to read, the helpers are worth starting before a task asks for them. */
const LARGE_INPUT_BYTES = 1 << 20;

async function readInputs(paths: InputPath[], pool: WorkerPool): Promise<JobInput[]> {
  const inputs: JobInput[] = [];
  let size = 0;
  // One at a time, since there may be more files than a process can have open.
  for (const { shape, ...path } of paths) {
    if (shape) {
      inputs.push({ ...path, shape });
      continue;
    }
    const bytes = await readInputFile(path.name);
    inputs.push({ ...path, path: path.name, bytes });
    size += bytes.length;
  }
  if (size >= LARGE_INPUT_BYTES) pool.warm();
  return inputs;
}

/** Everything that can be found wrong with the files to write before any work is done. */
function checkTargets(
  { operation, options, report, overwriteInput }: Call,
  output: string | undefined,
  inputs: InputPath[],
): void {
  const without = optionWithoutProduct(operation, options);
  if (output !== undefined && without) {
    const { syntax } = flagFor(without, operation.options[without]);
    throw new UsageError(`With ${syntax} there is no result to save. Leave out either ${syntax} or -o.`);
  }
  const saves = savedKind(operation, options, output);
  if (output !== undefined && saves) checkOutputName(saves, output);
  if (report !== undefined) checkReportName(report);
  const names = inputs.map(({ name }) => name);
  for (const target of [output, report]) {
    if (target === undefined) continue;
    if (!overwriteInput) checkNotAnInput(target, names);
    // The folders of a case are made as needed.
    checkWritable(target, splitName(target).extension === 'foam');
  }
}

async function checkNothingIsLost(name: string, filesRead: string[], companions?: Companion[]): Promise<void> {
  checkNotAnInput(name, filesRead);
  await checkNothingInTheWay(name, companions);
}

export async function execute(call: Call): Promise<void> {
  const { operation, options, ascii, statistics } = call;
  const output = call.output && outputPath(call.output);
  const pool = new WorkerPool({ threads: call.threads });
  const paths = call.inputs.map((word) => parseInput(word, operation.inputs.named ?? false));
  checkTargets(call, output, paths);
  const lacksOutput = output === undefined && operation.saves !== undefined && paths.length > operation.inputs.min;
  for (const path of paths) if (!path.shape) checkInputFile(path.name, lacksOutput && path === paths.at(-1));

  // The job's thread starts while the files are read.
  pool.warm(1);
  const inputs = await readInputs(paths, pool);
  const save = output === undefined ? undefined : { name: output, path: output, ascii };
  const job: Job = { operation: operation.name, inputs, options, save, statistics };
  const saving: SavingOptions = {
    report: call.report,
    approve: call.overwriteInput ? undefined : checkNothingIsLost,
    onProgress: progressBar?.show,
    consumeBytes: true,
  };
  const result = await interruptibly((signal) => runAndSave(pool, job, { ...saving, signal }));

  for (const { message } of result.report.warnings) printMessage('warning', message);
  printReport(call.json ? jsonReport(result) : readableReport(result, output, call.report));
}
