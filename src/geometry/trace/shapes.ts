/** The pieces as a mesh of their own. */
import type { Polygons } from '../mesh/polygons';
import { splitPolygons } from '../mesh/split-polygon';
import type { SurfaceMesh } from '../mesh/surface-mesh';
import { isLinePiece, type Pieces } from './pieces';

/** Each piece has corners of its own. The segments and then the polygons are in the order of the pieces. */
export function surfaceOfPieces(pieces: Pieces): { mesh: SurfaceMesh; polygons: Polygons; segments: Uint32Array } {
  const { positions, starts } = pieces;
  let lines = 0;
  while (lines + 1 < starts.length && isLinePiece(pieces, lines)) lines++;
  const corners = new Uint32Array(positions.length / 3).map((_, i) => i);
  const polygons = { starts: starts.slice(lines).map((at) => at - 2 * lines), corners: corners.slice(2 * lines) };
  const { triangles } = splitPolygons(positions, polygons);
  return { mesh: { positions, triangles }, polygons, segments: corners.slice(0, 2 * lines) };
}
