/** One call of a contender, in a process of its own. */
import { contenders } from './contenders.mjs';
import { answer, peakMegabytes } from './measuring.mjs';

answer(async ({ contender, meshes }) => {
  await contenders[contender](meshes);
  return peakMegabytes();
});
