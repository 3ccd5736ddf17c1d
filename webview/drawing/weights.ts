import { Line3, Triangle, Vector3 } from 'three';
import { type Aim, pixelOf } from './sight';

/** How far from the pointer a corner or a side of the triangle under it catches a click. */
const CATCH_PIXELS = 5;
/** In a triangle that is small on the screen, a side catches only so much of the height over it. */
const CATCH_SHARE = 0.2;

/** Of a triangle's corners, for a point in it. On a side or a corner that catches it, the other weights are 0. */
export function weightsAt(corners: Vector3[], point: Vector3, aim: Aim): number[] {
  const [a, b, c] = corners;
  const weights = Triangle.getBarycoord(point, a, b, c, new Vector3())?.toArray() ?? [1, 1, 1];
  const flat = [...corners, point].map((each) => new Vector3(...pixelOf(each, aim).toArray(), 0));
  return weights.map((weight, k) => {
    const side = new Line3(flat[(k + 1) % 3], flat[(k + 2) % 3]);
    const gap = side.closestPointToPoint(flat[3], true, new Vector3()).distanceTo(flat[3]);
    return gap <= CATCH_PIXELS && weight < CATCH_SHARE ? 0 : Math.max(weight, 0);
  });
}
