/** The separate pieces of a solid. Pieces that touch, if only in a point, are one. */
import type { Boundary } from '../boolean/boundary';
import { measureFaces } from '../boolean/measure';
import { Constructions } from '../exact/constructions';
import { timesPowerOfTwo } from '../exact/integers';
import { AxisRay } from '../exact/ray';
import { type Bounds, mapAxes, type Vec3 } from '../mesh/surface-mesh';
import { groupsOf } from '../runtime/buckets';
import type { Context } from '../runtime/context';
import { UnionFind } from '../runtime/union-find';

export interface Region {
  /** From the exact vertices, less its cavities. */
  volume: number;
  bounds: Bounds;
  /** A vertex of it. */
  near: Vec3;
}

/** Connected faces, in stored coordinates. The volume of a cavity is negative. */
interface Shell {
  faces: Int32Array;
  volume: number;
  bounds: Bounds;
  cavities: Int32Array[];
}

function volumeOf({ points, corners }: Boundary, shells: readonly Int32Array[], context: Context): number {
  return context.arena.scope(() => {
    const count = shells.reduce((sum, faces) => sum + faces.length, 0);
    const own = context.arena.take(Int32Array, 3 * count);
    let at = 0;
    for (const faces of shells) for (const face of faces) for (let k = 0; k < 3; k++) own[at++] = corners[3 * face + k];
    return measureFaces(points, own, 0, context).volume;
  });
}

function boundsOfFaces({ points, corners }: Boundary, faces: Int32Array): Bounds {
  const bounds: Bounds = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
  for (const face of faces) {
    for (let i = 0; i < 9; i++) {
      const x = points.coordinate(corners[3 * face + ((i / 3) | 0)], i % 3);
      bounds[i % 3] = Math.min(bounds[i % 3], x);
      bounds[3 + (i % 3)] = Math.max(bounds[3 + (i % 3)], x);
    }
  }
  return bounds;
}

function shellsOf(boundary: Boundary, context: Context): Shell[] {
  const { points, corners, planes } = boundary;
  const sets = new UnionFind(context.arena.take(Int32Array, points.count));
  for (let h = 0; h < corners.length; h++) if (h % 3 > 0) sets.join(corners[h - 1], corners[h]);
  const firstCorners = planes.map((_, face) => corners[3 * face]);
  return groupsOf(firstCorners, sets, context.arena).map((faces) => ({
    faces,
    volume: volumeOf(boundary, [faces], context),
    bounds: boundsOfFaces(boundary, faces),
    cavities: [],
  }));
}

/** The boundary with each point at its nearest doubles. */
function nearestSurface({ points, corners }: Boundary): Constructions {
  const positions = new Float64Array(3 * points.count);
  for (let i = 0; i < positions.length; i++) positions[i] = points.coordinate((i / 3) | 0, i % 3);
  return new Constructions(positions, corners);
}

function encloses(surface: Constructions, outer: Shell, inner: Shell): boolean {
  const ray = new AxisRay(surface, [...surface.vertex(surface.triangles[3 * inner.faces[0]]), 1n], 0);
  return outer.faces.reduce((winding, face) => winding + ray.crossing(face), 0) !== 0;
}

/** Gives each cavity to the smallest piece round it. Only where boxes leave a choice does a ray make it. */
function assignCavities(boundary: Boundary, rising: readonly Shell[], cavities: readonly Shell[]): void {
  let surface: Constructions | undefined;
  for (const cavity of cavities) {
    const around = rising.filter(({ bounds }) =>
      bounds.every((x, k) => (k < 3 ? x <= cavity.bounds[k] : x >= cavity.bounds[k])),
    );
    const owner = around.find((shell, i) => {
      if (i === around.length - 1) return true;
      surface ??= nearestSurface(boundary);
      return encloses(surface, shell, cavity);
    });
    owner?.cavities.push(cavity.faces);
  }
}

/** The largest first. */
export function regionsOf(boundary: Boundary, context: Context): Region[] {
  const { soup, points, corners } = boundary;
  const scale = 2 ** soup.exponent;
  return context.arena.scope(() => {
    const shells = shellsOf(boundary, context).sort((a, b) => (a.volume || 0) - (b.volume || 0));
    const cavities = shells.filter(({ volume }) => volume < 0);
    const pieces = shells.slice(cavities.length);
    assignCavities(boundary, pieces, cavities);
    for (const piece of pieces) {
      if (piece.cavities.length > 0) piece.volume = volumeOf(boundary, [piece.faces, ...piece.cavities], context);
    }
    return pieces
      .sort((a, b) => (b.volume || 0) - (a.volume || 0))
      .map(({ faces, volume, bounds }) => ({
        volume: timesPowerOfTwo(volume, 3 * soup.exponent) || Number.NaN,
        bounds: bounds.map((x) => x * scale) as Bounds,
        near: mapAxes((axis) => scale * points.coordinate(corners[3 * faces[0]], axis)),
      }));
  });
}
