/**
 * Fractions of unions of convex solids in exact rationals, by a method that shares nothing with the product's: each
 * cell is clipped by adding the solid's half-spaces to its own, and measured by Lasserre's recursion over facets.
 */
import { expect } from 'vitest';
import { tetrahedron } from '../../support/shapes';

const abs = (n) => (n < 0n ? -n : n);

function gcd(a, b) {
  while (b !== 0n) [a, b] = [b, a % b];
  return abs(a);
}

function plus([a, b], [c, d]) {
  const common = gcd(a * d + c * b, b * d);
  return [(a * d + c * b) / common, (b * d) / common];
}

/** A row [a1, …, an, b] is the closed half-space a · x ≤ b. This leaves the rows on the boundary of `facet`. */
function restrict(rows, facet, axis) {
  const sign = facet[axis] < 0n ? -1n : 1n;
  return rows.map((row) => row.map((a, i) => sign * (a * facet[axis] - facet[i] * row[axis])).toSpliced(axis, 1));
}

function measure(given, dimension) {
  const rows = facetsOf(given, dimension);
  if (!rows) return [0n, 1n];
  if (dimension === 0) return [1n, 1n];
  return rows.reduce(
    (sum, facet) => {
      const axis = facet.findIndex((a) => a !== 0n);
      const [top, bottom] = measure(restrict(rows, facet, axis), dimension - 1);
      return plus(sum, [top * facet[dimension], bottom * abs(facet[axis]) * BigInt(dimension)]);
    },
    [0n, 1n],
  );
}

/** Each distinct half-space once, or null if a row cannot hold. */
function facetsOf(given, dimension) {
  const distinct = new Map();
  for (const row of given) {
    if (row.slice(0, dimension).some((a) => a !== 0n)) {
      const common = row.reduce(gcd);
      const reduced = row.map((a) => a / abs(common));
      distinct.set(reduced.join(), reduced);
    } else if (row[dimension] < 0n) return null;
  }
  return [...distinct.values()];
}

/** The integral of the affine function f · x + f[dimension], by the same recursion: Euler's theorem for each degree. */
function integral(given, dimension, f) {
  const rows = facetsOf(given, dimension);
  if (!rows) return [0n, 1n];
  const [top, bottom] = measure(rows, dimension);
  return rows.reduce(
    (sum, facet) => {
      const axis = facet.findIndex((a) => a !== 0n);
      const pivot = abs(facet[axis]);
      const [onFacet] = restrict([f.with(dimension, 0n)], facet, axis);
      const linear = onFacet.with(dimension - 1, -onFacet[dimension - 1]);
      const [a, b] = integral(restrict(rows, facet, axis), dimension - 1, linear);
      return plus(sum, [a * facet[dimension], b * pivot * pivot * BigInt(dimension + 1)]);
    },
    [top * f[dimension], bottom],
  );
}

function asFraction(x) {
  let shift = 0;
  for (; !Number.isInteger(x); x *= 2) shift++;
  return [BigInt(x), shift];
}

/** Scales all these numbers by one power of two that makes them whole. */
function integersFor(lists) {
  const finest = Math.max(...lists.flatMap((list) => Array.from(list, (x) => asFraction(x)[1])));
  return (x) => asFraction(x)[0] << BigInt(finest - asFraction(x)[1]);
}

function halfSpaces({ positions, triangles }, integer) {
  const rows = [];
  for (let t = 0; t < triangles.length; t += 3) {
    const [a, b, c] = [0, 1, 2].map((v) => [0, 1, 2].map((axis) => integer(positions[3 * triangles[t + v] + axis])));
    const minor = (u, v) => (b[u] - a[u]) * (c[v] - a[v]) - (b[v] - a[v]) * (c[u] - a[u]);
    const n = [minor(1, 2), minor(2, 0), minor(0, 1)];
    rows.push([...n, n[0] * a[0] + n[1] * a[1] + n[2] * a[2]]);
  }
  return rows;
}

/** The terms of inclusion and exclusion: each intersection of solids, with its sign. */
function intersections(solids) {
  const terms = [];
  for (const rows of solids) terms.push([1n, rows], ...terms.map(([sign, others]) => [-sign, [...others, ...rows]]));
  return terms;
}

