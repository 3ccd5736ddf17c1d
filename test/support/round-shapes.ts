/** Surfaces that go round the z axis, whole or in part. */
import { meshOf } from './shapes';

/** Sweeps a profile of [radius, z] points. It faces out if the profile runs counter-clockwise. */
export function revolved(profile, sectors) {
  const at = ([radius, z], j) => {
    const angle = (2 * Math.PI * (j % sectors)) / sectors;
    return [radius * Math.cos(angle) + 0, radius * Math.sin(angle) + 0, z];
  };
  const quads = profile
    .slice(1)
    .flatMap((to, i) =>
      Array.from({ length: sectors }, (_, j) => [
        ...(profile[i][0] > 0 ? [at(profile[i], j)] : []),
        at(profile[i], j + 1),
        ...(to[0] > 0 ? [at(to, j + 1)] : []),
        at(to, j),
      ]),
    );
  let next = 0;
  return meshOf(
    quads.flat(),
    quads.map((quad) => quad.map(() => next++)),
  );
}

/** The area of the regular polygon that stands for a circle. */
export const discArea = (radius, sectors) => (sectors / 2) * radius ** 2 * Math.sin((2 * Math.PI) / sectors);

export function torus(major, minor, sectors) {
  const profile = Array.from({ length: sectors + 1 }, (_, i) => {
    const angle = (2 * Math.PI * (i % sectors)) / sectors;
    return [major + minor * Math.cos(angle), minor * Math.sin(angle)];
  });
  return revolved(profile, sectors);
}

export function moebiusStrip(sectors) {
  const points = Array.from({ length: 2 * sectors }, (_, i) => {
    const angle = (2 * Math.PI * i) / sectors;
    const radius = 2 + 0.5 * Math.cos(angle / 2);
    return [radius * Math.cos(angle), radius * Math.sin(angle), 0.5 * Math.sin(angle / 2)];
  });
  const faces = Array.from({ length: sectors }, (_, i) => [i, i + 1, (i + 1 + sectors) % (2 * sectors), i + sectors]);
  return meshOf(points, faces);
}
