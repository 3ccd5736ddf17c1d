/** The points that one element needs, named in its neighbourhood. */
import {
  Constructions,
  NAME_SIZE,
  nameEdgeAndPlane,
  nameThreePlanes,
  nameTwoEdges,
  RECORD_SIZE,
} from '../exact/constructions';
import { nextAxis } from '../exact/orientation';
import { PointSet } from '../exact/point-set';
import { IntList, withRoom } from '../runtime/int-list';
import { type Section, type Sections, triangleOf } from './sections';

/** A line in the element's plane: a section, or as `~corner` the element's edge from that corner on. */
export type Line = number;

export class NamedPoints {
  private readonly names = new IntList();
  private records: Float64Array = new Float64Array(RECORD_SIZE);
  private readonly name = new Int32Array(NAME_SIZE);
  private readonly onEdges = new Map<number, number>();

  constructor(private readonly sections: Sections) {}

  clear(): void {
    this.names.length = 0;
    if (this.onEdges.size > 0) this.onEdges.clear();
  }

  end(section: Section, end: number): number {
    const p = this.sections.vertex(section, end);
    const q = this.sections.otherVertex(section, end);
    if (p === q) return p;
    const key = Math.min(p, q) * this.sections.near.vertexCount + Math.max(p, q);
    let point = this.onEdges.get(key);
    if (point === undefined) {
      point = this.add(nameEdgeAndPlane(this.name, p, q, 0));
      this.onEdges.set(key, point);
    }
    return point;
  }

  add(name: Int32Array): number {
    this.names.push2(name[0], name[1]);
    this.names.push2(name[2], name[3]);
    return this.sections.near.vertexCount + this.names.length / NAME_SIZE - 1;
  }

  /** Valid until the next name is made. */
  nameOfCrossing(line: Line, other: Line): Int32Array {
    const { name } = this;
    if (!this.isEdge(line)) {
      if (this.isEdge(other)) return this.nameOfCrossing(other, line);
      return nameThreePlanes(name, 0, triangleOf(line), triangleOf(other));
    }
    const p = this.vertexOf(line, 0);
    const q = this.vertexOf(line, 1);
    if (!this.isEdge(other)) return nameEdgeAndPlane(name, p, q, triangleOf(other));
    return nameTwoEdges(name, p, q, this.vertexOf(other, 0), this.vertexOf(other, 1));
  }

  /** Valid until `clear`. */
  locate(): PointSet {
    const { near } = this.sections;
    const positions = near.positions.subarray(0, 3 * near.vertexCount);
    const triangles = near.triangles.items;
    const names = this.names.view();
    const count = names.length / NAME_SIZE;
    this.records = withRoom(this.records, RECORD_SIZE * count);
    const constructions = new Constructions(positions, triangles);
    for (let i = 0; i < count; i++) constructions.locate(names, this.records, i);
    return new PointSet({ positions, triangles, names, records: this.records }, constructions);
  }

  private isEdge(line: Line): boolean {
    return line < 0 || this.sections.isEdge(line);
  }

  private vertexOf(line: Line, end: number): number {
    if (line >= 0) return this.sections.vertex(line, end);
    return end === 0 ? ~line : nextAxis(~line);
  }
}
