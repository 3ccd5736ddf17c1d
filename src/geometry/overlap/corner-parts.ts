/**
 * The median dual. A cell is divided among its corners by the triangles from its middle to the middles of its faces
 * and edges, and a point's dual volume is its corners of all the cells about it.
 */
import { FaceSplitter } from '../cells/face-splitter';
import type { Arena } from '../runtime/arena';
import { IntList } from '../runtime/int-list';
import type { CellGeometry } from './cell-parts';
import type { Outline, Parts } from './outline';

/** The corners of all cells, ordered by point. */
export interface Corners {
  /** For each point, its first corner. */
  starts: Uint32Array;
  points: Uint32Array;
  cells: Uint32Array;
  /** For each cell, the mean of its points less its first point. */
  middles: Float64Array;
}

function firstPointOf({ faces, cellFaces }: CellGeometry, cell: number): number {
  return faces.corners[faces.starts[cellFaces.sides[cellFaces.starts[cell]] >>> 1]];
}

function pointsOf({ faces, cellFaces }: CellGeometry, cell: number): number[] {
  const points = new Set<number>();
  for (let at = cellFaces.starts[cell]; at < cellFaces.starts[cell + 1]; at++) {
    const face = cellFaces.sides[at] >>> 1;
    for (let i = faces.starts[face]; i < faces.starts[face + 1]; i++) points.add(faces.corners[i]);
  }
  return [...points];
}

function forEachCorner(mesh: CellGeometry, visit: (cell: number, point: number) => void): void {
  const { faces, cellFaces } = mesh;
  const lastCell = new Int32Array(mesh.positions.length / 3).fill(-1);
  for (let cell = 0; cell + 1 < cellFaces.starts.length; cell++) {
    for (let at = cellFaces.starts[cell]; at < cellFaces.starts[cell + 1]; at++) {
      const face = cellFaces.sides[at] >>> 1;
      for (let i = faces.starts[face]; i < faces.starts[face + 1]; i++) {
        if (lastCell[faces.corners[i]] !== cell) visit(cell, faces.corners[i]);
        lastCell[faces.corners[i]] = cell;
      }
    }
  }
}

export function cornersOf(mesh: CellGeometry, arena: Arena): Corners {
  const { positions } = mesh;
  const pointCount = positions.length / 3;
  const counts = new Uint32Array(mesh.cellFaces.starts.length - 1);
  const starts = arena.filled(Uint32Array, pointCount + 1);
  forEachCorner(mesh, (cell, point) => {
    counts[cell]++;
    starts[point]++;
  });
  for (let point = 1; point <= pointCount; point++) starts[point] += starts[point - 1];
  const points = arena.take(Uint32Array, starts[pointCount]);
  const cells = arena.take(Uint32Array, starts[pointCount]);
  const middles = arena.filled(Float64Array, 3 * counts.length);
  forEachCorner(mesh, (cell, point) => {
    points[--starts[point]] = point;
    cells[starts[point]] = cell;
    const first = firstPointOf(mesh, cell);
    for (let axis = 0; axis < 3; axis++)
      middles[3 * cell + axis] += (positions[3 * point + axis] - positions[3 * first + axis]) / counts[cell];
  });
  return { starts, points, cells, middles };
}

/** The first two points of a corner's outline. */
const TIP = 0;
const MIDDLE = 1;

export class CornerParts implements Parts {
  private readonly splitter: FaceSplitter;
  private readonly scale: number;
  /** Three points of the outline for each face at the corner: the middles of its next edge, itself and its last edge. */
  private readonly wings = new IntList();
  /** Pairs of an edge's far end in the mesh, and its middle in the outline. */
  private readonly edges = new IntList();
  private readonly loop = new IntList();

  constructor(
    private readonly mesh: CellGeometry,
    private readonly corners: Corners,
    unit: number,
  ) {
    this.splitter = new FaceSplitter(mesh.positions, unit);
    this.scale = 1 / unit;
  }

  trace(corner: number, split: boolean, outline: Outline): void {
    const { mesh, scale } = this;
    const { positions: p, cellFaces } = mesh;
    const { points, cells, middles } = this.corners;
    const point = points[corner];
    const cell = cells[corner];
    const first = firstPointOf(mesh, cell);
    outline.begin(p, point);
    outline.means?.push([point], pointsOf(mesh, cell));
    outline.addPoint(0, 0, 0);
    outline.addPoint(
      (p[3 * first] - p[3 * point] + middles[3 * cell]) * scale,
      (p[3 * first + 1] - p[3 * point + 1] + middles[3 * cell + 1]) * scale,
      (p[3 * first + 2] - p[3 * point + 2] + middles[3 * cell + 2]) * scale,
    );
    this.wings.length = this.edges.length = 0;
    for (let at = cellFaces.starts[cell]; at < cellFaces.starts[cell + 1]; at++)
      this.addSide(cellFaces.sides[at], point, outline);
    if (split || !this.isSimple()) this.addTriangles(outline);
    else this.addQuads(outline);
  }

