/** Small generated meshes. */

export function meshOf(points, faces) {
  return {
    positions: Float64Array.from(points.flat()),
    triangles: Uint32Array.from(faces.flatMap((f) => f.slice(2).flatMap((v, i) => [f[0], f[i + 1], v]))),
  };
}

export function box(low, high) {
  const corners = [0, 1, 2, 3, 4, 5, 6, 7].map((i) => [0, 1, 2].map((axis) => ((i >> axis) & 1 ? high : low)[axis]));
  // biome-ignore format: one face a pair
  return meshOf(corners, [[0, 2, 3, 1], [4, 5, 7, 6], [0, 1, 5, 4], [2, 6, 7, 3], [0, 4, 6, 2], [1, 3, 7, 5]]);
}

/** Outward if d lies on the side from which a, b, c run counter-clockwise. */
export function tetrahedron(a, b, c, d) {
  // biome-ignore format: one face a triple
  return meshOf([a, b, c, d], [[0, 2, 1], [0, 1, 3], [0, 3, 2], [1, 2, 3]]);
}

/** A latitude-longitude sphere with 4 · rings · (rings − 1) triangles. */
export function sphere(centre, radius, rings) {
  const sectors = 2 * rings;
  const points = [[0, 0, 1]];
  for (let i = 1; i < rings; i++) {
    for (let j = 0; j < sectors; j++) {
      const [theta, phi] = [(Math.PI * i) / rings, (Math.PI * j) / rings];
      points.push([Math.sin(theta) * Math.cos(phi), Math.sin(theta) * Math.sin(phi), Math.cos(theta)]);
    }
  }
  points.push([0, 0, -1]);
  const at = (i, j) => (i === 0 ? 0 : i === rings ? points.length - 1 : 1 + (i - 1) * sectors + (j % sectors));
  const faces = [];
  for (let i = 0; i < rings; i++) {
    for (let j = 0; j < sectors; j++)
      faces.push([...new Set([at(i, j), at(i + 1, j), at(i + 1, j + 1), at(i, j + 1)])]);
  }
  return meshOf(
    points.map((p) => p.map((x, axis) => centre[axis] + radius * x)),
    faces,
  );
}

export function mapped({ positions, triangles }, move) {
  const moved = new Float64Array(positions.length);
  for (let i = 0; i < moved.length; i += 3) moved.set(move(positions[i], positions[i + 1], positions[i + 2]), i);
  return { positions: moved, triangles };
}

export const shifted = (mesh, [a, b, c]) => mapped(mesh, (x, y, z) => [x + a, y + b, z + c]);

export const scaled = (mesh, factor) => mapped(mesh, (x, y, z) => [x * factor, y * factor, z * factor]);

export const insideOut = ({ positions, triangles }) => ({ positions, triangles: triangles.slice().reverse() });

/** The meshes in one, as they are: nothing is welded or resolved. */
export function joined(...meshes) {
  let base = 0;
  const triangles = meshes.flatMap((mesh) => {
    const first = base;
    base += mesh.positions.length / 3;
    return Array.from(mesh.triangles, (v: number) => v + first);
  });
  return {
    positions: Float64Array.from(meshes.flatMap((mesh) => Array.from(mesh.positions))),
    triangles: Uint32Array.from(triangles),
  };
}
