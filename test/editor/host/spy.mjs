/**
 * Stands between the extension and VS Code's windows. The panels, pages and files are real; what passes to a page is
 * recorded, a page's requests can be made for it, and dialogs are answered from a script.
 */
import { createRequire } from 'node:module';
import { until } from '../until.mjs';

export const vscode = createRequire(import.meta.url)('vscode');

class PanelSpy {
  messages = [];
  #read = 0;

  constructor(panel) {
    this.panel = panel;
    const { webview } = panel;
    const [post, listen] = [webview.postMessage.bind(webview), webview.onDidReceiveMessage];
    webview.postMessage = (message) => {
      this.messages.push(message);
      return post(message);
    };
    Object.defineProperty(webview, 'onDidReceiveMessage', {
      value: (listener) => {
        this.request = listener;
        return listen(listener);
      },
    });
  }

  get setup() {
    return this.messages.findLast((message) => message.type === 'setup').setup;
  }

  /** The stages that runs have reported since the message at this position. */
  stagesSince(position) {
    return this.messages.slice(position).flatMap(({ progress }) => progress?.stage ?? []);
  }

  /** The defects that were found for the result on show. */
  findings() {
    return until('the search for defects', () => {
      const last = this.messages.findLast(({ type }) => type === 'defects' || type === 'result');
      return last?.findings?.searching ? undefined : last?.findings;
    });
  }

  /** The next message that ends a run or a save. */
  async outcome() {
    const isNewOutcome = ({ type }, i) => i >= this.#read && ['result', 'stopped', 'saved', 'stale'].includes(type);
    this.#read = await until('an outcome in the panel', () => this.messages.findIndex(isNewOutcome) + 1);
    return this.messages[this.#read - 1];
  }
}

export const panels = [];

/** Functions that answer the next dialogs, by the dialog's name. One that is not expected is dismissed. */
export const answers = {};

/** The name and the arguments of each dialog and notification shown. */
export const dialogs = [];

/** What brings a panel back after a reload, by the panel's type. */
export const serializers = {};

export const workers = new Set();
export const watchers = new Set();

const DIALOGS = ['QuickPick', 'InputBox', 'SaveDialog', 'InformationMessage', 'WarningMessage', 'ErrorMessage'];

function spyOnWatchers() {
  const { createFileSystemWatcher } = vscode.workspace;
  vscode.workspace.createFileSystemWatcher = (...args) => {
    const watcher = createFileSystemWatcher(...args);
    const dispose = watcher.dispose.bind(watcher);
    watcher.dispose = () => watchers.delete(watcher) && dispose();
    watchers.add(watcher);
    return watcher;
  };
}

/** Before the extension is activated. */
export function startSpying() {
  spyOnWatchers();
  const { window } = vscode;
  const { createWebviewPanel, registerCustomEditorProvider, registerWebviewPanelSerializer } = window;
  window.createWebviewPanel = (...args) => {
    panels.push(new PanelSpy(createWebviewPanel(...args)));
    return panels.at(-1).panel;
  };
  window.registerCustomEditorProvider = (id, provider, options) => {
    const resolveCustomEditor = (document, panel) => {
      panels.push(new PanelSpy(panel));
      return provider.resolveCustomEditor(document, panel);
    };
    return registerCustomEditorProvider(id, { ...provider, resolveCustomEditor }, options);
  };
  window.registerWebviewPanelSerializer = (type, serializer) => {
    serializers[type] = serializer;
    return registerWebviewPanelSerializer(type, serializer);
  };
  for (const name of DIALOGS.map((dialog) => `show${dialog}`)) {
    window[name] = async (...args) => {
      dialogs.push([name, ...args]);
      return answers[name]?.(...args);
    };
  }
  process.on('worker', (worker) => {
    workers.add(worker);
    worker.on('exit', () => workers.delete(worker));
  });
}

export async function reset() {
  await vscode.commands.executeCommand('workbench.action.closeAllEditors');
  for (const name of Object.keys(answers)) delete answers[name];
  panels.length = 0;
  dialogs.length = 0;
}
