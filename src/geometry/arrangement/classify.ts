/** The windings in front of each patch: handed on round the junctions, and seeded by an exact walk to each component. */
import { centroidOf } from '../exact/ray';
import { axisOf, signOfFacing } from '../exact/triangle-sides';
import { previousInTriangle, sortedRound, triangleOf } from '../mesh/edge-rings';
import type { Arena } from '../runtime/arena';
import { bucketsOf, groupsOf, sequence } from '../runtime/buckets';
import { IntList } from '../runtime/int-list';
import { UnionFind } from '../runtime/union-find';
import { type Forest, treeOf } from '../search/box-tree';
import { tourOf, WindingWalk } from '../search/winding-walk';
import { type Faces, triangleOfPlane } from './faces';
import type { Patches } from './patches';
import type { Soup } from './soup';
import { jumpAcross, type Winding } from './windings';

/** Link i joins `patches[i]` to `patches[i ^ 1]`, whose front has `steps[i]` more. */
interface Links {
  patches: IntList;
  steps: IntList;
}

/** Null if two ways to a patch disagree. */
export function frontWindings(
  soup: Soup,
  forest: Forest,
  faces: Faces,
  patches: Patches,
  arena: Arena,
): Int32Array | null {
  const count = patches.firstFaces.length;
  const components = new UnionFind(arena.take(Int32Array, count));
  const links = linkPatches(faces, patches, components);
  if (!links) return null;
  const linksOf = bucketsOf(links.patches.view(), count, arena);
  const fronts = arena.take(Int32Array, count);
  const known = arena.filled(Uint8Array, count);
  const stack = new IntList();
  const seeds = groupsOf(sequence(count, arena), components, arena).map(([first]) => first);
  const seedFaces = seeds.map((seed) => patches.firstFaces[seed]);
  const seedFronts = arena.scope(() => windingsInFront(soup, forest, faces, seedFaces, arena));
  for (const [component, seed] of seeds.entries()) {
    fronts[seed] = seedFronts[component];
    known[seed] = 1;
    for (stack.push(seed); stack.length > 0; ) {
      const patch = stack.pop();
      for (let i = linksOf.starts[patch]; i < linksOf.starts[patch + 1]; i++) {
        const link = linksOf.items[i];
        const neighbour = links.patches.items[link ^ 1];
        const front = faces.windings.add(fronts[patch], links.steps.items[link]);
        if (known[neighbour] && fronts[neighbour] !== front) return null;
        if (known[neighbour]) continue;
        fronts[neighbour] = front;
        known[neighbour] = 1;
        stack.push(neighbour);
      }
    }
  }
  return fronts;
}

/** Along a curve the same patches meet again and again, so only the first junction of each kind is sorted. */
function linkPatches(faces: Faces, patches: Patches, sets: UnionFind): Links | null {
  const { junctions, rings, patchOf } = patches;
  const links: Links = { patches: new IntList(), steps: new IntList() };
  const kinds = new Set<number>();
  for (let i = 0; i < junctions.length; i++) {
    const first = junctions[i];
    const patch = patchOf[triangleOf(first)];
    let isNew = kinds.size < kinds.add(kindOf(faces, patches, first)).size;
    for (let h = rings[first]; h !== first; h = rings[h]) if (sets.join(patch, patchOf[triangleOf(h)])) isNew = true;
    if (isNew && !linkRound(faces, patches, first, links)) return null;
  }
  return links;
}

/** A hash of the patches at a junction and their directions. A collision can only spare a check, never a link. */
function kindOf({ corners }: Faces, { rings, patchOf }: Patches, first: number): number {
  let hash = 0;
  let h = first;
  do {
    const mixed = Math.imul(patchOf[triangleOf(h)] + 1, 0x9e3779b1);
    const term = Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b);
    hash = (corners[h] === corners[first] ? hash + term : hash - term) | 0;
    h = rings[h];
  } while (h !== first);
  return Math.abs(hash) >> 1;
}

/** False if the walk round the junction does not come back to the windings that it began with. */
function linkRound(faces: Faces, { rings, patchOf }: Patches, first: number, links: Links): boolean {
  // Turning right-handedly about `first`, one passes from back to front through the faces that run the same way.
  let relative: Winding = 0;
  for (const other of facesRound(faces, rings, first)) {
    const face = triangleOf(other);
    const sameWay = faces.corners[other] === faces.corners[first];
    const before = relative;
    relative = faces.windings.add(relative, sameWay ? -faces.jumps[face] : faces.jumps[face]);
    links.patches.push2(patchOf[triangleOf(first)], patchOf[face]);
    links.steps.push2(sameWay ? relative : before, sameWay ? -relative : -before);
  }
  return relative === faces.jumps[triangleOf(first)];
}

/** The other half-edges of a ring, in the order in which a right-handed turn about `first` meets their faces. */
export function facesRound({ corners, planes, points }: Faces, rings: Int32Array, first: number): number[] {
  const turn = (from: number, to: number): number => {
    const plane = planes[triangleOf(from)];
    if (triangleOfPlane(plane) === triangleOfPlane(planes[triangleOf(to)])) return 0;
    const side = points.side(triangleOfPlane(plane), corners[previousInTriangle(to)]);
    return plane < 0 === (corners[from] === corners[first]) ? -side : side;
  };
  return sortedRound(rings, first, turn);
}

function windingsInFront(
  soup: Soup,
  forest: Forest,
  { corners, planes, points, windings }: Faces,
  faces: readonly number[],
  arena: Arena,
): Winding[] {
  // Each step of the walk looks at the root of every tree.
  const hasManyTrees = faces.length * (forest.starts.length - 3) > 8 * forest.items.length;
  const trees = hasManyTrees ? treeOf(soup.positions, soup.triangles, arena) : forest;
  const passed = new Map<Winding, number>();
  const walk = new WindingWalk(points.constructions, trees, (t, turns) => {
    const jump = jumpAcross(soup, t);
    passed.set(jump, (passed.get(jump) ?? 0) + turns);
  });
  const cornersOf = (face: number): number[] => [0, 1, 2].map((k) => corners[3 * face + k]);
  const middleOf = (i: number, axis: number): number =>
    cornersOf(faces[i]).reduce((sum, point) => sum + points.coordinate(point, axis) / 3, 0);
  const fronts = faces.map((): Winding => 0);
  let here: Winding = 0;
  for (const i of tourOf(faces.length, middleOf, arena)) {
    const plane = planes[faces[i]];
    const facing = soup.facings[triangleOfPlane(plane)];
    const [a, b, c] = cornersOf(faces[i]).map((point) => points.exact(point));
    walk.moveTo(centroidOf(a, b, c), axisOf(facing), signOfFacing(facing) > 0 === plane >= 0 ? 1 : -1);
    for (const [jump, turns] of passed) {
      for (let k = Math.abs(turns); k > 0; k--) here = windings.add(here, Math.sign(turns) * jump);
    }
    passed.clear();
    fronts[i] = here;
  }
  return fronts;
}
