/**
 * Winding numbers at many points of space. A ray from each would pass all the shells of a row or a nest. A walk from
 * each point to one nearby passes only what lies between them.
 */
import type { Constructions } from '../exact/constructions';
import type { ExactPoint } from '../exact/integers';
import { AxisRay, type Lean } from '../exact/ray';
import { mapAxes, type Vec3 } from '../mesh/surface-mesh';
import type { Arena } from '../runtime/arena';
import { sequence } from '../runtime/buckets';
import { type Forest, forEachInBox, treeOfVertices } from './box-tree';
import { SlantedBoxes } from './slanted-boxes';

/** Beyond this many tests for each point, upright boxes fit badly, as in a nest of turned shells. */
const CROWDED = 64;

/** The numbers below `count`, in an order that keeps near places together. It lies in the arena. */
export function tourOf(count: number, coordinate: (place: number, axis: number) => number, arena: Arena): Int32Array {
  const places = sequence(count, arena);
  if (count < 3) return places;
  const positions = arena.take(Float64Array, 3 * count);
  for (let i = 0; i < positions.length; i++) positions[i] = coordinate((i / 3) | 0, i % 3);
  return treeOfVertices(positions, places, arena).items;
}

function withCoordinateOf(point: ExactPoint, other: ExactPoint, axis: number): ExactPoint {
  return [...mapAxes((k) => (k === axis ? other[k] * point[3] : point[k] * other[3])), point[3] * other[3]];
}

/** It starts outside everything. The triangles must form closed surfaces, or the way taken would matter. */
export class WindingWalk {
  /** How many times a triangle was tested. */
  tests = 0;
  private moves = 0;
  private slanted: SlantedBoxes | undefined = undefined;
  private here: ExactPoint | undefined = undefined;
  /** The triangles that the last lean passed, each with its turns. */
  private leanedThrough: [triangle: number, turns: number][] = [];

  /** `pass` is told +1 for going through a triangle from its front to its back, and −1 for the other way. */
  constructor(
    private readonly constructions: Constructions,
    private readonly forest: Forest,
    private readonly pass: (triangle: number, turns: number) => void,
  ) {}

  /** Goes to just beside a point: an infinitely small step up or down an axis from it. */
  moveTo(point: ExactPoint, axis: number, lean: Lean): void {
    if (this.tests > CROWDED * this.moves++ + this.forest.items.length) {
      const { positions, triangles } = this.constructions;
      this.slanted ??= new SlantedBoxes({ positions, triangles, margin: 0 }, this.forest);
    }
    for (const [triangle, turns] of this.leanedThrough) this.pass(triangle, -turns);
    this.leanedThrough = [];
    const ray = new AxisRay(this.constructions, point, axis);
    if (this.here) this.walk(this.here, point);
    else this.enter(ray, axis);
    this.here = point;
    this.passAll(ray.start, ray.start, (triangle) => {
      const turns = ray.crossing(triangle, lean) - ray.crossing(triangle);
      if (turns !== 0) this.leanedThrough.push([triangle, turns]);
      return turns;
    });
  }

  private enter(ray: AxisRay, axis: number): void {
    const far = mapAxes((k) => (k === axis ? Number.POSITIVE_INFINITY : ray.start[k]));
    this.passAll(ray.start, far, (triangle) => ray.crossing(triangle));
  }

  /** Along each axis in turn. The rays from the two ends of a leg differ only in the triangles that meet the leg. */
  private walk(start: ExactPoint, end: ExactPoint): void {
    for (let axis = 0, from = start; axis < 3; axis++) {
      if (start[axis] * end[3] === end[axis] * start[3]) continue;
      const to = axis === 2 ? end : withCoordinateOf(from, end, axis);
      const before = new AxisRay(this.constructions, from, axis);
      const after = new AxisRay(this.constructions, to, axis);
      const [low, high] = before.start[axis] < after.start[axis] ? [before, after] : [after, before];
      this.passAll(low.start, high.start, (triangle) => after.crossing(triangle) - before.crossing(triangle));
      from = to;
    }
  }

  private passAll(low: Vec3, high: Vec3, turnsAt: (triangle: number) => number): void {
    const test = (triangle: number): void => {
      this.tests++;
      const turns = turnsAt(triangle);
      if (turns !== 0) this.pass(triangle, turns);
    };
    this.slanted?.aim(low, high);
    forEachInBox(this.forest, low, high, test, this.slanted);
  }
}
