/** The bundled samples, for the walkthrough. */
import * as vscode from 'vscode';
import { exists } from './files';
import { COMMAND_PREFIX, VIEWER } from './ids';

interface Sample extends vscode.QuickPickItem {
  id: string;
  files: string[];
  command?: string;
}

const SAMPLES: Sample[] = [
  { id: 'view', label: 'Look at a gear', files: ['gear.stl'] },
  { id: 'subtract', label: 'Subtract a ball from the gear', files: ['gear.stl', 'ball.obj'], command: 'subtract' },
  { id: 'defects', label: 'Find the defects of a mesh', files: ['broken-ball.obj'] },
  { id: 'diff', label: 'Compare two versions of the gear', files: ['gear.stl', 'gear-revised.stl'], command: 'diff' },
  { id: 'fractions', label: 'Volume fractions of a ring', files: ['ring.ply'], command: 'fractions' },
  { id: 'cut', label: 'Cut the gear into cells', files: ['gear.stl'], command: 'cut' },
  { id: 'kernel', label: 'The kernel of a star', files: ['star.off'], command: 'kernel' },
  { id: 'cells', label: 'Look into a cell mesh', files: ['pipe-bend.vtu'] },
  { id: 'carve', label: 'Subtract a star from a cell mesh', files: ['pipe-bend.vtu', 'star.off'], command: 'subtract' },
  { id: 'job', label: 'Edit a job file beside its preview', files: ['gear.mesh.json'], command: 'previewJob' },
];

/** Users edit the samples and save beside them, and the extension's own folder is replaced by each update. */
async function copiedSamples({ extensionUri, globalStorageUri }: vscode.ExtensionContext): Promise<vscode.Uri> {
  const { fs } = vscode.workspace;
  const bundled = vscode.Uri.joinPath(extensionUri, 'media', 'samples');
  const folder = vscode.Uri.joinPath(vscode.Uri.file(globalStorageUri.fsPath), 'samples');
  await fs.createDirectory(folder);
  for (const [name] of await fs.readDirectory(bundled)) {
    const copy = vscode.Uri.joinPath(folder, name);
    if (!(await exists(copy))) await fs.writeFile(copy, await fs.readFile(vscode.Uri.joinPath(bundled, name)));
  }
  return folder;
}

export async function openSample(context: vscode.ExtensionContext, id: unknown): Promise<void> {
  const choices = SAMPLES.map((sample) => ({ ...sample, description: sample.files.join(', ') }));
  const sample =
    SAMPLES.find((each) => each.id === id) ?? (await vscode.window.showQuickPick(choices, { title: 'Open a Sample' }));
  if (!sample) return;
  const folder = await copiedSamples(context);
  const files = sample.files.map((name) => vscode.Uri.joinPath(folder, name));
  const { executeCommand } = vscode.commands;
  // This ticks the sample's step. By default the command, which they all share, would tick every step.
  await executeCommand('setContext', `exactMesh.opened.${sample.id}`, true);
  if (sample.command === 'previewJob') {
    await vscode.window.showTextDocument(files[0], { preview: false });
    await executeCommand(COMMAND_PREFIX + sample.command, files[0]);
  } else if (sample.command) await executeCommand(COMMAND_PREFIX + sample.command, files[0], files);
  else await executeCommand('vscode.openWith', files[0], VIEWER, vscode.ViewColumn.Two);
}
