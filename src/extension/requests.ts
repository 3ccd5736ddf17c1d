/** What a panel does for each request of its page. */
import * as vscode from 'vscode';
import { isMeshName } from '../formats/names';
import { findOperation } from '../operations/list';
import { type Call, isFile, type Source } from './call';
import { copyCommandLine, saveJobFile } from './export-call';
import { VIEWER } from './ids';
import { askForNextOperation, askForOperand, askForShape } from './operands';
import type { Request } from './protocol';
import { savePicture } from './save-picture';
import type { Session } from './session';
import { copyOf } from './stored-panel';

/** Changes the call and runs it. `change` returns true if the page's form does not show the change yet. */
function edit(session: Session, change: (call: Call) => unknown, cause: 'edit' | 'slider' = 'edit'): Promise<void> {
  session.leaveJob();
  if (change(session.call) === true) session.page.showSetup();
  return session.run(cause);
}

function editWithNewForm(session: Session, change: (call: Call) => unknown): Promise<void> {
  return edit(session, (call) => {
    change(call);
    return true;
  });
}

function slide(session: Session, name: string, value: unknown): void {
  session.leaveJob();
  if (session.call.setOption(name, value)) session.page.showSetup();
  session.slide();
}

function retry(session: Session, options: Record<string, unknown>, earlier?: number): Promise<void> {
  return editWithNewForm(session, ({ chain }) => Object.assign(chain.at(earlier ?? -1)?.options ?? {}, options));
}

async function addOperand(session: Session): Promise<void> {
  const { operation, sources } = session.call;
  const results = session.surroundings.results(session);
  const source = await askForOperand(operation.title, sources, 'Choose the operand to add', results);
  if (source && !session.closed) await editWithNewForm(session, (call) => call.add(source));
}

async function editShape(session: Session, position: number): Promise<void> {
  const { call } = session;
  const operand = call.operands[position];
  const source = await askForShape(call.operation.title, String(operand.source));
  // A preview gets a new call when its files change, and the answer is about the old one.
  if (!source || session.closed) return;
  session.call = call;
  await editWithNewForm(session, () => Object.assign(operand, { source }));
}

async function chain({ call, surroundings }: Session): Promise<void> {
  const operation = await askForNextOperation();
  if (operation) await surroundings.start(operation, [copyOf(call)]);
}

/** In a viewer's own column, but beside a result, which should stay in sight. */
function columnBeside({ call, closed, panel }: Session): vscode.ViewColumn {
  const { One, Two, Active } = vscode.ViewColumn;
  if (call.onlyViews) return Active;
  return !closed && panel.viewColumn === One ? Two : One;
}

async function open(session: Session, file: Source | undefined, editor: string): Promise<void> {
  if (file && isFile(file))
    await vscode.commands.executeCommand('vscode.openWith', file, editor, columnBeside(session));
}

export async function handle(session: Session, request: Request): Promise<unknown> {
  const { call, page, saver } = session;
  switch (request.type) {
    case 'ready':
      return page.replay();
    case 'reloadPage':
      return page.load();
    case 'run':
      return session.reread(request.steady ? 'files' : 'edit');
    case 'cancel':
      return session.stop(true);
    case 'setOperation':
      return editWithNewForm(session, () => call.setOperation(findOperation(request.name)));
    case 'setOption':
      return edit(
        session,
        () => call.setOption(request.name, request.value) || request.name === call.operation.cellMeshOption,
      );
    case 'slide':
      return slide(session, request.name, request.value);
    case 'retry':
      return retry(session, request.options, request.earlier);
    case 'followJob':
      return session.follow();
    case 'place':
      call.operands[request.operand].placement = request.placement;
      return edit(session, () => request.dragged, request.dragged ? 'slider' : 'edit');
    case 'swap':
      return editWithNewForm(session, () => call.swap(request.operand));
    case 'addOperand':
      return addOperand(session);
    case 'editShape':
      return editShape(session, request.operand);
    case 'removeOperand':
      return editWithNewForm(session, () => call.operands.splice(request.operand, 1));
    case 'save':
      return saver.save();
    case 'savePicture':
      return savePicture(call, request.png);
    case 'openSaved':
      return open(session, saver.saved?.file, isMeshName(saver.saved?.file.path ?? '') ? VIEWER : 'default');
    case 'openAsText':
      return open(session, call.sources[request.operand], 'default');
    case 'start':
      return session.surroundings.start(request.operation, [copyOf(call).sources[request.operand]]);
    case 'chain':
      return chain(session);
    case 'copyCommandLine':
      return copyCommandLine(call, saver.saved);
    case 'saveJob':
      return open(session, await saveJobFile(call, saver.saved), 'default');
    case 'rememberUpAxis':
      return page.rememberUpAxis(request.axis);
    default:
      return session.views.ask(request);
  }
}
