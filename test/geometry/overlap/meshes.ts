import { build, lattice, seeded } from '../../support/cell-meshes';

const SIX_TETRAHEDRA = [
  [0, 1, 2, 6],
  [0, 2, 3, 6],
  [0, 3, 7, 6],
  [0, 7, 4, 6],
  [0, 4, 5, 6],
  [0, 5, 1, 6],
];

/** A lattice over the unit cube, moved by `move`, with the points that then coincide merged. */
export function block(counts, move = (x, y, z) => [x, y, z], tetrahedra = false) {
  const { points, hexahedra } = lattice(counts, (i, j, k) => move(i / counts[0], j / counts[1], k / counts[2]));
  const ids = new Map(points.map((point, i) => [point.join(), i]));
  const merged = hexahedra.map((cell) => cell.map((corner) => ids.get(points[corner].join())));
  const cells = tetrahedra ? merged.flatMap((cell) => SIX_TETRAHEDRA.map((tet) => tet.map((k) => cell[k]))) : merged;
  return build(points, cells).cells;
}

/** Moves each point by up to `amount`, but never off a side of the unit cube. */
export function shaken(amount, seed) {
  const random = seeded(seed);
  return (...point) => point.map((x) => (x === 0 || x === 1 ? x : x + amount * (2 * random() - 1)));
}

export const moved = (cells, move) => ({
  ...cells,
  positions: cells.positions.map((_, i, p) => move(...p.subarray(i - (i % 3), i - (i % 3) + 3))[i % 3]),
});

export const turned = (x, y, z) => [(2 * x - y + 2 * z) / 3, (2 * x + 2 * y - z) / 3, (2 * y + 2 * z - x) / 3];

/** Grandy's three meshes: a cube, a cylinder with wedges at its axis, and a cube collapsed to a tetrahedron. */
export const GRANDY = {
  cube: block([5, 5, 5]),
  cylinder: block([2, 12, 5], (r, turn, z) => {
    const angle = 2 * Math.PI * (turn % 1);
    return [0.5 + (r * Math.cos(angle)) / 2, 0.5 + (r * Math.sin(angle)) / 2, z];
  }),
  collapsed: block([5, 5, 5], (x, y, z) => [x * (1 - y) * (1 - z), y * (1 - z), z]),
};
