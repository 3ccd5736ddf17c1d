/** The chosen cell: its outline, and what is in it. */
import { Box3, BufferAttribute, Group, type Object3D, Vector3 } from 'three';
import type { GridQuestions } from '../../src/operations/scene-grid-types';
import { classColour, currentTheme, MARK_COLOUR } from './colours';
import { layerObject } from './layer-objects';
import { BOX_EDGES, cornersOf, dots, lines, ORDER } from './marks';

export type CellContent = GridQuestions['pieces']['answer'];

/** The content is in the frame round the cell, where float32 can hold a small one's detail. */
function contentOf({ pieces, centroid }: CellContent, box: Box3): Object3D {
  const theme = currentTheme();
  const group = new Group();
  for (const [i, piece] of pieces.entries()) {
    if (piece.bounds) group.add(layerObject(piece, { colour: classColour(i), theme, edges: 'feature' }));
  }
  if (centroid) {
    const style = { colour: MARK_COLOUR, rim: theme.ink, width: 7, onTop: true, order: ORDER.marks };
    group.add(dots(new BufferAttribute(Float32Array.from(centroid), 3), style));
  }
  box.getCenter(group.position);
  group.scale.setScalar(Math.max(...box.getSize(new Vector3()).toArray()) / 2);
  return group;
}

/** `bounds` are the cell's in the scene. */
export function cellMarker(bounds: number[], content?: CellContent): Object3D {
  const outline = lines(new BufferAttribute(cornersOf(bounds), 3), BOX_EDGES, { colour: MARK_COLOUR, width: 2 });
  return content ? new Group().add(outline, contentOf(content, new Box3().setFromArray(bounds))) : outline;
}
