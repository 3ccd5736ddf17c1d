/** A product as the input of a further job. */
import { isSetName, mayHoldCells, outputPrecision } from '../formats/names';
import { UsageError } from '../geometry/runtime/problems';
import type { JobInput } from './job';
import { isCellData, type MeshData } from './mesh-data';
import type { Product, Save } from './operation';
import { type Declaration, hasFormatFor } from './options';

/** Whether a job that is saved so has another product than one that is not: rounded to float32, or without its cells. */
export function savingChangesProduct(
  { saves, savesCells }: Declaration,
  save: Save,
  inputs: readonly JobInput[],
): boolean {
  if (saves === 'cutCells') return !hasFormatFor('wholeCells', save.name);
  if (saves === 'set') return !isSetName(save.name);
  const mayBeCells = (input: JobInput): boolean =>
    'mesh' in input ? isCellData(input.mesh) : 'bytes' in input && mayHoldCells(input.name);
  const givesCells = savesCells === 'ifGiven' ? inputs.some(mayBeCells) : Boolean(savesCells);
  return outputPrecision(save.name, save) === 'float32' || (givesCells && !hasFormatFor('cells', save.name));
}

export function passedOn(operation: Declaration, product: Product | undefined, unit: string | undefined): MeshData {
  if (product && 'cells' in product) return { cells: product.cells, unit };
  if (product?.kind === 'set') return { set: product.set, unit };
  if (product?.kind === 'contacts') return passedOn(operation, { kind: 'surface', ...product.surface }, unit);
  if (product?.kind !== 'surface')
    throw new UsageError(`The result of ${operation.name} is no mesh, so it cannot be an input.`);
  const { mesh, polygons, segments, parts } = product;
  return { ...mesh, polygons, segments, parts, unit };
}
