/** A triangulation of the element's plane in which its edges, and the sections that come near it, are edges. */
import { LOW, RECORD_SIZE } from '../exact/constructions';
import { nextAxis } from '../exact/orientation';
import { NO_LINE, PlanarPoints } from '../exact/planar-points';
import type { PointSet } from '../exact/point-set';
import { type ConstraintRules, Constraints } from '../planar/constraints';
import { insertAllPoints } from '../planar/insert-points';
import { Triangulation } from '../planar/triangulation';
import { IntList, withRoom } from '../runtime/int-list';
import { type Line, NamedPoints } from './named-points';
import { FIRST_SPARE } from './neighbourhood';
import type { FinePoint } from './pieces';
import type { Cover } from './places';
import type { Sections } from './sections';

/** Planar points 0 to 2 are the rim. The element's corners follow. */
export const FIRST_CORNER = 3;
/** Lines 0 to 2 are the element's edges. */
const FIRST_SECTION = 3;
const NO_MARK = -1;

export class Overlay implements ConstraintRules {
  readonly points: PlanarPoints;
  readonly triangulation: Triangulation;
  private readonly constraints: Constraints;
  private readonly named: NamedPoints;
  private set: PointSet;
  private readonly lines: Line[] = [];
  /** Two points for each line. */
  private readonly ends = new IntList();
  private planarOf: Int32Array = new Int32Array(64);
  /** A step is ±line for a section, or beyond those one of these pairs of steps, where sections coincide. */
  private readonly pairs = new IntList();
  /** For each planar point, a linked list of the section ends that lie there. */
  private firstMark: Int32Array = new Int32Array(64);
  private nextMark: Int32Array = new Int32Array(64);
  private markedPoints = 0;

  constructor(private readonly sections: Sections) {
    this.named = new NamedPoints(sections);
    this.set = this.named.locate();
    this.points = new PlanarPoints(this.set);
    this.triangulation = new Triangulation(this.points);
    this.constraints = new Constraints(this.triangulation, this);
  }

  /** The element must run counter-clockwise as seen along the sections' axis. */
  build(): void {
    const { sections, named, lines, ends, triangulation } = this;
    named.clear();
    lines.length = ends.length = this.pairs.length = 0;
    for (let corner = 0; corner < 3; corner++) {
      lines.push(~corner);
      ends.push2(corner, nextAxis(corner));
    }
    for (const section of sections.all) {
      if (this.isApart(section)) continue;
      lines.push(section);
      ends.push2(named.end(section, 0), named.end(section, 1));
    }
    this.placeRim();
    this.set = named.locate();
    this.addPoints();
    triangulation.reset();
    insertAllPoints(triangulation);
    for (let line = 0; line < lines.length; line++) {
      const from = ends.items[2 * line];
      const to = ends.items[2 * line + 1];
      if (from !== to) this.constraints.add(from, to, line, line < FIRST_SECTION ? 0 : line);
    }
  }

  private isApart(section: number): boolean {
    const { sections } = this;
    for (let corner = 0; corner < 3; corner++)
      if (sections.sideOfEnd(section, 0, corner) < 0 && sections.sideOfEnd(section, 1, corner) < 0) return true;
    const side = sections.sideOfCorner(section, 0);
    return side !== 0 && sections.sideOfCorner(section, 1) === side && sections.sideOfCorner(section, 2) === side;
  }

  private placeRim(): void {
    const { positions, vertexCount } = this.sections.near;
    let reach = 0;
    for (let i = 0; i < 3 * vertexCount; i++) reach = Math.max(reach, Math.abs(positions[i]));
    const u = nextAxis(this.sections.axis);
    for (let k = 0; k < 3; k++) {
      positions[3 * (FIRST_SPARE + k) + u] = (k === 1 ? 8 : -2) * reach;
      positions[3 * (FIRST_SPARE + k) + nextAxis(u)] = (k === 2 ? 8 : -2) * reach;
    }
  }

