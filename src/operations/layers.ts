import type { CellMesh, Group } from '../geometry/cells/cell-mesh';
import type { CellField, Grid } from '../geometry/mesh/grid';
import type { Octree } from '../geometry/mesh/octree';
import type { SurfaceMesh, Vec3 } from '../geometry/mesh/surface-mesh';

/** Why a layer is shown, which decides its look: inputs are ghosted, results solid, highlights stand out. */
export type LayerRole = 'input' | 'result' | 'highlight';

/**
 * What a layer is to a point set. What is `excluded` is hatched, dashed or hollow, and what is `endless` dotted. Of the
 * `inside`, only a section is drawn.
 */
export type SetTone = 'included' | 'excluded' | 'loose' | 'endless' | 'inside';

/** That, or what a change did to the material of a layer. It decides the colour. */
export type LayerTone = 'added' | 'removed' | SetTone;

interface LayerBase {
  /** Unique in its result, and the same from run to run, so that a hidden layer stays hidden. */
  name: string;
  role: LayerRole;
  tone?: LayerTone;
}

export interface SurfaceLayer extends LayerBase {
  kind: 'surface';
  mesh: SurfaceMesh;
  /** Colours the triangles by class: `ids` has an index into `names` for each. */
  classes?: { names: string[]; ids: Uint32Array };
  /** Of the faces that the triangles were split from, so that a picked one can be named as in its file. */
  polygonStarts?: Uint32Array;
  /** Vertex pairs: the edges to draw, in place of those at which it bends or ends. */
  edges?: Uint32Array;
  /** A section does not fill it, even where it is closed. */
  enclosesNothing?: boolean;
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

export interface CellQuantity {
  label: string;
  /** How many of `values` each cell has. */
  size: number;
  values: Float64Array;
  /** In a cell that is not listed, these values equal its share. Otherwise it has none. */
  followsShare?: boolean;
}

/** What a click on a cell tells beside its share. */
export interface CellDetails {
  /** Increasing. The other arrays have values for these cells, among which is every cut one. */
  cells: Uint32Array;
  quantities: CellQuantity[];
  centroids: Float64Array;
  /** They point out of the solid, and give the planar interface its slope. */
  normals: Float64Array;
  /** Closed and outward: what the shares are shares of. There is one for each material, if there are materials. */
  solids: SurfaceMesh[];
}

/** Cells coloured by a share from 0 to 1. Cells with the value 0 are empty. A result has one such layer at most. */
export interface CellsLayer extends LayerBase {
  kind: 'cells';
  grid: Grid;
  field: CellField;
  /** Over `grid`. Fields then have a value for each leaf. */
  octree?: Octree;
  /** The k of the lowest cells, if the grid is a slab of a larger one. */
  firstLayer?: number;
  /** The shares of the inputs, in their order. */
  materials?: CellField[];
  details?: CellDetails;
}

/** A line of a picked cell's card, which takes the place of the lines of its fields. */
export interface CardRow {
  label: string;
  fields: string[];
  /** The field numbers the boxes of a grid of this size, and their i, j and k are added. */
  gridCounts?: number[];
  /** It is left out where all its values are this. */
  unless?: number;
}

/** A cell mesh. The user chooses what colours it; fields of one name share a colour scale across a result's layers. */
export interface VolumeLayer extends LayerBase {
  kind: 'volume';
  cells: CellMesh;
  /** The field that colours it at first, if not its first. */
  field?: string;
  /** Or what else colours it at first. */
  colouredBy?: 'cells' | 'cellGroups' | 'faceGroups' | 'origins';
  /** The cells by the input that they come from. */
  origins?: Group[];
  /** A picked cell shows these first, and not its points. A row whose fields are missing is left out. */
  card?: CardRow[];
  /** If the cells are some of a larger mesh, their numbers there. */
  cellIds?: Uint32Array;
  /** It is drawn beside the other layers, which it would hide. Its coordinates, cuts and measures do not change. */
  aside?: boolean;
  /** A value that is NaN is one that nothing was mapped to, and no fault. */
  gapsAreUncovered?: boolean;
  /** Where it is cut open until the user chooses. */
  firstCut?: { axis: number; through: Vec3 };
}

/** What a result draws. The viewer knows layers, never single operations. */
export type Layer = SurfaceLayer | LinesLayer | PointsLayer | CellsLayer | VolumeLayer;
