/** A new mesh must not be saved among values that were computed on another, and those are not ours to delete. */
import { readdir, readFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { gunzip } from 'node:zlib';
import type { Companion } from '../formats/format';
import { LIMITS } from '../formats/limits';
import { isBackupName, isCollatedName, isProcessorName, isTimeName } from '../formats/solvers/foam/case-names';
import { listed } from '../formats/solvers/listed';
import { Refusal } from '../geometry/runtime/problems';

const FACES = /^constant\/polyMesh\/faces(\.gz)?$/;
const VALUES_BY_CELL = /^\s*internalField\s+nonuniform\b/m;
/** Only a header and a few settings come before a field's values. */
const HEAD_BYTES = 1 << 16;

async function hasValuesByCell(path: string): Promise<boolean> {
  try {
    const stored = await readFile(path);
    const bytes = path.endsWith('.gz') ? await promisify(gunzip)(stored, { maxOutputLength: LIMITS.bytes }) : stored;
    return VALUES_BY_CELL.test(bytes.toString('latin1', 0, HEAD_BYTES));
  } catch {
    return false;
  }
}

async function oldResults(root: string, replaced: Set<string>): Promise<string[]> {
  const entriesOf = (path: string) => readdir(path, { withFileTypes: true }).catch(() => []);
  const isResult = (name: string): boolean =>
    (isTimeName(name) && name !== '0') || isProcessorName(name) || isCollatedName(name);
  const results = (await entriesOf(root))
    .filter((entry) => !entry.isFile() && isResult(entry.name))
    .map(({ name }) => name);
  for (const entry of await entriesOf(join(root, '0'))) {
    const path = `0/${entry.name}`;
    if (replaced.has(path) || isBackupName(entry.name)) continue;
    if (entry.name === 'polyMesh' || (entry.isFile() && (await hasValuesByCell(join(root, path))))) results.push(path);
  }
  return results.sort();
}

/** Rejects with a Refusal if the companions are the mesh of an OpenFOAM case, and would leave it at odds with itself. */
export async function checkNoOldResults(marker: string, companions: Companion[]): Promise<void> {
  if (!companions.some(({ path }) => FACES.test(path))) return;
  const replaced = new Set(companions.flatMap(({ path, supersedes = [] }) => [path, ...supersedes]));
  const results = await oldResults(dirname(marker), replaced);
  if (results.length === 0) return;
  throw new Refusal({
    code: 'case-has-results',
    file: marker,
    reason: `Its folder holds results that would not fit the new mesh: ${listed(results)}.`,
    remedy: 'Save the case in a new folder, or move these away.',
  });
}
