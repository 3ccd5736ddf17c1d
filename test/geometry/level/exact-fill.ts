/** The part of a closed mesh under a plane, in exact fractions: clipped triangles, coned to a point of the plane. */
import { integerPoints } from '../../support/solid-checks';

const plus = ([a, b], [c, d]) => (b === d ? [a + c, b] : [a * d + c * b, b * d]);
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];

function toNumber([top, bottom], exponent = 0) {
  if (top === 0n) return 0;
  const shift = 80 + 4 * (bottom.toString(16).length - top.toString(16).length);
  const quotient = shift > 0 ? (top << BigInt(shift)) / bottom : top / (bottom << BigInt(-shift));
  return Number(quotient) * 2 ** -80 * 2 ** (exponent + 80 - shift);
}

export function exactFill({ positions, triangles }, normal, offset) {
  const { bits, points } = integerPoints([...positions, ...normal, offset, 0, 0]);
  const n = points.at(-2);
  const level = points.at(-1)[0] << BigInt(bits);
  const scale = dot(n, n);
  // Coordinates count from the plane's point nearest to the origin, times `scale`, with a divisor of their own.
  const moved = points.map((p) => [...p.map((x, axis) => scale * x - level * n[axis]), 1n]);
  let [whole, part] = [0n, [0n, 1n]];
  let moments = [0, 1, 2].map(() => [0n, 1n]);
  for (let at = 0; at < triangles.length; at += 3) {
    const corners = [0, 1, 2].map((k) => moved[triangles[at + k]]);
    whole += dot(corners[0], cross(corners[1], corners[2]));
    const kept = corners.flatMap((p, i) => {
      const q = corners[(i + 1) % 3];
      const [hp, hq] = [dot(n, p), dot(n, q)];
      const crossing = hp * hq < 0n ? [p.map((x, k) => (hq > 0n ? 1n : -1n) * (hq * x - hp * q[k]))] : [];
      return hp <= 0n ? [p, ...crossing] : crossing;
    });
    for (let i = 2; i < kept.length; i++) {
      const [a, b, c] = [kept[0], kept[i - 1], kept[i]];
      const [top, bottom] = [dot(a, cross(b, c)), a[3] * b[3] * c[3]];
      const sumOn = (k) => a[k] * b[3] * c[3] + b[k] * a[3] * c[3] + c[k] * a[3] * b[3];
      part = plus(part, [top, bottom]);
      moments = moments.map((moment, k) => plus(moment, [top * sumOn(k), 4n * bottom * bottom]));
    }
  }
  const centroidOn = ([top, bottom], k) =>
    toNumber([top * part[1] + level * n[k] * bottom * part[0], bottom * part[0] * scale], -bits);
  return {
    fraction: toNumber([part[0], part[1] * whole]),
    rest: toNumber([part[1] * whole - part[0], part[1] * whole]),
    centroid: part[0] === 0n ? null : moments.map(centroidOn),
  };
}
