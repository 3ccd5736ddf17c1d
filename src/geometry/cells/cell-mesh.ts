/** The one model for tetrahedra, pyramids, wedges, hexahedra and general polyhedra: cells are known by their faces. */
import type { Polygons } from '../mesh/polygons';
import { vertexAt } from '../mesh/surface-mesh';
import { describePoint } from '../runtime/problems';

/** `components` values for each point or cell, one item after the other. Values may be NaN or infinite. */
export interface Field {
  /** Users' text, unique among the fields of its list. */
  name: string;
  components: number;
  values: Float64Array;
}

/** A named set of faces or cells, such as a boundary patch, a cell zone or a physical group. */
export interface Group {
  /** Users' text. */
  name: string;
  /** Increasing ids. */
  members: Uint32Array;
  /** What the source calls it, such as OpenFOAM's "wall". */
  type?: string;
}

export const NO_CELL = -1;

/** Cells as files list them: by a shape and its corners. */
export interface ShapedCells {
  /** For each cell, an index into CELL_SHAPES, or POLYHEDRON. */
  shapes: Uint8Array;
  /** For each cell, its corners in VTK's order and handedness. A polyhedron has none. */
  corners: Polygons;
}

export interface CellMesh {
  /** x, y, z of each point. */
  positions: Float64Array;
  /** A face between two cells is listed once. Its corners run counter-clockwise as seen from outside its owner. */
  faces: Polygons;
  /** For each face, a cell. */
  owner: Int32Array;
  /** For each face, the other cell, or NO_CELL on the boundary. */
  neighbour: Int32Array;
  cellCount: number;
  pointFields: Field[];
  cellFields: Field[];
  faceGroups: Group[];
  cellGroups: Group[];
  /** How the source listed the cells, so that they are written with the same corner order. Geometry never reads it. */
  listing?: ShapedCells;
}

export type CellData = Pick<CellMesh, 'pointFields' | 'cellFields' | 'faceGroups' | 'cellGroups'>;

export function cellData(data: Partial<CellData> = {}): CellData {
  const { pointFields = [], cellFields = [], faceGroups = [], cellGroups = [] } = data;
  return { pointFields, cellFields, faceGroups, cellGroups };
}

/** Such as "cell 3, near (1, 0, 2)". `face` is one of its faces, if it has any. */
export function describeCell(cell: number, positions: Float64Array, faces: Polygons, face?: number): string {
  if (face === undefined) return `cell ${cell}`;
  return `cell ${cell}, near ${describePoint(vertexAt(positions, faces.corners[faces.starts[face]]))}`;
}
