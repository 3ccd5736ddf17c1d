/** Finds the standard shapes among cells that are known by their faces. */
import type { Polygons } from '../mesh/polygons';
import { type CellFaces, cellFacesOf } from './cell-faces';
import type { CellMesh, ShapedCells } from './cell-mesh';
import { LoopList, loopSense, reversedLoops } from './loops';
import { PlainShapes } from './plain-shapes';
import { POLYHEDRON, SHAPES, type Shape } from './shape-table';

export { CELL_SHAPES, type CellShape, POLYHEDRON } from './shape-table';

/** Pentagonal and hexagonal prisms are not looked for: fewer programs read them than read polyhedra. */
const SOUGHT_SHAPES = 4;

/** Lays a shape's faces over a cell's, one after the other across their shared edges. */
class ShapeFitter {
  /** The point at each corner of the shape, or −1. */
  readonly points = new Int32Array(8);
  private readonly cellFaces;

  constructor(private readonly cells: CellMesh) {
    this.cellFaces = cellFacesOf(cells);
  }

  fit(cell: number): number {
    for (let shape = 0; shape < SOUGHT_SHAPES; shape++) if (this.fits(cell, SHAPES[shape])) return shape;
    return POLYHEDRON;
  }

  private fits(cell: number, { faces, cornerCount }: Shape): boolean {
    const { starts, sides } = this.cellFaces;
    if (starts[cell + 1] - starts[cell] !== faces.length) return false;
    let base = starts[cell];
    while (base < starts[cell + 1] && this.sizeOf(sides[base]) !== faces[0].length) base++;
    if (base === starts[cell + 1]) return false;
    const { points } = this;
    points.fill(-1);
    this.lay(faces[0], sides[base], 0);
    // From the last face back, each begins with an edge of the base, but for a prism's top, which comes after its walls.
    for (let face = faces.length - 1; face > 0; face--) if (!this.layAtFirstEdge(cell, faces[face])) return false;
    for (let i = 1; i < cornerCount; i++) if (points.indexOf(points[i]) < i) return false;
    return true;
  }

  private layAtFirstEdge(cell: number, face: readonly number[]): boolean {
    const { starts, sides } = this.cellFaces;
    for (let at = starts[cell]; at < starts[cell + 1]; at++) {
      if (this.sizeOf(sides[at]) !== face.length) continue;
      for (let i = 0; i < face.length; i++) {
        if (this.cornerOf(sides[at], i) !== this.points[face[0]]) continue;
        if (this.cornerOf(sides[at], i + 1) === this.points[face[1]]) return this.lay(face, sides[at], i);
      }
    }
    return false;
  }

  private lay(face: readonly number[], side: number, from: number): boolean {
    for (let i = 0; i < face.length; i++) {
      const point = this.cornerOf(side, from + i);
      if (this.points[face[i]] >= 0 && this.points[face[i]] !== point) return false;
      this.points[face[i]] = point;
    }
    return true;
  }

  private sizeOf(side: number): number {
    const { starts } = this.cells.faces;
    return starts[(side >>> 1) + 1] - starts[side >>> 1];
  }

  /** Counted counter-clockwise as seen from outside the cell, for up to two turns. */
  private cornerOf(side: number, index: number): number {
    const { starts, corners } = this.cells.faces;
    const size = this.sizeOf(side);
    return corners[starts[side >>> 1] + ((side & 1 ? 2 * size - index : index) % size)];
  }
}

/** A cell that its source listed by a shape keeps that listing, repeated corners included. Do not change the result. */
export function shapedCellsOf(cells: CellMesh): ShapedCells {
  const { listing, cellCount } = cells;
  if (listing && !listing.shapes.includes(POLYHEDRON)) return listing;
  const fitter = new ShapeFitter(cells);
  const shapes = new Uint8Array(cellCount);
  const corners = new LoopList(cellCount);
  for (let cell = 0; cell < cellCount; cell++) {
    const listed = listing && listing.shapes[cell] !== POLYHEDRON ? listing : undefined;
    shapes[cell] = listed ? listed.shapes[cell] : fitter.fit(cell);
    const count = shapes[cell] === POLYHEDRON ? 0 : SHAPES[shapes[cell]].cornerCount;
    for (let i = 0; i < count; i++)
      corners.add(listed ? listed.corners.corners[listed.corners.starts[cell] + i] : fitter.points[i]);
    corners.end();
  }
  return { shapes, corners: corners.copy() };
}

