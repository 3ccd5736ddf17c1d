/** One element with the face triangles that reach its plane, under small local ids. */
import { NO_CELL } from '../cells/cell-mesh';
import { collinear, orient3d } from '../exact/orientation';
import { IntList, withRoom } from '../runtime/int-list';
import type { CellLookup } from './cell-lookup';
import { EDGE, FACE, NO_ID, Places, VERTEX } from './places';

/** Vertices 0 to 2 and triangle 0 span the element's plane. The three vertices from here on are free for a rim. */
export const FIRST_SPARE = 3;
const FIRST_OF_MESH = 6;

export class Neighbourhood {
  positions: Float64Array = new Float64Array(3 * 64);
  /** For each vertex, its side of the plane. */
  readonly heights = new IntList();
  readonly triangles = new IntList();
  /** For each triangle, the place of its face. */
  readonly faceOf = new IntList();
  readonly places = new Places();
  /** For each vertex, its point in the mesh, or NO_ID for the centre of a face. */
  private readonly pointOf = new IntList();
  /** For each triangle, a bit for each of its edges that is an edge of the face. */
  private readonly outlines = new IntList();
  private readonly vertexOf: Int32Array;
  private readonly isNear: Uint8Array;
  private readonly loop = new IntList();

  constructor(private readonly lookup: CellLookup) {
    this.vertexOf = new Int32Array(lookup.cells.positions.length / 3);
    this.isNear = new Uint8Array(lookup.cells.starts.length - 1);
  }

  get vertexCount(): number {
    return this.pointOf.length;
  }

  setCorner(corner: number, positions: Float64Array, vertex: number): void {
    for (let axis = 0; axis < 3; axis++) this.positions[3 * corner + axis] = positions[3 * vertex + axis];
  }

  /** Call it once the three corners are set. */
  gather(cells: IntList): void {
    const { isNear, places, lookup } = this;
    const { starts, sides, owner, neighbour } = lookup.cells;
    this.clear();
    for (let i = 0; i < cells.length; i++) isNear[cells.items[i]] = 1;
    for (let i = 0; i < cells.length; i++) {
      const cell = cells.items[i];
      for (let at = starts[cell]; at < starts[cell + 1]; at++) {
        const face = sides[at] >>> 1;
        if (sides[at] & 1 && isNear[owner[face]]) continue;
        const behind = isNear[owner[face]] ? owner[face] : NO_CELL;
        const inFront = neighbour[face] !== NO_CELL && isNear[neighbour[face]] ? neighbour[face] : NO_CELL;
        if (this.reachesPlane(face)) this.addFace(face, places.add(FACE, face, NO_ID, behind, inFront));
      }
      if (!lookup.isClosed(cell)) this.closeGaps(cell);
    }
    for (let i = 0; i < cells.length; i++) isNear[cells.items[i]] = 0;
  }

  placeOfCorner(triangle: number, corner: number): number {
    const point = this.pointOf.items[this.triangles.items[3 * triangle + corner]];
    const face = this.faceOf.items[triangle];
    return point === NO_ID ? face : this.places.addOn(face, VERTEX, point, NO_ID);
  }

  /** Edge k runs from corner k to the next. */
  placeOfEdge(triangle: number, edge: number): number {
    const face = this.faceOf.items[triangle];
    if (!((this.outlines.items[triangle] >> edge) & 1)) return face;
    const from = this.pointOf.items[this.triangles.items[3 * triangle + edge]];
    const to = this.pointOf.items[this.triangles.items[3 * triangle + ((edge + 1) % 3)]];
    return this.places.addOn(face, EDGE, Math.min(from, to), Math.max(from, to));
  }

  private clear(): void {
    const { pointOf, heights } = this;
    for (let v = 0; v < pointOf.length; v++) if (pointOf.items[v] !== NO_ID) this.vertexOf[pointOf.items[v]] = 0;
    pointOf.length = heights.length = this.triangles.length = this.faceOf.length = this.outlines.length = 0;
    this.places.clear();
    this.positions.fill(0, 3 * FIRST_SPARE, 3 * FIRST_OF_MESH);
    for (let v = 0; v < FIRST_OF_MESH; v++) {
      pointOf.push(NO_ID);
      heights.push(0);
    }
    this.triangles.push3(0, 1, 2);
    this.faceOf.push(0);
    this.outlines.push(0);
  }

  private addVertex(point: number, x: number, y: number, z: number): number {
    const vertex = this.pointOf.length;
    this.pointOf.push(point);
    if (3 * vertex === this.positions.length) this.positions = withRoom(this.positions, 6 * vertex);
    this.positions[3 * vertex] = x;
    this.positions[3 * vertex + 1] = y;
    this.positions[3 * vertex + 2] = z;
    this.heights.push(orient3d(this.positions, 0, 1, 2, vertex));
    return vertex;
  }

  private vertexFor(point: number): number {
    const p = this.lookup.cells.positions;
    this.vertexOf[point] ||= this.addVertex(point, p[3 * point], p[3 * point + 1], p[3 * point + 2]);
    return this.vertexOf[point];
  }

  /** The rounded centre of a larger face may leave the hull of its corners, so only a triangle can be ruled out here. */
  private reachesPlane(face: number): boolean {
    const { starts, corners } = this.lookup.cells.faces;
    if (starts[face + 1] - starts[face] !== 3) return true;
    let sum = 0;
    for (let i = starts[face]; i < starts[face + 1]; i++) {
      const vertex = this.vertexFor(corners[i]);
      sum += this.heights.items[vertex];
    }
    return Math.abs(sum) !== 3;
  }

  private addFace(face: number, place: number): void {
    const { splitter, cells } = this.lookup;
    const { loop } = this;
    splitter.split(cells.faces, face);
    const { cornerCount: count, triangles } = splitter;
    loop.length = 0;
    for (let k = 0; k < count; k++) loop.push(this.vertexFor(splitter.corners[k]));
    if (splitter.hasCentre)
      loop.push(this.addVertex(NO_ID, splitter.centre(0), splitter.centre(1), splitter.centre(2)));
    for (let at = 0; at < 3 * splitter.triangleCount; at += 3) {
      let outline = 0;
      for (let k = 0; k < 3; k++) {
        const from = triangles[at + k];
        const to = triangles[at + ((k + 1) % 3)];
        const apart = Math.abs(from - to);
        if (from < count && to < count && (apart === 1 || apart === count - 1)) outline |= 1 << k;
      }
      const { items } = loop;
      this.addTriangle(items[triangles[at]], items[triangles[at + 1]], items[triangles[at + 2]], place, outline);
    }
  }

  /** Winding numbers would leak through even a slit that is one rounding error wide. */
  private closeGaps(cell: number): void {
    for (const { face, loop } of this.lookup.gaps(cell)) {
      const place = this.places.add(FACE, face, NO_ID, cell, NO_CELL);
      const vertices = loop.map((point) => this.vertexFor(point));
      for (let k = 2; k < vertices.length; k++) this.addTriangle(vertices[0], vertices[k - 1], vertices[k], place, 0);
    }
  }

  private addTriangle(a: number, b: number, c: number, face: number, outline: number): void {
    const heights = this.heights.items;
    if (Math.abs(heights[a] + heights[b] + heights[c]) === 3 || collinear(this.positions, a, b, c)) return;
    this.triangles.push3(a, b, c);
    this.faceOf.push(face);
    this.outlines.push(outline);
  }
}
