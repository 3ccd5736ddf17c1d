/** A job file on a disk from start to end, for the command and the library. */
import { readFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { Refusal, type Warning } from '../geometry/runtime/problems';
import { fileRefusal } from '../workers/files';
import { parseJobFile } from './job-file';
import type { RunReport } from './run-report';
import { diskFiles, runSteps, type StepResult, type StepsContext } from './run-steps';
import { stepLabel } from './steps';

/** A step's warnings, each of which names it. */
export function stepWarnings({ step, index, report }: StepResult): Warning[] {
  return report.warnings.map(({ code, message }) => ({ code, message: `${stepLabel(step, index)}: ${message}` }));
}

/** Rejects as `parseJobFile` and `runSteps` do. */
export async function runJobFile(path: string, context: Omit<StepsContext, 'name' | 'files'>): Promise<RunReport> {
  const start = performance.now();
  const bytes = await readFile(path).catch((error) => {
    if (error.code !== 'EISDIR') throw fileRefusal('read', path, error);
    throw new Refusal({ code: 'cannot-read', file: path, reason: 'This is a folder.', remedy: 'Name a job file.' });
  });
  const results = await runSteps(parseJobFile(bytes, path), {
    ...context,
    name: path,
    files: diskFiles(dirname(path)),
  });
  return {
    operation: 'run',
    steps: results.map(({ step: { name, output }, report }) => ({
      ...(name !== undefined && { step: name }),
      ...(output !== undefined && { output }),
      ...report,
    })),
    warnings: results.flatMap(stepWarnings),
    seconds: (performance.now() - start) / 1000,
  };
}
