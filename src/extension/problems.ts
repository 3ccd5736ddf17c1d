/** The defects of the meshes on show, in the Problems panel. */
import * as vscode from 'vscode';
import { describePoint } from '../geometry/runtime/problems';
import type { DefectGroup } from '../operations/defect-types';
import { count } from '../operations/figures';
import { SHOW_DEFECT } from './ids';

/** Of each kind. More would bury the problems of the user's code, and the panel's own list goes on. */
const MOST_LISTED = 10;

export interface Reporter {
  /** Flies to a defect, by its place in the lists that were reported. */
  showDefect(group: number, index: number): void;
}

interface Entry {
  id: number;
  diagnostics: Map<string, vscode.Diagnostic[]>;
}

function diagnosticsOf({ title, count: total, listed }: DefectGroup, id: number, group: number): vscode.Diagnostic[] {
  const diagnostic = (message: string, index: number, line = 1): vscode.Diagnostic => ({
    message,
    range: new vscode.Range(line - 1, 0, line - 1, Number.MAX_SAFE_INTEGER),
    severity: vscode.DiagnosticSeverity.Warning,
    source: 'Exact Mesh',
    // A click on the row itself opens the viewer, but does not tell it which row that was.
    code: {
      value: 'show',
      target: vscode.Uri.from({ scheme: 'command', path: SHOW_DEFECT, query: JSON.stringify([id, group, index]) }),
    },
  });
  const first = listed
    .slice(0, MOST_LISTED)
    .map(({ message, near, line }, index) => diagnostic(`${message} near ${describePoint(near)}`, index, line));
  const others = total - first.length;
  const next = Math.min(first.length, listed.length - 1);
  return others > 0 ? [...first, diagnostic(`${title}: ${count(others)} more`, next, listed[next]?.line)] : first;
}

export class Problems {
  private readonly collection = vscode.languages.createDiagnosticCollection('exact-mesh');
  private readonly entries = new Map<Reporter, Entry>();
  private nextId = 0;

  /** `files` has an entry for each input, which is undefined if the input is not a file as it lies in the workspace. */
  report(reporter: Reporter, groups: DefectGroup[], files: (vscode.Uri | undefined)[]): void {
    const id = this.nextId++;
    const diagnostics = new Map<string, vscode.Diagnostic[]>();
    for (const [input, file] of files.entries()) {
      const own = groups.flatMap((group, i) => (group.input === input ? diagnosticsOf(group, id, i) : []));
      if (file) diagnostics.set(String(file), own);
    }
    this.entries.delete(reporter);
    this.entries.set(reporter, { id, diagnostics });
    this.publish();
  }

  withdraw(reporter: Reporter): void {
    if (this.entries.delete(reporter)) this.publish();
  }

  show(id: number, group: number, index: number): void {
    for (const [reporter, entry] of this.entries) if (entry.id === id) reporter.showDefect(group, index);
  }

  dispose(): void {
    this.collection.dispose();
  }

  /** Where several panels show one file, the latest report counts. */
  private publish(): void {
    const latest = new Map([...this.entries.values()].flatMap(({ diagnostics }) => [...diagnostics]));
    this.collection.clear();
    this.collection.set([...latest].map(([file, diagnostics]) => [vscode.Uri.parse(file), diagnostics]));
  }
}
