/** What the operation `fractions` hands out. */
import type { WettedCells } from '../geometry/fractions/wetted-cells';
import type { CellField, Grid, GridPiece } from '../geometry/mesh/grid';
import type { Octree } from '../geometry/mesh/octree';
import type { Bounds, SurfaceMesh, Vec3 } from '../geometry/mesh/surface-mesh';
import type { Input } from './operation';

/** A cut cell that the report singles out. */
export interface ReportedCell {
  /** Its place in the fields: among the grid's cells, the piece's cells or the octree's leaves. */
  index: number;
  /** Its i, j and k in the whole grid. The cut leaves of an octree are all cells of its finest grid. */
  cell: Vec3;
  center: Vec3;
  alpha: number;
}

export interface FractionsReport {
  method: 'exact' | 'plane-fit';
  /** Summed over the cells. */
  volume: number;
  /** Of the part of the solid beyond the whole grid, measured on the surface there. */
  outsideVolume: number;
  /** Of the whole solid, from its exact vertices. */
  solidVolume: number;
  /** |volume + outsideVolume + piece.otherVolume − solidVolume| / solidVolume. */
  residual: number;
  fullCells: number;
  /** The cells whose interior the surface passes through: those with 0 < alpha < 1. */
  cutCells: number;
  emptyCells: number;
  /** Of the whole grid; for an octree, of its base grid. */
  cells: Vec3;
  bounds: Bounds;
  /** On an uneven axis, the mean. */
  spacing: Vec3;
  /** The narrowest and the widest cell on each axis, if the grid is uneven. */
  widths?: { min: Vec3; max: Vec3 };
  /** Of alpha over the cut cells. Bin b counts `edges[b]` ≤ alpha < `edges[b + 1]`. */
  histogram: { edges: number[]; counts: number[] };
  /** The cut cells with the least solid and with the least open share, the smallest first. */
  smallestCutCells: { solid: ReportedCell[]; open: ReportedCell[] };
  /** With `refine`. The counts of cells are then those of leaves. */
  octree?: { depth: number; leaves: number; leavesByLevel: number[] };
  /** With `piece`. The volume and the counts are then the piece's; `otherVolume` is that in the other pieces. */
  piece?: { number: number; count: number; firstLayer: number; layers: number; otherVolume: number };
  /** With `materials`, in order of priority. `volume` is summed over the cells. */
  materials?: { name: string; field: string; volume: number; solidVolume: number }[];
  /** With `moments`: summed over the cells. */
  wettedArea?: number;
  /** With the method `plane-fit`: how far its values are from the exact ones, over the cut cells. */
  error?: { maxAlpha: number; meanAlpha: number; maxBeta?: number; volume: number };
}

/** The cells that the fields' values belong to. At most one of `piece` and `octree` is there. */
export interface FractionsCells {
  /** For a piece, its slab alone. For an octree, its base grid: the fields then have a value for each leaf. */
  grid: Grid;
  piece?: GridPiece;
  octree?: Octree;
}

/** Cell (i, j, k) has index i + nx · (j + ny · k). The betas are there unless `faces` is false. */
export type FractionsData = FractionsCells & {
  /** The share of each cell's volume inside the solid. */
  alpha: Float64Array;
  /** With `materials`, in order of priority. */
  materials?: { name: string; alpha: Float64Array }[];
  /** With `moments`. */
  wetted?: WettedCells;
} & Partial<Record<`beta_${'x' | 'y' | 'z'}${0 | 1}`, Float64Array>>;

/** All that a run has found, for drawing it. */
export interface FractionsResult extends FractionsCells {
  inputs: readonly Input[];
  /** The closed, outward surface of the union. */
  solid: SurfaceMesh;
  report: FractionsReport;
  /**
   * As they are saved, each made when first read: alpha; the six betas; `alpha_NAME` for each material; and with
   * `moments`, centroid_x, _y, _z, wetted_area and normal_x, _y, _z.
   */
  fields: CellField[];
  /** The value of each field in one cell, which makes none of their arrays. */
  valuesAt(index: number): number[];
  /** With `materials`: what is left of each input by those before it. */
  materials?: { name: string; solid: SurfaceMesh; field: CellField }[];
  /** The exact centroids, areas and normals. Without `moments`, they are worked out on the first call. */
  wetted(): WettedCells;
}
