import type { Soup } from '../arrangement/soup';
import type { SurfaceMesh } from '../mesh/surface-mesh';
import { Refusal } from '../runtime/problems';

export type Precision = 'float32' | 'float64';

export function nearestFloat(x: number): number {
  const rounded = Math.fround(x);
  if (Number.isFinite(rounded)) return rounded;
  throw new Refusal({
    code: 'float32-range',
    reason: `The coordinate ${x} is too large for float32, the precision of binary STL.`,
    remedy: 'Save as OBJ, OFF, PLY or text STL, or scale the inputs with @scale.',
  });
}

export function inFloats({ positions, triangles }: SurfaceMesh): SurfaceMesh {
  return { positions: positions.map(nearestFloat), triangles };
}

/** A closed surface on its way from exact to stored. Its positions are its own, and get changed. */
export interface Tracked {
  mesh: SurfaceMesh;
  /** For each triangle, a number that its pieces inherit. */
  labels: Uint32Array;
  /** For each vertex, a bound on its distance from the exact surface. */
  shifts: Float64Array;
  /** For each vertex, 1 if a triangle at it may be collapsed or cross another. */
  moved: Uint8Array;
  /** The largest shift so far, of vertices that are gone too. */
  largestShift: number;
}

/** The surface as its soup has it: welded, without triangles that have no area, and without unused vertices. */
export function compacted({ mesh, labels, shifts, moved, largestShift }: Tracked, soup: Soup): Tracked {
  const vertexOf = new Int32Array(soup.firstFarVertex).fill(-1);
  const triangles = new Uint32Array(soup.triangles.length);
  const kept = {
    positions: new Float64Array(3 * vertexOf.length),
    shifts: new Float64Array(vertexOf.length),
    moved: new Uint8Array(vertexOf.length),
  };
  let count = 0;
  for (let h = 0; h < triangles.length; h++) {
    const before = mesh.triangles[3 * soup.sources[(h / 3) | 0] + (h % 3)];
    if (vertexOf[soup.triangles[h]] < 0) vertexOf[soup.triangles[h]] = count++;
    const vertex = vertexOf[soup.triangles[h]];
    triangles[h] = vertex;
    for (let axis = 0; axis < 3; axis++) kept.positions[3 * vertex + axis] = mesh.positions[3 * before + axis];
    kept.shifts[vertex] = Math.max(kept.shifts[vertex], shifts[before]);
    kept.moved[vertex] |= moved[before];
  }
  return {
    mesh: { positions: kept.positions.slice(0, 3 * count), triangles },
    labels: Uint32Array.from(soup.facings, (_, t) => labels[soup.sources[t]]),
    shifts: kept.shifts.subarray(0, count),
    moved: kept.moved.subarray(0, count),
    largestShift,
  };
}
