import { NO_LINE, PlanarPoints } from '../exact/planar-points';
import { normalAlong, viewAxis } from '../exact/plane-signs';
import { type ConstraintRules, Constraints } from '../planar/constraints';
import { insertAllPoints } from '../planar/insert-points';
import { OUTSIDE, Triangulation } from '../planar/triangulation';
import { IntList, withRoom } from '../runtime/int-list';
import type { FaceList, Space } from './flat-faces';

const UNSEEN = -1;

/**
 * Edges in one plane that cross nowhere. Each has a step: how much more the figure is worth on its left than on its
 * right. Far away it is worth 0, and nowhere less. An edge from a point to itself only marks that point.
 */
export class PlaneFigure implements ConstraintRules {
  /** After `isOneLoop`, its points, counter-clockwise. */
  readonly loop = new IntList();
  /** Tail, head and step of each edge. No step is negative. */
  private readonly edges = new IntList();
  /** For each point, the figure that last left it, and where to. */
  private onward: Int32Array = new Int32Array(0);
  private figures = 0;
  private readonly points: PlanarPoints;
  private readonly triangulation: Triangulation;
  private readonly constraints: Constraints;
  /** +1 if the plane faces the viewer of the triangulation, else −1. */
  private turn = 1;
  /** For each half-edge, the area that its triangle is in. Areas end at the figure's edges. */
  private areaOf: Int32Array = new Int32Array(0);
  private marks: Int32Array = new Int32Array(0);
  private readonly members = new IntList();

  constructor(private readonly space: Space) {
    this.points = new PlanarPoints(space.points);
    this.triangulation = new Triangulation(this.points);
    this.constraints = new Constraints(this.triangulation, this);
  }

  clear(): void {
    this.edges.length = 0;
  }

  add(tail: number, head: number, step: number): void {
    if (step < 0) this.edges.push3(head, tail, -step);
    else this.edges.push3(tail, head, step);
  }

  /** Whether the edges are one simple polygon. Then all have the same step. */
  isOneLoop(): boolean {
    const { items, length } = this.edges;
    if (length < 9) return false;
    this.onward = withRoom(this.onward, 2 * this.space.points.count);
    const { onward, loop } = this;
    const figure = ++this.figures;
    for (let at = 0; at < length; at += 3) {
      if (onward[2 * items[at]] === figure || items[at + 2] !== items[2] || items[2] === 0) return false;
      onward[2 * items[at]] = figure;
      onward[2 * items[at] + 1] = items[at + 1];
    }
    loop.length = 0;
    loop.push(items[0]);
    for (let point = items[1]; point !== items[0]; point = onward[2 * point + 1]) loop.push(point);
    return 3 * loop.length === length;
  }

  /** Adds a face for each connected area where the figure is worth `worth`, which is not 0. */
  addFaces(plane: number, worth: number, label: number, faces: FaceList): void {
    if (!this.isOneLoop()) {
      this.forEachArea(plane, worth, (halfEdges) => {
        this.addRim(halfEdges, faces);
        faces.endFace(plane, label);
      });
    } else if (this.edges.items[2] === worth) {
      const { items, length } = this.loop;
      for (let i = 0; i < length; i++) faces.addEdge(items[i], items[i + 1 < length ? i + 1 : 0]);
      faces.endFace(plane, label);
    }
  }

  /** Divides what is worth 1 into simple polygons, with no new points, and passes each on as `loop`. */
  forEachPolygon(plane: number, take: (loop: IntList) => void): void {
    if (this.isOneLoop()) {
      take(this.loop);
      return;
    }
    this.forEachArea(plane, 1, (halfEdges) => {
      const taken = new Uint8Array(this.triangulation.halfEdgeCount);
      const onward = new Int32Array(this.points.count);
      for (const seed of halfEdges) {
        if (taken[seed]) continue;
        this.growPolygon(seed, taken, onward);
        take(this.loop);
      }
    });
  }

  /** Divides what is worth 1 into triangles that face the plane's way, with no new points. */
  forEachTriangle(plane: number, take: (a: number, b: number, c: number) => void): void {
    this.forEachArea(plane, 1, (halfEdges) => {
      const cornerAt = (i: number): number => this.points.ids[this.triangulation.origin[halfEdges[i]]];
      for (let i = 1; i < halfEdges.length; i += 3) take(cornerAt(i - this.turn), cornerAt(i), cornerAt(i + this.turn));
    });
  }

  crossing(): number {
    throw new Error('the edges of a flat face cross');
  }

  addSteps(a: number, b: number): number {
    return a + b;
  }

