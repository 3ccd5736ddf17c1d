export type Vec3 = [x: number, y: number, z: number];

/** The low corner, then the high corner. */
export type Bounds = [x0: number, y0: number, z0: number, x1: number, y1: number, z1: number];

/** Triangles over shared vertices. Seen from outside, a triangle's corners run counter-clockwise. */
export interface SurfaceMesh {
  /** x, y, z of each vertex. */
  positions: Float64Array;
  /** Three vertex ids for each triangle. */
  triangles: Uint32Array;
}

export function emptyMesh(): SurfaceMesh {
  return { positions: new Float64Array(0), triangles: new Uint32Array(0) };
}

/** End to end: nothing is welded. */
export function joinedMeshes(meshes: readonly SurfaceMesh[]): SurfaceMesh {
  const positions = new Float64Array(meshes.reduce((sum, mesh) => sum + mesh.positions.length, 0));
  const triangles = new Uint32Array(meshes.reduce((sum, mesh) => sum + mesh.triangles.length, 0));
  let [firstVertex, corner] = [0, 0];
  for (const mesh of meshes) {
    positions.set(mesh.positions, 3 * firstVertex);
    for (let h = 0; h < mesh.triangles.length; h++) triangles[corner++] = firstVertex + mesh.triangles[h];
    firstVertex += mesh.positions.length / 3;
  }
  return { positions, triangles };
}

export function vertexAt(positions: Float64Array, vertex: number): Vec3 {
  return [positions[3 * vertex], positions[3 * vertex + 1], positions[3 * vertex + 2]];
}

/** Null when there are no points. */
export function boundsOf(positions: Float64Array): Bounds | null {
  if (positions.length === 0) return null;
  const bounds: Bounds = [0, 0, 0, 0, 0, 0];
  for (let axis = 0; axis < 3; axis++) {
    let low = positions[axis];
    let high = low;
    for (let i = axis; i < positions.length; i += 3) {
      const x = positions[i];
      if (x < low) low = x;
      if (x > high) high = x;
    }
    bounds[axis] = low;
    bounds[3 + axis] = high;
  }
  return bounds;
}

/** The longest side. */
export function extentOf(bounds: Bounds): number {
  return Math.max(bounds[3] - bounds[0], bounds[4] - bounds[1], bounds[5] - bounds[2]);
}

export function mapAxes<Value>(valueOn: (axis: number) => Value): [Value, Value, Value] {
  return [valueOn(0), valueOn(1), valueOn(2)];
}
