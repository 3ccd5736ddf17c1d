/** The section's plane in the model's coordinates, which outlast a scene's. */
import { Plane, Vector3 } from 'three';
import { type Bounds, mapAxes, type Vec3 } from '../src/geometry/mesh/surface-mesh';
import type { Frame } from '../src/operations/scene-types';
import { INSET } from './drawing/section-plane';

/** The plane `normal` · x = `offset`. */
export interface Section {
  /** 3 for a plane that faced the camera. */
  axis: number;
  normal: Vec3;
  offset: number;
  /** 1 if the side that the normal points to stays, −1 if the other does. */
  keep: number;
}

/** The places of the slider: `step` times the whole numbers from `first` to `last`. */
export interface Stops {
  step: number;
  first: number;
  last: number;
}

const LEAST_STOPS = 100;

function dot(a: number[], b: number[]): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/** The least and greatest offsets of the planes that meet a box of the scene. */
export function rangeOf(normal: Vec3, box: Bounds, { origin, unit }: Frame): [low: number, high: number] {
  const end = (high: boolean): number =>
    dot(normal, origin) +
    unit *
      dot(
        normal,
        mapAxes((axis) => box[normal[axis] > 0 === high ? 3 + axis : axis]),
      );
  return [end(false), end(true)];
}

/** A power of ten apart, so that they read well. */
export function stopsOf([low, high]: number[], unit: number): Stops {
  const span = Math.max(high - low || unit, 2 ** -40 * Math.max(-low, high));
  const step = Number(`1e${Math.floor(Math.log10(span / LEAST_STOPS))}`);
  return { step, first: Math.floor(low / step), last: Math.ceil(high / step) };
}

/** Without the last digits, which turn 3 · 0.1 into 0.30000000000000004. */
export function offsetAt(stop: number, { step }: Stops): number {
  return Number((stop * step).toPrecision(15));
}

export function middleOf(normal: Vec3, box: Bounds, frame: Frame): number {
  const [low, high] = rangeOf(normal, box, frame);
  const stops = stopsOf([low, high], frame.unit);
  return offsetAt(Math.round((low / 2 + high / 2) / stops.step), stops);
}

/** Through the middle of a box of the scene, with the side that faces the eye cut away. */
export function sectionAcross(axis: number, toEye: Vec3, box: Bounds, frame: Frame): Section {
  // Rounded, so that the equation on show is the true one.
  const normal = mapAxes((each) => (axis < 3 ? Number(each === axis) : Number(toEye[each].toFixed(2)) + 0));
  return { axis, normal, offset: middleOf(normal, box, frame), keep: dot(normal, toEye) > 0 ? -1 : 1 };
}

/** What stays is on its positive side. */
export function planeInScene({ normal, offset, keep }: Section, { origin, unit }: Frame): Plane {
  const plane = new Plane(new Vector3(...normal).multiplyScalar(keep), (keep * (dot(normal, origin) - offset)) / unit);
  plane.normalize().constant -= INSET;
  return plane;
}

/** Such as "y" or "0.44x − 0.71y + 0.55z". */
export function leftSideOf({ normal }: Section): string {
  const terms = normal.flatMap((factor, axis) =>
    factor === 0 ? [] : `${factor < 0 ? '−' : '+'} ${Math.abs(factor) === 1 ? '' : Math.abs(factor)}${'xyz'[axis]}`,
  );
  return terms.join(' ').replace(/^\+ /, '').replace(/^− /, '−');
}
