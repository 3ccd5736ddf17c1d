/** The page has float32 positions in an order of its own. It asks for the model's doubles and ids. */
import type { Vec3 } from '../geometry/mesh/surface-mesh';
import type { CardRow } from './layers';
import type { CellValues, QuestionOf } from './scene-grid-types';

/** What stays behind of a layer. It never reaches the page. */
export interface ExactLayer {
  /** In the model's coordinates. The vertices are numbered as they are drawn, or as in a cell mesh. */
  positions: Float64Array;
  /** Of a surface, in any order. */
  triangles?: Uint32Array;
  /** The id of each triangle drawn, if they are not drawn in their own order. */
  order?: Uint32Array;
  polygonStarts?: Uint32Array;
  /** The layer's place among the scene's cell meshes. */
  volume?: number;
  cellIds?: Uint32Array;
  card?: CardRow[];
}

/** The three sets of faces that a cell mesh is drawn with. The last two belong to the view of one ticket. */
export interface Sheet {
  name: 'outside' | 'bared' | 'cap';
  view: number;
}

/** `layer` is a place in the scene's list. An answer is null if the question was about an earlier scene or view. */
export interface ExactQuestions {
  vertex: { ask: { layer: number; vertex: number; sheet?: Sheet }; answer: Vec3 | null };
  triangle: { ask: { layer: number; triangle: number; corners: number[] }; answer: CellValues | null };
  /** Where the surface's point set has the mean of some vertices, each with its weight. */
  place: { ask: { layer: number; corners: number[]; weights: number[] }; answer: CellValues['rows'] | null };
  /** `near` and `outline`, which has both ends of each edge, are in the scene's frame. */
  cell: {
    ask: { layer: number; sheet: Sheet; face: number; near: number[] };
    answer: (CellValues & { outline: Float32Array }) | null;
  };
}

export type ExactQuestion = QuestionOf<ExactQuestions>;

export interface ExactAnswer {
  ticket: number;
  answer: ExactQuestions[keyof ExactQuestions]['answer'];
}
