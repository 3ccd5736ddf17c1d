/** Seeded star-shaped meshes whose faces are coplanar or concurrent, exactly or up to rounding. */
import { weld } from '../../src/geometry/mesh/weld';
import { subdivided, turned } from './degenerate-cases';
import { box, mapped, meshOf, scaled, shifted, sphere, tetrahedron } from './shapes';

const ring = (sides, turns, z) =>
  Array.from({ length: sides }, (_, i) => (2 * Math.PI * turns * i) / sides).map((t) => [Math.cos(t), Math.sin(t), z]);

/** With `turns` of 2 it passes through itself, and still shows the origin only the backs of its faces. */
export function bipyramid(sides, turns = 1) {
  const faces = Array.from({ length: sides }, (_, i) => [
    [i, (i + 1) % sides, sides],
    [(i + 1) % sides, i, sides + 1],
  ]);
  return meshOf([...ring(sides, turns, 0), [0, 0, 1], [0, 0, -1]], faces.flat());
}

function prism(sides) {
  const ids = Array.from({ length: sides }, (_, i) => i);
  const walls = ids.map((i) => [i, (i + 1) % sides, sides + ((i + 1) % sides), sides + i]);
  return meshOf([...ring(sides, 1, -1), ...ring(sides, 1, 1)], [...walls, ids.toReversed(), ids.map((i) => sides + i)]);
}

function bumpyBall(random) {
  const { positions, triangles } = sphere([0, 0, 0], 1, 3);
  const radii = Array.from({ length: positions.length / 3 }, () => 5 + random.below(6));
  return { positions: positions.map((x, i) => (Math.round(4 * x) * radii[Math.floor(i / 3)]) / 32), triangles };
}

export function starOf(random) {
  const shape = random.pick([
    () => subdivided(subdivided(box([-1, -1, -1], [1, 2, 1]))),
    () => subdivided(subdivided(tetrahedron([-1, -1, -1], [3, 0, 0], [0, 3, 0], [0, 0, 3]))),
    () => subdivided(bumpyBall(random)),
    () => subdivided(bipyramid(5 + random.below(12))),
    () => prism(5 + random.below(30)),
    () => sphere([0, 0, 0], 1, 3 + random.below(4)),
  ]);
  const turn = (mesh) => turned(mesh, [random.real(), random.real(), 1], 6 * random.real());
  const place = random.pick([
    (mesh) => mesh,
    turn,
    turn,
    (mesh) => turned(mesh, [1, 0, 0], 6 * random.real()),
    (mesh) => turned(mesh, [1, 2, 3], 2 ** -(20 + random.below(40))),
    (mesh) => mapped(turn(mesh), (...point) => point.map(Math.fround)),
    (mesh) => turn(mapped(mesh, (x, y, z) => [x, y * 1e-3, z * 1e-7])),
    (mesh) => shifted(turn(mesh), [1e6, -3e3, 0]),
    (mesh) => scaled(turn(mesh), random.pick([1e-60, 1e60])),
  ]);
  return weld(place(shape()));
}
