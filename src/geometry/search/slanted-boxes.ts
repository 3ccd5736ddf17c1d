/**
 * Boxes that lie along their triangles. The upright boxes of long slanted triangles, as on a pipe, all meet each other,
 * and these do not. They cost more to test, so each is made only when a search asks for it.
 */
import type { Vec3 } from '../mesh/surface-mesh';
import { cross, dot, lengthOf, normalOfTriangle, offset, unit } from '../mesh/vectors';
import { withRoom } from '../runtime/int-list';
import { type Forest, itemsBelow, type Triangles } from './box-tree';

/** A box is its centre, then for each of three axes a unit vector and the half width. The first axis is the long one. */
const AXES = 3;
const AXIS_SIZE = 4;
const BOX_SIZE = AXES + 3 * AXIS_SIZE;
/** The first box belongs to no node. */
const AIMED = 0;

/** The axes are orthonormal to within this, or the box is not used. */
const SKEW = 2 ** -46;
/**
 * Of the largest coordinate, on each side. The skew and some twenty roundings move a projection by under 2^-42 of it,
 * so boxes that are found apart truly are.
 */
const SLACK = 2 ** -38;
const LEAST_SLACK = 2 ** -900;
/** The cross product of more nearly parallel axes is mostly noise. */
const LEAST_CROSSING = 2 ** -30;

/**
 * Along a triangle's second longest edge, across it and along its normal. The longest is often the diagonal of a
 * rectangle, and a box along that would stick out through the faces round it.
 */
function axesAlong({ positions, triangles }: Triangles, t: number): Vec3[] | undefined {
  const edges = [0, 1, 2].map((k) => offset(positions, triangles[3 * t + k], triangles[3 * t + ((k + 1) % 3)]));
  const along = unit(edges.sort((a, b) => lengthOf(a) - lengthOf(b))[1]);
  const across = unit(cross(normalOfTriangle(positions, triangles, t), along));
  const axes = [along, across, cross(along, across)];
  const skews = [dot(along, along) - 1, dot(across, across) - 1, dot(along, across)];
  return skews.every((skew) => Math.abs(skew) <= SKEW) ? axes : undefined;
}

const UPRIGHT: Vec3[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

export class SlantedBoxes {
  /** For each node, the start of its box; 0 until it is made. */
  private readonly starts: Int32Array;
  private boxes: Float64Array = new Float64Array(64 * BOX_SIZE);
  private end = BOX_SIZE;

  constructor(
    private readonly mesh: Triangles,
    private readonly forest: Forest,
  ) {
    this.starts = new Int32Array(forest.links.length / 2);
  }

  /** True only if no triangle below one node comes within the margin of one below the other. */
  apart(first: number, second: number): boolean {
    return this.boxesApart(this.starts[first] || this.make(first), this.starts[second] || this.make(second));
  }

  /** Sets the upright box that `misses` tests against. Its corners may be the nearest doubles of exact ones. */
  aim(low: Vec3, high: Vec3): void {
    const slack = SLACK * Math.max(...low.map(Math.abs), ...high.map(Math.abs)) + LEAST_SLACK;
    UPRIGHT.forEach((axis, k) => {
      this.boxes[AIMED + k] = (low[k] + high[k]) / 2;
      this.boxes.set(axis, AIMED + AXES + k * AXIS_SIZE);
      this.boxes[AIMED + AXES + k * AXIS_SIZE + 3] = (high[k] - low[k]) / 2 + slack;
    });
  }

  /** True only if no triangle below the node meets that box. */
  misses(node: number): boolean {
    return this.boxesApart(this.starts[node] || this.make(node), AIMED);
  }

  private boxesApart(a: number, b: number): boolean {
    const { boxes } = this;
    for (let axis = AXES + 2 * AXIS_SIZE; axis >= AXES; axis -= AXIS_SIZE) {
      if (this.parts(a, b, boxes[a + axis], boxes[a + axis + 1], boxes[a + axis + 2])) return true;
      if (this.parts(a, b, boxes[b + axis], boxes[b + axis + 1], boxes[b + axis + 2])) return true;
    }
    const p = a + AXES;
    const q = b + AXES;
    const x = boxes[p + 1] * boxes[q + 2] - boxes[p + 2] * boxes[q + 1];
    const y = boxes[p + 2] * boxes[q] - boxes[p] * boxes[q + 2];
    const z = boxes[p] * boxes[q + 1] - boxes[p + 1] * boxes[q];
    return Math.abs(x) + Math.abs(y) + Math.abs(z) > LEAST_CROSSING && this.parts(a, b, x, y, z);
  }

  /** Whether the boxes have a gap between them along a direction of any length. */
  private parts(a: number, b: number, x: number, y: number, z: number): boolean {
    const { boxes } = this;
    let gap = Math.abs(
      x * (boxes[a] - boxes[b]) + y * (boxes[a + 1] - boxes[b + 1]) + z * (boxes[a + 2] - boxes[b + 2]),
    );
    for (let axis = AXES; axis < BOX_SIZE; axis += AXIS_SIZE) {
      const p = a + axis;
      const q = b + axis;
      gap -= boxes[p + 3] * Math.abs(x * boxes[p] + y * boxes[p + 1] + z * boxes[p + 2]);
      gap -= boxes[q + 3] * Math.abs(x * boxes[q] + y * boxes[q + 1] + z * boxes[q + 2]);
    }
    return gap > 0;
  }

  private make(node: number): number {
    const at = this.end;
    this.end += BOX_SIZE;
    this.starts[node] = at;
    this.boxes = withRoom(this.boxes, this.end);
    const items = itemsBelow(this.forest, node);
    const axes = axesAlong(this.mesh, items[items.length >> 1]) ?? UPRIGHT;
    const ranges = axes.map((axis) => this.rangeAlong(axis, items));
    const largest = Math.max(...ranges.flat().map(Math.abs));
    const slack = SLACK * largest + LEAST_SLACK + 2 * this.mesh.margin;
    ranges.forEach(([low, high], k) => {
      for (let i = 0; i < 3; i++) this.boxes[at + i] += (axes[k][i] * (low + high)) / 2;
      this.boxes.set([...axes[k], (high - low) / 2 + slack], at + AXES + k * AXIS_SIZE);
    });
    return at;
  }

  private rangeAlong([x, y, z]: Vec3, items: Int32Array): [low: number, high: number] {
    const { positions, triangles } = this.mesh;
    let low = Number.POSITIVE_INFINITY;
    let high = Number.NEGATIVE_INFINITY;
    for (let i = 0; i < items.length; i++) {
      for (let k = 0; k < 3; k++) {
        const at = 3 * triangles[3 * items[i] + k];
        const height = x * positions[at] + y * positions[at + 1] + z * positions[at + 2];
        if (height < low) low = height;
        if (height > high) high = height;
      }
    }
    return [low, high];
  }
}
