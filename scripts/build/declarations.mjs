import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';

const IMPORT = /(?:from |import\()['"]([^'"]+)['"]/g;

/** Copies a module's declarations and those that they import. Users have none of our packages, so none may be named. */
function copyWithImports(module, from, copied = new Set()) {
  if (copied.has(module)) return;
  copied.add(module);
  const text = readFileSync(join(from, `${module}.d.ts`), 'utf8');
  const target = join('dist', 'types', `${module}.d.ts`);
  mkdirSync(dirname(target), { recursive: true });
  writeFileSync(target, text);
  for (const [, imported] of text.matchAll(IMPORT)) {
    if (!imported.startsWith('.')) throw new Error(`The public types of ${module} depend on ${imported}.`);
    const path = join(dirname(module), imported);
    copyWithImports(existsSync(join(from, `${path}.d.ts`)) ? path : join(path, 'index'), from, copied);
  }
}

/** Writes dist/index.d.ts and what it needs. */
export async function writeDeclarations() {
  const emitted = mkdtempSync(join(tmpdir(), 'exact-mesh-types-'));
  try {
    const tsc = ['node_modules/typescript/bin/tsc', '-p', 'tsconfig.types.json', '--outDir', emitted];
    await promisify(execFile)(process.execPath, tsc).catch((error) => {
      throw new Error(error.stdout || error.message);
    });
    rmSync('dist/types', { recursive: true, force: true });
    copyWithImports('index', emitted);
    writeFileSync('dist/index.d.ts', "export * from './types/index';\n");
  } finally {
    rmSync(emitted, { recursive: true, force: true });
  }
}
