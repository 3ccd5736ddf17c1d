/**
 * Exchanges files with Gmsh, meshio, VTK and NumPy, and runs pieces in GNU parallel.
 * The tests are test/interop/*.interop.ts. Arguments go to Vitest.
 */
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { findProgram, installPackages, run } from '../support/system-packages.mjs';
import { PYTHON } from './python.mjs';

const root = fileURLToPath(new URL('../..', import.meta.url));

const hasModule = (name) =>
  spawnSync(PYTHON, ['-c', `import importlib.util as u; exit(u.find_spec("${name}") is None)`]).status === 0;

const IS_INSTALLED = {
  gmsh: () => findProgram(['gmsh', 'gmsh.exe']),
  // The package moreutils has another program of this name.
  parallel: () => /^GNU parallel/.test(spawnSync('parallel', ['--version'], { encoding: 'utf8' }).stdout ?? ''),
  'python3-numpy': () => hasModule('numpy'),
  'python3-meshio': () => hasModule('meshio'),
  'python3-vtk9': () => hasModule('vtkmodules'),
};

const missingPackages = () => Object.keys(IS_INSTALLED).filter((name) => !IS_INSTALLED[name]());

function stop(message) {
  console.error(message);
  process.exit(1);
}

try {
  const wanted = missingPackages();
  if (wanted.length > 0) installPackages(wanted);
} catch (error) {
  stop(error.message);
}
const missing = missingPackages();
if (missing.length > 0) {
  stop(`The interop tests need ${missing.join(', ')}. On Debian or Ubuntu: sudo apt-get install ${missing.join(' ')}
Elsewhere, put gmsh and GNU parallel on the path and set EXACT_MESH_PYTHON to a Python that has meshio, numpy and vtk.`);
}

run(`"${process.execPath}" scripts/build.mjs cli worker`, root);

const vitest = ['node_modules/vitest/vitest.mjs', 'run', '--config', 'test/interop/vitest.config.mts'];
const { status } = spawnSync(process.execPath, [...vitest, ...process.argv.slice(2)], { cwd: root, stdio: 'inherit' });
process.exit(status ?? 1);
