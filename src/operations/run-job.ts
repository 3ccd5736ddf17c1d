/** One job from start to end: read, place, run, report, encode, draw. Files are reached through its caller. */
import { checkOutputName, outputPrecision } from '../formats';
import { gridKind } from '../formats/grids/content';
import { mappedKind } from '../formats/mapped-cells';
import type { FolderOpener } from '../formats/source';
import { Refusal, UsageError, type Warning } from '../geometry/runtime/problems';
import { encode, type OutputDisk } from './encode';
import { firstRows } from './figures';
import { CELL_MESH_FOUND, type Job, type JobInput, type JobResult } from './job';
import type { Input, JobContext, Operation, OperationContext, Product } from './operation';
import { checkedOptions, checkInputCount, savedKind } from './options';
import { passedOn } from './pass-on';
import { readInputs } from './read-inputs';
import { sceneOf } from './scene';
import { shapeRow } from './shapes';
import { JobStatistics } from './statistics';
import { sharedUnit } from './units';

function precisionOf(
  operation: Operation,
  { save, options, precision = 'float64' }: Job,
): OperationContext['precision'] {
  if (!save) return precision;
  const saves = savedKind(operation, options, save.name);
  if (!saves) throw new UsageError(`${operation.name} has no result to save.`);
  checkOutputName(saves, save.path ?? save.name);
  return saves === 'surface' || saves === 'set' || saves === 'cutCells' ? outputPrecision(save.name, save) : precision;
}

function stopAtCellMesh(inputs: Input[]): void {
  const [input, ...others] = inputs.flatMap(({ cells }, i) => (cells ? i : []));
  if (input === undefined || others.length > 0 || inputs.length === 1) return;
  throw new Refusal({ code: CELL_MESH_FOUND, input, reason: 'It is a cell mesh.', remedy: 'Make it the last input.' });
}

/** Geometry knows an input only by its position. */
function withFileNamed(error: unknown, inputs: JobInput[]): unknown {
  if (!(error instanceof Refusal) || error.details.file !== undefined) return error;
  const input = inputs[error.details.input ?? -1];
  return input ? new Refusal({ ...error.details, file: input.name + (input.placement ?? '') }) : error;
}

/** A converted cell mesh can also be saved as its boundary. A special grid is a grid too, with fewer formats. */
function savedKinds({ saves, savesCells }: Operation, product: Product | undefined): JobResult['saves'] {
  if (!product) return [];
  if (saves === 'cutCells') return [saves];
  if (product.kind === 'mappedCells') return [...new Set([mappedKind(product), product.kind])];
  if (product.kind === 'grid') return [...new Set([gridKind(product), product.kind])];
  if (product.kind === 'cells' && savesCells === 'ifGiven') return ['cells', 'surface'];
  return product.kind === 'cells' && savesCells === 'whole' ? ['wholeCells', 'surface'] : [product.kind];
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

/** Throws a Refusal or a UsageError. Without the means to open folders, a format that has several files is refused. */
export function runJob(
  operation: Operation,
  job: Job,
  context: JobContext,
  openFolder?: FolderOpener,
  disk?: OutputDisk,
): JobResult {
  const statistics = new JobStatistics();
  checkInputCount(operation, job.inputs.length);
  const options = checkedOptions(operation, job.options);
  const warnings: Warning[] = [];
  const surroundings: OperationContext = {
    ...context,
    precision: precisionOf(operation, job),
    save: job.save,
    isDrawn: job.draw,
    warn: (warning) => warnings.push(warning),
    progress(stage, fraction) {
      statistics.begin(stage);
      context.progress(stage, fraction);
    },
  };

  try {
    surroundings.progress('Reading', 0);
    const inputs = readInputs(operation, job, surroundings, openFolder);
    if (job.seeksCellMesh) stopAtCellMesh(inputs);
    const mayHaveUnit = (_: unknown, i: number): boolean => !inputs[i].shape && !inputs[i].matrixFile;
    const unit = sharedUnit(inputs.filter(mayHaveUnit), job.inputs.filter(mayHaveUnit), surroundings);
    const shapes = inputs.flatMap(({ name, shape }) => (shape ? { name, ...shape } : []));
    if ('assumeClean' in options && inputs.every(({ clean }) => clean)) options.assumeClean = true;
    const outcome = operation.run(inputs, options, surroundings);
    // Copying the data makes its lazy fields now, so that their time is counted.
    const extras: Omit<JobResult, 'report' | 'rows'> = job.data ? { data: { ...outcome.data } } : {};
    if (job.passOn) extras.passed = passedOn(operation, outcome.product, unit);
    if (job.save) {
      surroundings.progress('Writing', 1);
      const written = encode(outcome.product, job.save, unit, disk);
      extras.file = written.pieces;
      if (written.companions) extras.companions = written.companions;
      warnings.push(...(written.warnings ?? []));
    }
    if (job.draw) {
      surroundings.progress('Drawing', 1);
      extras.scene = sceneOf(outcome.layers(), outcome.charts?.());
      extras.defects = outcome.defects?.();
      extras.saves = savedKinds(operation, outcome.product);
    }
    const figures = withFiniteFigures({ ...outcome.report, ...(shapes.length > 0 && { shapes }) }, warnings);
    const { seconds, ...details } = statistics.finish();
    const report = { operation: operation.name, ...figures, warnings, seconds, ...(job.statistics && details) };
    const rows = [...operation.describe(outcome.report), ...firstRows(shapes.map(shapeRow), 'shapes')];
    return { report, rows, ...extras };
  } catch (error) {
    throw withFileNamed(error, job.inputs);
  }
}
