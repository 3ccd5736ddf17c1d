/** A product as the input of a further job. */
import { outputPrecision } from '../formats/names';
import { UsageError } from '../geometry/runtime/problems';
import type { MeshData } from './mesh-data';
import type { Product, Save } from './operation';
import { type Declaration, hasFormatFor } from './options';

/** Whether a job that is saved so has another product than one that is not: rounded to float32, or without its cells. */
export function savingChangesProduct({ saves, savesCells }: Declaration, save: Save): boolean {
  if (saves === 'cutCells') return !hasFormatFor('wholeCells', save.name);
  return outputPrecision(save.name, save) === 'float32' || (Boolean(savesCells) && !hasFormatFor('cells', save.name));
}

export function passedOn({ name }: Declaration, product: Product | undefined, unit: string | undefined): MeshData {
  if (product && 'cells' in product) return { cells: product.cells, unit };
  if (product?.kind !== 'surface') throw new UsageError(`The result of ${name} is no mesh, so it cannot be an input.`);
  const { mesh, polygons, segments, parts } = product;
  return { ...mesh, polygons, segments, parts, unit };
}
