/** Surfaces whose triangles are ordered by name, as parts must be. */
import type { Part } from '../formats/format';
import { boundaryFaces, surfaceOfFaces } from '../geometry/cells/boundary-surface';
import type { CellMesh } from '../geometry/cells/cell-mesh';
import type { Warning } from '../geometry/runtime/problems';
import type { Surface } from './operation';

/** The items 0 … n − 1 by rising label, and otherwise in order. */
export function orderByLabel(labels: Uint32Array): Uint32Array {
  return labels.map((_, i) => i).sort((a, b) => labels[a] - labels[b] || a - b);
}

/** A part for each run of triangles with one label. A label past the end of `names` has none. */
export function partsOfRuns(labels: Uint32Array, names: string[]): Part[] {
  const parts: Part[] = [];
  for (let first = 0, end = 0; first < labels.length; first = end) {
    while (end < labels.length && labels[end] === labels[first]) end++;
    if (names[labels[first]])
      parts.push({ name: names[labels[first]], firstTriangle: first, triangleCount: end - first });
  }
  return parts;
}

/** The boundary with its face groups as parts. A face in several groups goes to the smallest, which says most. */
export function boundaryOfCells(cells: CellMesh): Surface {
  const { faceGroups } = cells;
  const groupOf = new Uint32Array(cells.owner.length).fill(faceGroups.length);
  const sizeOf = (group: number): number => faceGroups[group]?.members.length ?? Infinity;
  faceGroups.forEach(({ members }, group) => {
    for (const face of members) if (members.length < sizeOf(groupOf[face])) groupOf[face] = group;
  });
  const faces = new Uint32Array(boundaryFaces(cells));
  const ordered = orderByLabel(faces.map((face) => groupOf[face])).map((i) => faces[i]);
  const { mesh, faceOf, polygons } = surfaceOfFaces(cells, ordered);
  const names = faceGroups.map(({ name }) => name);
  const parts = partsOfRuns(
    faceOf.map((face) => groupOf[face]),
    names,
  );
  return polygons.corners.length < mesh.triangles.length ? { mesh, polygons, parts } : { mesh, parts };
}

export function boundaryWarning(outputName: string): Warning {
  const message = `${outputName}: The format holds no cells, so only the boundary is saved, without fields. To keep both, save as .vtu, .vtk, .msh or .foam.`;
  return { code: 'boundary-of-cells', message };
}
