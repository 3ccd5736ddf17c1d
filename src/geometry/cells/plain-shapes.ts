/** A quick comparison of cells with their listing, for those that repeat no corner. */
import type { Polygons } from '../mesh/polygons';
import type { CellFaces } from './cell-faces';
import { SHAPES } from './shape-table';

/** A loop of a shape's corners as one number: a digit for each, which counts from 1. */
const DIGIT_BITS = 4;

/** For each shape and each edge (two digits), the loop of the face that begins with it. */
const LOOPS = new Int32Array(SHAPES.length << (2 * DIGIT_BITS));
SHAPES.forEach(({ faces }, shape) => {
  for (const face of faces) {
    for (let first = 0; first < face.length; first++) {
      const digits = [...face.slice(first), ...face.slice(0, first)].map((corner) => corner + 1);
      const edge = (((shape << DIGIT_BITS) | digits[0]) << DIGIT_BITS) | digits[1];
      LOOPS[edge] = digits.reduce((loop, digit) => (loop << DIGIT_BITS) | digit);
    }
  }
});
const MOST_CORNERS = 6;

export class PlainShapes {
  /** For each point of the current cell, its digit. Any other has 0. */
  private readonly digits: Uint8Array;

  constructor(
    private readonly faces: Polygons,
    private readonly cellFaces: CellFaces,
    private readonly listed: Polygons,
    pointCount: number,
  ) {
    this.digits = new Uint8Array(pointCount);
  }

  /** False also if a corner is repeated. */
  matches(cell: number, shape: number): boolean {
    const { digits } = this;
    const { starts, corners } = this.listed;
    const first = starts[cell];
    const end = starts[cell + 1];
    let repeated = 0;
    for (let i = first; i < end; i++) {
      repeated |= digits[corners[i]];
      digits[corners[i]] = i - first + 1;
    }
    const matches = repeated === 0 && this.hasFacesOf(cell, shape);
    for (let i = first; i < end; i++) digits[corners[i]] = 0;
    return matches;
  }

  private hasFacesOf(cell: number, shape: number): boolean {
    const { digits } = this;
    const { starts, corners } = this.faces;
    const { starts: cellStarts, sides } = this.cellFaces;
    if (cellStarts[cell + 1] - cellStarts[cell] !== SHAPES[shape].faces.length) return false;
    for (let at = cellStarts[cell]; at < cellStarts[cell + 1]; at++) {
      const start = starts[sides[at] >>> 1];
      const count = starts[(sides[at] >>> 1) + 1] - start;
      if (count > MOST_CORNERS) return false;
      const reversed = sides[at] & 1;
      let loop = 0;
      for (let k = 0, i = start + reversed * (count - 1); k < count; k++, i += 1 - 2 * reversed)
        loop = (loop << DIGIT_BITS) | digits[corners[i]];
      const edge = loop >> (DIGIT_BITS * (count - 2));
      if (loop === 0 || LOOPS[(shape << (2 * DIGIT_BITS)) | edge] !== loop) return false;
    }
    return true;
  }
}
