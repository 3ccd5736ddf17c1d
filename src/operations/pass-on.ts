/** A product as the input of a further job. */
import { UsageError } from '../geometry/runtime/problems';
import type { MeshData } from './mesh-data';
import type { Product } from './operation';
import type { Declaration } from './options';

export function passedOn({ name }: Declaration, product: Product | undefined, unit: string | undefined): MeshData {
  if (product?.kind === 'cells') return { cells: product.cells, unit };
  if (product?.kind !== 'surface') throw new UsageError(`The result of ${name} is no mesh, so it cannot be an input.`);
  const { mesh, polygons, segments, parts } = product;
  return { ...mesh, polygons, segments, parts, unit };
}
