/** What the picture asks of the thread that holds the rest of its scene, and the answers. */
import type { ExactAnswer, ExactQuestion } from '../operations/scene-exact-types';
import type { GridAnswer, GridQuestion } from '../operations/scene-grid-types';
import type { ViewRequest, VolumeView } from '../operations/scene-volume-types';

export type ViewQuestion =
  | { type: 'view'; request: ViewRequest }
  | { type: 'grid'; question: GridQuestion }
  | { type: 'exact'; question: ExactQuestion };

export type ViewAnswer =
  { type: 'view'; view: VolumeView } | ({ type: 'grid' } & GridAnswer) | ({ type: 'exact' } & ExactAnswer);
