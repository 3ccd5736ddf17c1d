/** What users are told when there is no result, and what they can do about it. */
import * as vscode from 'vscode';
import { Refusal, UsageError } from '../geometry/runtime/problems';
import { failureOf } from '../workers/failure';
import { startAction } from './call-display';
import { logFailure } from './log';
import type { Action, Notice, Request } from './protocol';
import { Stopped } from './runner';
import { UNFINISHED } from './unfinished';

/** `names` are the inputs' names in the job. `again` repeats what was tried. */
export function noticeOf(error: unknown, title: string, names: string[], again: Request): Notice {
  const tryAgain = { label: 'Try Again', request: again };
  if (error instanceof Stopped) {
    const actions = [{ label: 'Start Again', request: again }];
    return { tone: 'info', title: 'Cancelled', message: 'No file was changed.', actions };
  }
  if (error instanceof UsageError) return { tone: 'error', title, message: error.message, actions: [] };
  if (!(error instanceof Refusal))
    return { tone: 'error', title, message: failureOf(error).message, actions: [tryAgain] };

  const { retryWith, file, input, code } = error.details;
  const actions: Action[] = [];
  if (retryWith) actions.push({ label: retryWith.label, request: { type: 'retry', options: retryWith.options } });
  if (code === 'open-mesh' && input !== undefined && input >= 0) actions.push(startAction('repair', input));
  // Readers name the file. Geometry, which the text of a file would not explain, gives its position.
  const operand = input === undefined && !code.startsWith('cannot-') ? names.indexOf(file ?? '') : -1;
  if (operand >= 0) actions.push({ label: 'Open as Text', request: { type: 'openAsText', operand } });
  return { tone: 'error', title, message: error.message, actions: [...actions, tryAgain] };
}

/** For when the files have changed, and the run on them ended as `failure` says. The earlier picture stays. */
export function staleNotice(error: unknown, failure: Notice): Notice {
  const title = 'This is from before the last change';
  const again = (label: string): Action[] => [{ label, request: { type: 'run', steady: true } }];
  if (error instanceof Stopped) return { tone: 'info', title, message: 'It was cancelled.', actions: again('Update') };
  const isGuess = error instanceof Refusal && error.details.code === UNFINISHED;
  const others = failure.actions.filter(({ request }) => request.type !== 'run');
  const actions = isGuess ? again('Use It Anyway') : [...others, ...again('Try Again')];
  return { tone: 'warning', title, message: failure.message, actions };
}

/** For work that has no panel to fail in. */
export async function orNotify<Result>(title: string, work: () => Promise<Result>): Promise<Result | undefined> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof Stopped) return undefined;
    const notice = { ...noticeOf(error, title, [], { type: 'run' }), actions: [] };
    logFailure(title, notice.message, error);
    notify(notice);
    return undefined;
  }
}

/** A notification makes a link of "[text](command:...)", which a file's name or contents could spell. */
export function withoutLinks(text: string): string {
  return text.replaceAll('](', ']\u200b(');
}

/** Shows a notice as a notification. Resolves to the request of the button that was pressed, if any. */
export async function notify({ tone, title, message, actions }: Notice): Promise<Request | undefined> {
  const text = withoutLinks(`${title}. ${message}`.trim());
  const labels = actions.map((action) => action.label);
  const pressed = await (tone === 'error'
    ? vscode.window.showErrorMessage(text, ...labels)
    : vscode.window.showInformationMessage(text, ...labels));
  return actions.find((action) => action.label === pressed)?.request;
}
