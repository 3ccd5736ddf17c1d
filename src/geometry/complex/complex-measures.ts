/** Measures of a complex from its exact points, in true coordinates. All its cells are bounded. */
import { closeVolume, lackOf, RELATIVE_ERROR } from '../boolean/measure';
import { NO_CELL } from '../cells/cell-mesh';
import { timesPowerOfTwo } from '../exact/integers';
import { ROUNDOFF, UNDERFLOW } from '../exact/orientation';
import type { Arena } from '../runtime/arena';
import { bucket, bucketsOf } from '../runtime/buckets';
import { addToSum, valueOfSum } from '../runtime/sum';
import type { Complex } from './complex';
import { fansOf, isFront } from './flat-faces';

export interface ComplexMeasures {
  /** For each cell, to 1e-13 of itself however thin it is. */
  volumes: Float64Array;
  /** For each cell, x, y, z. That of a sliver is good to the rounding of the cell's width. */
  centroids: Float64Array;
  /** For each face, its normal times its area. */
  areaVectors: Float64Array;
}

/** A face as a fan from its first point. */
class Fan {
  apex = 0;
  /** Twice the area vector. */
  readonly area = new Float64Array(3);
  /** The same with every product counted positive. */
  readonly bulk = new Float64Array(3);
  /** From the apex to the centroid. */
  readonly middle = new Float64Array(3);
  /** Bounds on the lengths of all offsets together, and on what any one lacks. */
  span = 0;
  lack = 0;
  /** From the apex to the two other corners of a triangle. */
  private readonly offsets = new Float64Array(6);
  private readonly sums = new Float64Array(6);
  private readonly moments = new Float64Array(9);

  constructor(private readonly complex: Complex) {}

  load(face: number): void {
    const { points, faces } = this.complex;
    const { area, bulk, middle, sums, moments } = this;
    const apex = faces.tails[faces.starts[face]];
    this.apex = apex;
    if (faces.starts[face + 1] === faces.starts[face] + 3) {
      const next = faces.starts[face] + (faces.heads[faces.starts[face] + 1] === apex ? 2 : 1);
      this.loadTriangle(faces.tails[next], faces.heads[next]);
      return;
    }
    this.span = 0;
    this.lack = lackOf(points, apex);
    for (let k = 0; k < 3; k++)
      sums[2 * k] = sums[2 * k + 1] = bulk[k] = moments[k] = moments[k + 3] = moments[k + 6] = 0;
    for (let edge = faces.starts[face] + 1; edge < faces.starts[face + 1]; edge++)
      if (faces.tails[edge] !== apex && faces.heads[edge] !== apex)
        this.addTriangle(faces.tails[edge], faces.heads[edge]);
    for (let k = 0; k < 3; k++) area[k] = valueOfSum(sums, k);
    const axis =
      Math.abs(area[0]) > Math.max(Math.abs(area[1]), Math.abs(area[2]))
        ? 0
        : Math.abs(area[1]) > Math.abs(area[2])
          ? 1
          : 2;
    for (let k = 0; k < 3; k++) middle[k] = area[axis] === 0 ? 0 : moments[3 * axis + k] / (3 * area[axis]);
  }

  /** Most faces are one, which needs no sums. */
  private loadTriangle(b: number, c: number): void {
    const { apex, area, bulk, middle } = this;
    const { points } = this.complex;
    this.loadOffsets(b, c);
    const o = this.offsets;
    this.span = 0;
    for (let k = 0, u = 1, v = 2; k < 3; u = v, v = k++) {
      area[k] = o[u] * o[3 + v] - o[v] * o[3 + u];
      bulk[k] = Math.abs(o[u] * o[3 + v]) + Math.abs(o[v] * o[3 + u]);
      middle[k] = (o[k] + o[3 + k]) / 3;
      this.span += Math.abs(o[k]) + Math.abs(o[3 + k]);
    }
    this.lack = Math.max(lackOf(points, apex), lackOf(points, b), lackOf(points, c));
  }

  private loadOffsets(b: number, c: number): void {
    const { apex, offsets } = this;
    const { points } = this.complex;
    for (let k = 0; k < 3; k++) {
      offsets[k] = points.offset(apex, b, k);
      offsets[3 + k] = points.offset(apex, c, k);
    }
  }

  private addTriangle(b: number, c: number): void {
    const { offsets: o, moments } = this;
    const { points } = this.complex;
    this.loadOffsets(b, c);
    for (let axis = 0, u = 1, v = 2; axis < 3; u = v, v = axis++) {
      const shadow = o[u] * o[3 + v] - o[v] * o[3 + u];
      addToSum(this.sums, axis, shadow);
      this.bulk[axis] += Math.abs(o[u] * o[3 + v]) + Math.abs(o[v] * o[3 + u]);
      for (let k = 0; k < 3; k++) moments[3 * axis + k] += shadow * (o[k] + o[3 + k]);
      this.span += Math.abs(o[axis]) + Math.abs(o[3 + axis]);
    }
    this.lack = Math.max(this.lack, lackOf(points, b), lackOf(points, c));
  }
}

