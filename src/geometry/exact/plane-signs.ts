/** Signs that depend on the normals of planes alone. A plane is an id of the constructions, or ~id if it is reversed. */
import { type Ball, certainSign, clearBalls, component, crossProduct, dotProduct, highOf } from './ball';
import type { Constructions } from './constructions';
import { BIG_INTEGER, fallbacks } from './fallbacks';
import { cross, dot, signOf } from './integers';

export function idOfPlane(plane: number): number {
  return plane < 0 ? ~plane : plane;
}

/** `exact` gives the value that the ball holds, times a positive number. */
function settled(value: Ball, reversed: boolean, exact: () => bigint): number {
  let sign = certainSign(value);
  if (sign === 0) {
    fallbacks[BIG_INTEGER]++;
    sign = signOf(exact());
  }
  return reversed ? 0 - sign : sign;
}

/** An axis along which the plane is not seen edge-on; the best one, unless the normal is lost in rounding. */
export function viewAxis(constructions: Constructions, plane: number): number {
  clearBalls();
  const normal = constructions.normal(idOfPlane(plane));
  const sizes = [0, 1, 2].map((axis) => Math.abs(highOf(component(normal, axis))));
  const axis = sizes.indexOf(Math.max(...sizes));
  if (axis >= 0 && certainSign(component(normal, axis)) !== 0) return axis;
  return constructions.plane(idOfPlane(plane)).findIndex((value) => value !== 0n);
}

export function normalAlong(constructions: Constructions, plane: number, axis: number): number {
  clearBalls();
  const value = component(constructions.normal(idOfPlane(plane)), axis);
  return settled(value, plane < 0, () => constructions.plane(idOfPlane(plane))[axis]);
}

/** The sign of the dot product of two normals. */
export function normalsAgree(constructions: Constructions, first: number, second: number): number {
  const [p, q] = [idOfPlane(first), idOfPlane(second)];
  clearBalls();
  const value = dotProduct(constructions.normal(p), constructions.normal(q));
  return settled(value, first < 0 !== second < 0, () => dot(constructions.plane(p), constructions.plane(q)));
}

/** The sign of one component of the first normal × the second. */
export function normalsTurn(constructions: Constructions, first: number, second: number, axis: number): number {
  const [p, q] = [idOfPlane(first), idOfPlane(second)];
  if (p === q) return 0;
  clearBalls();
  const value = component(crossProduct(constructions.normal(p), constructions.normal(q)), axis);
  return settled(value, first < 0 !== second < 0, () => cross(constructions.plane(p), constructions.plane(q))[axis]);
}

export function areParallel(constructions: Constructions, first: number, second: number): boolean {
  return [0, 1, 2].every((axis) => normalsTurn(constructions, first, second, axis) === 0);
}
