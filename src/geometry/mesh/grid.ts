/** A Cartesian grid, given by its planes. Cell (i, j, k) has index i + nx · (j + ny · k). */
export interface Grid {
  /** For each axis, the increasing coordinates of its n + 1 planes. */
  planes: [x: Float64Array, y: Float64Array, z: Float64Array];
}

export function cellCounts({ planes }: Grid): [nx: number, ny: number, nz: number] {
  return [planes[0].length - 1, planes[1].length - 1, planes[2].length - 1];
}

/** One value for each cell. */
export interface CellField {
  name: string;
  values: Float64Array;
}
