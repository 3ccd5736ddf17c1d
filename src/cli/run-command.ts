/** Carries out `exact-mesh run`. */

import { dirname } from 'node:path';
import { isMeshName } from '../formats/names';
import { UsageError } from '../geometry/runtime/problems';
import { runJobFile, stepWarnings } from '../jobs/run-job-file';
import { diskFiles, type StepResult } from '../jobs/run-steps';
import { jsonReport } from '../operations/report-file';
import { WorkerPool } from '../workers/pool';
import { interruptibly } from './interruption';
import type { RunCall } from './program';
import { progressBar } from './progress-bar';
import { printMessage, printReport, readableReport, stepHeading } from './terminal';

export async function executeRun({ file, json, threads, statistics, replaceCase = false }: RunCall): Promise<void> {
  if (isMeshName(file))
    throw new UsageError(`run takes a job file, NAME.mesh.json, and ${file} is a mesh. Try "exact-mesh inspect".`);
  const pool = new WorkerPool({ threads });
  pool.warm(1);
  const { pathOf } = diskFiles(dirname(file));
  const onStep = (result: StepResult): void => {
    for (const { message } of stepWarnings(result)) printMessage('warning', message);
    const { step, index } = result;
    if (!json)
      printReport(
        stepHeading(step, index) +
          readableReport(result, step.output && pathOf(step.output), step.report && pathOf(step.report)),
      );
  };
  const context = { pool, statistics, onStep, onProgress: progressBar?.show, mayReplace: () => replaceCase };
  const report = await interruptibly((signal) => runJobFile(file, { ...context, signal }));
  if (json) printReport(jsonReport({ report }));
}
