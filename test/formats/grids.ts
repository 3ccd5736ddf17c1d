/** Grids and an octree whose field tells each cell's place, so that any mix-up shows. */
import { gridOfPiece } from '../../src/geometry/mesh/grid';

export const EVEN = {
  planes: [
    [-1, -0.5, 0, 0.5],
    [2, 2.25, 2.5],
    [0, 2, 4, 6, 8, 10],
  ].map((p) => Float64Array.from(p)),
};
export const UNEVEN = {
  planes: [
    [-1, 0, 0.5, 0.75],
    [2, 3, 5],
    [0, 1, 3, 7, 8, 8.5],
  ].map((p) => Float64Array.from(p)),
};

export const valueIn = ([x0, y0, z0, x1, y1, z1]) => (x0 + x1) / 2 + 16 * (y0 + y1) + 512 * (z0 + z1);
export const volumeOf = ([x0, y0, z0, x1, y1, z1]) => (x1 - x0) * (y1 - y0) * (z1 - z0);

/** The bounds of each cell, with x fastest. */
export function boxesOf({ planes }) {
  const [xs, ys, zs] = planes.map((p) => [...p].slice(1).map((high, i) => [p[i], high]));
  return zs.flatMap(([z0, z1]) => ys.flatMap(([y0, y1]) => xs.map(([x0, x1]) => [x0, y0, z0, x1, y1, z1])));
}

const fieldsOn = (boxes) => [
  { name: 'alpha', values: Float64Array.from(boxes, valueIn) },
  { name: 'alpha_oil', values: Float64Array.from(boxes, volumeOf) },
];

export const contentOf = (grid) => ({ grid, fields: fieldsOn(boxesOf(grid)), boxes: boxesOf(grid) });

export function pieceOf(whole, number, count) {
  const piece = { number, count, whole };
  return { ...contentOf(gridOfPiece(piece)), piece };
}

/** Over `side`³ unit cubes, of which those that `splits` picks by their i, j and k are halved once. */
export function octreeOf(side, splits) {
  const gridOf = (step) => ({
    planes: [0, 10, 20].map((start) => Float64Array.from({ length: side / step + 1 }, (_, i) => start + i * step)),
  });
  const indices = (n) =>
    Array.from({ length: n ** 3 }, (_, c) => [c % n, Math.floor(c / n) % n, Math.floor(c / n / n)]);
  const leaves = indices(side).flatMap((cell) =>
    splits(...cell) ? indices(2).map((child) => [1, cell.map((i, axis) => 2 * i + child[axis])]) : [[0, cell]],
  );
  const boxes = leaves.map(([level, cell]) =>
    [0, 1].flatMap((end) => cell.map((i, axis) => 10 * axis + (i + end) / 2 ** level)),
  );
  const octree = {
    base: gridOf(1),
    finest: gridOf(0.5),
    depth: 1,
    levels: Uint8Array.from(leaves, ([level]) => level),
    coordinates: Int32Array.from(leaves.flatMap(([, cell]) => cell)),
  };
  return { grid: octree.base, octree, fields: fieldsOn(boxes), boxes };
}

/** The bounds of each cell of a cell mesh. */
export function boxesOfCells({ positions, faces, owner, neighbour, cellCount }) {
  const boxes = Array.from({ length: cellCount }, () => [...Array(3).fill(Infinity), ...Array(3).fill(-Infinity)]);
  owner.forEach((cell, face) => {
    for (const box of [boxes[cell], boxes[neighbour[face]]].filter(Boolean))
      for (const point of faces.corners.subarray(faces.starts[face], faces.starts[face + 1]))
        for (const axis of [0, 1, 2]) {
          box[axis] = Math.min(box[axis], positions[3 * point + axis]);
          box[3 + axis] = Math.max(box[3 + axis], positions[3 * point + axis]);
        }
  });
  return boxes;
}
