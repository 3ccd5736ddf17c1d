import { NAME_SIZE, nameEdgeAndPlane, nameThreePlanes, nameTwoEdges } from '../exact/constructions';
import { PlanarPoints } from '../exact/planar-points';
import { type PointData, PointSet } from '../exact/point-set';
import { axisOf, signOfFacing } from '../exact/triangle-sides';
import { nextInTriangle } from '../mesh/edge-rings';
import { type ConstraintRules, Constraints } from '../planar/constraints';
import { insertAllPoints } from '../planar/insert-points';
import { Regions, type TriangleSink } from '../planar/regions';
import { Triangulation } from '../planar/triangulation';
import { IntList } from '../runtime/int-list';
import { CONTACT_KIND, ON_CROSSING_EDGE, ON_LYING_EDGE, PLACE_INDEX, PLACE_KIND, placeOf, SEGMENT } from './contact';
import { NO_POINT } from './contact-points';
import { type Facets, planeOfFacet, REVERSED } from './facets';
import { CONTACT_SIZE } from './find-contacts';
import { jumpAcross, type Owners, type SparseWindings, Windings } from './windings';

export interface CutInput extends Owners {
  points: PointData;
  facings: Int8Array;
  firstFarVertex: number;
  contacts: Int32Array;
  ends: Int32Array;
  facets: Facets;
}

/** Three corners, the jump and the plane, as in `Faces`. A corner `~k` is the k-th new point. */
export const PIECE_SIZE = 5;

export interface CutOutput {
  pieces: Int32Array;
  newNames: Int32Array;
  /** The vectors behind this output's own winding ids. */
  compounds: SparseWindings[];
}

/**
 * Triangulates facets along their contacts. A line in a facet's plane is named by the half-edge that lies on it, or as
 * `~t` by the triangle whose plane cuts it out.
 */
export class FacetCutter implements ConstraintRules, TriangleSink {
  private readonly set: PointSet;
  private readonly points: PlanarPoints;
  private readonly triangulation: Triangulation;
  private readonly constraints: Constraints;
  private readonly regions: Regions;
  private windings = new Windings();
  private readonly pieces = new IntList();
  /** From, to, line and step of each segment to force in. */
  private readonly segments = new IntList();
  /** Line, point and ±1 for each loose end of a curve that runs on through dissolved edges. */
  private readonly looseEnds = new IntList();
  private readonly name = new Int32Array(NAME_SIZE);
  private plane = 0;

  constructor(private readonly input: CutInput) {
    this.set = new PointSet(input.points);
    this.points = new PlanarPoints(this.set);
    this.triangulation = new Triangulation(this.points);
    this.constraints = new Constraints(this.triangulation, this);
    this.regions = new Regions(this.triangulation, this);
  }

  cutRange(start: number, end: number): CutOutput {
    this.windings = new Windings();
    this.points.forgetNewPoints();
    for (let facet = start; facet < end; facet++) this.cut(facet);
    return {
      pieces: this.pieces.drain(),
      newNames: this.points.newNames.slice(0, NAME_SIZE * this.points.newCount),
      compounds: this.windings.compounds,
    };
  }

  private cut(facet: number): void {
    const { facets, facings } = this.input;
    const { triangulation, segments } = this;
    this.plane = planeOfFacet(facets, facet);
    this.points.reset(axisOf(facings[this.plane]));
    segments.length = 0;
    const alone = facets.members.starts[facet + 1] - facets.members.starts[facet] === 1;
    if (alone) this.startWithTriangle();
    else this.startWithOutlines(facet);
    for (let i = facets.contacts.starts[facet]; i < facets.contacts.starts[facet + 1]; i++) {
      this.addContact(facets.contacts.items[i] >> 1, facets.contacts.items[i] & 1);
    }
    if (this.looseEnds.length > 0) this.joinLooseEnds();
    triangulation.reset();
    if (alone) triangulation.steps.fill(signOfFacing(facings[this.plane]) * jumpAcross(this.input, this.plane), 0, 3);
    insertAllPoints(triangulation);
    for (let at = 0; at < segments.length; at += 4) {
      this.constraints.add(segments.items[at], segments.items[at + 1], segments.items[at + 2], segments.items[at + 3]);
    }
    this.regions.emit(this);
  }

  /** A facet of one triangle is its own rim. */
  private startWithTriangle(): void {
    const { plane, points } = this;
    const { triangles } = this.input.points;
    const turn = signOfFacing(this.input.facings[plane]);
    for (let k = 0; k < 3; k++) {
      const corner = (3 + turn * k) % 3;
      const point = points.add(triangles[3 * plane + corner]);
      points.markOnLine(point, 3 * plane + corner);
      points.markOnLine(point, 3 * plane + ((corner + 2) % 3));
    }
  }

