/** The shapes of the bundled samples, in millimetres. Coordinates are multiples of 1/256, exact in every format. */

const TURN = 2 * Math.PI;

const range = (count) => Array.from({ length: count }, (_, i) => i);

const polar = (radius, angle, z) => [radius * Math.cos(angle), radius * Math.sin(angle), z];

/** Equal points are joined, and triangles that this collapses are left out. */
function meshOf(triangles) {
  const ids = new Map();
  const corners = triangles.flatMap((triangle) => {
    const keys = triangle.map((point) => point.map((x) => Math.round(256 * x) / 256).join());
    if (new Set(keys).size < 3) return [];
    return keys.map((key) => ids.get(key) ?? ids.set(key, ids.size).get(key));
  });
  return {
    positions: Float64Array.from([...ids.keys()].flatMap((key) => key.split(',').map(Number))),
    triangles: Uint32Array.from(corners),
  };
}

/** The surface through `point(i, j)` for i up to `columns` and j up to `rows`. */
function sheet(columns, rows, point) {
  const quad = (i, j) => [
    [point(i, j), point(i + 1, j), point(i + 1, j + 1)],
    [point(i, j), point(i + 1, j + 1), point(i, j + 1)],
  ];
  return meshOf(range(columns).flatMap((i) => range(rows).flatMap((j) => quad(i, j))));
}

/** Sixteen teeth, a raised hub and a bore. Revised, it has a taller hub, and three teeth are gone. */
export function gear(revised = false) {
  const steps = 16 * 6;
  return sheet(steps, 6, (i, j) => {
    const rim = revised && i >= 72 && i < 90 ? 26 : [26, 26, 26, 31, 31, 31][i % 6];
    const top = revised ? 21 : 17;
    // biome-ignore format: the profile, one corner a pair
    const [radius, z] = [[7, 0], [rim, 0], [rim, 10], [13, 10], [13, top], [7, top]][j % 6];
    return polar(radius, (TURN * (i % steps)) / steps, z);
  });
}

/** A sphere that bites into the gear. With fewer than 24 `rows` its top is missing. */
export function ball(rows = 24) {
  return sheet(48, rows, (i, j) => {
    const latitude = (j / 24 - 0.5) * Math.PI;
    const [x, y, z] = polar(17 * Math.cos(latitude), (TURN * (i % 48)) / 48, 17 * Math.sin(latitude));
    return [x + 21, y - 2, z + 19];
  });
}

/** The ball with two holes, a patch that is turned over, and a vertex that is pulled through the far side. */
export function brokenBall() {
  const { positions, triangles } = ball();
  const point = (vertex) => [...positions.subarray(3 * vertex, 3 * vertex + 3)];
  const isNear = (vertex, target, reach) => Math.hypot(...point(vertex).map((x, i) => x - target[i])) < reach;
  const faces = range(triangles.length / 3).flatMap((i) => {
    const corners = [...triangles.subarray(3 * i, 3 * i + 3)];
    const within = (target, reach) => corners.every((vertex) => isNear(vertex, target, reach));
    if (within([30, -12, 29], 7) || within([10, -14, 15], 4)) return [];
    return [within([36, -6, 13], 5) ? corners.reverse() : corners];
  });
  const pulled = (vertex) => (isNear(vertex, [21, 15, 19], 1) ? [20, -25, 20] : point(vertex));
  return meshOf(faces.map((corners) => corners.map(pulled)));
}

/** A blunt spike on each face of an icosahedron. */
export function star() {
  const ring = (i, side) => polar(16, (TURN * (i + (side > 0 ? 0 : 0.5))) / 5, 8 * side);
  const pole = (side) => [0, 0, side * Math.hypot(16, 8)];
  const faces = range(5).flatMap((i) => [
    [pole(1), ring(i, 1), ring(i + 1, 1)],
    [ring(i, 1), ring(i, -1), ring(i + 1, 1)],
    [ring(i + 1, 1), ring(i, -1), ring(i + 1, -1)],
    [pole(-1), ring(i + 1, -1), ring(i, -1)],
  ]);
  return meshOf(
    faces.flatMap((face) => {
      const tip = range(3).map((axis) => 0.58 * (face[0][axis] + face[1][axis] + face[2][axis]));
      return range(3).map((i) => [face[i], face[(i + 1) % 3], tip]);
    }),
  );
}

/** A torus whose tube swells on one side. */
export function ring() {
  return sheet(64, 24, (i, j) => {
    const [around, across] = [(TURN * (i % 64)) / 64, (TURN * (j % 24)) / 24];
    const tube = 8.5 + 3 * Math.sin(around);
    return polar(21 + tube * Math.cos(across), around, tube * Math.sin(across));
  });
}

/** A pipe that turns a corner, as legacy VTK text. The fields are those of a straight pipe's laminar flow, bent. */
export function pipeBend() {
  const [across, along, radius] = [12, 36, 8];
  const rounded = (values) => values.map((x) => Math.round(256 * x) / 256).join(' ');
  const each = (extra, valueAt) =>
    range(along + extra).flatMap((k) =>
      range(across + extra).flatMap((j) => range(across + extra).map((i) => rounded(valueAt(i, j, k)))),
    );
  // A square grid, drawn in to fill the unit disc.
  const onDisc = (i, j) => {
    const [u, v] = [(2 * i) / across - 1, (2 * j) / across - 1];
    return [u * Math.sqrt(1 - (v * v) / 2), v * Math.sqrt(1 - (u * u) / 2)];
  };
  const angleAt = (k) => (TURN / 4) * Math.min(1, Math.max(0, (k - 8) / 20));
  const tangent = (k) => polar(1, angleAt(k) + TURN / 4, 0);
  const point = (i, j, k) => {
    const [[u, v], straight] = [onDisc(i, j), 2 * (Math.min(0, k - 8) + Math.max(0, k - 28))];
    return polar(22 - radius * u, angleAt(k), radius * v).map((x, axis) => x + straight * tangent(k)[axis]);
  };
  const velocity = (i, j, k) => {
    const [u, v] = onDisc(i + 0.5, j + 0.5);
    return tangent(k + 0.5).map((x) => 2 * x * (1 - u * u - v * v));
  };
  const points = each(1, point);
  return [
    '# vtk DataFile Version 3.0\nPipe bend\nASCII\nDATASET STRUCTURED_GRID',
    `DIMENSIONS ${across + 1} ${across + 1} ${along + 1}\nPOINTS ${points.length} double`,
    ...points,
    `CELL_DATA ${across * across * along}\nVECTORS velocity double`,
    ...each(0, velocity),
    `POINT_DATA ${points.length}\nSCALARS pressure double\nLOOKUP_TABLE default`,
    ...each(1, (_i, _j, k) => [101325 + (along - k) / 4]),
    '',
  ].join('\n');
}
