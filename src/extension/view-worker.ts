/** The script of the thread that holds a panel's cell meshes and its grid. */
import { parentPort, workerData } from 'node:worker_threads';
import { GridAnswers } from '../operations/scene-grid-answers';
import type { GridInterior } from '../operations/scene-grid-types';
import { viewMaker } from '../operations/scene-views';
import { packResult } from '../workers/transport';
import type { ViewAnswer, ViewQuestion } from './view-protocol';
import type { Held } from './view-thread';

const { interiors = [], grid }: Held = workerData;
const viewOf = viewMaker(interiors);
let answers: GridAnswers | undefined;

function answerTo(message: ViewQuestion): ViewAnswer {
  if (message.type === 'view') return { type: 'view', view: viewOf(message.request) };
  answers ??= new GridAnswers(grid as GridInterior);
  return { type: 'grid', ticket: message.question.ticket, answer: answers.answer(message.question) };
}

parentPort?.on('message', (message: ViewQuestion) => {
  const { value, transfer } = packResult(answerTo(message));
  parentPort?.postMessage(value, transfer);
});
