/** Reads and checks `NAME.mesh.json`. No other file is looked at. See docs/jobs.md. */
import { findNodeAtLocation } from 'jsonc-parser';
import { decodeName, toByteText } from '../formats/text/encoding';
import { counted, Refusal } from '../geometry/runtime/problems';
import { didYouMean } from '../operations/suggest';
import { checkLinks } from './check-links';
import { type JobProblem, type Node, opening, Problems, placeOf, type Span, treeOf } from './json-tree';
import { readStep } from './read-step';
import { JOB_VERSION, type JobFile, type Step } from './steps';

export type { JobProblem, Span } from './json-tree';
export type { JobFile, Step, StepInput } from './steps';

export interface CheckedJobFile {
  /** Only if there are no problems. */
  job?: JobFile;
  /** In the order of the text. */
  problems: JobProblem[];
  /** Where each step stands, even if the job has problems. */
  steps: Span[];
}

const KEYS = ['$schema', 'version', 'steps'];
const OUTLINE = `{"version": ${JOB_VERSION}, "steps": [{"operation": "inspect", "inputs": ["part.stl"]}]}`;

/** Whether the rest of the file can be judged by this version's rules. */
function checkVersion(root: Node, problems: Problems): boolean {
  const version = findNodeAtLocation(root, ['version']);
  problems.require(root, 'version', `The job needs "version": ${JOB_VERSION}.`);
  if (!version || version.value === JOB_VERSION) return true;
  const isNewer = version.type === 'number' && version.value > JOB_VERSION;
  const newer = `This job file has version ${version.value}, and this release of Exact Mesh reads version ${JOB_VERSION}. Update Exact Mesh.`;
  problems.add(version, isNewer ? newer : `"version" must be the number ${JOB_VERSION}.`);
  return !isNewer;
}

function readSteps(root: Node, problems: Problems): Step[] {
  const properties = problems.properties(
    root,
    KEYS,
    (key) => `A job file has no "${key}". ${didYouMean(key, KEYS, 'It has a "version" and a list of "steps".')}`,
  );
  problems.typed(properties.get('$schema')?.value, 'string', '"$schema"');
  problems.require(root, 'steps', `The job needs "steps", as in ${OUTLINE}.`);
  const list = problems.typed(properties.get('steps')?.value, 'array', '"steps"');
  if (list?.children?.length === 0) problems.add(list, 'The job has no steps. Add one.');
  const steps = (list?.children ?? []).map((node) => readStep(node, problems));
  checkLinks(steps, problems);
  return steps.map(({ step }) => step);
}

/** While the text is not JSON, only that is reported: anything else would be a guess. */
export function checkJobFile(text: string): CheckedJobFile {
  const problems = new Problems();
  const root = treeOf(text, problems);
  let steps: Step[] = [];
  if (problems.found.length === 0) {
    if (root?.type !== 'object')
      problems.add(root ? opening(root) : { offset: 0, length: 0 }, `A job file holds one object, as in ${OUTLINE}.`);
    else if (checkVersion(root, problems)) steps = readSteps(root, problems);
  }
  const list = root && findNodeAtLocation(root, ['steps']);
  return {
    ...(problems.found.length === 0 && { job: { version: JOB_VERSION, steps } }),
    problems: problems.found.sort((a, b) => a.offset - b.offset),
    steps: ((list?.type === 'array' && list.children) || []).map(({ offset, length }) => ({ offset, length })),
  };
}

/** Its message is about the first problem. */
export class JobFileRefusal extends Refusal {
  constructor(
    file: string,
    readonly problems: { place: string; message: string }[],
  ) {
    const [{ place, message }, ...others] = problems;
    const remedy = others.length > 0 ? `The file has ${counted(others.length, 'more problem')}.` : 'Nothing was run.';
    super({ code: 'bad-job-file', file, place, reason: message, remedy });
  }
}

/** Throws a JobFileRefusal, in which the file is called `name`. Bytes may be UTF-8 or UTF-16. */
export function parseJobFile(content: string | Uint8Array, name: string): JobFile {
  const text = typeof content === 'string' ? content : decodeName(toByteText(content));
  const { job, problems } = checkJobFile(text);
  if (job) return job;
  const placed = problems.map(({ offset, message }) => ({ place: placeOf(text, offset), message }));
  throw new JobFileRefusal(name, placed);
}
