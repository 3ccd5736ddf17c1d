/** The sheets cut along each other, and the shells into which their pieces close. */
import { searchOperands } from '../arrangement/arrangement';
import { facesRound } from '../arrangement/classify';
import { cutIntoFaces, type Faces } from '../arrangement/faces';
import { type Patches, patchesOf } from '../arrangement/patches';
import { truePosition } from '../arrangement/soup';
import { edgeRingsOf, triangleOf } from '../mesh/edge-rings';
import type { Vec3 } from '../mesh/surface-mesh';
import type { Arena } from '../runtime/arena';
import type { Context } from '../runtime/context';
import { UnionFind } from '../runtime/union-find';
import type { Forest } from '../search/box-tree';
import { type Meetings, meetingsOf } from './meetings';
import { isMesh, type Plan } from './plan';
import type { SheetSoup } from './sheets';

export interface NearlyFlush {
  operands: [number, number];
  near: Vec3;
}

/** It lies in the arena. */
export interface Overlay extends SheetSoup, Meetings {
  forest: Forest;
  /** A jump is a vector over the sheets. */
  faces: Faces;
  patches: Patches;
  /** The shell behind patch p is at 2p, and that in front at 2p + 1. */
  shellOf: Int32Array;
  shellCount: number;
  nearlyFlush?: NearlyFlush;
}

export function overlayOf(plan: Plan, laid: SheetSoup, context: Context): Overlay {
  const { arena } = context;
  const { soup, sheetOf } = laid;
  const rings = edgeRingsOf(soup.triangles, soup.firstFarVertex, arena);
  const withItself = plan.operands.map((operand) => isMesh(operand) || operand.touchesItself);
  const { forest, contacts, nearlyFlush } = searchOperands(soup, withItself, context);
  context.progress('Cutting', 0.35);
  const faces = cutIntoFaces({ ...soup, operands: sheetOf }, rings, contacts, context);
  context.progress('Classifying', 0.5);
  const patches = patchesOf(faces, rings, arena);
  return {
    ...laid,
    forest,
    faces,
    patches,
    ...shellsOf(faces, patches, arena),
    ...meetingsOf(plan, laid, contacts, arena),
    nearlyFlush: nearlyFlush && {
      operands: [soup.operands[Math.min(...nearlyFlush)], soup.operands[Math.max(...nearlyFlush)]],
      near: truePosition(soup, soup.triangles[3 * nearlyFlush[1]]),
    },
  };
}

function shellsOf(faces: Faces, patches: Patches, arena: Arena): Pick<Overlay, 'shellOf' | 'shellCount'> {
  const { junctions, rings, patchOf, firstFaces } = patches;
  const shellOf = arena.take(Int32Array, 2 * firstFaces.length);
  let shellCount = 0;
  arena.scope(() => {
    const sets = new UnionFind(arena.take(Int32Array, shellOf.length));
    for (const first of junctions) {
      // Turning right-handedly about `first`, one passes from back to front through the faces that run the same way.
      let left = 2 * patchOf[triangleOf(first)] + 1;
      for (const h of facesRound(faces, rings, first)) {
        const met = 2 * patchOf[triangleOf(h)] + +(faces.corners[h] !== faces.corners[first]);
        sets.join(left, met);
        left = met ^ 1;
      }
      sets.join(left, 2 * patchOf[triangleOf(first)]);
    }
    for (let side = 0; side < shellOf.length; side++)
      shellOf[side] = sets.find(side) === side ? shellCount++ : shellOf[sets.find(side)];
  });
  return { shellOf, shellCount };
}

/** A corner of a patch, in true coordinates. */
export function placeOfPatch({ soup, faces, patches }: Overlay, patch: number): Vec3 {
  const point = faces.corners[3 * patches.firstFaces[patch]];
  const along = (axis: number): number => faces.points.coordinate(point, axis) * 2 ** soup.exponent;
  return [along(0), along(1), along(2)];
}
