/**
 * A ruler turns coordinates into whole ticks, which compare without branches. It never reverses an order, so boxes that
 * meet exactly still meet in ticks and nothing has to be widened. How it is chosen affects speed alone.
 */
import { boundsOf, extentOf, mapAxes, type Vec3 } from '../mesh/surface-mesh';
import type { Arena } from '../runtime/arena';

/** Three ticks add up without overflow. */
const MOST_TICKS = 2 ** 29;
const SAMPLED_TRIANGLES = 128;
/** An even ruler has about 32 ticks for a triangle this much smaller than the model. */
const FINEST_DETAIL = 2 ** -22;

export interface Ruler {
  low: Vec3;
  ticksPerUnit: number;
  /** Where sizes differ too much for even ticks, a tick is a rank among these sorted coordinates of each axis. */
  marks?: Float64Array[];
}

export function rulerFor(positions: Float64Array, triangles: Int32Array, items: Int32Array, arena: Arena): Ruler {
  const count = Math.min(items.length, SAMPLED_TRIANGLES);
  const sample = new Float64Array(9 * count);
  const sizes = new Float64Array(count);
  for (let i = 0; i < count; i++) {
    const t = items[Math.floor(((i + 0.5) * items.length) / count)];
    for (let k = 0; k < 9; k++) {
      sample[9 * i + k] = positions[3 * triangles[3 * t + ((k / 3) | 0)] + (k % 3)];
      sizes[i] = Math.max(sizes[i], Math.abs(sample[9 * i + k] - sample[9 * i + (k % 3)]));
    }
  }
  const bounds = boundsOf(sample) ?? [0, 0, 0, 0, 0, 0];
  const extent = extentOf(bounds);
  const ruler: Ruler = {
    low: mapAxes((axis) => bounds[axis] - 1.5 * extent),
    ticksPerUnit: Math.min(MOST_TICKS / (4 * extent), Number.MAX_VALUE),
  };
  const detail = sizes.sort()[count >> 3];
  if (detail > 0 && detail < FINEST_DETAIL * extent)
    ruler.marks = mapAxes((axis) => sortedAxis(positions, axis, arena));
  return ruler;
}

function sortedAxis(positions: Float64Array, axis: number, arena: Arena): Float64Array {
  const marks = arena.take(Float64Array, positions.length / 3);
  for (let v = 0; v < marks.length; v++) marks[v] = positions[3 * v + axis];
  return marks.sort();
}

export function tickOf({ low, ticksPerUnit, marks }: Ruler, axis: number, x: number): number {
  return marks ? rankOf(marks[axis], x) : evenTick((x - low[axis]) * ticksPerUnit);
}

function evenTick(ticks: number): number {
  return ticks > 0 ? (ticks < MOST_TICKS ? ticks | 0 : MOST_TICKS) : 0;
}

function rankOf(marks: Float64Array, x: number): number {
  let below = 0;
  for (let above = marks.length; below < above; ) {
    const middle = (below + above) >> 1;
    if (marks[middle] < x) below = middle + 1;
    else above = middle;
  }
  return below;
}

/** Three ticks for each vertex, in the arena. */
export function ticksOf(ruler: Ruler, positions: Float64Array, arena: Arena): Int32Array {
  const ticks = arena.take(Int32Array, positions.length);
  if (ruler.marks) {
    for (let i = 0; i < ticks.length; i++) ticks[i] = tickOf(ruler, i % 3, positions[i]);
    return ticks;
  }
  const { ticksPerUnit } = ruler;
  const [x, y, z] = ruler.low;
  for (let at = 0; at < ticks.length; at += 3) {
    ticks[at] = evenTick((positions[at] - x) * ticksPerUnit);
    ticks[at + 1] = evenTick((positions[at + 1] - y) * ticksPerUnit);
    ticks[at + 2] = evenTick((positions[at + 2] - z) * ticksPerUnit);
  }
  return ticks;
}

/** The ticks that cover a short distance. Between ranks there is no telling, and neighbours count as near. */
export function ticksAcross(ruler: Ruler, distance: number): number {
  return distance === 0 ? 0 : ruler.marks ? 1 : 1 + evenTick(distance * ruler.ticksPerUnit);
}
