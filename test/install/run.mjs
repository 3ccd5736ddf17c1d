/** Installs the package outside the checkout, from a tarball and from the committed files, and uses it there. */
import assert from 'node:assert/strict';
import { execFileSync, execSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const root = fileURLToPath(new URL('../..', import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), 'exact-mesh-install-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

// Through a shell, since npm is a batch file on Windows.
const npm = (cwd, command) => execSync(`npm ${command}`, { cwd, encoding: 'utf8' });
const node = (cwd, ...args) => execFileSync(process.execPath, args, { cwd, encoding: 'utf8' });

function checkInstall(name, source) {
  const project = join(scratch, name);
  mkdirSync(project);
  cpSync(fileURLToPath(new URL('consumer', import.meta.url)), project, { recursive: true });
  writeFileSync(
    join(project, 'package.json'),
    JSON.stringify({ private: true, dependencies: { 'exact-mesh': source } }),
  );
  npm(project, 'install --no-audit --no-fund');

  const installed = readdirSync(join(project, 'node_modules')).filter((entry) => !entry.startsWith('.'));
  assert.deepEqual(installed, ['exact-mesh']);
  const folder = join(project, 'node_modules', 'exact-mesh');
  assert.match(readFileSync(join(folder, 'dist', 'THIRD-PARTY-NOTICES.txt'), 'utf8'), /commander/);
  assert.ok(!existsSync(join(folder, 'src')));
  assert.ok(existsSync(join(folder, 'dist', 'mesh-job.schema.json')));

  assert.equal(node(project, 'import.mjs'), 'volume 31.5\n');
  assert.equal(node(project, 'require.cjs'), 'closed true\n');
  assert.equal(JSON.parse(npm(project, 'exec --no -- exact-mesh inspect result.obj --json')).volume, 31.5);
  node(project, join(root, 'node_modules', 'typescript', 'bin', 'tsc'));
  console.log(`Installed from ${name}: the command, import, require and the types work.`);
}

npm(root, `pack --silent --pack-destination "${scratch}"`);
checkInstall('a tarball', `file:../${readdirSync(scratch)[0]}`);
checkInstall('git', `git+${pathToFileURL(root)}`);
