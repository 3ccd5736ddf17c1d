/** The cells of the result: the connected parts of the regions, and the far cells that are kept. */
import { NO_CELL } from '../cells/cell-mesh';
import { type Complex, complexOf } from '../complex/complex';
import { measureComplex } from '../complex/complex-measures';
import { facesOfTriangles } from '../complex/flat-faces';
import type { Arena } from '../runtime/arena';
import { bucketsOf } from '../runtime/buckets';
import { type Dividers, farSide, type Labels } from './dividers';
import type { Overlay } from './overlay';
import type { Plan } from './plan';

export interface Children {
  count: number;
  /** For each cell and then each source, its parent in the plan's numbering, or NO_CELL. */
  parents: Int32Array;
  /** For each cell, an index into the regions' `solidSets`. */
  solids: Int32Array;
  /** For each cell of the plan: its id if it is far and kept, else NO_CELL. */
  idOfFar: Int32Array;
  /** Those of far cells are left 0. */
  volumes: Float64Array;
  voids: Int32Array;
}

/** Exact triangles between the cells of the result. */
export interface Pieces {
  corners: Int32Array;
  planes: Int32Array;
  dividers: Int32Array;
  /** For each, the cell behind it and the cell in front. */
  sides: Int32Array;
}

export interface Divided {
  children: Children;
  pieces: Pieces;
  /** For each piece, its normal times its area. */
  areaVectors: Float64Array;
}

/** `farSolids` has the solids of each far cell that is kept, and is otherwise negative. */
export function divided(
  plan: Plan,
  overlay: Overlay,
  dividers: Dividers,
  labels: Labels,
  farSolids: Int32Array,
  arena: Arena,
): Divided {
  const pieces = piecesOf(overlay, dividers, arena);
  const { soup, faces } = overlay;
  const space = { points: faces.points, exponent: soup.exponent, firstFarPoint: soup.firstFarVertex };
  const triangles = facesOfTriangles(pieces.corners, pieces.planes, pieces.dividers);
  const regions = { sides: pieces.sides, count: labels.regions.count, whole: withOneShell(labels) };
  const complex = complexOf(space, triangles, regions, arena);
  const { volumes, areaVectors } = measureComplex(complex, arena);
  const { ids, ...children } = numbered(plan, complex, labels, farSolids, arena);
  for (let cell = 0; cell < ids.length; cell++) children.volumes[ids[cell]] = volumes[cell];
  const { sides } = pieces;
  for (let half = 0; half < sides.length; half++)
    if (sides[half] !== NO_CELL)
      sides[half] = sides[half] < 0 ? children.idOfFar[farSide(sides[half])] : ids[complex.sides[half]];
  return { children, pieces, areaVectors };
}

/** Their sides are still those of the dividers. */
function piecesOf({ faces, patches: { patchOf } }: Overlay, dividers: Dividers, arena: Arena): Pieces {
  const { starts, isTurned } = dividers;
  let count = 0;
  for (let face = 0; face < patchOf.length; face++)
    if (patchOf[face] >= 0) count += starts[patchOf[face] + 1] - starts[patchOf[face]];
  const [corners, planes, labels, sides] = [3, 1, 1, 2].map((size) => arena.take(Int32Array, size * count));
  for (let face = 0, piece = 0; face < patchOf.length; face++) {
    if (patchOf[face] < 0) continue;
    for (let divider = starts[patchOf[face]]; divider < starts[patchOf[face] + 1]; divider++, piece++) {
      corners[3 * piece] = faces.corners[3 * face];
      corners[3 * piece + 1] = faces.corners[3 * face + 1 + isTurned[divider]];
      corners[3 * piece + 2] = faces.corners[3 * face + 2 - isTurned[divider]];
      planes[piece] = isTurned[divider] ? ~faces.planes[face] : faces.planes[face];
      labels[piece] = divider;
      sides[2 * piece] = dividers.sides[2 * divider];
      sides[2 * piece + 1] = dividers.sides[2 * divider + 1];
    }
  }
  return { corners, planes, dividers: labels, sides };
}

function withOneShell({ regions, regionsOf }: Labels): Uint8Array {
  const shells = new Int32Array(regions.count);
  for (const found of regionsOf) for (const region of found) shells[region]++;
  return Uint8Array.from(shells, (count) => +(count === 1));
}

/** In the order of their parents, so that a mesh keeps its locality. `ids` is for the cells of the complex. */
function numbered(
  plan: Plan,
  complex: Complex,
  { regions }: Labels,
  farSolids: Int32Array,
  arena: Arena,
): Children & { ids: Int32Array } {
  const { cellCount } = plan;
  const width = plan.sources.length;
  const keys = arena.filled(Int32Array, cellCount + complex.regions.length, cellCount);
  for (let cell = 0; cell < cellCount; cell++) keys[cell] = farSolids[cell] < 0 ? -1 : cell;
  complex.regions.forEach((region, cell) => {
    for (let source = width - 1; source >= 0; source--)
      if (regions.parentIn(region, source) !== NO_CELL) keys[cellCount + cell] = regions.parentIn(region, source);
  });
  const { starts, items: order } = bucketsOf(keys, cellCount + 1, arena);
  const byParents = (a: number, b: number): number =>
    regions.compare(complex.regions[a - cellCount], complex.regions[b - cellCount]) || a - b;
  for (let key = 0; key <= cellCount; key++)
    if (starts[key + 1] - starts[key] > 1) order.subarray(starts[key], starts[key + 1]).sort(byParents);
  const count = order.length;
  const parents = arena.filled(Int32Array, width * count, NO_CELL);
  const solids = arena.take(Int32Array, count);
  const idOf = keys.fill(NO_CELL);
  for (let id = 0; id < count; id++) {
    const cell = order[id];
    idOf[cell] = id;
    if (cell < cellCount) {
      parents[width * id + plan.sourceOfCell(cell)] = cell;
      solids[id] = farSolids[cell];
    } else {
      const region = complex.regions[cell - cellCount];
      for (let source = 0; source < width; source++) parents[width * id + source] = regions.parentIn(region, source);
      solids[id] = regions.solidsOf(region);
    }
  }
  const ids = idOf.subarray(cellCount);
  const voids = complex.voids.map((cell) => ids[cell]).sort();
  return { count, parents, solids, idOfFar: idOf.subarray(0, cellCount), volumes: new Float64Array(count), voids, ids };
}
