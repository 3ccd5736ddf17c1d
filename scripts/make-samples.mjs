/** Writes media/samples. Run it as `npm run samples`, which builds the library first. */
import { fileURLToPath } from 'node:url';
import { writeMesh } from '../dist/index.js';
import { ball, gear, ring, star } from './sample-shapes.mjs';

const SAMPLES = {
  'gear.stl': gear(),
  'ball.obj': ball(),
  'ball-with-hole.obj': ball(21),
  'star.off': star(),
  'ring.ply': ring(),
};

for (const [name, mesh] of Object.entries(SAMPLES)) {
  await writeMesh(fileURLToPath(new URL(`../media/samples/${name}`, import.meta.url)), mesh);
}
