import type { Vec3 } from '../mesh/surface-mesh';

/**
 * A cell is taken to be no thinner than this share of its extent along an axis, squared, lest rounding make it flat.
 */
const LEAST_SPREAD = 2 ** -44;

/**
 * For each cut cell, a lower triangular map that takes a round cell to its shape. Distances and angles are judged
 * before that map, so a boundary layer's flat cells get normals as good as cubes do.
 */
export class CellFrames {
  /** xx, yx, yy, zx, zy, zz. */
  private readonly maps: Float64Array;

  constructor(count: number) {
    this.maps = new Float64Array(6 * count);
  }

  setBox(cut: number, x: number, y: number, z: number): void {
    this.maps[6 * cut] = x;
    this.maps[6 * cut + 2] = y;
    this.maps[6 * cut + 5] = z;
  }

  /** The Cholesky factor of the covariance of the cell's vertices. */
  setFromVertices(cut: number, p: Float64Array, count: number): void {
    const covariance = (a: number, b: number): number => {
      let sumA = 0;
      let sumB = 0;
      let products = 0;
      for (let i = 0; i < 3 * count; i += 3) {
        sumA += p[i + a];
        sumB += p[i + b];
        products += p[i + a] * p[i + b];
      }
      return (products - (sumA * sumB) / count) / count;
    };
    const rootOf = (whole: number, explained: number): number =>
      Math.sqrt(Math.max(whole - explained, LEAST_SPREAD * whole));
    const xx = rootOf(covariance(0, 0), 0);
    const yx = covariance(1, 0) / xx;
    const zx = covariance(2, 0) / xx;
    const yy = rootOf(covariance(1, 1), yx * yx);
    const zy = (covariance(2, 1) - zx * yx) / yy;
    this.maps.set([xx, yx, yy, zx, zy, rootOf(covariance(2, 2), zx * zx + zy * zy)], 6 * cut);
  }

  /** From one point of an array to another, in the round cell's frame. */
  step(cut: number, p: Float64Array, from: number, to: number, out: Vec3): void {
    const { maps: m } = this;
    const at = 6 * cut;
    out[0] = (p[to] - p[from]) / m[at];
    out[1] = (p[to + 1] - p[from + 1] - m[at + 1] * out[0]) / m[at + 2];
    out[2] = (p[to + 2] - p[from + 2] - m[at + 3] * out[0] - m[at + 4] * out[1]) / m[at + 5];
  }

  /** One of the normals in that frame, at length 1. */
  normal(cut: number, normals: Float64Array, index: number, out: Vec3): void {
    const { maps: m } = this;
    const at = 6 * cut;
    const x = m[at] * normals[3 * index] + m[at + 1] * normals[3 * index + 1] + m[at + 3] * normals[3 * index + 2];
    const y = m[at + 2] * normals[3 * index + 1] + m[at + 4] * normals[3 * index + 2];
    const z = m[at + 5] * normals[3 * index + 2];
    const length = Math.sqrt(x * x + y * y + z * z);
    out[0] = x / length;
    out[1] = y / length;
    out[2] = z / length;
  }

  /** Stores a normal of that frame as the cell's own, like `setUnit`. */
  setNormal(cut: number, normals: Float64Array, x: number, y: number, z: number): boolean {
    const { maps: m } = this;
    const at = 6 * cut;
    const nz = z / m[at + 5];
    const ny = (y - m[at + 4] * nz) / m[at + 2];
    return setUnit(normals, cut, (x - m[at + 1] * ny - m[at + 3] * nz) / m[at], ny, nz);
  }
}

/** Stores a vector of any size at length 1. Returns false, and stores nothing, if it has no direction. */
export function setUnit(normals: Float64Array, index: number, x: number, y: number, z: number): boolean {
  const largest = Math.max(Math.abs(x), Math.abs(y), Math.abs(z));
  if (!(largest > 0 && largest < Infinity)) return false;
  const length = Math.sqrt((x / largest) ** 2 + (y / largest) ** 2 + (z / largest) ** 2);
  normals[3 * index] = x / largest / length;
  normals[3 * index + 1] = y / largest / length;
  normals[3 * index + 2] = z / largest / length;
  return true;
}
