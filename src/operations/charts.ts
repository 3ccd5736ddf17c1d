/** Plots that the panel draws beside a report. */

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

export type Chart = CurveChart;