  private triangulate(plane: number): void {
    const { points, space, triangulation } = this;
    const { items, length } = this.edges;
    const axis = viewAxis(space.points.constructions, plane);
    this.turn = normalAlong(space.points.constructions, plane, axis);
    points.reset(axis);
    for (let k = 0; k < 3; k++) points.add(space.firstFarPoint + 3 * axis + k);
    for (let at = 0; at < length; at += 3) {
      points.findOrAdd(items[at]);
      points.findOrAdd(items[at + 1]);
    }
    triangulation.reset();
    insertAllPoints(triangulation);
    for (let at = 0; at < length; at += 3)
      this.constraints.add(points.findOrAdd(items[at]), points.findOrAdd(items[at + 1]), at, this.turn * items[at + 2]);
    const { halfEdgeCount } = triangulation;
    this.areaOf = withRoom(this.areaOf, halfEdgeCount).fill(UNSEEN, 0, halfEdgeCount);
    this.marks = withRoom(this.marks, points.count).fill(UNSEEN, 0, points.count);
  }

  /** `visit` gets the half-edges of the area's triangles. */
  private forEachArea(plane: number, worth: number, visit: (halfEdges: Int32Array) => void): void {
    if (!this.hasSteps()) return;
    this.triangulate(plane);
    const { lines, steps } = this.triangulation;
    const entrances = [0, 0];
    for (let area = 0; entrances.length > 0; area++) {
      const value = entrances.pop() as number;
      const halfEdges = this.flood(entrances.pop() as number, area);
      for (let i = 0; i < halfEdges.length; i++) {
        const h = halfEdges[i];
        if (lines[h >> 1] !== NO_LINE && this.areaOf[h ^ 1] === UNSEEN)
          entrances.push(h ^ 1, value + (h & 1 ? steps[h >> 1] : -steps[h >> 1]));
      }
      if (value === worth && halfEdges.length > 0) visit(halfEdges);
    }
  }

  private hasSteps(): boolean {
    for (let at = 2; at < this.edges.length; at += 3) if (this.edges.items[at] !== 0) return true;
    return false;
  }

  private flood(seed: number, area: number): Int32Array {
    const { members, areaOf } = this;
    const { next, lines } = this.triangulation;
    const enter = (h: number): void => {
      if (areaOf[h] !== UNSEEN || next[h] === OUTSIDE) return;
      areaOf[h] = areaOf[next[h]] = areaOf[next[next[h]]] = area;
      members.push3(h, next[h], next[next[h]]);
    };
    members.length = 0;
    enter(seed);
    for (let i = 0; i < members.length; i++) if (lines[members.items[i] >> 1] === NO_LINE) enter(members.items[i] ^ 1);
    return members.view();
  }

  private addRim(halfEdges: Int32Array, faces: FaceList): void {
    const { marks, turn } = this;
    const { origin, lines } = this.triangulation;
    const { ids } = this.points;
    const area = this.areaOf[halfEdges[0]];
    for (const h of halfEdges) {
      if (lines[h >> 1] === NO_LINE) continue;
      marks[origin[h]] = area;
      faces.addEdge(ids[origin[turn > 0 ? h : h ^ 1]], ids[origin[turn > 0 ? h ^ 1 : h]]);
    }
    for (const h of halfEdges) {
      if (marks[origin[h]] === area) continue;
      marks[origin[h]] = area;
      faces.addEdge(ids[origin[h]], ids[origin[h]]);
    }
  }

  /** A triangle joins only if it brings a new point, which keeps the outline simple and every point on it. */
  private growPolygon(seed: number, taken: Uint8Array, onward: Int32Array): void {
    const { marks, loop } = this;
    const { origin, next, lines } = this.triangulation;
    const frontier = [seed, next[seed], next[next[seed]]];
    for (const h of frontier) {
      taken[h] = 1;
      marks[origin[h]] = seed;
      onward[origin[h]] = origin[h ^ 1];
    }
    for (let i = 0; i < frontier.length; i++) {
      const h = frontier[i] ^ 1;
      if (lines[h >> 1] !== NO_LINE || taken[h]) continue;
      const apex = this.triangulation.apex(h);
      if (marks[apex] === seed) continue;
      taken[h] = taken[next[h]] = taken[next[next[h]]] = 1;
      marks[apex] = seed;
      onward[origin[h ^ 1]] = apex;
      onward[apex] = origin[h];
      frontier.push(next[h], next[next[h]]);
    }
    loop.length = 0;
    for (let point = origin[seed]; loop.length === 0 || point !== origin[seed]; point = onward[point])
      loop.push(this.points.ids[point]);
    if (this.turn < 0) loop.view().reverse();
  }
}
