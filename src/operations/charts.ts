/** Plots that the panel draws beside a report. */

/** If the operation has a slider, y rises in proportion to it over its whole range, and a click moves it. */
export interface CurveChart {
  kind: 'curve';
  title: string;
  xLabel: string;
  yLabel: string;
  /** A few hundred points at most, with rising x. */
  x: number[];
  y: number[];
  /** The point that the result stands for. */
  mark?: [x: number, y: number];
}

/** Of the field of the result's grid, over its cut cells. A bar shows its cells. */
export interface HistogramChart {
  kind: 'histogram';
  title: string;
  xLabel: string;
  /** What is counted, in the plural. */
  yLabel: string;
  /** Bar b counts the values from `edges[b]` up to, but without, `edges[b + 1]`. */
  edges: number[];
  counts: number[];
}

/** Cells of the result's grid or cell mesh, side by side in short lists. A click goes to the cell. */
export interface CellListsChart {
  kind: 'cellLists';
  title: string;
  /** What the labels are, if not "i, j, k". */
  labelTitle?: string;
  /** A cell of a cell mesh has an `outline`: x, y, z of both ends of each edge. */
  lists: { title: string; entries: { cell: number; label: string; value: string; outline?: number[] }[] }[];
}

/** A click on a row marks its `outline` in the picture, and goes there. */
export interface TableChart {
  kind: 'table';
  title: string;
  columns: string[];
  rows: { cells: string[]; outline: number[] }[];
}

export type Chart = CurveChart | HistogramChart | CellListsChart | TableChart;
