/** From the steps of a job file to calls, and back. */
import { isAbsolute } from 'node:path';
import * as vscode from 'vscode';
import { type JobFile, parseJobFile, type Step, type StepInput } from '../jobs/job-file';
import { diskFiles, filesOf, type JobFiles } from '../jobs/run-steps';
import { aliasesOf } from '../operations/input-names';
import { findOperation } from '../operations/list';
import { parseNumbers } from '../operations/options';
import { Call, isFile, type Operand, placementText, type Source } from './call';
import { baseName, diskPath, readFile, sibling, writeFile } from './files';
import type { Preview } from './stored-panel';

export interface LoadedStep {
  file: vscode.Uri;
  job: JobFile;
  index: number;
  call: Call;
  /** The files that it and the steps before it need. */
  reads: vscode.Uri[];
}

/** The placements that the panel's three fields can show. */
const PANEL_PLACEMENT = /^(?:@scale=([^@,]+))?(?:@rotate=([^@]+))?(?:@move=([^@]+))?$/;

/** `path` is as the job file has it. */
export function fileOfJob(job: vscode.Uri, path: string): vscode.Uri {
  if (!isAbsolute(path)) return sibling(job, path);
  // On Windows the path may name a server of its own, or the job's server may not apply to it.
  const file = vscode.Uri.file(path);
  return job.scheme === file.scheme ? file : job.with({ path: file.path });
}

export function filesBeside(job: vscode.Uri): JobFiles {
  const folder = diskPath(sibling(job, '.'));
  if (folder !== undefined) return diskFiles(folder);
  return {
    pathOf: () => undefined,
    // A provider may hand out the very bytes that it stores, and these will be moved.
    read: async (path) => new Uint8Array(await readFile(fileOfJob(job, path))),
    async write(path, pieces, companions, signal) {
      const file = fileOfJob(job, path);
      // If this fails, so does the writing, which says why.
      await Promise.allSettled([vscode.workspace.fs.createDirectory(sibling(file, '.'))]);
      await writeFile(file, pieces, signal, companions);
    },
  };
}

/** Rejects with a Refusal. */
export async function readJobFile(file: vscode.Uri): Promise<JobFile> {
  return parseJobFile(await readFile(file), baseName(file));
}

function placementOf(text = ''): Pick<Operand, 'placement' | 'prePlacement'> {
  const match = PANEL_PLACEMENT.exec(text);
  if (!match) return { placement: {}, prePlacement: text };
  const [scale, rotate, move] = match.slice(1).map((numbers) => parseNumbers(numbers ?? ''));
  return { placement: { ...(scale && { scale: scale[0] }), ...(rotate && { rotate }), ...(move && { move }) } };
}

function callsOf(file: vscode.Uri, { steps }: JobFile): Call[] {
  const calls: Call[] = [];
  const sourceOf = (input: StepInput): Source => {
    if ('shape' in input) return input.shape;
    return 'file' in input ? fileOfJob(file, input.file) : (calls.find(({ name }) => name === input.step) as Call);
  };
  for (const { name, operation, inputs, options } of steps) {
    // All or none have an alias, so that removing an operand cannot make two alike.
    const aliases = inputs.some(({ alias }) => alias) ? aliasesOf(inputs) : [];
    const operands = inputs.map((input, i) => ({
      source: sourceOf(input),
      ...placementOf(input.placement),
      alias: aliases[i],
    }));
    calls.push(new Call(findOperation(operation), operands, { ...options }, name));
  }
  return calls;
}

/** A step that is no longer there gives way to the last. Rejects with a Refusal. */
export async function loadStep({ file, step }: Preview): Promise<LoadedStep> {
  const job = await readJobFile(file);
  const found = job.steps.findIndex(({ name }, i) => step !== undefined && (name === step || i === step));
  const index = found < 0 ? job.steps.length - 1 : found;
  const reads = filesOf(job.steps, index).reads.map((path) => fileOfJob(file, path));
  return { file, job, index, call: callsOf(file, job)[index], reads };
}

/** The steps that end with the call. They have no outputs. */
export function stepsOf(last: Call, pathOf: (file: vscode.Uri) => string): Step[] {
  const names = new Map<Call, string>();
  const inputOf = (source: Source): StepInput => {
    if (typeof source === 'string') return { shape: source };
    return isFile(source) ? { file: pathOf(source) } : { step: names.get(source) as string };
  };
  return last.chain.map((call) => {
    const wanted = call.name ?? call.operation.name;
    let name = wanted;
    for (let k = 2; [...names.values()].includes(name); k++) name = `${wanted}-${k}`;
    names.set(call, name);
    const inputs = call.operands.map((operand) => ({
      ...inputOf(operand.source),
      placement: placementText(operand) || undefined,
      alias: operand.alias,
    }));
    const isNamed = call !== last || call.name !== undefined;
    return { name: isNamed ? name : undefined, operation: call.operation.name, inputs, options: call.options };
  });
}
