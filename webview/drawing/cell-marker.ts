/** The chosen cell: its outline, and what is in it. */
import { Box3, BufferAttribute, Group, type Object3D, Sphere, Vector3 } from 'three';
import type { GridQuestions } from '../../src/operations/scene-grid-types';
import { classColour, currentTheme, MARK_COLOUR } from './colours';
import type { CloseUp } from './foreground';
import { layerObject } from './layer-objects';
import { BOX_EDGES, cornersOf, dots, lines, ORDER } from './marks';

/** Content that is smaller than this share of its cell is magnified, as far as the outline can still be placed. */
const SMALL = 0.2;
const MOST_MAGNIFIED = 1e5;

export type CellContent = GridQuestions['pieces']['answer'];

function contentOf({ pieces, centroid, frame }: CellContent, box: Box3): Object3D {
  const theme = currentTheme();
  const group = new Group();
  for (const [i, piece] of pieces.entries()) {
    if (piece.bounds) group.add(layerObject(piece, { colour: classColour(i), theme, edges: 'feature' }));
  }
  if (centroid) {
    const style = { colour: MARK_COLOUR, rim: theme.ink, width: 7, onTop: true, order: ORDER.marks };
    group.add(dots(new BufferAttribute(Float32Array.from(centroid), 3), style));
  }
  const unit = Math.max(...box.getSize(new Vector3()).toArray()) / 2;
  box.getCenter(group.position).addScaledVector(new Vector3(...frame.origin), unit);
  group.scale.setScalar(unit * frame.unit);
  return group;
}

/** `bounds` are the cell's in the scene. */
export function cellMarker(bounds: number[], content?: CellContent): CloseUp {
  const outline = lines(new BufferAttribute(cornersOf(bounds), 3), BOX_EDGES, { colour: MARK_COLOUR, width: 2 });
  const box = new Box3().setFromArray(bounds);
  const ball = box.getBoundingSphere(new Sphere());
  if (!content) return { object: outline, ball, caption: '' };
  const inner = contentOf(content, box);
  const object = new Group().add(outline, inner);
  if (content.frame.unit >= SMALL) return { object, ball, caption: '' };
  const times = Number(Math.min(MOST_MAGNIFIED, 0.7 / content.frame.unit).toPrecision(1));
  return {
    object,
    ball: new Sphere(inner.position, ball.radius / times),
    caption: `× ${times.toLocaleString('en-US')}`,
  };
}
