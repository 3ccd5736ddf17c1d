/** Builds and packages the extension, shows the three main jobs on the samples, and opens VS Code on them. */
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const samples = join(root, 'media', 'samples');

const JOBS = [
  ['subtract', 'gear.stl', 'ball.obj'],
  ['kernel', 'star.off'],
  ['fractions', 'ring.ply'],
];

const HOW_TO_USE = `In the Explorer, select gear.stl and then ball.obj, right-click, and choose Exact Mesh > Subtract.
Try Kernel on star.off, and Volume Fractions on ring.ply.`;

const WITHOUT_CODE = `VS Code's "code" command is not on the PATH. To use the extension:
  1. Install VS Code from https://code.visualstudio.com.
  2. In its Command Palette, run "Extensions: Install from VSIX..." and choose
     ${join(root, 'exact-mesh.vsix')}
  3. Open the folder ${samples}`;

/** On Windows npm and code are batch files, which only a shell starts. */
function shell(commandLine, stdio) {
  return spawnSync(commandLine, { cwd: root, shell: true, stdio, encoding: 'utf8' });
}

function stopIfFailed({ status, stdout, stderr }) {
  if (status === 0) return;
  process.stderr.write(`${stdout ?? ''}${stderr ?? ''}`);
  process.exit(status ?? 1);
}

console.log('Building and packaging exact-mesh.vsix');
stopIfFailed(shell('npm run package', 'pipe'));

for (const job of JOBS) {
  console.log(`\n$ exact-mesh ${job.join(' ')}`);
  stopIfFailed(spawnSync(process.execPath, [join(root, 'dist', 'cli.js'), ...job], { cwd: samples, stdio: 'inherit' }));
}

if (shell('code --version', 'ignore').status === 0) {
  console.log('\nInstalling the extension and opening the samples in VS Code');
  stopIfFailed(shell('code --install-extension exact-mesh.vsix --force', 'pipe'));
  stopIfFailed(shell('code --new-window media/samples', 'inherit'));
} else {
  console.log(`\n${WITHOUT_CODE}`);
}
console.log(`\n${HOW_TO_USE}`);
