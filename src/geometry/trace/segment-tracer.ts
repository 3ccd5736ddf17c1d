/** Follows a segment through the sections of a plane that contains it. */
import { NO_CELL } from '../cells/cell-mesh';
import type { PointSet } from '../exact/point-set';
import { distanceBetween } from '../mesh/measures';
import type { IntList } from '../runtime/int-list';
import type { CellLookup } from './cell-lookup';
import { NamedPoints } from './named-points';
import { IN_SEVERAL_CELLS, OUTSIDE_MESH, type PieceList } from './pieces';
import { Cover, EDGE, INSIDE, NO_ID, VERTEX } from './places';
import { type Section, type Sections, stepAlongEdge } from './sections';

/** The segment's line meets a section. */
interface Meeting {
  point: number;
  place: number;
  section: Section;
  step: number;
  /** If the line runs along the section: its place, which is entered at one end and left at the other. */
  along: number;
}

/** A point of the segment with all its meetings, and what holds the stretch after it. */
interface Stop {
  point: number;
  first: number;
  end: number;
  cell: number;
  place: number;
}

const FIRST_EDGE = ~0;

export class SegmentTracer {
  private readonly named: NamedPoints;
  private readonly meetings: Meeting[] = [];
  private readonly fine = new Float64Array(6);
  private element = 0;
  private from = 0;
  private to = 0;
  private length = 0;
  /** The axis along which the segment is longest. */
  private axis = 0;

  constructor(
    private readonly lookup: CellLookup,
    private readonly sections: Sections,
    private readonly pieces: PieceList,
  ) {
    this.named = new NamedPoints(sections);
  }

  trace(element: number, positions: Float64Array, from: number, to: number, cells: IntList): void {
    this.element = element;
    this.from = from;
    this.to = to;
    this.length = distanceBetween(positions, from, to);
    if (this.length === 0) return;
    if (cells.length === 0) {
      this.pieces.addTo(OUTSIDE_MESH, this.length);
      return;
    }
    this.spanPlane(positions);
    this.sections.near.gather(cells);
    this.sections.find((this.axis + 2) % 3);
    this.findMeetings();
    const set = this.named.locate();
    const direction = set.compare(1, 0);
    this.meetings.sort((a, b) => direction * set.compare(a.point, b.point));
    this.walk(set);
  }

  /** Any third point off the line will do. */
  private spanPlane(positions: Float64Array): void {
    const { near } = this.sections;
    near.setCorner(0, positions, this.from);
    near.setCorner(1, positions, this.to);
    near.setCorner(2, positions, this.from);
    const p = near.positions;
    this.axis = 0;
    for (let axis = 1; axis < 3; axis++)
      if (Math.abs(p[3 + axis] - p[axis]) > Math.abs(p[3 + this.axis] - p[this.axis])) this.axis = axis;
    const across = 6 + ((this.axis + 1) % 3);
    p[across] = Math.abs(p[across]) > this.length ? 0 : 2 * this.length;
  }

  private findMeetings(): void {
    const { sections, named, meetings } = this;
    named.clear();
    meetings.length = 0;
    for (let point = 0; point < 2; point++) meetings.push({ point, place: INSIDE, section: 0, step: 0, along: INSIDE });
    for (const section of sections.all) {
      const fromSide = sections.sideOfEnd(section, 0, 0);
      const toSide = sections.sideOfEnd(section, 1, 0);
      if (fromSide * toSide > 0) continue;
      const step = stepAlongEdge(fromSide, toSide);
      if (fromSide * toSide < 0) {
        const point = named.add(named.nameOfCrossing(FIRST_EDGE, section));
        meetings.push({ point, place: sections.placeOf(section), section, step, along: INSIDE });
        continue;
      }
      // The two triangles at a diagonal may run along it in opposite ways, and must not cancel.
      const along = fromSide === toSide ? sections.near.places.copyOf(sections.placeOf(section)) : INSIDE;
      for (let end = 0; end < 2; end++) {
        if ((end === 0 ? fromSide : toSide) !== 0) continue;
        const place = sections.placeOfEnd(section, end);
        meetings.push({
          point: named.end(section, end),
          place,
          section,
          step: along === INSIDE ? step : 1 - 2 * end,
          along,
        });
      }
    }
  }

  /** Comes along the line from far away, where no cell holds it. */
  private walk(set: PointSet): void {
    const { meetings, sections } = this;
    const { places } = sections.near;
    const cover = new Cover();
    let open: Stop | undefined;
    for (let first = 0, end = 0; ; first = end) {
      let { point } = meetings[first];
      for (; end < meetings.length && set.compare(point, meetings[end].point) === 0; end++) {
        const { section, step, along } = meetings[end];
        if (along !== INSIDE) cover.add(~along, step);
        else if (step !== 0) sections.cross(section, step, cover);
        point = Math.min(point, meetings[end].point);
      }
      if (!open && point !== 0) continue;
      const cell = cover.owner(places, this.lookup);
      const stop = { point, first, end, cell, place: cell === NO_CELL ? INSIDE : cover.placeOn(places, cell) };
      if (!open || point === 1 || cell !== open.cell || !places.haveOneLabel(stop.place, open.place)) {
        if (open) this.addPiece(set, open, stop);
        open = stop;
      }
      if (point === 1) return;
      if (cover.isMultiple)
        this.pieces.addTo(IN_SEVERAL_CELLS, this.length * this.share(set, point, meetings[end].point));
    }
  }

  private share(set: PointSet, from: number, to: number): number {
    return Math.abs(set.offset(from, to, this.axis) / set.offset(0, 1, this.axis));
  }

  private addPiece(set: PointSet, start: Stop, end: Stop): void {
    const length = this.length * this.share(set, start.point, end.point);
    if (start.cell === NO_CELL) {
      this.pieces.addTo(OUTSIDE_MESH, length);
      return;
    }
    this.pieces.begin(start.cell, this.element, start.place, length, 2);
    this.addCorner(set, start, start);
    this.addCorner(set, end, start);
  }

  private addCorner(set: PointSet, { point, first, end }: Stop, piece: Stop): void {
    const { fine, pieces, from, to } = this;
    let { place } = piece;
    for (let i = first; i < end; i++) {
      const other = this.meetings[i].place;
      if (other !== INSIDE) place = this.sections.near.places.narrowed(place, other, piece.cell);
    }
    for (let axis = 0; axis < 3; axis++) {
      fine[axis] = set.coordinate(point, axis);
      fine[3 + axis] = set.low(point, axis);
    }
    pieces.addCorner(fine, this.share(set, 0, point), 0, place);
    if (point < 2) pieces.elementLabels.push3(VERTEX, point === 0 ? from : to, NO_ID);
    else pieces.elementLabels.push3(EDGE, Math.min(from, to), Math.max(from, to));
  }
}
