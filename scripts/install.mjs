/** Installs the dependencies if any is missing or differs from the lock file, so that a fresh clone needs no set-up. */
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

function isCurrent([folder, locked]) {
  const manifest = join(root, folder, 'package.json');
  // Optional packages are mostly the binaries of other platforms.
  return existsSync(manifest) ? readJson(manifest).version === locked.version : locked.optional;
}

const dependencies = Object.entries(readJson(join(root, 'package-lock.json')).packages).filter(([folder]) => folder);
if (!dependencies.every(isCurrent)) {
  console.log('Installing dependencies...');
  // On Windows npm is a batch file, which only a shell starts.
  const command = 'npm ci --ignore-scripts --include=dev --no-audit --no-fund';
  process.exitCode = spawnSync(command, { cwd: root, stdio: 'inherit', shell: true }).status ?? 1;
}
