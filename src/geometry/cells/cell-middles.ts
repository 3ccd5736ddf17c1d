import { type CellMesh, NO_CELL } from './cell-mesh';

/** For each cell, the mean of its faces' corners. */
export function cellMiddles({ positions, faces, owner, neighbour, cellCount }: CellMesh): Float64Array {
  const sums = new Float64Array(3 * cellCount);
  const counts = new Uint32Array(cellCount);
  for (const cells of [owner, neighbour]) {
    for (let face = 0; face < cells.length; face++) {
      const cell = cells[face];
      for (let at = faces.starts[face]; cell !== NO_CELL && at < faces.starts[face + 1]; at++, counts[cell]++)
        for (let axis = 0; axis < 3; axis++) sums[3 * cell + axis] += positions[3 * faces.corners[at] + axis];
    }
  }
  return sums.map((sum, i) => sum / counts[Math.floor(i / 3)]);
}
