/** Generated solids, as { positions, triangles } in typed arrays. Positions are float32 unless a shape says otherwise. */

const TURN = 2 * Math.PI;

/** `rows` rings of `columns` points each, bottom to top, closed by a fan at either end. */
function lathe(columns, rows, point, [bottom, top], Coordinates = Float32Array) {
  const positions = new Coordinates(3 * (columns * rows + 2));
  const triangles = new Uint32Array(6 * columns * rows);
  const id = (column, row) =>
    row < 0 ? columns * rows : row === rows ? columns * rows + 1 : row * columns + (column % columns);
  let at = 0;
  for (let row = -1; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      if (row >= 0) positions.set(point((TURN * column) / columns, row), 3 * id(column, row));
      const [a, b, c, d] = [id(column, row), id(column + 1, row), id(column + 1, row + 1), id(column, row + 1)];
      if (a !== b) triangles.set([a, b, c], 3 * at++);
      if (c !== d) triangles.set([a, c, d], 3 * at++);
    }
  }
  positions.set([...bottom, ...top], 3 * columns * rows);
  return { positions, triangles };
}

/** A lumpy ball of radius about 1. */
export function blob(triangleCount, lumps = 5) {
  const rows = Math.round(Math.sqrt(triangleCount / 4));
  const point = (angle, row) => {
    const latitude = Math.PI * ((row + 1) / (rows + 1) - 0.5);
    const radius = 1 + 0.15 * Math.sin(lumps * angle) * Math.sin(lumps * latitude) * Math.cos(latitude);
    const across = radius * Math.cos(latitude);
    return [across * Math.cos(angle), across * Math.sin(angle), radius * Math.sin(latitude)];
  };
  return lathe(2 * rows, rows, point, [
    [0, 0, -1],
    [0, 0, 1],
  ]);
}

/** A toothed wheel of height 1 that stands on z = 0, with flat ends of long thin triangles. */
export function wheel(triangleCount, teeth, rows = 2) {
  const point = (angle, row) => {
    const radius = 4 + 0.4 * Math.tanh(3 * Math.sin(teeth * angle));
    return [radius * Math.cos(angle), radius * Math.sin(angle), row / (rows - 1)];
  };
  return lathe(Math.round(triangleCount / (2 * rows)), rows, point, [
    [0, 0, 0],
    [0, 0, 1],
  ]);
}

export function cylinder(x, y, radius, low, high, sides) {
  const point = (angle, row) => [x + radius * Math.cos(angle), y + radius * Math.sin(angle), row ? high : low];
  return lathe(sides, 2, point, [
    [x, y, low],
    [x, y, high],
  ]);
}

export function box(size) {
  const corners = [0, 1, 2, 3, 4, 5, 6, 7].flatMap((i) => size.map((side, axis) => ((i >> axis) & 1) * side));
  const faces = ['0231', '4576', '0154', '2673', '0462', '1375'];
  return {
    positions: Float32Array.from(corners),
    triangles: Uint32Array.from(faces.flatMap(([a, b, c, d]) => [a, b, c, a, c, d])),
  };
}

export function shifted({ positions, triangles }, shift) {
  return { positions: Float32Array.from(positions, (x, i) => x + shift[i % 3]), triangles };
}

/** A convex ball in doubles whose every triangle has a plane of its own: each ring is turned by half a step. */
export function convexBall(triangleCount) {
  const rows = Math.round(Math.sqrt(triangleCount / 4));
  const point = (angle, row) => {
    const latitude = Math.PI * ((row + 1) / (rows + 1) - 0.5);
    const turned = angle - (row * TURN) / (4 * rows);
    return [Math.cos(latitude) * Math.cos(turned), Math.cos(latitude) * Math.sin(turned), Math.sin(latitude)];
  };
  const poles = [
    [0, 0, -1],
    [0, 0, 1],
  ];
  return lathe(2 * rows, rows, point, poles, Float64Array);
}

/** A cube with a grid of squares on each side, turned so that these are coplanar only up to rounding. */
export function turnedCube(triangleCount, Coordinates = Float64Array) {
  const n = Math.round(Math.sqrt(triangleCount / 12));
  const ids = new Map();
  const positions = [];
  const triangles = [];
  const idOf = ([x, y, z]) => {
    const key = (x * (n + 1) + y) * (n + 1) + z;
    const [u, v, w] = [(0.6 * x - 0.8 * y) / n, (0.8 * x + 0.6 * y) / n, z / n];
    if (!ids.has(key)) ids.set(key, positions.push(u, 0.28 * v - 0.96 * w, 0.96 * v + 0.28 * w) / 3 - 1);
    return ids.get(key);
  };
  for (let side = 0; side < 6; side++) {
    const corner = (i, j) => idOf([0, 1, 2].map((axis) => (side < 3 ? [0, j, i] : [n, i, j])[(axis + side) % 3]));
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < n; j++) {
        const [a, b, c, d] = [corner(i, j), corner(i + 1, j), corner(i + 1, j + 1), corner(i, j + 1)];
        triangles.push(a, b, c, a, c, d);
      }
    }
  }
  return { positions: Coordinates.from(positions), triangles: Uint32Array.from(triangles) };
}
