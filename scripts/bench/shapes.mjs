/** Generated solids, as { positions: Float32Array, triangles: Uint32Array }. */

const TURN = 2 * Math.PI;

/** `rows` rings of `columns` points each, bottom to top, closed by a fan at either end. */
function lathe(columns, rows, point, [bottom, top]) {
  const positions = new Float32Array(3 * (columns * rows + 2));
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
