/** The mark on a place that is pointed out, such as a defect. */
import { BufferAttribute, Group, type Object3D, OrthographicCamera, Vector2, Vector3 } from 'three';
import { type Bounds, boundsOf, mapAxes } from '../../src/geometry/mesh/surface-mesh';
import { boundsInFrame, halfSize, positionsInFrame } from '../../src/operations/scene-frame';
import type { Frame } from '../../src/operations/scene-types';
import type { Subject } from './camera';
import { currentTheme, MARK_COLOUR } from './colours';
import { dots, looseLines, ORDER } from './marks';
import { Sight, type Target } from './sight';

/** How many times its own size is shown round a place. */
const SURROUNDINGS = 2.5;

/** In a scene about 2 across: the camera comes no closer than float32 can draw, and keeps its distance from a point. */
const LEAST_REACH = 1e-4;
const REACH_OF_POINT = 0.1;

/** Towards the corners and the faces of a cube. */
const ROUND_ABOUT = Array.from(
  { length: 27 },
  (_, i) => new Vector3(...mapAxes((axis) => (Math.floor(i / 3 ** axis) % 3) - 1)),
)
  .filter((direction) => direction.manhattanLength() % 2 === 1)
  .map((direction) => direction.normalize());

/** The lines have a width in pixels and a dot on them, so the mark shows however small the place is. */
export function pointerMark(outline: Float64Array, frame: Frame): Object3D {
  const ends = positionsInFrame(outline, frame);
  const style = { colour: MARK_COLOUR, onTop: true, order: ORDER.marks + 2 };
  const { ink } = currentTheme();
  return new Group().add(
    looseLines(ends, { ...style, colour: ink, width: 6 }),
    looseLines(ends, { ...style, width: 4, order: style.order + 1 }),
    dots(new BufferAttribute(ends.slice(0, 3), 3), { ...style, rim: ink, width: 14, order: style.order + 2 }),
  );
}

/** A ball round the place. One that is as large as the model needs no surroundings. */
export function surroundingsOf(outline: Float64Array, frame: Frame): Subject {
  const ends = positionsInFrame(outline, frame);
  const box = boundsInFrame(boundsOf(outline), frame) as Bounds;
  const size = halfSize(box);
  const reach = size > 0 ? Math.max(LEAST_REACH, size, Math.min(0.8, SURROUNDINGS * size)) : REACH_OF_POINT;
  const centre = mapAxes((axis) => (box[axis] + box[3 + axis]) / 2);
  const bounds = box.map((_, i) => centre[i % 3] + (i < 3 ? -reach : reach)) as Bounds;
  const ball = ROUND_ABOUT.flatMap((direction) => direction.toArray().map((x, axis) => centre[axis] + reach * x));
  return { bounds, points: [ends, Float32Array.from(ball)] };
}

/** Added to a direction, so that faces along the axes are not seen edge on. */
const ASKEW = new Vector3(0.25, -0.35, 0.3);

/** The width of the look along a line of sight, in the scene and in pixels. */
const PEEPHOLE = { half: 0.01, size: new Vector2(1000, 1000) };

function isClear(targets: Target[], point: Vector3, direction: Vector3): boolean {
  const { half, size } = PEEPHOLE;
  const lens = new OrthographicCamera(-half, half, half, -half, 0, 20);
  lens.position.copy(point).addScaledVector(direction, 10);
  lens.lookAt(point);
  lens.updateMatrixWorld();
  return new Sight(targets, { lens, size, pixel: size.clone().divideScalar(2) }).sees(point);
}

/** A side from which nothing hides the place, and face on to it if it has a face. Undefined if it is buried. */
export function clearSideOf(
  outline: Float64Array,
  frame: Frame,
  targets: Target[],
  current: Vector3,
): Vector3 | undefined {
  const ends = positionsInFrame(outline, frame);
  const points = Array.from({ length: ends.length / 3 }, (_, i) => new Vector3().fromArray(ends, 3 * i));
  const longest = (vectors: Vector3[]): Vector3 => vectors.reduce((a, b) => (b.lengthSq() > a.lengthSq() ? b : a));
  const spokes = points.map((point) => point.clone().sub(points[0]));
  const along = longest(spokes).clone().normalize();
  const normal = longest(spokes.map((spoke) => spoke.clone().cross(along))).normalize();
  const centre = points.reduce((sum, point) => sum.addScaledVector(point, 1 / points.length), new Vector3());
  // The scene lies round the origin, so the side away from that is likely to be the outside.
  const outwardFirst = (a: Vector3, b: Vector3): number => b.dot(centre) - a.dot(centre);
  const askew = (direction: Vector3): Vector3 => direction.clone().add(ASKEW).normalize();
  const facing = normal.lengthSq() > 0 ? [normal.clone(), normal.negate()].sort(outwardFirst).map(askew) : [];
  const others = ROUND_ABOUT.map(askew);
  const onOutline = points[0].clone().lerp(points[1] ?? points[0], 0.5);
  return (
    facing.find((direction) => isClear(targets, centre, direction)) ??
    [...facing, current, ...others.sort(outwardFirst)]
      .filter((direction) => Math.abs(direction.dot(along)) < 0.9)
      .find((direction) => isClear(targets, onOutline, direction))
  );
}
