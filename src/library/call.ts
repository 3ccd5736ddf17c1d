/** Makes a library function of an operation's declaration. */

import { resolve } from 'node:path';
import { isName } from '../geometry/csg/expression';
import { UsageError } from '../geometry/runtime/problems';
import type { CommonReport, Job, JobInput } from '../operations/job';
import { type MeshData, meshDataOf } from '../operations/mesh-data';
import type { Operation } from '../operations/operation';
import { checkedOptions, checkedValue, type Declaration } from '../operations/options';
import { checkReportName } from '../operations/report-file';
import { runAndSave } from '../workers/run-and-save';
import type { RunOptions } from '../workers/run-options';
import type { MatrixFile } from './mesh-files';
import { checkRunOptions, libraryPool } from './pool';

/** Its arrays are never changed or kept. They must not change until the call has settled. */
export type MeshInput = MeshData & {
  /** What messages call it. */
  name?: string;
  /** Such as "@scale=0.001@rotate=0,0,1,90@move=1,0,0", applied left to right. */
  placement?: string;
};

/** The options that every function takes. */
export interface CommonOptions extends RunOptions {
  /** With 'float32', a resulting mesh is rounded to float32 and checked in that precision, as binary STL needs. */
  precision?: 'float32' | 'float64';
  /** Adds `stages` and `fallbacks` to the report. */
  statistics?: boolean;
  /** Also saves the result, as `-o` does. The format then decides the precision. */
  output?: string;
  /** With `output`: text, where the format also has a binary form. */
  ascii?: boolean;
  /** Also saves the report, as Markdown (.md) or JSON (.json). */
  report?: string;
}

export type LibraryFunction<Options, Report, Data> = (
  inputs: MeshInput | readonly (MeshInput | MatrixFile)[],
  options?: Partial<Options> & CommonOptions,
) => Promise<Data & { report: Report & CommonReport }>;

/** Such as `OptionsOf<typeof fractions>`. */
export type OptionsOf<Call extends (...parameters: never) => unknown> = NonNullable<Parameters<Call>[1]>;

/** Such as `ResultOf<typeof union>`. */
export type ResultOf<Call extends (...parameters: never) => unknown> = Awaited<ReturnType<Call>>;

function jobInputOf(given: MeshInput | MatrixFile, position: number): JobInput {
  const { name: path, matrixBytes } = (given ?? {}) as MatrixFile;
  if (matrixBytes instanceof Uint8Array) return { name: String(path), bytes: matrixBytes };
  const input = given as MeshInput;
  const { name, placement } = input ?? {};
  if (typeof (name ?? '') !== 'string' || typeof (placement ?? '') !== 'string') {
    throw new UsageError(`The name and the placement of input ${position + 1} must be text.`);
  }
  const alias = name && isName(name) ? name : undefined;
  return { name: name || `input ${position + 1}`, alias, placement, mesh: meshDataOf(input) };
}

function jobOf(
  operation: Declaration,
  inputs: (MeshInput | MatrixFile)[],
  options: Omit<CommonOptions, keyof RunOptions>,
): Job {
  const { precision = 'float64', statistics = false, output, ascii = false, report, ...rest } = options;
  const own: Record<string, unknown> = rest;
  const { cellMeshOption = '' } = operation;
  const cells = typeof own[cellMeshOption] === 'object' && (own[cellMeshOption] as MeshInput | null);
  if (cells) own[cellMeshOption] = true;
  checkedValue('precision', { kind: 'choice', choices: ['float32', 'float64'] }, precision);
  checkedValue('statistics', { kind: 'flag' }, statistics);
  checkedValue('ascii', { kind: 'flag' }, ascii);
  checkedValue('output', { kind: 'text' }, output ?? '');
  checkReportName(checkedValue('report', { kind: 'text' }, report ?? '.md') as string);
  return {
    operation: operation.name,
    save: typeof output === 'string' ? { name: output, path: resolve(output), ascii } : undefined,
    inputs: [...inputs, ...(cells ? [cells] : [])].map(jobInputOf),
    options: checkedOptions(operation, own),
    data: true,
    precision,
    statistics,
  };
}

export function libraryFunction<Options, Report, Data>(
  operation: Operation<Options, Report, Data>,
): LibraryFunction<Options, Report, Data> {
  return async (inputs, options) => {
    checkRunOptions(options ?? {});
    const { signal, onProgress, threads, ...rest }: CommonOptions = options ?? {};
    const job = jobOf(operation, [inputs].flat(), rest);
    const result = await runAndSave(libraryPool(), job, {
      signal,
      onProgress,
      threads,
      report: rest.report ?? undefined,
    });
    return { ...(result.data as Data), report: result.report as Report & CommonReport };
  };
}
