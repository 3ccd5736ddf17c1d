/**
 * How far a convex body reaches in the directions of a grid on the cube [−1, 1]³. That reach is a convex function of
 * the direction, so interpolation bounds it in between, and shows most half-spaces to hold the whole body.
 */
import type { HalfSpaces } from './half-spaces';
import { nextAxis, ROUNDOFF } from './orientation';

/** Along a side of the cube. A power of two, so that the directions are exact. */
const CELLS = 16;
const ROW = CELLS + 1;
/** For a body in the box, the plane is off by 16 roundoffs, its place on the grid by 8, and the interpolation by 48. */
const MARGIN = 256 * ROUNDOFF;

export class SupportGrid {
  /** By the side of the cube, then along each of its next two axes. */
  private readonly reaches = new Float64Array(6 * ROW * ROW);
  private readonly coefficients: Float64Array;

  /** `reachAlong` bounds the product of a direction with the body's points from above, in local coordinates. */
  constructor(spaces: HalfSpaces, reachAlong: (direction: Float64Array) => number) {
    this.coefficients = spaces.coefficients;
    const direction = new Float64Array(3);
    for (let side = 0, at = 0; side < 6; side++) {
      const axis = side >> 1;
      direction[axis] = side & 1 ? -1 : 1;
      for (let row = 0; row < ROW; row++) {
        direction[nextAxis(axis)] = (2 * row) / CELLS - 1;
        for (let column = 0; column < ROW; column++) {
          direction[nextAxis(nextAxis(axis))] = (2 * column) / CELLS - 1;
          this.reaches[at++] = reachAlong(direction);
        }
      }
    }
  }

  /** True is certain. */
  liesInside(plane: number): boolean {
    const { coefficients: c, reaches } = this;
    const axis = mainAxis(c, 4 * plane);
    const main = Math.abs(c[4 * plane + axis]);
    const u = (c[4 * plane + nextAxis(axis)] / main + 1) * (CELLS / 2);
    const v = (c[4 * plane + nextAxis(nextAxis(axis))] / main + 1) * (CELLS / 2);
    const row = Math.min(u | 0, CELLS - 1);
    const column = Math.min(v | 0, CELLS - 1);
    const at = ((2 * axis + (c[4 * plane + axis] < 0 ? 1 : 0)) * ROW + row) * ROW + column;
    const near = (column + 1 - v) * reaches[at] + (v - column) * reaches[at + 1];
    const far = (column + 1 - v) * reaches[at + ROW] + (v - column) * reaches[at + ROW + 1];
    return main * ((row + 1 - u) * near + (u - row) * far) + c[4 * plane + 3] < -MARGIN;
  }
}

/** The axis of the largest component of the vector that starts at `at`. */
export function mainAxis(values: Float64Array, at: number): number {
  const x = Math.abs(values[at]);
  const y = Math.abs(values[at + 1]);
  const z = Math.abs(values[at + 2]);
  return x > y && x > z ? 0 : y > z ? 1 : 2;
}
