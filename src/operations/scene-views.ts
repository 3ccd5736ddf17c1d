/** Answers the page's requests for views of a scene's cell meshes. */
import { NO_CELL } from '../geometry/cells/cell-mesh';
import { drawnFaces, facesWhere } from './scene-faces';
import { type Levels, levelsOf } from './scene-levels';
import { cellsLeftBy } from './scene-planes';
import {
  type FaceIds,
  type Interior,
  NO_LEVEL,
  type Paint,
  type ViewRequest,
  type VolumeView,
} from './scene-volume-types';

function layerView(
  { cells, spans, outside }: Interior,
  levels: Uint16Array | null,
  { colouring: { kind, only }, slice, repaint }: ViewRequest,
): VolumeView['layers'][number] {
  const { owner, neighbour } = cells;
  const shown = cellsLeftBy(slice, spans);
  const alone = only === undefined ? null : levels;
  if (alone && kind === 'cellGroups') {
    for (let cell = 0; cell < shown.length; cell++) if (alone[cell] === NO_LEVEL) shown[cell] = 0;
  }

  // A group of faces may lie between cells, as a baffle does.
  const isBared =
    alone && kind === 'faceGroups'
      ? (face: number) => alone[face] !== NO_LEVEL && shown[owner[face]] + shown[neighbour[face]] > 0
      : (face: number) => shown[owner[face]] !== shown[neighbour[face]];

  function cellSeenAt(face: number): number {
    return shown[owner[face]] || neighbour[face] === NO_CELL ? owner[face] : neighbour[face];
  }

  function paintOf({ faces, points }: FaceIds): Paint {
    if (!levels) return null;
    const ids = kind === 'pointFields' ? points : kind === 'faceGroups' ? faces : faces.map(cellSeenAt);
    const chosen = new Uint16Array(ids.length);
    for (let i = 0; i < ids.length; i++) chosen[i] = levels[ids[i]];
    return { per: kind === 'pointFields' ? 'point' : 'face', levels: chosen };
  }

  const bared = facesWhere(cells, (face) => neighbour[face] !== NO_CELL && isBared(face));
  const { drawn, ids } = drawnFaces(cells, bared);
  return { bared: drawn, baredPaint: paintOf(ids), outsidePaint: repaint ? paintOf(outside) : undefined };
}

/** The levels of the last colouring are kept, since a cut is moved far more often than a field is chosen. */
export function viewMaker(interiors: Interior[]): (request: ViewRequest) => VolumeView {
  const meshes = interiors.map((interior) => interior.cells);
  let last: (Levels & { key: string }) | undefined;
  return (request) => {
    const key = JSON.stringify(request.colouring);
    if (last?.key !== key) last = { ...levelsOf(meshes, request.colouring), key };
    const { legend, ofMeshes } = last;
    return { ...request, legend, layers: interiors.map((interior, i) => layerView(interior, ofMeshes[i], request)) };
  };
}
