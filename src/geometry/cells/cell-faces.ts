import { type CellMesh, NO_CELL } from './cell-mesh';

/** Cell c has `sides[starts[c]]` up to, but without, `sides[starts[c + 1]]`, in the order of the faces. */
export interface CellFaces {
  starts: Uint32Array;
  /** 2 · face, plus 1 if the cell is the face's neighbour and so sees it reversed. */
  sides: Uint32Array;
}

export function cellFacesOf({ owner, neighbour, cellCount }: CellMesh): CellFaces {
  const starts = new Uint32Array(cellCount + 1);
  for (let face = 0; face < owner.length; face++) {
    starts[owner[face]]++;
    if (neighbour[face] !== NO_CELL) starts[neighbour[face]]++;
  }
  for (let cell = 1; cell <= cellCount; cell++) starts[cell] += starts[cell - 1];
  const sides = new Uint32Array(starts[cellCount]);
  for (let face = owner.length - 1; face >= 0; face--) {
    if (neighbour[face] !== NO_CELL) sides[--starts[neighbour[face]]] = 2 * face + 1;
    sides[--starts[owner[face]]] = 2 * face;
  }
  return { starts, sides };
}
