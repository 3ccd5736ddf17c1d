/** One file to a welded mesh, in a process of its own. Only what the load adds counts, not the code. */
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { extname } from 'node:path';
import { answer, peakMegabytes } from './measuring.mjs';

function ours(bundle) {
  const { readMesh, weld } = createRequire(import.meta.url)(bundle);
  return (bytes, path) => weld(readMesh(bytes, path).mesh).positions.length / 3;
}

async function three(format) {
  const name = `${format.toUpperCase()}Loader`;
  const Loader = (await import(`three/addons/loaders/${name}.js`))[name];
  const { mergeVertices } = await import('three/addons/utils/BufferGeometryUtils.js');
  return (bytes) => {
    const geometry =
      format === 'obj' ? new Loader().parse(bytes.toString()).children[0].geometry : new Loader().parse(bytes.buffer);
    // With its normals, a vertex would stay apart from its twins on other faces.
    return mergeVertices(geometry.deleteAttribute('normal'), 1e-7).getAttribute('position').count;
  };
}

answer(async ({ path, bundle }) => {
  const load = bundle ? ours(bundle) : await three(extname(path).slice(1));
  const [before, start] = [peakMegabytes(), performance.now()];
  const vertices = load(readFileSync(path), path);
  return { ms: performance.now() - start, megabytes: peakMegabytes() - before, vertices };
});
