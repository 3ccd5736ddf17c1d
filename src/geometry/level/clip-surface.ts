/** The part of a surface under a level, in doubles. */
import { nextInTriangle } from '../mesh/edge-rings';
import type { SurfaceMesh } from '../mesh/surface-mesh';
import { IntList } from '../runtime/int-list';

export interface ClippedSurface {
  /** It has only the vertices that it uses. */
  mesh: SurfaceMesh;
  /** Two vertex ids for each piece of the cut. They run against the triangles, and so as the edges of a cap would. */
  cut: Uint32Array;
}

/** `heights` has one for each vertex. A triangle that lies in the level is left out. */
export function clipSurface(
  { positions, triangles }: SurfaceMesh,
  heights: Float64Array,
  level: number,
): ClippedSurface {
  const kept = new Int32Array(heights.length).fill(-1);
  const crossings = new Map<number, number>();
  const coordinates: number[] = [];
  const newVertex = (from: number, to: number, share: number): number => {
    for (let axis = 0; axis < 3; axis++)
      coordinates.push(positions[3 * from + axis] + share * (positions[3 * to + axis] - positions[3 * from + axis]));
    return coordinates.length / 3 - 1;
  };
  const keep = (vertex: number): number => {
    if (kept[vertex] < 0) kept[vertex] = newVertex(vertex, vertex, 0);
    return kept[vertex];
  };
  const cross = (under: number, over: number): number => {
    if (heights[over] === level) return keep(over);
    const edge = under * heights.length + over;
    const vertex =
      crossings.get(edge) ?? newVertex(under, over, (level - heights[under]) / (heights[over] - heights[under]));
    crossings.set(edge, vertex);
    return vertex;
  };

  const corners = new IntList();
  const cut = new IntList();
  const loop = new IntList();
  for (let first = 0; first < triangles.length; first += 3) {
    let entry = -1;
    let exit = -1;
    loop.length = 0;
    for (let h = first; h < first + 3; h++) {
      const from = triangles[h];
      const to = triangles[nextInTriangle(h)];
      if (heights[from] < level) loop.push(keep(from));
      if (heights[from] < level === heights[to] < level) continue;
      if (heights[from] < level) exit = cross(from, to);
      else entry = cross(to, from);
      if (entry !== exit) loop.push(heights[from] < level ? exit : entry);
    }
    for (let i = 2; i < loop.length; i++) corners.push3(loop.items[0], loop.items[i - 1], loop.items[i]);
    if (entry !== exit) cut.push2(entry, exit);
  }
  const mesh = { positions: Float64Array.from(coordinates), triangles: new Uint32Array(corners.view()) };
  return { mesh, cut: new Uint32Array(cut.view()) };
}
