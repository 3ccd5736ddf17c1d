/** Seeded damage of the kinds that exporters and scanners do. Each takes and returns a list of faces, as corner points. */
import { meshOf } from './shapes';

export function facesOf({ positions, triangles }) {
  const point = (v) => [positions[3 * v], positions[3 * v + 1], positions[3 * v + 2]];
  return Array.from({ length: triangles.length / 3 }, (_, t) => [0, 1, 2].map((k) => point(triangles[3 * t + k])));
}

/** Equal points become one vertex, as when an STL file is read. */
export function meshFrom(faces) {
  const ids = new Map();
  const points = [];
  const idOf = (point) => {
    if (!ids.has(point.join())) ids.set(point.join(), points.push(point) - 1);
    return ids.get(point.join());
  };
  const loops = faces.map((face) => face.map(idOf));
  return meshOf(points, loops);
}

const shaken = (point, random, distance) => point.map((x) => x + distance * (2 * random.real() - 1));

export const DAMAGE = {
  remove: (faces, random, share) => faces.filter(() => random.real() >= share),
  flip: (faces, random, share) => faces.map((face) => (random.real() < share ? face.toReversed() : face)),
  repeat: (faces, random, share) =>
    faces.concat(faces.filter(() => random.real() < share).map((face) => (random.below(3) ? face : face.toReversed()))),
  /** Detaches a share of the faces, and moves each of their coordinates by up to the distance. */
  crack: (faces, random, share, distance) =>
    faces.map((face) => (random.real() < share ? face.map((point) => shaken(point, random, distance)) : face)),
  flap: (faces, random, share) =>
    faces.concat(
      faces
        .filter(() => random.real() < share)
        .map(([a, b]) => [a, b, shaken(a, random, Math.hypot(...a.map((x, axis) => x - b[axis])))])
        .map((face) => (random.below(2) ? face : face.toReversed())),
    ),
};
