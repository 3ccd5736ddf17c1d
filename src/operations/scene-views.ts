/** Answers the page's requests for views of a scene's cell meshes. */
import { NO_CELL } from '../geometry/cells/cell-mesh';
import { cellMiddles } from '../geometry/cells/cell-middles';
import { facesApart } from './scene-apart';
import { type Cap, capOf } from './scene-caps';
import type { Sheet } from './scene-exact-types';
import { drawnFaces, facesWhere, spansOfCells } from './scene-faces';
import { type Levels, levelsOf } from './scene-levels';
import { cellsLeftBy } from './scene-planes';
import {
  type Colouring,
  type Interior,
  type LayerView,
  NO_LEVEL,
  type Paint,
  type ViewRequest,
  type VolumeView,
} from './scene-volume-types';

/** What the drawn faces and points of a sheet are in the mesh. Those of a cap are none of its own. */
export interface SheetIds {
  cells: Uint32Array;
  faces?: Uint32Array;
  points?: Uint32Array;
}

type Sheets = Partial<Record<Sheet['name'], SheetIds>>;

function paintOf(levels: Uint16Array | null, kind: Colouring['kind'], sheet: SheetIds): Paint {
  if (!levels) return null;
  const ids = kind === 'pointFields' ? sheet.points : kind === 'faceGroups' ? sheet.faces : sheet.cells;
  const chosen = new Uint16Array((ids ?? sheet.cells).length).fill(NO_LEVEL);
  if (ids) for (let i = 0; i < ids.length; i++) chosen[i] = levels[ids[i]];
  return { per: kind === 'pointFields' ? 'point' : 'face', levels: chosen };
}

function paintOfCap(levels: Uint16Array | null, kind: Colouring['kind'], cap: Cap): Paint {
  if (!levels || kind !== 'pointFields') return paintOf(levels, kind, cap);
  const values = cap.interpolate((point) => (levels[point] === NO_LEVEL ? Number.NaN : levels[point]));
  return { per: 'point', levels: Uint16Array.from(values, (x) => (Number.isNaN(x) ? NO_LEVEL : Math.round(x))) };
}

function layerView(
  { cells, spans, outside }: Interior,
  levels: Uint16Array | null,
  { colouring: { kind, only }, slice, section, repaint }: ViewRequest,
  apart?: SheetIds,
): { view: LayerView; sheets: Sheets } {
  const { owner, neighbour } = cells;
  const shown = cellsLeftBy(slice, spans);
  const alone = only === undefined ? null : levels;
  if (alone && kind !== 'faceGroups') {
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

  const faces = facesWhere(cells, (face) => !apart && neighbour[face] !== NO_CELL && isBared(face));
  const { drawn, ids } = drawnFaces(cells, faces);
  const cap = section && capOf(cells, section);
  const sheets = {
    outside: apart ?? { ...outside, cells: outside.faces.map(cellSeenAt) },
    bared: { ...ids, cells: faces.map(cellSeenAt) },
    cap: cap && { cells: cap.cells },
  };
  const view = {
    bared: drawn,
    baredPaint: paintOf(levels, kind, sheets.bared),
    outsidePaint: repaint ? paintOf(levels, kind, sheets.outside) : undefined,
    cap: cap && { faces: cap.drawn, paint: paintOfCap(levels, kind, cap), cells: cap.cells.slice() },
  };
  return { view, sheets };
}

export class Views {
  /** Those of the last colouring are kept, since a cut is moved far more often than a field is chosen. */
  private levels?: Levels & { key: string };
  private last?: { ticket: number; sheets: Sheets[] };
  /** Of the faces that were last sent for an exploded view. */
  private apart?: SheetIds;

  constructor(readonly interiors: Interior[]) {}

  viewOf(request: ViewRequest): VolumeView {
    const { interiors } = this;
    const key = JSON.stringify(request.colouring);
    const meshes = interiors.map((interior) => interior.cells);
    if (this.levels?.key !== key) this.levels = { ...levelsOf(meshes, request.colouring), key };
    const { ofMeshes } = this.levels;
    const legend = { ...this.levels.legend };
    if (legend.kind === 'scale' && interiors.some((each) => each.gapsAreUncovered)) legend.gapsAreUncovered = true;
    const apart = request.lacksApart ? this.takeApart(interiors[request.apart ?? -1]) : undefined;
    const made = interiors.map((interior, i) =>
      layerView(interior, ofMeshes[i], request, i === request.apart ? this.apart : undefined),
    );
    if (apart) made[request.apart as number].view.apart = apart;
    this.last = { ticket: request.ticket, sheets: made.map(({ sheets }) => sheets) };
    return { ...request, legend, layers: made.map(({ view }) => view) };
  }

  /** Undefined unless the sheet belongs to the last view. */
  idsOf(volume: number, { name, view }: Sheet): SheetIds | undefined {
    return this.last?.ticket === view ? this.last.sheets[volume]?.[name] : undefined;
  }

  /** A request that was meant for an earlier scene may name no layer. */
  private takeApart(interior: Interior | undefined): LayerView['apart'] {
    if (!interior) return undefined;
    const { drawn, ids } = facesApart(interior.cells);
    this.apart = ids;
    const middles = new Float32Array(cellMiddles(interior.cells));
    return { ...drawn, middles, cells: ids.cells.slice(), spans: spansOfCells(ids.cells, interior.spans) };
  }
}
