/** The command. Exit status: 0 done, 1 input refused or the job failed, 2 wrong usage. */
import { CommanderError } from 'commander';
import { Refusal, UsageError } from '../geometry/runtime/problems';
import { JobFileRefusal } from '../jobs/job-file';
import { operations } from '../operations/list';
import { failureOf } from '../workers/failure';
import { execute } from './execute';
import { programOf } from './program';
import { executeRun } from './run-command';
import { printMessage } from './terminal';

/** Filled in by the build. */
declare const PACKAGE_VERSION: string;

function fail(error: unknown): void {
  if (error instanceof CommanderError) {
    // Commander has printed its help or its complaint already.
    process.exitCode = error.exitCode === 0 ? 0 : 2;
    return;
  }
  if (error instanceof JobFileRefusal) {
    for (const { place, message } of error.problems)
      printMessage('error', `${error.details.file}, ${place}: ${message}`);
    process.exitCode = 1;
    return;
  }
  const { message } = error instanceof Refusal || error instanceof UsageError ? error : failureOf(error);
  printMessage('error', message);
  process.exitCode = error instanceof UsageError ? 2 : 1;
}

process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // A reader that has seen enough, such as `head`, closes the pipe.
  if (error.code === 'EPIPE') return;
  printMessage('error', `Could not print the report (${error.message}).`);
  process.exitCode = 1;
});
// There is nowhere left to complain.
process.stderr.on('error', () => {});

programOf(operations, PACKAGE_VERSION, execute, executeRun).parseAsync().catch(fail);
