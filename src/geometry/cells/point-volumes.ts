import type { Polygons } from '../mesh/polygons';
import type { CellFaces } from './cell-faces';
import type { Cones } from './cell-volumes';

/**
 * Each point's share of the volume, scaled like `scaledVolumes`, such that Σ share · value integrates a point field.
 * The field is taken as linear in the tetrahedra from a cell's middle to the triangles of its faces, with the mean of
 * the corners' values at each middle. That is exact for a linear field in any cell.
 */
export function scaledPointVolumes(cones: Cones, faces: Polygons, { starts, sides }: CellFaces): Float64Array {
  const shares = new Float64Array(cones.splitter.positions.length / 3);
  for (let cell = 0; cell + 1 < starts.length; cell++) {
    const [from, to] = [starts[cell], starts[cell + 1]];
    if (from === to) continue;
    const cornerCount = cones.beginAtMean(faces, sides, from, to);
    let middle = 0;
    for (let at = from; at < to; at++) middle += shareOutSide(cones, faces, sides[at], shares);
    for (let at = from; at < to; at++) addToCorners(shares, faces, sides[at] >>> 1, middle / cornerCount);
  }
  return shares;
}

/** Gives a quarter of each cone to each corner of its triangle, and returns what is left for the tip. */
function shareOutSide(cones: Cones, faces: Polygons, side: number, shares: Float64Array): number {
  cones.select(faces, side >>> 1);
  const { corners, cornerCount, triangles, triangleCount, hasCentre } = cones.splitter;
  let quarters = 0;
  for (let triangle = 0; triangle < triangleCount; triangle++) {
    const quarter = cones.cone(triangle) * (side & 1 ? -0.25 : 0.25);
    quarters += quarter;
    for (let at = 3 * triangle; at < 3 * triangle + 3; at++)
      if (triangles[at] < cornerCount) shares[corners[triangles[at]]] += quarter;
  }
  if (hasCentre) addToCorners(shares, faces, side >>> 1, quarters / cornerCount);
  return quarters;
}

function addToCorners(shares: Float64Array, { starts, corners }: Polygons, face: number, share: number): void {
  for (let i = starts[face]; i < starts[face + 1]; i++) shares[corners[i]] += share;
}
