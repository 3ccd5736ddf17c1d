/** Small meshes on a lattice, each with its cells as lists of tetrahedra for the oracle. */
import { build, lattice, prismFaces } from '../../support/cell-meshes';

const mean = (points) => [0, 1, 2].map((axis) => points.reduce((sum, p) => sum + p[axis], 0) / points.length);
const RING = [1, 2, 3, 7, 4, 5];

export const tetrahedraOf = (cube) => RING.map((k, i) => [0, k, RING[(i + 1) % 6], 6].map((corner) => cube[corner]));

export function shuffled(list, random) {
  return list
    .map((item) => [random(), item])
    .sort((a, b) => a[0] - b[0])
    .map(([, item]) => item);
}

function fansOf(points, cube) {
  const middle = mean(cube.map((id) => points[id]));
  return prismFaces(cube).flatMap((face) => {
    const corners = face.map((id) => points[id]);
    return corners.map((corner, i) => [middle, mean(corners), corner, corners[(i + 1) % 4]]);
  });
}

const solidsOf = (points, cube) => tetrahedraOf(cube).map((ids) => ids.map((id) => points[id]));

export function tetrahedra(random) {
  const { points, hexahedra } = lattice([2, 2, 2]);
  const list = shuffled(hexahedra.flatMap(tetrahedraOf), random).slice(4);
  return { cells: build(points, list).cells, parts: list.map((ids) => [ids.map((id) => points[id])]) };
}

export function warpedHexahedra(random) {
  const nudge = (x) => x + (random() < 0.6 ? 0 : random() < 0.5 ? 0.125 : -0.125);
  const { points, hexahedra } = lattice([2, 2, 2], (...point) => point.map(nudge));
  const list = shuffled(hexahedra, random).slice(1);
  return { cells: build(points, list).cells, parts: list.map((cube) => fansOf(points, cube)) };
}

export function unionOfCubes(cubes) {
  const faces = cubes.flatMap(prismFaces);
  const key = (face) => String(face.toSorted());
  return faces.filter((face) => faces.filter((other) => key(other) === key(face)).length === 1);
}

/** Concave cells, one of which may be a ring round another. */
export function polycubes(random) {
  const { points, hexahedra } = lattice([3, 3, 2], (x, y, z) => [x - 0.5, y - 0.5, z]);
  const groups = [
    [0, 1, 2, 3, 5, 6, 7, 8],
    [4, 13, 12, 9],
    [10, 11, 14, 17, 16],
  ];
  const list = shuffled(groups, random).map((group) => group.map((cube) => hexahedra[cube]));
  const parts = list.map((cubes) => cubes.flatMap((cube) => solidsOf(points, cube)));
  return { cells: build(points, list.map(unionOfCubes)).cells, parts };
}

/** Sheared boxes with points of their own, which touch, overlap or leave gaps. */
export function looseBoxes(random) {
  const half = () => Math.floor(3 * random()) / 2;
  const points = [];
  const list = Array.from({ length: 6 }, () => {
    const [x0, y0, z0, shear] = [half(), half(), half(), random() < 0.7 ? 0 : 0.5];
    const box = lattice([1, 1, 1], (x, y, z) => [x0 + x + shear * z, y0 + y, z0 + z]);
    const first = points.push(...box.points) - 8;
    return box.hexahedra[0].map((id) => first + id);
  });
  return { cells: build(points, list).cells, parts: list.map((cube) => solidsOf(points, cube)) };
}
