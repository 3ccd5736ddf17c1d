/** Asks for the format and the place of a file to be saved. */
import { realpath } from 'node:fs/promises';
import { homedir } from 'node:os';
import * as vscode from 'vscode';
import type { Companion } from '../formats/format';
import { type Feature, holds } from '../formats/losses';
import { FOAM_FIELD, type OutputKind, outputFormats, savesAsFoamField, splitName } from '../formats/names';
import { listed } from '../formats/solvers/listed';
import type { Operation } from '../operations/operation';
import { REPORT_FORMATS } from '../operations/report-file';
import { filesInTheWay } from '../workers/save-file';
import type { Call } from './call';
import { baseName, exists, sibling } from './files';

export interface SaveTarget {
  file: vscode.Uri;
  ascii: boolean;
  /** The report is to be saved, and not the result. */
  isReport: boolean;
}

interface FormatChoice extends vscode.QuickPickItem {
  extension: string;
  ascii: boolean;
}

const FIELD_CHOICE: FormatChoice = {
  label: 'OpenFOAM field',
  description: 'such as 0/alpha.water, in a case whose mesh is this grid',
  extension: FOAM_FIELD,
  ascii: false,
};

const REPORT_CHOICES: FormatChoice[] = REPORT_FORMATS.map(({ extension, label }) => ({
  label: `Report as ${label}`,
  description: `.${extension}`,
  extension,
  ascii: false,
}));

function formatChoices(kind: OutputKind, content: Feature): FormatChoice[] {
  const fitting = outputFormats(kind).filter(({ extension }) => kind !== 'surface' || holds(`.${extension}`, content));
  return fitting.flatMap(({ extension, label }) => {
    const choice = { label, description: `.${extension}`, extension, ascii: false };
    if (extension === 'foam')
      return [{ ...choice, description: '.foam, with constant, 0 and system folders beside it' }];
    if (extension !== 'stl') return [choice];
    return [
      { ...choice, label: 'Binary STL', description: '.stl, coordinates rounded to float32' },
      { ...choice, label: 'Text STL', ascii: true },
    ];
  });
}

/** A cell mesh is saved whole where the format allows it, and otherwise as its boundary. */
function choicesFor([fullest, lesser]: OutputKind[], content: Feature): FormatChoice[] {
  const whole = fullest ? formatChoices(fullest, content) : [];
  const others = (lesser === 'surface' ? formatChoices(lesser, content) : []).filter(
    (choice) => !whole.some(({ extension }) => extension === choice.extension),
  );
  return [
    ...whole,
    ...(fullest && savesAsFoamField(fullest) ? [FIELD_CHOICE] : []),
    ...others.map((choice) => ({ ...choice, description: `${choice.description}, the boundary only` })),
  ];
}

/** The input that names the result. A shape such as "sphere:0,0,0,1" stands for a file of its kind's name. */
function namesake({ files, chain }: Call): vscode.Uri {
  const home = vscode.workspace.workspaceFolders?.[0]?.uri ?? vscode.Uri.file(homedir());
  const file = files.find(({ scheme }) => vscode.workspace.fs.isWritableFileSystem(scheme)) ?? files.at(0);
  return file ?? vscode.Uri.joinPath(home, chain[0].names.at(0)?.split(':')[0] ?? 'points');
}

/** A name beside the first input that no file has yet. */
async function freeName(input: vscode.Uri, operation: Operation, extension: string): Promise<vscode.Uri> {
  const { stem } = splitName(baseName(input));
  const wanted = ['convert', 'view'].includes(operation.name) ? stem : `${stem}-${operation.name}`;
  // An input from Git or an archive has no folder that could be written to.
  const home = vscode.workspace.workspaceFolders?.[0]?.uri;
  const folder = vscode.workspace.fs.isWritableFileSystem(input.scheme) || !home ? sibling(input, '.') : home;
  for (let attempt = 1; ; attempt++) {
    const name = `${wanted}${attempt > 1 ? `-${attempt}` : ''}`;
    const file = vscode.Uri.joinPath(folder, `${name}.${extension}`);
    // A case takes a folder of its own.
    const own = extension === 'foam' ? vscode.Uri.joinPath(folder, name) : file;
    if (!(await exists(own))) return own === file ? file : vscode.Uri.joinPath(own, baseName(file));
  }
}

export function suggestedFile(call: Call, extension: string): Promise<vscode.Uri> {
  return freeName(namesake(call), call.operation, extension);
}

/** A case's surfaces lie in its own folder, or as deep as constant/triSurface. */
async function fieldNear(input: vscode.Uri): Promise<vscode.Uri> {
  for (const root of ['.', '..', '../..'])
    if (await exists(sibling(input, `${root}/0`))) return sibling(input, `${root}/0/alpha.water`);
  return sibling(input, 'alpha.water');
}

/** The same text for all the names of one file: through links, and in any letter case where the disk ignores it. */
async function identity(file: vscode.Uri): Promise<string> {
  return file.scheme === 'file' ? realpath(file.fsPath).catch(() => file.fsPath) : file.toString();
}

async function confirmReplacing(message: string, detail: string): Promise<boolean> {
  return (await vscode.window.showWarningMessage(message, { modal: true, detail }, 'Replace')) === 'Replace';
}

/** For a name that differs from what was typed, which is all that the dialog asked about. */
export async function confirmReplacingAny(file: vscode.Uri): Promise<boolean> {
  const question = `${baseName(file)} already exists. Replace it?`;
  return !(await exists(file)) || confirmReplacing(question, 'Its contents will be lost.');
}

/** Undefined if the user gives up. */
export async function chooseSaveTarget(call: Call): Promise<SaveTarget | undefined> {
  const { operation, allFiles: inputs, savedKinds, shown } = call;
  const choices = [...choicesFor(savedKinds, shown?.content ?? 'faces'), ...REPORT_CHOICES];
  const title = `${operation.title}: Save As`;
  const format = await vscode.window.showQuickPick(choices, {
    title,
    placeHolder: 'Choose a format',
    ignoreFocusOut: true,
  });
  if (!format) return undefined;
  const { extension, label, ascii } = format;
  const isField = extension === FOAM_FIELD;
  const first = namesake(call);
  const defaultUri = await (isField ? fieldNear(first) : freeName(first, operation, extension));
  const filters = isField ? undefined : { [label]: [extension] };
  const typed = await vscode.window.showSaveDialog({ title, defaultUri, filters });
  if (!typed) return undefined;

  const file = isField || splitName(typed.path).extension ? typed : typed.with({ path: `${typed.path}.${extension}` });
  const name = baseName(file);
  if ((await Promise.all(inputs.map(identity))).includes(await identity(file))) {
    const question = `${name} is an input of this result. Replace it?`;
    if (!(await confirmReplacing(question, 'The mesh that it holds now will be lost.'))) return undefined;
  } else if (file !== typed && !(await confirmReplacingAny(file))) return undefined;
  return { file, ascii, isReport: REPORT_CHOICES.includes(format) };
}

/** The dialog knew only of the named file. Rejects with a Refusal if the companions cannot be saved there at all. */
export async function confirmCompanions(file: vscode.Uri, companions?: Companion[]): Promise<boolean> {
  const files = file.scheme === 'file' ? await filesInTheWay(file.fsPath, companions) : [];
  return files.length === 0 || confirmReplacingCase(baseName(file), files);
}

export function confirmReplacingCase(output: string, files: string[]): Promise<boolean> {
  return confirmReplacing(
    `The folder of ${output} already holds a case. Replace its mesh and fields?`,
    `These will be lost: ${listed(files)}.`,
  );
}
