import { roundMeeting } from '../exact/axis-planes';
import { collinear, normalSign } from '../exact/orientation';
import type { SurfaceMesh } from '../mesh/surface-mesh';
import { levelOf, type PaddedGrid } from './padded-grid';
import { Piece } from './piece';
import { type PieceVisitor, Slicer, type Window, windowOn } from './slicer';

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

function narrowestOf(planes: Float64Array, first: number, last: number): number {
  let narrowest = Infinity;
  for (let slab = first; slab <= last; slab++) narrowest = Math.min(narrowest, planes[slab + 1] - planes[slab]);
  return narrowest;
}

/** Takes a whole triangle of moderate size that lies in no grid plane, and the cells that are wanted of it. */
export interface Shortcut {
  cut(triangle: Piece, window: Window): void;
}

/**
 * Cuts triangles into their pieces in the cells of a padded grid. A wall, which is a triangle in a grid plane, goes to
 * the cells that it faces. It is as if the solid had grown by an infinitesimal, so a section at that plane is one of
 * the closed solid. No bit of a piece depends on which other cells are wanted.
 */
export class TriangleCutter {
  /** The cells whose pieces are wanted: all, unless the caller narrows it. */
  readonly wanted: Window;
  /** The triangle that is being cut. */
  face = 0;
  private readonly reached: Window;
  /** The cells that are both. */
  private readonly window: Window;
  /** On each axis, a triangle no longer than this is not large anywhere. */
  private readonly surelySmall: Float64Array;
  private isWall = false;
  private isLarge = false;
  private readonly triangle = new Float64Array(12);
  private readonly polygon = new Piece(this.triangle);
  private readonly slicer: Slicer;
  private readonly shortcut?: Shortcut;

  constructor(
    private readonly mesh: SurfaceMesh,
    { planes }: PaddedGrid,
    visit: PieceVisitor,
    shortcutFor?: (triangle: Float64Array) => Shortcut,
  ) {
    this.wanted = windowOn(planes);
    this.reached = windowOn(planes);
    this.window = windowOn(planes);
    this.surelySmall = Float64Array.from(planes, (axis) => LARGEST_SPAN * narrowestOf(axis, 0, axis.length - 2));
    this.slicer = new Slicer(this.triangle, this.window, visit);
    this.shortcut = shortcutFor?.(this.triangle);
  }

  cut(face: number): void {
    const { triangle, polygon, slicer } = this;
    const { positions, triangles } = this.mesh;
    for (let v = 0; v < 3; v++) {
      const at = 3 * triangles[3 * face + v];
      triangle[3 * v] = positions[at];
      triangle[3 * v + 1] = positions[at + 1];
      triangle[3 * v + 2] = positions[at + 2];
    }
    this.face = face;
    this.isWall = false;
    this.isLarge = false;
    for (let axis = 0; axis < 3; axis++) if (!this.reach(axis)) return;
    if (collinear(triangle, 0, 1, 2)) return;
    polygon.reset();
    if (this.isLarge) {
      this.cutInBlocks();
    } else if (this.shortcut && !this.isWall) {
      this.shortcut.cut(polygon, this.window);
    } else {
      for (let axis = 0; axis < 3; axis++) slicer.origin[axis] = triangle[axis];
      slicer.slice(polygon);
    }
  }

  /** Finds the slabs that the triangle reaches on an axis. False if none of them is wanted. */
  private reach(axis: number): boolean {
    const { triangle, wanted, reached, window } = this;
    const planes = wanted.planes[axis];
    const low = Math.min(triangle[axis], triangle[3 + axis], triangle[6 + axis]);
    const high = Math.max(triangle[axis], triangle[3 + axis], triangle[6 + axis]);
    let first = levelOf(planes, low) >> 1;
    let last = (levelOf(planes, high) - 1) >> 1;
    if (last < first) {
      this.isWall = true;
      if (normalSign(triangle, 0, 1, 2, axis) > 0) last = first;
      else first = last;
    }
    reached.first[axis] = first;
    reached.last[axis] = last;
    window.first[axis] = Math.max(first, wanted.first[axis]);
    window.last[axis] = Math.min(last, wanted.last[axis]);
    if (window.first[axis] > window.last[axis]) return false;
    if (high - low > this.surelySmall[axis])
      this.isLarge ||= high - low > LARGEST_SPAN * narrowestOf(planes, first, last);
    return true;
  }

  private cutInBlocks(): void {
    const { planes, first, last } = this.reached;
    const blocks = windowOn(planes.map((all, axis) => blockPlanes(all, first[axis], last[axis])));
    blocks.planes.forEach((kept, axis) => {
      while (kept[blocks.first[axis] + 1] <= planes[axis][this.window.first[axis]]) blocks.first[axis]++;
      while (kept[blocks.last[axis]] > planes[axis][this.window.last[axis]]) blocks.last[axis]--;
    });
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
