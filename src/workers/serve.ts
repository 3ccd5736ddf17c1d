import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { Arena } from '../geometry/runtime/arena';
import type { Task } from '../geometry/runtime/context';
import type { Job, JobResult } from '../operations/job';
import { Memory } from '../operations/memory';
import type { JobContext } from '../operations/operation';
import { packError } from './failure';
import type { Request, Response, WorkerData } from './messages';
import { Helpers, help } from './parallel-map';
import { packResult } from './transport';

type JobRunner = (job: Job, context: JobContext) => JobResult;

function runJobs(caller: MessagePort, runJob: JobRunner): void {
  const respond = (response: Response, transfer?: (ArrayBuffer | MessagePort)[]): void =>
    caller.postMessage(response, transfer);
  const arena = new Arena();
  const memory = new Memory();
  const arenaBytes = (): number => arena.capacity + memory.peakBytes;
  const helpers = new Helpers((port) => respond({ type: 'hire', port }, [port]));

  caller.on('message', (request: Request) => {
    if (request.type === 'warm') {
      helpers.hire(request.threads - 1);
      return;
    }
    const context: JobContext = {
      arena,
      memory,
      map: (task, input, chunks) => helpers.map(task, input, chunks, request.threads),
      progress(stage, fraction) {
        if (request.reportProgress) respond({ type: 'progress', progress: { stage, fraction } });
      },
    };
    try {
      const { value, transfer } = arena.scope(() => packResult(runJob(request.job, context)));
      respond({ type: 'done', result: value, arenaBytes: arenaBytes() }, transfer);
    } catch (error) {
      respond({ type: 'failed', error: packError(error), arenaBytes: arenaBytes() });
    }
  });
}

/** Makes this worker thread run jobs or help with their tasks, whichever it was started for. */
export function serve(runJob: JobRunner, tasks: readonly Task<never, unknown>[]): void {
  const { port }: WorkerData = workerData ?? {};
  if (!parentPort) throw new Error('This script is for worker threads.');
  // A helper that left as soon as the job's worker died would be reported in its place, and hide the cause.
  parentPort.ref();
  if (port) help(port, tasks);
  else runJobs(parentPort, runJob);
}
