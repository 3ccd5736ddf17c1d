/** Reads what is sent to be drawn. */
export const pointAt = (positions, vertex) => [...positions.subarray(3 * vertex, 3 * vertex + 3)];

export function areaOfFaces({ positions: p, triangles }) {
  let area = 0;
  for (let triangle = 0; 3 * triangle < triangles.length; triangle++) {
    const [a, b, c] = pointAt(triangles, triangle).map((vertex) => pointAt(p, vertex));
    const cross = (u, v) => (b[u] - a[u]) * (c[v] - a[v]) - (b[v] - a[v]) * (c[u] - a[u]);
    area += Math.hypot(cross(0, 1), cross(1, 2), cross(2, 0)) / 2;
  }
  return area;
}
