import { triangleOfPlane } from '../arrangement/faces';
import { PlanarPoints } from '../exact/planar-points';
import { axisOf } from '../exact/triangle-sides';
import { edgeRingsOf, nextInTriangle, triangleOf, twinOf } from '../mesh/edge-rings';
import { type ConstraintRules, Constraints } from '../planar/constraints';
import { insertAllPoints } from '../planar/insert-points';
import { Regions, type TriangleSink } from '../planar/regions';
import { Triangulation } from '../planar/triangulation';
import type { Arena } from '../runtime/arena';
import { bucket, bucketsOf } from '../runtime/buckets';
import { IntList } from '../runtime/int-list';
import { UnionFind } from '../runtime/union-find';
import type { Boundary } from './boundary';
import { needlessVertices, samePlane } from './needless-vertices';

/** Triangulates the faces round needless vertices again without them. It reuses the boundary's arrays. */
export function simplified(boundary: Boundary, all: boolean, arena: Arena): Boundary {
  return arena.scope(() => {
    const needless = needlessVertices(boundary, all, arena);
    if (!needless) return boundary;
    const { kept, firstPiece, taken } = takeFacesAt(boundary, needless);
    const rings = edgeRingsOf(taken.corners, boundary.points.count, arena);
    const regionOf = flatRegions(taken, rings, arena);
    const regions = bucketsOf(regionOf, regionOf.length, arena);
    const filler = new RegionFiller(boundary, kept, taken, needless, arena);
    const isRim = (h: number): boolean => {
      const twin = twinOf(taken.corners, rings, h);
      return twin < 0 || regionOf[triangleOf(twin)] !== regionOf[triangleOf(h)];
    };
    for (let face = 0; face < regionOf.length; face++)
      if (regionOf[face] === face) filler.fill(bucket(regions, face), isRim);
    const { corners, planes, operands } = boundary;
    const { count } = filler;
    return {
      ...boundary,
      corners: corners.subarray(0, 3 * count),
      planes: planes.subarray(0, count),
      operands: operands.subarray(0, count),
      firstPiece,
    };
  });
}

/** Moves the faces with a marked corner out, and closes the gaps. */
function takeFacesAt(boundary: Boundary, marks: Uint8Array): { kept: number; firstPiece: number; taken: Boundary } {
  const { corners, planes, operands } = boundary;
  const out = { corners: new IntList(), planes: new IntList(), operands: new IntList() };
  let kept = 0;
  let firstPiece = 0;
  for (let face = 0; face < planes.length; face++) {
    const at = 3 * face;
    if (marks[corners[at]] | marks[corners[at + 1]] | marks[corners[at + 2]]) {
      out.corners.push3(corners[at], corners[at + 1], corners[at + 2]);
      out.planes.push(planes[face]);
      out.operands.push(operands[face]);
      continue;
    }
    for (let k = 0; k < 3; k++) corners[3 * kept + k] = corners[at + k];
    planes[kept] = planes[face];
    operands[kept++] = operands[face];
    if (face < boundary.firstPiece) firstPiece = kept;
  }
  const taken = { ...boundary, corners: out.corners.view(), planes: out.planes.view(), operands: out.operands.view() };
  return { kept, firstPiece, taken };
}

/** For each face, the first one of its connected flat region. */
function flatRegions({ soup, corners, planes }: Boundary, rings: Int32Array, arena: Arena): Int32Array {
  const regionOf = arena.take(Int32Array, planes.length);
  const sets = new UnionFind(regionOf);
  for (let h = 0; h < corners.length; h++) {
    const twin = twinOf(corners, rings, h);
    if (twin > h && samePlane(soup, planes[triangleOf(h)], planes[triangleOf(twin)]))
      sets.join(triangleOf(h), triangleOf(twin));
  }
  for (let face = 0; face < regionOf.length; face++) regionOf[face] = sets.find(face);
  return regionOf;
}

/** Appends to `target` the triangles of flat regions, from their rims and their other vertices. */
class RegionFiller implements ConstraintRules, TriangleSink {
  private readonly points: PlanarPoints;
  private readonly triangulation: Triangulation;
  private readonly constraints: Constraints;
  private readonly regions: Regions;
  /** For a needless vertex on the present region's rim, the next vertex along it. */
  private readonly onward: Int32Array;
  private plane = 0;
  private operand = 0;

  constructor(
    private readonly target: Boundary,
    public count: number,
    private readonly source: Boundary,
    private readonly needless: Uint8Array,
    arena: Arena,
  ) {
    this.points = new PlanarPoints(source.points);
    this.triangulation = new Triangulation(this.points);
    this.constraints = new Constraints(this.triangulation, this);
    this.regions = new Regions(this.triangulation, this);
    this.onward = arena.take(Int32Array, needless.length);
  }

  fill(faces: Int32Array, isRim: (halfEdge: number) => boolean): void {
    const { soup, corners, planes, operands } = this.source;
    const { points, needless, onward } = this;
    this.plane = planes[faces[0]];
    this.operand = faces.reduce((first, face) => Math.min(first, operands[face]), operands[faces[0]]);
    const axis = axisOf(soup.facings[triangleOfPlane(this.plane)]);
    points.reset(axis);
    for (let k = 0; k < 3; k++) points.add(soup.firstFarVertex + 3 * axis + k);
    const rim: number[] = [];
    for (const face of faces) {
      for (let h = 3 * face; h < 3 * face + 3; h++) {
        if (!needless[corners[h]]) points.findOrAdd(corners[h]);
        if (!isRim(h)) continue;
        if (needless[corners[h]]) onward[corners[h]] = corners[nextInTriangle(h)];
        else rim.push(h);
      }
    }
    this.triangulation.reset();
    insertAllPoints(this.triangulation);
    for (const h of rim) {
      let end = corners[nextInTriangle(h)];
      while (needless[end]) end = onward[end];
      this.constraints.add(points.findOrAdd(corners[h]), points.findOrAdd(end), h, 1);
    }
    this.regions.emit(this);
  }

  crossing(): number {
    throw new Error('the rim of a flat region crosses itself');
  }

  addSteps(a: number, b: number): number {
    return a + b;
  }

  triangle(a: number, b: number, c: number, turn: number): void {
    const { ids } = this.points;
    const { corners, planes, operands } = this.target;
    corners[3 * this.count] = ids[a];
    corners[3 * this.count + 1] = ids[turn > 0 ? b : c];
    corners[3 * this.count + 2] = ids[turn > 0 ? c : b];
    planes[this.count] = this.plane;
    operands[this.count++] = this.operand;
  }
}
