/** Chosen faces of a cell mesh, ready to be drawn. */
import { type CellMesh, NO_CELL } from '../geometry/cells/cell-mesh';
import type { Polygons } from '../geometry/mesh/polygons';
import { splitPolygons } from '../geometry/mesh/split-polygon';
import { IntList } from '../geometry/runtime/int-list';
import { usedPart } from './scene-frame';
import { seamsOf } from './scene-seams';
import { type FaceIds, type SceneFaces, SEAM, type Spans, STARTS_FACE } from './scene-volume-types';

export function facesWhere({ owner }: CellMesh, isWanted: (face: number) => boolean): Uint32Array {
  const faces = new IntList();
  for (let face = 0; face < owner.length; face++) if (isWanted(face)) faces.push(face);
  return new Uint32Array(faces.view());
}

function chosenPolygons({ starts, corners }: Polygons, faces: Uint32Array): Polygons {
  const newStarts = new Uint32Array(faces.length + 1);
  for (let i = 0; i < faces.length; i++) newStarts[i + 1] = newStarts[i] + starts[faces[i] + 1] - starts[faces[i]];
  const newCorners = new Uint32Array(newStarts[faces.length]);
  for (let i = 0, at = 0; i < faces.length; i++) {
    for (let corner = starts[faces[i]]; at < newStarts[i + 1]; corner++) newCorners[at++] = corners[corner];
  }
  return { starts: newStarts, corners: newCorners };
}

export function spansOfCells(cells: ArrayLike<number>, spans: Spans): Spans {
  const chosen = new Uint8Array(6 * cells.length);
  for (let i = 0; i < cells.length; i++) for (let j = 0; j < 6; j++) chosen[6 * i + j] = spans[6 * cells[i] + j];
  return chosen;
}

export function outsideFaces(cells: CellMesh): Uint32Array {
  return facesWhere(cells, (face) => cells.neighbour[face] === NO_CELL);
}

export function outsidePolygons(cells: CellMesh): Polygons {
  return chosenPolygons(cells.faces, outsideFaces(cells));
}

function outlineEdges(
  { starts, corners }: Polygons,
  triangles: Uint32Array,
  points: number,
  seams: Uint8Array,
): Uint8Array {
  const edges = new Uint8Array(triangles.length / 3);
  // Valid for the corners of the face in hand.
  const nextPoint = new Uint32Array(points);
  const bitsFrom = new Uint8Array(points);
  for (let face = 0, triangle = 0; face + 1 < starts.length; face++) {
    const start = starts[face];
    const end = starts[face + 1];
    for (let i = start; i < end; i++) {
      nextPoint[corners[i]] = corners[i + 1 < end ? i + 1 : start];
      bitsFrom[corners[i]] = seams[i] ? 1 | SEAM : 1;
    }
    edges[triangle] = STARTS_FACE;
    for (const last = triangle + end - start - 2; triangle < last; triangle++) {
      for (let i = 0; i < 3; i++) {
        const from = triangles[3 * triangle + i];
        if (nextPoint[from] === triangles[3 * triangle + ((i + 1) % 3)]) edges[triangle] |= bitsFrom[from] << i;
      }
    }
  }
  return edges;
}

export function drawnFaces(cells: CellMesh, faces: Uint32Array): { drawn: SceneFaces; ids: FaceIds } {
  const { starts, corners } = chosenPolygons(cells.faces, faces);
  const { positions, ids, oldIds } = usedPart(cells.positions, corners);
  const polygons = { starts, corners: ids };
  const { triangles } = splitPolygons(positions, polygons);
  const edges = outlineEdges(polygons, triangles, oldIds.length, seamsOf(cells, faces, positions, polygons));
  return { drawn: { positions: new Float32Array(positions), triangles, edges }, ids: { faces, points: oldIds } };
}
