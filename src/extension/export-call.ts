/** A result as what makes it again outside the editor: a command line or a job file. */
import { posix } from 'node:path';
import * as vscode from 'vscode';
import { isFoamFieldName, type OutputKind, outputFormats, splitName } from '../formats/names';
import { commandLinesOf, type Shell } from '../jobs/command-line';
import { jobFileText } from '../jobs/job-text';
import { JOB_ENDING, type Step } from '../jobs/steps';
import { hasFormatFor } from '../operations/options';
import { type Call, namesOf } from './call';
import { baseName, readFile, sibling, writeFile } from './files';
import { stepsOf } from './job-calls';
import { orNotify, withoutLinks } from './notices';
import { Stopped } from './runner';
import { confirmReplacingAny, type SaveTarget, suggestedFile } from './save-target';

function terminalShell(): Shell {
  const program = vscode.env.shell.toLowerCase();
  if (/(pwsh|powershell)(\.exe)?$/.test(program)) return 'powershell';
  return /cmd\.exe$/.test(program) ? 'cmd' : 'posix';
}

/** A drive's letter is the first part of a path, and nothing leads from one drive to another. */
function pathFrom(folder: vscode.Uri | undefined, file: vscode.Uri): string {
  const drive = ({ path }: vscode.Uri): string | undefined => /^\/[a-z]:/i.exec(path)?.[0].toLowerCase();
  const path = (uri: vscode.Uri): string => uri.path.slice(drive(uri)?.length);
  const isReachable = folder && folder.authority === file.authority && drive(folder) === drive(file);
  return isReachable ? posix.relative(path(folder), path(file)) : file.fsPath;
}

/** No path leads to a file in Git's history or in an archive, so the user is offered a copy. */
async function copyOnHand(file: vscode.Uri, scheme: string): Promise<vscode.Uri> {
  const [name] = namesOf([file]);
  const question = `${name} is not a file that a path can name. Save a copy of it, to be used instead?`;
  if (!(await vscode.window.showWarningMessage(question, { modal: true }, 'Save a Copy…'))) throw new Stopped(true);
  const defaultUri = sibling(file.with({ scheme, query: '' }), `old-${baseName(file)}`);
  const copy = await vscode.window.showSaveDialog({ title: `Save a Copy of ${name}`, defaultUri });
  if (!copy) throw new Stopped(true);
  await writeFile(copy, [await readFile(file)]);
  return copy;
}

/** Where the result was saved, or else a free name in the format of the first input. */
async function outputOf(call: Call, saved?: SaveTarget): Promise<SaveTarget | undefined> {
  const { savedKinds, files } = call;
  const fits = ({ path }: vscode.Uri): boolean => savedKinds.some((kind) => hasFormatFor(kind, path));
  const isInput = files.some((file) => String(file) === String(saved?.file));
  if (saved && !isInput && (saved.isReport || fits(saved.file) || isFoamFieldName(saved.file.path))) return saved;
  if (savedKinds.length === 0) return undefined;
  const offered = outputFormats(savedKinds[0]).map(({ extension }) => extension);
  const own = splitName(files.at(0)?.path ?? '').extension;
  // These can be saved as any surface too, but that may lose cells, lines or open boundary.
  const special: Partial<Record<OutputKind, string[]>> = { cutCells: [], set: [], contacts: ['obj'] };
  const liked = special[savedKinds[0]] ?? [own, 'obj'];
  const extension = liked.find((each) => each !== 'foam' && offered.includes(each)) ?? offered[0];
  return { file: await suggestedFile(call, extension), ascii: false, isReport: false };
}

/** With paths from `folder`, or whole ones without it. */
async function stepsFrom(folder: vscode.Uri | undefined, call: Call, saved?: SaveTarget): Promise<Step[]> {
  const scheme = folder?.scheme ?? 'file';
  const paths = new Map<string, string>();
  for (const file of call.files) {
    if (paths.has(String(file))) continue;
    paths.set(String(file), pathFrom(folder, file.scheme === scheme ? file : await copyOnHand(file, scheme)));
  }
  const steps = stepsOf(call, (file) => paths.get(String(file)) as string);
  const output = await outputOf(call, saved);
  if (output?.file.scheme !== scheme) return steps;
  const path = pathFrom(folder, output.file);
  const written = output.isReport ? { report: path } : { output: path, ascii: output.ascii || undefined };
  return steps.with(-1, { ...steps[steps.length - 1], ...written });
}

/** For the editor's terminal, which starts in the workspace's folder. */
export function copyCommandLine(call: Call, saved?: SaveTarget): Promise<void> {
  return orNotify('Nothing was copied', async () => {
    const [first] = call.files.filter(({ scheme }) => scheme === 'file');
    const workspace = first ? vscode.workspace.getWorkspaceFolder(first) : vscode.workspace.workspaceFolders?.[0];
    const folder = workspace?.uri.scheme === 'file' ? workspace.uri : undefined;
    const text = commandLinesOf(await stepsFrom(folder, call, saved), terminalShell()).join('\n');
    await vscode.env.clipboard.writeText(text);
    vscode.window.showInformationMessage(withoutLinks(`Copied: ${text}`));
  });
}

/** Resolves to the file, if it was saved. */
export async function saveJobFile(call: Call, saved?: SaveTarget): Promise<vscode.Uri | undefined> {
  const defaultUri = await suggestedFile(call, JOB_ENDING.slice(1));
  const typed = await vscode.window.showSaveDialog({ title: 'Save as Job File', defaultUri });
  if (!typed) return undefined;
  const file = typed.with({ path: typed.path.replace(/(\.mesh)?(\.json)?$/i, JOB_ENDING) });
  if (file.path !== typed.path && !(await confirmReplacingAny(file))) return undefined;
  return orNotify(`${baseName(file)} was not saved`, async () => {
    await writeFile(file, [Buffer.from(jobFileText(await stepsFrom(sibling(file, '.'), call, saved)))]);
    return file;
  });
}
