/** Spheres, cylinders and boxes as inputs, written as in `sphere:0,0,0,1`. */
import type { Bounds, SurfaceMesh, Vec3 } from '../geometry/mesh/surface-mesh';
import { UsageError } from '../geometry/runtime/problems';
import { boxMesh } from '../geometry/shapes/box';
import { cylinderMesh } from '../geometry/shapes/cylinder';
import type { Shape, Tessellation } from '../geometry/shapes/shape';
import { sphereMesh } from '../geometry/shapes/sphere';
import { count, figure } from './figures';
import type { JobInput, ShapeReport } from './job';
import type { ReportRow, ShapeFigures } from './operation';
import { parseNumbers } from './options';
import { parsePlacement } from './placement';

export const SHAPE_FORMS: Record<Shape['kind'], { form: string; example: string }> = {
  sphere: { form: 'sphere:X,Y,Z,R[,TOLERANCE]', example: 'sphere:0,0,0,1' },
  cylinder: { form: 'cylinder:X0,Y0,Z0,X1,Y1,Z1,R[,TOLERANCE]', example: 'cylinder:0,0,0,0,0,2,1' },
  box: { form: 'box:X0,Y0,Z0,X1,Y1,Z1', example: 'box:0,0,0,1,1,1' },
};

const SHAPE_TEXT = /^\s*(sphere|cylinder|box):([^@]*)(.*)$/is;

/** Tolerances as shares of the radius. The least take about eight million triangles, and a quarter of a million. */
const DEFAULT_TOLERANCE = 1e-4;
const LEAST_TOLERANCE = { sphere: 5e-7, cylinder: 1e-9 };
/** A vertex of a round shape is rounded a few times, each time by this share of its distance from the origin. */
const ROUNDING = 8 * Number.EPSILON;
/** Within these sizes, no square of a ratio of lengths overflows. */
const LEAST_SIZE = 1e-300;
const MOST_SIZE = 1e300;
const MOST_ASPECT = 1e9;

type RoundShape = Exclude<Shape, { kind: 'box' }>;

function shapeFrom(kind: string, numbers: number[]): Shape | undefined {
  const point = (at: number): Vec3 => numbers.slice(at, at + 3) as Vec3;
  const { length } = numbers;
  if (kind === 'box' && length === 6) return { kind, bounds: numbers as Bounds };
  if (kind === 'sphere' && (length === 4 || length === 5))
    return { kind, center: point(0), radius: numbers[3], tolerance: numbers[4] };
  if (kind === 'cylinder' && (length === 7 || length === 8))
    return { kind, from: point(0), to: point(3), radius: numbers[6], tolerance: numbers[7] };
  return undefined;
}

function toleranceOf({ radius, tolerance }: RoundShape): number {
  return tolerance ?? DEFAULT_TOLERANCE * radius;
}

/** No point of the shape is further from the origin. */
function reachOf(shape: Shape): number {
  if (shape.kind === 'box') return Math.hypot(...shape.bounds);
  const centers = shape.kind === 'sphere' ? [shape.center] : [shape.from, shape.to];
  return Math.max(...centers.map((center) => Math.hypot(...center))) + shape.radius;
}

function roundFault(shape: RoundShape): string | undefined {
  const { kind, radius } = shape;
  const [reach, tolerance] = [reachOf(shape), toleranceOf(shape)];
  if (radius <= 0) return 'needs a radius above 0';
  if (radius < LEAST_SIZE || reach > MOST_SIZE) return `must be between ${LEAST_SIZE} and ${MOST_SIZE} in size`;
  const least = Number((LEAST_TOLERANCE[kind] * radius).toPrecision(2));
  if (tolerance < least) return `needs a tolerance of at least ${figure(least)}`;
  const tooFar = 'is too small for its distance from the origin: doubles cannot hold it to its tolerance';
  if (Math.min(tolerance, DEFAULT_TOLERANCE * radius) < 4 * ROUNDING * reach) return tooFar;
  if (shape.kind === 'sphere') return undefined;
  const length = Math.hypot(...shape.to.map((end, axis) => end - shape.from[axis]));
  if (length === 0) return 'needs two different ends';
  if (Math.max(length / radius, radius / length) > MOST_ASPECT)
    return `has a length and a radius that differ by a factor of more than ${figure(MOST_ASPECT)}`;
  return length < 64 * ROUNDING * reach ? tooFar : undefined;
}

