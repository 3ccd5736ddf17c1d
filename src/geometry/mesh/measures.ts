import { exponentOf } from '../exact/integers';
import { addToSum, valueOfSum } from '../runtime/sum';
import type { Corners } from './edge-rings';
import { boundsOf, extentOf, mapAxes, type SurfaceMesh, type Vec3 } from './surface-mesh';

/** Twice the area, in units of `unit` squared. A unit near the mesh's size keeps the squares in range. */
export function doubledArea(p: Float64Array, corners: Corners, triangle: number, unit = 1): number {
  const a = 3 * corners[3 * triangle];
  const b = 3 * corners[3 * triangle + 1];
  const c = 3 * corners[3 * triangle + 2];
  return crossLength(
    (p[b] - p[a]) / unit,
    (p[b + 1] - p[a + 1]) / unit,
    (p[b + 2] - p[a + 2]) / unit,
    (p[c] - p[a]) / unit,
    (p[c + 1] - p[a + 1]) / unit,
    (p[c + 2] - p[a + 2]) / unit,
  );
}

export function crossLength(bx: number, by: number, bz: number, cx: number, cy: number, cz: number): number {
  const x = by * cz - bz * cy;
  const y = bz * cx - bx * cz;
  const z = bx * cy - by * cx;
  return Math.sqrt(x * x + y * y + z * z);
}

export function distanceBetween(p: Float64Array, a: number, b: number): number {
  return Math.hypot(p[3 * a] - p[3 * b], p[3 * a + 1] - p[3 * b + 1], p[3 * a + 2] - p[3 * b + 2]);
}

/** Where a vertex lies along an edge, from 0 to 1 between its ends, and how far it is from the edge's line. */
export function projectOnEdge(
  p: Float64Array,
  from: number,
  to: number,
  vertex: number,
): { share: number; distance: number } {
  const length = distanceBetween(p, from, to);
  const [x, y, z] = [0, 1, 2].map((axis) => (p[3 * to + axis] - p[3 * from + axis]) / length);
  const [u, v, w] = [0, 1, 2].map((axis) => (p[3 * vertex + axis] - p[3 * from + axis]) / length);
  return { share: x * u + y * v + z * w, distance: length * crossLength(x, y, z, u, v, w) };
}

/** The largest power of two that some coordinate reaches, and at least 2^−1000. */
export function magnitudeOf(positions: Float64Array): number {
  return 2 ** Math.max(exponentOf(Math.max(...(boundsOf(positions) ?? [1]).map(Math.abs))), -1000);
}

/** A power of two near the mesh's size. */
export function unitOf(positions: Float64Array): number {
  const bounds = boundsOf(positions);
  return bounds && extentOf(bounds) > 0 ? 2 ** Math.floor(Math.log2(extentOf(bounds))) : 1;
}

export function areaOf({ positions, triangles }: SurfaceMesh): number {
  const unit = unitOf(positions);
  const sum = new Float64Array(2);
  for (let t = 0; 3 * t < triangles.length; t++) addToSum(sum, 0, doubledArea(positions, triangles, t, unit));
  return (valueOfSum(sum, 0) / 2) * unit * unit;
}

export interface MassProperties {
  centroid: Vec3;
  /** About the centroid, at density 1. */
  inertia: [Vec3, Vec3, Vec3];
}

/** Of a closed, outward surface, summed in doubles. Null if it holds no volume. */
export function massPropertiesOf(mesh: SurfaceMesh): MassProperties | null {
  const bounds = boundsOf(mesh.positions);
  if (!bounds) return null;
  const unit = unitOf(mesh.positions);
  const middle = mapAxes((axis) => bounds[axis] / 2 + bounds[3 + axis] / 2);
  const { volume, first, second } = momentsAbout(mesh, middle, unit);
  if (!(volume > 0)) return null;
  const central = (i: number, j: number): number => second[3 * i + j] - (first[i] * first[j]) / volume;
  const trace = central(0, 0) + central(1, 1) + central(2, 2);
  const inertia = (i: number, j: number): number => ((i === j ? trace : 0) - central(i, j)) * unit ** 3 * unit ** 2;
  return {
    centroid: mapAxes((axis) => middle[axis] + (unit * first[axis]) / volume),
    inertia: mapAxes((i) => mapAxes((j) => inertia(i, j))),
  };
}

/** Sums over the tetrahedra from `apex` to each triangle. */
function momentsAbout(
  { positions, triangles }: SurfaceMesh,
  apex: Vec3,
  unit: number,
): { volume: number; first: Float64Array; second: Float64Array } {
  let volume = 0;
  const first = new Float64Array(3);
  const second = new Float64Array(9);
  // Three corners, then their sum.
  const c = new Float64Array(12);
  for (let at = 0; at < triangles.length; at += 3) {
    for (let i = 0; i < 3; i++) {
      for (let k = 0; k < 3; k++) c[3 * k + i] = (positions[3 * triangles[at + k] + i] - apex[i]) / unit;
      c[9 + i] = c[i] + c[3 + i] + c[6 + i];
    }
    const share =
      (c[0] * (c[4] * c[8] - c[5] * c[7]) + c[1] * (c[5] * c[6] - c[3] * c[8]) + c[2] * (c[3] * c[7] - c[4] * c[6])) /
      6;
    volume += share;
    for (let i = 0; i < 3; i++) {
      first[i] += (share * c[9 + i]) / 4;
      for (let j = 0; j < 3; j++) {
        second[3 * i + j] +=
          (share * (c[i] * c[j] + c[3 + i] * c[3 + j] + c[6 + i] * c[6 + j] + c[9 + i] * c[9 + j])) / 20;
      }
    }
  }
  return { volume, first, second };
}
