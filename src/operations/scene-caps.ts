/** Where a plane passes through cells: a polygon for each. It is only drawn. */
import { type CellMesh, NO_CELL } from '../geometry/cells/cell-mesh';
import { type SceneFaces, type SectionPlane, STARTS_FACE } from './scene-volume-types';

export interface Cap {
  drawn: SceneFaces;
  /** For each polygon. */
  cells: Uint32Array;
  /** A value at each of the cap's points, from those at the mesh's points. */
  interpolate(valueAt: (point: number) => number): Float64Array;
}

type Mesh = Pick<CellMesh, 'positions' | 'faces' | 'owner' | 'neighbour'>;

/** How far each point lies on the side that stays. */
export function heightsAbove(positions: ArrayLike<number>, [a, b, c, d]: SectionPlane): Float64Array {
  const heights = new Float64Array(positions.length / 3);
  for (let i = 0; i < heights.length; i++)
    heights[i] = a * positions[3 * i] + b * positions[3 * i + 1] + c * positions[3 * i + 2] + d;
  return heights;
}

/** `edges` has the two points of each edge that is crossed, and `sides` pairs of these edges for each cell. */
function crossings(mesh: Mesh, heights: Float64Array): { edges: number[]; sides: Map<number, number[]> } {
  const { starts, corners } = mesh.faces;
  const edges: number[] = [];
  const edgeIds = new Map<number, number>();
  const sides = new Map<number, number[]>();
  const edgeId = (from: number, to: number): number => {
    const key = Math.min(from, to) * heights.length + Math.max(from, to);
    if (!edgeIds.has(key)) edgeIds.set(key, edges.push(from, to) / 2 - 1);
    return edgeIds.get(key) as number;
  };
  const add = (cell: number, id: number): void => {
    if (cell !== NO_CELL && !sides.get(cell)?.push(id)) sides.set(cell, [id]);
  };
  for (let face = 0; face < mesh.owner.length; face++) {
    for (let at = starts[face], from = corners[starts[face + 1] - 1]; at < starts[face + 1]; from = corners[at++]) {
      if (heights[from] > 0 === heights[corners[at]] > 0) continue;
      const id = edgeId(from, corners[at]);
      add(mesh.owner[face], id);
      add(mesh.neighbour[face], id);
    }
  }
  return { edges, sides };
}

/** Each polygon is a fan round the mean of its corners. */
export function capOf(mesh: Mesh, plane: SectionPlane): Cap {
  const heights = heightsAbove(mesh.positions, plane);
  const { edges, sides } = crossings(mesh, heights);
  const polygons = [...sides.values()];
  const firstCentre = edges.length / 2;

  function interpolate(valueAt: (point: number) => number): Float64Array {
    const values = new Float64Array(firstCentre + polygons.length);
    for (let id = 0; id < firstCentre; id++) {
      const from = edges[2 * id];
      const to = edges[2 * id + 1];
      values[id] = valueAt(from) + ((valueAt(to) - valueAt(from)) * heights[from]) / (heights[from] - heights[to]);
    }
    for (const [i, ends] of polygons.entries())
      for (const id of ends) values[firstCentre + i] += values[id] / ends.length;
    return values;
  }

  const positions = new Float32Array(3 * (firstCentre + polygons.length));
  for (let axis = 0; axis < 3; axis++) {
    const values = interpolate((point) => mesh.positions[3 * point + axis]);
    for (let i = 0; i < values.length; i++) positions[3 * i + axis] = values[i];
  }
  const outlines = new Uint8Array(polygons.reduce((sum, ends) => sum + ends.length / 2, 0)).fill(1);
  const triangles = new Uint32Array(3 * outlines.length);
  for (let i = 0, at = 0; i < polygons.length; i++) {
    outlines[at / 3] |= STARTS_FACE;
    for (let end = 0; end < polygons[i].length; end += 2) {
      triangles[at++] = polygons[i][end];
      triangles[at++] = polygons[i][end + 1];
      triangles[at++] = firstCentre + i;
    }
  }
  return { drawn: { positions, triangles, edges: outlines }, cells: Uint32Array.from(sides.keys()), interpolate };
}
