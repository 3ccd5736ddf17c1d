import type { Polygons } from '../mesh/polygons';
import { type Bounds, boundsOf, type SurfaceMesh } from '../mesh/surface-mesh';
import { IntList, withRoom } from '../runtime/int-list';
import { type CellMesh, NO_CELL } from './cell-mesh';
import { FaceSplitter } from './face-splitter';
import { LoopList } from './loops';

export interface FaceSurface {
  /** It has only the points that the faces use, and the centres of the warped ones. */
  mesh: SurfaceMesh;
  /** For each triangle, its face. The triangles of a face follow each other. */
  faceOf: Uint32Array;
  /** For each vertex, its point in the cell mesh, or −1 for the centre of a face. */
  pointOf: Int32Array;
  /** The same surface in the same order, with each flat face whole and each warped one as its triangles. */
  polygons: Polygons;
}

export function boundaryFaces({ neighbour }: CellMesh): Int32Array {
  const faces = new IntList();
  for (let face = 0; face < neighbour.length; face++) if (neighbour[face] === NO_CELL) faces.push(face);
  return faces.view();
}

/** Points that no boundary face has do not count. Null if there is no boundary. */
export function boundsOfBoundary(cells: CellMesh): Bounds | null {
  const { positions, faces } = cells;
  const isOuter = new Uint8Array(positions.length / 3);
  for (const face of boundaryFaces(cells))
    for (let at = faces.starts[face]; at < faces.starts[face + 1]; at++) isOuter[faces.corners[at]] = 1;
  const outer = new Float64Array(positions.length);
  let end = 0;
  for (let at = 0; at < positions.length; at++) if (isOuter[(at / 3) | 0]) outer[end++] = positions[at];
  return boundsOf(outer.subarray(0, end));
}

/** Some faces as triangles, in the order given, facing out of their owners. */
export function surfaceOfFaces({ positions, faces }: CellMesh, chosen: ArrayLike<number>): FaceSurface {
  const splitter = new FaceSplitter(positions);
  const vertexOf = new Int32Array(positions.length / 3).fill(-1);
  const [pointOf, triangles, faceOf] = [new IntList(), new IntList(), new IntList()];
  const polygons = new LoopList();
  let vertices: Float64Array = new Float64Array(0);
  const addVertex = (point: number): number => {
    const vertex = pointOf.length;
    pointOf.push(point);
    vertices = withRoom(vertices, 3 * pointOf.length);
    for (let axis = 0; axis < 3; axis++)
      vertices[3 * vertex + axis] = point < 0 ? splitter.centre(axis) + 0 : positions[3 * point + axis];
    return vertex;
  };
  for (let i = 0; i < chosen.length; i++) {
    splitter.split(faces, chosen[i]);
    const { corners, cornerCount } = splitter;
    for (let k = 0; k < cornerCount; k++) if (vertexOf[corners[k]] < 0) vertexOf[corners[k]] = addVertex(corners[k]);
    const centre = splitter.hasCentre ? addVertex(-1) : -1;
    for (let k = 0; k < 3 * splitter.triangleCount; k++) {
      const corner = splitter.triangles[k];
      const vertex = corner === cornerCount ? centre : vertexOf[corners[corner]];
      triangles.push(vertex);
      if (splitter.flat) continue;
      polygons.add(vertex);
      if (k % 3 === 2) polygons.end();
    }
    if (splitter.flat) {
      for (let k = faces.starts[chosen[i]]; k < faces.starts[chosen[i] + 1]; k++)
        polygons.add(vertexOf[faces.corners[k]]);
      polygons.end();
    }
    for (let k = 0; k < splitter.triangleCount; k++) faceOf.push(chosen[i]);
  }
  return {
    mesh: { positions: vertices.slice(0, 3 * pointOf.length), triangles: new Uint32Array(triangles.view()) },
    faceOf: new Uint32Array(faceOf.view()),
    pointOf: pointOf.drain(),
    polygons: polygons.copy(),
  };
}

/** The faces that have one cell. It is closed if every cell is. */
export function boundarySurface(cells: CellMesh): FaceSurface {
  return surfaceOfFaces(cells, boundaryFaces(cells));
}
