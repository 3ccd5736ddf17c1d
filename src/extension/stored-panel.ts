/** What VS Code keeps of a result panel, as JSON, so that it comes back when the window is loaded again. */
import * as vscode from 'vscode';
import { findOperation, operations } from '../operations/list';
import { view } from '../operations/view';
import { Call, isFile, type Operand, type Source } from './call';

const VERSION = 1;
const KNOWN = new Set([...operations, view].map(({ name }) => name));

/** `call` is a position in the list of calls. */
type StoredSource = { file: string } | { shape: string } | { call: number };

interface StoredCall {
  operation: string;
  operands: (Omit<Operand, 'source'> & { source: StoredSource })[];
  options: Record<string, unknown>;
  name?: string;
}

/** The step of a job file that a panel shows. Without one it shows the last. */
export interface Preview {
  file: vscode.Uri;
  step?: string | number;
}

export interface StoredPanel {
  version: number;
  /** The last is the panel's own. */
  calls: StoredCall[];
  preview?: Omit<Preview, 'file'> & { file: string };
}

export function storedPanel({ chain }: Call, preview?: Preview): StoredPanel {
  const stored = (source: Source): StoredSource => {
    if (typeof source === 'string') return { shape: source };
    return isFile(source) ? { file: String(source) } : { call: chain.indexOf(source) };
  };
  const calls = chain.map(({ operation, operands, options, name }) => ({
    operation: operation.name,
    operands: operands.map((operand) => ({ ...operand, source: stored(operand.source) })),
    options,
    name,
  }));
  return structuredClone({ version: VERSION, calls, preview: preview && { ...preview, file: String(preview.file) } });
}

/** Undefined if nothing was stored yet, or a newer release stored it. */
export function restoredPanel(panel: StoredPanel | undefined): { call: Call; preview?: Preview } | undefined {
  if (panel?.version !== VERSION) return undefined;
  if (!panel.calls.every(({ operation }) => KNOWN.has(operation))) return undefined;
  const calls: Call[] = [];
  const restored = (source: StoredSource): Source => {
    if ('shape' in source) return source.shape;
    return 'file' in source ? vscode.Uri.parse(source.file) : calls[source.call];
  };
  for (const { operation, operands, options, name } of panel.calls) {
    const own = operands.map((operand) => ({ ...operand, source: restored(operand.source) }));
    calls.push(new Call(findOperation(operation), own, options, name));
  }
  const { preview } = panel;
  return { call: calls[calls.length - 1], preview: preview && { ...preview, file: vscode.Uri.parse(preview.file) } };
}

/** Later changes to the call leave the copy as it is. */
export function copyOf(call: Call): Call {
  return restoredPanel(storedPanel(call))?.call as Call;
}
