/** What the suites in the extension host do and read, again and again. */
import { readFileSync } from 'node:fs';
import { until } from '../until.mjs';
import { answers, panels, vscode } from './spy.mjs';

export const folder = vscode.workspace.workspaceFolders[0].uri;
export const file = (name) => vscode.Uri.joinPath(folder, name);
export const contents = (name) => readFileSync(file(name).fsPath, 'latin1');
export const pick = (label) => (choices) => choices.find((choice) => choice.label === label);
export const row = ({ report }, label) => report.rows.find((each) => each.label === label)?.value;
export const headline = ({ report }) => report.rows.find((each) => each.headline).value;
export const action = ({ notice }, pattern) => notice.actions.find(({ label }) => pattern.test(label)).request;

/** The panel that `open` leads to. */
export async function panelOf(open) {
  const before = panels.length;
  open();
  return until('a new panel', () => panels[before]);
}

export function run(command, ...names) {
  const files = names.map(file);
  return panelOf(() => vscode.commands.executeCommand(`exactMesh.${command}`, files.at(-1), files));
}

export function view(name) {
  return panelOf(() => vscode.commands.executeCommand('vscode.open', file(name)));
}

export async function after(panel, request) {
  panel.request(request);
  return panel.outcome();
}

export function answerSave(format, name) {
  answers.showQuickPick = pick(format);
  answers.showSaveDialog = ({ defaultUri }) => (name ? file(name) : defaultUri);
}

/** Starts a job that never ends by itself, and waits until a worker has it. */
export async function endlessRun() {
  const panel = await run('union', 'tangle.obj', 'large.obj');
  await until('the job to start', () =>
    panel.messages.some(({ progress }) => progress && progress.stage !== 'Starting'),
  );
  return panel;
}
