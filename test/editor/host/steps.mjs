/** What the suites in the extension host do and read, again and again. */
import { readFileSync, writeFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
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

export const write = (name, text) => writeFileSync(file(name).fsPath, text);

/** Changes a file until the panel starts on it: nothing tells when a watcher has begun to watch. */
export async function touch(panel, name, text) {
  const seen = panel.messages.length;
  const hasStarted = () => panel.messages.slice(seen).some(({ type }) => type === 'progress');
  await until(`the panel to notice ${name}`, async () => {
    write(name, text);
    for (let wait = 0; wait < 100 && !hasStarted(); wait++) await setTimeout(50);
    return hasStarted();
  });
}

export async function rewrite(panel, name, text) {
  await touch(panel, name, text);
  return panel.outcome();
}

export async function withSetting(name, value, work) {
  const settings = vscode.workspace.getConfiguration();
  await settings.update(name, value, vscode.ConfigurationTarget.Global);
  try {
    await work();
  } finally {
    await settings.update(name, undefined, vscode.ConfigurationTarget.Global);
  }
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
