/** The peak memory of making two meshes and mapping one onto the other. */
import { remap } from '../../dist/index.js';
import { answer, peakMegabytes } from './measuring.mjs';
import { pipes } from './remap-meshes.mjs';

answer(async ({ scale }) => {
  await remap(pipes(scale, false));
  return peakMegabytes();
});