  /** Whichever way a triangle faces, its operand's jump grows by one on the left of each of its edges. */
  private startWithOutlines(facet: number): void {
    const { facets, facings, firstFarVertex } = this.input;
    const { triangles } = this.input.points;
    const { points } = this;
    for (let k = 0; k < 3; k++) points.add(firstFarVertex + 3 * axisOf(facings[this.plane]) + k);
    for (let i = facets.members.starts[facet]; i < facets.members.starts[facet + 1]; i++) {
      const t = facets.members.items[i];
      for (let h = 3 * t; h < 3 * t + 3; h++) {
        const from = points.findOrAdd(triangles[h]);
        if ((facets.flags[t] >> (h - 3 * t)) & 1) continue;
        this.addSegment(from, points.findOrAdd(triangles[nextInTriangle(h)]), h, jumpAcross(this.input, t));
      }
    }
  }

  private addContact(index: number, side: number): void {
    const { contacts, facets } = this.input;
    const own = contacts[CONTACT_SIZE * index + side];
    const other = contacts[CONTACT_SIZE * index + 1 - side];
    const line = ~planeOfFacet(facets, facets.facetOf[other]);
    const start = this.addEnd(index, 0, side, line);
    const end = this.addEnd(index, 1, side, line);
    if ((contacts[CONTACT_SIZE * index + 2] & CONTACT_KIND) !== SEGMENT) return;
    if (start !== NO_POINT && end !== NO_POINT) {
      this.addSegment(start, end, line, 0);
      return;
    }
    // Relative to this facet's normal × the other's.
    const direction = ((facets.flags[own] ^ facets.flags[other]) & REVERSED ? 1 : 0) === side ? 1 : -1;
    if (start !== NO_POINT) this.looseEnds.push3(line, start, direction);
    if (end !== NO_POINT) this.looseEnds.push3(line, end, -direction);
  }

  private addEnd(index: number, end: number, side: number, line: number): number {
    const { contacts, ends } = this.input;
    if (ends[2 * index + end] === NO_POINT) return NO_POINT;
    const point = this.points.findOrAdd(ends[2 * index + end]);
    const place = placeOf(contacts[CONTACT_SIZE * index + 2], end, side);
    if ((place & PLACE_KIND) === ON_CROSSING_EDGE || (place & PLACE_KIND) === ON_LYING_EDGE) {
      this.points.markOnLine(point, 3 * contacts[CONTACT_SIZE * index + side] + (place & PLACE_INDEX));
    }
    this.points.markOnLine(point, line);
    return point;
  }

  private addSegment(from: number, to: number, line: number, step: number): void {
    this.points.markOnLine(from, line);
    this.points.markOnLine(to, line);
    this.segments.push2(from, to);
    this.segments.push2(line, step);
  }

  /** Along each line, the curve is present wherever more of it has begun than has ended. */
  private joinLooseEnds(): void {
    const ends = this.looseEnds.items;
    const { ids } = this.points;
    const order: number[] = [];
    for (let at = 0; at < this.looseEnds.length; at += 3) order.push(at);
    if (order.length > 2)
      order.sort((a, b) => ends[a] - ends[b] || this.set.compare(ids[ends[a + 1]], ids[ends[b + 1]]));
    for (let i = 0, open = 0; i + 1 < order.length; i++) {
      const at = order[i];
      open += ends[at + 2];
      const following = ends[order[i + 1] + 1];
      if (open !== 0 && following !== ends[at + 1]) this.addSegment(ends[at + 1], following, ends[at], 0);
    }
    this.looseEnds.length = 0;
  }

  crossing(line: number, other: number): number {
    if (line < other) return this.crossing(other, line);
    const { name, points } = this;
    if (line < 0) return points.construct(nameThreePlanes(name, this.plane, ~line, ~other));
    const { triangles } = this.input.points;
    const p = triangles[line];
    const q = triangles[nextInTriangle(line)];
    if (other < 0) return points.construct(nameEdgeAndPlane(name, p, q, ~other));
    return points.construct(nameTwoEdges(name, p, q, triangles[other], triangles[nextInTriangle(other)]));
  }

  addSteps(a: number, b: number): number {
    return this.windings.add(a, b);
  }

  triangle(a: number, b: number, c: number, jump: number): void {
    const { ids } = this.points;
    if (jump > 0) this.pieces.push3(ids[a], ids[b], ids[c]);
    else this.pieces.push3(ids[a], ids[c], ids[b]);
    const facesAsPlane = jump * signOfFacing(this.input.facings[this.plane]) > 0;
    this.pieces.push2(Math.abs(jump), facesAsPlane ? this.plane : ~this.plane);
  }
}
