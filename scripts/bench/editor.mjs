/** Starts the VS Code of the editor tests on large files. The measuring is done in editor-host.mjs. */
import { mkdirSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { writeMesh } from '../../dist/index.js';
import { runInServer } from '../../test/editor/server.mjs';
import { blob, box, shifted } from './shapes.mjs';

const TRIANGLES = 1_000_000;

const paths = {
  extensionDevelopmentPath: fileURLToPath(new URL('../..', import.meta.url)).slice(0, -1),
  extensionTestsPath: fileURLToPath(new URL('editor-entry.cjs', import.meta.url)),
};

export async function benchEditor({ only, quick }) {
  if (quick || !only.test('editor')) return;
  console.log(
    "\nIn VS Code's extension host, once each. A block is the longest wait of a timer on that host's thread.\n",
  );
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'exact-mesh-bench-')));
  try {
    const folder = join(scratch, 'meshes');
    mkdirSync(folder);
    const meshes = {
      'million.stl': blob(TRIANGLES),
      'million.obj': shifted(blob(TRIANGLES, 7), [0.6, 0.3, 0.2]),
      'knife.obj': box([2, 2, 2]),
      'solid.stl': blob(75_000),
    };
    for (const [name, mesh] of Object.entries(meshes)) await writeMesh(join(folder, name), mesh);
    await runInServer(join(scratch, 'profile'), folder, paths);
  } finally {
    rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
  }
}
