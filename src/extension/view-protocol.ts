/** What the picture asks of the thread that holds the rest of its scene, and the answers. */
import type { GridAnswer, GridQuestion } from '../operations/scene-grid-types';
import type { ViewRequest, VolumeView } from '../operations/scene-volume-types';

export type ViewQuestion = { type: 'view'; request: ViewRequest } | { type: 'grid'; question: GridQuestion };

export type ViewAnswer = { type: 'view'; view: VolumeView } | ({ type: 'grid' } & GridAnswer);
