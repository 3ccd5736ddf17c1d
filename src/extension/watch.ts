import * as vscode from 'vscode';
import { sibling } from './files';

/** A program may write a file in pieces, or delete it and put a new one in its place. */
const SETTLE_MS = 300;

/** Differs after each change. Undefined where that is not sure: some disks count whole seconds. */
async function stampOf(file: vscode.Uri): Promise<string | undefined> {
  const stat = await vscode.workspace.fs.stat(file).then(undefined, () => undefined);
  return stat && stat.mtime % 1000 !== 0 ? `${stat.mtime} ${stat.size}` : undefined;
}

/** Calls back when some of its files have changed, and then have been left alone for a moment. */
export class FileWatch {
  /** By file, as of the last call back. News of a write often comes after its bytes were read, and must stop no run. */
  private stamps = new Map<string, Promise<string | undefined>>();
  private readonly touched = new Map<string, vscode.Uri>();
  private readonly watchers = new Map<string, vscode.Disposable>();
  private timer?: NodeJS.Timeout;
  /** Some disks report no changes, but the editor knows its own. */
  private readonly saves = vscode.workspace.onDidSaveTextDocument(({ uri }) => this.touch(uri));

  constructor(private readonly onChange: () => void) {}

  /** These files from now on, and no others. A folder that stays in use is watched without a gap. */
  set(files: vscode.Uri[]): void {
    this.stamps = new Map(files.map((file) => [String(file), this.stamps.get(String(file)) ?? stampOf(file)]));
    const folders = new Map(files.map((file) => sibling(file, '.')).map((folder) => [String(folder), folder]));
    for (const [key, watcher] of this.watchers) {
      if (folders.has(key)) continue;
      watcher.dispose();
      this.watchers.delete(key);
    }
    for (const [key, folder] of folders) if (!this.watchers.has(key)) this.watchers.set(key, this.watch(folder));
  }

  /** A change that comes after this is told. */
  async ready(): Promise<void> {
    await Promise.all(this.stamps.values());
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.saves.dispose();
    this.set([]);
  }

  private watch(folder: vscode.Uri): vscode.Disposable {
    // A file's name is no safe pattern: it may hold brackets or stars.
    const watcher = vscode.workspace.createFileSystemWatcher(new vscode.RelativePattern(folder, '*'));
    for (const event of [watcher.onDidChange, watcher.onDidCreate, watcher.onDidDelete]) event(this.touch, this);
    return watcher;
  }

  private touch(file: vscode.Uri): void {
    if (!this.stamps.has(String(file))) return;
    this.touched.set(String(file), file);
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.settle(), SETTLE_MS);
  }

  private async settle(): Promise<void> {
    const changes = [...this.touched].map(async ([key, file]) => {
      const [before, now] = [this.stamps.get(key), stampOf(file)];
      if (!before) return false;
      this.stamps.set(key, now);
      return (await now) === undefined || (await now) !== (await before);
    });
    this.touched.clear();
    if ((await Promise.all(changes)).includes(true)) this.onChange();
  }
}