  private addSide(side: number, point: number, outline: Outline): void {
    const { splitter, loop } = this;
    const { faces } = this.mesh;
    const face = side >>> 1;
    let touches = false;
    loop.length = 0;
    for (let i = faces.starts[face]; i < faces.starts[face + 1]; i++) {
      loop.push(faces.corners[i]);
      touches ||= faces.corners[i] === point;
    }
    if (!touches) return;
    if (loop.length > 3) splitter.split(faces, face);
    if (loop.length === 3 || splitter.flat || splitter.hasCentre) {
      this.addWings(side, point, outline);
      return;
    }
    // The mean of this face's corners is not on it, so each of its triangles is divided by itself.
    const { corners, triangles, triangleCount } = splitter;
    for (let at = 0; at < 3 * triangleCount; at += 3) {
      loop.length = 0;
      loop.push3(corners[triangles[at]], corners[triangles[at + 1]], corners[triangles[at + 2]]);
      this.addWings(side, point, outline);
    }
  }

  private addWings(side: number, point: number, outline: Outline): void {
    const { items, length } = this.loop;
    const p = this.mesh.positions;
    for (let at = 0; at < length; at++) {
      if (items[at] !== point) continue;
      let x = 0;
      let y = 0;
      let z = 0;
      for (let i = 0; i < length; i++) {
        x += p[3 * items[i]] - p[3 * point];
        y += p[3 * items[i] + 1] - p[3 * point + 1];
        z += p[3 * items[i] + 2] - p[3 * point + 2];
      }
      outline.means?.push(Array.from(items.subarray(0, length)));
      const centre = outline.addPoint((x * this.scale) / length, (y * this.scale) / length, (z * this.scale) / length);
      const next = this.middleOfEdge(point, items[(at + 1) % length], outline);
      const last = this.middleOfEdge(point, items[(at + length - 1) % length], outline);
      if (side & 1) this.wings.push3(last, centre, next);
      else this.wings.push3(next, centre, last);
    }
  }

  private middleOfEdge(point: number, end: number, outline: Outline): number {
    const { edges } = this;
    for (let i = 0; i < edges.length; i += 2) if (edges.items[i] === end) return edges.items[i + 1];
    const p = this.mesh.positions;
    const half = this.scale / 2;
    edges.push2(end, outline.pointCount);
    outline.means?.push([point, end]);
    return outline.addPoint(
      (p[3 * end] - p[3 * point]) * half,
      (p[3 * end + 1] - p[3 * point + 1]) * half,
      (p[3 * end + 2] - p[3 * point + 2]) * half,
    );
  }

  /** The centre of the face that ends at an edge, or −1. */
  private centreBefore(edge: number): number {
    const { items, length } = this.wings;
    for (let i = 0; i < length; i += 3) if (items[i + 2] === edge) return items[i + 1];
    return -1;
  }

  /** Whether each edge has a face on either side, and no more. */
  private isSimple(): boolean {
    const { wings, edges } = this;
    for (let i = 0; i < edges.length; i += 2) if (this.centreBefore(edges.items[i + 1]) < 0) return false;
    return wings.length / 3 === edges.length / 2;
  }

  private addQuads(outline: Outline): void {
    const { items, length } = this.wings;
    for (let i = 0; i < length; i += 3) {
      outline.corners.push2(TIP, items[i]);
      outline.corners.push2(items[i + 1], items[i + 2]);
      outline.endLoop();
      outline.corners.push2(MIDDLE, items[i + 1]);
      outline.corners.push2(items[i], this.centreBefore(items[i]));
      outline.endLoop();
    }
  }

  private addTriangles(outline: Outline): void {
    const { items, length } = this.wings;
    for (let i = 0; i < length; i += 3) {
      this.addFlank(items[i], items[i + 1], outline);
      this.addFlank(items[i + 1], items[i + 2], outline);
    }
    // Beside a hanging node, an edge has its other face under another name, and the gap is closed through the middle.
    if (this.isSimple()) return;
    for (let i = 0; i < length; i += 3) {
      outline.addTriangle(MIDDLE, items[i], TIP);
      outline.addTriangle(MIDDLE, TIP, items[i + 2]);
    }
  }

  private addFlank(from: number, to: number, outline: Outline): void {
    outline.addTriangle(TIP, from, to);
    outline.addTriangle(MIDDLE, to, from);
  }
}
