/** A few triangles that make the same set as a whole mesh does, close to one point. */
import type { ExactPoint } from '../exact/integers';
import {
  exactVertex,
  pointOfDoubles,
  type RationalMesh,
  type RationalPoints,
  rationalPointsOf,
} from '../exact/rationals';
import { boundsOf, extentOf, mapAxes, vertexAt } from '../mesh/surface-mesh';
import { sizeOfPositions } from '../nef/frame';
import { boxPiece } from '../nef/pieces';
import type { MeshSource } from '../nef/sources';
import type { Arena } from '../runtime/arena';
import { SimplexTree } from './simplex-tree';

type Triangle = ExactPoint[];

/** The triangles that hold a point, by their part in the set. */
export interface Star {
  solid: Triangle[];
  sheet: Triangle[];
  wires: Triangle[];
  /** The winding number of the whole solid, as `Surroundings.sum`. */
  winding: number;
}

/** A star that is smaller than this share of its coordinates would leave too few doubles to choose an apex from. */
const LEAST_REACH = 2 ** -30;

function meshOf(triangles: readonly Triangle[]): RationalMesh {
  const corners = triangles.flat();
  return { ...rationalPointsOf(corners), triangles: Uint32Array.from(corners.keys()) };
}

/** The edges that no edge runs back along. Any that are left by mistake only cost time. */
function rimOf(triangles: readonly Triangle[]): ExactPoint[][] {
  const open = new Map<string, ExactPoint[][]>();
  for (const corners of triangles) {
    const names = corners.map(String);
    corners.forEach((corner, k) => {
      const next = (k + 1) % 3;
      if (open.get(`${names[next]} ${names[k]}`)?.pop()) return;
      const key = `${names[k]} ${names[next]}`;
      open.set(key, [...(open.get(key) ?? []), [corner, corners[next]]]);
    });
  }
  return [...open.values()].flat();
}

/** Closes the triangles by a cone that keeps clear of the point, and so changes the windings near it all alike. */
function closed(patch: Triangle[], at: RationalPoints, arena: Arena): { triangles: Triangle[]; winding: number } {
  const rim = rimOf(patch);
  const centre = vertexAt(at.positions, 0);
  const bounds = boundsOf(meshOf(patch).positions);
  const reach = Math.max(bounds ? extentOf(bounds) : 0, LEAST_REACH * Math.max(...centre.map(Math.abs)));
  // No plane has more than three points of the curve (s, s², s³).
  for (let s = 0.6180339887; ; s += 0.1) {
    const apex = pointOfDoubles(...mapAxes((axis) => centre[axis] + reach * s ** (axis + 1)));
    const triangles = [...patch, ...rim.map(([from, to]) => [to, from, apex])];
    const mesh = meshOf(triangles);
    const weights = new Int32Array(triangles.length).fill(1);
    const { touches, sum } = new SimplexTree(mesh, new Int32Array(mesh.triangles), weights, arena).surroundingsOf(
      at,
      0,
    );
    // Where the rim itself passes through the point, it cancels along a seam, and so does its cone.
    if (touches.every(({ triangle, edges }) => triangle < patch.length || edges & 1))
      return { triangles, winding: sum };
  }
}

/** Boxes round the point, which add to its winding number. */
function boxesRound(at: RationalPoints, inner: readonly Triangle[], winding: number): Triangle[] {
  if (winding === 0) return [];
  const size = Math.max(sizeOfPositions(at.positions), sizeOfPositions(meshOf(inner).positions), -1000);
  const { mesh } = boxPiece(size + 1);
  const sides = Array.from({ length: mesh.triangles.length / 3 }, (_, t) =>
    (winding > 0 ? [0, 1, 2] : [0, 2, 1]).map((k) => exactVertex(mesh, mesh.triangles[3 * t + k])),
  );
  return Array.from({ length: Math.abs(winding) }, () => sides).flat();
}

/** Undefined if the point is too deep within the solid for its triangles to bring the outside to it. */
export function neighbourhoodOf(star: Star, at: RationalPoints, arena: Arena): MeshSource | undefined {
  if (Math.abs(star.winding) > star.solid.length) return undefined;
  const source: MeshSource = {};
  if (star.solid.length > 0) {
    const { triangles, winding } = closed(star.solid, at, arena);
    source.solid = meshOf([...triangles, ...boxesRound(at, triangles, star.winding - winding)]);
  }
  if (star.sheet.length > 0) source.sheet = meshOf(star.sheet);
  if (star.wires.length > 0) {
    const { triangles: ends, ...vertices } = meshOf(star.wires.map((corners) => corners.slice(0, 2)));
    source.wires = { ...vertices, ends };
  }
  return source;
}
