/** The script of the thread that holds a panel's cell meshes, its grid and its exact coordinates. */
import { parentPort, workerData } from 'node:worker_threads';
import { ExactAnswers } from '../operations/scene-exact';
import { GridAnswers } from '../operations/scene-grid-answers';
import type { GridInterior } from '../operations/scene-grid-types';
import { Views } from '../operations/scene-views';
import { packResult } from '../workers/transport';
import type { ViewAnswer, ViewQuestion } from './view-protocol';
import type { Held } from './view-thread';

const { interiors = [], grid, exact = [] }: Held = workerData;
const views = new Views(interiors);
const picked = new ExactAnswers(exact, views);
let answers: GridAnswers | undefined;

function answerTo(message: ViewQuestion): ViewAnswer {
  if (message.type === 'view') return { type: 'view', view: views.viewOf(message.request) };
  if (message.type === 'exact')
    return { type: 'exact', ticket: message.question.ticket, answer: picked.answer(message.question) };
  answers ??= new GridAnswers(grid as GridInterior);
  return { type: 'grid', ticket: message.question.ticket, answer: answers.answer(message.question) };
}

parentPort?.on('message', (message: ViewQuestion) => {
  const { value, transfer } = packResult(answerTo(message));
  parentPort?.postMessage(value, transfer);
});
