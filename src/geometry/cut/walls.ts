/** The surface of the solid as flat faces, split by the cutters. */

import type { Boundary } from '../boolean/boundary';
import { samePlane } from '../boolean/needless-vertices';
import { type FlatFaces, facesOfTriangles } from '../complex/flat-faces';
import { type MergeRules, mergedFaces } from '../complex/merge-faces';
import { idOfPlane } from '../exact/plane-signs';
import { areCollinear } from '../exact/point-set';
import { edgeRingsOf, triangleOf, twinOf } from '../mesh/edge-rings';
import type { Arena } from '../runtime/arena';
import { IntList, lookedUp } from '../runtime/int-list';
import type { BoxFaces } from './box-faces';
import { ChainSplitter } from './chain-splitter';
import type { Cutters } from './cutters';
import { isInPlane } from './families';

const UNKNOWN = -2;
const NO_BOX = -1;

/** Flat neighbours with one label become one face. The triangles that have none are in a list of their own. */
export function flatWalls(boundary: Boundary, labels: Int32Array, arena: Arena): FlatFaces[] {
  const { points, corners } = boundary;
  return arena.scope(() => {
    const isFlat = flatEdgesOf(boundary, labels, arena);
    const isFixed = arena.filled(Uint8Array, points.count);
    const [lone, flat] = [new IntList(), new IntList()];
    for (let at = 0; at < corners.length; at += 3) {
      const isLone = !(isFlat[at] | isFlat[at + 1] | isFlat[at + 2]);
      (isLone ? lone : flat).push(triangleOf(at));
      if (isLone) isFixed[corners[at]] = isFixed[corners[at + 1]] = isFixed[corners[at + 2]] = 1;
    }
    const rules: MergeRules = {
      dissolvesEdge: (face, _, tail) => isFlat[corners.indexOf(tail, 3 * flat.items[face])] === 1,
      dissolvesPoint: (point, before, after) => !isFixed[point] && areCollinear(points, point, before, after),
      keepsPoint: (point) => isFixed[point] === 1,
    };
    const merged = mergedFaces(facesOf(flat.view(), boundary, labels), points.count, rules, arena);
    return [facesOf(lone.view(), boundary, labels), merged.faces];
  });
}

/** 1 for each half-edge that has just one twin, in the same plane and with the same label. In the arena. */
function flatEdgesOf({ soup, points, corners, planes }: Boundary, labels: Int32Array, arena: Arena): Uint8Array {
  const isFlat = arena.filled(Uint8Array, corners.length);
  const rings = edgeRingsOf(corners, points.count, arena);
  for (let h = 0; h < corners.length; h++) {
    const twin = twinOf(corners, rings, h);
    if (twin < h || labels[triangleOf(h)] !== labels[triangleOf(twin)]) continue;
    if (samePlane(soup, planes[triangleOf(h)], planes[triangleOf(twin)])) isFlat[h] = isFlat[twin] = 1;
  }
  return isFlat;
}

function facesOf(triangles: Int32Array, boundary: Boundary, allLabels: Int32Array): FlatFaces {
  const corners = new Int32Array(3 * triangles.length);
  for (let i = 0; i < triangles.length; i++)
    for (let k = 0; k < 3; k++) corners[3 * i + k] = boundary.corners[3 * triangles[i] + k];
  return facesOfTriangles(corners, lookedUp(boundary.planes, triangles), lookedUp(allLabels, triangles));
}

/**
 * Walls outside the domain are kept for now, since the sections need them to close. Those that meet no cutter come
 * first, and their number is returned.
 */
export function splitWalls(lists: FlatFaces[], cutters: Cutters, collector: BoxFaces, arena: Arena): number {
  const others = lists.map((walls) => arena.scope(() => addUncutWalls(walls, cutters, collector, arena)));
  const uncut = collector.list.count;
  const splitter = new ChainSplitter(cutters, collector, false);
  lists.forEach(({ starts, tails, heads, planes, labels }, list) => {
    for (const face of others[list]) {
      collector.kind.plane = planes[face];
      collector.kind.label = labels[face];
      for (let edge = starts[face]; edge < starts[face + 1]; edge++) splitter.addEdge(tails[edge], heads[edge], 1);
      splitter.split(idOfPlane(planes[face]));
    }
  });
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
