/** Writes media/samples. Run it as `npm run samples`, which builds the library first. */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { readMesh, writeMesh } from '../dist/index.js';
import { ball, brokenBall, gear, pipeBend, ring, star } from './sample-shapes.mjs';

async function readText(text) {
  const folder = mkdtempSync(join(tmpdir(), 'exact-mesh-'));
  try {
    writeFileSync(join(folder, 'sample'), text);
    return await readMesh(join(folder, 'sample'));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const SAMPLES = {
  'gear.stl': gear(),
  'gear-revised.stl': gear(true),
  'broken-ball.obj': brokenBall(),
  'ball.obj': ball(),
  'ball-with-hole.obj': ball(21),
  'star.off': star(),
  'ring.ply': ring(),
  'pipe-bend.vtu': await readText(pipeBend()),
};

for (const [name, mesh] of Object.entries(SAMPLES)) {
  await writeMesh(fileURLToPath(new URL(`../media/samples/${name}`, import.meta.url)), mesh);
}