/** The six rows of each cell. */
function cellsOf(planes, integer) {
  const [nx, ny, nz] = planes.map((axis) => axis.length - 1);
  return Array.from({ length: nx * ny * nz }, (_, cell) =>
    [cell % nx, Math.floor(cell / nx) % ny, Math.floor(cell / nx / ny)].flatMap((slab, axis) =>
      [-1n, 1n].map((sign, end) => [0n, 0n, 0n, sign * integer(planes[axis][slab + end])].with(axis, sign)),
    ),
  );
}

export const toNumber = ([top, bottom]) => Number((top << 200n) / bottom) / 2 ** 200;

/**
 * For each cell and one convex solid: the centroid in the unit cube (null if there is no volume), and the area and the
 * integral of the normal of the faces in it. A face that lies in a side of the cell counts if it looks into the cell.
 */
export function exactMoments(solid, { planes }) {
  const integer = integersFor([...planes, solid.positions, [1]]);
  const faces = facetsOf(halfSpaces(solid, integer), 3);
  const isLevelWith = (face, side) => restrict([face], side, side.findIndex(Boolean))[0].every((a) => a === 0n);
  const looksOutOf = (face, side) => isLevelWith(face, side) && face[side.findIndex(Boolean)] * side.find(Boolean) > 0n;
  return cellsOf(planes, integer).map((box) => {
    const rows = [...box, ...faces];
    const [top, bottom] = measure(rows, 3);
    const along = (axis) => {
      const [a, b] = integral(rows, 3, [0n, 0n, 0n, box[2 * axis][3]].with(axis, 1n));
      return toNumber([a * bottom, b * top * (box[2 * axis][3] + box[2 * axis + 1][3])]);
    };
    const vectors = faces
      .filter((face) => !box.some((side) => looksOutOf(face, side)))
      .map((face) => {
        const axis = face.findIndex(Boolean);
        const [a, b] = measure(restrict(rows, face, axis), 2);
        return face.slice(0, 3).map((n) => toNumber([a * n, b * abs(face[axis]) * integer(1) ** 2n]));
      });
    return {
      centroid: top === 0n ? null : [0, 1, 2].map(along),
      area: vectors.reduce((sum, vector) => sum + Math.hypot(...vector), 0),
      flux: [0, 1, 2].map((axis) => vectors.reduce((sum, vector) => sum + vector[axis], 0)),
    };
  });
}

/** For each cell, alpha and the six betas as [numerator, denominator]. The solids are convex and outward. */
export function exactFractions(solids, { planes }) {
  const integer = integersFor([...planes, ...solids.map((solid) => solid.positions)]);
  const terms = intersections(solids.map((solid) => halfSpaces(solid, integer)));
  const share = (box, dimension, view) => {
    const [size] = measure(view(box), dimension);
    return terms.reduce(
      (sum, [sign, rows]) => {
        const [top, bottom] = measure(view([...box, ...rows]), dimension);
        return plus(sum, [sign * top, bottom * size]);
      },
      [0n, 1n],
    );
  };
  return cellsOf(planes, integer).map((box) => {
    const betas = box.map((face, i) => share(box, 2, (rows) => restrict(rows, face, i >> 1)));
    return [share(box, 3, (rows) => rows), ...betas];
  });
}

/** `fields` are alpha and the six betas; `counts` has `cutCells` and `fullCells`. */
export function expectExactFractions(fields, counts, solids, grid) {
  const exact = exactFractions(solids, grid);
  const faults = [];
  exact.forEach((shares, cell) => {
    shares.forEach(([top, bottom], field) => {
      const [got, want] = [fields[field][cell], Number((top << 70n) / bottom) / 2 ** 70];
      const whole = top === 0n || top === bottom;
      const inRange = field === 0 ? got > 0 && got < 1 : got >= 0 && got <= 1;
      const right = whole ? Object.is(got, want) : inRange && Math.abs(got - want) <= 1e-12;
      if (!right) faults.push({ cell, field, got, want });
    });
  });
  expect(faults).toEqual([]);
  expect(counts.cutCells).toBe(exact.filter(([[top, bottom]]) => top > 0n && top < bottom).length);
  expect(counts.fullCells).toBe(exact.filter(([[top, bottom]]) => top === bottom).length);
}

/** The outward tetrahedron on four points, or null if they lie in a plane. */
export function solidTetrahedron([a, b, c, d]) {
  const isOutward = (mesh) =>
    halfSpaces(mesh, integersFor([mesh.positions])).reduce((sum, row) => sum + row[3], 0n) > 0n;
  return [tetrahedron(a, b, c, d), tetrahedron(b, a, c, d)].find(isOutward) ?? null;
}
