import { cross, dot, integerVertex, latticeExponent, signOf } from './integers';

/** The sign of the volume inside a closed surface. `corners` has three vertices for each triangle. */
export function volumeSign(positions: Float64Array, corners: ArrayLike<number>): number {
  const values = Float64Array.from(
    { length: 3 * corners.length },
    (_, i) => positions[3 * corners[(i / 3) | 0] + (i % 3)],
  );
  const lattice = latticeExponent(values);
  const vertex = (at: number) => integerVertex(values, at, lattice);
  let sum = 0n;
  for (let at = 0; at < corners.length; at += 3) sum += dot(vertex(at), cross(vertex(at + 1), vertex(at + 2)));
  return signOf(sum);
}