function boxFault(bounds: Bounds): string | undefined {
  const axis = [0, 1, 2].find((a) => bounds[a] >= bounds[3 + a]);
  if (axis === undefined) return undefined;
  return `needs its low corner and then its high one, but ${'xyz'[axis]} runs from ${bounds[axis]} to ${bounds[3 + axis]}`;
}

/** Throws a UsageError that calls the shape `name`. Its numbers must be finite. */
export function checkShape(shape: Shape, name: string): void {
  const fault = shape.kind === 'box' ? boxFault(shape.bounds) : roundFault(shape);
  if (fault) throw new UsageError(`The shape "${name}" ${fault}.`);
}

export function looksLikeShape(text: string): boolean {
  return SHAPE_TEXT.test(text);
}

/**
 * The input for text such as "sphere:0,0,0,1@move=1,0,0", or undefined if it does not begin as a shape does. Throws a
 * UsageError if it begins so and is wrong.
 */
export function parseShapeInput(text: string): (JobInput & { shape: Shape }) | undefined {
  const [, word, list, placement] = SHAPE_TEXT.exec(text) ?? [];
  if (!word) return undefined;
  const kind = word.toLowerCase() as Shape['kind'];
  const name = `${kind}:${list.trim()}`;
  // Adding 0 turns −0 into 0.
  const shape = shapeFrom(kind, parseNumbers(list)?.map((x) => x + 0) ?? []);
  if (!shape) {
    const { form, example } = SHAPE_FORMS[kind];
    throw new UsageError(`The shape "${name}" is not understood. Its form is ${form}, as in ${example}.`);
  }
  checkShape(shape, name);
  parsePlacement(placement);
  return { name, placement, shape };
}

function tessellated(shape: Shape, rounding: number): Tessellation {
  if (shape.kind === 'box') return boxMesh(shape.bounds);
  const tolerance = toleranceOf(shape) - rounding;
  if (shape.kind === 'sphere') return sphereMesh(shape.center, shape.radius, tolerance);
  return cylinderMesh(shape.from, shape.to, shape.radius, tolerance);
}

/**
 * The mesh of a checked shape before its placement, and its figures after it. It is `clean` unless the placement's
 * rounding might make it touch itself.
 */
export function meshOfShape(shape: Shape, placement = ''): { mesh: SurfaceMesh; shape: ShapeFigures; clean: boolean } {
  let reach = reachOf(shape);
  let rounding = shape.kind === 'box' ? 0 : ROUNDING * reach;
  let { mesh, distance, volumeError, slack } = tessellated(shape, rounding);
  for (const { matrix, shift } of parsePlacement(placement)) {
    // A step either turns or scales along the axes, so the lengths of its rows are its stretches.
    const stretches = [0, 3, 6].map((row) => Math.hypot(...matrix.slice(row, row + 3)));
    const most = Math.max(...stretches);
    reach = most * reach + Math.hypot(...shift);
    rounding = most * rounding + ROUNDING * reach + Number.MIN_VALUE;
    distance *= most;
    slack *= Math.min(...stretches);
  }
  const figures = { triangles: mesh.triangles.length / 3, maxDistance: distance + rounding, volumeError };
  return { mesh, shape: figures, clean: rounding < slack };
}

export function shapeRow({ name, triangles, maxDistance, volumeError }: ShapeReport): ReportRow {
  const [distance, error] = [maxDistance, Math.abs(volumeError)].map((x) => figure(Number(x.toPrecision(2))));
  const errors = maxDistance === 0 ? 'exact' : `within ${distance} of the true surface, relative volume error ${error}`;
  return { label: 'Shape', value: `${name} in ${count(triangles)} triangles, ${errors}` };
}
