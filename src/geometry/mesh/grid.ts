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

/**
 * Which slab of a larger grid a grid is. Slabs are whole layers along z, so the cells of the pieces, one after the
 * other, are those of the whole grid in order.
 */
export interface GridPiece {
  /** From 1 to `count`. */
  number: number;
  /** At most the number of layers, so that no piece is empty. */
  count: number;
  whole: Grid;
}

/** The layers of the whole grid that a piece has: from `first` up to, but without, `end`. */
export function layersOfPiece({ number, count, whole }: GridPiece): [first: number, end: number] {
  const layers = cellCounts(whole)[2];
  return [Math.floor(((number - 1) * layers) / count), Math.floor((number * layers) / count)];
}

export function gridOfPiece(piece: GridPiece): Grid {
  const [first, end] = layersOfPiece(piece);
  const [x, y, z] = piece.whole.planes;
  return { planes: [x, y, z.slice(first, end + 1)] };
}
