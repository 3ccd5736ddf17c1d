/** Planes Ax + By + Cz + D = 0 of the model, as they are drawn, moved and tilted. Changes come in round numbers. */
import { type Quaternion, Vector3 } from 'three';
import { type Bounds, mapAxes, type Vec3 } from '../src/geometry/mesh/surface-mesh';
import type { Frame, Scene } from '../src/operations/scene-types';
import { offsetAt, planeInScene, rangeOf, type Stops, stopsOf } from './section';

export type Coefficients = [a: number, b: number, c: number, d: number];

/** What the planes cut, in the scene. */
export interface PlaneSpace {
  frame: Frame;
  box: Bounds;
  /** Some of its points. */
  points: Vector3[];
}

/** A rectangle in a plane, a little larger than the model as seen along the normal. */
export interface Pane {
  normal: Vector3;
  centre: Vector3;
  corners: Vector3[];
}

const MOST_SAMPLES = 1000;

/** In a scene about 2 across. */
const MARGIN = 0.08;

/** A component of a tilted normal that is this near to 0, or to the largest one, is caught there. */
const CATCH = 0.035;

export function spaceOf({ frame, focus, layers }: Scene): PlaneSpace | undefined {
  const points = layers.flatMap((layer) => {
    const count = 'positions' in layer ? layer.positions.length / 3 : 0;
    const stride = Math.ceil(count / MOST_SAMPLES);
    return Array.from({ length: count && Math.floor(count / stride) }, (_, i) =>
      new Vector3().fromArray((layer as { positions: Float32Array }).positions, 3 * stride * i),
    );
  });
  return focus ? { frame, box: focus, points } : undefined;
}

function normalOf([a, b, c]: Coefficients): Vec3 {
  return [a, b, c];
}

/** Adding 0 turns −0 into 0. */
function planeAt(normal: Vec3, stop: number, stops: Stops): Coefficients {
  return [...normal, -offsetAt(stop, stops) + 0];
}

/** The values of −D that a handle goes through. */
export function stopsFor(plane: Coefficients, { box, frame }: PlaneSpace): Stops {
  const normal = normalOf(plane);
  return stopsOf(rangeOf(normal, box, frame), frame.unit * Math.hypot(...normal));
}

export function paneOf(plane: Coefficients, { frame, points }: PlaneSpace): Pane {
  const inScene = planeInScene({ axis: 3, normal: normalOf(plane), offset: -plane[3], keep: 1 }, frame);
  const { normal } = inScene;
  const sizes = normal.toArray().map(Math.abs);
  const across = new Vector3().setComponent((sizes.indexOf(Math.max(...sizes)) + 1) % 3, 1);
  const u = across.projectOnPlane(normal).normalize();
  const v = normal.clone().cross(u);
  const [us, vs] = [u, v].map((axis) => {
    const along = points.map((point) => point.dot(axis));
    return [along.reduce((a, b) => Math.min(a, b), 0) - MARGIN, along.reduce((a, b) => Math.max(a, b), 0) + MARGIN];
  });
  const centre = inScene.coplanarPoint(new Vector3());
  const corner = (i: number, j: number): Vector3 => centre.clone().addScaledVector(u, us[i]).addScaledVector(v, vs[j]);
  return { normal, centre, corners: [corner(1, 0), corner(1, 1), corner(0, 1), corner(0, 0)] };
}

/** By whole stops, and no further than the model reaches. */
export function stepped(plane: Coefficients, steps: number, space: PlaneSpace): Coefficients {
  const stops = stopsFor(plane, space);
  const stop = Math.round(-plane[3] / stops.step + steps);
  return planeAt(normalOf(plane), Math.max(stops.first, Math.min(stops.last, stop)), stops);
}

/** Along its normal, by a length in the scene. */
export function shifted(plane: Coefficients, length: number, space: PlaneSpace): Coefficients {
  const offset = length * space.frame.unit * Math.hypot(...normalOf(plane));
  return stepped(plane, offset / stopsFor(plane, space).step, space);
}

function roundedNormal(direction: Vector3): Vec3 {
  const largest = Math.max(...direction.toArray().map(Math.abs));
  return mapAxes((axis) => {
    const x = direction.getComponent(axis) / largest;
    return (Math.abs(x - Math.round(x)) < CATCH ? Math.round(x) : Number(x.toFixed(2))) + 0;
  });
}

/** About its pane's centre, so that the tip of its normal goes to the right and up for a lens that is turned by `view`. */
export function tilted(plane: Coefficients, [right, up]: number[], view: Quaternion, space: PlaneSpace): Coefficients {
  const { normal, centre } = paneOf(plane, space);
  const [x, y, z] = [0, 1, 2].map((axis) => new Vector3().setComponent(axis, 1).applyQuaternion(view));
  // The tip of a normal that points sideways can go only towards the eye or away.
  const sideways = (Math.abs(x.dot(normal)) < 0.999 ? x : z).projectOnPlane(normal).normalize();
  const upward = normal.clone().cross(sideways);
  const way = sideways.multiplyScalar(right).addScaledVector(upward, upward.dot(y) < 0 ? -up : up);
  const angle = way.length();
  const turned = roundedNormal(normal.multiplyScalar(Math.cos(angle)).add(way.setLength(Math.sin(angle))));
  const { origin, unit } = space.frame;
  const offset = turned.reduce((sum, n, axis) => sum + n * (origin[axis] + unit * centre.getComponent(axis)), 0);
  return stepped([...turned, -offset], 0, space);
}

/** Across x, y and z in turn: through the middle, then through the quarters and so on, where there is none yet. */
export function freePlane(taken: Coefficients[], space: PlaneSpace | undefined): Coefficients {
  const candidate = (n: number): Coefficients => {
    const normal = mapAxes((axis) => Number(axis === n % 3));
    const round = Math.floor(n / 3) + 1;
    if (!space) return [...normal, 1 - round];
    const halvings = 2 ** Math.floor(Math.log2(round));
    const share = (round - halvings + 0.5) / halvings;
    const [low, high] = rangeOf(normal, space.box, space.frame);
    return stepped([...normal, -((1 - share) * low + share * high)], 0, space);
  };
  const isFree = (plane: Coefficients): boolean => !taken.some((other) => other.every((x, i) => x === plane[i]));
  // The axis goes by the count too, or the place that a plane was dragged from would be the next one.
  const candidates = Array.from({ length: taken.length + 1 }, (_, round) => candidate(3 * round + (taken.length % 3)));
  return candidates.find(isFree) ?? candidates[0];
}
