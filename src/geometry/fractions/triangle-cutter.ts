import { roundMeeting } from '../exact/axis-planes';
import { collinear, normalSign } from '../exact/orientation';
import type { SurfaceMesh } from '../mesh/surface-mesh';
import { levelOf, type PaddedGrid } from './padded-grid';
import { Piece } from './piece';
import { type PieceVisitor, Slicer, type Window } from './slicer';

/**
 * A piece's points are off by a few roundoffs of the polygon that it was cut from. A polygon of up to this many cells
 * keeps that near 1e-13 of a cell; a larger triangle is first cut exactly into such polygons.
 */
const LARGEST_SPAN = 1024;

const ZERO = new Float64Array(3);

function coordinate({ positions, triangles }: SurfaceMesh, face: number, vertex: number, axis: number): number {
  return positions[3 * triangles[3 * face + vertex] + axis];
}

export function lowestOf(mesh: SurfaceMesh, face: number, axis: number): number {
  return Math.min(coordinate(mesh, face, 0, axis), coordinate(mesh, face, 1, axis), coordinate(mesh, face, 2, axis));
}

export function highestOf(mesh: SurfaceMesh, face: number, axis: number): number {
  return Math.max(coordinate(mesh, face, 0, axis), coordinate(mesh, face, 1, axis), coordinate(mesh, face, 2, axis));
}

function windowOn(planes: Float64Array[]): Window {
  return { planes, first: new Int32Array(3), last: Int32Array.from(planes, (axis) => axis.length - 2) };
}

/** The planes that group slabs `first` to `last` into blocks, none wider than `LARGEST_SPAN` of its narrowest slab. */
function blockPlanes(planes: Float64Array, first: number, last: number): Float64Array {
  const kept = [planes[first]];
  let narrowest = planes[first + 1] - planes[first];
  for (let slab = first + 1; slab <= last; slab++) {
    const width = planes[slab + 1] - planes[slab];
    narrowest = Math.min(narrowest, width);
    if (planes[slab + 1] - kept[kept.length - 1] <= LARGEST_SPAN * narrowest) continue;
    kept.push(planes[slab]);
    narrowest = width;
  }
  kept.push(planes[last + 1]);
  return Float64Array.from(kept);
}

/**
 * Cuts triangles into their pieces in the cells of a padded grid. A wall, which is a triangle in a grid plane, goes to
 * the cells that it faces. It is as if the solid had grown by an infinitesimal, so a section at that plane is one of
 * the closed solid.
 */
export class TriangleCutter {
  /** The cells whose pieces are wanted: all, unless the caller narrows it. */
  readonly wanted: Window;
  private readonly reached: Window;
  private readonly triangle = new Float64Array(12);
  private readonly polygon = new Piece(this.triangle);
  private readonly slicer: Slicer;

  constructor(
    private readonly mesh: SurfaceMesh,
    grid: PaddedGrid,
    visit: PieceVisitor,
  ) {
    this.wanted = windowOn(grid.planes);
    this.reached = windowOn(grid.planes);
    this.slicer = new Slicer(this.triangle, this.reached, visit);
  }

  cut(face: number): void {
    const { triangle, polygon, slicer } = this;
    for (let v = 0; v < 3; v++)
      for (let axis = 0; axis < 3; axis++) triangle[3 * v + axis] = coordinate(this.mesh, face, v, axis);
    let large = false;
    for (let axis = 0; axis < 3; axis++) {
      const low = Math.min(triangle[axis], triangle[3 + axis], triangle[6 + axis]);
      const high = Math.max(triangle[axis], triangle[3 + axis], triangle[6 + axis]);
      if (!this.reach(axis, low, high)) return;
      large ||= high - low > LARGEST_SPAN * this.narrowestReached(axis);
    }
    if (collinear(triangle, 0, 1, 2)) return;
    polygon.reset();
    if (large) {
      this.cutInBlocks();
    } else {
      for (let axis = 0; axis < 3; axis++) slicer.origin[axis] = triangle[axis];
      slicer.slice(polygon);
    }
  }

  /** Finds the wanted slabs that the triangle reaches on an axis. False if there are none. */
  private reach(axis: number, low: number, high: number): boolean {
    const { wanted, reached } = this;
    let first = levelOf(wanted.planes[axis], low) >> 1;
    let last = (levelOf(wanted.planes[axis], high) - 1) >> 1;
    if (last < first) {
      if (normalSign(this.triangle, 0, 1, 2, axis) > 0) last = first;
      else first = last;
    }
    reached.first[axis] = Math.max(first, wanted.first[axis]);
    reached.last[axis] = Math.min(last, wanted.last[axis]);
    return reached.first[axis] <= reached.last[axis];
  }

  private narrowestReached(axis: number): number {
    const { planes, first, last } = this.reached;
    let narrowest = Infinity;
    for (let slab = first[axis]; slab <= last[axis]; slab++)
      narrowest = Math.min(narrowest, planes[axis][slab + 1] - planes[axis][slab]);
    return narrowest;
  }

  private cutInBlocks(): void {
    const { planes, first, last } = this.reached;
    const blocks = windowOn(planes.map((all, axis) => blockPlanes(all, first[axis], last[axis])));
    const local = new Piece(this.triangle);
    new Slicer(this.triangle, blocks, (piece) => {
      this.localise(piece, local);
      this.slicer.slice(local);
    }).sliceUnfiltered(this.polygon);
  }

  /** Copies a piece's outline, and works out its points afresh from an origin at its first corner. */
  private localise(piece: Piece, local: Piece): void {
    const { origin } = this.slicer;
    local.size = 0;
    for (let before = piece.size - 1, corner = 0; corner < piece.size; before = corner++) {
      const arriving = { line: piece.lines[before], offset: piece.offsets[before] };
      if (corner === 0) roundMeeting(piece, corner, arriving, ZERO, origin);
      roundMeeting(piece, corner, arriving, origin, local.points.subarray(3 * corner));
      local.push(piece.lines[corner], piece.offsets[corner], 0);
    }
  }
}
