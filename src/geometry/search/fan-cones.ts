/**
 * Cones round the triangles of a fan. All boxes of a fan meet at its apex, but two triangles with a common corner meet
 * elsewhere only if they share a direction from it. Each cone is made only when a search asks for it.
 */
import { UNDERFLOW } from '../exact/orientation';
import { type Vec3, vertexAt } from '../mesh/surface-mesh';
import { lengthOf, offset, plus, unit } from '../mesh/vectors';
import { type Forest, itemsBelow, type Triangles } from './box-tree';

/** The unit vectors within `radius` of `axis`. */
interface Cone {
  apex: number;
  axis: Vec3;
  radius: number;
}

/** A narrower cone is convex, so it holds a triangle if it holds its two edges. */
const WIDEST = 1;
/** Far above the few roundings in a unit vector. */
const SLACK = 2 ** -40;
/** Rounding an edge's ends turns it by less than this, times its distance from the origin over its length. */
const BLUR = 2 ** -49;

export class FanCones {
  private readonly cones: (Cone | null)[] = [null];
  /** For each node, 1 + its index among the cones; 0 until it is asked for. */
  private readonly slots: Int32Array;

  constructor(
    private readonly mesh: Triangles,
    private readonly forest: Forest,
  ) {
    this.slots = new Int32Array(forest.links.length / 2);
  }

  /** True only if all triangles below the nodes have one corner in common, and those of the two meet nowhere else. */
  apart(first: number, second: number): boolean {
    const a = this.coneOf(first);
    const b = a && this.coneOf(second);
    if (!a || !b || a.apex !== b.apex) return false;
    return lengthOf(plus(a.axis, b.axis, -1)) > a.radius + b.radius + SLACK;
  }

  private coneOf(node: number): Cone | null {
    if (this.slots[node] === 0) {
      const cone = this.narrowestCone(itemsBelow(this.forest, node));
      this.slots[node] = cone ? this.cones.push(cone) : 1;
    }
    return this.cones[this.slots[node] - 1];
  }

  private narrowestCone(items: Int32Array): Cone | null {
    const { triangles } = this.mesh;
    let narrowest: Cone | null = null;
    for (let k = 0; k < 3; k++) {
      const apex = triangles[3 * items[0] + k];
      if (
        !items.every((t) => triangles[3 * t] === apex || triangles[3 * t + 1] === apex || triangles[3 * t + 2] === apex)
      )
        continue;
      const cone = this.coneAt(apex, items);
      if (cone.radius < (narrowest?.radius ?? WIDEST)) narrowest = cone;
    }
    return narrowest;
  }

  private coneAt(apex: number, items: Int32Array): Cone {
    const { positions, triangles, rational } = this.mesh;
    const directions: Vec3[] = [];
    let blur = 0;
    for (const t of items) {
      for (let h = 3 * t; h < 3 * t + 3; h++) {
        if (triangles[h] === apex) continue;
        const edge = offset(positions, apex, triangles[h]);
        directions.push(unit(edge));
        if (rational) blur = Math.max(blur, (BLUR * lengthOf(vertexAt(positions, apex)) + UNDERFLOW) / lengthOf(edge));
      }
    }
    const axis = unit(directions.reduce((sum, direction) => plus(sum, direction)));
    // Overflow or underflow leaves a vector that is not of length 1, and so no cone.
    const sound = [axis, ...directions].every((direction) => Math.abs(lengthOf(direction) - 1) < SLACK / 64);
    const radius = directions.reduce((most, direction) => Math.max(most, lengthOf(plus(direction, axis, -1))), 0);
    return { apex, axis, radius: sound ? radius + blur : WIDEST };
  }
}
