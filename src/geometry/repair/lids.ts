/** Triangles over one outline, on its own vertices. They have all of its edges, so any choice closes the hole. */
import { clipEars, type View, viewAlong } from '../mesh/clip-ears';
import { distanceBetween } from '../mesh/measures';
import type { Vec3 } from '../mesh/surface-mesh';
import { dot, lengthOf, normalOf, normalOfLoop, plus, spreadOf, unit } from '../mesh/vectors';
import type { IntList } from '../runtime/int-list';
import { flipSlivers } from './flips';
import type { Outline } from './outlines';

/** Finding the best lid takes cubic time, so longer outlines are cut up first. */
const LONGEST_SEARCHED = 100;
/** The ends of a cut are chosen among this many vertices. */
const CUT_ENDS = 200;
/** Up to this height, as a share of its size, an outline counts as flat. */
const FLATNESS = 1e-5;
/** The weight of creases against area. */
const STIFFNESS = 0.5;

export interface Filling {
  positions: Float64Array;
  /** Whether the surface has this edge already. A lid that used it too would touch the surface there. */
  hasEdge(a: number, b: number): boolean;
  /** Receives the triangles. */
  lids: IntList;
}

export function viewOf(normal: Vec3): View {
  const sizes = normal.map(Math.abs);
  const axis = sizes.indexOf(Math.max(...sizes));
  return viewAlong(axis, normal[axis]);
}

/** False, with nothing added, if the loop crosses itself in that view. */
export function addFlatLid({ positions, lids }: Filling, loop: readonly number[], view: View): boolean {
  const triangles = new Uint32Array(3 * (loop.length - 2));
  if (!clipEars(positions, Uint32Array.from(loop), view, triangles)) return false;
  flipSlivers(positions, triangles, view);
  for (const vertex of triangles) lids.push(vertex);
  return true;
}

export function addLid(filling: Filling, whole: Outline): void {
  const { positions, lids } = filling;
  const parts = [whole];
  for (let outline = parts.pop(); outline; outline = parts.pop()) {
    const { vertices } = outline;
    if (vertices.length === 3) {
      lids.push3(vertices[0], vertices[1], vertices[2]);
      continue;
    }
    const normal = normalOfLoop(positions, vertices);
    const { height, reach } = spreadOf(positions, vertices, unit(normal));
    if (lengthOf(normal) > 0 && height <= FLATNESS * reach && addFlatLid(filling, vertices, viewOf(normal))) continue;
    if (vertices.length <= LONGEST_SEARCHED) new LidSearch(filling, outline).addBest();
    else parts.push(...halvesOf(outline, ...narrowestCut(positions, vertices)));
  }
}

function halvesOf({ vertices, beyond }: Outline, i: number, j: number): Outline[] {
  const none: Vec3 = [0, 0, 0];
  return [
    { vertices: vertices.slice(i, j + 1), beyond: [...beyond.slice(i, j), none] },
    {
      vertices: [...vertices.slice(j), ...vertices.slice(0, i + 1)],
      beyond: [...beyond.slice(j), ...beyond.slice(0, i), none],
    },
  ];
}

/** The chord that is shortest for the length of rim that it cuts off. One outside the hole cuts off a reversed part. */
function narrowestCut(p: Float64Array, loop: readonly number[]): [number, number] {
  const count = loop.length;
  const lengths = [0];
  const fans: Vec3[] = [[0, 0, 0]];
  for (let i = 0; i < count; i++) {
    lengths.push(lengths[i] + distanceBetween(p, loop[i], loop[(i + 1) % count]));
    fans.push(plus(fans[i], normalOf(p, loop[0], loop[i], loop[(i + 1) % count])));
  }
  const stride = Math.ceil(count / CUT_ENDS);
  let best: [number, number] = [0, count >> 1];
  let least = Infinity;
  for (let i = 0; i < count; i += stride) {
    for (let j = i + 2 * stride; j < count && j <= i + count - 2 * stride; j += stride) {
      const arc = lengths[j] - lengths[i];
      const share = distanceBetween(p, loop[i], loop[j]) / Math.min(arc, lengths[count] - arc);
      if (!(share < least)) continue;
      const part = plus(plus(fans[j], fans[i], -1), normalOf(p, loop[0], loop[j], loop[i]));
      const cost = dot(unit(part), unit(plus(fans[count], part, -1))) < -0.5 ? share + 1 : share;
      if (cost < least) [least, best] = [cost, [i, j]];
    }
  }
  return best;
}

/**
 * The lid with the least area and creases, by dynamic programming. Cell i · n + j stands for the best lid over the
 * vertices i to j, and holds its cost, the apex of its triangle on that chord and that triangle's unit normal.
 */
class LidSearch {
  private readonly count: number;
  private readonly costs: Float64Array;
  private readonly apexes: Int32Array;
  private readonly normals: Vec3[];
  /** For each chord, what a right-angled crease along it costs. */
  private readonly creases: Float64Array;

  constructor(
    private readonly filling: Filling,
    private readonly outline: Outline,
  ) {
    this.count = outline.vertices.length;
    this.costs = new Float64Array(this.count ** 2);
    this.apexes = new Int32Array(this.count ** 2);
    this.normals = Array(this.count ** 2);
    this.creases = new Float64Array(this.count ** 2);
  }

  addBest(): void {
    const { count, filling } = this;
    const { vertices, beyond } = this.outline;
    const p = filling.positions;
    const perimeter = vertices.reduce((sum, v, i) => sum + distanceBetween(p, v, vertices[(i + 1) % count]), 0);
    for (let span = 1; span < count; span++) {
      for (let i = 0, j = span; j < count; i++, j++) {
        const cell = i * count + j;
        this.creases[cell] = (STIFFNESS * distanceBetween(p, vertices[i], vertices[j]) * perimeter) / count;
        if (span === 1) this.normals[cell] = beyond[i];
        else this.solve(i, j, perimeter ** 2);
      }
    }
    this.add(0, count - 1);
  }

  /** `penalty` is more than any sound lid's area. */
  private solve(i: number, j: number, penalty: number): void {
    const { count, costs, filling } = this;
    const { vertices, beyond } = this.outline;
    const cell = i * count + j;
    const isLast = j - i === count - 1;
    let least = Infinity;
    for (let apex = i + 1; apex < j; apex++) {
      const left = i * count + apex;
      const right = apex * count + j;
      let cost = costs[left] + costs[right];
      if (cost >= least) continue;
      const doubled = normalOf(filling.positions, vertices[i], vertices[apex], vertices[j]);
      const normal = unit(doubled);
      cost +=
        (lengthOf(doubled) / 2 || penalty) +
        this.crease(left, normal, this.normals[left]) +
        this.crease(right, normal, this.normals[right]);
      if (isLast) cost += this.crease(cell, normal, beyond[j]);
      if (cost >= least) continue;
      least = cost;
      this.apexes[cell] = apex;
      this.normals[cell] = normal;
    }
    costs[cell] = least + (!isLast && filling.hasEdge(vertices[i], vertices[j]) ? penalty : 0);
  }

  private crease(cell: number, first: Vec3, second: Vec3): number {
    return this.creases[cell] * (1 - dot(first, second));
  }

  private add(i: number, j: number): void {
    if (j - i < 2) return;
    const { vertices } = this.outline;
    const apex = this.apexes[i * this.count + j];
    this.filling.lids.push3(vertices[i], vertices[apex], vertices[j]);
    this.add(i, apex);
    this.add(apex, j);
  }
}
