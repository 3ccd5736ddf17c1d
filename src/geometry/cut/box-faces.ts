import { FaceList, type FlatFaces } from '../complex/flat-faces';
import { PlaneFigure } from '../complex/plane-figure';
import { normalsAgree } from '../exact/plane-signs';
import { IntList } from '../runtime/int-list';
import { TupleTable } from '../runtime/tuple-table';
import { EDGE_SIZE, type PieceSink } from './chain-splitter';
import { checkFacesFit } from './cut-size';
import type { Cutters } from './cutters';
import { isInPlane } from './families';

/** The side of the solid that a half-face is on. */
export const INSIDE = 0;
export const OUTSIDE = 1;

/** What the pieces of a figure become. */
export interface FaceKind {
  plane: number;
  label: number;
  /** What the figure is worth where it has faces. */
  worth: number;
  /** The sides of the solid behind the faces and in front of them. */
  behind: number;
  ahead: number;
}

/** Collects faces with the boxes on their two sides. A box is a slab in each family, so it is convex. */
export class BoxFaces implements PieceSink {
  readonly list = new FaceList();
  readonly boxes: TupleTable;
  /** For each half-face, twice its box, plus INSIDE or OUTSIDE. */
  readonly sides = new IntList();
  readonly kind: FaceKind = { plane: 0, label: 0, worth: 1, behind: INSIDE, ahead: OUTSIDE };
  private readonly figure: PlaneFigure;

  constructor(private readonly cutters: Cutters) {
    this.figure = new PlaneFigure(cutters);
    this.boxes = new TupleTable(cutters.families.length);
  }

  piece(edges: Int32Array, start: number, end: number, ranks: Int32Array): void {
    const { figure, list, boxes, kind } = this;
    const before = list.count;
    figure.clear();
    for (let at = start; at < end; at += EDGE_SIZE) figure.add(edges[at], edges[at + 1], edges[at + 2]);
    figure.addFaces(kind.plane, kind.worth, kind.label, list);
    if (list.count === before) return;
    checkFacesFit(list.count, boxes.count, boxes.width);
    let between = -1;
    for (let family = 0; family < ranks.length; family++) {
      boxes.key[family] = ranks[family] >> 1;
      if (isInPlane(ranks[family])) between = family;
    }
    let behind = boxes.idOfKey();
    let ahead = behind;
    if (between >= 0) {
      boxes.key[between]++;
      if (this.facesUp(between)) ahead = boxes.idOfKey();
      else behind = boxes.idOfKey();
    }
    for (let face = before; face < list.count; face++)
      this.sides.push2(2 * behind + kind.behind, 2 * ahead + kind.ahead);
  }

  /** A wall that meets no cutter stays as it is. */
  wallWithin(box: number, { starts, tails, heads, planes, labels }: FlatFaces, face: number): void {
    for (let edge = starts[face]; edge < starts[face + 1]; edge++) this.list.addEdge(tails[edge], heads[edge]);
    this.list.endFace(planes[face], labels[face]);
    this.sides.push2(2 * box + INSIDE, 2 * box + OUTSIDE);
  }

  /** A face between two cells of one side is made to face up. */
  private facesUp(family: number): boolean {
    const { cutters, kind } = this;
    return kind.behind === kind.ahead || normalsAgree(cutters.planes, kind.plane, cutters.families[family].up) > 0;
  }
}
