/** Works out which files a command is meant for, and asks for those that are missing. */
import * as vscode from 'vscode';
import { isMeshName, MESH_EXTENSIONS } from '../formats/names';
import type { Operation } from '../operations/operation';
import { baseName, sibling } from './files';

interface Choice extends vscode.QuickPickItem {
  /** Absent from the entry that browses. */
  file?: vscode.Uri;
}

const BROWSE: Choice = { label: '$(folder-opened) Browse…', alwaysShow: true };

/** Undefined if the user gives up. The Explorer passes the clicked file and the selection; other menus pass less. */
export async function chooseOperands(
  { title, inputs }: Operation,
  clicked: unknown,
  selection: unknown,
): Promise<vscode.Uri[] | undefined> {
  const files = givenFiles(clicked, selection);
  if (files.length > inputs.max) {
    const chosen = await vscode.window.showQuickPick(files.map(choiceOf), {
      title,
      placeHolder: `${title} takes one mesh. Which one?`,
    });
    return chosen?.file && [chosen.file];
  }
  while (files.length < inputs.min) {
    const next = await askForFile(title, files, questionAfter(files, inputs.min > 1));
    if (!next) return undefined;
    files.push(next);
  }
  return files;
}

function questionAfter([first]: vscode.Uri[], several: boolean): string {
  if (first) return `${baseName(first)} is the first operand. Choose the second.`;
  return `Choose ${several ? 'the first operand' : 'a mesh'}`;
}

function givenFiles(clicked: unknown, selection: unknown): vscode.Uri[] {
  const selected = Array.isArray(selection) ? selection.filter((item) => item instanceof vscode.Uri) : [];
  if (selected.length > 0) return selected;
  if (clicked instanceof vscode.Uri) return [clicked];
  const { activeTabGroup, all } = vscode.window.tabGroups;
  const inFront = meshesIn([activeTabGroup.activeTab]);
  const visible = meshesIn(all.map((group) => group.activeTab));
  // With a result panel in front, the only mesh on the screen is the one meant.
  return inFront.length === 0 && visible.length === 1 ? visible : inFront;
}

function meshesIn(tabs: (vscode.Tab | undefined)[]): vscode.Uri[] {
  return tabs
    .map((tab) => tab?.input)
    .filter((input) => input instanceof vscode.TabInputCustom || input instanceof vscode.TabInputText)
    .map((input) => input.uri)
    .filter((file) => isMeshName(file.path));
}

async function meshesOfFolder(folder: vscode.Uri): Promise<vscode.Uri[]> {
  const entries = await vscode.workspace.fs.readDirectory(folder).then(undefined, () => []);
  return entries
    .filter(([name, type]) => type & vscode.FileType.File && isMeshName(name))
    .map(([name]) => vscode.Uri.joinPath(folder, name));
}

function choiceOf(file: vscode.Uri): Choice {
  const path = vscode.workspace.asRelativePath(file);
  return { label: baseName(file), description: path.slice(0, -baseName(file).length - 1), file };
}

/** Offers the meshes that are open and those nearby. A file already chosen comes last: it can be moved in the panel. */
export async function askForFile(
  title: string,
  chosen: vscode.Uri[],
  placeHolder: string,
): Promise<vscode.Uri | undefined> {
  const last = chosen.at(-1);
  const folders = last ? [sibling(last, '.')] : (vscode.workspace.workspaceFolders ?? []).map((folder) => folder.uri);
  const open = meshesIn(vscode.window.tabGroups.all.flatMap((group) => group.tabs));
  const nearby = (await Promise.all(folders.map(meshesOfFolder))).flat();
  const others = new Map([...open, ...nearby].map((file) => [file.toString(), file]));
  for (const file of chosen) others.delete(file.toString());

  const choices = [...others.values(), ...chosen].map(choiceOf);
  const choice =
    choices.length > 0
      ? await vscode.window.showQuickPick([...choices, BROWSE], { title, placeHolder, ignoreFocusOut: true })
      : BROWSE;
  if (choice !== BROWSE) return choice?.file;
  const filters = { Meshes: [...MESH_EXTENSIONS, 'gz'], 'All files': ['*'] };
  return (
    await vscode.window.showOpenDialog({ title: `${title}: ${placeHolder}`, defaultUri: folders[0], filters })
  )?.[0];
}
