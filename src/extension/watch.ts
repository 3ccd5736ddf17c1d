import { realpath } from 'node:fs/promises';
import * as vscode from 'vscode';
import { diskPath, isWithin, sibling } from './files';

/** A program may write a file in pieces, or delete it and put a new one in its place. */
const SETTLE_MS = 300;

interface Watched {
  file: vscode.Uri;
  /** Where the changes are reported, if the file is reached through a link or in another letter case. */
  real?: vscode.Uri;
  /** As of the last call back. News of a write often comes after its bytes were read, and must stop no run. */
  stamp?: Promise<string | undefined>;
}

/** Differs after each change. Undefined where that is not sure: some disks count whole seconds. */
async function stampOf(file: vscode.Uri): Promise<string | undefined> {
  const stat = await vscode.workspace.fs.stat(file).then(undefined, () => undefined);
  return stat && stat.mtime % 1000 !== 0 ? `${stat.mtime} ${stat.size}` : undefined;
}

async function realFile(file: vscode.Uri): Promise<vscode.Uri | undefined> {
  const path = diskPath(file);
  return path === undefined ? undefined : realpath(path).then(vscode.Uri.file, () => undefined);
}

function placesOf({ file, real }: Watched): vscode.Uri[] {
  return real ? [file, real] : [file];
}

/** Calls back when some of its files have changed, and then have been left alone for a moment. */
export class FileWatch {
  private files = new Map<string, Watched>();
  private readonly touched = new Set<Watched>();
  private readonly watchers = new Map<string, vscode.Disposable>();
  private timer?: NodeJS.Timeout;
  /** Some disks report no changes, but the editor knows its own. */
  private readonly saves = vscode.workspace.onDidSaveTextDocument(({ uri }) => this.touch(uri));
  /** A folder that comes or goes is reported without its files. VS Code watches the workspace in any case. */
  private readonly folders = vscode.workspace.createFileSystemWatcher('**', false, true, false);

  constructor(private readonly onChange: () => void) {
    for (const event of [this.folders.onDidCreate, this.folders.onDidDelete]) event(this.touch, this);
  }

  /** These files from now on, and no others. */
  set(files: vscode.Uri[]): void {
    this.files = new Map(files.map((file) => [String(file), this.files.get(String(file)) ?? { file }]));
    for (const watched of this.files.values()) watched.stamp ??= this.look(watched);
    this.watchFolders();
  }

  /** A change that comes after this is told. */
  async ready(): Promise<void> {
    await Promise.all([...this.files.values()].map(({ stamp }) => stamp));
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.saves.dispose();
    this.folders.dispose();
    this.set([]);
  }

  /** Finds where the file now leads, and resolves to its stamp. */
  private async look(watched: Watched): Promise<string | undefined> {
    const real = await realFile(watched.file);
    // While a link's target is gone, it is expected back in the same place.
    if (real && String(real) !== String(watched.real ?? watched.file)) {
      watched.real = real;
      this.watchFolders();
    }
    return stampOf(watched.file);
  }

  /** A folder that stays in use is watched without a gap. */
  private watchFolders(): void {
    const places = [...this.files.values()].flatMap(placesOf);
    const folders = new Map(places.map((file) => sibling(file, '.')).map((folder) => [String(folder), folder]));
    for (const [key, watcher] of this.watchers) {
      if (folders.has(key)) continue;
      watcher.dispose();
      this.watchers.delete(key);
    }
    for (const [key, folder] of folders) if (!this.watchers.has(key)) this.watchers.set(key, this.watch(folder));
  }

  private watch(folder: vscode.Uri): vscode.Disposable {
    // A file's name is no safe pattern: it may hold brackets or stars.
    const watcher = vscode.workspace.createFileSystemWatcher(new vscode.RelativePattern(folder, '*'));
    for (const event of [watcher.onDidChange, watcher.onDidCreate, watcher.onDidDelete]) event(this.touch, this);
    return watcher;
  }

  /** `place` is a file or a folder. */
  private touch(place: vscode.Uri): void {
    const hit = [...this.files.values()].filter((watched) => placesOf(watched).some((file) => isWithin(file, place)));
    if (hit.length === 0) return;
    for (const watched of hit) this.touched.add(watched);
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.settle(), SETTLE_MS);
  }

  private async settle(): Promise<void> {
    const changes = [...this.touched].map(async (watched) => {
      if (this.files.get(String(watched.file)) !== watched) return false;
      const [before, now] = [watched.stamp, this.look(watched)];
      watched.stamp = now;
      return (await now) === undefined || (await now) !== (await before);
    });
    this.touched.clear();
    if ((await Promise.all(changes)).includes(true)) this.onChange();
  }
}
