/** Where a section passes through the drawn cells of a grid: a polygon for each. */
import { IntList, withRoom } from '../../src/geometry/runtime/int-list';
import { firstNotBelow } from '../../src/geometry/runtime/sorted';
import { type Paint, type SceneFaces, type SectionPlane, STARTS_FACE } from '../../src/operations/scene-volume-types';
import type { CellField } from './cell-field';

/** Bit 0 is the step along one axis, and bit 1 that along the other. */
const RECTANGLE = [0b00, 0b01, 0b11, 0b10];

/** A rectangle that has been trimmed twice has six corners at most. */
const MOST_NUMBERS = 18;

/** The plane as a height along `w`, the axis that it faces most, over the grid's lines on the other two. */
class Slope {
  readonly u: number;
  readonly v: number;
  readonly w: number;

  constructor(
    private readonly planes: Float32Array[],
    private readonly plane: SectionPlane,
  ) {
    const sizes = plane.slice(0, 3).map(Math.abs);
    this.w = sizes.indexOf(Math.max(...sizes));
    this.u = (this.w + 1) % 3;
    this.v = (this.w + 2) % 3;
  }

  heightAt(i: number, j: number): number {
    const { planes, plane, u, v, w } = this;
    return -(plane[3] + plane[u] * planes[u][i] + plane[v] * planes[v][j]) / plane[w];
  }
}

function crossedCells({ layer, index, levels, counts }: CellField, slope: Slope): Iterable<number> {
  const { u, v, w } = slope;
  const cells = new IntList();
  const at = new Int32Array(3);
  for (at[u] = 0; at[u] < counts[u]; at[u]++) {
    for (at[v] = 0; at[v] < counts[v]; at[v]++) {
      let low = Infinity;
      let high = -Infinity;
      for (let steps = 0; steps < 4; steps++) {
        const height = slope.heightAt(at[u] + (steps & 1), at[v] + (steps >> 1));
        low = Math.min(low, height);
        high = Math.max(high, height);
      }
      const end = Math.min(counts[w], firstNotBelow(layer.planes[w], high));
      for (at[w] = Math.max(0, firstNotBelow(layer.planes[w], low) - 1); at[w] < end; at[w]++) {
        const cell = index.find(at[0], at[1], at[2]);
        if (levels[cell] > 0) cells.push(cell);
      }
    }
  }
  // A leaf of an octree may span many columns.
  return layer.layout.tree ? new Set(cells.view()) : cells.view();
}

/** Writes the part of a convex polygon where `side` · (its coordinate on the axis − `limit`) ≥ 0, and counts its corners. */
function trim(from: Float64Array, count: number, to: Float64Array, axis: number, limit: number, side: number): number {
  let end = 0;
  for (let i = 0; i < count; i++) {
    const next = (i + 1) % count;
    const here = side * (from[3 * i + axis] - limit);
    const there = side * (from[3 * next + axis] - limit);
    for (let k = 0; k < 3 && here >= 0; k++) to[end++] = from[3 * i + k];
    for (let k = 0; k < 3 && here * there < 0; k++)
      to[end++] = from[3 * i + k] + ((from[3 * next + k] - from[3 * i + k]) * here) / (here - there);
  }
  return end / 3;
}

export function gridCap(field: CellField, plane: SectionPlane): { faces: SceneFaces; paint: Paint } {
  const { planes } = field.layer;
  const slope = new Slope(planes, plane);
  const { u, v, w } = slope;
  const [triangles, edges, levels] = [new IntList(), new IntList(), new IntList()];
  const [polygon, spare] = [new Float64Array(MOST_NUMBERS), new Float64Array(MOST_NUMBERS)];
  const span = new Int32Array(4);
  let positions: Float64Array = new Float64Array(MOST_NUMBERS);
  let first = 0;
  for (const cell of crossedCells(field, slope)) {
    field.index.spanOf(cell, span);
    for (let corner = 0; corner < 4; corner++) {
      const i = span[u] + span[3] * (RECTANGLE[corner] & 1);
      const j = span[v] + span[3] * (RECTANGLE[corner] >> 1);
      polygon[3 * corner + u] = planes[u][i];
      polygon[3 * corner + v] = planes[v][j];
      polygon[3 * corner + w] = slope.heightAt(i, j);
    }
    const above = trim(polygon, 4, spare, w, planes[w][span[w]], 1);
    const count = trim(spare, above, polygon, w, planes[w][span[w] + span[3]], -1);
    if (count < 3) continue;
    positions = withRoom(positions, 3 * first + MOST_NUMBERS);
    positions.set(polygon, 3 * first);
    for (let i = 2; i < count; i++) {
      triangles.push(first);
      triangles.push(first + i - 1);
      triangles.push(first + i);
      edges.push((i === 2 ? STARTS_FACE | 1 : 0) | 2 | (i + 1 === count ? 4 : 0));
    }
    levels.push(field.levels[cell] - Number(field.isByMaterial));
    first += count;
  }
  const faces = {
    positions: new Float32Array(positions.subarray(0, 3 * first)),
    triangles: new Uint32Array(triangles.view()),
    edges: new Uint8Array(edges.view()),
  };
  return { faces, paint: { per: 'face', levels: new Uint16Array(levels.view()) } };
}
