import type { SurfaceMesh } from '../mesh/surface-mesh';
import { type CurveSet, Renumbering, withVertices } from './curve-set';
import { type Overlay, operandOf } from './overlay';
import type { Tracing } from './trace';

/** An overlay in stored coordinates. Each segment of its curves is an edge of its triangles. */
export interface SeamedMesh extends SurfaceMesh, CurveSet {
  /** As in `Overlay`: one triangle stands for all the input triangles that lie there. */
  covers: Uint32Array;
}

export function seamedMeshOf({ soup, points, corners, covers }: Overlay, tracing: Tracing): SeamedMesh {
  const numbering = new Renumbering(points.count);
  const triangles = numbering.of(corners);
  const scale = 2 ** soup.exponent;
  return {
    ...withVertices(tracing, (vertices) => numbering.of(vertices)),
    positions: numbering.positions((point, axis) => scale * points.coordinate(point, axis)),
    triangles,
    covers: new Uint32Array(covers),
  };
}

export interface Surfaces extends CurveSet {
  /** The first operand's triangles, then the second's, and so on. It has the curves' positions. */
  mesh: SurfaceMesh;
  /** For each triangle, the index of the input that it comes from. */
  operands: Uint32Array;
}

/** Gives each operand its own copy of the triangles that several share, facing as they did. Unused vertices go. */
export function surfacesOf(seamed: SeamedMesh, { sheets, soup }: Overlay): Surfaces {
  const { triangles: faces, covers } = seamed;
  const cursors = new Int32Array(soup.starts.length);
  for (const cover of covers) for (const sheet of sheets[cover]) cursors[operandOf(sheet) + 1]++;
  for (let k = 1; k < cursors.length; k++) cursors[k] += cursors[k - 1];
  const operands = new Uint32Array(cursors[cursors.length - 1]);
  const corners = new Uint32Array(3 * operands.length);
  for (let face = 0; face < covers.length; face++) {
    for (const sheet of sheets[covers[face]]) {
      const t = cursors[operandOf(sheet)]++;
      operands[t] = operandOf(sheet);
      corners[3 * t] = faces[3 * face];
      corners[3 * t + 1] = faces[3 * face + 1 + (sheet & 1)];
      corners[3 * t + 2] = faces[3 * face + 2 - (sheet & 1)];
    }
  }
  const numbering = new Renumbering(seamed.positions.length / 3);
  const triangles = numbering.of(corners);
  const set = withVertices(seamed, (vertices) => numbering.of(vertices));
  const positions = numbering.positions((vertex, axis) => seamed.positions[3 * vertex + axis]);
  return { ...set, positions, mesh: { positions, triangles }, operands };
}
