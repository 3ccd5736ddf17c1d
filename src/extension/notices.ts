/** What users are told when there is no result, and what they can do about it. */
import * as vscode from 'vscode';
import { Refusal, UsageError } from '../geometry/runtime/problems';
import { failureOf } from '../workers/failure';
import type { Call } from './call';
import { inPanelWords, startAction } from './call-display';
import { EarlierRefusal } from './job-maker';
import { log, logFailure } from './log';
import type { Action, Notice, Request } from './protocol';
import { Stopped } from './runner';
import { UNFINISHED } from './unfinished';

const SHOW_LOG = 'Show Log';

/** `names` are the inputs' names in the job. `again` repeats what was tried. */
export function noticeOf(error: unknown, title: string, names: string[], again: Request): Notice {
  const tryAgain = { label: 'Try Again', request: again };
  if (error instanceof Stopped) {
    const actions = [{ label: 'Start Again', request: again }];
    return { tone: 'info', title: 'Cancelled', message: 'No file was changed.', actions };
  }
  if (error instanceof UsageError)
    return { tone: 'error', title, message: error.message, actions: [], mistake: error.mistake };
  if (!(error instanceof Refusal))
    return { tone: 'error', title, message: failureOf(error).message, actions: [tryAgain] };

  const { retryWith, file, input, code } = error.details;
  const actions: Action[] = [];
  if (retryWith) actions.push({ label: retryWith.label, request: { type: 'retry', options: retryWith.options } });
  if (code === 'open-mesh' && input !== undefined && input >= 0) actions.push(startAction('repair', input));
  if (code === 'point-set' && input !== undefined && input >= 0) actions.push(startAction('set', input));
  if (code === 'invalid-cell' && input !== undefined) actions.push(startAction('inspect', input));
  // Readers name the file. Geometry, which the text of a file would not explain, gives its position.
  const operand = input === undefined && !code.startsWith('cannot-') ? names.indexOf(file ?? '') : -1;
  if (operand >= 0) actions.push({ label: 'Open as Text', request: { type: 'openAsText', operand } });
  return { tone: 'error', title, message: error.message, actions: [...actions, tryAgain] };
}

const NOTHING_YET: Notice = {
  tone: 'info',
  title: 'Nothing is chosen yet',
  message: 'Add an operand, or type an expression that needs none.',
  actions: [{ label: 'Add Operand…', request: { type: 'addOperand' } }],
};

/** For a run that failed, in the call itself or in one that it builds on. */
export function failureNotice(call: Call, error: unknown): Notice {
  if (call.operands.length === 0 && call.options[call.operation.leadingOption ?? ''] == null) return NOTHING_YET;
  const title = call.onlyViews ? 'This file cannot be shown' : `${call.operation.title} gave no result`;
  const notice = noticeOf(error, title, call.names, { type: 'run' });
  if (!(error instanceof EarlierRefusal)) return { ...notice, message: inPanelWords(call, notice.message) };
  const earlier = call.chain.indexOf(error.call);
  // The other buttons would take the earlier call's operands for the panel's own.
  const actions = notice.actions.flatMap(({ label, request }): Action[] => {
    if (request.type === 'retry') return [{ label, request: { ...request, earlier } }];
    return request.type === 'run' ? [{ label, request }] : [];
  });
  const message = `In the earlier ${error.call.operation.title}: ${inPanelWords(error.call, notice.message)}`;
  return { ...notice, message, actions };
}

/** For when the files have changed, and the run on them ended as `failure` says. The earlier picture stays. */
export function staleNotice(error: unknown, failure: Notice): Notice {
  const title = 'This is from before the last change';
  const again = (label: string): Action[] => [{ label, request: { type: 'run', steady: true } }];
  if (error instanceof Stopped) return { tone: 'info', title, message: 'It was cancelled.', actions: again('Update') };
  const isGuess = error instanceof Refusal && error.details.code === UNFINISHED;
  const isBinary = error instanceof Refusal && error.details.place?.startsWith('byte');
  const others = failure.actions.filter(
    ({ request: { type } }) => type !== 'run' && !(isBinary && type === 'openAsText'),
  );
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
  // Without a button, VS Code would show only the first few words.
  const labels = tone === 'error' && actions.length === 0 ? [SHOW_LOG] : actions.map((action) => action.label);
  const pressed = await (tone === 'error'
    ? vscode.window.showErrorMessage(text, ...labels)
    : vscode.window.showInformationMessage(text, ...labels));
  if (pressed === SHOW_LOG) log.show(true);
  return actions.find((action) => action.label === pressed)?.request;
}
