/** Where a section passes through the drawn cells of a grid: a polygon for each. */
import { firstNotBelow } from '../../src/operations/scene-cell-index';
import { type Paint, type SceneFaces, type SectionPlane, STARTS_FACE } from '../../src/operations/scene-volume-types';
import type { CellField } from './cell-field';

const RECTANGLE = [0b00, 0b01, 0b11, 0b10];

/** The part of a convex polygon where `side` · (its coordinate on the axis − `limit`) is not negative. */
function trimmed(polygon: number[][], axis: number, limit: number, side: number): number[][] {
  const heightOf = (corner: number[]): number => side * (corner[axis] - limit);
  if (polygon.every((corner) => heightOf(corner) >= 0)) return polygon;
  return polygon.flatMap((from, i) => {
    const to = polygon[(i + 1) % polygon.length];
    const [here, there] = [heightOf(from), heightOf(to)];
    const crossing = here * there < 0 ? [from.map((x, k) => x + ((to[k] - x) * here) / (here - there))] : [];
    return here >= 0 ? [from, ...crossing] : crossing;
  });
}

/** The plane is taken as a height, along the axis that it faces most, over the columns of the finest cells. */
export function gridCap(
  { layer, index, levels, counts, isByMaterial }: CellField,
  plane: SectionPlane,
): {
  faces: SceneFaces;
  paint: Paint;
} {
  const { planes } = layer;
  const sizes = plane.slice(0, 3).map(Math.abs);
  const w = sizes.indexOf(Math.max(...sizes));
  const [u, v] = [(w + 1) % 3, (w + 2) % 3];
  const heightAt = (i: number, j: number): number =>
    -(plane[3] + plane[u] * planes[u][i] + plane[v] * planes[v][j]) / plane[w];

  const cells = new Set<number>();
  const at = [0, 0, 0];
  for (at[u] = 0; at[u] < counts[u]; at[u]++) {
    for (at[v] = 0; at[v] < counts[v]; at[v]++) {
      const heights = RECTANGLE.map((steps) => heightAt(at[u] + (steps & 1), at[v] + (steps >> 1)));
      const end = Math.min(counts[w], firstNotBelow(planes[w], Math.max(...heights)));
      for (at[w] = Math.max(0, firstNotBelow(planes[w], Math.min(...heights)) - 1); at[w] < end; at[w]++) {
        const cell = index.find(at[0], at[1], at[2]);
        if (levels[cell] > 0) cells.add(cell);
      }
    }
  }

  const [positions, triangles, edges, painted]: number[][] = [[], [], [], []];
  const span = new Int32Array(4);
  for (const cell of cells) {
    index.spanOf(cell, span);
    const rectangle = RECTANGLE.map((steps) => {
      const [i, j] = [span[u] + span[3] * (steps & 1), span[v] + span[3] * (steps >> 1)];
      const corner = [0, 0, 0];
      [corner[u], corner[v], corner[w]] = [planes[u][i], planes[v][j], heightAt(i, j)];
      return corner;
    });
    const polygon = trimmed(trimmed(rectangle, w, planes[w][span[w]], 1), w, planes[w][span[w] + span[3]], -1);
    if (polygon.length < 3) continue;
    const first = positions.length / 3;
    for (const corner of polygon) positions.push(...corner);
    for (let i = 2; i < polygon.length; i++) {
      triangles.push(first, first + i - 1, first + i);
      edges.push((i === 2 ? STARTS_FACE | 1 : 0) | 2 | (i + 1 === polygon.length ? 4 : 0));
    }
    painted.push(levels[cell] - Number(isByMaterial));
  }
  return {
    faces: {
      positions: Float32Array.from(positions),
      triangles: Uint32Array.from(triangles),
      edges: Uint8Array.from(edges),
    },
    paint: { per: 'face', levels: Uint16Array.from(painted) },
  };
}
