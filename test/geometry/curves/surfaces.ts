/** Open and awkward surfaces for the tests of curves. */
import { latticeCorners, subdivided } from '../../support/degenerate-cases';
import { box, insideOut, joined, meshOf } from '../../support/shapes';

export const polygon = (...corners) => meshOf(corners, [corners.map((_, i) => i)]);

export const sheet = (x0, y0, x1, y1, z = 0) => polygon([x0, y0, z], [x1, y0, z], [x1, y1, z], [x0, y1, z]);

/** Turns a profile of [radius, z] pairs about the z axis. */
export function revolved(profile, sectors) {
  const at = (i, j) => i * sectors + (j % sectors);
  const angles = Array.from({ length: sectors }, (_, j) => (2 * Math.PI * j) / sectors);
  return meshOf(
    profile.flatMap(([r, z]) => angles.map((angle) => [r * Math.cos(angle), r * Math.sin(angle), z])),
    profile.slice(1).flatMap((_, i) => angles.map((_, j) => [at(i, j), at(i, j + 1), at(i + 1, j + 1), at(i + 1, j)])),
  );
}

/** Loose, repeated, reversed and overlapping pieces with small whole coordinates. */
export function latticeSurface(random, size) {
  const point = () => [0, 1, 2].map(() => random.below(size + 1));
  const flatPoint = () => [random.below(size + 1), random.below(size + 1), 1];
  const tiltedPoint = () => ((x, y) => [x, y, size - x])(random.below(size + 1), random.below(size + 1));
  const holedBox = () => {
    const { positions, triangles } = box(...latticeCorners(random, size));
    return { positions, triangles: triangles.slice(3 * random.below(8)) };
  };
  const makers = [point, flatPoint, tiltedPoint].map((next) => () => polygon(next(), next(), next(), next()));
  const pieces = Array.from({ length: 1 + random.below(3) }, () => random.pick([...makers, holedBox])());
  const changes = [(m) => m, (m) => m, (m) => m, insideOut, (m) => joined(m, insideOut(m)), subdivided];
  return joined(...pieces.map((piece) => random.pick(changes)(piece)));
}