/** Each cell as the pyramids from one of its points to its faces. */
class Pyramids {
  readonly origins: Int32Array;
  /** Six times the volumes, with bounds on their errors, and the moments about the origins in the same unit. */
  readonly sums: Float64Array;
  readonly errors: Float64Array;
  readonly moments: Float64Array;

  constructor(
    private readonly complex: Complex,
    arena: Arena,
  ) {
    const count = complex.regions.length;
    this.origins = arena.filled(Int32Array, count, -1);
    this.sums = arena.filled(Float64Array, 2 * count);
    this.errors = arena.filled(Float64Array, count);
    this.moments = new Float64Array(3 * count);
  }

  add(cell: number, { apex, area, bulk, middle, span, lack }: Fan, sign: number): void {
    const { origins, moments } = this;
    const { points } = this.complex;
    if (origins[cell] < 0) origins[cell] = apex;
    if (origins[cell] === apex) return;
    const x = points.offset(origins[cell], apex, 0);
    const y = points.offset(origins[cell], apex, 1);
    const z = points.offset(origins[cell], apex, 2);
    const volume = sign * (area[0] * x + area[1] * y + area[2] * z);
    addToSum(this.sums, cell, volume);
    moments[3 * cell] += 0.75 * volume * (x + middle[0]);
    moments[3 * cell + 1] += 0.75 * volume * (y + middle[1]);
    moments[3 * cell + 2] += 0.75 * volume * (z + middle[2]);
    // Two roundings in each of three offsets, and fewer than eight after them; then what the offsets lack besides.
    const missing = 2 * (lack + lackOf(points, origins[cell]));
    const height = Math.abs(x) + Math.abs(y) + Math.abs(z) + 3 * missing;
    this.errors[cell] +=
      14 * ROUNDOFF * (bulk[0] * Math.abs(x) + bulk[1] * Math.abs(y) + bulk[2] * Math.abs(z)) +
      missing * (2 * (span + missing) * height + bulk[0] + bulk[1] + bulk[2]) +
      UNDERFLOW;
  }
}

export function measureComplex(complex: Complex, arena: Arena): ComplexMeasures {
  return arena.scope(() => {
    const { sides, exponent } = complex;
    const fan = new Fan(complex);
    const pyramids = new Pyramids(complex, arena);
    const areaVectors = new Float64Array((3 * sides.length) / 2);
    for (let face = 0; 2 * face < sides.length; face++) {
      fan.load(face);
      for (let k = 0; k < 3; k++) areaVectors[3 * face + k] = timesPowerOfTwo(fan.area[k], 2 * exponent - 1);
      for (let half = 2 * face; half < 2 * face + 2; half++)
        if (sides[half] !== NO_CELL) pyramids.add(sides[half], fan, isFront(half) ? -1 : 1);
    }
    return { volumes: volumesOf(complex, pyramids, arena), centroids: centroidsOf(complex, pyramids), areaVectors };
  });
}

function volumesOf(
  { points, faces, sides, exponent }: Complex,
  { sums, errors }: Pyramids,
  arena: Arena,
): Float64Array {
  const isVouched = (cell: number): boolean => errors[cell] < RELATIVE_ERROR * valueOfSum(sums, cell);
  const doubtful = arena.take(Int32Array, sides.length);
  for (let half = 0; half < sides.length; half++)
    doubtful[half] = sides[half] === NO_CELL || isVouched(sides[half]) ? NO_CELL : sides[half];
  const halfFaces = bucketsOf(doubtful, errors.length, arena);
  const volumes = new Float64Array(errors.length);
  for (let cell = 0; cell < volumes.length; cell++) {
    volumes[cell] = isVouched(cell)
      ? timesPowerOfTwo(valueOfSum(sums, cell) / 6, 3 * exponent)
      : closeVolume(points, fansOf(faces, bucket(halfFaces, cell)), exponent);
  }
  return volumes;
}

/** Where the volume in doubles is mostly rounding, the moments are too, and the mean of the corners stands in. */
function centroidsOf(
  { points, faces, sides, exponent }: Complex,
  { origins, sums, errors, moments }: Pyramids,
): Float64Array {
  const weights = errors.map((error, cell) => (valueOfSum(sums, cell) > 1000 * error ? valueOfSum(sums, cell) : 0));
  const isSliver = Uint8Array.from(weights, (weight) => +(weight === 0));
  for (let half = 0; half < sides.length; half++) {
    const cell = sides[half];
    if (cell === NO_CELL || !isSliver[cell]) continue;
    if (weights[cell] === 0) moments.fill(0, 3 * cell, 3 * cell + 3);
    for (let edge = faces.starts[half >> 1]; edge < faces.starts[(half >> 1) + 1]; edge++, weights[cell]++)
      for (let k = 0; k < 3; k++) moments[3 * cell + k] += points.offset(origins[cell], faces.tails[edge], k);
  }
  for (let cell = 0; cell < weights.length; cell++) {
    for (let k = 0; k < 3; k++) {
      const offset = points.low(origins[cell], k) + moments[3 * cell + k] / weights[cell];
      moments[3 * cell + k] = timesPowerOfTwo(points.coordinate(origins[cell], k) + offset, exponent);
    }
  }
  return moments;
}
