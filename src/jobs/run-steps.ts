/** Runs a checked job file, for the command, the library and the editor. */
import { Refusal } from '../geometry/runtime/problems';
import type { Job } from '../operations/job';
import { Pass, type Saving, type StepResult, type StepsContext } from './pass';
import { StepSaver } from './save-step';
import { type JobFile, pathKey, type Step, stepLabel, stepsNeededBy } from './steps';

export { diskFiles, type JobFiles } from './job-files';
export type { StepResult, StepsContext } from './pass';
export { StepRefusal } from './step-failure';
export { filesOf, stepsNeededBy } from './steps';

/**
 * Runs every step and writes its files. Files on a disk are checked first. Rejects with a StepRefusal, a WorkerFailure
 * or the signal's reason; what the steps before have saved then stays.
 */
export async function runSteps({ steps }: JobFile, context: StepsContext): Promise<StepResult[]> {
  const order = [...steps.keys()];
  const pass = new Pass(steps, order, context);
  const saver = new StepSaver(steps, context);
  for (const index of order) await pass.within(index, () => saver.check(index));
  const results: StepResult[] = [];
  for (const index of order) {
    results.push(await pass.run(index, (job, options) => saver.run(steps[index], job, options)));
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
    const files = pass.uses[index].flatMap(({ input }) => ('file' in input ? input.file : []));
    const inMemory: Saving = async (job, options) => {
      const save = { name: output, path: context.files.pathOf(output), ascii };
      const result = await context.pool.run({ ...job, save }, options);
      if (result.companions?.length || files.some((file) => pathKey(file) !== pathKey(output)))
        throw severalFilesRefusal(steps[index], index);
      pass.unwritten.set(index, Buffer.concat(result.file ?? []));
      return result;
    };
    await pass.run(index, files.length > 0 ? inMemory : undefined);
  }
  return pass.within(target, () => pass.jobOf(target));
}
