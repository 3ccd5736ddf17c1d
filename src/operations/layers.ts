import type { CellMesh } from '../geometry/cells/cell-mesh';
import type { CellField, Grid } from '../geometry/mesh/grid';
import type { SurfaceMesh } from '../geometry/mesh/surface-mesh';

/** Why a layer is shown, which decides its look: inputs are ghosted, results solid, highlights stand out. */
export type LayerRole = 'input' | 'result' | 'highlight';

interface LayerBase {
  /** Unique in its result, and the same from run to run, so that a hidden layer stays hidden. */
  name: string;
  role: LayerRole;
}

export interface SurfaceLayer extends LayerBase {
  kind: 'surface';
  mesh: SurfaceMesh;
  /** Colours the triangles by class: `ids` has an index into `names` for each. */
  classes?: { names: string[]; ids: Uint32Array };
}

export interface LinesLayer extends LayerBase {
  kind: 'lines';
  positions: Float64Array;
  /** Two vertex ids for each segment. */
  segments: Uint32Array;
}

export interface PointsLayer extends LayerBase {
  kind: 'points';
  positions: Float64Array;
}

/** Cells coloured by a share from 0 to 1. Cells with the value 0 are empty. */
export interface CellsLayer extends LayerBase {
  kind: 'cells';
  grid: Grid;
  field: CellField;
}

/** A cell mesh. The user chooses what colours it; fields of one name share a colour scale across a result's layers. */
export interface VolumeLayer extends LayerBase {
  kind: 'volume';
  cells: CellMesh;
  /** The field that colours it at first, if not its first. */
  field?: string;
}

/** What a result draws. The viewer knows layers, never single operations. */
export type Layer = SurfaceLayer | LinesLayer | PointsLayer | CellsLayer | VolumeLayer;
