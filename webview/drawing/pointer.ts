/** The mark on a place that is pointed out, such as a defect. */
import { BufferAttribute, Group, type Object3D } from 'three';
import { type Bounds, boundsOf } from '../../src/geometry/mesh/surface-mesh';
import { boundsInFrame, halfSize, positionsInFrame } from '../../src/operations/scene-frame';
import type { Frame } from '../../src/operations/scene-types';
import type { Subject } from './camera';
import { currentTheme, MARK_COLOUR } from './colours';
import { cornersOf, dots, lines, ORDER } from './marks';

/** How many times its own size is shown round a place. */
const SURROUNDINGS = 2.5;

/** In a scene about 2 across: the camera comes no closer than float32 can draw, and keeps its distance from a point. */
const LEAST_REACH = 1e-4;
const REACH_OF_POINT = 0.1;

/** The lines have a width in pixels and a dot on them, so the mark shows however small the place is. */
export function pointerMark(outline: Float64Array, frame: Frame): Object3D {
  const ends = positionsInFrame(outline, frame);
  const segments = Uint32Array.from({ length: ends.length / 3 }, (_, i) => i);
  const style = { colour: MARK_COLOUR, onTop: true, order: ORDER.marks + 2 };
  const { ink } = currentTheme();
  return new Group().add(
    lines(new BufferAttribute(ends, 3), segments, { ...style, colour: ink, width: 6 }),
    lines(new BufferAttribute(ends, 3), segments, { ...style, width: 4, order: style.order + 1 }),
    dots(new BufferAttribute(ends.slice(0, 3), 3), { ...style, rim: ink, width: 14, order: style.order + 2 }),
  );
}

export function surroundingsOf(outline: Float64Array, frame: Frame): Subject {
  const box = boundsInFrame(boundsOf(outline), frame) as Bounds;
  const size = halfSize(box);
  const reach = size > 0 ? Math.max(LEAST_REACH, size, Math.min(1, SURROUNDINGS * size)) : REACH_OF_POINT;
  const bounds = box.map((_, i) => (box[i % 3] + box[3 + (i % 3)]) / 2 + (i < 3 ? -reach : reach)) as Bounds;
  return { bounds, points: [cornersOf(bounds)] };
}
