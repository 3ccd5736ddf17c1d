/** Files as Git has them. VS Code's Git extension serves them under the scheme "git". */
import * as vscode from 'vscode';
import { UsageError } from '../geometry/runtime/problems';

interface GitApi {
  state: 'uninitialized' | 'initialized';
  onDidChangeState: vscode.Event<unknown>;
  getRepository(file: vscode.Uri): { rootUri: vscode.Uri } | null;
  toGitUri(file: vscode.Uri, ref: string): vscode.Uri;
}

interface GitExtension {
  enabled: boolean;
  getAPI(version: 1): GitApi;
}

const LFS_POINTER = /^version https:\/\/git-lfs\S*\r?\noid sha256:([0-9a-f]{64})\s/;
const LONGEST_POINTER = 1024;

/** Such as "HEAD", or the start of a commit's hash. Undefined for any other kind of file. */
export function revisionOf({ scheme, query }: vscode.Uri): string | undefined {
  if (scheme !== 'git') return undefined;
  const ref = /"ref":"([^"]*)"/.exec(query)?.[1] ?? '';
  if (ref === '' || ref.startsWith('~')) return 'Index';
  return /^[0-9a-f]{40}/.test(ref) ? ref.slice(0, 7) : ref.replaceAll('/', '-');
}

/** Undefined if Git is turned off. It has looked for repositories by the time that this resolves. */
async function gitApi(): Promise<GitApi | undefined> {
  const git = await vscode.extensions.getExtension<GitExtension>('vscode.git')?.activate();
  if (!git?.enabled) return undefined;
  const api = git.getAPI(1);
  if (api.state !== 'initialized') await new Promise((resolve) => api.onDidChangeState(resolve));
  return api;
}

/** The file as it was last committed. Rejects with a UsageError if there is no such thing. */
export async function atHead(file: vscode.Uri, name: string): Promise<vscode.Uri> {
  const api = await gitApi();
  if (!api) {
    const remedy = vscode.workspace.isTrusted
      ? 'Install Git, and turn on the setting git.enabled'
      : 'Trust this folder';
    throw new UsageError(`Git is not available. ${remedy}.`);
  }
  if (!api.getRepository(file)) throw new UsageError(`${name} is not in a Git repository that is open here.`);
  const committed = api.toGitUri(file, 'HEAD');
  const { size } = await vscode.workspace.fs.stat(committed).then(undefined, () => ({ size: 0 }));
  if (size === 0) throw new UsageError(`${name} is not in the last commit. Select two files to compare them.`);
  return committed;
}

/** Git holds only a pointer to a file in Large File Storage. The contents are in the repository if they were fetched. */
export async function beyondPointer(file: vscode.Uri, bytes: Uint8Array): Promise<Uint8Array> {
  const hash = bytes.length <= LONGEST_POINTER && LFS_POINTER.exec(Buffer.from(bytes).toString('latin1'))?.[1];
  const root = hash && (await gitApi())?.getRepository(vscode.Uri.file(file.fsPath))?.rootUri;
  if (!hash || !root) return bytes;
  const stored = vscode.Uri.joinPath(root, '.git', 'lfs', 'objects', hash.slice(0, 2), hash.slice(2, 4), hash);
  return vscode.workspace.fs.readFile(stored).then(undefined, () => bytes);
}
