/** Meshes of simple shapes. They are made on the calling thread, and can be passed to any function. */
import type { Bounds, SurfaceMesh, Vec3 } from '../geometry/mesh/surface-mesh';
import type { Box, Cylinder, Shape, Sphere } from '../geometry/shapes/shape';
import type { ShapeFigures } from '../operations/operation';
import { checkedValue } from '../operations/options';
import { checkShape, meshOfShape } from '../operations/shapes';

export interface ShapeMesh extends SurfaceMesh, Omit<ShapeFigures, 'triangles'> {
  /** What messages call it. */
  name: string;
}

/** Callers without types can pass anything. Adding 0 turns −0 into 0. */
function numbersOf(name: string, parts: string[], given: unknown): number[] {
  return (checkedValue(name, { kind: 'numbers', parts }, given) as number[]).map((x) => x + 0);
}

function pointOf(name: string, given: unknown): Vec3 {
  return numbersOf(name, ['X', 'Y', 'Z'], given) as Vec3;
}

function sizesOf({ radius, tolerance }: Partial<Sphere> = {}): Pick<Sphere, 'radius' | 'tolerance'> {
  const length = (name: string, given: unknown): number => checkedValue(name, { kind: 'number' }, given) as number;
  return {
    radius: length('radius', radius),
    tolerance: tolerance === undefined ? undefined : length('tolerance', tolerance),
  };
}

function shapeMesh(shape: Shape): ShapeMesh {
  checkShape(shape, shape.kind);
  const { mesh, shape: figures } = meshOfShape(shape);
  return { ...figures, ...mesh, name: shape.kind };
}

/** A mesh with the sphere's volume and bounding box. Throws a UsageError. */
export function sphere(given: Sphere): ShapeMesh {
  return shapeMesh({ kind: 'sphere', center: pointOf('center', given?.center), ...sizesOf(given) });
}

/** A prism with the cylinder's volume. Throws a UsageError. */
export function cylinder(given: Cylinder): ShapeMesh {
  const [from, to] = [pointOf('from', given?.from), pointOf('to', given?.to)];
  return shapeMesh({ kind: 'cylinder', from, to, ...sizesOf(given) });
}

/** Throws a UsageError. */
export function box(given: Box): ShapeMesh {
  const bounds = numbersOf('bounds', ['X0', 'Y0', 'Z0', 'X1', 'Y1', 'Z1'], given?.bounds) as Bounds;
  return shapeMesh({ kind: 'box', bounds });
}