/** Gives a listed cell the other handedness, in place. */
export function mirrorListedCell({ shapes, corners: { starts, corners } }: ShapedCells, cell: number): void {
  if (shapes[cell] === POLYHEDRON) return;
  const { mirrored } = SHAPES[shapes[cell]];
  const start = starts[cell];
  for (let i = 0; i < mirrored.length; i++) {
    if (mirrored[i] <= i) continue;
    const corner = corners[start + i];
    corners[start + i] = corners[start + mirrored[i]];
    corners[start + mirrored[i]] = corner;
  }
}

/** The same cells with every face turned, as they must be once their points have been mirrored. */
export function turnedCells(cells: CellMesh): CellMesh {
  const turned = { ...cells, faces: reversedLoops(cells.faces) };
  if (!cells.listing) return turned;
  const { shapes, corners } = cells.listing;
  const listing = { shapes, corners: { starts: corners.starts, corners: corners.corners.slice() } };
  for (let cell = 0; cell < shapes.length; cell++) mirrorListedCell(listing, cell);
  return { ...turned, listing };
}

/** Whether a listing from a program is well formed and still has the faces of these cells. */
export function matchesListing(cells: CellMesh, { shapes, corners: listed }: ShapedCells): boolean {
  if (!isArrayOf('Uint8', shapes) || !isArrayOf('Uint32', listed?.starts) || !isArrayOf('Uint32', listed.corners))
    return false;
  if (shapes.length !== cells.cellCount || listed.starts.length !== shapes.length + 1) return false;
  if (listed.starts[0] !== 0 || listed.starts[shapes.length] !== listed.corners.length) return false;
  const pointCount = cells.positions.length / 3;
  for (let i = 0; i < listed.corners.length; i++) if (listed.corners[i] >= pointCount) return false;
  const fits = listingTest(cells, { shapes, corners: listed });
  for (let cell = 0; cell < shapes.length; cell++) {
    const count = listed.starts[cell + 1] - listed.starts[cell];
    if (count !== (shapes[cell] === POLYHEDRON ? 0 : SHAPES[shapes[cell]]?.cornerCount) || !fits(cell)) return false;
  }
  return true;
}

/** Tells whether a cell has the faces that a listing gives it. A polyhedron may have any. */
export function listingTest(cells: CellMesh, { shapes, corners: listed }: ShapedCells): (cell: number) => boolean {
  const { faces, positions } = cells;
  const cellFaces = cellFacesOf(cells);
  const plain = new PlainShapes(faces, cellFaces, listed, positions.length / 3);
  return (cell) =>
    shapes[cell] === POLYHEDRON ||
    plain.matches(cell, shapes[cell]) ||
    hasShapeFaces(faces, cellFaces, cell, SHAPES[shapes[cell]], listed.corners, listed.starts[cell]);
}

const shapeFaces = new LoopList();

/** Whether a cell has just the faces of a shape with the corners from `first` on. */
export function hasShapeFaces(
  faces: Polygons,
  { starts, sides }: CellFaces,
  cell: number,
  shape: Shape,
  corners: ArrayLike<number>,
  first: number,
): boolean {
  if (starts[cell + 1] - starts[cell] > shape.faces.length) return false;
  shapeFaces.clear();
  addShapeFaces(shapeFaces, shape, corners, first);
  const { count } = shapeFaces;
  if (count !== starts[cell + 1] - starts[cell]) return false;
  const own = shapeFaces.view();
  for (let at = starts[cell]; at < starts[cell + 1]; at++) {
    let face = 0;
    while (face < count && loopSense(own, face, faces, sides[at] >>> 1) !== (sides[at] & 1 ? -1 : 1)) face++;
    if (face === count) return false;
  }
  return true;
}

function isArrayOf(type: string, value: unknown): boolean {
  return Object.prototype.toString.call(value) === `[object ${type}Array]`;
}

/** Adds the faces of one cell, less those that repeated corners have collapsed. */
export function addShapeFaces(loops: LoopList, { faces }: Shape, corners: ArrayLike<number>, at: number): void {
  for (const face of faces) {
    for (let i = 0; i < face.length; i++) loops.add(corners[at + face[i]]);
    loops.endFace();
  }
}