  /** Turns `ends` into planar points, of which equal points share one. */
  private addPoints(): void {
    const { set, points, ends } = this;
    points.use(set);
    points.reset(this.sections.axis);
    for (let k = 0; k < 3; k++) points.add(FIRST_SPARE + k);
    this.planarOf = withRoom(this.planarOf, set.count).fill(-1, 0, set.count);
    const { planarOf } = this;
    const used: number[] = [];
    for (let i = 0; i < ends.length; i++) {
      if (planarOf[ends.items[i]] < 0) used.push(ends.items[i]);
      planarOf[ends.items[i]] = 0;
    }
    for (let corner = 0; corner < 3; corner++) planarOf[corner] = points.add(corner);
    used.sort((a, b) => set.compare(a, b) || a - b);
    for (let i = 0; i < used.length; i++) {
      const isRepeat = i > 0 && set.compare(used[i - 1], used[i]) === 0;
      planarOf[used[i]] ||= isRepeat ? planarOf[used[i - 1]] : points.add(used[i]);
    }
    this.markedPoints = points.count;
    this.firstMark = withRoom(this.firstMark, points.count).fill(NO_MARK, 0, points.count);
    this.nextMark = withRoom(this.nextMark, ends.length);
    for (let i = 0; i < ends.length; i++) {
      const point = planarOf[ends.items[i]];
      ends.items[i] = point;
      points.markOnLine(point, i >> 1);
      if (i < 2 * FIRST_SECTION) continue;
      this.nextMark[i] = this.firstMark[point];
      this.firstMark[point] = i;
    }
  }

  crossing(line: number, other: number): number {
    return this.points.construct(this.named.nameOfCrossing(this.lines[line], this.lines[other]));
  }

  addSteps(a: number, b: number): number {
    if (a === 0) return b;
    this.pairs.push2(a, b);
    return this.lines.length + this.pairs.length / 2 - 1;
  }

  /** The element's edge that a half-edge lies on, or −1. */
  elementEdgeOf(h: number): number {
    const line = this.triangulation.lines[h >> 1];
    return line < FIRST_SECTION ? line : -1;
  }

  isFixed(h: number): boolean {
    return this.triangulation.lines[h >> 1] !== NO_LINE;
  }

  /** The next half-edge counter-clockwise that leaves the same point. */
  turned(h: number): number {
    const { next } = this.triangulation;
    return next[next[h]] ^ 1;
  }

  /** Enters the triangle of a half-edge through it. */
  enter(h: number, cover: Cover): void {
    const step = this.triangulation.steps[h >> 1];
    this.takeStep(h & 1 ? -step : step, cover);
  }

  private takeStep(step: number, cover: Cover): void {
    let rest = step;
    for (let pair = Math.abs(rest) - this.lines.length; pair >= 0; pair = Math.abs(rest) - this.lines.length) {
      this.takeStep(Math.sign(rest) * this.pairs.items[2 * pair + 1], cover);
      rest = Math.sign(rest) * this.pairs.items[2 * pair];
    }
    if (rest !== 0) this.sections.cross(this.lines[Math.abs(rest)], Math.sign(rest), cover);
  }

  /** The place of a point on a cell, given that of a piece which it is a corner of. */
  placeOf(point: number, cell: number, pieceAt: number): number {
    const { sections, lines, pairs } = this;
    const { places } = sections.near;
    const { leaving, steps } = this.triangulation;
    let place = pieceAt;
    const first = point < this.markedPoints ? this.firstMark[point] : NO_MARK;
    for (let mark = first; mark !== NO_MARK; mark = this.nextMark[mark])
      place = places.narrowed(place, sections.placeOfEnd(lines[mark >> 1], mark & 1), cell);
    let h = leaving[point];
    do {
      for (let rest = Math.abs(steps[h >> 1]); rest !== 0; ) {
        const pair = rest - lines.length;
        const line = pair < 0 ? rest : Math.abs(pairs.items[2 * pair + 1]);
        place = places.narrowed(place, sections.placeOf(lines[line]), cell);
        rest = pair < 0 ? 0 : Math.abs(pairs.items[2 * pair]);
      }
      h = this.turned(h);
    } while (h !== leaving[point]);
    return place;
  }

  read(point: number, fine: FinePoint): FinePoint {
    const id = this.points.ids[point];
    const { newRecords } = this.points;
    for (let axis = 0; axis < 3; axis++) {
      fine[axis] = id < 0 ? newRecords[RECORD_SIZE * ~id + axis] : this.set.coordinate(id, axis);
      fine[3 + axis] = id < 0 ? newRecords[RECORD_SIZE * ~id + LOW + axis] : this.set.low(id, axis);
    }
    return fine;
  }
}
