/** One job from start to end: read, place, run, report, encode, draw. It touches no file. */
import { checkOutputName, outputPrecision, readMesh, writeGrid, writeLines, writeSurface } from '../formats';
import type { Context } from '../geometry/runtime/context';
import { Refusal, UsageError, type Warning } from '../geometry/runtime/problems';
import { aliasesOf, distinctNames } from './input-names';
import type { Job, JobInput, JobResult } from './job';
import { checkedMesh } from './mesh-arrays';
import type { Input, Operation, OperationContext, Product } from './operation';
import { checkedOptions, checkInputCount, savedKind } from './options';
import { placed } from './placement';
import { sceneOf } from './scene';
import { JobStatistics } from './statistics';

type Save = NonNullable<Job['save']>;

function precisionOf(
  operation: Operation,
  { save, options, precision = 'float64' }: Job,
): OperationContext['precision'] {
  if (!save) return precision;
  const saves = savedKind(operation, options);
  if (!saves) throw new UsageError(`${operation.name} has no result to save.`);
  checkOutputName(saves, save.name);
  return saves === 'surface' ? outputPrecision(save.name, save) : precision;
}

function readInput(input: JobInput, context: OperationContext): Omit<Input, 'name'> {
  if (!('bytes' in input)) return { mesh: checkedMesh(input.mesh, input.name) };
  const { mesh, segments, format, dropped, warnings } = readMesh(input.bytes, input.name, context.arena);
  for (const warning of warnings) context.warn(warning);
  return { mesh, segments, format, dropped };
}

function readInputs(operation: Operation, inputs: JobInput[], context: OperationContext): Input[] {
  const names = distinctNames(inputs);
  const aliases = operation.inputs.named ? aliasesOf(inputs) : [];
  return inputs.map((input, i) => {
    const read = readInput(input, context);
    return { ...read, mesh: placed(read.mesh, input.placement ?? '', input.name), name: names[i], alias: aliases[i] };
  });
}

/** Geometry knows an input only by its position. */
function withFileNamed(error: unknown, inputs: JobInput[]): unknown {
  if (!(error instanceof Refusal) || error.details.file !== undefined) return error;
  const input = inputs[error.details.input ?? -1];
  return input ? new Refusal({ ...error.details, file: input.name + (input.placement ?? '') }) : error;
}

function encode(product: Product | undefined, save: Save): Uint8Array[] {
  if (!product) throw new UsageError('With these options there is no result to save.');
  switch (product.kind) {
    case 'surface':
      return writeSurface(save.name, product.mesh, { ascii: save.ascii, polygons: product.polygons });
    case 'lines':
      return writeLines(save.name, product.positions, product.polylines);
    case 'grid':
      return writeGrid(save.name, product.grid, product.fields);
  }
}

/** A copy with null for each number that is not finite, and a warning for each field that had one. */
function withFiniteFigures(report: object, warnings: Warning[]): Record<string, unknown> {
  const lost = new Set<string>();
  const copyFields = (fields: object, prefix: string): Record<string, unknown> =>
    Object.fromEntries(Object.entries(fields).map(([key, value]) => [key, copy(value, prefix + key)]));
  const copy = (value: unknown, path: string): unknown => {
    if (Array.isArray(value)) return value.map((item) => copy(item, path));
    if (typeof value === 'object' && value !== null) return copyFields(value, `${path}.`);
    if (typeof value !== 'number' || Number.isFinite(value)) return value;
    lost.add(path);
    return null;
  };
  const finite = copyFields(report, '');
  for (const path of lost) {
    const message = `A double cannot hold the figure "${path}", so it is null. Scale the input with @scale to get it.`;
    warnings.push({ code: 'figure-out-of-range', message });
  }
  return finite;
}

/** Throws a Refusal or a UsageError. */
export function runJob(operation: Operation, job: Job, context: Context): JobResult {
  const statistics = new JobStatistics();
  checkInputCount(operation, job.inputs.length);
  const options = checkedOptions(operation, job.options);
  const warnings: Warning[] = [];
  const surroundings: OperationContext = {
    ...context,
    precision: precisionOf(operation, job),
    warn: (warning) => warnings.push(warning),
    progress(stage, fraction) {
      statistics.begin(stage);
      context.progress(stage, fraction);
    },
  };

  try {
    surroundings.progress('Reading', 0);
    const outcome = operation.run(readInputs(operation, job.inputs, surroundings), options, surroundings);
    // Copying the data makes its lazy fields now, so that their time is counted.
    const extras: Pick<JobResult, 'file' | 'scene' | 'data'> = job.data ? { data: { ...outcome.data } } : {};
    if (job.save) {
      surroundings.progress('Writing', 1);
      extras.file = encode(outcome.product, job.save);
    }
    if (job.draw) {
      surroundings.progress('Drawing', 1);
      extras.scene = sceneOf(outcome.layers());
    }
    const figures = withFiniteFigures(outcome.report, warnings);
    const { seconds, ...details } = statistics.finish();
    const report = { operation: operation.name, ...figures, warnings, seconds, ...(job.statistics && details) };
    return { report, rows: operation.describe(outcome.report), ...extras };
  } catch (error) {
    throw withFileNamed(error, job.inputs);
  }
}
