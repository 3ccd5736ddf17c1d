/** The surface of the solid as flat faces, split by the cutters. */
import type { Boundary } from '../boolean/boundary';
import { samePlane } from '../boolean/needless-vertices';
import { type FlatFaces, facesOfTriangles } from '../complex/flat-faces';
import { mergedFaces } from '../complex/merge-faces';
import { areCollinear } from '../exact/point-set';
import type { Arena } from '../runtime/arena';
import { IntList } from '../runtime/int-list';
import type { BoxFaces } from './box-faces';
import { ChainSplitter } from './chain-splitter';
import type { Cutters } from './cutters';
import { isInPlane } from './families';

const UNKNOWN = -2;
const NO_BOX = -1;

/** Flat neighbours with one label become one face. */
export function flatWalls({ soup, points, corners, planes }: Boundary, labels: Int32Array, arena: Arena): FlatFaces {
  const rules = {
    dissolvesEdge: (face: number, other: number): boolean =>
      labels[face] === labels[other] && samePlane(soup, planes[face], planes[other]),
    dissolvesPoint: (point: number, before: number, after: number): boolean =>
      areCollinear(points, point, before, after),
  };
  return mergedFaces(facesOfTriangles(corners, planes, labels), points.count, rules, arena).faces;
}

/**
 * Walls outside the domain are kept for now, since the sections need them to close. Those that meet no cutter come
 * first, and their number is returned.
 */
export function splitWalls(walls: FlatFaces, cutters: Cutters, collector: BoxFaces, arena: Arena): number {
  const { starts, tails, heads, planes, labels } = walls;
  const others = arena.scope(() => addUncutWalls(walls, cutters, collector, arena));
  const uncut = collector.list.count;
  const splitter = new ChainSplitter(cutters, collector, false);
  for (const face of others) {
    collector.kind.plane = planes[face];
    collector.kind.label = labels[face];
    for (let edge = starts[face]; edge < starts[face + 1]; edge++) splitter.addEdge(tails[edge], heads[edge], 1);
    splitter.split(planes[face] < 0 ? ~planes[face] : planes[face]);
  }
  return uncut;
}

/** A box is convex, so it holds a face if it holds its corners. Returns the other faces. */
function addUncutWalls(walls: FlatFaces, cutters: Cutters, collector: BoxFaces, arena: Arena): Int32Array {
  const { starts, tails } = walls;
  const boxes = arena.filled(Int32Array, cutters.points.count, UNKNOWN);
  for (let edge = 0; edge < tails.length; edge++)
    if (boxes[tails[edge]] === UNKNOWN) boxes[tails[edge]] = boxRound(tails[edge], cutters, collector);
  const others = new IntList();
  for (let face = 0; face + 1 < starts.length; face++) {
    const box = boxes[tails[starts[face]]];
    let edge = starts[face] + 1;
    while (edge < starts[face + 1] && boxes[tails[edge]] === box) edge++;
    if (box !== NO_BOX && edge === starts[face + 1]) collector.wallWithin(box, walls, face);
    else others.push(face);
  }
  return others.view();
}

function boxRound(point: number, { families }: Cutters, { boxes }: BoxFaces): number {
  for (let family = 0; family < families.length; family++) {
    const rank = families[family].rankOf(point);
    if (isInPlane(rank)) return NO_BOX;
    boxes.key[family] = rank >> 1;
  }
  return boxes.idOfKey();
}
