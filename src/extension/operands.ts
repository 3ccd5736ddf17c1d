/** Works out which files or shapes a command is meant for, and asks for those that are missing. */
import * as vscode from 'vscode';
import { isMeshName, MESH_EXTENSIONS } from '../formats/names';
import { UsageError } from '../geometry/runtime/problems';
import type { Shape } from '../geometry/shapes/shape';
import { operations } from '../operations/list';
import type { Operation } from '../operations/operation';
import { parseShapeInput, SHAPE_FORMS } from '../operations/shapes';
import { Call, isFile, namesOf, type Source } from './call';
import { baseName, sibling } from './files';

interface Choice extends vscode.QuickPickItem {
  source?: Source;
  shape?: Shape['kind'];
}

const BROWSE: Choice = { label: '$(folder-opened) Browse…', alwaysShow: true };

const TOLERANCE = 'A further number sets how far its mesh may be from the true surface.';

const SHAPES: Record<Shape['kind'], { label: string; prompt: string }> = {
  sphere: { label: '$(circle-large) Sphere…', prompt: `The centre's x, y and z, then the radius. ${TOLERANCE}` },
  cylinder: {
    label: '$(database) Cylinder…',
    prompt: `The x, y and z of one end and of the other, then the radius. ${TOLERANCE}`,
  },
  box: { label: '$(primitive-square) Box…', prompt: 'The x, y and z of the low corner, then those of the high one.' },
};

const SHAPE_CHOICES: Choice[] = [
  { label: 'Without a file', kind: vscode.QuickPickItemKind.Separator },
  ...Object.entries(SHAPES).map(([shape, { label }]) => ({ label, shape: shape as Shape['kind'] })),
];

type Wanted = Pick<Operation, 'title'> & { inputs: { min: number; max: number } };

async function chooseAmong({ title, inputs }: Wanted, files: vscode.Uri[]): Promise<Source[] | undefined> {
  const sources: Source[] = [];
  while (sources.length < inputs.max) {
    const question = `takes ${inputs.max} meshes. Which is the ${sources.length === 0 ? 'first' : 'next'}?`;
    const placeHolder = `${title} ${inputs.max === 1 ? 'takes one mesh. Which one?' : question}`;
    const others = files.filter((file) => !sources.includes(file));
    const chosen = await vscode.window.showQuickPick(others.map(choiceOf), { title, placeHolder });
    if (!chosen?.source) return undefined;
    sources.push(chosen.source);
  }
  return sources;
}

/** Undefined if the user gives up. `results` are offered beside the files. */
export async function chooseOperands(
  wanted: Wanted,
  given: Source[],
  results: Call[] = [],
): Promise<Source[] | undefined> {
  const { title, inputs } = wanted;
  if (given.length > inputs.max) return chooseAmong(wanted, given.filter(isFile));
  const sources = [...given];
  while (sources.length < inputs.min) {
    const next = await askForOperand(title, sources, questionAfter(sources, inputs.min > 1), results);
    if (!next) return undefined;
    sources.push(next);
  }
  return sources;
}

function questionAfter([first]: Source[], several: boolean): string {
  if (first) return `${namesOf([first])} is the first operand. Choose the second.`;
  return `Choose ${several ? 'the first operand' : 'a mesh or a shape'}`;
}

/** The Explorer passes the clicked file and the selection, Source Control its chosen rows, and other menus less. */
export function givenFiles(args: unknown[]): vscode.Uri[] {
  const [clicked, selection] = args;
  const rows = args.map((row) => (row as Partial<vscode.SourceControlResourceState> | undefined)?.resourceUri);
  if (rows[0]) return rows.filter((file) => file !== undefined);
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

/** A list draws "$(name)" as an icon. */
function withoutIcons(text: string): string {
  return text.replace(/\$\([\w~-]+\)/g, '\\$&');
}

function choiceOf(file: vscode.Uri): Choice {
  const path = vscode.workspace.asRelativePath(file);
  const [label, description] = [baseName(file), path.slice(0, -baseName(file).length - 1)].map(withoutIcons);
  return { label, description, source: file };
}

/** Asks for the numbers of a shape, starting from those of `text`. */
export async function askForShape(title: string, text: string): Promise<string | undefined> {
  const [kind, value] = text.split(':') as [Shape['kind'], string];
  const textOf = (typed: string): string => `${kind}:${typed.trim().replace(/\s*,\s*|\s+/g, ',')}`;
  const validateInput = (typed: string): string | undefined => {
    try {
      return parseShapeInput(textOf(typed))?.placement ? 'Give only numbers. The panel moves and turns it.' : undefined;
    } catch (error) {
      if (error instanceof UsageError) return error.message;
      throw error;
    }
  };
  const { prompt } = SHAPES[kind];
  const settings = { title: `${title}: ${kind}`, prompt, value, validateInput, ignoreFocusOut: true };
  const typed = await vscode.window.showInputBox(settings);
  return typed === undefined ? undefined : textOf(typed);
}

function resultChoices(results: Call[]): Choice[] {
  const choices = results.map((source) => ({ label: withoutIcons(source.title), source }));
  return choices.length > 0 ? [{ label: 'Results', kind: vscode.QuickPickItemKind.Separator }, ...choices] : [];
}

/** The name of the operation that is to take a result as its first operand. */
export async function askForNextOperation(): Promise<string | undefined> {
  const choices = operations.map(({ name, title, summary }) => ({ name, label: title, description: summary }));
  const settings = { title: 'Use the Result In', placeHolder: 'Choose the next operation' };
  return (await vscode.window.showQuickPick(choices, settings))?.name;
}

/** Offers the meshes that are open, those nearby, results and shapes. A file already chosen comes last: it can be moved in the panel. */
export async function askForOperand(
  title: string,
  sources: Source[],
  placeHolder: string,
  results: Call[],
): Promise<Source | undefined> {
  const chosen = sources.filter(isFile);
  const last = sources.flatMap((source) => (source instanceof Call ? source.files : [source].filter(isFile))).at(-1);
  const folders = last ? [sibling(last, '.')] : (vscode.workspace.workspaceFolders ?? []).map((folder) => folder.uri);
  const open = meshesIn(vscode.window.tabGroups.all.flatMap((group) => group.tabs));
  const nearby = (await Promise.all(folders.map(meshesOfFolder))).flat();
  const others = new Map([...open, ...nearby].map((file) => [file.toString(), file]));
  for (const file of chosen) others.delete(file.toString());

  const choices = [
    ...[...others.values(), ...chosen].map(choiceOf),
    BROWSE,
    ...resultChoices(results),
    ...SHAPE_CHOICES,
  ];
  const choice = await vscode.window.showQuickPick(choices, { title, placeHolder, ignoreFocusOut: true });
  if (choice?.shape) return askForShape(title, SHAPE_FORMS[choice.shape].example);
  if (choice !== BROWSE) return choice?.source;
  const filters = { Meshes: [...MESH_EXTENSIONS, 'gz'], 'All files': ['*'] };
  return (
    await vscode.window.showOpenDialog({ title: `${title}: ${placeHolder}`, defaultUri: folders[0], filters })
  )?.[0];
}
