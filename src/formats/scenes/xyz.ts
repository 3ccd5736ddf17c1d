import type { SurfaceMesh } from '../../geometry/mesh/surface-mesh';
import { PieceWriter } from '../piece-writer';

/** A line for each vertex. Many programs take no header, so only a file without points has one: it must not be empty. */
export function writeXyz({ positions }: SurfaceMesh): Uint8Array[] {
  const out = new PieceWriter();
  if (positions.length === 0) out.ascii('x y z\n');
  for (let vertex = 0; vertex < positions.length / 3; vertex++) out.pointLine('', positions, vertex);
  return out.finish();
}
