/** The cells that hold surface: the cut ones, and those that a wall in one of their faces looks into. */
export interface WettedCells {
  /** The index of each among the cells or leaves, increasing. */
  cells: Uint32Array;
  /** x, y, z of the centroid of its solid part; the cell's centre if it has none. */
  centroids: Float64Array;
  /** The area of the surface in it. */
  areas: Float64Array;
  /** x, y, z of the mean of the outward unit normal over that area. It is shorter than 1 where the surface bends. */
  normals: Float64Array;
}
