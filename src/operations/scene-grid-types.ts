/** The page has only a byte for each cell of a grid. It asks for the rest, which stays with the editor. */
import type { CellDetails } from './layers';
import type { Frame, SceneCells, SceneSurface } from './scene-types';

/** A field's exact values where it is neither 0 nor 1. */
export interface CutValues {
  /** Increasing. */
  cells: Uint32Array;
  values: Float64Array;
}

/** What questions about a scene's grid are answered from. It never reaches the page. */
export interface GridInterior {
  frame: Frame;
  drawn: SceneCells;
  /** For the layer's field, then for each material. */
  cut: CutValues[];
  details?: CellDetails;
}

export interface CellValues {
  title: string;
  /** Each value has the digits that read back as the same double. */
  rows: { label: string; values: string[] }[];
}

/** The questions by their kind, each with its answer. */
export interface GridQuestions {
  values: { ask: { cell: number }; answer: CellValues };
  /** What each solid has in a cell. A sliver keeps its shape in a `frame` of its own, given in that round the cell. */
  pieces: { ask: { cell: number }; answer: { pieces: SceneSurface[]; centroid?: number[]; frame: Frame } };
  /** The cut cells with `low` ≤ value < `high`. */
  range: { ask: { low: number; high: number }; answer: Uint32Array };
  interface: { ask: object; answer: SceneSurface };
}

/** One of the questions in a table such as the one above. */
export type QuestionOf<Table extends Record<keyof Table, { ask: object }>> = {
  [Kind in keyof Table]: { kind: Kind; ticket: number } & Table[Kind]['ask'];
}[keyof Table];

export type GridQuestion = QuestionOf<GridQuestions>;

export interface GridAnswer {
  ticket: number;
  answer: GridQuestions[keyof GridQuestions]['answer'];
}
